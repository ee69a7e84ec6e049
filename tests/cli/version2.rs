//! Every subcommand on what M3G 2.0 added, from a 2.0 file and from glTF.

use m3g::Color;
use serde_json::{Value, json};
use tempfile::TempDir;

use crate::bytes::{IDENTIFIER, Object, folder, section};
use crate::{picture, run};

const TEAL: [u8; 3] = [0, 160, 150];
/// A triangle at the lower left, a line across the top and a point at the lower right.
const POSITIONS: [[f32; 3]; 6] = [
    [-1.5, -1.5, 0.0],
    [0.1, -1.5, 0.0],
    [-1.5, 0.1, 0.0],
    [-1.5, 1.0, 0.0],
    [1.5, 1.0, 0.0],
    [1.0, -1.0, 0.0],
];

fn object(kind: u8) -> Object {
    Object::new(kind).u8s(&[1])
}

fn node(kind: u8) -> Object {
    object(kind)
        .u8s(&[0, 0])
        .node_fields()
        .u8s(&[0, 0, 1, 0])
        .f32s(&[0.0])
}

/// Holds `a.m3g`, whose camera sees from −2 to 2. Its line is 4 pixels wide, and its point 8.
fn version_2() -> TempDir {
    let one = |primitive, first| object(27).u8s(&[1, 0, primitive, 1, 1, first]);
    let vertices = object(21)
        .u8s(&TEAL)
        .u8s(&[255])
        .u32s(&[2])
        .f32s(&[0.0, 0.0, 0.0, 1.0]);
    let body = section(&[
        object(20)
            .u8s(&[4, 3, 0, 6, 0])
            .f32s(POSITIONS.as_flattened()),
        vertices
            .u32s(&[0, 0, 0])
            .u8s(&[0])
            .u32s(&[0])
            .f32s(&[8.0])
            .u32s(&[0, 0, 0]),
        one(8, 0),
        one(9, 3),
        one(10, 5),
        object(8).u8s(&[160, 165, 168, 0, 0, 0]).f32s(&[4.0]),
        object(3)
            .u8s(&[0])
            .u32s(&[0, 7])
            .u8s(&[0])
            .u32s(&[0, 0, 0, 0]),
        node(14).user_id(77).u32s(&[3, 3, 5, 8, 6, 8, 4, 8, 0, 0]),
        node(5).u8s(&[49]).f32s(&[4.0, 1.0, -1.0, 1.0]),
        node(22)
            .list(&[9, 10])
            .u8s(&[0])
            .f32s(&[0.0, 0.0])
            .u32s(&[10, 0]),
    ]);
    let size = (IDENTIFIER.len() + 30 + body.len()) as u32;
    let header = Object::bare(0)
        .u8s(&[2, 0, 0])
        .u32s(&[size, size])
        .u8s(&[0]);
    folder(&[("a.m3g", &[IDENTIFIER, &section(&[header]), &body].concat())])
}

/// Holds `a.gltf`, with three white lines and six points. They are seen as in [`version_2`], but
/// moved to the middles of pixels.
fn lines_and_points() -> TempDir {
    let primitive = |mode| json!({"attributes": {"POSITION": 0}, "mode": mode});
    let file = json!({
        "asset": {"version": "2.0"},
        "scenes": [{"nodes": [0, 1]}],
        "nodes": [{"mesh": 0, "translation": [0.03125, -0.03125, -2]}, {"camera": 0}],
        "cameras": [{"type": "orthographic", "orthographic": {"xmag": 2, "ymag": 2, "znear": 1, "zfar": 3}}],
        "meshes": [{"primitives": [primitive(1), primitive(0)]}],
        "accessors": [{"bufferView": 0, "componentType": 5126, "count": 6, "type": "VEC3"}],
        "bufferViews": [{"buffer": 0, "byteLength": 72}],
        "buffers": [{"uri": "a.bin", "byteLength": 72}],
    });
    let data = Object::bare(0).f32s(POSITIONS.as_flattened()).data;
    folder(&[("a.gltf", file.to_string().as_bytes()), ("a.bin", &data)])
}

/// One field of each object that has it.
fn column(dump: &Value, field: &str) -> Value {
    let objects = dump["objects"].as_array().unwrap().iter();
    objects
        .filter_map(|object| object.get(field).cloned())
        .collect()
}

