//! One row for each strategy: what it starts from, the time that it asks for, and its stages.

use std::ops::RangeInclusive;

use cwc_codes::Cell;

use super::frame::Role::{self, Adapt, Fresh, Lengthen, Polish, Shorten};
use super::frame::{Demand, Search};
use super::pipeline::{DEEPEN, DESCEND, FILL, POLISH, POLISH_CUTS, run};
use super::sources::{codes, cores, large, partition};
use super::{paper, polish, recast, ruled, survey};
use crate::base::Step;
use crate::base::bits::choose;
use crate::base::space::Space;
use crate::engines::anneal::MOST_POINTS;
use crate::engines::cores::MOST_WORDS;
use crate::engines::links;
use crate::roots::steiner;

pub(crate) struct Method {
    pub name: &'static str,
    pub role: Role,
    /// The time that it wants on a cell whose best code has so many words, with a share that its
    /// option then multiplies. `None` if the cell does not suit it.
    pub demand: fn(Cell, usize) -> Option<Demand>,
    /// A hash of what it finds in a few short jobs. A test says when this must change.
    pub signature: u64,
    pub run: fn(&mut Search) -> Step,
}

/// The codes whose cores are worth filling. A smaller one is filled as well word by word.
const CORED: RangeInclusive<usize> = 100..=MOST_WORDS;

