//! The table of options: the numbers that steer the search and the scheduler.

use std::fmt::Display;

/// Who reads an option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    /// Jobs, which carry their changes in their strategy's text.
    Search,
    Scheduler,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct OptionRow {
    pub name: &'static str,
    pub default: f64,
    pub low: f64,
    pub high: f64,
    /// Whether it takes only whole numbers.
    pub whole: bool,
    pub help: &'static str,
    pub scope: Scope,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OptionError {
    #[error("there is no option `{name}`; the nearest are {nearest}, and `cwc options` lists all")]
    Name { name: String, nearest: String },
    #[error("`{name}` ({help}) takes {range}, not `{value}`")]
    Value { name: &'static str, help: &'static str, range: String, value: String },
}

/// Makes a field of [`Options`] and a row of [`Options::ROWS`] from each line.
macro_rules! options {
    ($($scope:ident {
        $($field:ident: $type:ty = $default:literal, $low:literal..=$high:literal, $help:literal;)*
    })*) => {
        /// A value for each option. A field's name is its option's, with `_` for `-`.
        #[derive(Clone, Debug, PartialEq)]
        pub struct Options {
            $($(#[doc = $help] pub $field: $type,)*)*
        }

        impl Options {
            pub const DEFAULT: Self = Self { $($($field: $default,)*)* };

            pub const ROWS: &[OptionRow] = &[$($(OptionRow {
                name: {
                    const NAME: [u8; stringify!($field).len()] = dashed(stringify!($field));
                    match str::from_utf8(&NAME) {
                        Ok(name) => name,
                        Err(_) => panic!("an option's name is not ASCII"),
                    }
                },
                default: $default as f64,
                low: $low as f64,
                high: $high as f64,
                whole: 0.5 as $type == 0 as $type,
                help: $help,
                scope: Scope::$scope,
            },)*)*];

            const GETTERS: &[fn(&Self) -> f64] = &[$($(|all| all.$field as f64,)*)*];
            const SETTERS: &[fn(&mut Self, f64)] = &[$($(|all, to| all.$field = to as $type,)*)*];
        }
    };
}

options! {
    Search {
        direct_share: f64 = 0.6, 0..=1000, "weight of `direct` in a cell's time; a fifth of it above 150 words";
        shorten_share: f64 = 0.3, 0..=1000, "weight of `shorten` in a cell's time";
        lengthen_share: f64 = 0.3, 0..=1000, "weight of `lengthen` in a cell's time";
        random_share: f64 = 0.3, 0..=1000, "weight of `random` in a cell's time; ten times that up to 40 words";
        plateau_share: f64 = 0.3, 0..=1000, "weight of `plateau` in a cell's time";
        refill_share: f64 = 0.001, 0..=1000, "weight of `refill` in a cell's time";
        orbit_share: f64 = 28.0, 0..=1000, "weight of `orbit` in a cell's time";
        construct_share: f64 = 2.5, 0..=1000, "weight of `construct` in a cell's time";
        adapt_share: f64 = 0.6, 0..=1000, "weight of `adapt` in a cell's time, for each neighbour's code";
        root_share: f64 = 0.4, 0..=1000, "weight of `root` in a cell's time, after its opening job";
        partition_share: f64 = 60.0, 0..=1000, "weight of `partition` in a cell's time";
        nest_share: f64 = 6.0, 0..=1000, "weight of `nest` in a cell's time";
        design_share: f64 = 30.0, 0..=1000, "weight of `design` in a cell's time";
        transitive_share: f64 = 40.0, 0..=1000, "weight of `transitive` in a cell's time; half of it at 60 words";
        stroll_share: f64 = 2.5, 0..=1000, "weight of `stroll` in a cell's time";
        graft_share: f64 = 7.0, 0..=1000, "weight of `graft` in a cell's time";
        inherit_share: f64 = 0.6, 0..=1000, "weight of `inherit` in a cell's time, for each code that it may start from";
        grow_share: f64 = 8.0, 0..=1000, "weight of `grow` in a cell's time";
        core_share: f64 = 1.0, 0..=1000, "weight of `core` in a cell's time";
        group_share: f64 = 28.0, 0..=1000, "weight of `group` in a cell's time";
        ruled_share: f64 = 1.0, 0..=1000, "weight of `ruled` in a cell's time";
        squeeze_share: f64 = 2.0, 0..=1000, "weight of `squeeze` in a cell's time";
        cross_share: f64 = 0.05, 0..=1000, "weight of `cross` in a cell's time";
        anneal_share: f64 = 1.2, 0..=1000, "weight of `anneal` in a cell's time";
        recast_share: f64 = 8.0, 0..=1000, "weight of `recast` in a cell's time";

        tenure_min: u8 = 5, 0..=255, "fewest steps that a move of the paper's tabu search stays banned";
        tenure_max: u8 = 15, 0..=255, "most steps that a move of the paper's tabu search stays banned";
        idle: u64 = 1_000_000, 1..=1e12, "steps with no new best after which a run of the paper's tabu search ends";

        job_scale: f64 = 1.0, 0.01..=100, "factor on the length of every strategy's first jobs";
        opening_share: f64 = 0.125, 0..=1, "share of a job that passes before anything is polished";
        polish_share: f64 = 0.14, 0..=1, "share of a job spent polishing";
        cut_polish_share: f64 = 0.5, 0..=1, "the same for `construct`";
        descent_share: f64 = 0.1, 0..=1, "share of a job spent polishing elites under subgroups";
        fill_share: f64 = 0.3, 0..=1, "share of a job spent filling cores, or packing the best large groups again";
        elites: usize = 6, 1..=100, "codes that wait for each stage of a job; twice as many cores do";

        code_orbits: usize = 100, 1..=10_000, "most orbits that a code should have, which sets the least order of a group";
        order_peak: f64 = 5.0, 0.1..=100, "commonest order of a random group, in square roots of the code's size";
        fixed_points: f64 = 0.45, 0..=1, "most share of the points that an element of a likely group fixes";
        climb_chance: f64 = 0.3, 0..=1, "chance that a group from nothing is climbed to, and not drawn from a well-known family";
        mathieu_chance: f64 = 0.03, 0..=1, "chance that a step to new groups, on 20 to 31 points, draws subgroups of M24";
        walk_chance: f64 = 0.5, 0..=1, "chance that a step to new groups starts from a known one";
        retry_chance: f64 = 0.04, 0..=1, "chance that a `grow` job takes a group again";
        hint_chance: f64 = 0.2, 0..=1, "chance that `grow` takes a group of a stored code, or a relative of it";
        elite_chance: f64 = 0.16, 0..=1, "chance that a step to new groups starts from one of the job's best";
        longer_chance: f64 = 0.4, 0..=1, "chance that `transitive` draws a group on up to three more points";

        survey_share: f64 = 0.65, 0..=1, "share of an `orbit` job spent on meeting and racing groups; the rest polishes";
        explore_share: f64 = 0.3, 0..=1, "most share of that spent on meeting new groups";
        heat_ticks: u64 = 40_000, 1000..=1e8, "ticks for listing a group's orbits at depth 0; each depth has four times the last";
        heat_odds: f64 = 3.0, 1..=100, "groups raced at depth 0 for each that gets depth 1; a quarter more at each depth";
        slow_share: f64 = 0.25, 0..=1, "share of a batch that races deeply the groups that shallow races sell short";
        borrowed_share: f64 = 0.35, 0..=1, "most share of a batch that goes to the best groups of other cells";
        related_share: f64 = 0.25, 0..=1, "most share of a batch that goes to relatives of the cell's best groups";
        recheck_share: f64 = 0.015, 0..=1, "share of a batch that races known groups again, in case a worker lied";
        race_ticks: u64 = 500_000, 1000..=1e9, "ticks for listing a group's orbits in a race's first round; packing gets half";
        race_orbits: usize = 2000, 10..=1_000_000, "orbits that the first round lists";
        race_orbits_max: usize = 60_000, 10..=1_000_000, "most orbits that any round lists";
        race_rounds: usize = 4, 1..=8, "most rounds of a race";
        race_growth: f64 = 4.0, 1..=10, "factor by which ticks and orbits grow with each round";
        race_target: f64 = 0.9, 0..=1, "share of the cell's best size that a good group reaches before polishing";
        race_gap: f64 = 0.15, 0..=1, "share by which a group may trail the leader and get a second round; it halves each round";
        race_hopeless: f64 = 0.6, 0..=1, "share of the leader's size below which a greedy packing ends the round";
        deepen_ticks: u64 = 30_000_000, 1000..=1e10, "ticks for packing a large group again; they double with each failure";
        deepen_near: f64 = 0.9, 0..=2, "share of the leader's size that a group must promise, to be packed again";
        deepen_decay: f64 = 0.96, 0..=1, "factor on that promise after each failure";
        fill_rivals: usize = 3, 1..=100, "subgroups that are drawn for each filling of a core; the likeliest is raced";
        grow_walk_chance: f64 = 0.4, 0..=1, "chance that `grow` takes relatives of one of its earlier groups";
        fill_orbits: usize = 24_000, 10..=1_000_000, "most orbits from which a core is filled";

        root_near: f64 = 0.65, 0..=1, "share of the best size from which `root` builds and polishes a construction";
        root_polish_ticks: u64 = 20_000, 0..=1e7, "ticks for that polish, for each word from 1,000 to 10,000";
        cut_near: f64 = 0.6, 0..=1, "share of the best size from which `construct` and `graft` work on a construction";
        polish_near: f64 = 0.8, 0..=1, "share of the best size that a core must promise to be filled, and a code reach to be polished";
        finish_near: f64 = 0.92, 0..=1, "share of the best size from which a new code walks the plateau with no group";
        finish_rounds: usize = 4, 0..=1000, "rounds like the last in which it must be able to reach the best size, to go on";
        squeeze_near: f64 = 0.96, 0..=2, "share of the best size from which a code is squeezed under a subgroup";
        listing_ticks: u64 = 200_000_000, 1000..=1e11, "most ticks for listing the words that conflict least with a code";
        plateau_orbits: usize = 5000, 10..=1_000_000, "orbits or words that a round on the plateau chooses from";
        plateau_ticks: u64 = 1_000_000, 1000..=1e10, "fewest ticks without a gain that end such a round";
        squeeze_orbits: usize = 8000, 10..=1_000_000, "orbits or words that a round of squeezing chooses from at first";
        squeeze_ticks: u64 = 10_000_000, 1000..=1e10, "fewest ticks without a gain that end such a round";
        anneal_words: usize = 200_000, 10..=10_000_000, "most words that `anneal` chooses from";
        anneal_melt: usize = 14, 0..=1000, "most words in a thousand that `anneal` lets a code lose as it warms";
        recast_explore: f64 = 0.6, 0..=1, "share of a `recast` job spent on new fillings";
        recast_keep: f64 = 0.25, 0..=1, "chance that a `recast` job anneals the code's own filling instead";

        packer_tenure_min: usize = 3, 1..=15, "fewest steps that the packer bans an evicted orbit";
        packer_tenure_max: usize = 14, 1..=15, "most steps that the packer bans an evicted orbit";
        packer_noise: f64 = 0.001, 0..=1, "chance that a step of the packer takes a random orbit";
        squeeze_memory: usize = 5000, 1..=1_000_000, "fewest fines that the squeezer gives before it halves them all";
    }
    Scheduler {
        cell_sample: usize = 32, 1..=10_000, "cells that the scheduler weighs for one job";
        job_growth: f64 = 0.5, 0..=10, "length of a job, as a share of the time that its start has had";
        reward_prior: f64 = 10.0, 0.01..=100_000, "seconds of average reward that a strategy is credited with before its own";
        reward_limit: f64 = 3.0, 1..=100, "most factor by which recent gains move a strategy's time, either way; 1 ignores them";
        gap_seeded: f64 = 0.01, 0..=1000, "share of the best size by which a start from a code may trail before its time halves";
        gap_fresh: f64 = 0.07, 0..=1000, "the same for a start from nothing";
        gap_untried: f64 = 0.3, 0..=1000, "added to gap-fresh in the first jobs of a strategy that draws groups";
        group_patience: f64 = 300.0, 1..=1_000_000, "seconds on a cell after which a strategy that draws groups keeps half its share regardless";
        budget_at_once: f64 = 0.05, 0.001..=1, "most share of a CPU budget that running jobs hold, unless there are just two or wall time is limited";
        weight_above: f64 = 0.3, 0.001..=1000, "weight of a cell that is above its reference; one below it has 1";
        weight_level: f64 = 0.5, 0.001..=1000, "weight of a cell that is level with its reference";
        weight_feeder: f64 = 0.15, 0..=1000, "weight of a cell outside the campaign, as a share of that of the cell that it feeds";
        weight_lagging: f64 = 3.0, 0..=1000, "most weight added to a start from nothing in a cell that lags its reference";
        lag_fresh: f64 = 0.05, 0.001..=1000, "lag, as a share of the reference, that adds 1 to the weight of a start from nothing";
        lag_polish: f64 = 0.08, 0.001..=1000, "lag, as a share of the reference, that halves the weight of polishing";
        seeded_early: f64 = 0.3, 0.001..=1000, "weight of starts from a code as a campaign's budget begins";
        seeded_late: f64 = 2.5, 0.001..=1000, "weight of starts from a code as the budget ends";
    }
}

const fn dashed<const N: usize>(name: &str) -> [u8; N] {
    let (mut bytes, mut at) = ([b'-'; N], 0);
    while at < N {
        if name.as_bytes()[at] != b'_' {
            bytes[at] = name.as_bytes()[at];
        }
        at += 1;
    }
    bytes
}

impl Default for Options {
    fn default() -> Self {
        Self::DEFAULT
    }
}

impl Options {
    /// A refused value changes nothing.
    pub fn set(&mut self, name: &str, value: &str) -> Result<(), OptionError> {
        let row = Self::find(name.trim())?;
        self.put(row, Self::ROWS[row].parse(value.trim())?);
        Ok(())
    }

    /// The name and value of each option that is not at its default, as `set` takes them.
    pub fn changes(&self) -> Vec<(&'static str, String)> {
        self.changed().map(|row| (Self::ROWS[row].name, self.get(row).to_string())).collect()
    }

    /// The value of `ROWS[row]`.
    pub fn get(&self, row: usize) -> f64 {
        Self::GETTERS[row](self)
    }

    pub(crate) fn put(&mut self, row: usize, value: f64) {
        Self::SETTERS[row](self, value);
    }

    pub(crate) fn changed(&self) -> impl Iterator<Item = usize> {
        (0..Self::ROWS.len()).filter(|&row| self.get(row) != Self::ROWS[row].default)
    }

    /// The option's place in `ROWS`.
    pub(crate) fn find(name: &str) -> Result<usize, OptionError> {
        Self::ROWS.iter().position(|row| row.name == name).ok_or_else(|| {
            let mut names = Vec::from_iter(Self::ROWS.iter().map(|row| row.name));
            let likeness = |known: &str| strsim::jaro_winkler(&name.to_lowercase(), known);
            names.sort_by(|a, b| likeness(b).total_cmp(&likeness(a)));
            OptionError::Name { name: name.to_owned(), nearest: names[..3].join(", ") }
        })
    }
}

impl OptionRow {
    pub(crate) fn parse(&self, value: &str) -> Result<f64, OptionError> {
        let Self { name, low, high, whole, help, .. } = *self;
        let suits =
            |number: &f64| (low..=high).contains(number) && (!whole || number.fract() == 0.0);
        // Adding zero turns −0 into 0.
        value.parse().ok().filter(suits).map(|number| number + 0.0).ok_or_else(|| {
            let range =
                format!("a {}number from {low} to {high}", if whole { "whole " } else { "" });
            OptionError::Value { name, help, range, value: value.to_owned() }
        })
    }
}

impl Display for Scope {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.pad(if *self == Self::Search { "search" } else { "scheduler" })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_option_holds_its_whole_range_and_nothing_else() {
        for (at, row) in Options::ROWS.iter().enumerate() {
            let mut options = Options::default();
            for value in [row.low, row.high, row.default] {
                options.set(row.name, &value.to_string()).unwrap();
                assert_eq!(options.get(at), value, "{}", row.name);
                let change = (value != row.default).then(|| (row.name, value.to_string()));
                assert_eq!(options.changes(), Vec::from_iter(change));
            }
            for value in [row.low - 1.0, row.high + 1.0, f64::NAN, f64::INFINITY] {
                assert!(options.set(row.name, &value.to_string()).is_err(), "{}", row.name);
            }
            assert_eq!(options, Options::default());
        }
    }

    #[test]
    fn mistakes_are_named() {
        let error = |name, value| Options::default().set(name, value).unwrap_err().to_string();
        assert!(error("Orbit_share", "1").contains("the nearest are orbit-share, "));
        assert!(
            error("idle", "2.5").ends_with("a whole number from 1 to 1000000000000, not `2.5`")
        );
        assert!(error("polish-share", "0,2").ends_with("a number from 0 to 1, not `0,2`"));
    }
}
