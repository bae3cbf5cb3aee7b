//! A code as a file, sent as it is written.

use std::io::{self, Write};
use std::time::Duration;

use axum::body::Body;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::http::header::{CONTENT_DISPOSITION, CONTENT_TYPE};
use axum::response::IntoResponse;
use cwc_codes::Format;
use tokio::runtime::Handle;
use tokio::sync::mpsc;
use tokio_stream::StreamExt;
use tokio_stream::wrappers::ReceiverStream;

use super::Shared;
use super::failure::{Failure, Result};

/// A download that stalls for this long gives up its turn.
const PATIENCE: Duration = Duration::from_secs(20);

pub async fn serve(
    source: Shared,
    Path((hash, format)): Path<(String, String)>,
) -> Result<impl IntoResponse> {
    let format: Format = format.parse().map_err(Failure::invalid)?;
    let held = source.code(hash).await?;
    let group = cwc_proto::group(held.info.group.clone(), held.code.cell())?;
    if format == Format::Orbit && group.is_none() {
        return Err(Failure::new(StatusCode::NOT_FOUND, "no group is known for this code"));
    }
    let disposition = format!("attachment; filename=\"{}\"", held.code.file_name(format));
    let (sender, receiver) = mpsc::channel(8);
    let writer = tokio::task::spawn_blocking(move || {
        // The whole of it, permit included.
        let held = held;
        cwc_codes::write(Pipe(sender), &held.code, group.as_ref(), format)
    });
    // An error breaks the connection, so that half a code cannot pass for a whole one.
    let end = tokio_stream::once(writer).then(async |writer| writer.await?.map(|()| Vec::new()));
    let body = Body::from_stream(ReceiverStream::new(receiver).map(Ok).chain(end));
    let kind = match format {
        Format::Json => "application/json",
        Format::Codebook => "text/csv",
        _ => "text/plain",
    };
    Ok(([(CONTENT_TYPE, kind.to_owned()), (CONTENT_DISPOSITION, disposition)], body))
}

struct Pipe(mpsc::Sender<Vec<u8>>);

impl Write for Pipe {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let sent = Handle::current().block_on(self.0.send_timeout(bytes.to_vec(), PATIENCE));
        sent.map(|()| bytes.len()).map_err(|_| io::ErrorKind::BrokenPipe.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
