//! A Postgres server of the test's own, which it may crash.

use std::net::TcpListener;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::wire::Wire;

pub struct Postgres {
    tools: PathBuf,
    folder: PathBuf,
    /// Postgres will not run as root.
    user: Option<u32>,
    password: String,
    pub wire: Wire,
}

impl Postgres {
    /// `tools` holds initdb and pg_ctl.
    pub fn new(tools: PathBuf, folder: &Path) -> Self {
        let user = rustix::process::geteuid().is_root().then(|| {
            let id = Command::new("id").args(["-u", "postgres"]).output().unwrap().stdout;
            String::from_utf8(id).unwrap().trim().parse().unwrap()
        });
        let password = format!("{:x}", super::draw(u64::MAX));
        std::fs::write(folder.join("password"), &password).unwrap();
        std::os::unix::fs::chown(folder, user, None).unwrap();
        let server = Self { tools, folder: folder.to_owned(), user, password, wire: Wire::new() };
        let settings = "--username=cwc --auth=scram-sha-256 --pwfile=password --encoding=UTF8 \
            --wal-segsize=1 --no-sync";
        assert!(server.run("initdb", &settings.split_whitespace().collect::<Vec<_>>()));
        server
    }

    fn run(&self, tool: &str, arguments: &[&str]) -> bool {
        let mut command = Command::new(self.tools.join(tool));
        command.args(arguments).env("PGDATA", "data").current_dir(&self.folder);
        self.user.map(|user| command.uid(user));
        command.stdout(Stdio::null()).stderr(Stdio::null()).status().unwrap().success()
    }

    pub fn url(&self) -> String {
        let Self { password, wire, .. } = self;
        format!("postgres://cwc:{password}@{}/postgres?tcp_user_timeout=3000", wire.address)
    }

    /// Starts it if it is down, and says whether it runs.
    pub fn revive(&self) -> bool {
        if self.run("pg_ctl", &["status"]) {
            return true;
        }
        self.wire.lead_to(None);
        let address = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap();
        let options = format!("-h 127.0.0.1 -p {} -k '' -c max_wal_size=16MB", address.port());
        let started = self.run("pg_ctl", &["start", "--wait", "--log=log", "--options", &options]);
        self.wire.lead_to(Some(&address.to_string()).filter(|_| started).map(String::as_str));
        started
    }

    /// With no checkpoint, so that it must recover from its log.
    pub fn crash(&self) {
        self.wire.lead_to(None);
        self.run("pg_ctl", &["stop", "--mode=immediate"]);
    }
}

impl Drop for Postgres {
    fn drop(&mut self) {
        self.crash();
    }
}
