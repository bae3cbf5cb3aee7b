//! A user's rules for the codes of a search, from flags or from a campaign's file.

use std::path::PathBuf;

use anyhow::{Context, Result, anyhow, bail, ensure};
use cwc_codes::codebook::read_pairs;
use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Code, Word};
use cwc_proto::v1;
use cwc_search::Strategy;

use crate::files::{self, Claims, CodeFile};

const MAX_PAIRS_BYTES: u64 = 1 << 20;
/// A request has room for this many words of any length.
const MAX_KEPT: usize = 500_000;

#[derive(Default, clap::Args)]
#[group(id = "rules", multiple = true)]
pub struct RuleFlags {
    /// Keep every word of this code. New points go on the left
    #[arg(long, value_name = "FILE")]
    pub extend: Option<PathBuf>,
    /// Add no word with both points of a pair in this file. Point 1 is the rightmost
    #[arg(long, value_name = "FILE")]
    pub avoid: Option<PathBuf>,
    /// Only full orbits under the cyclic shift: an optical orthogonal code
    #[arg(long)]
    pub cyclic: bool,
}

/// The rules of a plan's strategies, with the words that they keep.
pub fn of(plan: &v1::Plan) -> Option<(Rules, Vec<Word>)> {
    let rules =
        plan.strategies.iter().find_map(|text| text.parse::<Strategy>().ok()?.rules().cloned())?;
    let kept = plan
        .kept
        .as_ref()
        .and_then(|kept| Code::from_bytes(cwc_proto::cell(kept.cell).ok()?, &kept.words).ok());
    Some((rules, kept.map_or(Vec::new(), |code| code.words().to_vec())))
}

impl RuleFlags {
    /// Has the plan search under these rules, and those that it has.
    pub fn apply(&self, plan: &mut v1::Plan) -> Result<()> {
        let cells =
            Vec::from_iter(plan.goals.iter().filter_map(|goal| cwc_proto::cell(goal.cell).ok()));
        let (mut rules, mut kept) = of(plan).unwrap_or_default();
        if let Some(path) = &self.extend {
            let file = CodeFile::new(path.clone());
            let code = old_code(&file, cells.iter().map(|cell| cell.d()).max().unwrap_or(2))?;
            let source = cwc_codes::credit::source_of_file(file.name());
            plan.kept =
                Some(v1::Kept { cell: Some(code.cell().into()), words: code.to_bytes(), source });
            kept = code.words().to_vec();
            rules.kept = Some((code.cell(), cwc_proto::hash(&code.canonical())));
        }
        if let Some(path) = &self.avoid {
            rules.avoided = read_pairs(&files::read(path, MAX_PAIRS_BYTES)?, &[])
                .with_context(|| files::name(path))?;
            let (last, n) = (
                rules.avoided.iter().map(|pair| u32::from(pair.1) + 1).max(),
                cells.iter().map(|cell| cell.n()).max(),
            );
            ensure!(last <= n, "{}: no cell has a point {}", files::name(path), last.unwrap_or(0));
        }
        rules.cyclic |= self.cyclic;
        if rules.is_empty() {
            return Ok(());
        }
        if let Some(cause) = cells.iter().find_map(|&cell| rules.misfit(cell)) {
            bail!(cause);
        }
        let is_cyclic = |cell: &Cell| rules.allow(cell.n(), &kept, &kept);
        ensure!(
            cells.first().is_none_or(is_cyclic),
            "the code to extend does not consist of full cyclic orbits"
        );
        let strategy = Strategy::ruled(rules)?;
        plan.strategies.retain(|text| text.split(':').next() != Some(strategy.name()));
        ensure!(
            plan.strategies.is_empty(),
            "a search with rules takes no group and no other strategy"
        );
        plan.strategies.push(strategy.to_string());
        Ok(())
    }
}

/// The file's one code, verified at distance `d`.
fn old_code(file: &CodeFile, d: u32) -> Result<Code> {
    let mut readings = Vec::new();
    file.read(Claims::default(), |_, reading| readings.push(reading));
    ensure!(readings.len() == 1, "{}: it has several codes; give one", file.name());
    let code = readings.pop().ok_or_else(|| anyhow!("it has no code"))??.code;
    ensure!(
        code.size() <= MAX_KEPT,
        "{}: a code to extend has at most {MAX_KEPT} words",
        file.name()
    );
    let cell = Cell::new(code.cell().n(), d, code.cell().w())?;
    Code::new(cell, code.words().to_vec())
        .with_context(|| format!("{} is no code of distance {d}", file.name()))
}
