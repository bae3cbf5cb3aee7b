//! The pages need the read role. A browser gives the token as a password.

use std::sync::Arc;

use axum::extract::{self, Request};
use axum::http::header::{AUTHORIZATION, WWW_AUTHENTICATE};
use axum::http::{HeaderMap, StatusCode};
use axum::middleware::Next;
use axum::response::{IntoResponse, Response};
use base64::prelude::{BASE64_STANDARD, Engine};
use cwc_proto::v1::Role;
use tonic::{Code, Status};

use super::failure::Failure;
use crate::guard::host::{self, Names};
use crate::guard::room::Load;
use crate::live::state::State;

const CHALLENGE: &str = r#"Basic realm="cwc: any name, and a token as the password""#;
const ADVICE: &str = "this needs a valid token: give it as the password, with any user name";

pub async fn guard(
    extract::State((state, names)): extract::State<(Arc<State>, Names)>,
    request: Request,
    next: Next,
) -> Response {
    let for_script = request.uri().path().starts_with("/api/");
    let refusal =
        |failure: Failure| if for_script { failure.json() } else { failure.into_response() };
    let verdict = state.permit(token(request.headers()).as_deref(), Role::Read).await;
    match verdict.map_err(Status::from) {
        Ok(_) if !names.allow(&state.gate, &request) => {
            refusal(Failure::new(StatusCode::FORBIDDEN, host::ADVICE))
        }
        Ok(_) => {
            // Codes wait for their own turns, and must not hold up the pages meanwhile.
            let is_code = request.uri().path().starts_with("/codes/");
            let load = if is_code { Load::Code } else { Load::Heavy };
            let answer = state.rooms.of(Role::Read).serve(load, request, next).await;
            answer.unwrap_or_else(|status| refusal(status.into()))
        }
        Err(status) if status.code() == Code::Unauthenticated => {
            let answer = refusal(Failure::new(StatusCode::UNAUTHORIZED, ADVICE));
            ([(WWW_AUTHENTICATE, CHALLENGE)], answer).into_response()
        }
        // The visitor has not been let in, and so is not told what the database said.
        Err(_) => refusal(Failure::new(StatusCode::SERVICE_UNAVAILABLE, "the database is away")),
    }
}

fn token(headers: &HeaderMap) -> Option<String> {
    let (scheme, value) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    match scheme.to_ascii_lowercase().as_str() {
        "bearer" => Some(value.to_owned()),
        "basic" => {
            let pair = BASE64_STANDARD.decode(value).ok()?;
            Some(String::from_utf8_lossy(&pair).split_once(':')?.1.to_owned())
        }
        _ => None,
    }
}
