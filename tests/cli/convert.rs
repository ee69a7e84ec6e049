//! `m3g convert`, and glTF as the input of the other subcommands.

use std::fs;

use crate::{files_in, marked, picture, run};

const CASE: &str = concat!(
    env!("CARGO_MANIFEST_DIR"),
    "/tests/cases/generated/texture-modulate/scene.m3g"
);

#[test]
fn a_file_goes_out_and_back_and_every_subcommand_opens_gltf() {
    let folder = tempfile::tempdir().unwrap();
    run(&folder, &["convert", CASE, "a.glb"]).warns("glTF has no background");
    run(&folder, &["convert", "a.glb", "b.GLTF"]).succeeds();
    run(&folder, &["convert", "b.GLTF", "c.m3g"]).succeeds();
    for file in ["a.glb", "b.GLTF", "c.m3g"] {
        run(&folder, &["validate", file])
            .succeeds()
            .prints(": valid");
        run(&folder, &["info", file]).succeeds().prints("textured");
        assert!(run(&folder, &["dump", file]).json()["objects"][0]["index"].is_u64());
        assert!(
            run(&folder, &["pick", file, "--at", "0.5,0.5"])
                .json()
                .is_array()
        );
        run(
            &folder,
            &[
                "render",
                file,
                "--as-stored",
                "--size",
                "64x48",
                "-o",
                &format!("{file}.png"),
            ],
        )
        .succeeds();
    }
    let pixels = |name: &str| picture(folder.path().join(name)).pixels().to_vec();
    assert!(pixels("a.glb.png") == pixels("c.m3g.png"));
    run(&folder, &["extract", "a.glb", "-o", "out"]).succeeds();
    assert_eq!(files_in(folder.path().join("out")), ["a.glb"]);
}

#[test]
fn a_folder_converts_past_a_bad_file() {
    let folder = tempfile::tempdir().unwrap();
    let art = folder.path().join("art");
    fs::create_dir_all(art.join("deep")).unwrap();
    fs::write(art.join("bad.m3g"), b"nonsense").unwrap();
    fs::write(art.join("notes.json"), b"{}").unwrap();
    fs::write(art.join("deep/good.m3g"), marked(1)).unwrap();
    fs::write(art.join("pack.bin"), [marked(2), marked(3)].concat()).unwrap();
    run(&folder, &["convert", "art", "art/out"]).fails(1, "3 files converted, 1 not");
    run(&folder, &["convert", "art", "art/out"]).fails(1, "bad.m3g: not an M3G file");
    assert_eq!(
        files_in(art.join("out")),
        ["deep/good.glb", "pack.bin-1.glb", "pack.bin-2.glb"]
    );
    run(&folder, &["convert", "art/out", "back"]).succeeds();
    run(&folder, &["info", "back/pack.bin-2.m3g"]).prints("user ID 3");
    run(&folder, &["convert", "back", "back", "--format", "m3g"]).fails(1, "it would replace");
}

#[test]
fn a_jar_converts_into_a_folder() {
    let folder = tempfile::tempdir().unwrap();
    let jar = crate::bytes::jar(&[("a/car.m3g", &marked(1)), ("a/CAR.m3g", &marked(2))]);
    fs::write(folder.path().join("game.jar"), jar).unwrap();
    run(&folder, &["convert", "game.jar", "one.glb"]).fails(1, "it holds 2 M3G files");
    run(&folder, &["convert", "game.jar", "out", "--format", "gltf"]).succeeds();
    assert_eq!(
        Vec::from_iter(
            files_in(folder.path().join("out"))
                .iter()
                .map(|it| it.to_lowercase().replace("~2", ""))
        ),
        ["a/car.gltf"; 2]
    );
}

#[test]
fn a_refusal_gives_the_cause_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let packed = r#"{"asset": {"version": "2.0"}, "extensionsRequired": ["EXT_mesh_unheard_of"]}"#;
    fs::write(folder.path().join("packed.gltf"), packed).unwrap();
    run(&folder, &["convert", "packed.gltf", "out.m3g"]).fails(1, "requires EXT_mesh_unheard_of");
    assert_eq!(
        run(&folder, &["validate", "packed.gltf"])
            .prints("requires EXT_mesh_unheard_of")
            .status,
        Some(1)
    );
    run(&folder, &["convert", CASE, "out.obj"]).fails(2, ".m3g, .glb or .gltf");
    run(&folder, &["convert", CASE, "out.glb", "--format", "m3g"])
        .fails(2, "--format does not agree");
    assert_eq!(files_in(&folder), ["packed.gltf"]);
}

#[test]
fn play_chooses_an_animation_by_name() {
    // One key each: at time 0, move to (0, 0, 0) or to (0, 0, 2).
    let file = r#"{"asset": {"version": "2.0"}, "nodes": [{"name": "Thing", "translation": [5, 5, 5]}],
        "buffers": [{"byteLength": 12, "uri": "data:;base64,AAAAAAAAAAAAAABA"}],
        "bufferViews": [{"buffer": 0, "byteLength": 12}],
        "accessors": [
            {"componentType": 5126, "count": 1, "type": "SCALAR"},
            {"componentType": 5126, "count": 1, "type": "VEC3"},
            {"componentType": 5126, "count": 1, "type": "VEC3", "bufferView": 0}],
        "animations": [
            {"name": "Stay", "samplers": [{"input": 0, "output": 1}],
             "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]},
            {"name": "Hop", "samplers": [{"input": 0, "output": 2}],
             "channels": [{"sampler": 0, "target": {"node": 0, "path": "translation"}}]}]}"#;
    let folder = crate::bytes::folder(&[("a.gltf", file.as_bytes())]);
    run(&folder, &["dump", "a.gltf"]).prints(r#""translation":[0.0,0.0,0.0]"#);
    run(&folder, &["dump", "a.gltf", "--play", "Hop"]).prints(r#""translation":[0.0,0.0,2.0]"#);
    run(&folder, &["convert", "a.gltf", "a.m3g", "--play", "Hop"]).succeeds();
    run(&folder, &["dump", "a.m3g"]).prints(r#""translation":[0.0,0.0,2.0]"#);
    run(&folder, &["render", "a.m3g", "--play", "Run"]).fails(1, "it has no animation \"Run\"");
}
