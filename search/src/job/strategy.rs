//! A strategy with its settings, and their text form: `direct` or `direct:idle=3000`.

use std::fmt;
use std::str::FromStr;

use cwc_codes::{Cell, Group};

use super::given::Given;
use crate::strategies::frame::{Appetite, Method, Role, Setting, Settings};
use crate::strategies::{ALL, group};

/// The setting of `group` that holds its generators.
const GENERATORS: &str = "of";

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Strategy {
    method: usize,
    values: Vec<u64>,
    /// Only the strategy `group` has one.
    group: Option<Given>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum StrategyError {
    #[error("there is no strategy `{name}`; choose from {known}")]
    Name { name: String, known: String },
    #[error("`{strategy}` has no setting `{name}`; it has {known}")]
    Setting { strategy: &'static str, name: String, known: String },
    #[error("`{name}` ({help}) takes a whole number from {low} to {high}, not `{value}`")]
    Value { name: &'static str, help: &'static str, low: u64, high: u64, value: String },
    #[error("the group {0}")]
    Group(&'static str),
}

fn list(names: impl Iterator<Item = &'static str>) -> String {
    let list = names.collect::<Vec<_>>().join(", ");
    if list.is_empty() { "none".to_owned() } else { list }
}

impl Strategy {
    /// Every strategy, with its default settings.
    pub fn all() -> Vec<Self> {
        let defaults = |method: usize| ALL[method].settings.iter().map(|s| s.default).collect();
        (0..ALL.len())
            .map(|method| Self { method, values: defaults(method), group: None })
            .collect()
    }

    pub fn name(&self) -> &'static str {
        self.method().name
    }

    pub fn role(&self) -> Role {
        self.method().role
    }

    /// The time that it wants on a cell whose best code has `size` words. `None` if the cell does
    /// not suit it.
    pub fn appetite(&self, cell: Cell, size: usize) -> Option<Appetite> {
        let lacks_group = self.name() == group::METHOD.name && self.group_for(cell).is_none();
        (self.method().appetite)(cell, size).filter(|_| !lacks_group)
    }

    /// The strategy that searches under this group and its subgroups, on cells of its degree.
    pub fn under(group: &Group) -> Result<Self, StrategyError> {
        let strategy: Self = group::METHOD.name.parse()?;
        Ok(Self { group: Some(Given::new(group).map_err(StrategyError::Group)?), ..strategy })
    }

    pub(super) fn group_for(&self, cell: Cell) -> Option<&Group> {
        self.group.as_ref()?.on(cell.n())
    }

    /// Changes whenever the strategy's behaviour does, whatever becomes of the others.
    pub fn signature(&self) -> u64 {
        self.method().signature
    }

    fn parse_setting(&mut self, name: &str, value: &str) -> Result<(), StrategyError> {
        if (self.name(), name) == (group::METHOD.name, GENERATORS) {
            self.group = Some(value.parse().map_err(StrategyError::Group)?);
            return Ok(());
        }
        let settings = self.method().settings;
        let Some(index) = settings.iter().position(|setting| setting.name == name) else {
            let known = list(settings.iter().map(|setting| setting.name));
            return Err(StrategyError::Setting { strategy: self.name(), name: name.into(), known });
        };
        let Setting { name, help, range: (low, high), .. } = settings[index];
        let number = value.parse().ok().filter(|number| (low..=high).contains(number));
        self.values[index] =
            number.ok_or(StrategyError::Value { name, help, low, high, value: value.into() })?;
        Ok(())
    }

    pub(super) fn settings(&self) -> Settings<'_> {
        Settings { offered: self.method().settings, values: &self.values }
    }

    pub(super) fn method(&self) -> &'static Method {
        &ALL[self.method]
    }
}

impl FromStr for Strategy {
    type Err = StrategyError;

    fn from_str(text: &str) -> Result<Self, StrategyError> {
        let mut parts = text.split(':').map(str::trim);
        let name = parts.next().unwrap_or_default();
        let Some(mut strategy) = Self::all().into_iter().find(|known| known.name() == name) else {
            let known = list(ALL.iter().map(|method| method.name));
            return Err(StrategyError::Name { name: name.to_owned(), known });
        };
        for part in parts {
            let (name, value) = part.split_once('=').unwrap_or((part, ""));
            strategy.parse_setting(name.trim(), value.trim())?;
        }
        Ok(strategy)
    }
}

impl fmt::Display for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())?;
        for (setting, &value) in self.method().settings.iter().zip(&self.values) {
            if value != setting.default {
                write!(f, ":{}={value}", setting.name)?;
            }
        }
        self.group.iter().try_for_each(|group| write!(f, ":{GENERATORS}={group}"))
    }
}

impl fmt::Debug for Strategy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_round_trips_and_leaves_out_defaults() {
        let strategy: Strategy = " direct: idle = 3000 :tenure-min=5".parse().unwrap();
        assert_eq!(strategy.to_string(), "direct:idle=3000");
        for strategy in Strategy::all().into_iter().chain([strategy]) {
            assert_eq!(strategy.to_string().parse(), Ok(strategy));
        }
    }

    #[test]
    fn mistakes_are_named() {
        let error = |text: &str| text.parse::<Strategy>().unwrap_err().to_string();
        assert!(error("divine").starts_with("there is no strategy `divine`; choose from direct"));
        assert!(error("direct:heat=1").starts_with("`direct` has no setting `heat`"));
        assert!(error("direct:tenure-max=999").ends_with("from 0 to 255, not `999`"));
        assert!(error("direct:idle").ends_with("not ``"));
    }
}
