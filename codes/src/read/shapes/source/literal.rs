//! A list in brackets, as JSON and most languages write it: of words, or of lists of words.

use std::sync::LazyLock;

use regex_lite::Regex;

use crate::read::body::parts::{self, Part, Relation};
use crate::read::claims::{Context, pattern};
use crate::read::prose::Prose;
use crate::read::rows::{self, OPENERS};
use crate::read::{ReadError, Sink};
use crate::text::quote;

pub fn is_base(name: &str) -> bool {
    static NAMES: LazyLock<Regex> =
        LazyLock::new(|| pattern(r"(?i)^(orbit_?)?rep(resentative)?s$|base|starter|difference"));
    NAMES.is_match(name)
}

pub fn names_words(name: &str) -> bool {
    static NAMES: LazyLock<Regex> = LazyLock::new(|| {
        pattern(r"(?i)word|code|blocks|design|solution|system|support|matrix|classes|triples")
    });
    NAMES.is_match(name)
}

/// `list` starts on `line`, and `name` is its key or its variable.
pub fn read(list: &str, line: usize, name: &str, prose: &Prose, context: &Context, sink: Sink<'_>) {
    let mut prose = prose.clone();
    prose.incidence |= name.to_lowercase().contains("incidence");
    let mut inner = prose.clone();
    let relation = Relation::named(name);
    let lists = match split(list, line) {
        Ok(lists) => lists,
        Err(error) => return sink("", Err(error)),
    };
    // A count beside several codes may be of the codes.
    inner.stated.size.take_if(|&mut size| size as usize == lists.len());
    let all: Vec<Part<'_>> =
        lists.into_iter().map(|rows| Part { rows, prose: inner.clone() }).collect();
    let place =
        if name.is_empty() { "in brackets".into() } else { format!("under {}", quote(name)) };
    parts::read(&all, relation, &prose, context, &mut |name, reading| {
        sink(name, reading.map(|reading| reading.within(&place)));
    });
}

/// The rows of each list of words.
fn split(list: &str, mut line: usize) -> Result<Vec<Vec<rows::Row<'_>>>, ReadError> {
    let all = rows::cut(list, line)?;
    let (mut lists, mut rest) = (Vec::new(), list.get(1..).unwrap_or_default());
    while let Some(start) = rest.find(OPENERS) {
        let end = start + rows::bracket_length(&rest[start..]).unwrap_or(rest.len() - start);
        line += rest[..start].matches('\n').count();
        let inside = rows::cut(&rest[start..end], line)?;
        if lists.is_empty() && inside.len() <= 1 {
            break;
        }
        lists.push(inside);
        line += rest[start..end].matches('\n').count();
        rest = &rest[end..];
    }
    Ok(if lists.is_empty() { vec![all] } else { lists })
}
