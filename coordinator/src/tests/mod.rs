//! One suite for both databases, through gRPC. `CWC_TEST_POSTGRES` names a server to use.

/// Runs each `async fn(&Database)` on an empty SQLite file and on an empty Postgres database.
macro_rules! on_both_databases {
    ($($test:ident),* $(,)?) => {$(
        mod $test {
            #[tokio::test]
            async fn sqlite() {
                let folder = tempfile::tempdir().unwrap();
                super::$test(&crate::Database::File(folder.path().join("a b?%.db"))).await;
            }

            #[tokio::test]
            async fn postgres() {
                crate::tests::on_postgres(super::$test).await;
            }
        }
    )*};
}

mod access;
mod campaigns;
mod claims;
mod codes;
mod crowd;
mod files;
mod large;
mod released;
mod shared;
mod steering;

use std::hash::{BuildHasher, RandomState};
use std::io::Write;

use cwc_codes::{Cell, Code, Word};
use cwc_proto::v1::goal::Target;
use cwc_proto::{Client, v1};
use cwc_search::Strategy;
use sqlx::{AssertSqlSafe, Connection, PgConnection};
use tonic::Status;

use crate::{Coordinator, Database};

async fn on_postgres(test: impl AsyncFnOnce(&Database)) {
    let Ok(url) = std::env::var("CWC_TEST_POSTGRES") else {
        assert!(std::env::var("CI").as_deref() != Ok("true"), "CI must set CWC_TEST_POSTGRES");
        // Written past the test harness, which hides what a passing test prints.
        std::io::stderr().write_all(b"skipped: CWC_TEST_POSTGRES is not set\n").unwrap();
        return;
    };
    let name = format!("cwc_test_{:x}", RandomState::new().hash_one(()));
    let mut server = PgConnection::connect(&url).await.unwrap();
    let create = AssertSqlSafe(format!("CREATE DATABASE {name}"));
    sqlx::raw_sql(create).execute(&mut server).await.unwrap();
    test(&Database::Postgres(format!("{}/{name}", url.rsplit_once('/').unwrap().0))).await;
    let drop = AssertSqlSafe(format!("DROP DATABASE {name} WITH (FORCE)"));
    sqlx::raw_sql(drop).execute(&mut server).await.unwrap();
}

async fn open(database: &Database) -> (Coordinator, Client) {
    let coordinator = Coordinator::open(database, Default::default()).await.unwrap();
    let client = coordinator.client();
    (coordinator, client)
}

pub fn cell(n: u32, d: u32, w: u32) -> Cell {
    Cell::new(n, d, w).unwrap()
}

/// `size` words of A(20,4,4) >= 200 or so, from the `skip`th on: those whose points add up to 0.
fn code(skip: usize, size: usize) -> Code {
    let sum = |word: Word| (0..20).filter(|point| word >> point & 1 == 1).sum::<u32>();
    let words = (0..1 << 20).filter(|&word: &Word| word.count_ones() == 4 && sum(word) % 20 == 0);
    Code::new(cell(20, 4, 4), words.skip(skip).take(size).collect()).unwrap()
}

async fn bounds(client: &Client) -> Vec<v1::Bound> {
    client.codes().list_bounds(v1::ListBoundsRequest {}).await.unwrap().into_inner().bounds
}

async fn show(client: &Client, cell: Cell) -> v1::ShowCellReply {
    let request = v1::ShowCellRequest { cell: Some(cell.into()), quickly: true };
    client.codes().show_cell(request).await.unwrap().into_inner()
}

async fn stored(client: &Client) -> u64 {
    let reply = client.codes().check(v1::CheckRequest {}).await.unwrap().into_inner();
    assert_eq!(reply.faults, []);
    reply.checked
}

/// A job on A(20,4,4) that no coordinator made.
fn job(strategy: &str, seed: Option<&Code>, random_seed: u64) -> v1::Job {
    let seeds = seed.map(|code| v1::Seed { hash: cwc_proto::hash(code), group: None });
    v1::Job {
        cell: Some(cell(20, 4, 4).into()),
        strategy: strategy.to_owned(),
        seeds: seeds.into_iter().collect(),
        random_seed,
        ..Default::default()
    }
}

async fn report(client: &Client, job: v1::Job, words: Vec<u8>) -> Result<v1::Receipt, Status> {
    let discovery = Some(v1::Discovery {
        job: Some(job),
        signature: 7,
        cpu_seconds: 1.5,
        ..Default::default()
    });
    let finder = "<b>'finder'".to_owned();
    let whole = v1::ReportChunk { session: 1, campaign: 1, discovery, finder, group: None, words };
    Ok(client.work().report(tokio_stream::iter(cwc_proto::scatter(whole))).await?.into_inner())
}

fn plan(cell: Cell, target: Option<Target>) -> v1::Plan {
    let goals = vec![v1::Goal { cell: Some(cell.into()), target, place: "line 3".to_owned() }];
    v1::Plan { goals, strategies: vec!["direct".to_owned()], ..Default::default() }
}

async fn submit(client: &Client, plan: v1::Plan) -> Result<u64, Status> {
    let request = v1::SubmitRequest { plan: Some(plan), validate_only: false };
    Ok(client.campaigns().submit(request).await?.into_inner().id)
}

async fn shown(client: &Client, id: u64) -> v1::ShowCampaignReply {
    client.campaigns().show_campaign(v1::ShowCampaignRequest { id }).await.unwrap().into_inner()
}

pub fn hello(session: u64, threads: u32) -> v1::JoinRequest {
    v1::JoinRequest {
        session,
        protocol: cwc_proto::PROTOCOL,
        version: env!("CARGO_PKG_VERSION").to_owned(),
        signature: cwc_search::signature(cwc_search::Backend::best()),
        name: "one name".to_owned(),
        backend: "portable".to_owned(),
        threads,
        strategies: Strategy::all().iter().map(|strategy| strategy.name().to_owned()).collect(),
    }
}

async fn join(client: &Client, session: u64, threads: u32) -> Result<(), Status> {
    client.work().join(hello(session, threads)).await.map(drop)
}

/// Asks as the session 1, whose jobs take two seconds.
async fn next(coordinator: &Coordinator, finished: Option<&v1::Lease>) -> Option<v1::Lease> {
    let client = coordinator.client();
    join(&client, 1, 1).await.unwrap();
    coordinator.state.dispatch().await.unwrap().with(|scheduler| scheduler.advance(2.0));
    let progress =
        |l: &v1::Lease| v1::Progress { lease: l.id, ticks: 9, cpu_seconds: 2.0, size: 0 };
    let finished = finished.map(progress);
    let request = v1::NextRequest { session: 1, finished, ..Default::default() };
    client.work().next(request).await.unwrap().into_inner().lease
}
