//! The rows that a codebook is to gain, and which word each gets.

use std::collections::{HashMap, HashSet};

use anyhow::{Result, ensure};
use cwc_codes::Word;
use cwc_codes::codebook::{Book, MOST_ROWS, Name, Row, assign, is_blank, loads};

use crate::console::exit::note;
use crate::print::count;

pub struct Order {
    new: Vec<Name>,
    /// By name, for old rows too. Empty if the names have none.
    abundances: HashMap<String, f64>,
}

impl Order {
    pub fn new(
        old: &Book,
        size: Option<u32>,
        names: Option<Vec<Name>>,
        blanks: u32,
    ) -> Result<Self> {
        let mut new = names.unwrap_or_default();
        let abundances = HashMap::from_iter(
            new.iter().filter_map(|own| Some((own.name.clone(), own.abundance?))),
        );
        let mut taken = HashSet::<String>::from_iter(old.rows.iter().map(|row| row.name.clone()));
        new.retain(|own| taken.insert(own.name.clone()));
        let size = size.map_or(old.rows.len(), |size| size as usize);
        ensure!(
            size >= old.rows.len(),
            "the old codebook has {} rows, and --size counts them too",
            old.rows.len()
        );
        for (start, first, count) in
            [("word", old.rows.len() + 1, size - old.rows.len()), ("Blank-", 1, blanks as usize)]
        {
            let free = (first..)
                .map(|number| format!("{start}{number}"))
                .filter(|name| !taken.contains(name));
            new.extend(free.take(count).map(|name| Name { name, id: None, abundance: None }));
        }
        ensure!(
            (1..=MOST_ROWS).contains(&(old.rows.len() + new.len())),
            "a codebook has from 1 to {MOST_ROWS} rows"
        );
        let lacks = |row: &&Row| {
            !abundances.is_empty() && !abundances.contains_key(&row.name) && !is_blank(&row.name)
        };
        match old.rows.iter().filter(lacks).count() {
            0 => {}
            rows => note(format_args!(
                "note: the loads leave out {} with no abundance",
                count(rows, "old row")
            )),
        }
        Ok(Self { new, abundances })
    }

    pub fn len(&self) -> usize {
        self.new.len()
    }

    /// Gives each new row a word of the pool. Returns all the rows' abundances, if there are any.
    pub fn fill(self, book: &mut Book, mut pool: Vec<Word>, seed: u64) -> Option<Vec<f64>> {
        let (n, first) = (book.bits.len(), book.rows.len());
        let row = |Name { name, id, .. }| Row {
            id: id.unwrap_or_else(|| name.clone()),
            name,
            ..Row::default()
        };
        book.rows.extend(self.new.into_iter().map(row));
        let weights = Vec::from_iter(
            book.rows.iter().map(|row| self.abundances.get(&row.name).copied().unwrap_or(0.0)),
        );
        // The rows that carry a load even that out, and the others then the counts.
        let (loaded, idle): (Vec<usize>, Vec<usize>) =
            (first..book.rows.len()).partition(|&at| weights[at] > 0.0);
        for (places, weights) in [(loaded, &weights), (idle, &vec![1.0; weights.len()])] {
            let fixed = loads(n, book.rows.iter().map(|row| row.word).zip(weights.iter().copied()));
            let words = assign(
                &mut pool,
                &Vec::from_iter(places.iter().map(|&at| weights[at])),
                &fixed,
                seed,
            );
            places.into_iter().zip(words).for_each(|(at, word)| book.rows[at].word = word);
        }
        (!self.abundances.is_empty()).then_some(weights)
    }
}
