//! The recipes that lead to some codes, as the database has them.

use std::collections::HashMap;

use cwc_codes::derive::recipe;
use cwc_codes::{Cell, Code};
use sqlx::any::AnyRow;
use sqlx::{AssertSqlSafe, Row};

use crate::base::error::Result;
use crate::scheduler::pool::CodeId;
use crate::store::Store;
use crate::store::rows::Columns;
use crate::store::schema::BEFORE_RECIPES;
use crate::store::shelf::unpacked::Unpacked;

const CHAINS: &str = "WITH RECURSIVE chain (link) AS (
        SELECT id FROM codes WHERE hash IN (HASHES)
        UNION SELECT base FROM chain JOIN recipes ON code = link WHERE base IS NOT NULL)
    SELECT id, hash, n, d, w, size, words, base, recipe FROM chain JOIN codes ON id = link
    LEFT JOIN recipes r ON r.code = id LEFT JOIN words p ON p.code = id";
/// For a database from before recipes, which reading does not migrate.
const PLAIN: &str = "SELECT id, hash, n, d, w, size, words
    FROM codes LEFT JOIN words ON code = id WHERE hash IN (HASHES)";

#[derive(Default)]
pub struct Chains {
    ids: HashMap<String, CodeId>,
    links: HashMap<CodeId, Link>,
    unpacked: Unpacked,
}

struct Link {
    cell: Cell,
    size: i64,
    base: Option<CodeId>,
    /// Empty if it is missing.
    recipe: Vec<u8>,
}

impl Store {
    pub(super) async fn chains(&self, hashes: &[String]) -> Result<Chains> {
        let marks: Vec<_> = (1..=hashes.len()).map(|number| format!("${number}")).collect();
        let sql = if self.is_past(BEFORE_RECIPES).await? { CHAINS } else { PLAIN };
        let query = sqlx::query(AssertSqlSafe(sql.replace("HASHES", &marks.join(","))));
        let query = hashes.iter().fold(query.persistent(hashes.len() == 1), |q, hash| q.bind(hash));
        let mut chains = Chains { unpacked: self.shelf.unpacked.clone(), ..Chains::default() };
        for row in query.fetch_all(&self.readers).await? {
            chains.ids.insert(row.try_get("hash")?, row.number("id")?);
            chains.links.insert(row.number("id")?, link(&row)?);
        }
        Ok(chains)
    }
}

fn link(row: &AnyRow) -> Result<Link> {
    let bytes = |column| row.try_get::<Option<Vec<u8>>, _>(column).ok().flatten();
    let recipe = bytes("words").map(|words| recipe::plain(&words)).or_else(|| bytes("recipe"));
    Ok(Link {
        cell: row.cell()?,
        size: row.number("size")?,
        base: row.try_get("base").unwrap_or_default(),
        recipe: recipe.unwrap_or_default(),
    })
}

impl Chains {
    /// The code's own link, then its base's, and so on.
    fn links(&self, hash: &str) -> impl Iterator<Item = &Link> {
        // A base is older than the codes that start from it.
        let base = |id: &CodeId| self.links.get(id)?.base.filter(|base| base < id);
        let ids = std::iter::successors(self.ids.get(hash).copied(), base);
        ids.map_while(|id| self.links.get(&id))
    }

    /// `None` if no such code is stored.
    pub fn cell(&self, hash: &str) -> Option<Cell> {
        Some(self.links(hash).next()?.cell)
    }

    pub fn is_complete(&self, hash: &str) -> bool {
        self.links(hash).all(|link| recipe::is_complete(&link.recipe))
    }

    /// Whatever the recipes give, if they make sense.
    pub fn follow(&self, hash: &str) -> Option<Vec<u8>> {
        let mut chain: Vec<_> = self.links(hash).map(|link| (link.cell, &*link.recipe)).collect();
        chain.reverse();
        let (cell, first) = chain.first_mut()?;
        let plain = self.unpacked.plain(*cell, first);
        *first = plain.as_deref().unwrap_or(first);
        recipe::follow(&chain)
    }

    /// The words that were stored. `None` if they are damaged.
    pub fn words(&self, hash: &str) -> Option<Vec<u8>> {
        let (Link { cell, size, .. }, words) = (self.links(hash).next()?, self.follow(hash)?);
        let found = blake3::Hash::from(Code::hash_of_bytes(*cell, &words));
        let count = words.len() / cell.n().div_ceil(8) as usize;
        (found.to_hex().as_str() == hash && count as i64 == *size).then_some(words)
    }
}
