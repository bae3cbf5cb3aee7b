//! The best code that cwc has found from nothing for each published cell.
//!
//! It is data beside the search, which never reads it. `index.csv` has a row for each code, and
//! `codes/` a file. A code is verified when it comes in, and again whenever it is unpacked.

mod pack;

use std::collections::BTreeMap;
use std::sync::LazyLock;

use cwc_codes::{Cell, Code, Group};
use serde::{Deserialize, Serialize};

pub use self::pack::{pack, unpack};

/// By name.
static FILES: &[(&str, &[u8])] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// A row of the index.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Entry {
    pub n: u32,
    pub d: u32,
    pub w: u32,
    pub size: u64,
    pub hash: String,
    /// The run that found it, as `README.md` names and describes it.
    pub run: String,
    /// The strategy or the derivation of its last step, if that is known.
    pub method: String,
    /// The construction that its search started from, with its credit.
    pub construction: String,
}

/// The rows of an index, by cell.
pub fn read_index(text: &[u8]) -> Result<BTreeMap<Cell, Entry>, String> {
    let row = |entry: csv::Result<Entry>| {
        let entry = entry.map_err(|error| error.to_string())?;
        Ok((Cell::new(entry.n, entry.d, entry.w).map_err(|error| error.to_string())?, entry))
    };
    csv::Reader::from_reader(text).deserialize().map(row).collect()
}

/// The built-in index. A test sees any loss.
pub fn entries() -> &'static BTreeMap<Cell, Entry> {
    static ALL: LazyLock<BTreeMap<Cell, Entry>> =
        LazyLock::new(|| read_index(include_bytes!("../index.csv")).unwrap_or_default());
    &ALL
}

impl Entry {
    pub fn file_name(&self) -> String {
        format!("{}.{}.{}", self.n, self.d, self.w)
    }

    /// The built-in code, verified, with a group that preserves it if one is known.
    pub fn code(&self) -> Result<(Code, Option<Group>), String> {
        let place = FILES.binary_search_by_key(&&*self.file_name(), |file| file.0);
        self.code_from(FILES[place.map_err(|_| "its file is missing")?].1)
    }

    /// The same from the bytes of its file.
    pub fn code_from(&self, bytes: &[u8]) -> Result<(Code, Option<Group>), String> {
        let (code, group) =
            unpack(Cell::new(self.n, self.d, self.w).map_err(|e| e.to_string())?, bytes)?;
        let hash = String::from_iter(code.hash().iter().map(|byte| format!("{byte:02x}")));
        match (hash == self.hash, code.size() as u64 == self.size) {
            (true, true) => Ok((code, group)),
            _ => Err("its words are not those of its row".to_owned()),
        }
    }
}
