//! A JSON object with the words under one key.

use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::claims::{Claim, Claims};
use super::{Hints, ReadError, Reading, list};
use crate::Format;
use crate::text::quote;

const WORD_KEYS: [&str; 7] = ["words", "codewords", "code", "blocks", "supports", "rows", "matrix"];

/// A bare array needs no JSON parser: it is a list in brackets like any other.
pub(super) fn is_object(text: &str) -> bool {
    let inside = text.trim_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with('"'))
}

pub(super) fn read(text: &str, hints: Hints<'_>) -> Result<Reading, ReadError> {
    // Raw values keep the digits of words above 2^64.
    let object: BTreeMap<String, &RawValue> = serde_json::from_str(text)
        .map_err(|error| ReadError::unreadable(format!("bad JSON: {error}")))?;
    let object: BTreeMap<String, &str> =
        object.iter().map(|(key, value)| (key.to_lowercase(), value.get())).collect();
    let values = |keys: &'static [&str]| keys.iter().filter_map(|&key| object.get(key).copied());
    let line = |value: &str| {
        let offset = value.as_ptr().addr() - text.as_ptr().addr();
        1 + text[..offset].bytes().filter(|&byte| byte == b'\n').count()
    };
    let figure = |keys| {
        let Some(value) = values(keys).find(|&value| value != "null") else { return Ok(None) };
        let number = value.trim_matches('"').trim().trim_end_matches(".0").parse();
        let cause = || format!("{} is {}, not a whole number", keys[0], quote(value));
        number.map(Some).map_err(|_| ReadError::at(line(value), cause()))
    };
    let claim = Claim {
        n: figure(&["n", "length"])?,
        d: figure(&["d", "distance", "min_distance"])?,
        w: figure(&["w", "weight"])?,
        size: figure(&["size"])?,
    };

    let is_array = |value: &&str| value.starts_with('[');
    let arrays: Vec<&str> = object.values().copied().filter(is_array).collect();
    let only = arrays.first().copied().filter(|_| arrays.len() == 1);
    let words = values(&WORD_KEYS).find(is_array).or(only).ok_or_else(|| {
        ReadError::unreadable(format!("no array is named one of {}", WORD_KEYS.join(", ")))
    })?;
    let mut reading = list::read(words, line(words), &Claims::gather(hints, claim), hints.format)?;
    let mut credits = values(&["credit", "author", "provenance"]);
    reading.credit = credits.find_map(|value| serde_json::from_str(value).ok());
    reading.format = Format::Json;
    Ok(reading)
}
