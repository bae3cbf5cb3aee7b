//! A cell's best bounds of any kind: published, carried from other cells, counted, or proved.

use std::collections::HashMap;
use std::sync::{LazyLock, Mutex, PoisonError};

use cwc_codes::Cell;
use cwc_codes::credit::without_folders;
use cwc_codes::lower::Carried;
use cwc_codes::upper::{Certificate, delsarte};
use cwc_proto::v1;
use cwc_search::Counted;

use super::atlas::Atlas;
use super::references::References;

/// A list of many cells solves Delsarte's programme only up to this weight.
const MOST_LISTED_WEIGHT: u32 = 16;

pub struct Judge<'a> {
    references: &'a References,
    atlas: Atlas,
    carried: Carried,
    /// Whether it may spend some tenths of a second on a cell.
    is_thorough: bool,
}

impl<'a> Judge<'a> {
    /// For cells whose distance is at least `least`.
    pub fn new(references: &'a References, atlas: Atlas, least: u32, is_thorough: bool) -> Self {
        let published =
            references.cells().filter_map(|cell| Some((cell, references.range(cell).0? as u64)));
        let given = published.chain(atlas.all().map(|(cell, entry)| (cell, entry.size)));
        let carried = Carried::new(given, least);
        Self { references, atlas, carried, is_thorough }
    }

    /// `best` is the largest code at hand.
    pub fn bound(&self, cell: Cell, best: Option<v1::CodeInfo>) -> v1::Bound {
        let mut bound = self.references.bound(cell, best);
        bound.atlas = self.atlas.get(cell).map(|entry| entry.size);
        let published = bound.reference.as_ref().and_then(|reference| reference.lower);
        // The programme improves on no published upper bound.
        let is_open = !self.references.has_upper(cell);
        if is_open && (self.is_thorough || cell.w() <= MOST_LISTED_WEIGHT) {
            let certificate = programme(cell).filter(|own| own.bound < bound.upper.into());
            if let Some(Certificate { bound: upper, multipliers }) = certificate {
                (bound.upper, bound.upper_reference) = (upper as u64, None);
                bound.upper_rule = "Delsarte's linear programme".to_owned();
                let multipliers = multipliers.iter().filter(|_| self.is_thorough);
                bound.certificate = multipliers.map(ToString::to_string).collect();
            }
        }
        bound.implied = self.implied(cell, published.max(bound.atlas).unwrap_or(0), bound.upper);
        bound
    }

    /// The best bound that no words at hand stand behind, if it passes `known`.
    fn implied(&self, cell: Cell, known: u64, upper: u64) -> Option<v1::Implied> {
        let carried = self.carried.size(cell).filter(|&size| size > known && size <= upper);
        let known = carried.unwrap_or(known);
        let counted = match self.is_thorough && known < upper {
            true => Counted::of(cell, known.into()),
            false => Counted::by_checksum(cell).filter(|counted| counted.size > known.into()),
        };
        if let Some(Counted { size, construction }) = counted {
            let size = size.try_into().unwrap_or(u64::MAX);
            return Some(v1::Implied { size, source: format!("counted: {construction}") });
        }
        let (size, (root, steps)) = (carried?, self.carried.chain(cell));
        let (root_size, reference) = (self.carried.size(root)?, self.references.lower(root));
        let by = match reference.filter(|reference| reference.lower == Some(root_size)) {
            Some(reference) => {
                format!("{}, {}", without_folders(&reference.source), reference.date)
            }
            None => "the atlas".to_owned(),
        };
        Some(v1::Implied {
            size,
            source: format!("carried: {root} >= {root_size} ({by}), so {steps}"),
        })
    }
}

/// Pages and hooks list the bounds every second or two.
fn programme(cell: Cell) -> Option<Certificate> {
    static SOLVED: LazyLock<Mutex<HashMap<Cell, Option<Certificate>>>> =
        LazyLock::new(Mutex::default);
    let solved = || SOLVED.lock().unwrap_or_else(PoisonError::into_inner);
    let known = solved().get(&cell).cloned();
    known.unwrap_or_else(|| {
        let certificate = delsarte(cell);
        solved().extend((cell.w() <= MOST_LISTED_WEIGHT).then(|| (cell, certificate.clone())));
        certificate
    })
}
