//! Whose work a code is.

mod paths;

use serde::Serialize;

pub use self::paths::{source_of_file, without_folders};
use crate::Cell;

const SEARCH: &str = "search";
const TRIVIAL: &str = "trivial";
/// The method of a code that is built into cwc.
pub const ATLAS: &str = "atlas";

/// Whether a forebear with this method and source owes nothing to an import.
pub fn is_own(method: &str, source: &str) -> bool {
    method == ATLAS || ([SEARCH, TRIVIAL].contains(&method) && source.is_empty())
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Descent {
    /// A search found it, and none of its words comes from an import.
    Found,
    /// A search found it, starting from an import, the atlas, or a descendant of theirs.
    Improved,
    /// It follows at no cost from another code.
    Derived,
    Imported,
    Trivial,
    /// It is built into cwc.
    Atlas,
}

impl Descent {
    pub fn name(self) -> &'static str {
        match self {
            Self::Found => "found",
            Self::Improved => "improved",
            Self::Derived => "derived",
            Self::Imported => "imported",
            Self::Trivial => "trivial",
            Self::Atlas => ATLAS,
        }
    }
}

/// A code itself or one that it comes from: the latest find, an import, or one with no parent.
pub struct Forebear<'a> {
    pub hash: &'a str,
    pub cell: Cell,
    pub size: u64,
    pub method: &'a str,
    pub source: &'a str,
    pub credit: &'a str,
    pub construction: &'a str,
}

/// What a code's forebears say of it.
pub struct Story {
    pub descent: Descent,
    pub phrase: String,
    /// Empty if nobody is named.
    pub credit: String,
    /// Empty if no search started from one.
    pub construction: String,
}

impl Story {
    /// `forebears` come newest first. A code is `sought` if a campaign had asked for its cell: a
    /// search also works in the cells next to its own, and what it brings from there is its find.
    pub fn of(hash: &str, method: &str, sought: bool, forebears: &[Forebear]) -> Self {
        let find = forebears.iter().find(|code| code.method == SEARCH);
        let foreign = |code: &&Forebear| code.method != SEARCH && code.method != TRIVIAL;
        let imports: Vec<_> = forebears.iter().filter(foreign).collect();
        let own = imports.iter().find(|code| code.hash == hash);
        let (descent, phrase, credit) = match (own, find) {
            (Some(own), _) if own.method == ATLAS => {
                (Descent::Atlas, format!("taken from cwc's atlas ({})", own.source), String::new())
            }
            (Some(own), _) if own.method == "import" || !own.source.is_empty() => {
                let phrase = match without_folders(own.source).as_str() {
                    "" => format!("imported, {}", author(own)),
                    source => format!("imported from {source}, {}", author(own)),
                };
                (Descent::Imported, phrase, own.credit.to_owned())
            }
            (Some(own), _) => {
                let phrase = format!("only derived, from a code {}", author(own));
                (Descent::Derived, phrase, own.credit.to_owned())
            }
            (_, Some(find)) if find.hash == hash => searched(find, &imports),
            (_, Some(find)) if sought => {
                let (descent, how, credit) = searched(find, &imports);
                (descent, format!("{how}, by way of {}", claim(find)), credit)
            }
            (_, Some(find)) => {
                let (_, how, credit) = searched(find, &imports);
                (Descent::Derived, format!("only derived from {}, {how}", claim(find)), credit)
            }
            _ if method == TRIVIAL => (Descent::Trivial, TRIVIAL.to_owned(), String::new()),
            _ if imports.is_empty() => {
                (Descent::Derived, "only derived from a trivial code".to_owned(), String::new())
            }
            _ => {
                let phrase = format!("only derived from {}", cited(&imports));
                (Descent::Derived, phrase, credits(&imports))
            }
        };
        let construction = joined(forebears.iter().map(|code| code.construction.to_owned()), "; ");
        Self { descent, phrase, credit, construction }
    }
}

/// The descent, phrase and credit of a find.
fn searched(find: &Forebear, imports: &[&Forebear]) -> (Descent, String, String) {
    let finder = if find.credit.is_empty() { "a search" } else { find.credit };
    if imports.is_empty() {
        return (Descent::Found, format!("found from nothing by {finder}"), find.credit.to_owned());
    }
    let credit = match credits(imports).as_str() {
        "" if imports.iter().all(|code| code.method == ATLAS) => {
            format!("{finder}, from cwc's atlas")
        }
        "" => format!("{finder}, from an imported code"),
        authors => format!("{finder}, from a code by {authors}"),
    };
    (Descent::Improved, format!("improved by {finder} from {}", cited(imports)), credit)
}

fn claim(code: &Forebear) -> String {
    format!("{} >= {}", code.cell, code.size)
}

fn author(code: &Forebear) -> String {
    if code.credit.is_empty() { "of unknown author".into() } else { format!("by {}", code.credit) }
}

fn cited(imports: &[&Forebear]) -> String {
    let cite = |code: &&Forebear| match without_folders(code.source).as_str() {
        _ if code.method == ATLAS => format!("{} in cwc's atlas", claim(code)),
        "" => format!("{} {}", claim(code), author(code)),
        source => format!("{} {} ({source})", claim(code), author(code)),
    };
    joined(imports.iter().map(cite), " and ")
}

fn credits(imports: &[&Forebear]) -> String {
    joined(imports.iter().map(|code| code.credit.to_owned()), " and ")
}

/// Without blanks or repeats.
fn joined(parts: impl Iterator<Item = String>, between: &str) -> String {
    let mut kept = Vec::new();
    for part in parts.filter(|part| !part.is_empty()) {
        if !kept.contains(&part) {
            kept.push(part);
        }
    }
    kept.join(between)
}
