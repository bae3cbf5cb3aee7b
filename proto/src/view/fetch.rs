//! Views that take more than one call.

use cwc_codes::Cell;
use cwc_codes::credit::{Forebear, Story};
use tonic::Status;

use super::text::plain;
use super::{Bound, CellReport, Figure};
use crate::{Client, v1};

impl Bound {
    /// Follows each code's ancestry for its descent and credit.
    pub async fn trace(client: &Client, bounds: Vec<&mut Self>) -> Result<(), Status> {
        let hashes: Vec<_> = bounds.iter().filter_map(|bound| bound.hash.clone()).collect();
        if hashes.is_empty() {
            return Ok(());
        }
        let traced = client.codes().trace_codes(v1::TraceCodesRequest { hashes }).await?;
        for bound in bounds {
            let (Some(hash), Some(method)) = (&bound.hash, &bound.method) else { continue };
            let Some(family) = traced.get_ref().codes.get(hash) else { continue };
            let forebears = family.codes.iter().map(forebear).collect::<Result<Vec<_>, _>>()?;
            let story = Story::of(hash, method, family.sought, &forebears);
            bound.descent = Some(story.descent);
            bound.provenance = Some(plain(&story.phrase));
            bound.credit = Some(story.credit).filter(|text| !text.is_empty());
            bound.construction = Some(story.construction).filter(|text| !text.is_empty());
        }
        Ok(())
    }
}

fn forebear(code: &v1::CodeInfo) -> Result<Forebear<'_>, Status> {
    let v1::CodeInfo { hash, size, method, source, credit, discovery, .. } = code;
    let construction = discovery.as_ref().map_or("", |found| &found.construction);
    let cell = crate::cell(code.cell)?;
    Ok(Forebear { hash, cell, size: *size, method, source, credit, construction })
}

impl Figure {
    /// Those of one cell, or of all, that are ignored.
    pub async fn contradicted(client: &Client, cell: Option<Cell>) -> Result<Vec<Self>, Status> {
        let request =
            v1::ListReferencesRequest { cell: cell.map(Into::into), contradicted_only: true };
        let listed = client.codes().list_references(request).await?.into_inner();
        Ok(listed.references.into_iter().map(Into::into).collect())
    }
}

impl CellReport {
    /// With the best code's descent, and the contradicted references.
    pub async fn fetch(client: &Client, cell: Cell) -> Result<Self, Status> {
        Self::ask(client, cell, true).await
    }

    /// The same, with the bounds that take some tenths of a second to work out.
    pub async fn study(client: &Client, cell: Cell) -> Result<Self, Status> {
        Self::ask(client, cell, false).await
    }

    async fn ask(client: &Client, cell: Cell, quickly: bool) -> Result<Self, Status> {
        let request = v1::ShowCellRequest { cell: Some(cell.into()), quickly };
        let mut report = Self::from(client.codes().show_cell(request).await?.get_ref());
        Bound::trace(client, vec![&mut report.bound]).await?;
        let contradicted = Figure::contradicted(client, Some(cell)).await?;
        report.contradictions = contradicted.iter().filter_map(Figure::warning).collect();
        Ok(report)
    }
}
