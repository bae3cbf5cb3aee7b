//! `cwc sync`

mod dating;
mod visitor;

use std::io::{Write, stdout};
use std::path::Path;
use std::time::Duration;

use anyhow::{Context, Result, ensure};
use cwc_codes::reference::{Date, Link, Page, read_page};
use cwc_codes::{Hints, Reading, text};
use cwc_proto::Client;
use cwc_proto::view::Bound;
use tokio::task::block_in_place;
use url::Url;

use self::visitor::{Download, Outage, Visitor};
use super::reference::load::{Earlier, load};
use crate::console::exit::{Exit, note};
use crate::files;
use crate::flags::filter::{Filter, all_bounds};
use crate::print::{count, plain};
use crate::site::Site;

const BROUWER: &str = "https://aeb.win.tue.nl/codes/Andw.html";
const MAX_PAGE_BYTES: u64 = 8 << 20;
const MAX_CODE_BYTES: u64 = 256 << 20;
/// After this many in a row, it is the server that is failing, not a link.
const MOST_OUTAGES: usize = 3;

/// Load the bounds on Brouwer's page, and download the codes that it links
#[derive(clap::Args)]
#[command(after_help = "All of the page's bounds are loaded; --n, --d and --w choose the codes.
A code is downloaded only if it is larger than its cell's best, so a second run resumes the first.

Examples:
  cwc sync --no-codes
  cwc sync --n 29..40 --d 8")]
pub struct Args {
    /// The page, or a mirror of it
    #[arg(long, default_value = BROUWER, value_parser = web_address)]
    url: Url,
    /// The day on which the page's figures stood [default: today, or for a mirror its own date]
    #[arg(long, value_name = "YYYY-MM-DD")]
    date: Option<Date>,
    #[command(flatten)]
    filter: Filter,
    /// Load only the bounds
    #[arg(long, conflicts_with = "filter")]
    no_codes: bool,
    /// The wait between two requests
    #[arg(long, default_value = "1s", value_name = "TIME", value_parser = crate::flags::time::duration)]
    pause: Duration,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let mut visitor = Visitor::new(self.pause);
        let found = block_in_place(|| self.page(&mut visitor));
        let (mut page, base) = found.with_context(|| public(&self.url))?;
        for oddity in &page.oddities {
            note(format_args!("warning: skipped {oddity}"));
        }
        page.links.retain(|Link { cell, .. }| self.filter.admits(cell.n(), cell.d(), cell.w()));
        site.write(async |client| {
            writeln!(stdout(), "{}", load(&client, &page.references, Earlier::Replace).await?).ok();
            if !self.no_codes {
                download(&client, &mut visitor, &base, &page.links).await?;
            }
            Ok(Exit::Done)
        })
        .await
    }

    /// With the address that its links start from.
    fn page(&self, visitor: &mut Visitor) -> Result<(Page, Url)> {
        let Download { bytes, url: base, modified } = visitor.get(&self.url, MAX_PAGE_BYTES)?;
        let (html, is_live) = (text::decode(&bytes)?, self.url.as_str() == BROUWER);
        let source = if is_live { "brouwer".into() } else { public(&self.url) };
        let (date, remark) = match self.date.or(is_live.then(Date::today)) {
            Some(date) => (date, None),
            None => dating::mirror(&html, modified.as_deref()).map(|(d, why)| (d, Some(why)))?,
        };
        let page = read_page(&html, &source, date);
        ensure!(!page.references.is_empty(), "the page has no table of bounds on A(n,d,w)");
        remark.into_iter().for_each(note);
        Ok((page, base))
    }
}

async fn download(
    client: &Client,
    visitor: &mut Visitor,
    base: &Url,
    links: &[Link],
) -> Result<()> {
    let bounds = all_bounds(client).await?;
    let (mut stored, mut held, mut skipped, mut outages) = (0, 0, 0, 0);
    for link @ Link { cell, href, .. } in links {
        let url = base.join(href).ok().filter(|url| url.origin() == base.origin());
        let Some(url) = url else {
            note(plain(&format!("warning: {cell}: skipped {href}, which is not on the same site")));
            skipped += 1;
            continue;
        };
        let source = public(&url);
        if bounds.iter().any(|bound| settles(bound, link, &source)) {
            held += 1;
            continue;
        }
        match block_in_place(|| code(visitor, &url)) {
            Ok(reading) => {
                store(client, link, &source, &reading).await?;
                (stored, outages) = (stored + 1, 0);
            }
            Err(error) => {
                note(plain(&format!("warning: {cell}: skipped {source}: {error:#}")));
                skipped += 1;
                outages = if error.is::<Outage>() { outages + 1 } else { 0 };
                ensure!(outages < MOST_OUTAGES, "the server is failing; run cwc sync again later");
            }
        }
    }
    note(format_args!(
        "{} downloaded, {held} not needed, {skipped} skipped",
        count(stored, "code")
    ));
    Ok(())
}

/// Whether a stored code makes a download pointless. A misplaced link's file is in another cell.
fn settles(bound: &Bound, Link { cell, size, .. }: &Link, source: &str) -> bool {
    if (bound.n, bound.d, bound.w) == (cell.n(), cell.d(), cell.w()) {
        bound.size >= Some(*size)
    } else {
        bound.source.as_deref() == Some(source)
    }
}

fn code(visitor: &mut Visitor, url: &Url) -> Result<Reading> {
    let bytes = visitor.get(url, MAX_CODE_BYTES)?.bytes;
    Ok(cwc_codes::read(&bytes, Hints { path: Some(Path::new(url.path())), ..Hints::default() })?)
}

async fn store(client: &Client, link: &Link, source: &str, reading: &Reading) -> Result<()> {
    let Reading { code, group, credit, .. } = reading;
    let label = (!link.label.is_empty()).then(|| format!("[{}] in the table", link.label));
    let credit = credit.clone().or(label).unwrap_or_default();
    client
        .import(code, group.as_ref(), source, &credit)
        .await
        .with_context(|| source.to_owned())?;
    let claim = files::claim(reading);
    writeln!(stdout(), "{source}: {claim}").ok();
    if code.cell().canonical() != link.cell || (code.size() as u64) < link.size {
        let Link { cell, size, .. } = link;
        note(format_args!("warning: the link for {cell} >= {size} shows only {claim}"));
    }
    Ok(())
}

fn web_address(text: &str) -> Result<Url, &'static str> {
    let url = Url::parse(text).ok().filter(|url| ["http", "https"].contains(&url.scheme()));
    url.ok_or("give an address that starts with https:// or http://")
}

/// Without a password or a query, which may be secret.
fn public(url: &Url) -> String {
    format!("{}{}", url.origin().ascii_serialization(), url.path())
}
