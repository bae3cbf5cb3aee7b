//! The scheduler against workers that only pretend.

use super::plan::Settings;
use super::pool::Pool;
use super::pool::tests::{found, member};
use super::*;
use crate::tests::cell;

const PAPER: &str = "direct,shorten,lengthen";

fn campaign(id: CampaignId, cells: &[Cell], strategies: &str, plan: v1::Plan) -> Stored {
    let strategies = strategies.split(',').map(str::to_owned).collect();
    let settings = Settings::new(&v1::Plan { strategies, ..plan }).unwrap();
    let targets = cells.iter().map(|&cell| (cell, None)).collect();
    Stored { id, settings, targets, list: None, jobs: 0, cpu_seconds: 0.0, wall_seconds: 0.0 }
}

/// A(28,8,6) with a best code "1" and a contender "2", and A(29,8,6) with "3".
fn scheduler(strategies: &str, plan: v1::Plan) -> Scheduler {
    let mut scheduler = Scheduler::new(0);
    scheduler.view.set_pool(cell(28, 8, 6), Pool::new(vec![member(1, 100, 1), member(2, 98, 2)]));
    scheduler.view.set_pool(cell(29, 8, 6), Pool::new(vec![member(3, 105, 3)]));
    scheduler.add_campaign(campaign(1, &[cell(28, 8, 6)], strategies, plan));
    scheduler
}

/// Leases a job and finishes it as planned, at a tick a nanosecond.
fn work(scheduler: &mut Scheduler) -> Option<(u64, v1::Job)> {
    let v1::Lease { id, campaign, job } = scheduler.lease(None)?;
    let job = job.unwrap();
    scheduler.finish(id, job.budget, job.budget as f64 / 1e9, false);
    Some((campaign, job))
}

fn jobs(scheduler: &mut Scheduler, count: usize) -> Vec<v1::Job> {
    (0..count).map(|_| work(scheduler).unwrap().1).collect()
}

#[test]
fn the_papers_strategies_use_only_best_codes_and_given_cells() {
    for job in jobs(&mut scheduler(PAPER, v1::Plan::default()), 200) {
        assert_eq!((job.cell, job.floor), (Some(cell(28, 8, 6).into()), 100));
        let start = (&*job.strategy, &*job.seeds[0].hash);
        assert!([("direct", "1"), ("shorten", "3")].contains(&start), "{start:?}");
    }
}

#[test]
fn a_fresh_strategy_brings_contenders_and_feeders() {
    let jobs = jobs(&mut scheduler("direct,random", v1::Plan::default()), 500);
    assert!(jobs.iter().any(|job| job.seeds.iter().any(|s| s.hash == "2") && job.floor == 98));
    assert!(jobs.iter().any(|job| job.strategy == "random" && job.floor < job.best));
    assert!(jobs.iter().any(|job| job.cell == Some(cell(29, 8, 6).into())));
}

#[test]
fn the_bandit_follows_gains_and_equal_shares_do_not() {
    let share_of_shorten = |policy: &str, gain| {
        let plan = v1::Plan { scheduler: policy.to_owned(), ..Default::default() };
        let mut scheduler = scheduler(PAPER, plan);
        let (mut winner, mut all) = (0, 0);
        for _ in 0..3000 {
            let job = work(&mut scheduler).unwrap().1;
            all += job.budget;
            if job.strategy == "shorten" {
                winner += job.budget;
                scheduler.credit(1, cell(28, 8, 6), job.strategy.parse().unwrap(), gain);
            }
        }
        winner as f64 / all as f64
    };
    let (barren, fruitful) = (share_of_shorten("bandit", 0), share_of_shorten("bandit", 1));
    assert!(barren < 0.45 && fruitful > 0.55, "{barren} {fruitful}");
    assert!((share_of_shorten("equal", 1) - 0.5).abs() < 0.02);
}

