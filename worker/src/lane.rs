//! A thread that runs one slot's jobs and nothing else.
//!
//! An allocator keeps what a thread has freed for that thread. On a pool, every thread would come
//! to hold a whole job's memory.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc;

use tokio::sync::oneshot;

type Task = Box<dyn FnOnce() + Send>;

/// The thread ends when this is dropped and its task is done.
pub struct Lane(mpsc::Sender<Task>);

impl Lane {
    pub fn new() -> std::io::Result<Self> {
        let (sender, tasks) = mpsc::channel::<Task>();
        let serve = move || {
            for task in tasks {
                catch_unwind(AssertUnwindSafe(task)).ok();
            }
        };
        std::thread::Builder::new().name("job".to_owned()).spawn(serve).map(|_| Self(sender))
    }

    /// `None` if the task panicked.
    pub async fn run<T: Send + 'static>(
        &self,
        task: impl FnOnce() -> T + Send + 'static,
    ) -> Option<T> {
        let (sender, outcome) = oneshot::channel();
        self.0.send(Box::new(move || drop(sender.send(task())))).ok()?;
        outcome.await.ok()
    }
}
