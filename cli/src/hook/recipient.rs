//! Delivers one record. Its values travel as JSON, and never as part of a command line.

use std::io::stderr;
use std::path::{Path, PathBuf};
use std::process::Stdio;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cwc_codes::reference::Date;
use cwc_proto::view::{Bound, Descent, Record};
use serde::Serialize;
use tokio::io::AsyncWriteExt;
use tokio::process::Command;
use tokio::task::spawn_blocking;
use tokio::time::{sleep, timeout};
use ureq::http::Uri;

const PATIENCE: Duration = Duration::from_secs(30);
/// Between the tries of a webhook.
const PAUSE_SECONDS: [u64; 3] = [1, 4, 15];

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
        let json = serde_json::to_string(&Message { text, warning, record })? + "\n";
        match self {
            Self::Webhook(url) => post_patiently(url, &json).await,
            Self::Program(path) => timeout(PATIENCE, run(path, &json))
                .await
                .with_context(|| format!("{} ran too long, and was ended", path.display()))?,
        }
    }
}

async fn post_patiently(url: &Uri, json: &str) -> Result<()> {
    for pause in PAUSE_SECONDS {
        match post(url.clone(), json.to_owned()).await {
            Ok(()) => return Ok(()),
            Err(error) => tracing::warn!("{error:#}; trying again in {pause} s"),
        }
        sleep(Duration::from_secs(pause)).await;
    }
    post(url.clone(), json.to_owned()).await
}

/// No error shows the address, which often holds a secret.
async fn post(url: Uri, json: String) -> Result<()> {
    let send = move || {
        let request = crate::net::http::agent().post(url).content_type("application/json");
        request.config().timeout_global(Some(PATIENCE)).build().send(json)
    };
    let status = spawn_blocking(send).await?.context("cannot reach the webhook")?.status();
    ensure!(status.is_success(), "the webhook answered {status}");
    Ok(())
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