#[test]
fn a_mate_is_soon_crossed_with_the_pool_and_then_left_alone() {
    let mut scheduler = scheduler("squeeze,cross,orbit", v1::Plan::default());
    assert!(jobs(&mut scheduler, 50).iter().all(|job| job.strategy != "cross"));
    let members = vec![found(4, 102, 1, 7), found(5, 101, 1, 8), member(2, 98, 2)];
    scheduler.view.set_pool(cell(28, 8, 6), Pool::new(members));
    let jobs = jobs(&mut scheduler, 200);
    let crossing = |job: &&v1::Job| job.strategy == "cross";
    let first = jobs[..3].iter().find(crossing).unwrap();
    assert_eq!(Vec::from_iter(first.seeds.iter().map(|seed| &*seed.hash)), ["5", "4", "2"]);
    assert_eq!(first.floor, 102);
    let ticks = |job: &v1::Job| job.budget;
    let crossed: u64 = jobs.iter().filter(crossing).map(ticks).sum();
    assert!(crossed * 100 < jobs.iter().map(ticks).sum());
}

#[test]
fn nest_starts_from_the_best_code_of_its_part_once_there_is_one() {
    let mut scheduler = Scheduler::new(0);
    scheduler.view.set_pool(cell(48, 4, 5), Pool::new(vec![member(1, 36_000, 1)]));
    scheduler.view.set_pool(cell(47, 4, 5), Pool::new(vec![member(2, 35_000, 2)]));
    scheduler.add_campaign(campaign(1, &[cell(48, 4, 5)], "nest,stroll", v1::Plan::default()));
    assert!(jobs(&mut scheduler, 5).iter().all(|job| job.strategy == "stroll"));
    scheduler.view.set_pool(cell(24, 4, 5), Pool::new(vec![member(3, 1900, 3)]));
    let job = jobs(&mut scheduler, 1).remove(0);
    assert_eq!((&*job.strategy, &*job.seeds[0].hash), ("nest", "3"));
}

#[test]
fn inherit_starts_from_a_neighbour_that_has_no_stored_group_and_leaves_the_cells_own_to_core() {
    let jobs = jobs(&mut scheduler("inherit", v1::Plan::default()), 20);
    assert!(jobs.iter().all(|job| job.seeds[0].hash == "3"));
}

#[test]
fn a_job_with_nothing_to_try_does_not_come_round_at_once() {
    let mut scheduler = scheduler("squeeze,core", v1::Plan::default());
    let mut idle = 0;
    for _ in 0..300 {
        let v1::Lease { id, job, .. } = scheduler.lease(None).unwrap();
        let job = job.unwrap();
        let ticks = if job.strategy == "core" { 1_000_000 } else { job.budget };
        idle += usize::from(job.strategy == "core");
        scheduler.finish(id, ticks, ticks as f64 / 1e9, false);
    }
    // It has about as many jobs as a strategy that uses them.
    assert!((100..200).contains(&idle), "{idle}");
}

#[test]
fn campaigns_share_time_by_priority() {
    let mut scheduler = scheduler(PAPER, v1::Plan::default());
    jobs(&mut scheduler, 100);
    let plan = v1::Plan { priority: 3, ..Default::default() };
    scheduler.add_campaign(campaign(2, &[cell(29, 8, 6)], PAPER, plan));
    let mut ticks = [0.0; 2];
    for (campaign, job) in (0..1000).map(|_| work(&mut scheduler).unwrap()) {
        ticks[campaign as usize - 1] += job.budget as f64;
    }
    assert!((ticks[1] / ticks[0] - 3.0).abs() < 0.2, "{ticks:?}");
}

#[test]
fn budgets_and_upper_bounds_end_a_campaign() {
    let mut cpu = scheduler(PAPER, v1::Plan { cpu_limit_seconds: Some(9.0), ..Default::default() });
    let ticks: u64 = std::iter::from_fn(|| work(&mut cpu)).map(|(_, job)| job.budget).sum();
    assert!(cpu.is_over(1) && (ticks as f64 / 1e9 - 9.0).abs() < 0.02);

    let mut wall =
        scheduler(PAPER, v1::Plan { wall_limit_seconds: Some(9.0), ..Default::default() });
    wall.advance(100.0);
    let lease = wall.lease(None).unwrap();
    wall.advance(9.0);
    assert!(wall.is_over(1) && !wall.renew(lease.id, 0));

    let mut closed = scheduler("direct,random", v1::Plan::default());
    let upper = closed.view.enter(cell(28, 8, 6)).upper;
    closed.view.set_pool(cell(28, 8, 6), Pool::new(vec![member(4, upper, 1)]));
    assert!(closed.is_over(1) && closed.lease(None).is_none());
}

