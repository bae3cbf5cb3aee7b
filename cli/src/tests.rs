//! The help must not promise what the parser refuses.

use clap::CommandFactory;

use crate::Cli;

/// The command lines in the help of `command` and of its subcommands, without any redirection.
fn examples(command: &clap::Command) -> Vec<String> {
    let help = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let lines = help.lines().filter_map(|line| line.strip_prefix("  cwc "));
    let lines = lines.filter_map(|line| line.split(['>', '|']).next());
    lines.map(str::to_owned).chain(command.get_subcommands().flat_map(examples)).collect()
}

#[test]
fn every_command_has_examples_and_they_parse() {
    for command in Cli::command().get_subcommands() {
        assert!(!examples(command).is_empty(), "{} has no example", command.get_name());
    }
    for line in examples(&Cli::command()) {
        let words = shlex::split(&format!("cwc {line}")).unwrap();
        Cli::command().try_get_matches_from(words).unwrap_or_else(|e| panic!("{line}: {e}"));
    }
}
