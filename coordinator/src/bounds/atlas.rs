//! The built-in atlas, as codes that a database has without storing them.

use cwc_atlas::{Entry, entries};
use cwc_codes::credit::ATLAS;
use cwc_codes::{Cell, Code, Group};
use cwc_proto::v1;

use crate::base::error::{Error, Result};

/// Either all of it or nothing.
#[derive(Clone, Copy, Default)]
pub struct Atlas {
    pub is_on: bool,
}

impl Atlas {
    /// As a campaign has it.
    pub fn of(self, plan: &v1::Plan) -> Self {
        Self { is_on: self.is_on && !plan.no_atlas }
    }

    pub fn all(self) -> impl Iterator<Item = (Cell, &'static Entry)> {
        let all = self.is_on.then(entries).into_iter().flatten();
        all.map(|(&cell, entry)| (cell, entry))
    }

    pub fn get(self, cell: Cell) -> Option<&'static Entry> {
        self.is_on.then(|| entries().get(&cell)).flatten()
    }

    /// The cell's code, if it is larger than the one that is stored.
    pub fn above(self, cell: Cell, stored: Option<&v1::CodeInfo>) -> Option<&'static Entry> {
        self.get(cell).filter(|entry| entry.size > stored.map_or(0, |code| code.size))
    }

    /// The one code whose hash starts so.
    pub fn find(self, start: &str) -> Option<&'static Entry> {
        let start = start.to_ascii_lowercase();
        let mut found =
            self.all().map(|(_, entry)| entry).filter(|entry| entry.hash.starts_with(&start));
        found.next().filter(|_| found.next().is_none())
    }
}

/// Without its group, which only its file has.
pub fn info(entry: &Entry) -> v1::CodeInfo {
    let Entry { n, d, w, size, .. } = *entry;
    let how =
        if entry.method.is_empty() { String::new() } else { format!(", by {}", entry.method) };
    let construction = entry.construction.clone();
    v1::CodeInfo {
        hash: entry.hash.clone(),
        cell: Some(v1::Cell { n, d, w }),
        size,
        method: ATLAS.to_owned(),
        source: format!("run \"{}\"{how}", entry.run),
        discovery: (!construction.is_empty())
            .then(|| v1::Discovery { construction, ..Default::default() }),
        ..Default::default()
    }
}

/// Verifies the code, off the runtime's threads.
pub async fn unpack(entry: &'static Entry) -> Result<(v1::CodeInfo, Code, Option<Group>)> {
    let unpacked = tokio::task::spawn_blocking(|| entry.code()).await?;
    let damaged = |cause| {
        Error::internal(format!("the atlas's code {} is damaged: {cause}", entry.file_name()))
    };
    let (code, group) = unpacked.map_err(damaged)?;
    Ok((v1::CodeInfo { group: group.as_ref().map(Into::into), ..info(entry) }, code, group))
}
