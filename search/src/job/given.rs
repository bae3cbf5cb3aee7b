//! A user's group as a part of a strategy's text, so that it is stored, leased and replayed as any
//! setting is. Each generator is two hexadecimal digits for the image of each point; `+` parts them.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::str::FromStr;

use cwc_codes::{Cell, Group};

/// The text is a key in the database, and Postgres indexes no key much longer.
const MOST_BYTES: usize = 2400;

#[derive(Clone)]
pub(super) struct Given {
    pub group: Group,
    text: String,
}

impl Given {
    /// Leaves out the generators that the earlier ones make.
    pub fn new(group: &Group) -> Result<Self, &'static str> {
        let (mut needed, mut order) = (Vec::new(), 1);
        for generator in group.generators() {
            needed.push(generator.clone());
            let grown =
                Group::new(generator.len() as u32, needed.clone()).map_or(1, |group| group.order());
            if std::mem::replace(&mut order, grown) == grown && grown < u128::MAX {
                needed.pop();
            }
        }
        let digits = |images: &Vec<u8>| images.iter().map(|image| format!("{image:02x}")).collect();
        match needed.iter().map(digits).collect::<Vec<String>>().join("+") {
            text if text.is_empty() => Err("moves no point"),
            text => text.parse(),
        }
    }

    pub fn on(&self, points: u32) -> Option<&Group> {
        let degree = self.group.generators().first()?.len();
        (degree == points as usize).then_some(&self.group)
    }
}

impl FromStr for Given {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, &'static str> {
        if text.len() > MOST_BYTES {
            return Err("has too many generators: their number times n may be about 1,190 at most");
        }
        let image = |pair: &[u8]| {
            u8::from_str_radix(str::from_utf8(pair).ok().filter(|pair| pair.len() == 2)?, 16).ok()
        };
        let generator =
            |digits: &str| digits.as_bytes().chunks(2).map(image).collect::<Option<Vec<u8>>>();
        let generators: Option<Vec<_>> = text.split('+').map(generator).collect();
        let degree = |all: &[Vec<u8>]| {
            all.first().map(|first| first.len() as u32).filter(|n| (1..=Cell::MAX_N).contains(n))
        };
        let group = generators.and_then(|all| Group::new(degree(&all)?, all).ok());
        let group = group.ok_or("is not written as permutations; give it with --group FILE")?;
        Ok(Self { group, text: text.to_ascii_lowercase() })
    }
}

impl fmt::Display for Given {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl PartialEq for Given {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text
    }
}

impl Eq for Given {}

impl Hash for Given {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.text.hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_group_keeps_the_generators_that_it_needs_and_reads_back() {
        let generators = vec![vec![1, 2, 0], vec![2, 0, 1], vec![0, 1, 2], vec![1, 0, 2]];
        let given = Given::new(&Group::new(3, generators).unwrap()).unwrap();
        assert_eq!(given.to_string(), "010200+010002");
        assert_eq!(given.to_string().parse::<Given>().unwrap().on(3).map(Group::order), Some(6));
        assert!(given.on(4).is_none());
        for text in ["", "0", "0101", "0100+000102", "é0", "zz"] {
            assert!(text.parse::<Given>().is_err(), "{text}");
        }
    }
}
