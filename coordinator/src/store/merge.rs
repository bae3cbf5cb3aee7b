//! Folds another database's codes and ledger into this one. Doing that again adds nothing.

use std::cmp::Reverse;
use std::collections::HashSet;

use cwc_codes::{Code, Group};
use cwc_proto::v1;
use sqlx::any::AnyRow;
use sqlx::{AssertSqlSafe, Row};

use super::admit::{IMPORT, SEARCH, admit, recrown};
use super::entry::{Entry, Origin};
use super::rows::Columns;
use super::schema::BEFORE_LEDGER;
use super::{Commit, Store};
use crate::base::error::Result;

/// The tables of pages, with the columns that say what a page is about.
const PAGES: [(&str, &[&str]); 2] = [("catalogue", &["degree"]), ("ledger", &["n", "d", "w"])];

#[derive(Clone, Debug, Default)]
pub struct Merged {
    /// The codes that were new here.
    pub codes: usize,
    /// The cells whose best code grew.
    pub raised: usize,
    /// The hashes of the codes that were left out, since they did not pass the verifier.
    pub damaged: Vec<String>,
}

/// Which of a cell's codes is the best, whichever came first.
fn rank(code: &v1::CodeInfo) -> impl Ord + '_ {
    (code.size, [IMPORT, SEARCH].contains(&code.method.as_str()), Reverse(&code.hash))
}

impl Store {
    pub async fn merge(&self, other: &Store) -> Result<Merged> {
        self.audit().await?;
        let (ours, theirs) = (self.bests().await?, other.bests().await?);
        let (mut merged, mut last) = (Merged::default(), 0);
        // By id, so that parents and seeds come first.
        while let Some((info, words)) = other.next_code(&mut last).await? {
            let is_known = self.is_sound(&info.hash).await?;
            // A known code may still gain a source.
            if is_known && info.source.is_empty() {
                continue;
            }
            let hash = info.hash.clone();
            let entry = match words {
                Ok(words) => self.entry_from(other, last, info, words).await?,
                Err(_) => None,
            };
            let Some(entry) = entry else {
                merged.damaged.extend((!is_known).then_some(hash));
                continue;
            };
            let entry = self.judge(entry).await?;
            let mut tx = self.begin(Commit::Quick).await?;
            admit(self, &mut tx, entry).await?;
            tx.commit().await?;
            merged.codes += usize::from(!is_known);
        }
        self.mend().await?;
        if other.is_past(BEFORE_LEDGER).await? {
            for (table, keys) in PAGES {
                self.merge_pages(other, table, keys).await?;
            }
        }
        let mut tx = self.begin(Commit::Durable).await?;
        for (cell, best) in theirs.iter().filter(|(_, best)| !merged.damaged.contains(&best.hash)) {
            let own = ours.get(cell);
            recrown(&mut tx, *cell, own.filter(|own| rank(own) > rank(best)).unwrap_or(best))
                .await?;
            merged.raised += usize::from(own.is_none_or(|own| own.size < best.size));
        }
        tx.commit().await?;
        Ok(merged)
    }

    /// The code with this `id` in the other database, unless it fails the verifier.
    async fn entry_from(
        &self,
        other: &Store,
        id: i64,
        info: v1::CodeInfo,
        words: Vec<u8>,
    ) -> Result<Option<Entry>> {
        let sql = "SELECT child.permanent, COALESCE(parent.hash, '') FROM codes child
            LEFT JOIN codes parent ON parent.id = child.parent WHERE child.id = $1";
        let row: Option<(i64, String)> =
            sqlx::query_as(sql).bind(id).fetch_optional(&other.readers).await?;
        let ((permanent, parent), cell) = (row.unwrap_or_default(), cwc_proto::cell(info.cell)?);
        let kin = self.kin(cell, info.size as usize, &parent).await?;
        let verify = move || {
            let group = cwc_proto::group(info.group.clone(), cell).unwrap_or_default();
            let (like, generators) =
                (kin.as_ref().map(|kin| &kin.1), group.as_ref().map_or(&[][..], Group::generators));
            let code = Code::from_bytes_with(cell, &words, like, generators).ok()?;
            let (hash, parent) = (info.hash.clone(), Some(parent).filter(|hash| !hash.is_empty()));
            let origin = Origin::Merged { info: Box::new(info), parent, permanent: permanent != 0 };
            let entry = Some(Entry::new(code, group, origin)).filter(|entry| entry.hash == hash)?;
            Some(match kin {
                Some((hash, base)) => entry.beside(hash, &base),
                None => entry,
            })
        };
        self.meter.run(verify).await
    }

    /// A page is never changed, so one with the same bytes has been merged before.
    async fn merge_pages(&self, other: &Store, table: &str, keys: &[&str]) -> Result<()> {
        let marks = String::from_iter((1..=keys.len()).map(|number| format!("${number}, ")));
        let insert = format!(
            "INSERT INTO {table} ({}, page) VALUES ({marks}${})",
            keys.join(", "),
            keys.len() + 1
        );
        let read = |row: &AnyRow| -> Result<(Vec<i64>, Vec<u8>)> {
            Ok((
                keys.iter().map(|key| row.number(key)).collect::<Result<_>>()?,
                row.try_get("page")?,
            ))
        };
        let mut known = HashSet::new();
        for (store, is_new) in [(self, false), (other, true)] {
            let mut last = 0i64;
            loop {
                let sql = format!("SELECT * FROM {table} WHERE id > $1 ORDER BY id LIMIT 256");
                let rows =
                    sqlx::query(AssertSqlSafe(sql)).bind(last).fetch_all(&store.readers).await?;
                let Some(row) = rows.last() else { break };
                last = row.number("id")?;
                let mut pages = rows.iter().map(read).collect::<Result<Vec<_>>>()?;
                pages.retain(|(about, page)| {
                    known.insert((about.clone(), blake3::hash(page))) && is_new
                });
                if !pages.is_empty() {
                    let mut tx = self.begin(Commit::Quick).await?;
                    for (about, page) in pages {
                        let query = about
                            .into_iter()
                            .fold(sqlx::query(AssertSqlSafe(insert.clone())), |query, key| {
                                query.bind(key)
                            });
                        query.bind(page).execute(&mut *tx).await?;
                    }
                    tx.commit().await?;
                }
            }
        }
        Ok(())
    }
}
