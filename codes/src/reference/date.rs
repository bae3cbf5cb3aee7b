//! Dates as sources give them: to the day, the month or the year.

use std::fmt;
use std::str::FromStr;
use std::time::UNIX_EPOCH;

/// Written `2026-11-05`, `2026-11` or `2026`. The texts sort as the dates do.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Date {
    year: u16,
    month: Option<u16>,
    day: Option<u16>,
}

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a date is written YYYY-MM-DD, YYYY-MM or YYYY")]
pub struct DateError;

impl FromStr for Date {
    type Err = DateError;

    fn from_str(text: &str) -> Result<Self, DateError> {
        let parts: Result<Vec<u16>, _> = text.split('-').map(str::parse).collect();
        match parts.as_deref() {
            Ok(&[year]) => Self::new(year, None, None),
            Ok(&[year, month]) => Self::new(year, Some(month), None),
            Ok(&[year, month, day]) => Self::new(year, Some(month), Some(day)),
            _ => Err(DateError),
        }
    }
}

impl Date {
    pub(super) const PAPER: Self = Self { year: 2026, month: Some(8), day: None };

    fn new(year: u16, month: Option<u16>, day: Option<u16>) -> Result<Self, DateError> {
        let valid = (1900..=2999).contains(&year)
            && month.is_none_or(|month| {
                (1..=12).contains(&month)
                    && day.is_none_or(|day| (1..=month_length(year, month)).contains(&day))
            });
        valid.then_some(Self { year, month, day }).ok_or(DateError)
    }

    /// In UTC.
    pub fn today() -> Self {
        let days = UNIX_EPOCH.elapsed().unwrap_or_default().as_secs() / 86_400;
        Self::from_unix_days(u16::try_from(days).unwrap_or(u16::MAX))
    }

    /// The day that is `days` after 1 January 1970.
    fn from_unix_days(days: u16) -> Self {
        let (mut year, mut month, mut left) = (1970, 1, days);
        while left >= month_length(year, month) {
            left -= month_length(year, month);
            (year, month) = if month == 12 { (year + 1, 1) } else { (year, month + 1) };
        }
        Self { year, month: Some(month), day: Some(left + 1) }
    }

    /// Days from the first day of `earlier` to the first day of this date.
    pub fn days_since(self, earlier: Self) -> i64 {
        self.day_number() - earlier.day_number()
    }

    fn day_number(self) -> i64 {
        let years = (1900..self.year).map(|year| 337 + month_length(year, 2));
        let months = (1..self.month.unwrap_or(1)).map(|month| month_length(self.year, month));
        years.chain(months).chain([self.day.unwrap_or(1)]).map(i64::from).sum()
    }
}

fn month_length(year: u16, month: u16) -> u16 {
    let leap = year.is_multiple_of(4) && (!year.is_multiple_of(100) || year.is_multiple_of(400));
    match month {
        2 => 28 + u16::from(leap),
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    }
}

impl fmt::Display for Date {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.year)?;
        [self.month, self.day].iter().flatten().try_for_each(|part| write!(f, "-{part:02}"))
    }
}
