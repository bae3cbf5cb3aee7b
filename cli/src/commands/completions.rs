//! `cwc completions`

use std::io::{Write, stdout};

use anyhow::Result;
use clap::CommandFactory;
use clap_complete::Shell;

use crate::Cli;
use crate::console::exit::Exit;

/// Print a script that completes cwc's commands and flags in a shell
#[derive(clap::Args)]
#[command(after_help = "Examples:
  cwc completions bash > ~/.local/share/bash-completion/completions/cwc
  cwc completions zsh > ~/.zfunc/_cwc
  cwc completions fish > ~/.config/fish/completions/cwc.fish")]
pub struct Args {
    shell: Shell,
}

impl Args {
    pub fn run(self) -> Result<Exit> {
        // The generator would panic on a closed pipe.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "cwc", &mut script);
        stdout().write_all(&script)?;
        Ok(Exit::Done)
    }
}
