//! The numbers that a user may set for a strategy.

#[derive(Clone, Copy)]
pub(crate) struct Setting {
    pub name: &'static str,
    pub default: u64,
    pub range: (u64, u64),
    pub help: &'static str,
}

/// The settings that a strategy offers, with a value for each.
#[derive(Clone, Copy)]
pub(crate) struct Settings<'a> {
    pub offered: &'a [Setting],
    pub values: &'a [u64],
}

impl Settings<'_> {
    /// The setting's value, or its default where it is not offered.
    pub fn get(self, setting: Setting) -> u64 {
        let index = self.offered.iter().position(|own| own.name == setting.name);
        index.map_or(setting.default, |index| self.values[index])
    }
}
