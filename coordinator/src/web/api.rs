//! The pages' data as JSON, in the shapes that the command line prints.

use std::sync::Arc;

use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::get;
use axum::{Json, Router};
use cwc_proto::view::Evidence;
use serde::Serialize;

use super::Shared;
use super::failure::{Failure, Result};
use super::pages::kissing::numbers;
use super::source::{Source, Table};

pub fn routes() -> Router<Arc<Source>> {
    Router::new()
        .route(
            "/bounds",
            get(async |s| of_table(s, |table| Json(&table.bounds).into_response()).await),
        )
        .route(
            "/records",
            get(async |s| of_table(s, |table| Json(&table.records).into_response()).await),
        )
        .route("/kissing", get(kissing))
        .route("/cells/{cell}", get(cell))
        .route("/campaigns", get(async |source: Shared| json(source.campaigns().await)))
        .route("/campaigns/{id}", get(campaign))
        .route("/workers", get(async |source: Shared| json(source.workers().await)))
        .fallback(async || Failure::new(StatusCode::NOT_FOUND, "there is no such route").json())
}

fn json(data: Result<impl Serialize>) -> Response {
    data.map_or_else(Failure::json, |data| Json(data).into_response())
}

async fn of_table(source: Shared, part: fn(&Table) -> Response) -> Response {
    source.table().await.map_or_else(Failure::json, |table| part(&table))
}

async fn kissing(source: Shared) -> Response {
    json(source.table().await.map(|table| numbers(&table, Evidence::Verified)))
}

async fn cell(source: Shared, Path(cell): Path<String>) -> Response {
    json(source.cell(&cell).await)
}

async fn campaign(source: Shared, Path(id): Path<String>) -> Response {
    json(source.campaign(&id).await)
}