#[test]
fn a_new_best_cancels_the_jobs_that_did_not_climb() {
    let mut scheduler = scheduler(PAPER, v1::Plan::default());
    let [finder, other] = [(); 2].map(|()| scheduler.lease(None).unwrap().id);
    assert!(scheduler.renew(other, 0));
    scheduler.view.set_pool(cell(28, 8, 6), Pool::new(vec![member(4, 101, 1)]));
    assert!(scheduler.renew(finder, 101) && !scheduler.renew(other, 0));
}

#[test]
fn a_new_best_neither_cancels_a_recasting_nor_shortens_the_next() {
    let mut scheduler = scheduler("recast", v1::Plan::default());
    jobs(&mut scheduler, 30);
    let running = scheduler.lease(None).unwrap().id;
    scheduler.view.set_pool(cell(28, 8, 6), Pool::new(vec![member(4, 120, 1)]));
    assert!(scheduler.renew(running, 0));
    assert!(jobs(&mut scheduler, 5).iter().all(|job| job.budget > 30_000_000_000));
}

#[test]
fn silent_leases_expire() {
    let mut scheduler = scheduler(PAPER, v1::Plan::default());
    let [alive, _silent] = [(); 2].map(|()| scheduler.lease(None).unwrap().id);
    scheduler.advance(EXPIRY);
    scheduler.renew(alive, 0);
    scheduler.advance(1.0);
    scheduler.expire();
    assert_eq!(scheduler.leases.keys().collect::<Vec<_>>(), [&alive]);
}

#[test]
fn a_start_that_falls_far_short_gets_little_time() {
    let share_of_shorten = |size| {
        let mut scheduler = scheduler(PAPER, v1::Plan::default());
        let (mut shorten, mut all) = (0, 0);
        for _ in 0..3000 {
            let v1::Lease { id, job, .. } = scheduler.lease(None).unwrap();
            let job = job.unwrap();
            scheduler.observe(id, size);
            scheduler.finish(id, job.budget, job.budget as f64 / 1e9, false);
            all += job.budget;
            shorten += job.budget * u64::from(job.strategy == "shorten");
        }
        shorten as f64 / all as f64
    };
    let (near, far) = (share_of_shorten(100), share_of_shorten(80));
    assert!(far < near / 5.0, "{near} {far}");
}

#[test]
fn tabu_search_keeps_getting_brief_turns_beside_long_ones() {
    let jobs = jobs(&mut scheduler("direct", v1::Plan::default()), 5000);
    let brief = jobs[1000..].iter().filter(|job| job.budget < 20_000_000).count();
    assert!(brief > 3000 && jobs.iter().any(|job| job.budget > 1_000_000_000), "{brief}");
}

#[test]
fn a_small_gain_inherits_effort_and_a_large_one_starts_anew() {
    let (mut view, here) = (View::default(), cell(40, 8, 7));
    view.set_pool(here, Pool::new(vec![member(1, 1000, 1)]));
    view.add_effort(1, here, 0, 10.0);
    view.set_pool(here, Pool::new(vec![member(2, 1001, 1), member(3, 1000, 3)]));
    assert_eq!([1, 2, 3].map(|id| view.effort(id, here, 0)), [0.0, 7.0, 0.0]);
    view.set_pool(here, Pool::new(vec![member(4, 1020, 1)]));
    assert_eq!(view.effort(4, here, 0), 0.0);
}

#[test]
fn a_cell_past_its_reference_yields_time_and_so_does_its_feeder() {
    let (past, level) = (cell(28, 8, 6), cell(38, 8, 6));
    let mut scheduler = Scheduler::new(0);
    for (id, cell, reference) in [(1, past, 99), (2, level, 100)] {
        scheduler.view.set_pool(cell, Pool::new(vec![member(id, 100, id)]));
        scheduler.view.enter(cell).reference = Some(reference);
    }
    scheduler.add_campaign(campaign(1, &[past, level], "orbit", v1::Plan::default()));
    let jobs = jobs(&mut scheduler, 3000);
    let ticks = |n| -> u64 {
        jobs.iter().filter(|job| job.cell.unwrap().n == n).map(|job| job.budget).sum()
    };
    assert!(4 * ticks(28) < 3 * ticks(38) && 4 * ticks(29) < 3 * ticks(39));
    assert!(ticks(29) > 0 && 2 * ticks(29) < ticks(28));
}

