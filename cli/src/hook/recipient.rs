//! Delivers one record. Its values travel as JSON, and never as part of a command line.

use std::io::stderr;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, anyhow, ensure};
use cwc_codes::reference::Date;
use cwc_proto::view::{Bound, Descent, Record};
use serde::Serialize;
use serde_json::json;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use ureq::http::{StatusCode, Uri};

use crate::net::http;

const PATIENCE: Duration = Duration::from_secs(30);
/// Between the tries of a webhook.
const PAUSE_SECONDS: [u64; 3] = [1, 4, 15];
/// The most that Discord takes.
const CONTENT_LETTERS: usize = 2000;

pub enum Recipient {
    Webhook(Uri),
    Program(PathBuf),
}

#[derive(Serialize)]
struct Message<'a> {
    /// What chat services show.
    text: String,
    /// That the reference is old.
    warning: Option<String>,
    #[serde(flatten)]
    record: &'a Record,
}

pub fn url(text: &str) -> Result<Uri, &'static str> {
    let is_web = |url: &Uri| matches!(url.scheme_str(), Some("http" | "https"));
    text.parse().ok().filter(is_web).ok_or("give an http:// or https:// address")
}

/// Fails now, and not at the first record, if there is no such program.
pub fn program(text: &str) -> Result<PathBuf, &'static str> {
    which::which(text).map_err(|_| "there is no such program; put any arguments in a script")
}

impl Recipient {
    pub async fn tell(&self, record: &Record) -> Result<()> {
        let bound = &record.bound;
        let (size, reference) = (bound.size.unwrap_or(0), bound.reference.unwrap_or(0));
        let (cell, citation) = (bound.cell(), bound.citation().unwrap_or_default());
        let mut text = format!("{cell} >= {size}, above the reference {reference} ({citation})");
        let optimal = bound.optimal.then(|| "optimal".to_owned());
        let provenance = bound.provenance.clone().filter(|_| bound.descent != Some(Descent::Found));
        let warning = Bound::staleness([bound], Date::today());
        for remark in [&optimal, &provenance, &warning].into_iter().flatten() {
            text += &format!("; {remark}");
        }
        let message = Message { text, warning, record };
        match self {
            Self::Webhook(url) => post_patiently(url, &body(url, &message)).await,
            Self::Program(path) => {
                timeout(PATIENCE, run(path, &(serde_json::to_string(&message)? + "\n")))
                    .await
                    .with_context(|| format!("{} ran too long, and was ended", path.display()))?
            }
        }
    }
}

fn body(url: &Uri, message: &Message) -> String {
    // Google Chat refuses any field that it does not know.
    if url.path().starts_with("/v1/spaces/") && url.path().ends_with("/messages") {
        return json!({ "text": message.text }).to_string();
    }
    // Discord shows `content`, in which a credit must not be able to call on anyone.
    let mut body = json!(message);
    body["content"] = message.text.chars().take(CONTENT_LETTERS).collect::<String>().into();
    body["allowed_mentions"] = json!({ "parse": [] });
    body.to_string() + "\n"
}

async fn post_patiently(url: &Uri, json: &str) -> Result<()> {
    let mut pauses = PAUSE_SECONDS.into_iter();
    loop {
        let (error, may_pass) = match post(url.clone(), json.to_owned()).await {
            Ok(status) if status.is_success() => return Ok(()),
            Ok(status) => (anyhow!("the webhook answered {status}"), may_pass(status)),
            Err(error) => (error, true),
        };
        let Some(pause) = pauses.next().filter(|_| may_pass) else { return Err(error) };
        tracing::warn!("{error:#}; trying again in {pause} s");
        sleep(Duration::from_secs(pause)).await;
    }
}

fn may_pass(status: StatusCode) -> bool {
    status.is_server_error()
        || matches!(status, StatusCode::REQUEST_TIMEOUT | StatusCode::TOO_MANY_REQUESTS)
}

/// No error shows the address, which often holds a secret.
async fn post(url: Uri, json: String) -> Result<StatusCode> {
    let proxy = http::proxy(&url)?;
    let send = move || {
        let request = http::agent().post(url).content_type("application/json");
        request.config().proxy(proxy).timeout_global(Some(PATIENCE)).build().send(json)
    };
    Ok(spawn_blocking(send).await?.context("cannot reach the webhook")?.status())
}

async fn run(path: &Path, json: &str) -> Result<()> {
    // Standard output is for this command's own results.
    let child =
        Command::new(path).stdin(Stdio::piped()).stdout(stderr()).kill_on_drop(true).spawn();
    let mut child = child.with_context(|| format!("cannot run {}", path.display()))?;
    if let Some(mut input) = child.stdin.take() {
        // A program need not read its input.
        input.write_all(json.as_bytes()).await.ok();
    }
    let status = child.wait().await?;
    ensure!(status.success(), "{} failed: {status}", path.display());
    Ok(())
}
