//! What the name of a design says of it as a code.

use std::sync::LazyLock;

use regex_lite::Regex;

use super::{Claim, pattern, saturating};
use crate::Cell;

impl Claim {
    /// A t-(v,k,λ) design. Only with λ = 1 does it promise a distance.
    pub fn design(t: u32, v: u32, k: u32, lambda: u32) -> Option<Self> {
        if !(0 < t && t <= k && k < v && v <= Cell::MAX_N && lambda > 0) {
            return None;
        }
        let choose = |n: u32| {
            (0..t).try_fold(1u128, |c, i| Some(c.checked_mul((n - i).into())? / u128::from(i + 1)))
        };
        let (covered, each) = (choose(v)?.checked_mul(lambda.into())?, choose(k)?);
        let size = u32::try_from(covered / each).ok().filter(|_| covered.is_multiple_of(each));
        Some(Self { n: Some(v), d: (lambda == 1).then_some(2 * (k - t + 1)), w: Some(k), size })
    }

    /// Reads `S(2,3,13)`, `2-(13,3,1)`, `(13,3,1)-BIBD`, `STS(13)` and `SQS(8)`.
    pub(super) fn of_design(text: &str) -> Self {
        static NAMES: LazyLock<[Regex; 6]> = LazyLock::new(|| {
            [
                r"\bS\( *(?<t>\d+), *(?<k>\d+), *(?<v>\d+) *\)",
                r"\b(?<t>\d+) ?[-–] ?\( *(?<v>\d+), *(?<k>\d+), *(?<l>\d+) *\)",
                r"(?i)\( *(?<v>\d+), *(?<k>\d+), *(?<l>\d+) *\)[- ](bibd|design|difference (set|family))",
                r"(?i)\bbibd ?\( *(?<v>\d+), *(?<k>\d+), *(?<l>\d+) *\)",
                r"(?i)\b(?:[sk]ts|(?<quadruples>sqs))\(?(?<v>\d+)\b",
                r"(?i)\bsteiner (?:triple|(?<quadruples>quadruple)) system (?:of order|on) (?<v>\d+)",
            ]
            .map(pattern)
        });
        static PARTIAL: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)partial|packing|subset|part of|minus|without"));
        static RELATIVE: LazyLock<Regex> = LazyLock::new(|| {
            pattern(
                r"(?i)derived|residual|shorten|punctur|exten[ds]|complement|dual|cover|union|using",
            )
        });
        let named = |line: &str| {
            let found = NAMES.iter().find_map(|name| name.captures(line))?;
            let quadruples = u32::from(found.name("quadruples").is_some());
            let figure = |name, usual| found.name(name).map_or(usual, |n| saturating(n.as_str()));
            let (t, k) = (figure("t", 2 + quadruples), figure("k", 3 + quadruples));
            let claim = Self::design(t, figure("v", 0), k, figure("l", 1))?;
            Some(Self { size: claim.size.filter(|_| !PARTIAL.is_match(line)), ..claim })
        };
        text.lines().filter(|line| !RELATIVE.is_match(line)).find_map(named).unwrap_or_default()
    }
}
