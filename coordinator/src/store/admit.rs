//! The one way in for a code.

mod mend;

use cwc_codes::credit::ATLAS;
use cwc_codes::{Cell, Group};
use cwc_proto::v1;
use prost::Message;
use sqlx::Row;

use super::entry::{Entry, Origin};
use super::rows::{Columns, cell_query, generators};
use super::{Commit, Store, Tx, pools, rules, words};
use crate::base::error::Result;
use crate::scheduler::pool::{CodeId, Member, Pool};

pub(super) const IMPORT: &str = "import";
pub(super) const SEARCH: &str = "search";
pub(super) const TRIVIAL: &str = "trivial";
/// Stands for a code in its pool until it has an id.
const NEWCOMER: CodeId = -1;

impl Store {
    /// Stores a code durably if it is an import, leads under a user's group or rules, or earns a place in its
    /// cell's pool. A damaged copy of it is healed.
    pub async fn admit(&self, entry: Entry) -> Result<v1::Receipt> {
        // Damage to the best or to a copy of this code must come to light first.
        self.best(entry.cell()).await?;
        self.is_sound(&entry.hash).await?;
        self.mend().await?;
        let entry = self.judge(entry).await?;
        let mut tx = self.begin(Commit::Durable).await?;
        let receipt = admit(self, &mut tx, entry).await?;
        tx.commit().await?;
        self.mend().await?;
        Ok(receipt)
    }
}

pub(super) async fn admit(store: &Store, tx: &mut Tx, entry: Entry) -> Result<v1::Receipt> {
    let mut members = pools::members(tx, entry.cell()).await?;
    let previous = members.first().map_or(0, |best| best.size);
    let hash = entry.hash.clone();
    let receipt = |stored| v1::Receipt { hash, stored, previous_best: previous as u64 };
    let leads_ruled = rules::leads(store, tx, &entry).await?;
    let leads = leads_ruled
        || (entry.has_given_group() && largest_with_its_group(tx, &entry).await? < entry.size());
    if let Some((id, _)) = find(tx, &entry.hash).await? {
        // Only damage keeps a known code from being the best.
        let was_damaged = entry.size() > previous || store.shelf.verdicts.was_damaged(&entry.hash);
        if was_damaged {
            mend::heal(store, tx, id, &entry).await?;
        }
        if entry.size() > previous {
            mend::reinstate(tx, id).await?;
            crown(tx, id, (entry.cell(), entry.size()), previous == 0).await?;
        }
        if leads_ruled {
            rules::crown(tx, id, &entry).await?;
        }
        enrich(store, tx, id, &entry, leads).await?;
        return Ok(receipt(was_damaged));
    }
    let imported = matches!(entry.origin, Origin::Import { .. });
    // Of two equal codes, the one that somebody published deserves the credit.
    let is_best = entry.size() > previous
        || (imported && entry.size() == previous && best_is_derived(tx, entry.cell()).await?);
    let parent = match &entry.origin {
        Origin::Search { parent: Some(hash), .. }
        | Origin::Merged { parent: Some(hash), .. }
        | Origin::Derived { parent: hash, .. } => find(tx, hash).await?,
        _ => None,
    };
    let lineage = parent.map_or_else(|| entry.root(), |(_, lineage)| lineage);
    let (size, group) = (entry.size(), entry.group.clone());
    let newcomer = Member {
        id: NEWCOMER,
        hash: String::new(),
        size,
        lineage,
        parent: parent.map(|(id, _)| id),
        job: entry.job(),
        group,
        spent: 0.0,
        lendable: Default::default(),
    };
    members.insert(if is_best { 0 } else { members.len() }, newcomer);
    let surplus = Pool::new(members).surplus();
    // A merged code may be the parent of one that is still to come.
    let is_merged = matches!(entry.origin, Origin::Merged { .. });
    let permanent = is_best
        || imported
        || leads
        || matches!(entry.origin, Origin::Merged { permanent: true, .. });
    if surplus.contains(&NEWCOMER) && !imported && !leads && !is_merged {
        return Ok(receipt(false));
    }
    let id = insert(tx, &entry, parent.map(|(id, _)| id), lineage, permanent).await?;
    words::insert(tx, &store.meter, id, &entry.code, entry.shortcut.as_ref()).await?;
    store.shelf.put(&entry.hash, &entry.code);
    for member in surplus {
        pools::retire(tx, if member == NEWCOMER { id } else { member }).await?;
    }
    if is_best {
        crown(tx, id, (entry.cell(), entry.size()), previous == 0).await?;
    } else {
        pools::touch(tx, entry.cell()).await?;
    }
    if leads_ruled {
        rules::crown(tx, id, &entry).await?;
    }
    Ok(receipt(true))
}

/// Makes a stored code its cell's best, if another of the same size is.
pub(super) async fn recrown(tx: &mut Tx, cell: Cell, code: &v1::CodeInfo) -> Result<()> {
    let Some((id, _)) = find(tx, &code.hash).await? else { return Ok(()) };
    let sql = "SELECT 1 FROM cells WHERE n = $1 AND d = $2 AND w = $3 AND size = $4 AND best <> $5";
    if cell_query(sql, cell)
        .bind(code.size as i64)
        .bind(id)
        .fetch_optional(&mut **tx)
        .await?
        .is_some()
    {
        mend::reinstate(tx, id).await?;
        crown(tx, id, (cell, code.size as usize), false).await?;
    }
    Ok(())
}

/// A stored code's id and lineage.
async fn find(tx: &mut Tx, hash: &str) -> Result<Option<(CodeId, i64)>> {
    let query = sqlx::query_as("SELECT id, lineage FROM codes WHERE hash = $1").bind(hash);
    Ok(query.fetch_optional(&mut **tx).await?)
}

