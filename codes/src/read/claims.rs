//! What a flag, a file's own text, its name and its folder say that the code is.

use std::path::Path;
use std::sync::LazyLock;

use regex_lite::{Captures, Regex};

use super::Hints;
use crate::Cell;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Claim {
    pub n: Option<u32>,
    pub d: Option<u32>,
    pub w: Option<u32>,
    pub size: Option<u32>,
}

/// Each claim with where it comes from, the most trusted first.
#[derive(Clone, Debug)]
pub(super) struct Claims(Vec<(&'static str, Claim)>);

pub(super) const FLAG: &str = "--cell";

impl Claims {
    pub fn gather(hints: Hints<'_>, in_file: Claim) -> Self {
        let name = |path: Option<&Path>| Some(path?.file_name()?.to_string_lossy().into_owned());
        let named = name(hints.path).map(|name| Claim::in_name(&name)).unwrap_or_default();
        let mut claims = vec![("the file", in_file), ("the name", named)];
        let folder = name(hints.path.and_then(Path::parent));
        if let Some(folder) = folder.filter(|_| in_file.d.or(named.d).is_none()) {
            claims.push(("the folder", Claim::in_folder(&folder)));
        }
        if let Some(cell) = hints.cell {
            let flag =
                Claim { n: Some(cell.n()), d: Some(cell.d()), w: Some(cell.w()), size: None };
            // A size still counts if it was claimed for this very cell.
            claims.retain(|(_, claim)| Claim { size: None, ..*claim } == flag);
            claims.insert(0, (FLAG, flag));
        }
        Self(claims)
    }

    /// Every claim of one figure, with its origin.
    pub fn all(&self, figure: fn(&Claim) -> Option<u32>) -> Vec<(u32, &'static str)> {
        self.0.iter().filter_map(|(origin, claim)| Some((figure(claim)?, *origin))).collect()
    }

    pub fn first(&self, figure: fn(&Claim) -> Option<u32>) -> Option<u32> {
        self.0.iter().find_map(|(_, claim)| figure(claim))
    }
}

pub(super) fn pattern(source: &str) -> Regex {
    Regex::new(source).expect("the patterns are constants")
}

impl Claim {
    /// Fills this claim's gaps from `other`.
    pub fn or(self, other: Self) -> Self {
        let size = self.size.or(other.size);
        Self { n: self.n.or(other.n), d: self.d.or(other.d), w: self.w.or(other.w), size }
    }

    /// Reads `A(28,8,6) >= 132` and `n=28 d=8 w=6 size=132` in a comment or title.
    pub fn in_prose(text: &str) -> Self {
        static BOUND: LazyLock<Regex> = LazyLock::new(|| {
            pattern(r"\bA\( *(?<n>\d+), *(?<d>\d+), *(?<w>\d+) *\)( *(>=|≥|=) *(?<size>\d+))?")
        });
        static FIGURE: LazyLock<Regex> =
            LazyLock::new(|| pattern(r"(?i)\b(n|d|w|size) *[=:] *(\d+)\b"));
        // What follows "from" describes some other code.
        let text = text.split(" from ").next().unwrap_or(text);
        let bound = BOUND.captures(text).map(|found| Self::captured(&found)).unwrap_or_default();
        bound.or(Self::labelled(&FIGURE, text))
    }

    fn in_name(name: &str) -> Self {
        static NAMES: LazyLock<[Regex; 3]> = LazyLock::new(|| {
            [
                r"^(?<n>\d+)-(?<w>\d+)-(?<d>\d+)-(?<size>\d+)\.cod$",
                r"^i(?<n>\d+)\.(?<w>\d+)[a-z]?(\.txt)?$",
                r"(?ix) ^ (a | cwc? | code | code\d+-)? [-_(]?
                  (?<n>12[0-8] | 1[01]\d | [1-9]\d?) [-_.,] (?<d>[1-9]\d*) [-_.,] (?<w>0|[1-9]\d*)
                  ([-_.] (?<size>[1-9]\d*))? (\D|$)",
            ]
            .map(pattern)
        });
        static FIGURE: LazyLock<Regex> = LazyLock::new(|| pattern(r"(?:^|[-_.])([ndw])=?(\d+)"));
        if let Some(found) = NAMES.iter().find_map(|pattern| pattern.captures(name)) {
            return Self::captured(&found);
        }
        // Alone, "d32" is as likely to be a dimension as a distance.
        let claim = Self::labelled(&FIGURE, name);
        if claim.n.and(claim.d).and(claim.w).is_some() { claim } else { Self::default() }
    }

    fn in_folder(name: &str) -> Self {
        let d = name.strip_prefix('d').and_then(|d| d.parse().ok());
        let is_cell = |claim: &Self| claim.n.is_some_and(|n| n <= Cell::MAX_N);
        let named = Some(Self::in_name(name)).filter(is_cell).unwrap_or_default();
        Self { d: d.or(named.d), size: None, ..named }
    }

    fn captured(found: &Captures<'_>) -> Self {
        let figure = |name| found.name(name).map(|digits| saturating(digits.as_str()));
        Self { n: figure("n"), d: figure("d"), w: figure("w"), size: figure("size") }
    }

    /// `pattern` captures a label, then its digits.
    fn labelled(pattern: &Regex, text: &str) -> Self {
        let figure = |label: &str| {
            let mut all = pattern.captures_iter(text);
            all.find(|found| found[1].eq_ignore_ascii_case(label)).map(|f| saturating(&f[2]))
        };
        Self { n: figure("n"), d: figure("d"), w: figure("w"), size: figure("size") }
    }
}

fn saturating(digits: &str) -> u32 {
    digits.parse().unwrap_or(u32::MAX)
}
