//! Reads a Postgres connection string, as a URL or as `key=value` pairs, by the rules of libpq.
//!
//! A password with a stray space or slash spills into other fields, so no error repeats any text.

use std::collections::BTreeMap;

use percent_encoding::percent_decode_str;

pub type Settings = BTreeMap<&'static str, String>;
type Result<T> = std::result::Result<T, String>;

/// Those of Postgres 18.
const KEYWORDS: &str = "application_name channel_binding client_encoding connect_timeout dbname \
    fallback_application_name gssdelegation gssencmode gsslib host hostaddr keepalives \
    keepalives_count keepalives_idle keepalives_interval krbsrvname load_balance_hosts \
    max_protocol_version min_protocol_version oauth_client_id oauth_client_secret oauth_issuer \
    oauth_scope options passfile password port replication require_auth requirepeer requiressl \
    scram_client_key scram_server_key service ssl ssl_max_protocol_version ssl_min_protocol_version \
    sslcert sslcertmode sslcompression sslcrl sslcrldir sslkey sslkeylogfile sslmode sslnegotiation \
    sslpassword sslrootcert sslsni target_session_attrs tcp_user_timeout user \
    statement-cache-capacity";
/// The spellings of sqlx, which 0.1.0 took.
const ALIASES: [(&str, &str); 5] = [
    ("ssl-mode", "sslmode"),
    ("ssl-root-cert", "sslrootcert"),
    ("ssl-ca", "sslrootcert"),
    ("ssl-cert", "sslcert"),
    ("ssl-key", "sslkey"),
];

fn keyword(key: &str) -> Option<&'static str> {
    let key = ALIASES.iter().find(|(alias, _)| *alias == key).map_or(key, |(_, name)| name);
    KEYWORDS.split(' ').find(|name| *name == key)
}

/// Whether this was meant for a server, rightly written or not, rather than as a file's name.
pub fn is_conninfo(text: &str) -> bool {
    let text = text.trim_start().to_ascii_lowercase();
    let first_key = text.split_once('=').and_then(|(key, _)| keyword(key.trim_end()));
    let is_path = ["/", "./", "../"].iter().any(|start| text.starts_with(start));
    let has_scheme = ["postgres:", "postgresql:"].iter().any(|start| text.starts_with(start));
    let has_mark = ["://", "password="].iter().any(|mark| text.contains(mark));
    !is_path && (first_key.is_some() || has_scheme || has_mark)
}

pub fn parse(text: &str) -> Result<Settings> {
    let text = text.trim_start();
    let scheme = text.split_once(':').filter(|(scheme, _)| !scheme.contains('='));
    let pairs = match scheme.map(|(scheme, rest)| (scheme, rest.strip_prefix("//"))) {
        Some(("postgres" | "postgresql", Some(rest))) => url(rest)?,
        Some(_) => return Err("a URL must start with postgres:// or postgresql://".to_owned()),
        None => pairs(text)?,
    };
    let mut settings = Settings::new();
    for (key, value) in pairs {
        if value.contains('\0') {
            return Err("a setting holds a NUL".to_owned());
        }
        if let Some(name) = key.strip_prefix("options[").and_then(|key| key.strip_suffix(']')) {
            let value = value.replace('\\', "\\\\").replace(' ', "\\ ");
            *settings.entry("options").or_default() += &format!(" -c {name}={value}");
            continue;
        }
        let unknown = "a setting's name is not one of Postgres's; check the spelling, and that \
            a password is quoted or percent-encoded";
        match (keyword(&key).ok_or(unknown)?, value.as_str()) {
            ("ssl", "true") | ("requiressl", "1") => {
                let mode = settings.entry("sslmode").or_default();
                if !mode.starts_with("verify-") {
                    *mode = "require".to_owned();
                }
            }
            ("requiressl", "0") => {}
            ("ssl" | "requiressl", _) => return Err("ssl can only be true; use sslmode".to_owned()),
            (key, "") => drop(settings.remove(key)),
            (key, _) => drop(settings.insert(key, value)),
        }
    }
    Ok(settings)
}

fn pairs(text: &str) -> Result<Vec<(String, String)>> {
    let (mut pairs, mut rest) = (Vec::new(), text.trim_start());
    while !rest.is_empty() {
        let pair = rest.split_once('=').map(|(key, value)| (key.trim_end(), value.trim_start()));
        let (key, value) =
            pair.filter(|(key, _)| !key.contains(char::is_whitespace)).ok_or_else(|| {
                format!("setting {} has no \"=\"; quote a value with spaces", pairs.len() + 1)
            })?;
        let quoted = value.starts_with('\'');
        let (mut letters, mut value) = (value[usize::from(quoted)..].chars(), String::new());
        loop {
            match letters.next() {
                None if quoted => return Err("a quoted value has no end".to_owned()),
                Some('\\') => value.extend(letters.next()),
                Some('\'') if quoted => break,
                Some(letter) if quoted || !letter.is_whitespace() => value.push(letter),
                _ => break,
            }
        }
        pairs.push((key.to_owned(), value));
        rest = letters.as_str().trim_start();
    }
    Ok(pairs)
}

/// From what follows `postgres://`.
fn url(text: &str) -> Result<Vec<(String, String)>> {
    let authority = text.split('/').next().unwrap_or_default();
    let is_query = |start: &str| start.split_once('?').is_some_and(|(_, rest)| rest.contains('='));
    let at = authority.rmatch_indices('@').map(|(at, _)| at).find(|&at| !is_query(&text[..at]));
    let (login, rest) = at.map_or(("", text), |at| (&text[..at], &text[at + 1..]));
    let (user, password) = login.split_once(':').unwrap_or((login, ""));
    let (place, query) = rest.split_once('?').unwrap_or((rest, ""));
    let (servers, name) = place.split_once('/').unwrap_or((place, ""));
    if name.contains('@') {
        return Err("write / as %2F in a password, and @ as %40 in a database's name".to_owned());
    }
    let (hosts, ports): (Vec<_>, Vec<_>) = servers.split(',').map(host_and_port).unzip();
    let (hosts, ports) = (hosts.join(","), ports.join(","));
    let ports = if ports.contains(|letter| letter != ',') { ports.as_str() } else { "" };
    let mut pairs = vec![
        ("user", user),
        ("password", password),
        ("host", &hosts),
        ("port", ports),
        ("dbname", name),
    ];
    for pair in query.split('&').filter(|pair| !pair.is_empty()) {
        pairs.push(pair.split_once('=').ok_or("a setting after \"?\" has no \"=\"")?);
    }
    let decoded = |(key, value): (&str, &str)| {
        // Only here is a plus sure to stand for a space.
        let value = if key == "options" { value.replace('+', " ") } else { value.to_owned() };
        Ok((decode(key)?, decode(&value)?))
    };
    pairs.into_iter().map(decoded).collect()
}

fn host_and_port(server: &str) -> (&str, &str) {
    match server.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
        Some((host, port)) => (host, port.strip_prefix(':').unwrap_or(port)),
        None => server.split_once(':').unwrap_or((server, "")),
    }
}

fn decode(text: &str) -> Result<String> {
    let decoded = percent_decode_str(text).decode_utf8();
    decoded.map(String::from).map_err(|_| "a %-escape is not UTF-8".to_owned())
}
