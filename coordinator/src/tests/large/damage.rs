//! Stored codes that have been damaged.

use std::time::Duration;

use sqlx::AssertSqlSafe;

use crate::tests::*;

on_both_databases!(
    a_damaged_code_stops_counting_until_it_comes_again,
    a_cell_with_only_a_damaged_code_is_empty,
    a_find_does_not_start_from_a_damaged_base,
    a_damaged_group_or_story_holds_nothing_up,
);

const CUT: &str = "UPDATE recipes SET recipe = substr(recipe, 1, length(recipe) - 9)
    WHERE code IN (SELECT id FROM codes WHERE size = 200 AND method = 'import')";
/// Whole, but of other words.
const SWAPPED: &str =
    "UPDATE recipes SET recipe = (SELECT recipe FROM recipes JOIN codes ON id = code
        WHERE size = 130 AND method = 'import')
    WHERE code IN (SELECT id FROM codes WHERE size = 200 AND method = 'import')";
const GONE: &str = "DELETE FROM recipes
    WHERE code IN (SELECT id FROM codes WHERE size = 200 AND method = 'import')";

/// Runs `sql`, and leaves no process that remembers the codes.
async fn damage(coordinator: Coordinator, sql: &str) {
    sqlx::raw_sql(AssertSqlSafe(sql)).execute(coordinator.state.store.raw()).await.unwrap();
    coordinator.close().await.unwrap();
}

/// The best sizes of A(20,4,4) and A(21,4,4), on which the table, the cell and its words agree.
async fn sizes(client: &Client) -> [u64; 2] {
    let mut sizes = [0; 2];
    for (size, cell) in sizes.iter_mut().zip([cell(20, 4, 4), cell(21, 4, 4)]) {
        let listed = bounds(client).await.into_iter().find(|bound| bound.cell == Some(cell.into()));
        let listed = listed.and_then(|bound| bound.best);
        assert_eq!(listed, show(client, cell).await.bound.unwrap().best);
        assert_eq!(listed, client.best(cell).await.ok().map(|(info, _)| info));
        *size = listed.map_or(0, |best| best.size);
    }
    sizes
}

async fn a_damaged_code_stops_counting_until_it_comes_again(database: &Database) {
    let read = async || {
        sizes(&Coordinator::inspect(database, Default::default()).await.unwrap().client()).await
    };
    let (mut coordinator, client) = open(database).await;
    client.import(&code(50, 130), None, "small", "").await.unwrap();
    client.import(&code(0, 200), None, "large", "Graham").await.unwrap();
    // Its recipe starts from the import, as do those of the derived codes.
    let (job, found) = (job("direct", Some(&code(0, 200)), 1), code(0, 201));
    report(&client, job, found.to_bytes()).await.unwrap();
    for sql in [CUT, SWAPPED, GONE] {
        damage(coordinator, sql).await;
        assert_eq!(read().await, [130, 130], "{sql}");
        let client;
        (coordinator, client) = open(database).await;
        let pools = coordinator.state.store.changed_pools(&mut 0).await.unwrap();
        assert_eq!(pools[&found.cell()][0].size, 130);
        assert!(client.import(&code(0, 200), None, "again", "").await.unwrap().stored);
        assert_eq!([sizes(&client).await, read().await], [[201, 201]; 2]);
        assert_eq!(show(&client, found.cell()).await.ancestry[1].credit, "Graham");
        stored(&client).await;
    }
}

async fn a_cell_with_only_a_damaged_code_is_empty(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 200), None, "", "").await.unwrap();
    damage(coordinator, CUT).await;
    let (coordinator, client) = open(database).await;
    assert_eq!(sizes(&client).await, [0, 0]);
    assert!(
        coordinator.state.store.changed_pools(&mut 0).await.unwrap()[&cell(20, 4, 4)].is_empty()
    );
    for size in [10, 200] {
        let receipt = report(&client, job("random", None, 1), code(0, size).to_bytes()).await;
        assert!(receipt.unwrap().stored);
        coordinator.state.derive_within(usize::MAX).await.unwrap();
        assert!(sizes(&client).await.iter().all(|&best| best >= size as u64));
    }
    stored(&client).await;
}

async fn a_find_does_not_start_from_a_damaged_base(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 200), None, "", "").await.unwrap();
    sqlx::raw_sql(CUT).execute(coordinator.state.store.raw()).await.unwrap();
    // The coordinator still holds the words, and notices by itself.
    while show(&client, cell(20, 4, 4)).await.bound.unwrap().best.is_some() {
        tokio::time::sleep(Duration::from_millis(50)).await;
    }
    report(&client, job("direct", Some(&code(0, 200)), 1), code(0, 201).to_bytes()).await.unwrap();
    let reader = Coordinator::inspect(database, Default::default()).await.unwrap().client();
    assert_eq!(reader.best(cell(20, 4, 4)).await.unwrap().1, code(0, 201));
}

async fn a_damaged_group_or_story_holds_nothing_up(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 200), None, "", "").await.unwrap();
    let garbage = "(SELECT substr(recipe, 1, 7) FROM recipes WHERE base IS NULL)";
    let sql = format!(
        "UPDATE codes SET generators = {garbage} WHERE method = 'import';
        UPDATE codes SET discovery = {garbage} WHERE method = 'append-0'"
    );
    damage(coordinator, &sql).await;
    let (_coordinator, client) = open(database).await;
    let faults =
        async || client.codes().check(v1::CheckRequest {}).await.unwrap().get_ref().faults.len();
    assert_eq!((sizes(&client).await, faults().await), ([200, 200], 2));
    client.import(&code(0, 200), None, "", "").await.unwrap();
    assert_eq!(faults().await, 1);
}
