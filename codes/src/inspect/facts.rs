//! An inspection in words, the same for the terminal and the web.

use std::collections::BTreeMap;

use super::{Automorphisms, Inspection};

const LEFT_OUT: &str = "left out, as it takes more work than was allowed";

impl Inspection {
    /// Headings, each with its lines. Point 0 is the rightmost bit.
    pub fn facts(&self) -> Vec<(&'static str, Vec<String>)> {
        let (n, w) = (self.cell.n(), self.cell.w());
        let mut facts = match &self.automorphisms {
            Some(automorphisms) => automorphisms.facts(),
            None => vec![("Automorphisms", vec![LEFT_OUT.to_owned()])],
        };
        let distances = self.distances.as_ref().map(|distances| {
            list(
                distances
                    .iter()
                    .map(|&(distance, pairs)| format!("{} at {distance}", count(pairs, "pair"))),
            )
        });
        let degrees = tally(self.degrees.iter().copied()).map(|(degree, points)| {
            format!("{} in {}", count(points, "point"), count(degree, "word"))
        });
        let design = self.design.map(|design| match design {
            (0, _) => "not a t-design for any t from 1".to_owned(),
            (t @ 2.., 1) => format!("a {t}-({n},{w},1) design: the Steiner system S({t},{w},{n})"),
            (t, lambda) => format!("a {t}-({n},{w},{lambda}) design, and no {}-design", t + 1),
        });
        let addition = self.addition.map(|addition| match addition {
            Some(word) => {
                format!("no: {word:00$b} can be added at distance {1}", n as usize, self.cell.d())
            }
            None => format!("yes: no word can be added at distance {}", self.cell.d()),
        });
        let rest = [
            ("Distances", distances),
            ("Degrees", Some(list(degrees))),
            ("Design", design),
            ("Maximal", addition),
        ];
        facts.extend(
            rest.map(|(heading, line)| {
                (heading, vec![line.unwrap_or_else(|| LEFT_OUT.to_owned())])
            }),
        );
        facts
    }

    /// Whether no answer was left out.
    pub fn is_complete(&self) -> bool {
        self.automorphisms.is_some()
            && self.distances.is_some()
            && self.design.is_some()
            && self.addition.is_some()
    }
}

impl Automorphisms {
    fn facts(&self) -> Vec<(&'static str, Vec<String>)> {
        if self.group.generators().is_empty() {
            return vec![(
                "Automorphisms",
                vec!["a group of order 1: only the identity".to_owned()],
            )];
        }
        let orbit = |points: &Vec<u8>| {
            format!("{{{}}}", points.iter().map(u8::to_string).collect::<Vec<_>>().join(","))
        };
        let words = tally(self.word_orbits.iter().copied()).rev();
        let words = words.map(|(size, orbits)| format!("{orbits} of {}", count(size, "word")));
        vec![
            ("Automorphisms", vec![format!("a group of order {}", self.order)]),
            ("Generators", self.group.to_string().lines().map(str::to_owned).collect()),
            (
                "Orbits of points",
                vec![self.point_orbits.iter().map(orbit).collect::<Vec<_>>().join(" ")],
            ),
            ("Orbits of words", vec![list(words)]),
        ]
    }
}

/// Each value, ascending, with how often it comes.
fn tally(values: impl Iterator<Item = u64>) -> impl DoubleEndedIterator<Item = (u64, u64)> {
    let mut counts = BTreeMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter()
}

fn count(number: u64, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

fn list(items: impl Iterator<Item = String>) -> String {
    let items: Vec<String> = items.collect();
    if items.is_empty() { "none".to_owned() } else { items.join(", ") }
}
