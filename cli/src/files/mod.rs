//! Users' files: finding, reading and saving them.

pub mod index;
mod save;
mod spare;
mod walk;

use std::fs::File;
use std::io::{Read, stdin};
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use cwc_codes::derive::Derivation;
use cwc_codes::{Cell, Format, Hints, Reading};
use cwc_proto::{Client, scatter, v1};

pub use self::save::{Destination, overwrite, save, save_code, spare_database};
pub use self::walk::walk;
use crate::print::plain;

/// Room for 2^24 words of 128 bits.
const MAX_CODE_BYTES: u64 = 4 << 30;
const STDIN: &str = "-";

/// What the user says of the files to be read.
#[derive(Clone, Copy, Default, clap::Args)]
pub struct Claims {
    /// The cell that the words belong to [default: from the file, its name, its folder or its words]
    #[arg(long, value_name = "N,D,W")]
    cell: Option<Cell>,
    /// How to read a list of words that does not say [default: from its content]
    #[arg(long, value_parser = format_parser())]
    format: Option<Format>,
}

pub fn format_parser() -> impl TypedValueParser<Value = Format> {
    PossibleValuesParser::new(Format::all().map(Format::name))
        .try_map(|name| name.parse::<Format>())
}

/// A file that should hold a code, with what its folder's index says of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CodeFile {
    pub path: PathBuf,
    /// Which of the file's codes is meant, once it is read and has several or is an archive.
    pub part: Option<String>,
    pub source: Option<String>,
    pub credit: Option<String>,
    pub derivation: Option<Derivation>,
}

impl CodeFile {
    pub fn new(path: PathBuf) -> Self {
        Self { path, part: None, source: None, credit: None, derivation: None }
    }

    pub fn name(&self) -> String {
        let file = name(&self.path);
        self.part.as_ref().map_or_else(|| file.clone(), |part| format!("{file} ({part})"))
    }

    /// Reads and verifies each code of the file, of which there is at least one or an error.
    /// An error names the file and the part.
    pub fn read(
        &self,
        Claims { cell, format }: Claims,
        mut each: impl FnMut(Self, Result<Reading>),
    ) {
        let bytes = match read(&self.path, MAX_CODE_BYTES) {
            Ok(bytes) => bytes,
            Err(error) => return each(self.clone(), Err(error)),
        };
        // A bare name still has a folder, which may give d.
        let path = std::path::absolute(&self.path).ok().filter(|_| self.path != Path::new(STDIN));
        let hints = Hints { path: path.as_deref(), cell, format };
        cwc_codes::read_each(&bytes, hints, |part, reading| {
            let file = Self { part: part.map(plain), ..self.clone() };
            let reading = reading.with_context(|| file.name());
            each(file, reading);
        });
    }

    /// Consequences wait for the last original, since most would be passed by a later one.
    pub async fn import(
        &self,
        client: &Client,
        reading: &Reading,
        next: Option<&Self>,
    ) -> Result<v1::Receipt> {
        let whole = v1::ImportChunk {
            cell: Some(reading.code.cell().into()),
            group: reading.group.as_ref().map(Into::into),
            source: self
                .source
                .clone()
                .unwrap_or_else(|| cwc_codes::credit::source_of_file(self.name())),
            credit: self.credit.clone().or_else(|| reading.credit.clone()).unwrap_or_default(),
            words: reading.code.to_bytes(),
            derivation: self.derivation.map(Derivation::name).unwrap_or_default().to_owned(),
            more: next.is_some_and(|next| next.derivation.is_some() == self.derivation.is_some()),
        };
        let stored = client.codes().import(tokio_stream::iter(scatter(whole))).await;
        Ok(stored.with_context(|| self.name())?.into_inner())
    }
}

/// Each code of the files named, and of those under the folders named.
pub fn read_all(
    paths: &[PathBuf],
    claims: Claims,
    mut each: impl FnMut(Option<CodeFile>, Result<Reading>),
) {
    for file in walk(paths) {
        match file {
            Ok(file) => file.read(claims, |file, reading| each(Some(file), reading)),
            Err(error) => each(None, Err(error)),
        }
    }
}

pub fn name(path: &Path) -> String {
    if path == Path::new(STDIN) { "standard input".into() } else { plain(&path.to_string_lossy()) }
}

/// A whole file, or standard input for `-`. An error names the file.
pub fn read(path: &Path, limit: u64) -> Result<Vec<u8>> {
    let too_long = || format!("the file is longer than {} MiB", limit >> 20);
    let whole = || {
        let mut bytes = Vec::new();
        if path == Path::new(STDIN) {
            stdin().take(limit + 1).read_to_end(&mut bytes)?;
        } else {
            let file = File::open(path)?;
            ensure!(file.metadata()?.len() <= limit, too_long());
            file.take(limit + 1).read_to_end(&mut bytes)?;
        }
        ensure!(bytes.len() as u64 <= limit, too_long());
        Ok(bytes)
    };
    whole().with_context(|| name(path))
}

/// Such as "A(28,8,6) >= 132".
pub fn claim(reading: &Reading) -> String {
    format!("{} >= {}", reading.code.cell(), reading.code.size())
}

/// The format, what was taken for the words, and whatever was inferred.
pub fn remarks(reading: &Reading) -> String {
    let mut remarks = vec![reading.format.to_string()];
    remarks.extend(reading.layout.iter().map(|layout| format!("read as {layout}")));
    remarks.extend(reading.notes.iter().cloned());
    plain(&remarks.join("; "))
}
