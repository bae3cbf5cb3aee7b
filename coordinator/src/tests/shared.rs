//! Several coordinators on one database, and moving a database.

use std::collections::HashSet;

use super::*;
use crate::store::transfer::TABLES;

on_both_databases!(
    two_coordinators_never_lease_the_same_job,
    two_coordinators_share_a_budget_and_a_list_of_workers,
    writers_and_readers_of_two_processes_never_fail_each_other,
    a_transfer_brings_everything_there_and_back,
    finished_jobs_leave_only_counters,
    a_newer_database_is_refused,
);

async fn two_coordinators_never_lease_the_same_job(database: &Database) {
    let sites = [open(database).await, open(database).await];
    submit(&sites[0].1, plan(cell(20, 4, 4), None)).await.unwrap();
    let (mut ids, mut seeds) = (HashSet::new(), HashSet::new());
    for (_, client) in &sites {
        join(client, 1, 500).await.unwrap();
        for slot in 0..500 {
            let request = v1::NextRequest { session: 1, slot, ..Default::default() };
            let lease = client.work().next(request).await.unwrap().into_inner().lease.unwrap();
            assert!(ids.insert(lease.id) && seeds.insert(lease.job.unwrap().random_seed));
        }
    }
}

async fn two_coordinators_share_a_budget_and_a_list_of_workers(database: &Database) {
    let ((one, client), (other, _)) = (open(database).await, open(database).await);
    let plan = v1::Plan { cpu_limit_seconds: Some(3.9), ..plan(cell(20, 4, 4), None) };
    let id = submit(&client, plan).await.unwrap();
    let leases = [next(&one, None).await, next(&other, None).await];
    for (coordinator, lease) in [&one, &other].into_iter().zip(&leases) {
        next(coordinator, lease.as_ref()).await;
        // A worker is saved at most once a second, and the upkeep may just have saved it.
        coordinator.state.dispatch().await.unwrap().with(|scheduler| scheduler.advance(2.0));
        coordinator.state.sync().await.unwrap();
    }
    let campaign = shown(&client, id).await.campaign.unwrap();
    assert_eq!((campaign.state(), campaign.cpu_seconds), (v1::State::Finished, 4.0));
    report(&client, job("direct", None, 1), code(0, 9).to_bytes()).await.unwrap();
    client.work().leave(v1::LeaveRequest { session: 1 }).await.unwrap();
    let workers = other.state.store.workers().await.unwrap();
    assert_eq!(workers.iter().map(|w| (w.jobs, w.finds)).collect::<Vec<_>>(), [(2, 1)]);
}

async fn writers_and_readers_of_two_processes_never_fail_each_other(database: &Database) {
    let sites = [open(database).await, open(database).await];
    let (mut calls, all) = (tokio::task::JoinSet::new(), code(0, 20));
    for size in 1..=20 {
        let (client, words) = (sites[size % 2].1.clone(), all.to_bytes()[..3 * size].to_vec());
        calls.spawn(async move {
            report(&client, job("direct", None, 1), words).await.unwrap();
            show(&client, cell(20, 4, 4)).await.history
        });
    }
    for history in calls.join_all().await {
        assert!(history.is_sorted_by(|earlier, later| earlier.size < later.size));
    }
    assert_eq!(sites[0].1.best(all.cell()).await.unwrap().1, all);
}

/// How many rows each table has.
async fn rows(database: &Database) -> Vec<(&'static str, i64)> {
    let (coordinator, mut counts) =
        (Coordinator::inspect(database, Default::default()).await.unwrap(), Vec::new());
    for table in TABLES {
        let query = sqlx::query_scalar(AssertSqlSafe(format!("SELECT COUNT(*) FROM {table}")));
        counts.push((table, query.fetch_one(coordinator.state.store.raw()).await.unwrap()));
    }
    counts
}

async fn a_transfer_brings_everything_there_and_back(database: &Database) {
    let folder = tempfile::tempdir().unwrap();
    let [first, last] = ["first", "last"].map(|name| Database::File(folder.path().join(name)));
    let (source, client) = open(&first).await;
    let tables = "SELECT COUNT(*) FROM sqlite_master
        WHERE type = 'table' AND name NOT IN ('cwc_migrations', 'sqlite_sequence')";
    let tables: i64 = sqlx::query_scalar(tables).fetch_one(source.state.store.raw()).await.unwrap();
    assert_eq!(tables as usize, TABLES.len(), "a table would be left behind");
    client.import(&code(0, 200), None, "seed", "'; --").await.unwrap();
    report(&client, job("direct", Some(&code(0, 200)), 1), code(0, 201).to_bytes()).await.unwrap();
    let (cell20, date) = (Some(cell(20, 4, 4).into()), "2026".to_owned());
    let reference = v1::Reference { cell: cell20, lower: Some(285), date, ..Default::default() };
    let request = v1::LoadReferencesRequest { references: vec![reference], replace: false };
    client.codes().load_references(request).await.unwrap();
    let id = submit(&client, plan(cell(20, 4, 4), None)).await.unwrap();
    next(&source, next(&source, None).await.as_ref()).await;
    client.work().leave(v1::LeaveRequest { session: 1 }).await.unwrap();
    source.state.store.add_token("hash", "name", v1::Role::Read, false).await.unwrap();
    for row in [
        "catalogue (degree, page) VALUES (20, x'')".to_owned(),
        "ledger (n, d, w, page) VALUES (20, 4, 4, x'')".to_owned(),
        "ruled SELECT n, d, w, '', best FROM cells".to_owned(),
        format!("group_lists (campaign, page) VALUES ({id}, x'')"),
    ] {
        let insert = sqlx::query(AssertSqlSafe(format!("INSERT INTO {row}")));
        insert.execute(source.state.store.raw()).await.unwrap();
    }
    assert!(rows(&first).await.iter().all(|(_, count)| *count > 0));

    assert_eq!(source.transfer(database).await.unwrap(), stored(&client).await);
    assert!(source.transfer(database).await.unwrap_err().to_string().contains("not empty"));
    let (middle, moved) = open(database).await;
    middle.transfer(&last).await.unwrap();
    for copy in [database, &last] {
        let (_coordinator, copied) = open(copy).await;
        assert_eq!(rows(copy).await, rows(&first).await);
        assert_eq!(show(&copied, cell(21, 4, 4)).await, show(&client, cell(21, 4, 4)).await);
        assert_eq!(shown(&copied, id).await, shown(&client, id).await);
        assert_eq!(stored(&copied).await, stored(&client).await);
    }
    assert!(moved.import(&code(0, 102), None, "", "").await.unwrap().stored);
    assert_eq!(submit(&moved, plan(cell(20, 4, 4), None)).await.unwrap(), id + 1);
}

