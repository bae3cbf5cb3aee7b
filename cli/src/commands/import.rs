//! `cwc import`

use std::io::{Write, stdout};
use std::path::PathBuf;

use anyhow::Result;
use cwc_codes::Reading;
use cwc_proto::v1;
use tokio::sync::mpsc::{Receiver, channel};

use crate::console::exit::{Exit, complain, note};
use crate::files::{self, Claims, CodeFile};
use crate::print::count;
use crate::site::Site;

/// Verify codes and store them, with what they give the neighbouring cells
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc import codes/
  cwc import --credit 'C. D. Rosin' --source arXiv:2603.00174 code-28-8-6-131.txt")]
pub struct Args {
    /// Files in any format, archives, folders, or - for standard input
    #[arg(required = true, value_name = "PATH")]
    paths: Vec<PathBuf>,
    #[command(flatten)]
    claims: Claims,
    /// Who found the codes [default: whom the file or its folder's index.csv names]
    #[arg(long, value_name = "NAME")]
    credit: Option<String>,
    /// Where the codes were published [default: the file's path]
    #[arg(long, value_name = "TEXT")]
    source: Option<String>,
}

impl Args {
    pub async fn run(self, site: &Site) -> Result<Exit> {
        let mut readings = self.read_ahead();
        let (mut exit, mut bad) = (Exit::Done, 0);
        let mut next_valid = async || loop {
            match readings.recv().await? {
                Ok(valid) => return Some(valid),
                Err(error) => (exit, bad) = (exit.max(complain(&error)), bad + 1),
            }
        };
        // Without a valid code, no database is made.
        let mut next = next_valid().await;
        if next.is_none() {
            return Ok(exit);
        }
        let (mut new, mut known) = (0, 0);
        site.write(async |client| {
            while let Some((file, reading)) = next {
                next = next_valid().await;
                let following = next.as_ref().map(|(file, _)| file);
                let receipt = file.import(&client, &reading, following).await?;
                *(if receipt.stored { &mut new } else { &mut known }) += 1;
                let (claim, remarks) = (files::claim(&reading), files::remarks(&reading));
                let outcome = outcome(&receipt, reading.code.size());
                // A closed pipe must not stop the import halfway.
                writeln!(stdout(), "{}: {claim}, {outcome} ({remarks})", file.name()).ok();
            }
            Ok(())
        })
        .await?;
        note(format_args!("{}, {known} known, {bad} refused", count(new, "new code")));
        Ok(exit)
    }

    /// Reads the next file while the last is being stored.
    fn read_ahead(self) -> Receiver<Result<(CodeFile, Reading)>> {
        let (sender, receiver) = channel(1);
        tokio::task::spawn_blocking(move || {
            for file in files::walk(&self.paths).into_iter().take_while(|_| !sender.is_closed()) {
                let send = |read| drop(sender.blocking_send(read));
                match file {
                    Ok(mut file) => {
                        file.credit = self.credit.clone().or(file.credit);
                        file.source = self.source.clone().or(file.source);
                        file.read(self.claims, |file, reading| {
                            send(reading.map(|code| (file, code)))
                        });
                    }
                    Err(error) => send(Err(error)),
                }
            }
        });
        receiver
    }
}

fn outcome(receipt: &v1::Receipt, size: usize) -> String {
    match receipt.previous_best {
        _ if !receipt.stored => "already stored".to_owned(),
        0 => "stored".to_owned(),
        best if size as u64 > best => format!("stored, up from {best}"),
        best => format!("stored, the best stays {best}"),
    }
}
