//! The client for web addresses that the user names.

use std::sync::Arc;
use std::time::Duration;

use ureq::Agent;
use ureq::tls::{Certificate, RootCerts, TlsConfig};

const PATIENCE: Option<Duration> = Some(Duration::from_secs(30));

/// Blocks. Honours `HTTPS_PROXY`, `HTTP_PROXY`, `ALL_PROXY` and `NO_PROXY`, follows no redirect,
/// and leaves the status of an answer to the caller.
pub fn agent() -> Agent {
    let config = Agent::config_builder()
        .tls_config(tls())
        .user_agent(concat!("cwc/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .timeout_connect(PATIENCE)
        .timeout_per_read(PATIENCE)
        .timeout_global(Some(Duration::from_secs(600)));
    config.build().into()
}

/// Trusts what the system trusts, or Mozilla's roots where it has none, as in a slim container.
fn tls() -> TlsConfig {
    let system = rustls_native_certs::load_native_certs().certs;
    let roots = system.iter().map(|root| Certificate::from_der(root).to_owned());
    let roots = if system.is_empty() { RootCerts::WebPki } else { roots.into() };
    #[allow(deprecated, reason = "gRPC and Postgres use ring too")]
    let provider = Arc::new(rustls::crypto::ring::default_provider());
    TlsConfig::builder().root_certs(roots).unversioned_rustls_crypto_provider(provider).build()
}
