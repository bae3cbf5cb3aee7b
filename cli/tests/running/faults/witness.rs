//! A worker of the test's own, which reports known codes and remembers what was acknowledged.

use std::sync::Arc;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::time::Duration;

use cwc_codes::{Cell, Code, Word};
use cwc_proto::{Client, v1};
use tonic::Status;

pub struct Witness {
    pub clients: Vec<Client>,
    /// Any first part of these is a code.
    words: Vec<Word>,
    /// The sizes of the codes that were acknowledged as stored.
    stored: std::sync::Mutex<Vec<usize>>,
    pub acknowledged: AtomicUsize,
    done: AtomicBool,
}

pub fn cell() -> Cell {
    Cell::new(64, 4, 4).unwrap()
}

impl Witness {
    pub fn new(clients: Vec<Client>) -> Arc<Self> {
        // The planes of AG(6,2): four points whose exclusive or is 0.
        let triples =
            (0..64).flat_map(|a| (0..a).flat_map(move |b| (0..b).map(move |c| [a, b, c])));
        let planes = triples.filter(|[a, b, c]| a ^ b ^ c < *c);
        let words = planes.map(|[a, b, c]| 1 << a | 1 << b | 1 << c | 1 << (a ^ b ^ c)).collect();
        let (stored, acknowledged, done) = Default::default();
        Arc::new(Self { clients, words, stored, acknowledged, done })
    }

    pub fn code(&self, size: usize) -> Code {
        Code::new(cell(), self.words[..size].to_vec()).unwrap()
    }

    pub fn stored(&self) -> Vec<usize> {
        self.stored.lock().unwrap().clone()
    }

    /// With no session and no lease, as from a worker long given up.
    pub async fn report(&self, words: Vec<u8>) -> Result<v1::Receipt, Status> {
        let job = Some(v1::Job { cell: Some(cell().into()), ..Default::default() });
        let discovery = Some(v1::Discovery { job, ..Default::default() });
        let whole = v1::ReportChunk { discovery, words, ..Default::default() };
        let client = &self.clients[super::draw(self.clients.len() as u64) as usize];
        Ok(client.work().report(tokio_stream::once(whole)).await?.into_inner())
    }

    /// Reports an ever larger code, so that every fault falls among writes.
    pub async fn climb(self: Arc<Self>) {
        let mut size = 1;
        while size <= self.words.len() && !self.done.load(SeqCst) {
            match self.report(self.code(size).to_bytes()).await {
                Ok(receipt) => {
                    let known = self.acknowledged.swap(size, SeqCst);
                    assert!(receipt.previous_best as usize >= known, "the bound fell from {known}");
                    self.stored.lock().unwrap().push(size);
                    size += 1;
                }
                Err(status) => assert_ne!(status.code(), tonic::Code::InvalidArgument),
            }
            tokio::time::sleep(Duration::from_millis(100 + super::draw(400))).await;
        }
    }

    pub fn finish(&self) {
        self.done.store(true, SeqCst);
    }
}
