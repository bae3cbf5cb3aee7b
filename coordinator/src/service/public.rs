//! What the network sees: the services behind their tokens, health, reflection and metrics.

use std::sync::Arc;
use std::time::Instant;

use axum::extract::{self, Request};
use axum::http::header::{AUTHORIZATION, CONTENT_TYPE};
use axum::http::{StatusCode, Version};
use axum::middleware::{Next, from_fn_with_state};
use axum::response::{IntoResponse, Response};
use cwc_proto::v1::Role;
use tonic::service::Routes;
use tonic::{Code, Status};
use tonic_reflection::server::Builder;

use crate::base::error::{Error, Result};
use crate::live::metrics;
use crate::live::state::State;

const METRICS: &str = "/metrics";
const TIMED: [&str; 4] = ["Join", "Next", "Heartbeat", "Report"];

pub fn routes(state: Arc<State>) -> Result<Routes> {
    let reflection = || {
        Builder::configure()
            .register_encoded_file_descriptor_set(cwc_proto::DESCRIPTORS)
            .register_encoded_file_descriptor_set(tonic_health::pb::FILE_DESCRIPTOR_SET)
    };
    let router = super::routes(state.clone())
        .add_service(reflection().build_v1().map_err(Error::internal)?)
        .add_service(reflection().build_v1alpha().map_err(Error::internal)?)
        .into_axum_router()
        .route(METRICS, axum::routing::get(scrape).with_state(state.clone()));
    Ok(router.layer(from_fn_with_state(state, guard)).into())
}

/// Whatever is not listed is for admins, so a new method is closed until it is opened here.
fn needed(path: &str) -> Option<Role> {
    Some(match path.rsplit_once('/').unwrap_or_default() {
        ("/grpc.health.v1.Health", _) => return None,
        ("/cwc.v1.Work", _) => Role::Worker,
        ("/cwc.v1.Codes", "GetCode" | "ListBounds" | "ShowCell")
        | ("/cwc.v1.Claims", "ListReferences" | "TraceCodes")
        | ("/cwc.v1.Campaigns", "ListCampaigns" | "ShowCampaign")
        | ("/cwc.v1.Fleet", "ListWorkers")
        | ("/grpc.reflection.v1.ServerReflection", _)
        | ("/grpc.reflection.v1alpha.ServerReflection", _) => Role::Read,
        _ if path == METRICS => Role::Read,
        _ => Role::Admin,
    })
}

async fn guard(state: extract::State<Arc<State>>, request: Request, next: Next) -> Response {
    let (path, start) = (request.uri().path(), Instant::now());
    // Browsers speak no plain HTTP/2, so no web page can call an open coordinator on loopback.
    if path != METRICS && request.version() != Version::HTTP_2 {
        return (StatusCode::NOT_FOUND, "This port serves gRPC and /metrics.\n").into_response();
    }
    let header = request.headers().get(AUTHORIZATION).and_then(|value| value.to_str().ok());
    let token = header.and_then(|header| header.split_once(' '));
    let token = token.filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    if let Some(role) = needed(path)
        && let Err(error) = state.permit(token.map(|(_, token)| token), role).await
    {
        return refusal(error.into(), path == METRICS);
    }
    let method = TIMED.into_iter().find(|name| path.strip_prefix("/cwc.v1.Work/") == Some(name));
    let response = next.run(request).await;
    if let Some(method) = method {
        state.metrics.call(method, start.elapsed());
    }
    response
}

fn refusal(status: Status, plain: bool) -> Response {
    let code = match status.code() {
        _ if !plain => return status.into_http(),
        Code::Unauthenticated => StatusCode::UNAUTHORIZED,
        Code::PermissionDenied => StatusCode::FORBIDDEN,
        _ => StatusCode::SERVICE_UNAVAILABLE,
    };
    (code, format!("{}\n", status.message())).into_response()
}

async fn scrape(state: extract::State<Arc<State>>) -> impl IntoResponse {
    let census = state
        .started_dispatch()
        .map(|dispatch| dispatch.with_fleet(|fleet, scheduler| fleet.census(scheduler.now())));
    ([(CONTENT_TYPE, metrics::CONTENT_TYPE)], state.metrics.text(census.unwrap_or_default()))
}
