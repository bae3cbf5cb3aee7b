//! Whose work a code is.

use serde::{Serialize, Serializer};

use super::paths::without_folders;
use crate::v1;

const SEARCH: &str = "search";
const TRIVIAL: &str = "trivial";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Descent {
    /// A search found it, and none of its words comes from an import.
    Found,
    /// A search found it, starting from an import or from one of its descendants.
    Improved,
    /// It follows at no cost from another code.
    Derived,
    Imported,
    Trivial,
}

impl Descent {
    pub fn name(self) -> &'static str {
        match self {
            Self::Found => "found",
            Self::Improved => "improved",
            Self::Derived => "derived",
            Self::Imported => "imported",
            Self::Trivial => "trivial",
        }
    }
}

impl Serialize for Descent {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.name())
    }
}

/// What a code's forebears say of it.
pub(super) struct Story {
    pub descent: Descent,
    pub phrase: String,
    /// Empty if nobody is named.
    pub credit: String,
    pub construction: Option<String>,
}

impl Story {
    pub fn of(hash: &str, method: &str, forebears: &[v1::CodeInfo]) -> Self {
        let find = forebears.iter().find(|code| code.method == SEARCH);
        let foreign = |code: &&v1::CodeInfo| code.method != SEARCH && code.method != TRIVIAL;
        let imports: Vec<_> = forebears.iter().filter(foreign).collect();
        let own = imports.iter().find(|code| code.hash == hash);
        let (descent, phrase, credit) = match (own, find) {
            (Some(own), _) if own.method == "import" || !own.source.is_empty() => {
                let source = Some(without_folders(&own.source)).filter(|text| !text.is_empty());
                let from = source.map_or(String::new(), |source| format!(" from {source}"));
                let phrase = format!("imported{from}, {}", author(own));
                (Descent::Imported, phrase, own.credit.clone())
            }
            (Some(own), _) => {
                let phrase = format!("only derived, from a code {}", author(own));
                (Descent::Derived, phrase, own.credit.clone())
            }
            (_, Some(find)) if find.hash == hash => searched(find, &imports),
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
        let discoveries = forebears.iter().filter_map(|code| code.discovery.as_ref());
        let construction = joined(discoveries.map(|found| found.construction.clone()), "; ");
        Self { descent, phrase, credit, construction: Some(construction).filter(|c| !c.is_empty()) }
    }
}

/// The descent, phrase and credit of a find.
fn searched(find: &v1::CodeInfo, imports: &[&v1::CodeInfo]) -> (Descent, String, String) {
    let finder = if find.credit.is_empty() { "a search" } else { &find.credit };
    if imports.is_empty() {
        return (Descent::Found, format!("found from nothing by {finder}"), find.credit.clone());
    }
    let credit = match credits(imports).as_str() {
        "" => format!("{finder}, from an imported code"),
        authors => format!("{finder}, from a code by {authors}"),
    };
    (Descent::Improved, format!("improved by {finder} from {}", cited(imports)), credit)
}

fn claim(code: &v1::CodeInfo) -> String {
    let v1::Cell { n, d, w } = code.cell.unwrap_or_default();
    format!("A({n},{d},{w}) >= {}", code.size)
}

fn author(code: &v1::CodeInfo) -> String {
    if code.credit.is_empty() { "of unknown author".into() } else { format!("by {}", code.credit) }
}

fn cited(imports: &[&v1::CodeInfo]) -> String {
    let cite = |code: &&v1::CodeInfo| match without_folders(&code.source) {
        "" => format!("{} {}", claim(code), author(code)),
        source => format!("{} {} ({source})", claim(code), author(code)),
    };
    joined(imports.iter().map(cite), " and ")
}

fn credits(imports: &[&v1::CodeInfo]) -> String {
    joined(imports.iter().map(|code| code.credit.clone()), " and ")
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
