//! Reaches the first Postgres server of a connection string that answers and suits.

use std::str::FromStr;
use std::time::Duration;

use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};
use sqlx::postgres::PgConnectOptions;
use sqlx::{AssertSqlSafe, ConnectOptions, Error};

use super::conninfo::{self, Settings};
use super::link::{Link, silence};

const CONNECT_SECONDS: u64 = 10;
const STATEMENT_MILLISECONDS: u64 = 30_000;
/// The server should be the first to give up, since it can say why.
const SERVERS_LEAD: Duration = Duration::from_secs(2);
/// Each with the server's name for it, and its default.
const KEEP_ALIVES: [(&str, u64); 3] =
    [("keepalives_idle", 10), ("keepalives_interval", 5), ("keepalives_count", 3)];
const SSL_MODES: [&str; 6] = ["disable", "allow", "prefer", "require", "verify-ca", "verify-full"];
/// What sqlx reads as libpq does.
const PASSED_ON: &str = "user password dbname sslmode sslrootcert sslcert sslkey application_name \
    options statement-cache-capacity";
/// Settings that change nothing, if they have one of these values.
const HARMLESS: [(&str, &[&str]); 8] = [
    ("channel_binding", &["disable", "prefer"]),
    ("gssencmode", &["disable", "prefer"]),
    ("keepalives", &["0", "1"]),
    ("load_balance_hosts", &["disable"]),
    ("ssl_min_protocol_version", &["TLSv1", "TLSv1.1", "TLSv1.2"]),
    ("sslcompression", &["0"]),
    ("sslnegotiation", &["postgres"]),
    ("sslsni", &["1"]),
];

type Result<T> = std::result::Result<T, String>;

#[derive(Clone)]
pub struct Servers {
    pub(super) hosts: Vec<PgConnectOptions>,
    /// If set, whether a server must be read-only or must not.
    read_only: Option<bool>,
    connect_time: Duration,
    statement_time: Duration,
    /// Run on each new connection. A pooler would refuse these at start-up.
    preamble: String,
}

impl Servers {
    /// Among several hosts, one that `writes` passes over the standbys.
    pub fn new(text: &str, writes: bool) -> Result<Self> {
        let mut settings = conninfo::parse(text)?;
        let connect_seconds = number(&mut settings, "connect_timeout", CONNECT_SECONDS)?;
        let patience = number(&mut settings, "tcp_user_timeout", STATEMENT_MILLISECONDS)?;
        // A coordinator that is cut off must not keep the write lock from the others.
        let mut preamble = format!(
            "SET statement_timeout = {patience}; SET idle_in_transaction_session_timeout = {patience}"
        );
        for (key, default) in KEEP_ALIVES {
            preamble += &format!("; SET tcp_{key} = {}", number(&mut settings, key, default)?);
        }
        let attributes = settings.remove("target_session_attrs");
        let hosts = hosts(settings)?;
        let read_only = match attributes.as_deref() {
            None | Some("any" | "prefer-standby") => (writes && hosts.len() > 1).then_some(false),
            Some("read-write" | "primary") => Some(false),
            Some("read-only" | "standby") => Some(true),
            Some(_) => return Err("target_session_attrs has no such value".to_owned()),
        };
        Ok(Self {
            hosts,
            read_only,
            connect_time: Duration::from_secs(connect_seconds),
            statement_time: Duration::from_millis(patience) + SERVERS_LEAD,
            preamble,
        })
    }

    pub(super) async fn connect(&self) -> std::result::Result<Link, Error> {
        let mut causes = Vec::new();
        for host in &self.hosts {
            let attempt = tokio::time::timeout(self.connect_time, self.reach(host)).await;
            match attempt.unwrap_or_else(|_| Err(silence())) {
                Ok(link) => return Ok(link),
                Err(error) if self.hosts.len() == 1 => return Err(error),
                Err(error) => causes.push(format!("host {}: {error}", causes.len() + 1)),
            }
        }
        Err(std::io::Error::other(causes.join("; ")).into())
    }

    async fn reach(&self, host: &PgConnectOptions) -> std::result::Result<Link, Error> {
        let mut link = Link::postgres(host.connect().await?, self.statement_time);
        sqlx::raw_sql(AssertSqlSafe(self.preamble.clone())).execute(&mut link).await?;
        if let Some(wanted) = self.read_only {
            let mode = sqlx::query_scalar("SELECT current_setting('transaction_read_only')");
            let mode: String = mode.fetch_one(&mut link).await?;
            if (mode == "on") != wanted {
                let cause = if wanted { "it is not read-only" } else { "it is read-only" };
                return Err(std::io::Error::other(cause).into());
            }
        }
        Ok(link)
    }
}

