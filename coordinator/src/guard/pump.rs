//! Sends a reply in small pieces, and gives up on a caller that stops reading.

use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll, ready};
use std::time::Duration;

use axum::body::{Body, HttpBody};
use bytes::Bytes;
use http_body::{Frame, SizeHint};
use http_body_util::BodyExt;
use tokio::sync::{OwnedSemaphorePermit, mpsc};
use tonic::Status;

const PIECE_BYTES: usize = 64 << 10;
const PATIENCE: Duration = Duration::from_secs(30);

/// `None` marks the end, so that half a reply cannot pass for a whole one.
type Message = Option<Result<Frame<Bytes>, axum::Error>>;

/// `making` is held while `body` is, and `sending` until the connection has let go of every piece.
pub fn pump(body: Body, making: impl Send + 'static, sending: OwnedSemaphorePermit) -> Body {
    if body.is_end_stream() {
        return body;
    }
    let ((sender, receiver), size) = (mpsc::channel(2), body.size_hint());
    tokio::spawn(async move {
        feed(body, &sender, Arc::new(sending)).await;
        drop(making);
    });
    Body::new(Pumped { receiver, size })
}

async fn feed(
    mut body: Body,
    sender: &mpsc::Sender<Message>,
    sending: Arc<OwnedSemaphorePermit>,
) -> Option<()> {
    while let Some(frame) = body.frame().await {
        let Some(data) = frame.as_ref().ok().and_then(Frame::data_ref) else {
            sender.send_timeout(Some(frame), PATIENCE).await.ok()?;
            continue;
        };
        for bytes in data.chunks(PIECE_BYTES) {
            let piece = Bytes::from_owner(Piece { bytes: bytes.into(), _sending: sending.clone() });
            sender.send_timeout(Some(Ok(Frame::data(piece))), PATIENCE).await.ok()?;
        }
    }
    sender.send_timeout(None, PATIENCE).await.ok()
}

/// A copy, since a slice would keep the whole reply in memory.
struct Piece {
    bytes: Box<[u8]>,
    _sending: Arc<OwnedSemaphorePermit>,
}

impl AsRef<[u8]> for Piece {
    fn as_ref(&self) -> &[u8] {
        &self.bytes
    }
}

struct Pumped {
    receiver: mpsc::Receiver<Message>,
    size: SizeHint,
}

impl HttpBody for Pumped {
    type Data = Bytes;
    type Error = axum::Error;

    fn poll_frame(mut self: Pin<&mut Self>, context: &mut Context<'_>) -> Poll<Message> {
        let stalled = || Status::deadline_exceeded("the reply was not read in time");
        let message = ready!(self.receiver.poll_recv(context));
        Poll::Ready(message.unwrap_or_else(|| Some(Err(axum::Error::new(stalled())))))
    }

    fn size_hint(&self) -> SizeHint {
        self.size
    }
}

#[cfg(test)]
mod tests {
    use tokio::sync::Semaphore;

    use super::*;

    #[tokio::test(start_paused = true)]
    async fn a_reply_that_is_not_read_is_let_go_and_ends_in_an_error() {
        let (room, whole) = (Arc::new(Semaphore::new(2)), vec![7; 10 * PIECE_BYTES]);
        let permit = || room.clone().try_acquire_owned().unwrap();
        let read = pump(whole.clone().into(), permit(), permit());
        assert!(read.collect().await.unwrap().to_bytes() == whole);

        let unread = pump(whole.into(), permit(), permit());
        tokio::time::sleep(2 * PATIENCE).await;
        assert_eq!(room.available_permits(), 1);
        assert!(unread.collect().await.is_err());
        assert_eq!(room.available_permits(), 2);
    }
}
