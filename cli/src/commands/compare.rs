//! `cwc compare`

use std::io::{Write, stdout};

use anyhow::{Result, bail};
use cwc_codes::inspect::{Comparison, compare};
use serde_json::json;

use super::subjects::Subjects;
use crate::console::exit::Exit;
use crate::print::{self, count};
use crate::site::Site;

/// Say whether a permutation of the coordinates maps one code onto another, and which
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc compare mine.txt a28.8.6.132H
  cwc compare mine.txt 28,8,6 --json

The exit status is 0 if they are equivalent, 1 if not, and 2 if that is not known.")]
pub struct Args {
    #[command(flatten)]
    subjects: Subjects,
    /// Print a JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let subjects = self.subjects.load(site).await?;
        let [first, second] = &subjects[..] else {
            bail!("two codes are needed, and this gives {}", count(subjects.len(), "code"));
        };
        let steps = self.subjects.steps();
        let (equivalent, permutation, reason) = match compare(&first.code, &second.code, steps) {
            Comparison::Equivalent(permutation) => (Some(true), Some(permutation), None),
            Comparison::Different(reason) => (Some(false), None, Some(reason)),
            Comparison::Undecided => (None, None, Some("it takes a larger --effort")),
        };
        // The store keeps a code of weight above n/2 as its complement.
        let flipped = (equivalent == Some(false))
            .then(|| compare(&first.code.complement(), &second.code, steps));
        let flipped = match flipped {
            Some(Comparison::Equivalent(permutation)) => Some(permutation.to_string()),
            _ => None,
        };
        let out = &mut stdout();
        if self.json {
            let object = json!({
                "first": first.object(), "second": second.object(),
                "equivalent": equivalent, "reason": reason,
                "permutation": permutation.as_ref().map(ToString::to_string),
                "images": permutation.as_ref().and_then(|permutation| permutation.generators().first()),
                "complement_permutation": flipped,
            });
            print::json(out, &object)?;
        } else {
            writeln!(out, "{first}\n{second}")?;
            match (&permutation, equivalent, reason.unwrap_or_default()) {
                (Some(cycles), ..) => {
                    writeln!(out, "equivalent: {cycles} maps the first onto the second")?
                }
                (_, Some(_), reason) => writeln!(out, "not equivalent: {reason}")?,
                (_, None, reason) => writeln!(out, "undecided: {reason}")?,
            }
            if let Some(cycles) = &flipped {
                writeln!(out, "but {cycles} maps the complement of the first onto the second")?;
            }
            if permutation.is_some() || flipped.is_some() {
                writeln!(out, "Point 0 is the rightmost bit.")?;
            }
        }
        Ok(equivalent.map_or(Exit::Refused, |yes| if yes { Exit::Done } else { Exit::Failed }))
    }
}
