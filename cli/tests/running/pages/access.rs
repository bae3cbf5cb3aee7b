//! Who may see the pages.

use super::browser::Browser;
use super::{Server, agent, filled, import};
use crate::home::{Home, eventually};

#[test]
fn every_route_needs_a_token_once_there_is_one() {
    let home = filled();
    let token = home.ok("token create reader --role read");
    let hash = home.json("show 7 4 3 --json")["hash"].as_str().unwrap().to_owned();
    let server = Server::coordinator(&home, "");
    let status = |path: &str, token: &str| {
        let request = agent().get(server.url(path));
        request.header("Authorization", format!("Bearer {}", token.trim())).call().unwrap().status()
    };
    let (file, picture) = (format!("/codes/{hash}/bits"), format!("/codes/{hash}/picture.svg"));
    for path in ["/", "/cells/7,4,3", "/workers", "/api/bounds", "/api/workers", &file, &picture] {
        assert_eq!(server.get(path).0, 401, "{path}");
        assert_eq!(status(path, "not-the-token-at-all"), 401, "{path}");
        assert_eq!(status(path, &token), 200, "{path}");
    }
    home.ok("token revoke reader");
    eventually("the token to be refused", || (status("/", &token) == 401).then_some(()));
    assert!(!server.process.log().contains(token.trim()));
}

#[test]
fn a_browser_logs_in_and_keeps_updating() {
    let Some(browser) = Browser::start() else { return };
    let home = filled();
    let token = home.ok("token create reader --role read");
    let server = Server::coordinator(&home, "");
    browser.open(&server.url("/cells/100,20,20").replace("//", &format!("//me:{}@", token.trim())));
    browser.wait_for("h1", "≥ 60");
    import(&home, 20, 61);
    browser.wait_for("h1", "≥ 61");
}

#[test]
fn an_address_that_cannot_be_served_stops_the_command() {
    let home = Home::new();
    let taken = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
    let port = taken.local_addr().unwrap().port();
    home.fails(&format!("search 9 4 3 --http {port}"), 2, "cannot serve");
    home.fails("search 9 4 3 --http 99999", 2, "cannot serve");
    home.fails("search 9 4 3 --http 0.0.0.0:0", 2, "other machines");
    home.fails("coordinator --listen 127.0.0.1:0 --http 0.0.0.0:0", 2, "cwc token create");
    assert!(!home.path("cwc.db").exists());
}

#[test]
fn open_pages_answer_only_to_local_names() {
    let home = crate::home::Home::new();
    let server = Server::coordinator(&home, "");
    let status = |host| {
        let request = agent().get(server.url("/api/campaigns")).header("host", host);
        request.call().unwrap().status().as_u16()
    };
    assert_eq!(["localhost:1", "127.0.0.1", "[::1]:80", "cwc.localhost"].map(status), [200; 4]);
    assert_eq!(
        ["example.org", "localhost.example.org", "127.0.0.1.example.org"].map(status),
        [403; 3]
    );
}
