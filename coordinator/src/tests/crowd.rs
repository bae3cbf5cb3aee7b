//! More calls for jobs than a coordinator can answer.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::*;

#[tokio::test]
async fn other_work_does_not_wait_for_them_all() {
    let folder = tempfile::tempdir().unwrap();
    let (coordinator, _client) = open(&Database::File(folder.path().join("db"))).await;
    coordinator.state.dispatch().await.unwrap();
    let answered = Arc::new(AtomicUsize::new(0));
    let calls = tokio::task::JoinSet::from_iter((0..1000).map(|_| {
        let (state, answered) = (coordinator.state.clone(), answered.clone());
        async move {
            state.dispatch().await.unwrap().in_turn(|_, _| answered.fetch_add(1, Relaxed)).await
        }
    }));
    let seen = tokio::spawn(async move {
        for _ in 0..10 {
            tokio::task::yield_now().await;
        }
        answered.load(Relaxed)
    });
    assert!(seen.await.unwrap() < 100);
    assert_eq!(calls.join_all().await.len(), 1000);
}