async fn best_is_derived(tx: &mut Tx, cell: Cell) -> Result<bool> {
    let sql = "SELECT method FROM cells JOIN codes ON id = best
        WHERE cells.n = $1 AND cells.d = $2 AND cells.w = $3";
    let method: String = cell_query(sql, cell).fetch_one(&mut **tx).await?.try_get(0)?;
    Ok(method != IMPORT && method != SEARCH)
}

async fn largest_with_its_group(tx: &mut Tx, entry: &Entry) -> Result<usize> {
    let sql = "SELECT COALESCE(MAX(size), 0) AS size FROM codes
        WHERE n = $1 AND d = $2 AND w = $3 AND generators = $4 AND permanent = 1";
    let query = cell_query(sql, entry.cell()).bind(generators(entry.group.as_ref()));
    query.fetch_one(&mut **tx).await?.number("size")
}

/// Gives a known code the group, source and credit that it lacked.
async fn enrich(store: &Store, tx: &mut Tx, id: CodeId, entry: &Entry, leads: bool) -> Result<()> {
    let query = sqlx::query("SELECT n, d, w, generators FROM codes WHERE id = $1").bind(id);
    let order = |group: &Option<Group>| group.as_ref().map_or(0, Group::order);
    let takes_group = match query.fetch_one(&mut **tx).await?.group() {
        Ok(known) if known == entry.group => false,
        Ok(known) if leads && order(&known) <= order(&entry.group) => true,
        Ok(Some(known)) => {
            let code = entry.code.clone();
            store.meter.run(move || !known.preserves(&code)).await?
        }
        Ok(None) | Err(_) => true,
    };
    if takes_group {
        let query = sqlx::query("UPDATE codes SET generators = $2 WHERE id = $1").bind(id);
        query.bind(generators(entry.group.as_ref())).execute(&mut **tx).await?;
        pools::touch(tx, entry.cell()).await?;
    }
    if leads {
        sqlx::query("UPDATE codes SET permanent = 1 WHERE id = $1")
            .bind(id)
            .execute(&mut **tx)
            .await?;
    }
    if let Some((source, credit)) = entry.citation() {
        let sql = "UPDATE codes SET source = $2, credit = $3, permanent = 1
            WHERE id = $1 AND source = '' AND method <> 'search'";
        sqlx::query(sql).bind(id).bind(source).bind(credit).execute(&mut **tx).await?;
    }
    Ok(())
}

async fn insert(
    tx: &mut Tx,
    entry: &Entry,
    parent: Option<CodeId>,
    lineage: i64,
    permanent: bool,
) -> Result<CodeId> {
    let (method, source, credit, discovery) = match &entry.origin {
        Origin::Import { source, credit } => (IMPORT, &**source, &**credit, None),
        Origin::Search { discovery, finder, .. } => (SEARCH, "", &**finder, Some(discovery)),
        Origin::Derived { method, .. } => (*method, "", "", None),
        Origin::Atlas { source, discovery } => (ATLAS, &**source, "", discovery.as_ref()),
        Origin::Trivial => (TRIVIAL, "", "", None),
        Origin::Merged { info, .. } => {
            (&*info.method, &*info.source, &*info.credit, info.discovery.as_ref())
        }
    };
    let created =
        if let Origin::Merged { info, .. } = &entry.origin { Some(info.created) } else { None };
    let sql = "INSERT INTO codes (n, d, w, hash, size, generators, method, source, credit,
            discovery, parent, lineage, permanent, created)
        VALUES ($1, $2, $3, $4, $5, $6, $7, $8, $9, $10, $11, $12, $13,
            COALESCE($14, (SELECT now FROM clock)))
        RETURNING id";
    let query = cell_query(sql, entry.cell()).bind(&entry.hash).bind(entry.size() as i64);
    let query = query.bind(generators(entry.group.as_ref())).bind(method).bind(source).bind(credit);
    let query = query.bind(discovery.map(Message::encode_to_vec).unwrap_or_default());
    let query = query.bind(parent).bind(lineage).bind(i64::from(permanent)).bind(created);
    let id: CodeId = query.fetch_one(&mut **tx).await?.number("id")?;
    let job = discovery.and_then(|discovery| discovery.job.as_ref());
    for seed in job.map_or(&[][..], |job| &job.seeds) {
        let sql = "INSERT INTO seeds SELECT $1, id FROM codes WHERE hash = $2 AND id <> $1
            ON CONFLICT DO NOTHING";
        sqlx::query(sql).bind(id).bind(&seed.hash).execute(&mut **tx).await?;
    }
    Ok(id)
}

async fn crown(tx: &mut Tx, id: CodeId, (cell, size): (Cell, usize), first: bool) -> Result<()> {
    let sql = "INSERT INTO cells
        VALUES ($1, $2, $3, $4, $5, 0, (SELECT COALESCE(MAX(revision), 0) + 1 FROM cells))
        ON CONFLICT (n, d, w) DO UPDATE
        SET best = $4, size = $5, derived = 0, revision = excluded.revision";
    cell_query(sql, cell).bind(id).bind(size as i64).execute(&mut **tx).await?;
    let sql = "INSERT INTO history
        SELECT n, d, w, revision, best FROM cells WHERE n = $1 AND d = $2 AND w = $3";
    cell_query(sql, cell).execute(&mut **tx).await?;
    if first {
        // The neighbours passed this cell by while it was empty, and may hold more for it.
        super::reopen::neighbours_of(tx, cell, size).await?;
    }
    Ok(())
}
