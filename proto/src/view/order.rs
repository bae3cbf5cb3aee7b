//! The orders that say where more CPU time may pay.

use std::cmp::Reverse;
use std::str::FromStr;

use super::Bound;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    Gap,
    Cpu,
    Gain,
}

impl Order {
    /// Each with its name and its meaning.
    pub const ALL: [(Self, &str, &str); 3] = [
        (Self::Gap, "gap", "The widest gap between the lower and the upper bound comes first."),
        (Self::Cpu, "cpu", "The least CPU time in this database comes first."),
        (Self::Gain, "gain", "The latest gain in this database comes first."),
    ];

    pub fn meaning(self) -> &'static str {
        Self::ALL[self as usize].2
    }

    /// Equal rows keep their order.
    pub fn sort(self, bounds: &mut [Bound]) {
        match self {
            Self::Gap => {
                bounds.sort_by(|a, b| b.gap.unwrap_or(0.0).total_cmp(&a.gap.unwrap_or(0.0)))
            }
            Self::Cpu => bounds.sort_by(|a, b| a.cpu_seconds.total_cmp(&b.cpu_seconds)),
            Self::Gain => bounds.sort_by_cached_key(|bound| Reverse(bound.last_gain.clone())),
        }
    }
}

impl FromStr for Order {
    type Err = &'static str;

    fn from_str(name: &str) -> Result<Self, Self::Err> {
        let found = Self::ALL.into_iter().find(|order| order.1 == name);
        found.map(|order| order.0).ok_or("the orders are gap, cpu and gain")
    }
}
