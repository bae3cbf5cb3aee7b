//! What a node's shell, limits and proxies do to the program.

use std::io::{BufRead, BufReader};
use std::net::{TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::time::Duration;

use rustix::process::{Signal, kill_process};

use crate::home::{Home, eventually};

#[test]
fn a_doubled_signal_and_a_hang_up_both_stop_cleanly() {
    for signal in [Signal::TERM, Signal::HUP] {
        let home = Home::new();
        home.write("open.csv", crate::campaign::OPEN);
        let mut run = home.spawn("campaign run open.csv --threads 1");
        run.says(") >= ");
        kill_process(run.id(), signal).unwrap();
        std::thread::sleep(Duration::from_millis(2));
        assert_eq!(run.stop(signal), Some(0));
        assert_eq!(home.json("campaign list --json")[0]["state"], "paused");
    }
}

#[test]
fn the_proxy_of_the_scheme_comes_before_a_socks_one() {
    let (home, bind) = (Home::new(), || TcpListener::bind("127.0.0.1:0").unwrap());
    let (site, socks, proxy) = (bind(), bind(), bind());
    let [site_at, socks_at, proxy_at] = [&site, &socks, &proxy].map(|l| l.local_addr().unwrap());
    let sync = format!("sync --no-codes --url https://{site_at}/");
    let caller = |listener: &TcpListener| {
        listener.set_nonblocking(true).unwrap();
        let stream = eventually("a call", || listener.accept().ok()).0;
        stream.set_nonblocking(false).unwrap();
        BufReader::new(stream)
    };
    let _both =
        home.spawn(&format!("ALL_PROXY=socks5://{socks_at} HTTPS_PROXY=http://{proxy_at} {sync}"));
    assert!(caller(&proxy).lines().next().unwrap().unwrap().starts_with("CONNECT"));
    let _alone = home.spawn(&format!("ALL_PROXY=socks5://{socks_at} {sync}"));
    assert_eq!(caller(&socks).fill_buf().unwrap()[0], 5);
    home.fails(&format!("HTTPS_PROXY=gopher://{proxy_at} {sync}"), 2, "HTTPS_PROXY is not");
    site.set_nonblocking(true).unwrap();
    assert!(site.accept().is_err());
}

#[test]
fn https_is_tried_on_a_system_with_no_roots() {
    let home = Home::new();
    home.write("none.pem", "");
    let closed = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
    let line = format!("SSL_CERT_FILE=none.pem health --coordinator https://{closed}");
    home.fails(&line, 2, "cannot reach the coordinator");
}

#[test]
fn a_coordinator_that_is_out_of_descriptors_says_so_and_recovers() {
    let home = Home::new();
    let mut shell = Command::new("sh");
    shell.args(["-c", "ulimit -n 64; exec \"$0\" coordinator --listen 127.0.0.1:0"]);
    shell
        .arg(env!("CARGO_BIN_EXE_cwc"))
        .current_dir(home.path(""))
        .env_clear()
        .stdin(Stdio::null());
    let mut coordinator = home.start(shell);
    let url = coordinator.url().unwrap();
    let connect = |_| TcpStream::connect(url.trim_start_matches("http://")).unwrap();
    let crowd: Vec<_> = (0..80).map(connect).collect();
    coordinator.says("cannot accept connections");
    drop(crowd);
    eventually("health", || {
        (home.run(&format!("health --coordinator {url}")).0 == 0).then_some(())
    });
    assert_eq!(coordinator.log().matches("cannot accept").count(), 1);
}
