//! Wavefront OBJ and MTL.
#![cfg(feature = "obj")]

use std::collections::HashMap;

use m3g::glam::Vec3;
use m3g::gltf::Importer;
use m3g::*;

use crate::asset::{TRIANGLE, png};
use crate::downloads::{assert_near, shade};
use crate::flaws::{refusal, repaired};
use crate::{Model, assert_same_points};

const VERTICES: &str = "v 0 0 0\nv 1 0 0\nv 0 1 0\n";

/// `maps/grey one.png` is 200 above and 100 below.
fn source(obj: &str, mtl: &str) -> Source {
    let files = HashMap::from([
        ("a.obj".to_owned(), obj.as_bytes().to_vec()),
        ("lib/a b.mtl".to_owned(), mtl.as_bytes().to_vec()),
        ("lib/maps/grey one.png".to_owned(), png(1, &[200, 100])),
    ]);
    Source::resolve(files, "a.obj", &Limits::default()).unwrap()
}

fn import(obj: &str, mtl: &str) -> Model {
    let mut scene = Scene::new();
    let importer = Importer::new().with_version(Version::V2);
    let imported = importer.load(&mut scene, &source(obj, mtl)).unwrap();
    Model {
        scene,
        warnings: imported.warnings().to_vec(),
        loaded: imported.into_loaded(),
    }
}

#[test]
fn every_way_to_write_a_triangle() {
    for text in [
        format!("{VERTICES}f 1 2 3"),
        format!("v 9 9 9\n{VERTICES}f -3 -2 -1\nv 8 8 8"),
        format!("{VERTICES}vt 0\nvn 0 0 1\nf 1/1/1 2//1 3/1 # note"),
        format!("\u{feff}# note\no A\n{VERTICES}f 1\t2 \\\n 3\n").replace('\n', "\r\n"),
        format!("f 1 2 3\n{VERTICES}").replace('\n', "\r"),
    ] {
        assert_same_points(&import(&text, "").points(0), &TRIANGLE);
        assert_same_points(&Model::import(text).points(0), &TRIANGLE);
    }
}

#[test]
fn a_concave_polygon_is_covered_once() {
    let ring = [
        (0, 0),
        (3, 0),
        (3, 3),
        (2, 3),
        (2, 1),
        (1, 1),
        (1, 3),
        (0, 3),
    ];
    for first in 0..ring.len() {
        let corners = ring.iter().cycle().skip(first).take(ring.len());
        let text: String = corners.map(|(x, z)| format!("v {x} 0 {z}\n")).collect();
        let model = import(&format!("{text}f 1 2 3 4 5 6 7 8"), "");
        let (scene, mesh) = (&model.scene, model.all::<Mesh>()[0]);
        let points = scene.deformed_positions(mesh).unwrap();
        let triangles = scene[scene[mesh].submeshes()[0].index_buffer].triangle_indices();
        let areas = triangles.map(|corners| {
            let [a, b, c] = corners.map(|it| points[it as usize]);
            (b - a).cross(c - a).length() / 2.0
        });
        assert_eq!(areas.sum::<f32>(), 7.0);
    }
}

#[test]
fn a_smoothing_group_shares_its_vertices() {
    for (smoothing, count) in [("off", 6), ("1", 4)] {
        let model = import(
            &format!("{VERTICES}v 0 0 1\ns {smoothing}\nf 1 2 3\nf 1 3 4"),
            "",
        );
        let buffer = &model.scene[model.all::<VertexBuffer>()[0]];
        assert_eq!(
            (buffer.vertex_count(), buffer.normals().is_some()),
            (count, true)
        );
    }
}

#[test]
fn lines_points_and_names() {
    for (element, kind) in [
        ("l 1 2 3", PrimitiveType::Lines),
        ("p 1 2", PrimitiveType::PointSprites),
        ("", PrimitiveType::PointSprites),
    ] {
        let model = import(&format!("{VERTICES}{element}"), "");
        let mesh = &model.scene[model.all::<Mesh>()[0]];
        assert_eq!(
            model.scene[mesh.submeshes()[0].index_buffer].primitive_type(),
            kind
        );
    }
    let model = import(&format!("{VERTICES}o Left door\nf 1 2 3\ng B\nf 1 2 3"), "");
    assert_ne!(model.named::<Mesh>("Left door"), model.named::<Mesh>("B"));
}

/// The background is blue.
#[test]
fn materials_show_as_they_are_written() {
    let obj = format!("mtllib lib\\a b.mtl\n{VERTICES}vt 0.5 0.25\nusemtl m 1\nf 1/1 2/1 3/1");
    for (mtl, wanted) in [
        ("Kd 1 0.5 0", [255, 128, 0]),
        ("Kd 0 0 0\nKs 1 1 1\nKe 0 0.5 0", [0, 128, 0]),
        ("Kd 1 0 0\nd 0.25", [64, 0, 191]),
        ("Kd 1 0 0\nTr 0.25", [191, 0, 64]),
        ("Kd 1 0 0\nTr 1", [255, 0, 0]),
        ("Kd 0 0 0\nmap_Kd maps\\grey one.png", [100; 3]),
        ("map_Kd -bm 1 -o 0 0.5 0 maps/grey one.png", [200; 3]),
        ("map_Kd -s 1 9 -clamp on maps/grey one.png", [200; 3]),
        ("Kd 1 0 0\nmap_d maps/grey one.png", [100, 0, 155]),
    ] {
        assert_near(
            shade(import(&obj, &format!("newmtl m 1\n{mtl}")), 1.0),
            wanted,
        );
    }
    import(&obj, "").warns("no MTL file defines it");
    for color in ["1 0.5 0", "255 128 0"] {
        let obj = VERTICES.replace('\n', &format!(" {color}\n")) + "f 1 2 3";
        assert_near(shade(import(&obj, ""), 1.0), [255, 128, 0]);
    }
}

#[test]
fn faults_are_named_and_repaired() {
    for (line, words) in [
        ("mtllib absent.mtl", "\"absent.mtl\" is not found"),
        ("mtllib ../a.mtl", "outside the root"),
        ("f 1 2 4", "line 5 of the OBJ file: it uses `v` 4"),
        ("f 1/2 2 3", "it uses `vt` 2"),
        ("f 1 2 -4", "`-4` is not"),
        ("f 0 1 2", "`0` is not"),
        ("f 1 2", "too few"),
        ("v 1 nan 1\nf 1 2 4", "line 5 of the OBJ file: `v` lacks"),
    ] {
        let model = repaired(&source(&format!("{VERTICES}f 1 2 3\n{line}"), ""), words);
        assert_same_points(&model.points(0), &[Vec3::ZERO, Vec3::X, Vec3::Y]);
    }
    assert!(refusal(&source(&format!("{VERTICES}surf 0 1 0 1 1 2 3"), "")).contains("free-form"));
    assert!(refusal(&source("v is a letter\nf is another", "")).contains("not a glTF file"));
}

#[cfg(feature = "player")]
#[test]
fn a_model_opens_by_content_and_a_gltf_name_gets_a_json_error() {
    let open = |name, text: &str| player::Model::load(Source::from_bytes(name, text));
    let model = open("a.txt", &format!("{VERTICES}f 1 2 3")).unwrap();
    assert_eq!(model.scene.iter::<Mesh>().count(), 1);
    assert!(
        open("a.gltf", "\"asset\": {}}")
            .unwrap_err()
            .to_string()
            .contains("JSON")
    );
}
