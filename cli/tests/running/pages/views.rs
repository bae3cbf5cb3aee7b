//! What a person sees, in a real browser.

use serde_json::json;

use super::browser::Browser;
use super::{MARKUP, Server, filled, import};
use crate::home::{Home, eventually};

#[test]
fn an_empty_page_gives_advice_and_then_fills_itself() {
    let Some(browser) = Browser::start() else { return };
    let home = Home::new();
    let server = Server::coordinator(&home, "");
    browser.open(&server.url("/"));
    assert!(browser.text(".advice").contains("cwc search"));
    browser.eval("window.sameDocument = true");

    import(&home, 20, 33);
    browser.wait_for(".grid a[href='/cells/100,20,20']", "33");
    assert_eq!(browser.text(".advice"), "");
    assert_eq!(browser.eval("window.sameDocument"), true);
    assert_eq!(browser.complaints(), json!([]));

    drop(server);
    browser.wait_for("#pulse", "not updating");
}

#[test]
fn the_grid_marks_each_standing_and_leads_to_the_cell() {
    let Some(browser) = Browser::start() else { return };
    let home = filled();
    let server = Server::coordinator(&home, "");
    browser.open(&server.url("/bounds/20"));
    let mut colours = std::collections::HashSet::new();
    for (cell, text) in [
        ("100,20,20", "★60"),
        ("101,20,20", "=60"),
        ("110,20,20", "▼65"),
        ("35,20,15", "■7"),
        ("120,20,20", "(80)"),
    ] {
        let entry = format!(".grid a[href='/cells/{cell}']");
        assert_eq!(browser.text(&entry).split('≤').next(), Some(text));
        let style = format!("getComputedStyle(document.querySelector({entry:?}))");
        assert!(colours.insert(browser.eval(&format!("{style}.backgroundColor"))), "{cell}");
    }

    browser.click(".grid a.tie");
    browser.wait_for("h1", "A(101,20,20) ≥ 60");
    assert_eq!(browser.text(".ancestry b"), "A(101,20,20)\nA(100,20,20)");
    assert_eq!(browser.eval("document.querySelectorAll('.chart circle').length"), 2);
    assert_eq!(browser.text(".chart .reference"), "reference 60");
    assert!(browser.text(".chart .upper").starts_with("upper bound "));
    eventually("the picture", || {
        (browser.eval("document.querySelector('figure img').naturalWidth") == 600).then_some(())
    });

    browser.open(&server.url("/cells/7,4,3"));
    assert!(browser.text("main").contains("order 7"));
    assert_eq!(browser.text("pre"), "(0,1,2,3,4,5,6)");
    assert_eq!(browser.complaints(), json!([]));
}

#[test]
fn names_stay_text_and_every_page_fits_a_phone() {
    let Some(browser) = Browser::start() else { return };
    let home = filled();
    let mut server = Server::coordinator(&home, "");
    home.write(
        "plan.toml",
        &format!("name = {}\n[[cells]]\nn = 21\nd = 6\nw = 5\n", json!(MARKUP)),
    );
    home.ok("campaign submit plan.toml --time 1h");
    let url = server.process.url().unwrap();
    let worker = home.spawn(&format!("worker --coordinator {url} --threads 1 --finder {MARKUP}"));
    browser.open(&server.url("/campaigns/1"));
    browser.wait_for("th", "Words gained");
    browser.wait_for("td.gain", "+");
    assert_eq!(browser.eval("document.title"), format!("{MARKUP} · cwc"));
    browser.open(&server.url("/workers"));
    browser.wait_for("td .badge", "working");
    drop(worker);

    browser.set_width(360);
    for path in [
        "/",
        "/records",
        "/campaigns",
        "/campaigns/1",
        "/cells/100,20,20",
        "/cells/21,6,5",
        "/workers",
    ] {
        browser.open(&server.url(path));
        browser.wait_for("main", MARKUP);
        assert_eq!(browser.eval("document.querySelector('[onload]') ?? window.hit"), json!(null));
        assert_eq!(browser.eval("document.documentElement.scrollWidth <= 360"), true, "{path}");
    }
    browser.open(&server.url("/kissing"));
    assert!(browser.text("td").lines().any(|figure| figure == "352320"));
    assert_eq!(browser.complaints(), json!([]));
}
