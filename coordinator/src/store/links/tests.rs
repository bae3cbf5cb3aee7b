//! Connection strings.

use sqlx::postgres::PgSslMode;

use super::{Servers, is_conninfo};

fn places(text: &str) -> Vec<String> {
    let hosts = Servers::new(text, true).unwrap().hosts;
    let place = |host: &sqlx::postgres::PgConnectOptions| {
        let socket = host.get_socket().map(|path| path.display().to_string());
        let name = socket.unwrap_or_else(|| host.get_host().replace(['[', ']'], ""));
        let database = host.get_database().unwrap_or_default();
        format!("{}@{name}:{}/{database}", host.get_username(), host.get_port())
    };
    hosts.iter().map(place).collect()
}

#[test]
fn the_forms_of_psql_name_the_same_servers() {
    for (text, expected) in [
        ("postgres://u:p@a:1/d", &["u@a:1/d"][..]),
        (" host = a port=1 user=u dbname='d \\'e' password=p\\ q", &["u@a:1/d 'e"]),
        ("postgresql://u@a:1,[::1]:2/d", &["u@a:1/d", "u@::1:2/d"]),
        ("host=a,b port=7 user=u dbname=d", &["u@a:7/d", "u@b:7/d"]),
        ("postgres://u@/d?host=/run/pg&port=1", &["u@/run/pg:1/d"]),
        ("postgres://u@%2Frun%2Fpg:1/d?gssencmode=disable", &["u@/run/pg:1/d"]),
        ("postgres://u:p?q#@r@a:1/d", &["u@a:1/d"]),
        ("postgres://a:1?user=u@v&dbname=d", &["u@v@a:1/d"]),
    ] {
        assert!(is_conninfo(text), "{text}");
        assert_eq!(places(text), expected, "{text}");
    }
    for path in ["cwc.db", "n=24.db", "./host=a", "/data/password=x", "C:\\cwc.db", "postgres.db"] {
        assert!(!is_conninfo(path), "{path}");
    }
}

#[test]
fn a_request_for_tls_is_never_weakened() {
    let mode = |query| {
        Servers::new(&format!("postgres://a/d?{query}"), true).unwrap().hosts[0].get_ssl_mode()
    };
    assert!(matches!(mode("ssl=true"), PgSslMode::Require));
    assert!(matches!(mode("requiressl=1"), PgSslMode::Require));
    assert!(matches!(mode("ssl-mode=verify-full&ssl=true"), PgSslMode::VerifyFull));
    assert!(matches!(mode("sslmode=require&sslrootcert=ca.pem"), PgSslMode::VerifyCa));
    assert!(matches!(mode("sslrootcert=system"), PgSslMode::VerifyFull));
}

#[test]
fn a_refusal_gives_the_cause_and_no_part_of_the_password() {
    for (text, cause) in [
        ("host=a password=my SECRET", "setting 3 has no"),
        ("host=a password=my SECRET=x", "not one of Postgres's"),
        ("hots=a password=SECRET", "not one of Postgres's"),
        ("host=a password='SECRET", "no end"),
        ("postgres://u:12/SECRET@a/d", "%2F"),
        ("postgres://u:SECRET", "a port is a number"),
        ("postgres:/u:SECRET@a/d", "must start with"),
        ("mysql://u:SECRET@a/d", "must start with"),
        ("postgres://u:SECRET@a/d?sslmode=SECRET", "sslmode is one of"),
        ("postgres://u:SECRET@a/d?ssl=1", "use sslmode"),
        ("postgres://u:SECRET@a/d?channel_binding=require", "channel_binding"),
        ("service=lab password=SECRET", "service"),
        ("host=a,b,c port=1,2 password=SECRET", "differ in length"),
    ] {
        let error = Servers::new(text, true).err().unwrap();
        assert!(is_conninfo(text) && error.contains(cause), "{text}: {error}");
        assert!(!error.contains("SECRET"), "{error}");
    }
}
