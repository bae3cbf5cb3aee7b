//! The codes named by `--from`.

use std::path::PathBuf;

use anyhow::Result;
use cwc_codes::Reading;
use cwc_proto::Client;

use crate::files::{self, Claims, CodeFile};

pub struct Seeds(Vec<(CodeFile, Reading)>);

/// Verifies every file before any is stored, so that a bad one changes nothing.
pub fn read(paths: &[PathBuf]) -> Result<Seeds> {
    let seed = |file: Result<CodeFile>| {
        let file = file?;
        file.read(Claims::default()).map(|reading| (file, reading))
    };
    files::walk(paths).into_iter().map(seed).collect::<Result<_>>().map(Seeds)
}

impl Seeds {
    pub async fn import(self, client: &Client) -> Result<()> {
        for (index, (file, reading)) in self.0.iter().enumerate() {
            file.import(client, reading, self.0.get(index + 1).map(|(next, _)| next)).await?;
        }
        Ok(())
    }
}
