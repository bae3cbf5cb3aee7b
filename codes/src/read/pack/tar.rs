//! The files of a tar archive.

use super::{Allowance, Member, damaged};
use crate::read::ReadError;

const MAGIC_AT: usize = 257;

pub(super) fn is_tar(bytes: &[u8]) -> bool {
    let magic = bytes.get(MAGIC_AT..).unwrap_or_default();
    magic.starts_with(b"ustar\0") || magic.starts_with(b"ustar  \0")
}

pub(super) fn members<'a>(
    bytes: &'a [u8],
    left: &mut Allowance,
) -> Result<Vec<Member<'a>>, ReadError> {
    let mut members = Vec::new();
    // The crate's messages quote the damaged bytes.
    let broken = |_| damaged("tar", "a header is wrong, or the end is missing");
    for entry in tar::Archive::new(bytes).entries().map_err(broken)? {
        let entry = entry.map_err(broken)?;
        let path = String::from_utf8_lossy(&entry.path_bytes()).into_owned();
        let kind = entry.header().entry_type();
        if !left.admit(&path)? || kind.is_dir() || kind.is_pax_global_extensions() {
            continue;
        }
        let content = if kind.is_file() {
            let rest = bytes.get(entry.raw_file_position() as usize..);
            let content = rest.and_then(|rest| rest.get(..entry.size() as usize));
            content.map(Into::into).ok_or_else(|| damaged("tar", "the end is missing"))
        } else {
            Err(ReadError::unreadable("links and other special files in an archive are not read"))
        };
        members.push(Member { path, bytes: content });
    }
    Ok(members)
}