/// As in libpq, 0 stands for the default.
fn number(settings: &mut Settings, key: &str, default: u64) -> Result<u64> {
    let text = settings.remove(key).unwrap_or_else(|| "0".to_owned());
    let number = text.parse::<i32>().map_err(|_| format!("{key} must be a whole number"))?;
    Ok(u64::try_from(number).ok().filter(|&number| number > 0).unwrap_or(default))
}

fn hosts(mut settings: Settings) -> Result<Vec<PgConnectOptions>> {
    let mut list = |key, variable| {
        let text = settings.remove(key).or_else(|| std::env::var(variable).ok());
        text.map_or(Vec::new(), |text| text.split(',').map(str::to_owned).collect())
    };
    let (names, addresses) = (list("host", "PGHOST"), list("hostaddr", "PGHOSTADDR"));
    let (ports, count) = (list("port", "PGPORT"), names.len().max(addresses.len()).max(1));
    if [names.len(), addresses.len()].iter().any(|&length| length != 0 && length != count)
        || (ports.len() > 1 && ports.len() != count)
    {
        return Err("the lists of hosts, addresses and ports differ in length".to_owned());
    }
    if ports.iter().any(|port| !port.is_empty() && !matches!(port.parse::<u16>(), Ok(1..))) {
        return Err("a port is a number from 1 to 65535; percent-encode a password".to_owned());
    }
    let shared = shared(settings)?;
    let host = |index: usize| {
        let mut settings = shared.clone();
        let own = [
            ("host", names.get(index)),
            ("hostaddr", addresses.get(index)),
            ("port", ports.get(index).or(ports.first())),
        ];
        let own = own.into_iter().filter_map(|(key, value)| Some((key, value?.clone())));
        settings.extend(own.filter(|(_, value)| !value.is_empty()));
        if settings.get("host").is_some_and(|host| host.starts_with('/')) {
            // Postgres speaks no TLS on a socket.
            settings.insert("sslmode", "disable".to_owned());
        }
        options(&settings)
    };
    (0..count).map(host).collect()
}

/// What holds for every host. A setting that would be ignored is refused.
fn shared(mut settings: Settings) -> Result<Settings> {
    // Text always travels as UTF-8.
    settings.remove("client_encoding");
    let fallback = settings.remove("fallback_application_name");
    if std::env::var_os("PGAPPNAME").is_none() {
        settings.entry("application_name").or_insert(fallback.unwrap_or_else(|| "cwc".to_owned()));
    }
    let is_harmless = |key: &str, value: &str| {
        HARMLESS.iter().any(|(name, values)| *name == key && values.contains(&value))
    };
    settings.retain(|key, value| !is_harmless(key, value));
    if let Some(key) = settings.keys().find(|key| PASSED_ON.split(' ').all(|known| known != **key))
    {
        let remedy = if *key == "passfile" { "set PGPASSFILE" } else { "leave it out" };
        return Err(format!("cwc cannot honour the setting {key}; {remedy}"));
    }
    let mode = settings.get("sslmode").cloned().or_else(|| std::env::var("PGSSLMODE").ok());
    let mode = mode.map(|mode| mode.to_ascii_lowercase()).filter(|mode| !mode.is_empty());
    if mode.as_ref().is_some_and(|mode| !SSL_MODES.contains(&mode.as_str())) {
        return Err(format!("sslmode is one of {}", SSL_MODES.join(", ")));
    }
    match (settings.get("sslrootcert").map(String::as_str), mode.as_deref()) {
        (Some("system"), _) => {
            settings.remove("sslrootcert");
            settings.insert("sslmode", "verify-full".to_owned());
        }
        (Some(_), Some("require")) => drop(settings.insert("sslmode", "verify-ca".to_owned())),
        _ => {}
    }
    Ok(settings)
}

/// Through a URL, which is the only way to have sqlx read the password file for these settings.
fn options(settings: &Settings) -> Result<PgConnectOptions> {
    let pair = |(key, value): (&&str, &String)| {
        format!("{key}={}", utf8_percent_encode(value, NON_ALPHANUMERIC))
    };
    let query: Vec<_> = settings.iter().map(pair).collect();
    let options = PgConnectOptions::from_str(&format!("postgres://?{}", query.join("&")));
    let options = options.map_err(|_| "hostaddr or a number is malformed")?;
    Ok(options.extra_float_digits(None))
}
