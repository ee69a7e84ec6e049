//! `extract`, and the bounds of what it writes.

use std::fs;

use crate::bytes::{folder, jar, png, textured_square};
use crate::{files_in, marked, run};

const EXTRACT: &[&str] = &["extract", "game.jar", "-o", "out"];

#[test]
fn models_come_out_unchanged_and_still_find_their_textures() {
    let car = textured_square("/skins/red");
    let archive = jar(&[
        ("Main.class", b"code"),
        ("cars/1", &car),
        ("levels.bin", &[marked(1), marked(2)].concat()),
        ("skins/red", &png(2, [255, 0, 0])),
    ]);
    let here = folder(&[("game.jar", &archive)]);
    run(&here, EXTRACT).succeeds().prints("1.m3g");
    let out = here.path().join("out");
    assert_eq!(
        files_in(&out),
        [
            "cars/1.m3g",
            "levels.bin-1.m3g",
            "levels.bin-2.m3g",
            "skins/red"
        ]
    );
    assert_eq!(fs::read(out.join("cars/1.m3g")).unwrap(), car);
    assert_eq!(fs::read(out.join("levels.bin-2.m3g")).unwrap(), marked(2));
    run(&here, &["validate", "out/cars/1.m3g"]).succeeds();
}

#[test]
fn no_entry_name_leads_outside_the_folder() {
    let here = folder(&[]);
    let absolute = here.path().join("absolute.m3g");
    let names = [
        "../up.m3g",
        "a/../../../far.m3g",
        "..\\back.m3g",
        absolute.to_str().unwrap(),
        "C:\\drive.m3g",
        "..",
        "META-INF",
    ];
    let models: Vec<_> = (1..).map(marked).zip(names).collect();
    let entries: Vec<_> = models
        .iter()
        .map(|(bytes, name)| (*name, &bytes[..]))
        .collect();
    fs::write(here.path().join("game.jar"), jar(&entries)).unwrap();

    run(&here, &["extract", "game.jar", "-o", "x/y/out"]).succeeds();
    let (inside, outside): (Vec<_>, Vec<_>) = files_in(&here)
        .into_iter()
        .partition(|path| path.starts_with("x/y/out/"));
    assert_eq!(
        (inside.len(), outside),
        (names.len(), vec!["game.jar".to_owned()]),
        "{inside:?}"
    );
}

#[test]
fn names_that_would_collide_are_all_kept() {
    let archive = jar(&[
        ("car", &marked(1)),
        ("car.m3g", &marked(2)),
        ("CAR.m3g", &marked(3)),
        ("car.m3g/x", &marked(4)),
    ]);
    let here = folder(&[("game.jar", &archive)]);
    run(&here, EXTRACT).succeeds();
    assert_eq!(files_in(here.path().join("out")).len(), 4);
}

#[cfg(unix)]
#[test]
fn a_link_in_the_folder_is_not_followed() {
    let archive = jar(&[("a.m3g", &marked(1)), ("cars/b.m3g", &marked(2))]);
    let here = folder(&[
        ("game.jar", &archive),
        ("elsewhere/kept", b""),
        ("out/kept", b""),
    ]);
    std::os::unix::fs::symlink("../elsewhere", here.path().join("out/cars")).unwrap();
    run(&here, EXTRACT).fails(1, "could lead outside");
    assert_eq!(
        files_in(&here),
        ["elsewhere/kept", "game.jar", "out/cars", "out/kept"]
    );
}

#[test]
fn other_contents_are_replaced_only_by_force() {
    let archive = jar(&[("a.m3g", &marked(1)), ("b.m3g", &marked(2))]);
    let here = folder(&[("game.jar", &archive), ("out/b.m3g", b"edited")]);
    run(&here, EXTRACT).fails(1, "--force");
    assert_eq!(files_in(&here), ["game.jar", "out/b.m3g"]);
    run(&here, &[EXTRACT, &["--force"]].concat()).succeeds();
    assert_eq!(fs::read(here.path().join("out/b.m3g")).unwrap(), marked(2));
    run(&here, EXTRACT).succeeds();
}
