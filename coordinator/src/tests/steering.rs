//! Editing campaigns, rules, and merging.

use cwc_codes::rules::Rules;

use super::*;

on_both_databases!(
    an_edit_reaches_the_next_job_and_keeps_the_accounts,
    only_words_that_obey_count_under_rules_and_a_merge_brings_them,
);

async fn an_edit_reaches_the_next_job_and_keeps_the_accounts(database: &Database) {
    let (coordinator, client) = open(database).await;
    let (old, new) = (cell(20, 4, 4), cell(21, 6, 5));
    let id = submit(&client, plan(old, None)).await.unwrap();
    let running = next(&coordinator, None).await;
    let (goals, removed) = (plan(new, None).goals, vec![old.into()]);
    let edit = v1::EditRequest { id, goals, removed, ..Default::default() };
    client.campaigns().edit(edit).await.unwrap();
    let lease = next(&coordinator, running.as_ref()).await;
    assert_eq!(lease.as_ref().unwrap().job.as_ref().unwrap().cell, Some(new.into()));
    next(&coordinator, lease.as_ref()).await;

    let goals = plan(new, Some(Target::Size(50))).goals;
    let edit = v1::EditRequest { id, goals, cpu_limit_seconds: Some(3.0), ..Default::default() };
    let campaign = client.campaigns().edit(edit).await.unwrap().into_inner();
    assert_eq!((campaign.state(), campaign.jobs), (v1::State::Finished, 2));
    let [only] = shown(&client, id).await.cells[..] else { panic!("not one cell") };
    assert_eq!((only.target, only.cpu_seconds), (Some(50), 2.0));
}

async fn only_words_that_obey_count_under_rules_and_a_merge_brings_them(database: &Database) {
    let folder = tempfile::tempdir().unwrap();
    let part = Database::File(folder.path().join("part"));
    let ((_source, client), kept) = (open(&part).await, code(0, 150));
    client.import(&kept, None, "a paper", "Ada").await.unwrap();
    let rules = Rules { kept: Some((kept.cell(), cwc_proto::hash(&kept))), ..Rules::default() };
    let text = Strategy::ruled(rules).unwrap().to_string();
    // The first is the larger, but lacks a word that it should have kept.
    for words in [code(1, 200), code(0, 160)] {
        report(&client, job(&text, Some(&kept), 1), words.to_bytes()).await.unwrap();
    }

    let (merged, target) = open(database).await;
    assert_eq!(merged.merge(&part).await.unwrap().codes as u64, stored(&client).await);
    assert_eq!(merged.merge(&part).await.unwrap().codes, 0);
    assert_eq!(
        show(&target, kept.cell()).await.ancestry,
        show(&client, kept.cell()).await.ancestry
    );
    let ruled = v1::Plan { strategies: vec![text], ..plan(kept.cell(), Some(Target::Size(160))) };
    let end = shown(&target, submit(&target, ruled).await.unwrap()).await;
    assert_eq!((end.cells[0].size, end.cells[0].ruled), (200, Some(160)));
}
