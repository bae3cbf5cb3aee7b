//! Pairs of bits that no word may have together.

use std::collections::BTreeSet;

use super::sheet::{Sheet, error, whole};
use crate::Cell;
use crate::rules::Pair;
use crate::table::TableError;
use crate::text::{is_comment, quote};

/// Two bits on each line, each as one of `names`, or as `3` or `bit3` for the third.
pub fn read_pairs(bytes: &[u8], names: &[String]) -> Result<BTreeSet<Pair>, TableError> {
    let bit = |text: &str| {
        let number = || whole(text.to_lowercase().trim_start_matches("bit"))?.checked_sub(1);
        let place = names.iter().position(|name| name == text).or_else(number);
        place.filter(|&place| place < Cell::MAX_N as usize).map(|place| place as u8).ok_or_else(
            || {
                format!(
                    "{} is no bit; give its name, or its number from 1 to {}",
                    quote(text),
                    Cell::MAX_N
                )
            },
        )
    };
    let mut pairs = BTreeSet::new();
    for (at, (line, fields)) in Sheet::read(bytes, |_| false)?.lines.into_iter().enumerate() {
        let mut parts = Vec::new();
        for field in &fields {
            match names.contains(field) {
                true => parts.push(field.as_str()),
                false => parts.extend(field.split([' ', '\t', ';', '(', ')', '[', ']', '{', '}'])),
            }
        }
        parts.retain(|part| !part.is_empty());
        parts.truncate(parts.iter().position(|part| is_comment(part)).unwrap_or(parts.len()));
        let is_label =
            |part: &&str| bit(part).is_err() && !part.contains(|c: char| c.is_ascii_digit());
        if at == 0 && parts.iter().all(is_label) {
            continue;
        }
        let [one, other] = parts[..] else { return Err(error(line, "give two bits on each line")) };
        let (one, other) =
            bit(one).and_then(|one| Ok((one, bit(other)?))).map_err(|cause| error(line, cause))?;
        if one == other {
            return Err(error(line, "a pair needs two different bits"));
        }
        pairs.insert((one.min(other), one.max(other)));
    }
    if pairs.is_empty() { Err(TableError("it has no pairs".to_owned())) } else { Ok(pairs) }
}
