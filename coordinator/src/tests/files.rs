//! What only a SQLite file can show.

use std::path::Path;

use sqlx::SqliteConnection;
use sqlx::sqlite::SqliteConnectOptions;

use super::*;

async fn tamper(path: &Path, sql: &'static str) {
    let options = SqliteConnectOptions::new().filename(path).create_if_missing(true);
    let mut connection = SqliteConnection::connect_with(&options).await.unwrap();
    sqlx::raw_sql(sql).execute(&mut connection).await.unwrap();
    connection.close().await.unwrap();
}

#[tokio::test]
async fn a_backup_of_a_live_database_opens_and_check_finds_damage() {
    let folder = tempfile::tempdir().unwrap();
    let (_live, client) = open(&Database::File(folder.path().join("live.db"))).await;
    client.import(&code(0, 100), None, "seed", "").await.unwrap();
    let mut stream = client.codes().backup(v1::BackupRequest {}).await.unwrap().into_inner();
    let path = folder.path().join("copy.db");
    let mut file = std::fs::File::create(&path).unwrap();
    while let Some(chunk) = stream.message().await.unwrap() {
        file.write_all(&chunk.data).unwrap();
    }
    let (_copy, copy) = open(&Database::File(path.clone())).await;
    assert_eq!(bounds(&copy).await, bounds(&client).await);

    tamper(&path, "UPDATE words SET words = x'0f0000' WHERE code = 1").await;
    let faults = copy.codes().check(v1::CheckRequest {}).await.unwrap().into_inner().faults;
    assert_eq!(faults.iter().map(|f| &f.reason).collect::<Vec<_>>(), ["it has 1 words, not 100"]);
}

#[tokio::test]
async fn opening_waits_for_a_writer_that_has_not_started_the_log() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("cwc.db");
    let database = Database::File(path.clone());
    crate::store::Store::open(&database).await.unwrap().close().await;
    let options = SqliteConnectOptions::new().filename(&path);
    let mut writer = SqliteConnection::connect_with(&options).await.unwrap();
    sqlx::raw_sql("BEGIN IMMEDIATE").execute(&mut writer).await.unwrap();
    let finish = async {
        tokio::time::sleep(std::time::Duration::from_millis(500)).await;
        writer.close().await.unwrap();
    };
    tokio::join!(Coordinator::open(&database, Default::default()), finish).0.unwrap();
}

#[tokio::test]
async fn a_newer_or_foreign_database_is_refused_untouched() {
    let folder = tempfile::tempdir().unwrap();
    let (newer, foreign) = (folder.path().join("newer.db"), folder.path().join("foreign.db"));
    open(&Database::File(newer.clone())).await.0.close().await.unwrap();
    tamper(&newer, "UPDATE cwc_migrations SET version = version + 99").await;
    tamper(&foreign, "CREATE TABLE recipes (name)").await;
    for (path, reason) in [(newer, "upgrade cwc"), (foreign, "another program")] {
        let before = std::fs::read(&path).unwrap();
        let error = Coordinator::open(&Database::File(path.clone()), Default::default())
            .await
            .err()
            .unwrap();
        assert!(error.to_string().ends_with(reason), "{error}");
        assert!(std::fs::read(&path).unwrap() == before);
    }
}
