//! A worker on a machine that is not its own, against a coordinator that only pretends.

use std::sync::{Arc, Mutex};
use std::time::{SystemTime, UNIX_EPOCH};

use cwc_proto::v1::work_server::{Work, WorkServer};
use cwc_proto::v1::{self, JoinRequest, NextRequest};
use rustix::process::{Pid, Signal, kill_process};
use tokio::runtime::Runtime;
use tonic::transport::Server;
use tonic::transport::server::TcpIncoming;
use tonic::{Request, Response, Status, Streaming};

use crate::home::{Home, eventually};

type Reply<T> = Result<Response<T>, Status>;

#[derive(Default)]
struct Heard {
    hello: Option<JoinRequest>,
    requests: Vec<NextRequest>,
    ticks: u64,
    reports: usize,
    left: bool,
}

/// Leases a job that never ends.
#[derive(Clone, Default)]
struct Pretender {
    heard: Arc<Mutex<Heard>>,
    refuses_to_join: bool,
    hangs_on_reports: bool,
}

#[tonic::async_trait]
impl Work for Pretender {
    async fn join(&self, request: Request<JoinRequest>) -> Reply<v1::JoinReply> {
        if self.refuses_to_join {
            return Err(Status::failed_precondition("upgrade the worker"));
        }
        self.heard.lock().unwrap().hello = Some(request.into_inner());
        Ok(Response::new(v1::JoinReply {}))
    }

    async fn next(&self, request: Request<NextRequest>) -> Reply<v1::NextReply> {
        let (mut heard, request) = (self.heard.lock().unwrap(), request.into_inner());
        heard.hello.as_ref().ok_or_else(|| Status::aborted("join first"))?;
        let job = v1::Job {
            cell: Some(v1::Cell { n: 19, d: 6, w: 5 }),
            strategy: "random".to_owned(),
            budget: 1 << 60,
            memory: 1 << 26,
            ..Default::default()
        };
        let lease = (!request.leaving).then_some(v1::Lease { id: 1, campaign: 1, job: Some(job) });
        heard.requests.push(request);
        Ok(Response::new(v1::NextReply { lease, ..Default::default() }))
    }

    async fn heartbeat(&self, request: Request<v1::HeartbeatRequest>) -> Reply<v1::HeartbeatReply> {
        self.heard.lock().unwrap().ticks = request.get_ref().jobs[0].ticks;
        Ok(Response::new(v1::HeartbeatReply { cancelled: vec![], interval_seconds: 0.1 }))
    }

    async fn report(&self, _: Request<Streaming<v1::ReportChunk>>) -> Reply<v1::Receipt> {
        self.heard.lock().unwrap().reports += 1;
        if self.hangs_on_reports {
            std::future::pending::<()>().await;
        }
        Ok(Response::new(v1::Receipt::default()))
    }

    async fn leave(&self, _: Request<v1::LeaveRequest>) -> Reply<v1::LeaveReply> {
        self.heard.lock().unwrap().left = true;
        Ok(Response::new(v1::LeaveReply {}))
    }

    async fn advance(&self, _: Request<v1::AdvanceRequest>) -> Reply<v1::AdvanceReply> {
        Err(Status::failed_precondition("it keeps to the wall clock"))
    }
}

impl Pretender {
    /// Serves until the runtime is dropped, and gives the command for a worker of its own.
    fn serve(&self) -> (Runtime, String) {
        let runtime = Runtime::new().unwrap();
        let _inside = runtime.enter();
        let incoming = TcpIncoming::bind(([127, 0, 0, 1], 0).into()).unwrap();
        let line = format!("worker --coordinator {}", incoming.local_addr().unwrap());
        runtime
            .spawn(Server::builder().serve_with_incoming(WorkServer::new(self.clone()), incoming));
        (runtime, line)
    }

    fn until(&self, what: &str, holds: impl Fn(&Heard) -> bool) {
        eventually(what, || holds(&self.heard.lock().unwrap()).then_some(()));
    }
}

fn spooled(home: &Home, ending: &str) -> usize {
    let files = std::fs::read_dir(home.path("cwc-spool")).into_iter().flatten().flatten();
    files.filter(|file| file.path().extension().is_some_and(|end| end == ending)).count()
}

#[test]
fn sigterm_ends_the_job_and_gives_the_lease_back() {
    let (home, pretender) = (Home::new(), Pretender::default());
    let (_runtime, line) = pretender.serve();
    let mut worker = home.spawn(&format!("{line} --threads 1"));
    pretender.until("ticks and a find", |heard| heard.ticks > 0 && heard.reports > 0);
    assert_eq!(worker.stop(Signal::TERM), Some(0));
    let heard = pretender.heard.lock().unwrap();
    let last = heard.requests.last().unwrap();
    assert!(last.leaving && last.finished.unwrap().ticks >= heard.ticks && heard.left);
}

