//! `cwc inspect`

use std::io::{self, Write, stdout};

use anyhow::Result;
use cwc_codes::inspect::{Inspection, inspect};
use serde_json::{Value, json};

use super::subjects::{Subject, Subjects};
use crate::console::exit::{Exit, note};
use crate::site::Site;

/// Show a code's automorphisms, distances and degrees, whether it is a design, and whether a word
/// can be added
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc inspect a28.8.6.132H
  cwc inspect 28,8,6
  cwc inspect 536a4087 --json")]
pub struct Args {
    #[command(flatten)]
    subjects: Subjects,
    /// Print a JSON object for each code, one a line
    #[arg(long)]
    json: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let mut complete = true;
        for (index, subject) in self.subjects.load(site).await?.iter().enumerate() {
            let inspection = inspect(&subject.code, self.subjects.steps());
            complete &= inspection.is_complete();
            if self.json {
                writeln!(stdout(), "{}", object(subject, &inspection))?;
            } else {
                write!(stdout(), "{}", if index == 0 { "" } else { "\n" })?;
                describe(&mut stdout(), subject, &inspection)?;
            }
        }
        if !complete {
            note("note: a larger --effort may answer what was left out");
        }
        Ok(Exit::Done)
    }
}

fn describe(out: &mut impl Write, subject: &Subject, inspection: &Inspection) -> io::Result<()> {
    writeln!(out, "{subject}\nPoint 0 is the rightmost bit.\n")?;
    let facts = inspection.facts();
    let width = facts.iter().map(|(heading, _)| heading.len()).max().unwrap_or(0);
    for (heading, lines) in facts {
        for (index, line) in lines.iter().enumerate() {
            writeln!(out, "{:width$}  {line}", if index == 0 { heading } else { "" })?;
        }
    }
    Ok(())
}

/// What was left out is null.
fn object(subject: &Subject, inspection: &Inspection) -> Value {
    let n = subject.code.cell().n() as usize;
    let mut object = subject.object();
    object["automorphisms"] = json!(inspection.automorphisms.as_ref().map(|all| json!({
        "order": all.order, "generators": all.group.to_string().lines().collect::<Vec<_>>(),
        "point_orbits": all.point_orbits, "word_orbits": all.word_orbits,
    })));
    let pairs = |&(distance, pairs): &(u32, u64)| json!({ "distance": distance, "pairs": pairs });
    object["distances"] =
        json!(inspection.distances.as_ref().map(|all| all.iter().map(pairs).collect::<Vec<_>>()));
    object["degrees"] = json!(inspection.degrees);
    object["design"] =
        json!(inspection.design.map(|(t, lambda)| json!({ "t": t, "lambda": lambda })));
    object["maximal"] = json!(inspection.addition.map(|word| word.is_none()));
    object["addable_word"] =
        json!(inspection.addition.flatten().map(|word| format!("{word:0n$b}")));
    object
}
