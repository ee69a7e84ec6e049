//! Help, completions, exit statuses, and the ways in which people name things.

use crate::bytes::folder;
use crate::{cubes, files_in, marked, run};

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
        ("dump a.m3g --time 5parsecs", "--time"),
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
    let here = folder(&[("notes.txt", b"no model"), ("models/notes", b"")]);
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
    assert_eq!(files_in(&here), ["models/notes", "notes.txt"]);
}

#[test]
fn a_git_lfs_pointer_is_named_as_one() {
    let pointer = b"version https://git-lfs.github.com/spec/v1\noid sha256:00\nsize 1234\n";
    let here = folder(&[("a.glb", pointer), ("a.m3g", pointer), ("a.jar", pointer)]);
    for file in files_in(&here) {
        run(&here, &["info", &file]).fails(1, "git lfs pull");
    }
}

#[test]
fn a_time_may_have_a_unit() {
    let here = folder(&[("a.m3g", &cubes::file())]);
    let dump = |time| {
        run(&here, &["dump", "a.m3g", "--time", time])
            .succeeds()
            .out
    };
    assert_ne!(dump("500"), dump("0"));
    assert_eq!([dump("0.5s"), dump("500ms")], [dump("500"), dump("500")]);
}

#[test]
fn every_report_takes_several_files_a_folder_and_an_output() {
    let here = folder(&[("art/a.m3g", &cubes::file()), ("art/b.m3g", &cubes::file())]);
    for line in ["info", "validate", "dump", "bench --frames 1 --size 8x8"] {
        for files in ["art", "art/a.m3g art/b.m3g"] {
            let line = format!("{line} {files} -o report");
            let ended = run(&here, &Vec::from_iter(line.split(' '))).succeeds();
            let report = std::fs::read_to_string(here.path().join("report")).unwrap();
            assert!(
                ended.out.is_empty() && report.contains("a.m3g") && report.contains("b.m3g"),
                "{line}: {report}"
            );
        }
    }
}

#[test]
fn several_models_are_drawn_or_converted_each_under_its_name() {
    let here = folder(&[("a.m3g", &cubes::file()), ("art/b.m3g", &cubes::file())]);
    for line in [
        "render a.m3g art/b.m3g --size 8x8",
        "render a.m3g art --size 8x8 --format jpg -o out",
        "convert a.m3g art/b.m3g -o out",
        "convert a.m3g -o a.glb",
        "sheet a.m3g art",
    ] {
        run(&here, &Vec::from_iter(line.split(' '))).succeeds();
    }
    let expected =
        "a.glb a.m3g a.png art/b.m3g b.png out/a.glb out/a.jpg out/art/b.jpg out/b.glb sheet.png";
    assert_eq!(files_in(&here).join(" "), expected);
}