#[test]
fn finds_wait_on_disk_through_a_restart() {
    for (signal, status) in [(Signal::TERM, Some(0)), (Signal::KILL, None)] {
        let (home, pretender) =
            (Home::new(), Pretender { hangs_on_reports: true, ..Default::default() });
        let (_runtime, line) = pretender.serve();
        let mut worker = home.spawn(&format!("{line} --threads 1"));
        eventually("a find in the spool", || (spooled(&home, "find") > 0).then_some(()));
        assert_eq!(worker.stop(signal), status);
        home.write("cwc-spool/torn.find", "\u{7f}");

        let (_coordinator, url) = home.coordinator("");
        let _worker = home.spawn(&format!("worker --threads 1 --coordinator {url}"));
        eventually("an empty spool", || (spooled(&home, "find") == 0).then_some(()));
        assert!(home.ok("export 19 6 5").lines().count() > 0);
        assert_eq!(spooled(&home, "refused"), 1);
    }
}

#[test]
fn a_spool_that_cannot_be_written_has_a_reserve() {
    let (home, pretender) =
        (Home::new(), Pretender { hangs_on_reports: true, ..Default::default() });
    let (_runtime, line) = pretender.serve();
    home.write("taken", "");
    let (state, flags) = (home.path("state"), "--threads 1 --spool taken/spool");
    let mut worker = home.spawn(&format!("XDG_STATE_HOME={} {line} {flags}", state.display()));
    worker.says("cannot write to taken/spool");
    assert_eq!(worker.stop(Signal::TERM), Some(0));
    let (_coordinator, url) = home.coordinator("--insecure");
    let line = format!("XDG_STATE_HOME={} worker --coordinator {url} {flags}", state.display());
    let _worker = home.spawn(&line);
    eventually("the find", || (home.run("export 19 6 5").0 == 0).then_some(()));
}

#[test]
fn a_find_that_can_go_nowhere_is_an_error() {
    let (home, pretender) =
        (Home::new(), Pretender { hangs_on_reports: true, ..Default::default() });
    let (_runtime, line) = pretender.serve();
    let mut shell = std::process::Command::new("sh");
    let script = format!("trap '' XFSZ; ulimit -f 0; exec \"$0\" {line} --threads 1");
    shell
        .args(["-c", &script, env!("CARGO_BIN_EXE_cwc")])
        .env_clear()
        .env("CWC_NO_ATLAS", "1")
        .current_dir(home.path(""));
    let worker = shell.stderr(std::process::Stdio::piped()).spawn().unwrap();
    pretender.until("a find", |heard| heard.reports > 0);
    kill_process(Pid::from_child(&worker), Signal::TERM).unwrap();
    let output = worker.wait_with_output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("codes not delivered or kept"));
}

#[test]
fn a_spool_of_0_2_0_is_delivered() {
    let home = Home::new();
    std::fs::create_dir(home.path("cwc-spool")).unwrap();
    // A ReportChunk with a job on A(7,4,3), a finder and two words.
    let report = b"\x1a\x0a\x0a\x08\x0a\x06\x08\x07\x10\x04\x18\x03\x22\x03old\x32\x02\x07\x38";
    std::fs::write(home.path("cwc-spool/00c0ffee00c0ffee.find"), report).unwrap();
    // It does not say whose it is, so a search leaves it.
    home.ok("search 13 4 3 --time 1h --database other.db");
    assert_eq!(spooled(&home, "find"), 1);
    let _worker = home.spawn("worker --threads 1");
    eventually("an empty spool", || (spooled(&home, "find") == 0).then_some(()));
    assert_eq!(home.ok("export 7 4 3"), "0000111\n0111000\n");
}

#[test]
fn slurms_allocation_sets_the_threads_and_the_time() {
    let (home, pretender) = (Home::new(), Pretender::default());
    let (_runtime, line) = pretender.serve();
    let end = SystemTime::now().duration_since(UNIX_EPOCH).unwrap().as_secs() + 1000;
    let mut worker =
        home.spawn(&format!("SLURM_CPUS_PER_TASK=1 SLURM_JOB_END_TIME={end} {line} --time 9h"));
    worker.says("leaves 30.0s to report");
    pretender.until("a request", |heard| !heard.requests.is_empty());
    let heard = pretender.heard.lock().unwrap();
    assert_eq!(heard.hello.as_ref().unwrap().threads, 1);
    assert!(heard.requests[0].seconds_left.unwrap() <= 970.0);
}

#[test]
#[cfg(target_os = "linux")]
fn the_threads_follow_the_affinity() {
    let (home, pretender) = (Home::new(), Pretender::default());
    let (_runtime, line) = pretender.serve();
    // A child inherits the affinity of the thread that starts it.
    let mut one = rustix::thread::CpuSet::new();
    one.set(rustix::thread::sched_getcpu());
    rustix::thread::sched_setaffinity(None, &one).unwrap();
    let _worker = home.spawn(&format!("SLURM_CPUS_ON_NODE=64 {line}"));
    pretender.until("a worker", |heard| heard.hello.is_some());
    assert_eq!(pretender.heard.lock().unwrap().hello.as_ref().unwrap().threads, 1);
}

#[test]
fn a_worker_ends_with_its_time_when_idle_or_when_refused() {
    let home = Home::new();
    let (_runtime, line) = Pretender::default().serve();
    home.ok(&format!("{line} --threads 1 --time 0.5s"));
    let (runtime, line) = Pretender { refuses_to_join: true, ..Default::default() }.serve();
    let (status, _, err) = home.run(&line);
    assert!(status == 2 && err.ends_with("error: upgrade the worker\n"), "{err}");
    drop(runtime);
    home.ok(&format!(
        "worker --exit-when-idle 0.2s --coordinator {}",
        crate::wire::Wire::new().url()
    ));
}
