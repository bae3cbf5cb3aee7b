//! `cwc codebook`

mod order;
mod report;
mod supply;

use std::io::{self, Write, stderr, stdout};
use std::path::{Path, PathBuf};
use std::time::Duration;

use anyhow::{Context, Result, bail, ensure};
use clap::{ArgGroup, value_parser};
use cwc_codes::codebook::{Book, MOST_ROWS, read_names, read_pairs};
use cwc_codes::{Cell, Code};
use cwc_coordinator::Database;

use self::order::Order;
use self::supply::Supply;
use crate::console::exit::{Exit, note};
use crate::files;
use crate::flags::time::duration;
use crate::print::{self, count};
use crate::site::Site;

const MAX_BYTES: u64 = 512 << 20;

/// Design a codebook: enough words for your names, on the fewest bits, evenly used
#[derive(clap::Args)]
#[command(group = ArgGroup::new("rows").required(true).multiple(true), after_help = "Examples:
  cwc codebook --size 140 --weight 4 --distance 4 --out panel.csv
  cwc codebook --names genes.csv --blanks 10 --weight 4 --distance 4 --out panel.json
  cwc codebook --extend panel.csv --size 200 --out larger.csv")]
pub struct Args {
    /// The number of words, with those of --extend and without --blanks
    #[arg(long, group = "rows", conflicts_with = "names", value_parser = value_parser!(u32).range(1..=MOST_ROWS as i64))]
    size: Option<u32>,
    /// A name on each line, or a table with the column name, and optionally id and abundance
    #[arg(long, group = "rows", value_name = "FILE")]
    names: Option<PathBuf>,
    /// Add this many controls
    #[arg(long, group = "rows", value_name = "COUNT", value_parser = value_parser!(u32).range(0..=MOST_ROWS as i64))]
    blanks: Option<u32>,
    /// The bits that each word has set [default with --extend: the old words']
    #[arg(long, required_unless_present = "extend", value_parser = value_parser!(u32).range(1..=128))]
    weight: Option<u32>,
    /// The least Hamming distance between words [default with --extend: the old words']
    #[arg(long, required_unless_present = "extend", value_parser = value_parser!(u32).range(1..=256))]
    distance: Option<u32>,
    /// The number of bits [default: the fewest that are found to do]
    #[arg(long, value_parser = value_parser!(u32).range(1..=128))]
    length: Option<u32>,
    /// Keep every row of this codebook, and add bits only if there is no other way
    #[arg(long, value_name = "FILE")]
    extend: Option<PathBuf>,
    /// Pairs of bits that no new word may have together: two names, or numbers from 1, on each line
    #[arg(long, value_name = "FILE")]
    avoid: Option<PathBuf>,
    /// Where to write it [default: standard output]
    #[arg(long, value_name = "FILE")]
    out: Option<PathBuf>,
    /// [default: starfish if --out ends in .json, and else merlin]
    #[arg(long, value_enum)]
    format: Option<Form>,
    /// For starfish, the bits that one round images [default: the old codebook's, or 1]
    #[arg(long, value_parser = value_parser!(u32).range(1..=128))]
    channels: Option<u32>,
    /// Search about this long at each length that the known codes do not settle [default: a moment]
    #[arg(long, value_parser = duration)]
    time: Option<Duration>,
    /// Another seed gives another codebook
    #[arg(long, default_value_t = 1)]
    seed: u64,
    /// Print the rows and the bits' loads as a JSON object
    #[arg(long)]
    json: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Form {
    Merlin,
    Starfish,
}

fn read<T, E>(path: Option<&Path>, parse: impl FnOnce(&[u8]) -> Result<T, E>) -> Result<Option<T>>
where
    E: std::error::Error + Send + Sync + 'static,
{
    path.map(|path| parse(&files::read(path, MAX_BYTES)?).with_context(|| files::name(path)))
        .transpose()
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let out = self.out.as_deref().filter(|&path| path != "-");
        out.map(|path| self.spare_inputs(site, path)).transpose()?;
        let mut book = read(self.extend.as_deref(), |bytes| Book::read(bytes, self.channels))?
            .unwrap_or_default();
        let old = self
            .extend
            .as_deref()
            .map(|path| self.old_code(&book).with_context(|| files::name(path)))
            .transpose()?;
        let avoided =
            read(self.avoid.as_deref(), |bytes| read_pairs(bytes, &book.bits))?.unwrap_or_default();
        let names = read(self.names.as_deref(), read_names)?;
        let order = Order::new(&book, self.size, names, self.blanks.unwrap_or(0))?;
        let shape = old.as_ref().map(Code::cell);
        let weight = self.weight.or(shape.map(Cell::w)).unwrap_or(1);
        let distance = self.distance.or(shape.map(Cell::d)).unwrap_or(2).next_multiple_of(2);
        if let Some((length, last)) =
            self.length.zip(avoided.iter().map(|pair| u32::from(pair.1) + 1).max())
        {
            ensure!(last <= length, "--avoid names bit {last}, but there are only {length}");
        }
        let has_pair =
            |word: &&u128| avoided.iter().any(|&(low, high)| *word >> low & *word >> high & 1 == 1);
        match book.words().iter().filter(has_pair).count() {
            0 => {}
            rows => note(format_args!("note: an avoided pair stays in {}", count(rows, "old row"))),
        }

        let size = book.rows.len() + order.len();
        let supply =
            Supply { size, weight, distance, old, avoided, time: self.time, seed: self.seed };
        let found = site.peek(async |client| supply.find(&client, self.length).await).await?;
        book.lengthen(found.cell.n());
        book.channels = self.channels.or(book.channels);
        let weights = order.fill(&mut book, found.words, self.seed);
        Code::new(found.cell, book.words()).context("the codebook does not pass the verifier")?;

        let is_json =
            out.and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case("json"));
        let form = self.format.unwrap_or(if is_json { Form::Starfish } else { Form::Merlin });
        if let Some(text) = book.formula().filter(|_| form == Form::Merlin) {
            bail!("a spreadsheet would take {text:?} for a formula; rename it");
        }
        let write = |out: &mut dyn Write| -> io::Result<()> {
            if form == Form::Merlin { book.write_merlin(out) } else { book.write_starfish(out) }
        };
        let report = report::Report::new(&book, found.cell, found.least, weights.as_deref());
        out.map(|path| files::save(path, |file| write(file))).transpose()?;
        if self.json {
            print::json(&mut stdout(), &report)?;
        } else if out.is_some() {
            report.describe(&mut stdout())?;
        } else {
            write(&mut stdout())?;
            report.describe(&mut stderr())?;
        }
        Ok(Exit::Done)
    }

    fn spare_inputs(&self, site: &Site, out: &Path) -> Result<()> {
        if let Database::File(own) = site.database() {
            files::spare_database(out, Some(&own))?;
        }
        let is_out = |path: &PathBuf| {
            path.canonicalize().is_ok_and(|own| out.canonicalize().is_ok_and(|out| own == out))
        };
        let is_input = [&self.names, &self.avoid, &self.extend].into_iter().flatten().any(is_out);
        ensure!(!is_input, "cannot write {}: it is one of the inputs", files::name(out));
        Ok(())
    }

    /// The old words, verified. Errors name the rows.
    fn old_code(&self, book: &Book) -> Result<Code> {
        let weight =
            self.weight.or(book.rows.first().map(|row| row.word.count_ones())).unwrap_or(0);
        if let Some(row) = book.rows.iter().find(|row| row.word.count_ones() != weight) {
            bail!("{:?} has weight {}, not {weight}", row.name, row.word.count_ones());
        }
        let at =
            |d| anyhow::Ok(Code::new(Cell::new(book.bits.len() as u32, d, weight)?, book.words())?);
        let wanted = self.distance.unwrap_or(2);
        let mut code = at(wanted).or_else(|error| {
            let close = |(at, row): (usize, &cwc_codes::codebook::Row)| {
                let other = book.rows[..at]
                    .iter()
                    .find(|other| (other.word ^ row.word).count_ones() < wanted)?;
                Some(format!(
                    "{:?} and {:?} are at distance {}",
                    other.name,
                    row.name,
                    (other.word ^ row.word).count_ones()
                ))
            };
            book.rows
                .iter()
                .enumerate()
                .find_map(close)
                .map_or(Err(error), |cause| bail!("{cause}, under {wanted}"))
        })?;
        if self.distance.is_none() {
            ensure!(code.size() > 1, "one word has no distance; give --distance");
            while let Ok(further) = at(code.cell().d() + 2) {
                code = further;
            }
        }
        Ok(code)
    }
}
