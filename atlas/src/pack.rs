//! A code's file: the number of generators, the generators, and a recipe for the least word of each
//! orbit, all deflated.

use std::io::{self, Read, Write};

use cwc_codes::derive::recipe;
use cwc_codes::{Cell, Code, Group};
use flate2::Compression;
use flate2::read::DeflateDecoder;
use flate2::write::DeflateEncoder;

/// A group that does not preserve the code is left out.
pub fn pack(code: &Code, group: Option<&Group>) -> io::Result<Vec<u8>> {
    let group =
        group.filter(|group| group.generators().len() <= u8::MAX.into() && group.preserves(code));
    let generators = group.map_or(&[][..], Group::generators);
    let leaders = group.map(|group| Code::new(code.cell(), group.leaders(code.words())));
    let leaders = leaders.transpose().map_err(io::Error::other)?;
    let mut file = DeflateEncoder::new(Vec::new(), Compression::best());
    file.write_all(&[generators.len() as u8])?;
    file.write_all(&generators.concat())?;
    file.write_all(&recipe::whole(leaders.as_ref().unwrap_or(code)))?;
    file.finish()
}

/// Verifies the words.
pub fn unpack(cell: Cell, file: &[u8]) -> Result<(Code, Option<Group>), String> {
    let (mut bytes, n) = (Vec::new(), cell.n() as usize);
    DeflateDecoder::new(file).read_to_end(&mut bytes).map_err(|error| error.to_string())?;
    let parts = bytes
        .split_first()
        .and_then(|(&count, rest)| rest.split_at_checked(n * usize::from(count)));
    let (images, leaders) = parts.ok_or("its file is cut short")?;
    let leaders = recipe::words(cell, leaders).ok_or("its words cannot be made out")?;
    let group = Group::new(cell.n(), images.chunks(n).map(<[u8]>::to_vec).collect())
        .map_err(|e| e.to_string())?;
    let words = if images.is_empty() { Some(leaders) } else { group.develop(&leaders) };
    let code =
        Code::with_clues(cell, words.ok_or("it has too many words")?, None, group.generators());
    Ok((code.map_err(|error| error.to_string())?, Some(group).filter(|_| !images.is_empty())))
}
