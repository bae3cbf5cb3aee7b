//! Campaigns and their leases.

use cwc_proto::v1::State;

use super::*;

on_both_databases!(
    a_campaign_survives_a_restart_and_ends_at_its_target,
    another_process_can_pause_and_resume,
    a_mistake_submits_nothing,
    stored_codes_reach_a_new_campaign,
);

async fn a_campaign_survives_a_restart_and_ends_at_its_target(database: &Database) {
    let (coordinator, client) = open(database).await;
    client.import(&code(0, 100), None, "seed", "").await.unwrap();
    let id = submit(&client, plan(cell(20, 4, 4), Some(Target::Size(103)))).await.unwrap();
    let first = next(&coordinator, None).await.unwrap();
    let lost = next(&coordinator, Some(&first)).await.unwrap();
    coordinator.close().await.unwrap();

    let (coordinator, client) = open(database).await;
    let lease = next(&coordinator, None).await.unwrap();
    let effort = coordinator.state.dispatch().await.unwrap().with(|scheduler| {
        let best = scheduler.view.cell(cell(20, 4, 4)).unwrap().pool.best().unwrap();
        (best.spent, scheduler.view.effort(best.id, cell(20, 4, 4), 0) > 2.0)
    });
    assert_eq!(effort, (2.0, true));
    assert!(report(&client, lost.job.unwrap(), code(0, 103).to_bytes()).await.unwrap().stored);
    assert_eq!(next(&coordinator, Some(&lease)).await, None);
    let v1::ShowCampaignReply { campaign, cells, strategies } = shown(&client, id).await;
    assert_eq!(
        (campaign.unwrap().state(), cells[0].start, cells[0].size),
        (State::Finished, 100, 103)
    );
    let spent = v1::Spending { strategy: "direct".to_owned(), jobs: 2, cpu_seconds: 4.0, gain: 3 };
    assert_eq!(strategies, [spent]);
}

async fn another_process_can_pause_and_resume(database: &Database) {
    let ((serving, client), (_other, admin)) = (open(database).await, open(database).await);
    let id = submit(&admin, plan(cell(20, 4, 4), None)).await.unwrap();
    let lease = next(&serving, None).await.unwrap();
    let set = async |state: State| {
        let reply =
            admin.campaigns().set_state(v1::SetStateRequest { id, state: state.into() }).await;
        serving.state.sync().await.unwrap();
        reply.is_ok()
    };
    assert!(set(State::Paused).await);
    let jobs = vec![v1::Progress { lease: lease.id, ..Default::default() }];
    let beat = client
        .work()
        .heartbeat(v1::HeartbeatRequest { session: 1, jobs })
        .await
        .unwrap()
        .into_inner();
    assert_eq!((beat.cancelled, next(&serving, None).await), (vec![lease.id], None));
    admin.import(&code(0, 100), None, "seed", "").await.unwrap();
    assert!(set(State::Running).await);
    assert_eq!(next(&serving, None).await.unwrap().job.unwrap().best, 100);
    assert!(set(State::Cancelled).await);
    assert!(!set(State::Running).await);
}

async fn a_mistake_submits_nothing(database: &Database) {
    let (_coordinator, client) = open(database).await;
    let refusal = submit(&client, plan(cell(7, 4, 3), Some(Target::Size(8)))).await.unwrap_err();
    assert_eq!(refusal.message(), "line 3: the target 8 is above the upper bound A(7,4,3) <= 7");
    let good = plan(cell(7, 4, 3), None);
    for bad in [
        v1::Plan { strategies: vec!["guess".to_owned()], ..good.clone() },
        v1::Plan { scheduler: "best".to_owned(), ..good.clone() },
        v1::Plan { cpu_limit_seconds: Some(f64::NAN), ..good.clone() },
        v1::Plan { goals: Vec::new(), ..good },
    ] {
        assert_eq!(submit(&client, bad).await.unwrap_err().code(), tonic::Code::InvalidArgument);
    }
    let listed = client.campaigns().list_campaigns(v1::ListCampaignsRequest {}).await.unwrap();
    assert_eq!(listed.into_inner().campaigns, []);
}

async fn stored_codes_reach_a_new_campaign(database: &Database) {
    let (_coordinator, client) = open(database).await;
    client.import(&code(0, 100), None, "seed", "").await.unwrap();
    let id = submit(&client, plan(cell(23, 4, 4), None)).await.unwrap();
    assert_eq!(shown(&client, id).await.cells[0].start, 100);
    assert!(client.best(cell(26, 4, 4)).await.is_err());
    let id =
        submit(&client, plan(cell(21, 6, 5), Some(Target::BeatReference(true)))).await.unwrap();
    assert_eq!(shown(&client, id).await.cells[0].target, Some(111));
}
