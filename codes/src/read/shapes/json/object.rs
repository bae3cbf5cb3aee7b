//! A JSON object, and what its keys say of the code in it.

use std::fmt;

use serde::Deserializer as _;
use serde::de::{MapAccess, Visitor};
use serde_json::value::RawValue;

use crate::read::claims::Claim;
use crate::read::prose::Prose;
use crate::read::rows::Lines;
use crate::read::{ReadError, generators};
use crate::text::quote;

/// Objects whose keys count as their parent's.
const SETTINGS: [&str; 7] = ["parameters", "params", "cell", "meta", "metadata", "info", "claim"];
const GROUPS: [&str; 4] = ["group", "automorphismgroup", "automorphisms", "symmetry"];
const SIZES: [&str; 9] = [
    "numwords",
    "numcodewords",
    "numblocks",
    "nwords",
    "ncodewords",
    "nblocks",
    "codesize",
    "count",
    "b",
];

/// The entries in their order. A key is in lower case, without `_`, `-` or spaces.
#[derive(Default)]
pub(super) struct Object<'a>(pub Vec<Entry<'a>>);

pub(super) struct Entry<'a> {
    pub key: String,
    pub written: String,
    pub value: &'a str,
}

struct Entries;

impl<'a> Visitor<'a> for Entries {
    type Value = Object<'a>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<M: MapAccess<'a>>(self, mut map: M) -> Result<Object<'a>, M::Error> {
        let mut entries = Vec::new();
        while let Some((written, value)) = map.next_entry::<String, &RawValue>()? {
            let key = written.to_lowercase().replace(['_', '-', ' '], "");
            entries.push(Entry { key, written, value: value.get() });
        }
        Ok(Object(entries))
    }
}

pub(super) fn elements(array: &str) -> Vec<&str> {
    let elements: Vec<&RawValue> = serde_json::from_str(array).unwrap_or_default();
    elements.into_iter().map(RawValue::get).collect()
}

pub(super) fn whole(value: &str) -> Option<u32> {
    value.trim_matches('"').trim().trim_end_matches(".0").parse().ok()
}

impl<'a> Object<'a> {
    pub fn parse(text: &'a str) -> Option<Self> {
        serde_json::Deserializer::from_str(text).deserialize_map(Entries).ok()
    }

    /// In the order of `keys`.
    pub fn entries<'b>(&'b self, keys: &'b [&str]) -> impl Iterator<Item = &'b Entry<'a>> {
        let named =
            |key| self.0.iter().filter(move |entry| entry.key == key && entry.value != "null");
        keys.iter().copied().flat_map(named)
    }

    pub fn number(&self, keys: &[&str]) -> Option<u32> {
        self.entries(keys).find_map(|entry| whole(entry.value))
    }

    fn children(&self, keys: &[&str]) -> Vec<Self> {
        self.entries(keys).filter_map(|entry| Self::parse(entry.value)).collect()
    }

    pub fn is_group(key: &str) -> bool {
        GROUPS.contains(&key) || key.contains("generator") || key == "gens"
    }

    /// What holds inside this object, given what holds `outside` it.
    pub fn prose(&self, outside: &Prose, lines: &Lines<'_>) -> Result<Prose, ReadError> {
        let mut prose = outside.clone();
        let settings = self.children(&SETTINGS);
        for object in settings.iter().chain([self]) {
            prose.stated = object.claim(lines)?.or(prose.stated);
            let text = |entry: &Entry<'_>| serde_json::from_str::<String>(entry.value).ok();
            let credit = object.entries(&["credit", "author", "provenance"]).find_map(text);
            prose.credit = credit.or(prose.credit);
            for entry in object.entries(&["name", "title", "design", "description", "comment"]) {
                text(entry).inspect(|text| prose.hear(lines.of(entry.value), text));
            }
        }
        for object in self.children(&GROUPS).iter().chain(&settings).chain([self]) {
            prose.modulus = object.number(&["mod", "modulus", "modulo"]).or(prose.modulus);
            let is_cyclic = object.entries(&["cyclic"]).any(|entry| entry.value == "true")
                || object.group_name().is_some_and(|name| name.eq_ignore_ascii_case("\"cyclic\""));
            prose.shifts |= is_cyclic;
            if object.entries(&["multiplier", "multipliers"]).next().is_some() {
                prose.hear(0, "multiplier");
            }
            let keys =
                [&["generators", "generator", "gens", "groupgenerators"], &GROUPS[..]].concat();
            for Entry { value, .. } in
                object.entries(&keys).filter(|entry| !entry.value.starts_with('{'))
            {
                let line = lines.of(value);
                if value.starts_with('[') || value.starts_with("\"(") {
                    let listed =
                        generators::split(value).into_iter().filter(|text| !text.is_empty());
                    prose.generators.extend(listed.map(|text| (line, text)));
                }
            }
        }
        Ok(prose)
    }

    /// The name of the group, such as "Z13" or "cyclic".
    pub fn group_name(&self) -> Option<&'a str> {
        self.entries(&GROUPS).map(|entry| entry.value).find(|value| value.starts_with('"'))
    }

    fn claim(&self, lines: &Lines<'_>) -> Result<Claim, ReadError> {
        // The first keys can mean nothing else, so a value that is no number is an error.
        let figure = |sure: &[&str], likely: &[&str]| {
            let is_scalar = |entry: &&Entry<'_>| !entry.value.starts_with(['[', '{']);
            let Some(Entry { value, .. }) = self.entries(sure).find(is_scalar) else {
                return Ok(self.number(likely));
            };
            let cause = || format!("{} is {}, not a whole number", sure[0], quote(value));
            whole(value).map(Some).ok_or_else(|| ReadError::at(lines.of(value), cause()))
        };
        let claim = Claim {
            n: figure(
                &["n", "length"],
                &["v", "numpoints", "npoints", "nbits", "numbits", "points"],
            )?,
            d: figure(
                &["d", "distance", "mindistance"],
                &["minimumdistance", "hammingdistance", "dmin", "mindist"],
            )?,
            w: figure(&["w", "weight"], &["hammingweight", "blocksize"])?,
            size: figure(&["size"], &SIZES)?,
        };
        let k = self.number(&["k"]).filter(|_| self.number(&["v", "t", "lambda"]).is_some());
        let capital_m =
            self.0.iter().find(|entry| entry.written == "M").and_then(|m| whole(m.value));
        let claim = claim.or(Claim { w: k, size: capital_m, ..Claim::default() });
        // A packing has these keys too, so they promise no size.
        let lambda = self.number(&["lambda"]);
        let design = || Claim::design(self.number(&["t"]).unwrap_or(2), claim.n?, k?, lambda?);
        Ok(claim.or(Claim { size: None, ..design().unwrap_or_default() }))
    }
}
