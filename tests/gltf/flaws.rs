//! Small flaws, which a lenient import repairs and a strict one refuses, and odd forms that are valid.

use m3g::glam::Vec3;
use m3g::gltf::{Exporter, Importer};
use m3g::{Scene, Source, Version};
use serde_json::json;

use crate::asset::{Asset, TRIANGLE, data_uri, png};
use crate::{Model, assert_same_points};

#[track_caller]
pub fn refusal(source: &Source) -> String {
    let importer = Importer::new().with_version(Version::V2);
    importer
        .load(&mut Scene::new(), source)
        .unwrap_err()
        .to_string()
}

/// Checks that a strict import fails, and that a lenient one warns, in these words.
#[track_caller]
pub fn repaired(source: &Source, words: &str) -> Model {
    let (error, mut scene) = (refusal(source), Scene::new());
    let importer = Importer::new().with_version(Version::V2).with_lenient(true);
    let loaded = importer.load(&mut scene, source).unwrap().into_loaded();
    let warning = loaded.warnings()[0].to_string();
    assert!(
        error.contains(words) && warning.contains(words),
        "{words}: {error}\n{warning}"
    );
    Model {
        scene,
        loaded,
        warnings: Vec::new(),
    }
}

fn source(bytes: impl Into<Vec<u8>>) -> Source {
    Source::from_bytes("a.gltf", bytes)
}

fn skin(asset: &mut Asset) {
    asset.influences(&[([0, 0], 0.0); 3]);
    let joint = asset.push("nodes", json!({}));
    asset.json["nodes"][0]["skin"] = asset.push("skins", json!({"joints": [joint]})).into();
    asset.json["scenes"][0]["nodes"] = json!([0, joint]);
}

fn camera(asset: &mut Asset, lens: serde_json::Value) {
    let camera = json!({"type": "perspective", "perspective": lens});
    asset.json["nodes"][0]["camera"] = asset.push("cameras", camera).into();
}

#[test]
fn each_flaw_is_repaired_and_the_triangle_stays() {
    type Flaw = fn(&mut Asset);
    const NAN: f32 = f32::NAN;
    let flaws: [(&str, Flaw); 15] = [
        ("NaN", |it| it.attribute("TEXCOORD_1", &[[NAN; 2]; 3])),
        ("NaN", |it| {
            skin(it);
            it.influences(&[([0, 0], NAN); 3]);
        }),
        ("NaN", |it| {
            let more = [Vec3::NAN, Vec3::ONE, Vec3::Z];
            it.attribute(
                "POSITION",
                [TRIANGLE, more]
                    .map(|it| it.map(<[f32; 3]>::from))
                    .as_flattened(),
            );
        }),
        ("uses vertex 7", |it| it.indices(&[0, 1, 2, 0, 1, 7])),
        ("NORMAL has 2", |it| it.attribute("NORMAL", &[[1.0; 3]; 2])),
        ("cameras[0]", |it| {
            camera(it, json!({"yfov": 1, "znear": 0, "zfar": 9}))
        }),
        ("cameras[0]", |it| {
            camera(it, json!({"yfov": 45, "znear": 1}))
        }),
        ("no materials[3]", |it| {
            it.primitive()["material"] = 3.into()
        }),
        ("no textures[2]", |it| {
            it.json["materials"][0] =
                json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": 2}}});
        }),
        ("wrapS", |it| {
            it.texture(json!({"uri": data_uri(&png(1, &[0]))}), json!({"wrapS": 0}))
        }),
        ("alphaMode", |it| {
            it.json["materials"][0]["alphaMode"] = "opaque".into()
        }),
        ("skin", |it| it.json["nodes"][0]["skin"] = (-1).into()),
        ("no scenes[1]", |it| it.json["scene"] = 1.into()),
        ("no nodes[9]", |it| {
            it.animate("A", (9, "scale"), "STEP", &[0.0], &[[2.0; 3]])
        }),
        ("not in the same scene", |it| {
            skin(it);
            it.json["scenes"][0]["nodes"] = json!([0]);
        }),
    ];
    for (words, flaw) in flaws {
        let mut asset = Asset::triangle();
        flaw(&mut asset);
        assert_same_points(
            &repaired(&source(asset.bytes()), words).points(0),
            &TRIANGLE,
        );
    }
}

