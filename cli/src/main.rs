//! The `cwc` command: arguments and printing. Results go to stdout, progress and logs to stderr.

mod campaign;
mod commands;
mod console;
mod files;
mod flags;
mod hook;
mod net;
mod print;
mod publish;
mod site;
#[cfg(test)]
mod tests;
mod trial;

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser};
use tracing::Level;

use self::commands::Command;
use self::console::logs::Logs;
use self::console::{exit, version};
use self::flags::options;
use self::site::Site;

/// Searches for binary constant-weight codes, and keeps a database of verified bounds on A(n,d,w).
#[derive(Parser)]
#[command(name = "cwc", version)]
#[command(after_help = "Examples:
  cwc search 21 6 5 --target 110 --no-atlas
  cwc campaign run cells.csv --time 10m --http 8080
  cwc bounds --records
  cwc export --records --out records/

Each command has examples of its own, as in `cwc search --help`.")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    site: Site,
    #[command(flatten)]
    logs: Logs,
}

fn main() -> ExitCode {
    let matches = match Cli::command().try_get_matches() {
        Err(error) if error.kind() == ErrorKind::DisplayVersion => {
            return exit::report(version::print());
        }
        matches => matches.unwrap_or_else(|error| error.exit()),
    };
    let Cli { command, site, logs } =
        Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    logs.start(if command.is_service() { Level::INFO } else { Level::WARN });
    exit::report(site.settled(&matches).and_then(|site| {
        let runtime = tokio::runtime::Builder::new_multi_thread()
            .max_blocking_threads(2 * usize::from(options::MAX_THREADS))
            .enable_all()
            .build()?;
        let outcome = runtime.block_on(command.run(&site));
        runtime.shutdown_background();
        outcome
    }))
}
