//! Connections to coordinators in other processes.

use std::path::PathBuf;
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use cwc_proto::{Client, Token};
use tonic::transport::{Certificate, ClientTlsConfig, Endpoint};

use crate::net::secrets;

const PATIENCE: Duration = Duration::from_secs(10);

#[derive(clap::Args)]
#[command(next_help_heading = "Database")]
pub struct Credentials {
    /// The token to show the coordinator. Other users can see a flag, so prefer the variable
    #[arg(long, global = true, env = "CWC_TOKEN", hide_env_values = true)]
    #[arg(allow_hyphen_values = true)]
    token: Option<String>,
    /// A file that holds the token
    #[arg(long, global = true, env = "CWC_TOKEN_FILE", value_name = "FILE")]
    token_file: Option<PathBuf>,
    /// Trust this certificate authority, in PEM form, instead of the system's
    #[arg(long, global = true, env = "CWC_CA_CERT", value_name = "FILE")]
    ca_cert: Option<PathBuf>,
}

impl Credentials {
    /// A file wins over the variable, but not over the flag.
    pub fn settle(&mut self, token_was_typed: bool) {
        self.token_file.take_if(|_| token_was_typed);
    }

    /// A client of the first of `urls` that answers.
    pub async fn connect(&self, urls: &str) -> Result<Client> {
        let (token, mut failures) = (self.token()?, Vec::new());
        for (url, endpoint) in self.endpoints(urls)? {
            match endpoint.connect().await.map_err(anyhow::Error::from) {
                Ok(channel) => return Ok(Client::new(channel, token)),
                Err(error) => failures.push(format!("{url}: {}", error.root_cause())),
            }
        }
        bail!("cannot reach the coordinator at {}", failures.join("; nor at "))
    }

    /// A client for each of `urls`, which connects when it is used.
    pub fn clients(&self, urls: &str) -> Result<Vec<Client>> {
        let (token, endpoints) = (self.token()?, self.endpoints(urls)?);
        Ok(endpoints
            .iter()
            .map(|(_, end)| Client::new(end.connect_lazy(), token.clone()))
            .collect())
    }

    fn token(&self) -> Result<Option<Token>> {
        secrets::token(self.token_file.as_deref(), self.token.as_deref(), "--token or CWC_TOKEN")
    }

    fn endpoints<'a>(&self, urls: &'a str) -> Result<Vec<(&'a str, Endpoint)>> {
        urls.split(',').map(str::trim).map(|url| Ok((url, self.endpoint(url)?))).collect()
    }

    fn endpoint(&self, url: &str) -> Result<Endpoint> {
        ensure!(!url.contains('@'), "a coordinator's address holds no password; use CWC_TOKEN");
        let scheme = if self.ca_cert.is_some() { "https" } else { "http" };
        let full = if url.contains("://") { url.to_owned() } else { format!("{scheme}://{url}") };
        let endpoint = Endpoint::from_shared(full).ok();
        let endpoint = endpoint.filter(|e| matches!(e.uri().scheme_str(), Some("http" | "https")));
        let mut endpoint =
            endpoint.with_context(|| format!("{url:?} is not of the form http://HOST:PORT"))?;
        if endpoint.uri().scheme_str() == Some("https") {
            let tls = ClientTlsConfig::new().timeout(PATIENCE);
            let tls = match &self.ca_cert {
                Some(path) => {
                    tls.ca_certificate(Certificate::from_pem(secrets::pem(path, "CERTIFICATE")?))
                }
                // A slim container has no roots of its own.
                None if rustls_native_certs::load_native_certs().certs.is_empty() => {
                    tls.with_webpki_roots()
                }
                None => tls.with_native_roots(),
            };
            endpoint =
                endpoint.tls_config(tls).with_context(|| format!("cannot use TLS to {url}"))?;
        } else {
            ensure!(
                self.ca_cert.is_none(),
                "--ca-cert is given, but {url} is not an https address"
            );
        }
        // Pings tell a cut network from a long call.
        Ok(endpoint
            .connect_timeout(PATIENCE)
            .http2_keep_alive_interval(PATIENCE)
            .keep_alive_timeout(PATIENCE))
    }
}
