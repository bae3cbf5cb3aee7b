//! Tokens, by the hashes of their secrets.

use cwc_proto::v1::{self, Role};
use sqlx::Row;
use sqlx::any::AnyRow;

use super::{Commit, Store, Tx};
use crate::base::error::{Error, Result};

impl Store {
    /// With `replace`, a token of the same name is revoked, and a known hash is left as it is.
    pub async fn add_token(&self, hash: &str, name: &str, role: Role, replace: bool) -> Result<()> {
        let mut tx = self.begin(Commit::Durable).await?;
        let known = sqlx::query("SELECT * FROM tokens WHERE hash = $1").bind(hash);
        if let Some(row) = known.fetch_optional(&mut *tx).await? {
            let known = token(&row)?;
            if known.role() != role {
                let role = known.role().name();
                return Err(Error::invalid(format!("this secret already has the {role} role")));
            }
            if known.revoked.is_some() {
                tracing::warn!("the token {:?} was revoked, and stays so", known.name);
            }
            return Ok(());
        }
        if revoke(&mut tx, name).await? && !replace {
            return Err(Error::refused(format!("there is a token {name:?}; revoke it first")));
        }
        let sql = "INSERT INTO tokens SELECT $1, $2, $3, now, NULL FROM clock";
        sqlx::query(sql).bind(hash).bind(name).bind(role.name()).execute(&mut *tx).await?;
        Ok(tx.commit().await?)
    }

    pub async fn revoke_token(&self, name: &str) -> Result<()> {
        let mut tx = self.begin(Commit::Durable).await?;
        if !revoke(&mut tx, name).await? {
            return Err(Error::missing(format!("no token in force is named {name:?}")));
        }
        Ok(tx.commit().await?)
    }

    /// With their hashes, oldest first.
    pub async fn tokens(&self) -> Result<Vec<(String, v1::Token)>> {
        let query = sqlx::query("SELECT * FROM tokens ORDER BY created, name");
        let rows = query.fetch_all(&self.readers).await?;
        rows.iter().map(|row| Ok((row.try_get("hash")?, token(row)?))).collect()
    }
}

async fn revoke(tx: &mut Tx, name: &str) -> Result<bool> {
    let sql =
        "UPDATE tokens SET revoked = (SELECT now FROM clock) WHERE name = $1 AND revoked IS NULL";
    Ok(sqlx::query(sql).bind(name).execute(&mut **tx).await?.rows_affected() > 0)
}

fn token(row: &AnyRow) -> Result<v1::Token> {
    Ok(v1::Token {
        name: row.try_get("name")?,
        role: Role::named(&row.try_get::<String, _>("role")?).unwrap_or_default().into(),
        created: row.try_get("created")?,
        revoked: row.try_get("revoked")?,
    })
}
