//! How the binary behaves in pipes and shells.

use std::process::{Command, Stdio};

use crate::home::Home;

#[test]
fn a_closed_pipe_is_no_error() {
    let home = Home::new();
    home.write("cells.csv", "n,d,w\n9,4,3\n");
    for line in [
        "search 13 4 3 --time 1h",
        "campaign run cells.csv",
        "campaign submit cells.csv",
        "campaign list",
        "campaign show 1 --json",
        "export 13 4 3",
        "bounds",
        "bounds --format csv",
        "bounds --format json",
        "show 13 4 3",
        "kissing",
        "check",
        "workers --all",
        "bench --cell 24,10,8,40 --time 0.01",
        "completions zsh",
        "--version",
        "--help",
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = home.command(line);
        let status = command.stdout(writer.try_clone().unwrap()).stderr(writer).status().unwrap();
        assert_eq!(status.code(), Some(0), "cwc {line}");
    }
}

#[test]
fn progress_is_plain_lines_without_a_terminal() {
    let (status, out, err) = Home::new().run("search 13 4 3 --time 1h");
    assert_eq!((status, out.lines().count()), (0, 1));
    assert!(
        err.contains("A(13,4,3) >= 26  (reference 26)\n") && !err.contains(['\r', '\x1b']),
        "{err:?}"
    );
}

#[test]
fn the_version_names_the_back_end_and_the_signature() {
    let backend = "portable".parse().unwrap();
    let (version, signature) = (env!("CARGO_PKG_VERSION"), cwc_search::signature(backend));
    assert_eq!(
        Home::new().ok("CWC_BACKEND=portable --version"),
        format!("cwc {version} (back end portable, signature {signature:016x})\n")
    );
}

#[test]
fn bash_completes_a_flag() {
    let home = Home::new();
    home.write("script", &home.ok("completions bash"));
    let typing = "source ./script; COMP_WORDS=(cwc campaign run --ht); COMP_CWORD=3; \
        _cwc cwc --ht run; echo $COMPREPLY";
    let mut bash = Command::new("bash");
    bash.args(["-c", typing]).current_dir(home.path("")).stderr(Stdio::inherit());
    let Ok(output) = bash.output() else { return crate::skip("Bash") };
    assert_eq!(String::from_utf8(output.stdout).unwrap(), "--http\n");
}
