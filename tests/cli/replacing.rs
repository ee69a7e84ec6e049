//! No output costs the user a model, or a file that the run read.

use std::fs;

use tempfile::TempDir;

use crate::bytes::{folder, jar, png, textured_square};
use crate::{cubes, files_in, marked, run};

fn contents(here: &TempDir) -> Vec<(String, Vec<u8>)> {
    let read = |name: String| {
        let bytes = fs::read(here.path().join(&name)).unwrap();
        (name, bytes)
    };
    files_in(here).into_iter().map(read).collect()
}

#[test]
fn no_picture_or_report_replaces_a_model_or_a_file_that_was_read() {
    let here = folder(&[
        ("a.m3g", &textured_square("skin.png")),
        ("skin.png", &png(2, [9; 3])),
        ("loose.png", &png(2, [7; 3])),
        ("other.m3g", b"damaged, but a model by its name"),
        ("model.png", &marked(1)),
        ("game.png", &jar(&[("a", &marked(2))])),
        ("sub/kept", b""),
    ]);
    let mut names = vec![
        "a.m3g",
        "./sub/../a.m3g",
        "skin.png",
        "other.m3g",
        "model.png",
        "game.png",
    ];
    #[cfg(unix)]
    {
        std::os::unix::fs::symlink("skin.png", here.path().join("soft.png")).unwrap();
        fs::hard_link(here.path().join("skin.png"), here.path().join("hard.png")).unwrap();
        names.extend(["soft.png", "hard.png"]);
    }
    let before = contents(&here);
    let subcommands = [
        "render",
        "sheet",
        "info",
        "dump",
        "validate",
        "pick --at 0,0",
        "bench --frames 1",
    ];
    let lines = subcommands.iter().flat_map(|start| {
        names
            .iter()
            .map(move |name| format!("{start} a.m3g -o {name}"))
    });
    for line in lines.chain(["render a.m3g --texture loose.png -o loose.png".into()]) {
        let ended = run(&here, &Vec::from_iter(line.split(' ')));
        assert!(matches!(ended.status, Some(1 | 2)), "{line}: {ended:#?}");
        assert!(contents(&here) == before, "{line}");
    }
}

#[test]
fn numbered_frames_spare_a_texture_among_their_names() {
    let here = folder(&[
        ("a.m3g", &textured_square("f2.png")),
        ("f2.png", &png(2, [9; 3])),
    ]);
    let before = contents(&here);
    run(
        &here,
        &[
            "render", "a.m3g", "--to", "200", "--size", "8x8", "-o", "f%d.png",
        ],
    )
    .fails(1, "f2.png is not replaced");
    assert!(contents(&here) == before);
}

#[test]
fn convert_keeps_each_model_that_it_did_not_write() {
    let here = folder(&[("a.m3g", &marked(1)), ("b.m3g", &marked(2))]);
    let read = |name| fs::read(here.path().join(name)).unwrap();
    run(&here, &["convert", "a.m3g", "b.m3g"]).warns("kept as b.m3g.bak");
    fs::write(here.path().join("b.m3g"), marked(3)).unwrap();
    run(&here, &["convert", "a.m3g", "b.m3g"]).warns("kept as b.m3g.2.bak");
    assert_eq!(
        [read("b.m3g.bak"), read("b.m3g.2.bak")],
        [marked(2), marked(3)]
    );
    run(&here, &["info", "b.m3g"]).prints("user ID 1");
}

#[test]
fn convert_replaces_its_own_output_unless_that_was_edited() {
    let here = folder(&[]);
    for runner in [[255, 0, 0], [0, 0, 255], [9, 9, 9]] {
        fs::write(here.path().join("a.m3g"), cubes::with_runner(runner)).unwrap();
        for [from, to] in [
            ["a.m3g", "b.glb"],
            ["b.glb", "c.gltf"],
            ["c.gltf", "d.m3g"],
            ["d.m3g", "e.m3g"],
        ] {
            run(&here, &["convert", from, to]).succeeds();
            run(&here, &["validate", to]).succeeds();
        }
    }
    assert_eq!(
        files_in(&here),
        ["a.m3g", "b.glb", "c.gltf", "d.m3g", "e.m3g"]
    );

    let text = fs::read_to_string(here.path().join("c.gltf")).unwrap() + "\n";
    fs::write(here.path().join("c.gltf"), &text).unwrap();
    run(&here, &["convert", "b.glb", "c.gltf"]).warns("kept as c.gltf.bak");
    assert_eq!(
        fs::read_to_string(here.path().join("c.gltf.bak")).unwrap(),
        text
    );
}