async fn finished_jobs_leave_only_counters(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 100), None, "seed", "").await.unwrap();
    let id = submit(&client, plan(cell(20, 4, 4), None)).await.unwrap();
    let dispatch = coordinator.state.dispatch().await.unwrap();
    let mut sizes = Vec::new();
    for jobs in [10, 10_000] {
        for _ in 0..jobs {
            dispatch.with(|scheduler| {
                let lease = scheduler.lease(None).unwrap();
                scheduler.finish(lease.id, 1, 1.0, false);
            });
        }
        coordinator.state.sync().await.unwrap();
        sizes.push(rows(database).await);
    }
    assert_eq!(sizes[0], sizes[1]);
    assert_eq!(shown(&client, id).await.campaign.unwrap().jobs, 10_010);
}

async fn a_newer_database_is_refused(database: &Database) {
    let coordinator = Coordinator::open(database, Default::default()).await.unwrap();
    let raw = coordinator.state.store.raw();
    sqlx::raw_sql("UPDATE cwc_migrations SET version = version + 99").execute(raw).await.unwrap();
    for opened in [
        Coordinator::open(database, Default::default()).await,
        Coordinator::inspect(database, Default::default()).await,
    ] {
        let error = opened.err().unwrap();
        assert!(error.to_string().ends_with("upgrade cwc"), "{error}");
    }
    let oldest = sqlx::query_scalar::<_, i64>("SELECT MIN(version) FROM cwc_migrations");
    assert_eq!(oldest.fetch_one(raw).await.unwrap(), 100);
}

/// Runs `sql` in a Postgres database, and returns its connection string.
async fn administer<'a>(database: &'a Database, sql: &str) -> &'a str {
    let Database::Postgres(url) = database else { unreachable!() };
    let (client, connection) = tokio_postgres::connect(url, tokio_postgres::NoTls).await.unwrap();
    tokio::spawn(connection);
    client.batch_execute(&sql.replace("THIS", url.rsplit_once('/').unwrap().1)).await.unwrap();
    url
}

#[tokio::test]
async fn writers_take_turns_whatever_the_servers_isolation() {
    on_postgres(async |database| {
        let sql = "ALTER DATABASE THIS SET default_transaction_isolation = 'repeatable read'";
        administer(database, sql).await;
        let sites = [open(database).await, open(database).await];
        let mut calls = tokio::task::JoinSet::new();
        for n in 20..40 {
            let client = sites[n as usize % 2].1.clone();
            let code = Code::new(cell(n, 4, 4), code(0, 20).words().to_vec()).unwrap();
            calls.spawn(async move { client.import(&code, None, "", "").await.unwrap() });
        }
        calls.join_all().await;
        let repeats = "SELECT COUNT(*) - COUNT(DISTINCT revision) FROM history
            JOIN codes ON id = code WHERE size = 20";
        let repeats = sqlx::query_scalar::<_, i64>(repeats);
        assert_eq!(repeats.fetch_one(sites[0].0.state.store.raw()).await.unwrap(), 0);
    })
    .await;
}

#[tokio::test]
async fn a_find_is_stored_under_the_users_settings_unless_they_would_lose_it() {
    on_postgres(async |database| {
        open(database).await.0.close().await.unwrap();
        let witness = "ALTER TABLE history ADD settings TEXT DEFAULT concat_ws(' ',
            current_setting('statement_timeout'), current_setting('synchronous_commit'),
            current_setting('idle_in_transaction_session_timeout'))";
        let cases = [
            (witness, "", "30s on 30s"),
            (
                "ALTER DATABASE THIS SET synchronous_commit = off",
                "tcp_user_timeout=40000",
                "40s on 40s",
            ),
            ("ALTER DATABASE THIS SET statement_timeout = '1h'", "", "1h on 30s"),
            (
                "ALTER DATABASE THIS SET synchronous_commit = remote_apply",
                "options=-c%20statement_timeout=0",
                "0 remote_apply 30s",
            ),
        ];
        for ((sql, query, expected), size) in cases.into_iter().zip(1..) {
            let url = format!("{}?{query}", administer(database, sql).await);
            let (coordinator, client) = open(&Database::Postgres(url)).await;
            client.import(&code(0, 50 * size), None, "", "").await.unwrap();
            let last = "SELECT settings FROM history WHERE n = 20 AND d = 4 AND w = 4
                ORDER BY revision DESC LIMIT 1";
            let last = sqlx::query_scalar::<_, String>(last);
            assert_eq!(last.fetch_one(coordinator.state.store.raw()).await.unwrap(), expected);
            coordinator.close().await.unwrap();
        }
    })
    .await;
}
