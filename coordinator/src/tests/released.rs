//! The databases that released versions wrote must open, whole, and take more work.

use std::fs;
use std::path::PathBuf;

use cwc_proto::Client;
use cwc_proto::v1::{self, State};
use sqlx::{AssertSqlSafe, Connection, PgConnection};

use super::{bounds, cell, code, on_postgres, open, show, shown, stored};
use crate::{Coordinator, Database};

/// The files that `.ci/make-fixtures` wrote, one for each release.
fn fixtures(ending: &str) -> Vec<PathBuf> {
    let all = fs::read_dir("fixtures").unwrap().map(|entry| entry.unwrap().path());
    let found: Vec<_> = all.filter(|path| path.extension().unwrap() == ending).collect();
    assert!(!found.is_empty());
    found
}

#[tokio::test]
async fn sqlite() {
    for path in fixtures("sqlite") {
        let folder = tempfile::tempdir().unwrap();
        fs::copy(&path, folder.path().join("copy")).unwrap();
        examine(&Database::File(folder.path().join("copy")), path.with_extension("csv")).await;
    }
}

#[tokio::test]
async fn postgres() {
    for path in fixtures("sql") {
        on_postgres(async |database| {
            let Database::Postgres(url) = database else { unreachable!() };
            let mut connection = PgConnection::connect(url).await.unwrap();
            let dump = AssertSqlSafe(fs::read_to_string(&path).unwrap());
            sqlx::raw_sql(dump).execute(&mut connection).await.unwrap();
            examine(database, path.with_extension("csv")).await;
        })
        .await;
    }
}

/// `sizes` is the table that the release itself printed.
async fn examine(database: &Database, sizes: PathBuf) {
    let (coordinator, client) = open(database).await;
    let line = |best: v1::CodeInfo| {
        let v1::Cell { n, d, w } = best.cell.unwrap();
        format!("{n},{d},{w},{}", best.size)
    };
    let mut found: Vec<_> =
        bounds(&client).await.into_iter().flat_map(|b| b.best).map(line).collect();
    let table = fs::read_to_string(&sizes).unwrap();
    let mut expected: Vec<_> = table.lines().collect();
    found.sort();
    expected.sort();
    assert_eq!(found, expected);
    assert!(stored(&client).await >= expected.len() as u64);

    assert_eq!(show(&client, cell(9, 4, 3)).await.ancestry[0].credit, "cwc");
    assert_eq!(show(&client, cell(13, 4, 3)).await.references[0].source, "Kirkman 1847");
    let symmetric = show(&client, cell(19, 6, 4)).await.ancestry.remove(0);
    assert!(symmetric.group.is_some());
    assert_eq!(symmetric.discovery.unwrap().job.unwrap().strategy, "orbit");
    let tokens = client.fleet().list_tokens(v1::ListTokensRequest {}).await.unwrap();
    assert!(matches!(&tokens.get_ref().tokens[..], [token] if token.revoked.is_some()));

    let finished = client.campaigns().show_campaign(v1::ShowCampaignRequest { id: 2 }).await;
    let finished = finished.unwrap().into_inner();
    assert_eq!((finished.campaign.unwrap().state(), finished.cells.len()), (State::Finished, 2));
    assert!(finished.strategies.iter().any(|strategy| strategy.gain > 0));

    if !["0.1.0.csv", "0.2.0.csv"].iter().any(|older| sizes.ends_with(older)) {
        examine_ledger_rules_and_atlas(&client).await;
    }

    let dispatch = coordinator.state.dispatch().await.unwrap();
    let resume = v1::SetStateRequest { id: 3, state: State::Running.into() };
    client.campaigns().set_state(resume).await.unwrap();
    assert_eq!(dispatch.with(|scheduler| scheduler.campaign_ids()), [3]);
    assert!(client.import(&code(0, 10), None, "", "").await.unwrap().stored);
    coordinator.close().await.unwrap();
}

async fn examine_ledger_rules_and_atlas(client: &Client) {
    let ledger = show(client, cell(14, 6, 4)).await.ledger.unwrap();
    assert_eq!((ledger.proved, ledger.leaders[0].order), (1, 13));
    let cyclic = shown(client, 5).await.cells[0];
    assert!(cyclic.ruled == Some(100) && cyclic.cpu_seconds > 0.0);
    assert_eq!(show(client, cell(12, 6, 6)).await.ancestry[0].method, "atlas");
}

#[tokio::test]
async fn reading_and_transferring_leave_a_database_to_its_release() {
    let folder = tempfile::tempdir().unwrap();
    let [copy, target] = ["copy", "target"].map(|name| folder.path().join(name));
    fs::copy("fixtures/0.1.0.sqlite", &copy).unwrap();
    let reader =
        Coordinator::inspect(&Database::File(copy.clone()), Default::default()).await.unwrap();
    let target = Database::File(target);
    assert_eq!(reader.transfer(&target).await.unwrap(), stored(&reader.client()).await);
    reader.close().await.unwrap();
    assert!(fs::read(copy).unwrap() == fs::read("fixtures/0.1.0.sqlite").unwrap());
    examine(&target, "fixtures/0.1.0.csv".into()).await;
}