#[test]
fn two_slots_never_build_one_root_at_once() {
    let mut scheduler = scheduler("root", v1::Plan::default());
    let leases: Vec<_> = std::iter::from_fn(|| scheduler.lease(None)).take(9).collect();
    let mut lengths: Vec<_> =
        leases.iter().map(|l| l.job.as_ref().unwrap().cell.unwrap().n).collect();
    lengths.sort_unstable();
    assert_eq!(lengths, [27, 28, 29]);
    scheduler.release(leases[0].id);
    assert!(scheduler.lease(None).is_some());
}

#[test]
fn neither_a_find_on_its_way_nor_a_failed_design_counts_as_falling_short() {
    let here = cell(36, 4, 6);
    for (strategy, size, reach) in [("orbit", 50_000, Some(50_000.0)), ("design", 0, None)] {
        let mut scheduler = Scheduler::new(0);
        let plan = v1::Plan { scheduler: "equal".to_owned(), ..Default::default() };
        scheduler.add_campaign(campaign(1, &[here], strategy, plan));
        let lease = scheduler.lease(None).unwrap();
        scheduler.observe(lease.id, size);
        assert_eq!(scheduler.view.enter(here).forecasts.of(0, None), reach);
    }
}

#[test]
fn far_behind_a_poor_first_turn_does_not_leave_the_cell_to_polishing() {
    let mut scheduler = scheduler("orbit,plateau", v1::Plan::default());
    let here = cell(28, 8, 6);
    scheduler.view.enter(here).reference = Some(130);
    let (mut drawing, mut polishing) = (0, 0);
    while drawing + polishing < 5_000_000_000 {
        let v1::Lease { id, job, .. } = scheduler.lease(None).unwrap();
        let job = job.unwrap();
        scheduler.observe(id, if job.strategy == "orbit" { 50 } else { 100 });
        scheduler.finish(id, job.budget, job.budget as f64 / 1e9, false);
        let spent = if job.strategy == "orbit" { &mut drawing } else { &mut polishing };
        *spent += job.budget * u64::from(job.cell == Some(here.into()));
    }
    assert!(drawing > 2 * polishing, "{drawing} {polishing}");
}

#[test]
fn under_a_budget_most_polishing_waits_for_the_end() {
    // The part of the time that polishing gets, up to the eighth tenth of 2000 s and after it.
    let polishing = |cpu_limit_seconds| {
        let plan = v1::Plan { cpu_limit_seconds, ..Default::default() };
        let (mut scheduler, mut spent) = (scheduler("squeeze,orbit", plan), 0.0);
        [1600.0, 1990.0].map(|end| {
            let (began, mut polishing) = (spent, 0.0);
            while spent < end {
                let job = work(&mut scheduler).unwrap().1;
                spent += job.budget as f64 / 1e9;
                polishing += if job.strategy == "squeeze" { job.budget as f64 / 1e9 } else { 0.0 };
            }
            polishing / (spent - began)
        })
    };
    let ([early, late], [first, then]) = (polishing(Some(2000.0)), polishing(None));
    assert!(early < 0.8 * first && late > 3.0 * then, "{early} {late} {first} {then}");
}

#[test]
fn a_long_search_goes_back_to_a_strategy_that_draws_groups_and_fell_short() {
    let (mut scheduler, here) = (scheduler("orbit,grow", v1::Plan::default()), cell(28, 8, 6));
    scheduler.view.set_pool(here, Pool::new(vec![member(1, 120, 1)]));
    while scheduler.view.enter(here).seconds() < 3600.0 {
        let v1::Lease { id, job, .. } = scheduler.lease(None).unwrap();
        let job = job.unwrap();
        scheduler.observe(id, if job.strategy == "grow" { 70 } else { 120 });
        scheduler.finish(id, job.budget, job.budget as f64 / 1e9, false);
    }
    let grow = scheduler.view.intern("grow".parse().unwrap());
    let seconds = scheduler.view.enter(here).arm(grow).total.seconds;
    assert!(seconds > 800.0, "{seconds}");
}
