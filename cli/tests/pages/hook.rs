//! The webhook and the program that hear of records.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;

use serde_json::Value;

use crate::site::{MARKUP, Site, eventually};

/// Takes one POST, and answers it with `status`.
fn receive(listener: &TcpListener, status: u16) -> Value {
    let mut accepted = None;
    listener.set_nonblocking(true).unwrap();
    eventually("a message", || {
        accepted = listener.accept().ok();
        accepted.is_some()
    });
    let stream = accepted.unwrap().0;
    stream.set_nonblocking(false).unwrap();
    let mut reader = BufReader::new(&stream);
    let head: Vec<_> =
        (&mut reader).lines().map(Result::unwrap).take_while(|l| !l.is_empty()).collect();
    assert_eq!(head[0], "POST /secret HTTP/1.1");
    let length = head.iter().find_map(|line| line.strip_prefix("content-length: ")).unwrap();
    let message = serde_json::from_reader(reader.take(length.parse().unwrap())).unwrap();
    write!(&stream, "HTTP/1.1 {status} -\r\ncontent-length: 0\r\nconnection: close\r\n\r\n")
        .unwrap();
    message
}

#[test]
fn a_webhook_hears_of_new_records_only_and_is_tried_again() {
    let (site, listener) = (Site::filled(), TcpListener::bind("127.0.0.1:0").unwrap());
    let url = format!("http://{}/secret", listener.local_addr().unwrap());
    let server = site.serve(&["--on-record-url", &url]);
    site.import(16, 30);
    site.import(16, 31);
    let refused = receive(&listener, 500);
    assert_eq!((&refused["n"], &refused["size"]), (&16.into(), &31.into()));
    assert_eq!(refused["credit"], MARKUP);
    assert_eq!(refused["reference_date"], "2026-01");
    assert_eq!(receive(&listener, 200), refused);

    site.import(16, 32);
    assert_eq!(receive(&listener, 200)["size"], 32);
    assert!(server.log().contains("answered 500") && !server.log().contains("secret"));
}

#[cfg(unix)]
#[test]
fn a_program_reads_the_last_record_of_a_search() {
    let site = Site::empty();
    site.write("figures.csv", "n,d,w,lower\n13,4,3,25\n");
    site.run(&["reference", "load", "figures.csv", "--date", "2026"]);
    // With no arguments, cat copies its input to cwc's standard error.
    let args = ["search", "13", "4", "3", "--time", "1h", "--on-record-command", "cat"];
    let output = site.command(&args).args(["--finder", MARKUP]).output().unwrap();
    let log = String::from_utf8(output.stderr).unwrap();
    let messages: Vec<Value> =
        log.lines().filter_map(|l| serde_json::from_str(&l[l.find('{')?..]).ok()).collect();
    let [message] = &messages[..] else { panic!("{log}") };
    assert_eq!(message["text"], "A(13,4,3) >= 26, above the reference 25 (figures, 2026)");
    assert_eq!(message["credit"], MARKUP);
    assert!(!site.path("hit").exists());
    assert_eq!(String::from_utf8(output.stdout).unwrap().lines().count(), 1);
}

#[test]
fn a_hook_that_cannot_work_is_refused_at_once() {
    let refusal = |flag, value| Site::empty().refusal(&["search", "9", "4", "3", flag, value]);
    assert!(refusal("--on-record-command", "echo a record").contains("no such program"));
    assert!(refusal("--on-record-url", "file:///records").contains("http://"));
}
