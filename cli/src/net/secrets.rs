//! Reading tokens and keys. No message here repeats what was read.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, ensure};
use cwc_proto::Token;

const MAX_BYTES: u64 = 1 << 20;

fn read(path: &Path) -> Result<String> {
    let mut bytes = Vec::new();
    File::open(path)?.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(bytes.len() as u64 <= MAX_BYTES, "it has more than 1 MB");
    Ok(cwc_codes::text::decode(&bytes)?.to_string())
}

/// From the file if there is one, else from `text`, which `origin` names. Empty text is no token.
pub fn token(file: Option<&Path>, text: Option<&str>, origin: &str) -> Result<Option<Token>> {
    match (file, text) {
        (Some(path), _) => {
            let token = read(path).and_then(|text| Ok(text.parse()?));
            token.map(Some).with_context(|| path.display().to_string())
        }
        (None, None | Some("")) => Ok(None),
        (None, Some(text)) => text.parse().map(Some).context(origin.to_owned()),
    }
}

/// A PEM file that holds a block whose label ends in `label`.
pub fn pem(path: &Path, label: &str) -> Result<String> {
    let text = read(path).with_context(|| path.display().to_string())?;
    let begins = |line: &str| line.starts_with("-----BEGIN") && line.contains(label);
    ensure!(text.lines().any(begins), "{}: it holds no {label} in PEM form", path.display());
    Ok(text)
}