pub(crate) const ALL: &[Method] = &[
    Method {
        name: "direct",
        role: Polish,
        // On a larger code `squeeze` gains far more.
        demand: |_, size| Some(Demand::tabu(size).times(if size <= 150 { 1.0 } else { 0.2 })),
        signature: 0x5f6c_0681_e24b_29a2,
        run: paper::direct,
    },
    Method {
        name: "shorten",
        role: Shorten,
        demand: |_, size| Some(Demand::tabu(size)),
        signature: 0x677b_5caf_9fa0_d094,
        run: paper::shorten,
    },
    Method {
        name: "lengthen",
        role: Lengthen,
        // A derived code leaves its new point empty, and the first moment fills it.
        demand: |_, size| Some(Demand::tabu(size).boosted(20.0)),
        signature: 0xff99_b51c_8549_11ea,
        run: paper::lengthen,
    },
    Method {
        name: "random",
        role: Fresh,
        // It wins only on a few dozen words, and there soon or never.
        demand: |_, size| match size {
            ..=40 => Some(Demand::steady(0.04).times(10.0)),
            _ => Some(Demand::building(size)),
        },
        signature: 0xe0ae_c7f4_4942_68d7,
        run: paper::random,
    },
    Method {
        name: "plateau",
        role: Polish,
        demand: |_, size| Some(Demand::polishing(size).boosted(25.0)),
        signature: 0xe22c_0885_5ecb_5e59,
        run: polish::plateau,
    },
    Method {
        name: "refill",
        role: Polish,
        demand: |_, size| Some(Demand::polishing(size)),
        signature: 0x153e_4655_26f8_143d,
        run: polish::refill,
    },
    Method {
        name: "orbit",
        role: Fresh,
        demand: |_, size| {
            Some(Demand {
                wants_groups: true,
                wants_batch: true,
                ..Demand::building(size).boosted(1.6)
            })
        },
        signature: 0x4637_82e9_b826_0e9f,
        run: survey::run,
    },
    Method {
        name: "construct",
        role: Fresh,
        demand: |_, size| Some(Demand::building(size).boosted(3.5)),
        signature: 0x7163_b4f7_8948_adaa,
        run: |search| run(search, codes::cuts, &[POLISH_CUTS]),
    },
    Method {
        name: "adapt",
        role: Adapt,
        demand: |_, size| Some(Demand::polishing(size).boosted(5.0)),
        signature: 0xa21e_3840_186b_d29f,
        run: codes::neighbour,
    },
    Method {
        name: "root",
        role: Fresh,
        // Time to count and list two million words. Most jobs end within a tenth of it.
        demand: |_, _| Some(Demand { goes_first: true, ..Demand::steady(2.5) }),
        signature: 0x8b6f_0ae8_5339_7bf6,
        run: codes::roots,
    },
    Method {
        name: "partition",
        role: Fresh,
        demand: |cell, _| {
            // Quadruples have their recursions, groups win on short lengths, and formulas on long.
            let space =
                Space::of(cell.canonical()).filter(|space| space.w >= 5 && space.n >= 16)?;
            let share = if space.w == 5 && space.n > 36 { 0.1 } else { 1.0 };
            // Its colourings last for one job, so a long one does more than several.
            let demand = Demand { longest: 30.0, ..Demand::steady(3.0) };
            let demand = demand.times(share).boosted(2.0).halving_after(6.0);
            partition::suits(space, crate::base::MOST_WORDS as usize).then_some(demand)
        },
        signature: 0x116c_4aa7_e6b1_ddd8,
        run: partition::run,
    },
    Method {
        name: "nest",
        role: Adapt,
        demand: |cell, _| {
            // Groups win on short lengths.
            let space = Space::of(cell.canonical()).filter(|space| space.n >= 36)?;
            let part = Cell::new(partition::lone_space(space)?.n, cell.d(), space.w).ok();
            let demand = Demand { part, ..Demand::steady(0.6).halving_after(0.6) };
            partition::suits(space, crate::base::MOST_WORDS as usize).then_some(demand)
        },
        signature: 0x116c_4aa7_e6b1_ddd8,
        run: partition::run,
    },
    Method {
        name: "design",
        role: Fresh,
        demand: |cell, size| {
            let demand = Demand { all_or_nothing: true, ..Demand::steady(0.4).halving_after(2.5) };
            (!steiner::aims(Space::of(cell)?, size).is_empty()).then_some(demand)
        },
        signature: 0x1cc8_6f12_47ce_2171,
        run: codes::design,
    },
    Method {
        name: "transitive",
        role: Fresh,
        // Three jobs see most of the groups. A small code seldom has one, and none fits a huge one.
        demand: |_, size| {
            let (words, seconds) = (size as f64, 0.25 + size as f64 / 15_000.0);
            let demand = Demand::steady(seconds).times((1.0 + words) / (60.0 + words));
            (size <= 45_000).then_some(demand.halving_after(3.0 * seconds))
        },
        signature: 0x1ded_2139_c96c_05c9,
        run: |search| run(search, large::transitive, &[POLISH, DEEPEN]),
    },
    Method {
        name: "stroll",
        role: Polish,
        // On a smaller code `plateau` sees more moves. A job must first build the table.
        demand: |cell, size| {
            let space = Space::of(cell).filter(|&space| size >= 2500 && links::suits(space))?;
            let seconds = 0.1 + size as f64 / 1e5 + choose(space.n, space.lambda) / 4e6;
            Some(Demand::steady(seconds).boosted(5.0))
        },
        signature: 0xc623_d169_bfd2_e07a,
        run: polish::stroll,
    },
    Method {
        name: "graft",
        role: Fresh,
        demand: |_, size| CORED.contains(&size).then(|| Demand::building(size).halving_after(1.0)),
        signature: 0x9375_5dc3_c08f_c3b3,
        run: |search| run(search, cores::roots, &[POLISH, FILL, DESCEND]),
    },
    Method {
        name: "inherit",
        role: Adapt,
        demand: |_, size| {
            let demand = Demand::polishing(size).longer(2.0).boosted(5.0);
            CORED.contains(&size).then_some(Demand { wants_groups: true, ..demand })
        },
        signature: 0x6183_2b14_d57e_a207,
        run: |search| run(search, cores::neighbour, &[POLISH, FILL, DESCEND]),
    },
    Method {
        name: "grow",
        role: Fresh,
        demand: |_, size| {
            let demand = Demand::building(size).longer(2.0);
            CORED.contains(&size).then_some(Demand { wants_groups: true, ..demand })
        },
        signature: 0xace8_2ddb_35b0_f7ef,
        run: |search| run(search, cores::grown, &[POLISH, FILL]),
    },
    Method {
        name: "core",
        role: Polish,
        demand: |_, size| {
            CORED.contains(&size).then(|| Demand::building(size).longer(2.0).boosted(4.0))
        },
        signature: 0x5b71_ecf5_fdf3_7a9a,
        run: |search| run(search, cores::hidden, &[POLISH, FILL]),
    },
    Method {
        name: "group",
        role: Fresh,
        demand: |_, _| Some(Demand::steady(0.5)),
        signature: 0x565a_dfc5_8a67_ba6a,
        run: |search| run(search, large::given, &[DEEPEN]),
    },
    Method {
        name: "squeeze",
        role: Polish,
        // Its list of candidates fills over several rounds.
        demand: |_, size| Some(Demand::polishing(size).longer(3.0).boosted(6.0)),
        signature: 0x718d_bab2_f644_4d04,
        run: polish::squeeze,
    },
    Method {
        name: "cross",
        role: Polish,
        // One job does all that can be done, and should come before more polishing.
        demand: |_, size| {
            let demand = Demand::polishing(size).boosted(1000.0);
            Some(Demand { wants_pool: true, ..demand.halving_after(demand.shortest / 4.0) })
        },
        signature: 0xb6ed_0db9_dc72_ac83,
        run: polish::cross,
    },
    Method {
        name: "anneal",
        role: Polish,
        // `squeeze` does better on a smaller code, and a larger one is not swept often enough.
        demand: |cell, size| {
            let suits = (250..=20_000).contains(&size) && cell.n() <= MOST_POINTS;
            suits.then(|| Demand::polishing(size).longer(5.0).boosted(3.0))
        },
        signature: 0x8962_68ae_125b_a994,
        run: polish::anneal,
    },
    Method {
        name: "recast",
        role: Polish,
        // One filling in a hundred leads far beyond the others, and slow cooling gains most.
        demand: |cell, size| {
            let (demand, longest) = (Demand::building(size).longer(6.0), 60.0);
            let suits = CORED.contains(&size) && cell.n() <= MOST_POINTS;
            suits.then_some(Demand { longest, restarts: true, ..demand })
        },
        signature: 0x0afd_0786_11ca_682f,
        run: recast::run,
    },
    Method {
        name: "ruled",
        role: Fresh,
        demand: |_, _| Some(Demand::steady(0.5)),
        signature: 0x291b_068f_0e10_cd97,
        run: ruled::run,
    },
];
