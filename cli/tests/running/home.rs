//! A folder in which to run cwc, and the processes started there.

use std::fs::{self, File};
use std::path::PathBuf;
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;
use tempfile::{NamedTempFile, TempDir};

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(240);

#[track_caller]
pub fn eventually<T>(what: &str, mut look: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(found) = look() {
            return found;
        }
        assert!(start.elapsed() < PATIENCE, "gave up waiting for {what}");
        std::thread::sleep(Duration::from_millis(100));
    }
}

pub struct Home(TempDir);

impl Home {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, text: &str) {
        fs::write(self.path(name), text).unwrap();
    }

    /// The atlas is left out. Words at the start of `line` that are like `NAME=value` set variables.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cwc"));
        let mut words = line.split_whitespace().peekable();
        command
            .current_dir(self.0.path())
            .env_clear()
            .env("CWC_NO_ATLAS", "1")
            .stdin(Stdio::null());
        while let Some(setting) = words.next_if(|word| word.contains('=')) {
            command.envs(setting.split_once('='));
        }
        command.args(words);
        command
    }

    /// The exit status, stdout and stderr.
    pub fn run(&self, line: &str) -> (i32, String, String) {
        let output = self.command(line).output().unwrap();
        let [out, err] =
            [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        (output.status.code().unwrap(), out, err)
    }

    #[track_caller]
    pub fn ok(&self, line: &str) -> String {
        let (status, out, err) = self.run(line);
        assert_eq!(status, 0, "cwc {line}: {out}{err}");
        out
    }

    #[track_caller]
    pub fn json(&self, line: &str) -> Value {
        serde_json::from_str(&self.ok(line)).unwrap()
    }

    /// Checks for the exit status, and for one line that holds `cause`.
    #[track_caller]
    pub fn fails(&self, line: &str, status: i32, cause: &str) {
        let (actual, out, err) = self.run(line);
        assert_eq!((actual, &*out, err.lines().count()), (status, "", 1), "cwc {line}: {err}");
        assert!(err.contains(cause), "cwc {line}: {err}");
    }

    /// A coordinator that is started so asks for no token, since its callers may come through a
    /// relay, to which the owner's secret is not sent. [`Home::coordinator`] starts a default one.
    pub fn spawn(&self, line: &str) -> Process {
        let mut command = self.command(line);
        if command.get_args().next().is_some_and(|name| name == "coordinator") {
            command.arg("--insecure");
        }
        self.start(command)
    }

    pub fn start(&self, mut command: Command) -> Process {
        let log = NamedTempFile::new_in(self.0.path()).unwrap();
        let file = File::options().append(true).open(log.path()).unwrap();
        let child = command.stdout(file.try_clone().unwrap()).stderr(file).spawn().unwrap();
        Process { child, log }
    }

    /// A coordinator on a free port, and its URL.
    pub fn coordinator(&self, flags: &str) -> (Process, String) {
        let line = format!("CWC_LISTEN=127.0.0.1:0 coordinator {flags}");
        let mut process = self.start(self.command(&line));
        let url = process.url().unwrap_or_else(|| panic!("{}", process.log()));
        (process, url)
    }
}

/// Killed when dropped.
pub struct Process {
    child: Child,
    log: NamedTempFile,
}

impl Process {
    pub fn id(&self) -> Pid {
        Pid::from_child(&self.child)
    }

    pub fn log(&self) -> String {
        fs::read_to_string(self.log.path()).unwrap_or_default()
    }

    pub fn is_running(&mut self) -> bool {
        self.child.try_wait().unwrap().is_none()
    }

    /// The rest of the first whole line that holds `text`, or `None` if the process ends first.
    fn after(&mut self, text: &str) -> Option<String> {
        eventually(text, || {
            let (running, log) = (self.is_running(), self.log());
            let rest = log.split_once(text).and_then(|(_, rest)| rest.split_once('\n'));
            (rest.is_some() || !running).then(|| rest.map(|(rest, _)| rest.to_owned()))
        })
    }

    #[track_caller]
    pub fn says(&mut self, text: &str) {
        assert!(self.after(text).is_some(), "no {text:?} in: {}", self.log());
    }

    /// Where a coordinator listens, unless it fails to start.
    pub fn url(&mut self) -> Option<String> {
        Some(self.after("listening on ")?.split('"').next()?.to_owned())
    }

    pub fn end(&mut self) -> Option<i32> {
        eventually("the process to end", || self.child.try_wait().unwrap()).code()
    }

    pub fn stop(&mut self, signal: Signal) -> Option<i32> {
        if self.is_running() {
            kill_process(self.id(), signal).unwrap();
        }
        self.end()
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.child.kill().ok();
        self.child.wait().ok();
        if std::thread::panicking() {
            let log = self.log();
            let last: Vec<_> = log.lines().rev().take(15).collect();
            last.iter().rev().for_each(|line| eprintln!("{}: {line}", self.child.id()));
        }
    }
}
