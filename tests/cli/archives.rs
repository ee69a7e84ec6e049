//! Naming files in JARs and packs.

use tempfile::TempDir;

use crate::bytes::{self, folder, jar, png, textured_square};
use crate::{marked, run, shows};

fn pack(ids: [u32; 2]) -> Vec<u8> {
    [
        &b"table of contents"[..],
        &marked(ids[0]),
        &marked(ids[1]),
        b"padding",
    ]
    .concat()
}

fn game() -> TempDir {
    let archive = jar(&[
        ("Main.class", b"\xca\xfe\xba\xbe"),
        ("a/model.m3g", &marked(1)),
        ("b/7", &marked(2)),
        ("decoy.m3g", b"not a model"),
        ("levels.bin", &pack([3, 4])),
        ("odd#2", &marked(5)),
    ]);
    folder(&[
        ("game.jar", &archive),
        ("levels.bin", &pack([6, 7])),
        ("wow!#2", &marked(8)),
    ])
}

#[test]
fn info_lists_by_content_under_names_that_open() {
    let here = game();
    let listing = run(&here, &["info", "game.jar"])
        .succeeds()
        .prints("5 M3G files")
        .out;
    let names = listing
        .lines()
        .skip(1)
        .map(|line| line.split_whitespace().next().unwrap());
    let ids = names.map(|name| run(&here, &["dump", name]).json()["objects"][0]["user_id"].clone());
    assert_eq!(ids.collect::<Vec<_>>(), [1, 2, 3, 4, 5]);
}

#[test]
fn each_form_of_name_leads_to_its_file() {
    let here = game();
    for (name, id) in [
        ("game.jar!/a/model.m3g", 1),
        ("game.jar!b/7", 2),
        ("game.jar!/levels.bin", 3),
        ("game.jar!/levels.bin#2", 4),
        ("game.jar!/odd#2", 5),
        ("game.jar#2", 2),
        ("levels.bin#2", 7),
        ("wow!#2", 8),
    ] {
        assert_eq!(
            run(&here, &["dump", name]).json()["objects"][0]["user_id"],
            id,
            "{name}"
        );
    }
    run(&here, &["dump", "levels.bin"]).warns("holds 2 M3G files; using the first");
}

#[test]
fn a_name_that_leads_to_none_or_to_many_says_so() {
    let here = game();
    for (name, words) in [
        (
            "game.jar",
            "holds 5 M3G files; name one, such as 'game.jar!/a/model.m3g'",
        ),
        ("game.jar!/lost.m3g", "lost.m3g"),
        ("game.jar!/decoy.m3g", "not an M3G file"),
        ("game.jar!/levels.bin#3", "there is no #3"),
        ("levels.bin#0", "counted from #1"),
    ] {
        run(&here, &["dump", name]).fails(1, words);
    }
    let here = folder(&[("tetris.jar", &jar(&[("Main.class", b"2D")]))]);
    run(&here, &["info", "tetris.jar"]).fails(1, "holds no M3G file");
}

#[test]
fn a_jar_of_one_model_stands_for_it_in_every_subcommand() {
    let color = [10, 200, 30];
    let archive = jar(&[
        ("cars/1", &textured_square("/skins/red")),
        ("skins/red", &png(4, color)),
    ]);
    let here = folder(&[("game.jar", &archive)]);
    for name in ["game.jar", "game.jar!/cars/1"] {
        for line in [
            "info",
            "dump",
            "validate",
            "pick --at 0,0",
            "bench --frames 1 --size 8x8",
            "render --size 64x48 -o a.png",
        ] {
            run(&here, &line.split(' ').chain([name]).collect::<Vec<_>>()).succeeds();
        }
        assert!(shows(here.path().join("a.png"), color));
    }
}

#[test]
fn validate_takes_all_of_a_jar() {
    let archive = jar(&[
        ("a", &bytes::file(&[bytes::material(500.0)])),
        ("b", &marked(1)),
    ]);
    let ended = run(folder(&[("game.jar", &archive)]), &["validate", "game.jar"]);
    let ended = ended
        .prints("game.jar!/a: 1 violation")
        .prints("game.jar!/b: valid");
    assert_eq!(ended.status, Some(1));
}
