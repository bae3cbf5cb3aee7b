//! A database in a folder of its own, and the commands that a user would run on it.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Output, Stdio};
use std::time::{Duration, Instant};

use serde_json::Value;
use tempfile::TempDir;

/// Closes a title, an attribute and a chart, runs a script, and would run a command in a shell.
pub const MARKUP: &str = "</title></svg>\"'><img src=x onerror=window.hit=1>&amp;$(touch hit)";

pub struct Site {
    folder: TempDir,
}

/// A process that ends with the test.
pub struct Running {
    child: Child,
    log: PathBuf,
}

impl Site {
    pub fn empty() -> Self {
        Self { folder: tempfile::tempdir().unwrap() }
    }

    /// A record on A(20,4,4), a tie on A(21,4,4), less on A(22,4,4), and an optimal A(7,4,3).
    pub fn filled() -> Self {
        let site = Self::empty();
        let rows = "n,d,w,lower\n16,4,4,30\n20,4,4,50\n21,4,4,60\n22,4,4,70\n40,4,4,80\n";
        site.write("figures.csv", rows);
        site.run(&["reference", "load", "figures.csv", "--source", MARKUP, "--date", "2026-01"]);
        site.write("fano", "$EXEC orbit\n(0,1,2,3,4,5,6)\n..\n0001011\n");
        site.run(&["import", "fano"]);
        site.import(20, 40);
        site.import(20, 60);
        site.import(22, 65);
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// Imports `size` words of A(n,4,4): of those whose points add up to 0, the highest.
    pub fn import(&self, n: usize, size: usize) {
        let sum = |word: u32| (0..n).filter(|point| word >> point & 1 == 1).sum::<usize>();
        let words =
            (0..1 << n).rev().filter(|&word: &u32| word.count_ones() == 4 && sum(word) % n == 0);
        self.write(
            "code",
            &words.take(size).map(|word| format!("{word:0n$b}\n")).collect::<String>(),
        );
        self.run(&["import", "code", "--credit", MARKUP]);
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cwc"));
        command.args(args).current_dir(&self.folder).env_clear();
        command.env("PATH", std::env::var_os("PATH").unwrap_or_default());
        command
    }

    pub fn run(&self, args: &[&str]) -> String {
        let Output { status, stdout, stderr } = self.command(args).output().unwrap();
        assert!(status.success(), "{args:?}: {}", String::from_utf8_lossy(&stderr));
        String::from_utf8(stdout).unwrap()
    }

    pub fn json(&self, args: &[&str]) -> Value {
        serde_json::from_str(&self.run(args)).unwrap()
    }

    /// The error of a command that must end with the status 2.
    pub fn refusal(&self, args: &[&str]) -> String {
        let Output { status, stderr, .. } = self.command(args).output().unwrap();
        assert_eq!(status.code(), Some(2), "{args:?}");
        String::from_utf8(stderr).unwrap()
    }

    pub fn start(&self, args: &[&str]) -> Running {
        let log = self.path(&format!("{}.log", args[0]));
        let mut command = self.command(args);
        command.stdout(Stdio::null()).stderr(File::create(&log).unwrap());
        Running { child: command.spawn().unwrap(), log }
    }

    /// Returns once the coordinator is up.
    pub fn serve(&self, flags: &[&str]) -> Running {
        let args = ["coordinator", "--listen", "127.0.0.1:0", "--http", "0"];
        let coordinator = self.start(&[&args, flags].concat());
        coordinator.address();
        coordinator
    }
}

impl Running {
    pub fn log(&self) -> String {
        fs::read_to_string(&self.log).unwrap()
    }

    fn word_after(&self, phrase: &str) -> String {
        let find =
            || Some(self.log().split_once(phrase)?.1.split_once(char::is_whitespace)?.0.to_owned());
        eventually(&format!("{phrase:?} in the log"), || find().is_some());
        find().unwrap()
    }

    pub fn address(&self) -> String {
        self.word_after("listening on ")
    }

    pub fn url(&self, path: &str) -> String {
        self.word_after("pages at ") + path
    }

    pub fn get(&self, path: &str) -> (u16, String) {
        let mut reply = agent().get(self.url(path)).call().unwrap();
        (reply.status().as_u16(), reply.body_mut().read_to_string().unwrap())
    }

    pub fn json(&self, path: &str) -> Value {
        serde_json::from_str(&self.get(path).1).unwrap()
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
    }
}

pub fn agent() -> ureq::Agent {
    ureq::Agent::config_builder().http_status_as_error(false).proxy(None).build().into()
}

pub fn eventually(what: &str, mut test: impl FnMut() -> bool) {
    let start = Instant::now();
    while !test() {
        assert!(start.elapsed() < Duration::from_secs(120), "never saw {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}
