//! The codes named by `--from`.

use std::path::PathBuf;

use anyhow::Result;
use cwc_codes::Reading;
use cwc_proto::Client;

use crate::files::{self, Claims, CodeFile};

pub struct Seeds(Vec<(CodeFile, Reading)>);

/// Verifies every file before any is stored, so that a bad one changes nothing.
pub fn read(paths: &[PathBuf]) -> Result<Seeds> {
    let mut seeds = Vec::new();
    for file in files::walk(paths) {
        let mut codes = Vec::new();
        file?.read(Claims::default(), |file, reading| codes.push(reading.map(|code| (file, code))));
        seeds.extend(codes.into_iter().collect::<Result<Vec<_>>>()?);
    }
    Ok(Seeds(seeds))
}

impl Seeds {
    pub async fn import(self, client: &Client) -> Result<()> {
        for (index, (file, reading)) in self.0.iter().enumerate() {
            file.import(client, reading, self.0.get(index + 1).map(|(next, _)| next)).await?;
        }
        Ok(())
    }
}
