//! The service for what stands behind a claim.

use cwc_codes::{Cell, Reference};
use cwc_proto::v1::{self, claims_server::Claims};
use tonic::{Request, Response, Status};

use super::{Reply, Service, completed, text};
use crate::base::error::{Error, Result};
use crate::bounds::references::Figure;

#[tonic::async_trait]
impl Claims for Service {
    async fn list_references(
        &self,
        request: Request<v1::ListReferencesRequest>,
    ) -> Reply<v1::ListReferencesReply> {
        let v1::ListReferencesRequest { cell, contradicted_only } = request.into_inner();
        let references = self.0.references().await?;
        let mut cells =
            chosen(cell)?.map_or_else(|| references.cells().collect(), |cell| vec![cell]);
        cells.sort();
        let figures = cells.into_iter().flat_map(|cell| references.of(cell));
        let figures = figures.filter(|figure| figure.contradiction.is_some() || !contradicted_only);
        Ok(Response::new(v1::ListReferencesReply { references: figures.map(listed).collect() }))
    }

    async fn replace_references(
        &self,
        request: Request<v1::LoadReferencesRequest>,
    ) -> Reply<v1::ReferenceChanges> {
        let (state, references) = (self.0.clone(), checked(request.into_inner())?);
        completed(async move { state.store.replace_references(&references).await }).await
    }

    async fn remove_references(
        &self,
        request: Request<v1::RemoveReferencesRequest>,
    ) -> Reply<v1::ReferenceChanges> {
        let v1::RemoveReferencesRequest { source, cell } = request.into_inner();
        let (state, cell) = (self.0.clone(), chosen(cell)?);
        completed(async move {
            let removed = state.store.remove_references(&source, cell).await?;
            Ok(v1::ReferenceChanges { added: 0, removed })
        })
        .await
    }

    async fn trace_codes(
        &self,
        request: Request<v1::TraceCodesRequest>,
    ) -> Reply<v1::TraceCodesReply> {
        let mut hashes = request.into_inner().hashes;
        hashes.iter().try_for_each(|hash| text("a hash", hash))?;
        hashes.sort();
        hashes.dedup();
        Ok(Response::new(v1::TraceCodesReply { codes: self.0.store.forebears(&hashes).await? }))
    }
}

fn chosen(cell: Option<v1::Cell>) -> std::result::Result<Option<Cell>, Status> {
    cell.map(|cell| Ok(cwc_proto::cell(Some(cell))?.canonical())).transpose()
}

fn listed(figure: &Figure) -> v1::ListedReference {
    v1::ListedReference {
        reference: Some((&figure.reference).into()),
        built_in: figure.built_in,
        contradiction: figure.contradiction.clone().unwrap_or_default(),
    }
}

pub fn checked(request: v1::LoadReferencesRequest) -> Result<Vec<Reference>> {
    let check = |message| {
        let reference @ Reference { cell, lower, upper, .. } = Reference::try_from(message)?;
        text("a source", &reference.source)?;
        if upper.is_some_and(|upper| upper < lower.unwrap_or(1)) {
            return Err(Error::invalid(format!(
                "the upper bound on {cell} is below its lower bound"
            )));
        }
        Ok(reference)
    };
    request.references.into_iter().map(check).collect()
}
