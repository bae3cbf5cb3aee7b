//! Codes that are stored as recipes, and long chains of derivations.

mod damage;

use super::*;
use crate::store::{Entry, Origin};

on_both_databases!(
    a_long_climb_is_stored_in_differences_and_read_back,
    a_base_outlasts_pruning,
    trivial_cells_get_their_optimal_codes_once,
    a_long_cascade_ends_in_the_background,
    a_report_is_charged_and_its_construction_is_cut_short,
);

async fn number(coordinator: &Coordinator, sql: &'static str) -> i64 {
    sqlx::query_scalar(sql).fetch_one(coordinator.state.store.raw()).await.unwrap()
}

async fn a_long_climb_is_stored_in_differences_and_read_back(database: &Database) {
    let (coordinator, client) = open(database).await;
    let all = code(0, 200);
    let first = |size: usize| Code::new(all.cell(), all.words()[..size].to_vec()).unwrap();
    for size in 127..=200 {
        let job = job("direct", Some(&first(size - 1)), 1);
        assert!(report(&client, job, first(size).to_bytes()).await.unwrap().stored);
    }
    let whole = "SELECT COUNT(*) FROM recipes JOIN codes ON id = code
        WHERE base IS NULL AND method = 'search'";
    assert_eq!(number(&coordinator, whole).await, 1, "one cuts the chain short");
    // Another process has none of them in memory.
    let reader = Coordinator::inspect(database, Default::default()).await.unwrap().client();
    for info in show(&reader, all.cell()).await.history {
        assert_eq!(reader.code(&info.hash).await.unwrap().1, first(info.size as usize));
    }
    assert_eq!(reader.best(cell(21, 4, 4)).await.unwrap().1.words(), all.words());
    assert_eq!(stored(&reader).await, stored(&client).await);

    let damage = "UPDATE recipes SET recipe = substr(recipe, 1, 3) WHERE base IS NULL";
    sqlx::raw_sql(damage).execute(coordinator.state.store.raw()).await.unwrap();
    let faults = client.codes().check(v1::CheckRequest {}).await.unwrap().into_inner().faults;
    assert!(faults.iter().any(|fault| fault.hash == cwc_proto::hash(&all)));
}

async fn a_base_outlasts_pruning(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 200), None, "best", "").await.unwrap();
    let (first, second, third) = (code(1, 190), code(2, 191), code(3, 192));
    report(&client, job("random", None, 1), first.to_bytes()).await.unwrap();
    report(&client, job("random", None, 1), second.to_bytes()).await.unwrap();
    report(&client, job("direct", Some(&second), 2), third.to_bytes()).await.unwrap();
    assert_eq!(coordinator.state.store.prune(0).await.unwrap(), 1);
    let reader = Coordinator::inspect(database, Default::default()).await.unwrap().client();
    assert_eq!(reader.code(&cwc_proto::hash(&third)).await.unwrap().1, third);
}

async fn a_long_cascade_ends_in_the_background(database: &Database) {
    let (coordinator, client) = open(database).await;
    let goals = (20..=80).flat_map(|n| plan(cell(n, 4, 4), None).goals).collect();
    submit(&client, v1::Plan { goals, ..plan(cell(20, 4, 4), None) }).await.unwrap();
    let origin = Origin::Import { source: String::new(), credit: String::new() };
    coordinator.state.admit_within(Entry::new(code(0, 200), None, origin), 0).await.unwrap();
    while number(&coordinator, "SELECT COUNT(*) FROM cells WHERE derived = 0").await > 0 {
        tokio::time::sleep(std::time::Duration::from_millis(50)).await;
    }
    let reader = Coordinator::inspect(database, Default::default()).await.unwrap().client();
    assert_eq!(reader.best(cell(80, 4, 4)).await.unwrap().1.words(), code(0, 200).words());
}

async fn a_report_is_charged_and_its_construction_is_cut_short(database: &Database) {
    let (coordinator, client) = open(database).await;
    let campaign = submit(&client, plan(cell(20, 4, 4), None)).await.unwrap();
    let (job, construction) = (Some(job("direct", None, 1)), "€".repeat(100_000));
    let discovery = Some(v1::Discovery { job, construction, ..Default::default() });
    let words = code(0, 200).to_bytes();
    let whole = v1::ReportChunk { campaign, discovery, words, ..Default::default() };
    client.work().report(tokio_stream::iter([whole])).await.unwrap();
    let (info, _) = client.best(cell(20, 4, 4)).await.unwrap();
    assert_eq!(info.discovery.unwrap().construction, "€".repeat(333));
    coordinator.state.sync().await.unwrap();
    let v1::ShowCampaignReply { campaign, strategies, .. } = shown(&client, campaign).await;
    assert!(campaign.unwrap().cpu_seconds > 0.0);
    assert!(matches!(&strategies[..], [direct] if direct.cpu_seconds == 0.0));
}

async fn trivial_cells_get_their_optimal_codes_once(database: &Database) {
    let (_coordinator, client) = open(database).await;
    let lone = Code::new(cell(20, 10, 5), vec![0b1_1111]).unwrap();
    client.import(&lone, None, "not optimal", "").await.unwrap();
    let many = (20..120).flat_map(|n| (3..6).map(move |w| cell(n, 10, w)));
    let cells: Vec<_> = many.chain([cell(12, 2, 6)]).collect();
    let goals = cells.iter().flat_map(|&cell| plan(cell, None).goals).collect();
    let plan = v1::Plan { goals, ..plan(lone.cell(), None) };
    let id = submit(&client, plan.clone()).await.unwrap();
    assert!(shown(&client, id).await.cells.iter().all(|cell| cell.size == cell.upper));
    let count = stored(&client).await;
    submit(&client, plan).await.unwrap();
    assert_eq!(stored(&client).await, count);
    let history = show(&client, cell(119, 10, 5)).await.history;
    assert!(matches!(&history[..], [only] if only.size == 23 && only.method == "trivial"));
}
