//! Where a code's words are: in a row of their own if they are few, or else behind a recipe.

use cwc_codes::derive::recipe;
use cwc_codes::{Cell, Code};
use sqlx::Row;
use sqlx::any::AnyRow;
use tokio::task::spawn_blocking;

use super::meter::Meter;
use super::rows::{Columns, cell_query, damaged};
use super::{Store, Tx};
use crate::base::error::{Error, Result};
use crate::scheduler::pool::CodeId;

/// A code of fewer words is stored plain.
pub(super) const FEW_WORDS: usize = 128;
/// Reading a row costs as much as passing over this many words.
const ROW_WORK: i64 = 2000;
/// A code is stored whole once reaching it would cost this many passes over its words.
const MOST_PASSES: i64 = 48;

/// How a code follows from the stored code with the hash `base`.
pub struct Shortcut {
    pub base: String,
    pub recipe: Vec<u8>,
}

/// What a stored code's words are made from.
enum Stored {
    Plain(Vec<u8>),
    Chain(Vec<(Cell, Vec<u8>)>),
}

impl Stored {
    fn words(self) -> Option<Vec<u8>> {
        match self {
            Self::Plain(words) => Some(words),
            Self::Chain(chain) => recipe::follow(&chain),
        }
    }
}

impl Store {
    pub async fn words(&self, hash: &str) -> Result<Vec<u8>> {
        let words = match self.shelf.get(hash) {
            Some(code) => Some(spawn_blocking(move || code.to_bytes()).await?),
            None => self.stored_words(hash).await?,
        };
        words.ok_or_else(|| Error::missing(format!("the words of the code {hash} are not stored")))
    }

    /// As the database has them. `None` if they are missing, or cannot be made out.
    pub(super) async fn stored_words(&self, hash: &str) -> Result<Option<Vec<u8>>> {
        match self.stored(hash).await? {
            Stored::Plain(words) => Ok(Some(words)),
            chain => Ok(spawn_blocking(|| chain.words()).await?),
        }
    }

    /// The verified code of `cell` with this hash. `None` if it is damaged.
    pub(super) async fn code(&self, cell: Cell, hash: &str) -> Result<Option<Code>> {
        if let Some(code) = self.shelf.get(hash) {
            return Ok(Some(code));
        }
        let stored = self.stored(hash).await?;
        let verify = move || Code::from_bytes_with(cell, &stored.words()?, None, &[]).ok();
        let code = self.meter.run(verify).await?;
        code.iter().for_each(|code| self.shelf.put(hash, code));
        Ok(code)
    }

    /// The code that a find of `size` words may differ little from: its parent, or else the best.
    pub async fn kin(
        &self,
        cell: Cell,
        size: usize,
        parent: &str,
    ) -> Result<Option<(String, Code)>> {
        if size < FEW_WORDS {
            return Ok(None);
        }
        let sql =
            "SELECT hash FROM codes WHERE 4 * size BETWEEN 3 * $5 AND 5 * $5 AND id = COALESCE(
            (SELECT id FROM codes WHERE hash = $4 AND n = $1 AND d = $2 AND w = $3),
            (SELECT best FROM cells WHERE n = $1 AND d = $2 AND w = $3))";
        let query = cell_query(sql, cell).bind(parent).bind(size as i64);
        let Some(row) = query.fetch_optional(&self.readers).await? else { return Ok(None) };
        let hash: String = row.try_get(0)?;
        Ok(self.code(cell, &hash).await?.map(|code| (hash, code)))
    }

    async fn stored(&self, hash: &str) -> Result<Stored> {
        // This alone serves a database from before recipes, which reading does not migrate.
        let sql = "SELECT words FROM codes JOIN words ON code = id WHERE hash = $1";
        let plain = sqlx::query_scalar(sql).bind(hash).fetch_optional(&self.readers).await?;
        if let Some(words) = plain {
            return Ok(Stored::Plain(words));
        }
        if !self.has_recipes().await? {
            return Ok(Stored::Chain(Vec::new()));
        }
        // A base is older than the codes that start from it.
        let sql = "WITH RECURSIVE chain (link) AS (
                SELECT id FROM codes WHERE hash = $1
                UNION SELECT base FROM chain JOIN recipes ON code = link WHERE base IS NOT NULL)
            SELECT n, d, w, recipe, words FROM chain JOIN codes ON id = link
            LEFT JOIN recipes r ON r.code = id LEFT JOIN words p ON p.code = id ORDER BY id";
        let rows = sqlx::query(sql).bind(hash).fetch_all(&self.readers).await?;
        rows.iter().map(link).collect::<Result<_>>().map(Stored::Chain)
    }
}

fn link(row: &AnyRow) -> Result<(Cell, Vec<u8>)> {
    let plain: Option<Vec<u8>> = row.try_get("words").map_err(damaged)?;
    let recipe = match plain {
        Some(words) => Some(recipe::plain(&words)),
        None => row.try_get("recipe").map_err(damaged)?,
    };
    Ok((row.cell()?, recipe.unwrap_or_default()))
}

/// Stores the words of the new code `id`.
pub(super) async fn insert(
    tx: &mut Tx,
    meter: &Meter,
    id: CodeId,
    code: &Code,
    shortcut: Option<&Shortcut>,
) -> Result<()> {
    if code.size() < FEW_WORDS {
        let query = sqlx::query("INSERT INTO words VALUES ($1, $2)").bind(id);
        query.bind(code.to_bytes()).execute(&mut **tx).await?;
        return Ok(());
    }
    let work = code.size() as i64 + ROW_WORK;
    if let Some(Shortcut { base, recipe }) = shortcut {
        // Pruning spares past bests and parents, so only those may be bases.
        let sql = "INSERT INTO recipes
            SELECT $1, id, COALESCE(work, size) + $3, $4 FROM codes LEFT JOIN recipes ON code = id
            WHERE hash = $2 AND COALESCE(work, size) < $5
            AND (permanent = 1 OR id = (SELECT parent FROM codes WHERE id = $1))";
        let query = sqlx::query(sql).bind(id).bind(base).bind(work).bind(recipe);
        if query.bind(MOST_PASSES * work).execute(&mut **tx).await?.rows_affected() > 0 {
            return Ok(());
        }
    }
    let code = code.clone();
    let whole = meter.run(move || recipe::whole(&code)).await?;
    let query = sqlx::query("INSERT INTO recipes VALUES ($1, NULL, $2, $3)").bind(id).bind(work);
    query.bind(whole).execute(&mut **tx).await?;
    Ok(())
}
