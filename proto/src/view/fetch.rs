//! Views that take a call to the `Claims` service, which a coordinator of release 0.1.0 lacks.

use cwc_codes::Cell;
use tonic::{Code, Response, Status};

use super::descent::Story;
use super::{Bound, CellReport, Figure};
use crate::{Client, v1};

impl Bound {
    /// Follows each code's ancestry for its descent and credit. An old coordinator leaves them be.
    pub async fn trace(client: &Client, bounds: Vec<&mut Self>) -> Result<(), Status> {
        let hashes: Vec<_> = bounds.iter().filter_map(|bound| bound.hash.clone()).collect();
        if hashes.is_empty() {
            return Ok(());
        }
        let traced = or_empty(client.claims().trace_codes(v1::TraceCodesRequest { hashes }).await)?;
        for bound in bounds {
            let (Some(hash), Some(method)) = (&bound.hash, &bound.method) else { continue };
            let Some(forebears) = traced.codes.get(hash) else { continue };
            let story = Story::of(hash, method, &forebears.codes);
            bound.descent = Some(story.descent);
            bound.provenance = Some(story.phrase);
            bound.credit = Some(story.credit).filter(|credit| !credit.is_empty());
            bound.construction = story.construction;
        }
        Ok(())
    }
}

impl Figure {
    /// Those of one cell, or of all, that are ignored. An old coordinator ignores none.
    pub async fn contradicted(client: &Client, cell: Option<Cell>) -> Result<Vec<Self>, Status> {
        let request =
            v1::ListReferencesRequest { cell: cell.map(Into::into), contradicted_only: true };
        let listed = or_empty(client.claims().list_references(request).await)?;
        Ok(listed.references.into_iter().map(Into::into).collect())
    }
}

impl CellReport {
    /// With the best code's descent, and the contradicted references.
    pub async fn fetch(client: &Client, cell: Cell) -> Result<Self, Status> {
        let request = v1::ShowCellRequest { cell: Some(cell.into()) };
        let mut report = Self::from(client.codes().show_cell(request).await?.get_ref());
        Bound::trace(client, vec![&mut report.bound]).await?;
        let contradicted = Figure::contradicted(client, Some(cell)).await?;
        report.contradictions = contradicted.iter().filter_map(Figure::warning).collect();
        Ok(report)
    }
}

/// An old coordinator keeps every method that it does not know for admins.
fn or_empty<T: Default>(reply: Result<Response<T>, Status>) -> Result<T, Status> {
    match reply {
        Err(status) if matches!(status.code(), Code::Unimplemented | Code::PermissionDenied) => {
            Ok(T::default())
        }
        reply => reply.map(Response::into_inner),
    }
}
