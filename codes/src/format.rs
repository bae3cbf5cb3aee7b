//! The ways of writing a code down.

use std::fmt;
use std::str::FromStr;

/// A file format. `docs/formats.md` describes each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Rows of 0 and 1.
    Bits,
    /// A hexadecimal number a word.
    Hex,
    /// A decimal number a word.
    Decimal,
    /// The positions of each word's ones, counted from 0.
    Supports,
    /// The positions of each word's ones, counted from 1.
    SupportsFromOne,
    Json,
    /// A group and a word of each orbit: Brouwer's `$EXEC` files.
    Orbit,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the formats are {}", Format::ALL.map(Format::name).join(", "))]
pub struct UnknownFormat;

impl Format {
    pub const ALL: [Self; 7] = [
        Self::Bits,
        Self::Hex,
        Self::Decimal,
        Self::Supports,
        Self::SupportsFromOne,
        Self::Json,
        Self::Orbit,
    ];

    pub fn name(self) -> &'static str {
        match self {
            Self::Bits => "bits",
            Self::Hex => "hex",
            Self::Decimal => "decimal",
            Self::Supports => "supports",
            Self::SupportsFromOne => "supports1",
            Self::Json => "json",
            Self::Orbit => "orbit",
        }
    }
}

impl FromStr for Format {
    type Err = UnknownFormat;

    fn from_str(name: &str) -> Result<Self, UnknownFormat> {
        Self::ALL.into_iter().find(|format| format.name() == name).ok_or(UnknownFormat)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
