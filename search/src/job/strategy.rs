//! A strategy with its settings, and their text form: `direct` or `direct:idle=3000`.

use std::collections::BTreeSet;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use cwc_codes::rules::Rules;
use cwc_codes::{Cell, Group};

use super::given::Given;
use crate::base::options::{OptionError, OptionRow, Options, Scope};
use crate::strategies::frame::{Demand, Role};
use crate::strategies::{ALL, Method};

/// The strategy that takes a user's group, and its setting that holds the generators.
const GROUP: (&str, &str) = ("group", "of");
/// The strategy that takes a user's rules.
const RULED: &str = "ruled";
/// The paper's strategies, and the options of their tabu search.
const PAPER: [&str; 4] = ["direct", "shorten", "lengthen", "random"];
const TABU: [&str; 3] = ["tenure-min", "tenure-max", "idle"];

#[derive(Clone)]
pub struct Strategy {
    method: &'static Method,
    /// The row of its share of time, among the options.
    share: usize,
    /// The rows that its text sets. The others are at their defaults.
    settings: BTreeSet<usize>,
    options: Box<Options>,
    group: Option<Given>,
    pub(super) rules: Rules,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum StrategyError {
    #[error("there is no strategy `{name}`; choose from {known}")]
    Name { name: String, known: String },
    #[error("`{strategy}` has no setting `{name}`: that option is {owner}")]
    Setting { strategy: &'static str, name: &'static str, owner: &'static str },
    #[error(transparent)]
    Option(#[from] OptionError),
    #[error("the group {0}")]
    Group(&'static str),
}

fn is_share_of(row: &OptionRow, method: &Method) -> bool {
    row.name.strip_suffix("-share") == Some(method.name)
}

impl Strategy {
    /// Every strategy, with the default options.
    pub fn all() -> Vec<Self> {
        ALL.iter().filter_map(Self::of).collect()
    }

    fn of(method: &'static Method) -> Option<Self> {
        let share = Options::ROWS.iter().position(|row| is_share_of(row, method))?;
        let (settings, options) = Default::default();
        Some(Self { method, share, settings, options, group: None, rules: Rules::default() })
    }

    /// Takes on the changed options that bear on it. Its own settings win.
    pub fn with(mut self, options: &Options) -> Self {
        for row in options.changed() {
            if self.takes(&Options::ROWS[row]) && self.settings.insert(row) {
                self.options.put(row, options.get(row));
            }
        }
        self
    }

    pub fn name(&self) -> &'static str {
        self.method.name
    }

    pub fn role(&self) -> Role {
        self.method.role
    }

    /// The time that it wants on a cell whose best code has `size` words. `None` if the cell does
    /// not suit it, or its share is 0.
    pub fn demand(&self, cell: Cell, size: usize) -> Option<Demand> {
        let share = self.options.get(self.share);
        if share == 0.0 || (self.name() == GROUP.0 && self.group_for(cell).is_none()) {
            return None;
        }
        if self.name() == RULED && self.rules().is_none_or(|rules| rules.misfit(cell).is_some()) {
            return None;
        }
        Some((self.method.demand)(cell, size)?.times(share).longer(self.options.job_scale))
    }

    /// The strategy that searches under this group and its subgroups, on cells of its degree.
    pub fn under(group: &Group) -> Result<Self, StrategyError> {
        let group = Some(Given::new(group).map_err(StrategyError::Group)?);
        Ok(Self { group, ..GROUP.0.parse()? })
    }

    /// The strategy that finds only codes that obey. Its seed is the code to keep, or else any of its cell.
    pub fn ruled(rules: Rules) -> Result<Self, StrategyError> {
        Ok(Self { rules, ..RULED.parse()? })
    }

    pub fn rules(&self) -> Option<&Rules> {
        Some(&self.rules).filter(|rules| !rules.is_empty())
    }

    pub fn group(&self) -> Option<&Group> {
        Some(&self.group.as_ref()?.group)
    }

    /// The user's group, if this strategy has one of the cell's degree.
    pub fn group_for(&self, cell: Cell) -> Option<&Group> {
        self.group.as_ref()?.on(cell.n())
    }

    /// Changes whenever the strategy's behaviour does, whatever becomes of the others.
    pub fn signature(&self) -> u64 {
        self.method.signature
    }

    /// Whether the option may stand in its text.
    fn takes(&self, row: &OptionRow) -> bool {
        let is_tabu = TABU.contains(&row.name);
        let owns =
            |method: &Method| is_share_of(row, method) || (is_tabu && PAPER.contains(&method.name));
        row.scope == Scope::Search && (owns(self.method) || !ALL.iter().any(owns))
    }

    fn set(&mut self, name: &str, value: &str) -> Result<(), StrategyError> {
        if (self.name(), name) == GROUP {
            self.group = Some(value.parse().map_err(StrategyError::Group)?);
            return Ok(());
        }
        if self.name() == RULED && self.rules.set(name, value).is_some() {
            return Ok(());
        }
        let at = Options::find(name)?;
        let row = &Options::ROWS[at];
        if !self.takes(row) {
            let owner =
                if row.scope == Scope::Search { "another strategy's" } else { "the scheduler's" };
            return Err(StrategyError::Setting { strategy: self.name(), name: row.name, owner });
        }
        self.options.put(at, row.parse(value)?);
        self.settings.insert(at);
        Ok(())
    }

    pub fn options(&self) -> &Options {
        &self.options
    }

    pub(super) fn method(&self) -> &'static Method {
        self.method
    }
}

impl FromStr for Strategy {
    type Err = StrategyError;

    fn from_str(text: &str) -> Result<Self, StrategyError> {
        let mut parts = text.split(':').map(str::trim);
        let name = parts.next().unwrap_or_default();
        let method = ALL.iter().find(|method| method.name == name);
        let Some(mut strategy) = method.and_then(Self::of) else {
            let known = Vec::from_iter(ALL.iter().map(|method| method.name)).join(", ");
            return Err(StrategyError::Name { name: name.to_owned(), known });
        };
        for part in parts {
            let (name, value) = part.split_once('=').unwrap_or((part, ""));
            strategy.set(name.trim(), value.trim())?;
        }
        Ok(strategy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        for &row in &self.settings {
            write!(f, ":{}={}", Options::ROWS[row].name, self.options.get(row))?;
        }
        write!(f, "{}", self.rules)?;
        self.group.iter().try_for_each(|group| write!(f, ":{}={group}", GROUP.1))
    }
}

impl fmt::Debug for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl PartialEq for Strategy {
    fn eq(&self, other: &Self) -> bool {
        (self.name(), &self.settings, &self.options, &self.group, &self.rules)
            == (other.name(), &other.settings, &other.options, &other.group, &other.rules)
    }
}

impl Eq for Strategy {}

impl Hash for Strategy {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.name(), &self.settings, &self.group, &self.rules).hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn changed(strategy: &str, changes: &[(&str, &str)]) -> Strategy {
        let mut options = Options::default();
        changes.iter().for_each(|(name, value)| options.set(name, value).unwrap());
        strategy.parse::<Strategy>().unwrap().with(&options)
    }

    #[test]
    fn text_round_trips() {
        let strategy: Strategy = " direct: idle = 3e3 :tenure-min=5".parse().unwrap();
        assert_eq!(strategy.to_string(), "direct:tenure-min=5:idle=3000");
        assert_eq!(Strategy::all().len(), ALL.len());
        for strategy in Strategy::all().into_iter().chain([strategy]) {
            assert_eq!(strategy.to_string().parse(), Ok(strategy));
        }
    }

    #[test]
    fn text_carries_the_changes_that_bear_on_it_and_its_own_settings_win() {
        let changes =
            [("polish-share", "0.2"), ("idle", "9"), ("grow-share", "1"), ("gap-fresh", "1")];
        let text = |strategy| changed(strategy, &changes).to_string();
        assert_eq!(text("orbit"), "orbit:polish-share=0.2");
        assert_eq!(text("grow:polish-share=0.14"), "grow:grow-share=1:polish-share=0.14");
        assert_eq!(text("direct"), "direct:idle=9:polish-share=0.2");
        assert_eq!(text("direct").parse(), Ok(changed("direct", &changes)));
    }

    #[test]
    fn a_share_scales_the_time_and_zero_gives_none() {
        let share = |value| {
            let root = changed("root", &[("root-share", value)]);
            root.demand("24,8,8".parse().unwrap(), 0).map(|demand| demand.share)
        };
        assert_eq!(["0", "0.4", "0.8"].map(share), [None, Some(0.4), Some(0.8)]);
    }

    #[test]
    fn mistakes_are_named() {
        let error = |text: &str| text.parse::<Strategy>().unwrap_err().to_string();
        assert!(error("divine").starts_with("there is no strategy `divine`; choose from direct"));
        assert!(error("direct:idel=1").contains("no option `idel`; the nearest are idle"));
        assert!(error("orbit:idle=1").starts_with("`orbit` has no setting `idle`"));
        assert!(error("orbit:gap-fresh=1").ends_with("the scheduler's"));
        assert!(error("direct:tenure-max=999").ends_with("from 0 to 255, not `999`"));
        assert!(error("direct:idle").ends_with("not ``"));
    }
}
