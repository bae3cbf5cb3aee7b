//! The permutations of an `$EXEC` file.

use super::ReadError;
use super::rows::{Row, tokens};
use crate::text::quote;

/// No group on 128 points needs more.
const MOST_GENERATORS: usize = 128;

pub(super) fn read(rows: &[Row<'_>], n: u32) -> Result<Vec<Vec<u8>>, ReadError> {
    if let Some(row) = rows.get(MOST_GENERATORS) {
        return Err(ReadError::at(row.line, format!("more than {MOST_GENERATORS} generators")));
    }
    let read = |row: &Row<'_>| permutation(row.text, n).map_err(|e| ReadError::at(row.line, e));
    rows.iter().map(read).collect()
}

/// Cycles in parentheses, or a list of images. Points that are not named stay fixed.
fn permutation(text: &str, n: u32) -> Result<Vec<u8>, String> {
    let point = |token: &str| {
        let point = token.parse().ok().filter(|&point: &u8| u32::from(point) < n);
        point.ok_or_else(|| format!("{} is no point from 0 to {}", quote(token), n - 1))
    };
    let points = |text| tokens(text).map(point).collect::<Result<Vec<u8>, String>>();
    let mut moves: Vec<(u8, u8)> = Vec::new();
    if text.starts_with('(') {
        for cycle in text.split_inclusive(')') {
            let inside = cycle.trim().strip_prefix('(').and_then(|rest| rest.strip_suffix(')'));
            let cycle = points(inside.ok_or_else(|| format!("{} is no cycle", quote(cycle)))?)?;
            moves.extend(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        }
    } else {
        moves.extend((0..=u8::MAX).zip(points(text)?));
    }

    let (mut from, mut to): (Vec<u8>, Vec<u8>) = moves.iter().copied().unzip();
    from.sort_unstable();
    to.sort_unstable();
    if from != to || from.windows(2).any(|pair| pair[0] == pair[1]) {
        return Err("the generator is not a permutation".to_owned());
    }
    let mut images: Vec<u8> = (0..n as u8).collect();
    for (from, to) in moves {
        images[usize::from(from)] = to;
    }
    Ok(images)
}

/// Rotates blocks of the given sizes, counted from the left of the written word.
///
/// The last size repeats while it fits, and what is left over stays fixed.
pub(super) fn rotation<'a>(
    sizes: impl Iterator<Item = &'a str>,
    n: u32,
) -> Result<Vec<u8>, String> {
    let mut images: Vec<u8> = (0..n as u8).collect();
    let (mut rest, mut last) = (images.len(), images.len());
    for token in sizes {
        let size = token.parse().ok().filter(|size| (1..=rest).contains(size));
        last = size.ok_or_else(|| format!("a block of {} does not fit n = {n}", quote(token)))?;
        images[rest - last..rest].rotate_left(1);
        rest -= last;
    }
    images[..rest].rchunks_exact_mut(last).for_each(|block| block.rotate_left(1));
    Ok(images)
}