/// Whether each of these pixels has the colour, at 16 pixels to the unit.
fn drawn<const N: usize>(
    here: &TempDir,
    file: &str,
    [r, g, b]: [u8; 3],
    pixels: [(u32, u32); N],
) -> [bool; N] {
    run(
        here,
        &[
            "render",
            file,
            "--as-stored",
            "--size",
            "64x64",
            "-o",
            "a.png",
        ],
    )
    .succeeds();
    let picture = picture(here.path().join("a.png"));
    pixels.map(|(x, y)| picture.pixel(x, y) == Some(Color::rgb(r, g, b)))
}

#[test]
fn a_version_2_file_is_valid_described_and_dumped() {
    let here = version_2();
    run(&here, &["validate", "a.m3g"])
        .succeeds()
        .prints(": valid");
    run(&here, &["info", "a.m3g"])
        .succeeds()
        .prints("Format: M3G 2.0")
        .prints("3  IndexBuffer")
        .prints(": 1 triangle, 1 line, 1 point");
    let dump = run(&here, &["dump", "a.m3g", "--arrays"]).json();
    for (field, wanted) in [
        (
            "primitive_type",
            json!(["Triangles", "Lines", "PointSprites"]),
        ),
        ("indices", json!([[0, 1, 2], [3, 4], [5]])),
        ("component_type", json!(["Float"])),
        ("line_width", json!([4.0])),
        ("default_point_size", json!([8.0])),
    ] {
        assert_eq!(column(&dump, field), wanted);
    }
    assert_eq!(
        column(&dump, "deformed_positions")[0][1],
        json!([0.1, -1.5, 0.0])
    );
}

#[test]
fn only_triangles_are_picked() {
    let at = ["--at=0.25,0.75", "--at=0.5,0.25", "--at=0.75,0.75"];
    let hits = run(
        version_2(),
        &[&["pick", "a.m3g", "--as-stored", "--size=64x64"][..], &at].concat(),
    )
    .json();
    assert_eq!(
        (&hits[0]["user_id"], &hits[0]["submesh"]),
        (&json!(77), &json!(2))
    );
    assert_eq!((&hits[1], &hits[2]), (&Value::Null, &Value::Null));
    assert_eq!(
        run(lines_and_points(), &["pick", "a.gltf", "--at=0.5,0.5"]).json(),
        json!([null])
    );
}

#[test]
fn gltf_keeps_lines_and_points_and_version_1_names_their_loss() {
    let here = version_2();
    run(&here, &["convert", "a.m3g", "b.glb"])
        .warns("no line widths")
        .warns("no point sizes");
    for (from, to) in [("a.m3g", "c.m3g"), ("b.glb", "d.m3g")] {
        run(&here, &["convert", from, to])
            .warns("M3G 1.1 has no")
            .warns("lines")
            .warns("point");
        assert_eq!(std::fs::read(here.path().join(to)).unwrap()[26..28], [1, 0]);
        run(&here, &["validate", to]).succeeds();
    }
    let inside = [(16, 48), (32, 14), (32, 17), (44, 44), (51, 51)];
    let outside = [(32, 13), (32, 18), (43, 44), (51, 52)];
    for (file, is_whole) in [
        ("a.m3g", true),
        ("b.glb", true),
        ("c.m3g", false),
        ("d.m3g", false),
    ] {
        let wanted = [true, is_whole, is_whole, is_whole, is_whole];
        assert_eq!(drawn(&here, file, TEAL, inside), wanted, "{file}");
        assert_eq!(drawn(&here, file, TEAL, outside), [false; 4], "{file}");
    }
}

#[test]
fn a_gltf_file_of_lines_and_points_opens_but_has_no_version_1_form() {
    let here = lines_and_points();
    run(&here, &["info", "a.gltf"])
        .succeeds()
        .prints(": 3 lines, 6 points");
    let dump = run(&here, &["dump", "a.gltf"]).json();
    assert_eq!(column(&dump, "primitive_count"), json!([3, 6]));
    assert_eq!(
        run(&here, &["convert", "a.gltf", "b.glb"]).succeeds().err,
        ""
    );
    for file in ["a.gltf", "b.glb"] {
        let pixels = [(20, 56), (8, 20), (48, 48), (20, 55), (32, 16)];
        assert_eq!(
            drawn(&here, file, [255; 3], pixels),
            [true, true, true, false, false]
        );
    }
    std::fs::remove_file(here.path().join("a.png")).unwrap();
    run(
        &here,
        &["render", "a.gltf", "--camera=free", "--size=64x64"],
    )
    .succeeds();
    let framed = picture(here.path().join("a.png"));
    assert!(framed.colors().filter(|&it| it == Color::WHITE).count() > 32);
    run(&here, &["convert", "a.gltf", "b.m3g"]).fails(1, "only points or lines");
}
