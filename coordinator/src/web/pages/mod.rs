//! The pages, a file each.

mod bounds;
mod campaign;
mod campaigns;
mod cell;
mod grid;
pub mod kissing;
mod open;
mod records;
mod workers;

use std::sync::Arc;

use axum::Router;
use axum::routing::get;

use super::source::Source;

pub fn routes() -> Router<Arc<Source>> {
    Router::new()
        .route("/", get(bounds::busiest))
        .route("/bounds/{d}", get(bounds::chosen))
        .route("/cells/{cell}", get(cell::serve))
        .route("/open/{order}", get(open::serve))
        .route("/records", get(records::serve))
        .route("/campaigns", get(campaigns::serve))
        .route("/campaigns/{id}", get(campaign::serve))
        .route("/workers", get(workers::serve))
        .route("/kissing", get(kissing::serve))
}
