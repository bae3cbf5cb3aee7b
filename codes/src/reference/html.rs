//! The headings and tables of a hand-written web page.

use html5gum::{Token, Tokenizer};

/// A table, with the heading before it.
#[derive(Debug, Default)]
pub(super) struct Table {
    pub heading: String,
    /// Whether no other table stands between the heading and this one.
    pub first: bool,
    pub rows: Vec<Vec<Field>>,
}

#[derive(Debug, Default)]
pub(super) struct Field {
    /// Without superscripts or spaces.
    pub text: String,
    /// The superscripts before the first dash.
    pub label: String,
    pub link: Option<String>,
}

#[derive(Clone, Copy, PartialEq)]
enum Place {
    Outside,
    Heading,
    Field,
    Superscript,
}

/// Comments are skipped, and end tags may be missing.
pub(super) fn tables(html: &str) -> Vec<Table> {
    let mut tables: Vec<Table> = Vec::new();
    let (mut heading, mut first, mut place) = (String::new(), false, Place::Outside);
    for Ok(token) in Tokenizer::new(html) {
        let rows = tables.last_mut().map(|table| &mut table.rows);
        match token {
            Token::StartTag(tag) => match &tag.name[..] {
                [b'h', b'1'..=b'6'] => {
                    (heading, first, place) = (String::new(), true, Place::Heading)
                }
                b"table" => {
                    tables.push(Table { heading: heading.clone(), first, rows: Vec::new() });
                    (first, place) = (false, Place::Outside);
                }
                b"tr" => rows.into_iter().for_each(|rows| rows.push(Vec::new())),
                b"td" | b"th" => {
                    let row = rows.and_then(|rows| rows.last_mut());
                    row.into_iter().for_each(|row| row.push(Field::default()));
                    place = Place::Field;
                }
                b"sup" if place == Place::Field => place = Place::Superscript,
                b"a" if place == Place::Field => {
                    let href = tag.attributes.get(&b"href"[..]);
                    if let (Some(field), Some(href)) = (last_field(rows), href)
                        && field.text.is_empty()
                    {
                        field.link = Some(String::from_utf8_lossy(href).trim().to_owned());
                    }
                }
                _ => {}
            },
            Token::EndTag(tag) => match &tag.name[..] {
                [b'h', b'1'..=b'6'] | b"td" | b"th" | b"tr" | b"table" => place = Place::Outside,
                b"sup" if place == Place::Superscript => place = Place::Field,
                _ => {}
            },
            Token::String(text) => {
                let text = String::from_utf8_lossy(&text);
                match (place, last_field(rows)) {
                    (Place::Heading, _) => {
                        heading.extend(text.chars().take(200 - heading.len().min(200)))
                    }
                    (Place::Field, Some(field)) => field.text.extend(text.split_whitespace()),
                    (Place::Superscript, Some(field)) if !field.text.contains(['-', '–']) => {
                        field.label.push_str(if field.label.is_empty() { "" } else { " " });
                        field.label.push_str(text.trim());
                    }
                    _ => {}
                }
            }
            _ => {}
        }
    }
    tables
}

fn last_field(rows: Option<&mut Vec<Vec<Field>>>) -> Option<&mut Field> {
    rows?.last_mut()?.last_mut()
}
