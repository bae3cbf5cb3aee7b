//! The codes that `inspect` and `compare` are asked about: in files, or stored.

use std::fmt;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result};
use cwc_codes::{Cell, CellError, Code};
use serde_json::{Value, json};

use crate::files::{self, Claims};
use crate::print::plain;
use crate::site::Site;

const STEPS_PER_EFFORT: f64 = 1e9;

#[derive(clap::Args)]
pub struct Subjects {
    /// A file in any format, - for standard input, N,D,W for a cell's best code, or the start of a
    /// stored code's hash
    #[arg(required = true, value_name = "CODE")]
    codes: Vec<String>,
    #[command(flatten)]
    claims: Claims,
    /// The most work for each question, in billions of steps: very roughly, seconds
    #[arg(long, default_value = "10", value_name = "NUMBER", value_parser = effort)]
    effort: f64,
}

pub struct Subject {
    pub code: Code,
    name: String,
    /// How a file was read, or a stored code's hash.
    remarks: String,
}

fn effort(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&effort: &f64| effort > 0.0).ok_or("give a number above 0")
}

impl Subjects {
    pub fn steps(&self) -> u64 {
        (self.effort * STEPS_PER_EFFORT) as u64
    }

    /// The database is opened only for what is no file.
    pub async fn load(&self, site: &Site) -> Result<Vec<Subject>> {
        let (mut subjects, mut rest) = (Vec::new(), &self.codes[..]);
        let is_number = |word: &String| word.parse::<u16>().is_ok() && !Path::new(word).exists();
        while let Some(first) = rest.first() {
            let spaced = rest.get(..3).filter(|three| three.iter().all(is_number));
            let name = spaced.map_or_else(|| first.clone(), |three| three.join(","));
            rest = &rest[spaced.map_or(1, <[_]>::len)..];
            let cell = name.parse::<Cell>();
            let is_hash = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_hexdigit());
            if Path::new(&name).exists() || cell == Err(CellError::Syntax) && !is_hash {
                subjects.extend(self.in_file(name.into())?);
            } else {
                let cell = if is_hash { None } else { Some(cell?) };
                subjects.push(stored(site, &name, cell).await?);
            }
        }
        Ok(subjects)
    }

    fn in_file(&self, path: PathBuf) -> Result<Vec<Subject>> {
        let mut subjects = Vec::new();
        files::read_all(&[path], self.claims, |file, reading| {
            let name = file.map(|file| file.name()).unwrap_or_default();
            subjects.push(reading.map(|read| Subject {
                remarks: files::remarks(&read),
                code: read.code,
                name,
            }));
        });
        subjects.into_iter().collect()
    }
}

async fn stored(site: &Site, name: &str, cell: Option<Cell>) -> Result<Subject> {
    let fetch = async |client: cwc_proto::Client| match cell {
        Some(cell) => Ok(client.best(cell).await?),
        None => client.code(name).await.with_context(|| format!("{name} is no file")),
    };
    let (info, code) = site.read(fetch).await?;
    let flipped = cell.is_some_and(|cell| cell != code.cell());
    let remarks =
        format!("{}stored as {}", if flipped { "its complement is " } else { "" }, info.hash);
    Ok(Subject { code: if flipped { code.complement() } else { code }, name: plain(name), remarks })
}

impl Subject {
    pub fn object(&self) -> Value {
        let cell = self.code.cell();
        json!({
            "name": self.name, "n": cell.n(), "d": cell.d(), "w": cell.w(),
            "size": self.code.size(), "hash": cwc_proto::hash(&self.code),
        })
    }
}

impl fmt::Display for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {} >= {} ({})", self.name, self.code.cell(), self.code.size(), self.remarks)
    }
}
