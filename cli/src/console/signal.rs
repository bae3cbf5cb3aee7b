//! Ctrl-C, SIGTERM and SIGHUP.

use std::io;
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;

/// The status of a process that Ctrl-C ended.
const INTERRUPTED: i32 = 130;
/// `timeout` signals a process and then its group, and a shell repeats a hang-up.
const ECHO: Duration = Duration::from_secs(1);

/// A token that the first signal cancels. Another, after a moment, ends the process at once.
pub fn stop() -> io::Result<CancellationToken> {
    let (stop, mut signals) = (CancellationToken::new(), Signals::new()?);
    let token = stop.clone();
    tokio::spawn(async move {
        signals.next().await;
        stop.cancel();
        let first = Instant::now();
        while first.elapsed() < ECHO {
            signals.next().await;
        }
        std::process::exit(INTERRUPTED);
    });
    Ok(token)
}

#[cfg(unix)]
struct Signals(Vec<tokio::signal::unix::Signal>);

#[cfg(unix)]
impl Signals {
    fn new() -> io::Result<Self> {
        use tokio::signal::unix::{SignalKind, signal};
        let hang_up = (!ignores_hang_up()).then(SignalKind::hangup);
        let kinds = [SignalKind::interrupt(), SignalKind::terminate()].into_iter().chain(hang_up);
        kinds.map(signal).collect::<io::Result<_>>().map(Self)
    }

    async fn next(&mut self) {
        use std::task::Poll;
        std::future::poll_fn(|context| {
            let any = self.0.iter_mut().any(|signal| signal.poll_recv(context).is_ready());
            if any { Poll::Ready(()) } else { Poll::Pending }
        })
        .await;
    }
}

/// As under `nohup`. Where the system does not tell, that is assumed if there is no terminal.
#[cfg(unix)]
fn ignores_hang_up() -> bool {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status.lines().find_map(|line| line.strip_prefix("SigIgn:"));
    match ignored.and_then(|mask| u128::from_str_radix(mask.trim(), 16).ok()) {
        Some(mask) => mask & 1 == 1,
        None => !io::IsTerminal::is_terminal(&io::stderr()),
    }
}

#[cfg(windows)]
struct Signals(tokio::signal::windows::CtrlC);

#[cfg(windows)]
impl Signals {
    fn new() -> io::Result<Self> {
        tokio::signal::windows::ctrl_c().map(Self)
    }

    async fn next(&mut self) {
        self.0.recv().await;
    }
}
