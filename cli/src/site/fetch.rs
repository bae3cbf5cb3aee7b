//! A stored code that may be missing.

use anyhow::Result;
use cwc_codes::{Cell, Code};
use cwc_proto::v1::get_code_request::Code as Wanted;
use cwc_proto::{Client, v1};
use tonic::Code::NotFound;

/// Verified, and in `cell` as the user gave it.
pub async fn fetch(client: &Client, cell: Cell, wanted: Wanted) -> Result<Option<Code>> {
    let chunks = match client.codes().get_code(v1::GetCodeRequest { code: Some(wanted) }).await {
        Err(status) if status.code() == NotFound => return Ok(None),
        reply => reply?.into_inner(),
    };
    let v1::CodeChunk { info, words } = cwc_proto::gather(chunks).await?;
    let generators = info.and_then(|info| info.group).unwrap_or_default().generators;
    let verify = || Code::from_bytes_with(cell.canonical(), &words, None, &generators);
    let code = tokio::task::block_in_place(verify)?;
    Ok(Some(if code.cell() == cell { code } else { code.complement() }))
}
