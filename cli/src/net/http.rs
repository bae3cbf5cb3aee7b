//! The client for web addresses that the user names.

use std::sync::Arc;
use std::time::Duration;

use anyhow::{Result, anyhow};
use ureq::http::Uri;
use ureq::tls::{Certificate, RootCerts, TlsConfig};
use ureq::{Agent, Proxy};

const PATIENCE: Option<Duration> = Some(Duration::from_secs(30));

/// Blocks. Follows no redirect, and leaves the status of an answer to the caller. Each request
/// must be given its [`proxy`].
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

/// The proxy of the address's scheme, or else of all schemes, or else of the other; unless
/// `NO_PROXY` names the host. One that cannot be used is an error, never a direct connection.
pub fn proxy(url: &Uri) -> Result<Option<Proxy>> {
    if Proxy::try_from_env().is_some_and(|any| any.is_no_proxy(url)) {
        return Ok(None);
    }
    let mut names = ["https_proxy", "all_proxy", "http_proxy"];
    if url.scheme_str() == Some("http") {
        names.reverse();
    }
    let names = names.into_iter().flat_map(|name| [name.to_owned(), name.to_uppercase()]);
    let mut set = names.filter_map(|name| Some((std::env::var(&name).ok()?, name)));
    let Some((address, name)) = set.find(|(address, _)| !address.is_empty()) else {
        return Ok(None);
    };
    // The address may hold a password.
    Proxy::new(&address).map(Some).map_err(|_| anyhow!("{name} is not the address of a proxy"))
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