#[test]
fn a_child_that_is_also_listed_in_the_scene_stays_with_its_parent() {
    let mut asset = Asset::triangle();
    asset.push("nodes", json!({"children": [0], "translation": [0, 0, 1]}));
    asset.json["scenes"][0]["nodes"] = json!([0, 1]);
    let model = repaired(&source(asset.bytes()), "two parents");
    assert_same_points(&model.points(0), &TRIANGLE.map(|it| it + Vec3::Z));
}

#[test]
fn faulty_keys_play_as_the_sound_ones_say() {
    for (times, places, words) in [
        ([-1.0, 1.0, 2.0], [-1.0, 1.0, 2.0], "must rise"),
        ([-2.0, -1.0, 2.0], [7.0, -1.0, 2.0], "must rise"),
        ([2.0, 0.0, 1.0], [2.0, 0.0, 1.0], "must rise"),
        ([0.0, 1.0, 2.0], [0.0, f32::NAN, 2.0], "NaN"),
        ([0.0, f32::NAN, 2.0], [0.0, 7.0, 2.0], "NaN"),
    ] {
        let mut asset = Asset::triangle();
        asset.animate(
            "A",
            (0, "translation"),
            "LINEAR",
            &times,
            &places.map(|z| [0.0, 0.0, z]),
        );
        let points = repaired(&source(asset.bytes()), words).points(500);
        assert_same_points(&points, &TRIANGLE.map(|it| it.with_z(0.5)));
    }
}

#[test]
fn flaws_of_the_container_are_repaired() {
    let model = Asset::triangle().import();
    let mut long = Exporter::new()
        .export(&model.scene, model.loaded.roots())
        .unwrap()
        .to_glb();
    long[10] = 1;
    let text = Asset::triangle().bytes();

    let name = text.windows(5).position(|it| it == b"Thing").unwrap();
    for (bytes, words) in [
        (long, "truncated"),
        ([&text[..], b"\0\0"].concat(), "padded with zeros"),
        (
            [&text[..name], b"\xde", &text[name + 1..]].concat(),
            "not UTF-8",
        ),
    ] {
        assert_same_points(&repaired(&source(bytes), words).points(0), &TRIANGLE);
    }
}

#[test]
fn odd_but_valid_files_load_strictly() {
    let mut asset = Asset::triangle();
    skin(&mut asset);
    let twin = asset.push("nodes", asset.json["nodes"][0].clone());
    asset.push("scenes", json!({"nodes": [1, twin]}));
    let text = String::from_utf8(asset.bytes()).unwrap();
    for (plain, odd) in [
        ("\"count\":3", "\"count\":3.0"),
        ("\"count\":3", "\"count\":0.3e1"),
        ("\"mesh\":0", "\"mesh\":7,\"mesh\":0"),
        ("AAAA", "%41AAA"),
    ] {
        assert!(text.contains(plain));
        assert_same_points(
            &Model::import(text.replace(plain, odd)).points(0),
            &TRIANGLE,
        );
    }
}

#[test]
fn an_error_in_the_text_names_json_and_the_line() {
    let start = "{\"asset\": {\"version\": \"2.0\"},\n\"scenes\": [{}], \"scene\": 0.0,\n";
    for (text, line) in [
        (format!("{start}\"nodes\": [{{}},]}}"), 3),
        (
            format!("{start}\"nodes\": [{{}},\n{{\"mesh\": \"a\",\n\"name\": \"\\\"\"}}]}}"),
            4,
        ),
        (format!("{start}\"nodes\": [\n\n{{\"mesh\": 1.5}}]\n}}"), 5),
        (
            format!("{start}\"accessors\": [\n{{\"name\": \"a\"}}\n]}}"),
            4,
        ),
        (format!("\n// A comment\n{start}"), 2),
    ] {
        let error = refusal(&source(text));
        assert!(
            error.contains("JSON") && error.contains(&format!("line {line} ")),
            "{error}"
        );
    }
}

#[test]
fn a_file_whose_repair_would_leave_no_triangle_is_refused() {
    let mut asset = Asset::triangle();
    asset.attribute("POSITION", &[[f32::INFINITY; 3]; 3]);
    let refused = Importer::new()
        .with_lenient(true)
        .load(&mut Scene::new(), &source(asset.bytes()));
    assert!(refused.unwrap_err().to_string().contains("infinite"));
}
