//! Help, completions and exit statuses.

use crate::bytes::folder;
use crate::{files_in, marked, run};

/// The subcommands that `--help` lists.
fn subcommands() -> Vec<String> {
    let help = run(".", &["--help"]).succeeds().prints("Examples:").out;
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let names = listed.map_while(|line| line.split_whitespace().next());
    let names: Vec<_> = names
        .filter(|&name| name != "help")
        .map(str::to_owned)
        .collect();
    assert!(names.len() >= 8, "{help}");
    names
}

#[test]
fn every_subcommand_has_examples_of_its_own_and_a_row_in_the_manual() {
    let manual = include_str!("../../docs/command.md");
    for name in subcommands() {
        let help = run(".", &[&name, "--help"]).succeeds();
        help.prints("Examples:").prints(&format!("  m3g {name} "));
        assert!(manual.contains(&format!("| `{name}` |")), "{name}");
    }
}

#[test]
fn completions_know_every_subcommand() {
    let names = subcommands();
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let script = run(".", &["completions", shell])
            .succeeds()
            .prints("as-stored")
            .out;
        assert!(names.iter().all(|name| script.contains(name)), "{shell}");
    }
}

#[test]
fn the_version_is_the_packages() {
    run(".", &["--version"])
        .succeeds()
        .prints(env!("CARGO_PKG_VERSION"));
}

#[test]
fn wrong_usage_exits_with_2_and_writes_nothing() {
    let here = folder(&[("a.m3g", &marked(1))]);
    for (line, words) in [
        ("", "Usage"),
        ("rendre a.m3g", "render"),
        ("render", "<FILE>"),
        ("render a.m3g --size 0x10", "above 0"),
        ("render a.m3g --size 640", "640x480"),
        ("render a.m3g --size 8193x10", "limit"),
        ("render a.m3g --threads 0", "--threads"),
        ("render a.m3g --simd mmx", "--simd"),
        ("render a.m3g --as-stored --texture a.png", "--texture"),
        ("dump a.m3g --time 2147483648", "--time"),
        ("pick a.m3g", "--at"),
        ("pick a.m3g --at 0.5,NaN", "two numbers"),
        ("bench a.m3g --frames 0", "--frames"),
        ("extract a.m3g", "--output"),
    ] {
        run(&here, &line.split_whitespace().collect::<Vec<_>>()).fails(2, words);
    }
    assert_eq!(files_in(&here), ["a.m3g"]);
}

#[test]
fn a_file_that_cannot_be_used_exits_with_1_and_is_named() {
    let here = folder(&[("notes.txt", b"no model"), ("models/a.m3g", &marked(1))]);
    for line in [
        "render -o out.png",
        "info",
        "dump",
        "pick --at 0,0",
        "bench",
        "validate",
        "extract -o out",
    ] {
        for file in ["missing.m3g", "notes.txt", "models"] {
            let args: Vec<_> = line.split(' ').chain([file]).collect();
            let ended = run(&here, &args);
            assert_eq!(ended.status, Some(1), "{args:?}: {ended:#?}");
            assert!(
                format!("{}{}", ended.out, ended.err).contains(file),
                "{args:?}: {ended:#?}"
            );
        }
    }
    assert_eq!(files_in(&here), ["models/a.m3g", "notes.txt"]);
}
