//! Accepts connections, with or without TLS.

use std::io::{self, ErrorKind, IoSlice};
use std::pin::Pin;
use std::sync::Arc;
use std::task::{Context, Poll};
use std::time::{Duration, Instant};

use tokio::io::{AsyncRead, AsyncWrite, ReadBuf};
use tokio::net::{TcpListener, TcpStream};
use tokio::sync::mpsc;
use tokio_rustls::TlsAcceptor;
use tokio_rustls::rustls::pki_types::pem::PemObject;
use tokio_rustls::rustls::pki_types::{CertificateDer, PrivateKeyDer};
use tokio_rustls::rustls::{ServerConfig, crypto};
use tokio_stream::wrappers::UnboundedReceiverStream;
use tonic::transport::server::{Connected, TcpConnectInfo};

use crate::base::error::{Error, Result};

/// A connection that says nothing for this long is closed, or it could use up the descriptors.
pub const HANDSHAKE_TIME: Duration = Duration::from_secs(20);
/// Out of descriptors or memory, accepting fails at once until something is freed.
const ACCEPT_PAUSE: Duration = Duration::from_millis(100);
const WARNING_INTERVAL: Duration = Duration::from_secs(60);

/// A certificate and its key, offered to clients of HTTP/2 and of HTTP/1.1.
#[derive(Clone)]
pub struct Tls(TlsAcceptor);

impl Tls {
    /// Fails unless the key belongs to the first certificate of the chain.
    pub fn from_pem(chain: &str, key: &str) -> Result<Self> {
        let chain = CertificateDer::pem_slice_iter(chain.as_bytes());
        let chain = chain.collect::<std::result::Result<_, _>>().map_err(Error::invalid)?;
        let key = PrivateKeyDer::from_pem_slice(key.as_bytes());
        let key = key.map_err(|_| Error::invalid("the key is encrypted or damaged"))?;
        #[allow(deprecated, reason = "gRPC and Postgres use ring too")]
        let provider = Arc::new(crypto::ring::default_provider());
        let mut config = ServerConfig::builder_with_provider(provider)
            .with_safe_default_protocol_versions()
            .and_then(|builder| builder.with_no_client_auth().with_single_cert(chain, key))
            .map_err(Error::invalid)?;
        config.alpn_protocols = vec![b"h2".to_vec(), b"http/1.1".to_vec()];
        Ok(Self(Arc::new(config).into()))
    }
}

/// Where a coordinator listens. A bare `TcpListener` is a port with no TLS.
pub struct Port {
    listener: TcpListener,
    tls: Option<Tls>,
}

impl From<TcpListener> for Port {
    fn from(listener: TcpListener) -> Self {
        Self::new(listener, None)
    }
}

impl Port {
    pub fn new(listener: TcpListener, tls: Option<Tls>) -> Self {
        Self { listener, tls }
    }

    pub(crate) fn is_loopback(&self) -> bool {
        self.listener.local_addr().is_ok_and(|address| address.ip().is_loopback())
    }

    pub(crate) fn has_tls(&self) -> bool {
        self.tls.is_some()
    }

    /// Listens until the stream is dropped.
    pub(crate) fn connections(self) -> UnboundedReceiverStream<io::Result<Connection>> {
        let (sender, receiver) = mpsc::unbounded_channel();
        tokio::spawn(async move {
            tokio::select! {
                () = sender.closed() => {}
                () = self.accept(&sender) => {}
            }
        });
        receiver.into()
    }

    async fn accept(&self, sender: &mpsc::UnboundedSender<io::Result<Connection>>) {
        let mut warned = None::<Instant>;
        loop {
            match self.listener.accept().await {
                Ok((stream, _)) => {
                    let (greeting, sender) = (greet(stream, self.tls.clone()), sender.clone());
                    tokio::spawn(async move {
                        if let Ok(Ok(ready)) = tokio::time::timeout(HANDSHAKE_TIME, greeting).await
                        {
                            sender.send(Ok(ready)).ok();
                        }
                    });
                }
                Err(error) if error.kind() == ErrorKind::ConnectionAborted => {}
                Err(error) => {
                    if warned.is_none_or(|then| then.elapsed() > WARNING_INTERVAL) {
                        warned = Some(Instant::now());
                        tracing::warn!("cannot accept connections for now: {error}");
                    }
                    tokio::time::sleep(ACCEPT_PAUSE).await;
                }
            }
        }
    }
}

async fn greet(stream: TcpStream, tls: Option<Tls>) -> io::Result<Connection> {
    stream.set_nodelay(true)?;
    let info = stream.connect_info();
    let io: Pin<Box<dyn Io>> = match tls {
        Some(Tls(acceptor)) => Box::pin(acceptor.accept(stream).await?),
        None => Box::pin(stream.peek(&mut [0]).await.map(|_| stream)?),
    };
    Ok(Connection { io, info })
}

trait Io: AsyncRead + AsyncWrite + Send {}

impl<T: AsyncRead + AsyncWrite + Send> Io for T {}

pub struct Connection {
    io: Pin<Box<dyn Io>>,
    info: TcpConnectInfo,
}

impl Connected for Connection {
    type ConnectInfo = TcpConnectInfo;

    fn connect_info(&self) -> TcpConnectInfo {
        self.info.clone()
    }
}

type Polled<T> = Poll<io::Result<T>>;

impl AsyncRead for Connection {
    fn poll_read(mut self: Pin<&mut Self>, cx: &mut Context, buffer: &mut ReadBuf) -> Polled<()> {
        self.io.as_mut().poll_read(cx, buffer)
    }
}

impl AsyncWrite for Connection {
    fn poll_write(mut self: Pin<&mut Self>, cx: &mut Context, bytes: &[u8]) -> Polled<usize> {
        self.io.as_mut().poll_write(cx, bytes)
    }

    fn poll_write_vectored(
        mut self: Pin<&mut Self>,
        cx: &mut Context,
        slices: &[IoSlice],
    ) -> Polled<usize> {
        self.io.as_mut().poll_write_vectored(cx, slices)
    }

    fn is_write_vectored(&self) -> bool {
        self.io.is_write_vectored()
    }

    fn poll_flush(mut self: Pin<&mut Self>, cx: &mut Context) -> Polled<()> {
        self.io.as_mut().poll_flush(cx)
    }

    fn poll_shutdown(mut self: Pin<&mut Self>, cx: &mut Context) -> Polled<()> {
        self.io.as_mut().poll_shutdown(cx)
    }
}
