//! Vertices, indices and meshes.

use m3g::{Fixed, Half, IndexBuffer, LoadErrorKind, VertexArray};
use serde_json::json;

use super::{assert_dump, assert_fields, last};
use crate::bytes2::{kind::*, *};
use crate::{assert_refused, assert_repaired};

#[test]
fn vertices_of_each_type() {
    let fixed = |encoding, values: &[i32]| {
        let array: VertexArray = last(&[array(FIXED, 1, encoding, 3).numbers(4, values)]);
        Vec::from_iter(
            array
                .get::<Fixed>(0..3)
                .unwrap()
                .iter()
                .map(|&it| f32::from(it)),
        )
    };
    assert_eq!(
        fixed(0, &[0x1_8000, -0x4000, 1]),
        [1.5, -0.25, 1.0 / 65536.0]
    );
    assert_eq!(
        fixed(1, &[0x7fff_0000, 0x1_0000, 0x1_0000]),
        [32767.0, -32768.0, -32767.0]
    );

    let halves: VertexArray = last(&[array(HALF, 4, 0, 1).u16s(&[0x3c00, 0xc100, 0x0001, 0x7bff])]);
    let halves = halves
        .get::<Half>(0..1)
        .unwrap()
        .iter()
        .map(|&it| f32::from(it));
    assert_eq!(
        Vec::from_iter(halves),
        [1.0, -2.5, 1.0 / 16_777_216.0, 65504.0]
    );

    assert_fields(&[
        (
            floats(&[[0.5, -2.0], [3.0, 4.0]]),
            json!({"component_type": "Float", "vertex_count": 2, "data": [0.5, -2, 3, 4]}),
        ),
        (
            array(BYTE, 2, 1, 2).numbers(1, &[127, 2, 1, -3]),
            json!({"data": [127, 2, -128, -1]}),
        ),
        (
            array(SHORT, 1, 1, 2).numbers(2, &[300, -400]),
            json!({"data": [300, -100]}),
        ),
    ]);
    for (array, words) in [
        (array(FLOAT, 1, 1, 1).f32s(&[1.0]), "encoding"),
        (array(HALF, 1, 1, 1).u16s(&[0]), "encoding"),
        (array(6, 1, 0, 1).u32s(&[0]), "unknown value 6"),
        (array(BYTE, 5, 0, 1).u8s(&[0; 5]), "component count"),
        (floats(&[[f32::NAN]]), "NaN"),
    ] {
        assert_refused(&file(&[array]), LoadErrorKind::Value, words);
    }
}

#[test]
fn a_buffer_holds_the_new_arrays() {
    let any = || json!({});
    assert_fields(&[
        (floats(&[[1.0; 4]]), any()),
        (floats(&[[1.0; 3]]), any()),
        (floats(&[[1.0]]), any()),
        (array(BYTE, 3, 0, 1).u8s(&[0; 3]), any()),
        (
            Arrays {
                positions: 2,
                normals: 3,
                colors: 2,
                tex_coords: &[0, 2],
                point_sizes: 4,
                bones: [5, 3],
            }
            .buffer(),
            json!({
                "positions": {"array": 2}, "normals": 3, "colors": 2, "tex_coords": [null, {"array": 2}, null, null],
                "point_sizes": 4, "default_point_size": 3, "bone_indices": 5, "bone_weights": 3,
            }),
        ),
    ]);
    let shorts = array(SHORT, 3, 0, 1).u16s(&[0; 3]);
    for (buffer, words, repaired) in [
        (buffer!(colors: 2), "colours", json!({"colors": null})),
        (
            buffer!(point_sizes: 2),
            "point sizes",
            json!({"point_sizes": null}),
        ),
        (
            buffer!(bones: [2, 0]),
            "both",
            json!({"bone_indices": null}),
        ),
    ] {
        assert_dump(
            &assert_repaired(&file(&[shorts.clone(), buffer]), words),
            3,
            &repaired,
        );
    }
}

#[test]
fn each_encoding_of_indices_goes_with_each_encoding_of_strips() {
    let (listed, steps) = ([7, 3, 100, 99, 0, 8, 55], [7, -4, 97, -1, -99, 8, 47]);
    for encoding in [0, 1, 2, 128, 129, 130, 192, 193, 194] {
        let (stored, expected): (&[i32], _) = match encoding {
            ..128 => (&[200], [200, 201, 202, 203, 204, 205]),
            128..192 => (&listed, [7, 3, 100, 99, 0, 8]),
            _ => (&steps, [7, 3, 100, 99, 0, 8]),
        };
        for size in 0..3 {
            let buffer =
                |kind, primitive, grouping| indices(kind, primitive, grouping, (encoding, stored));
            let fields = |class, primitive, count, lengths: &[u32]| json!({"class": class, "primitive_type": primitive, "primitive_count": count, "strip_lengths": lengths, "indices": expected});
            assert_fields(&[
                (
                    buffer(INDEX_BUFFER, TRIANGLES, (size, &[2])),
                    fields("IndexBuffer", "Triangles", 2, &[]),
                ),
                (
                    buffer(INDEX_BUFFER, LINES, (size, &[3])),
                    fields("IndexBuffer", "Lines", 3, &[]),
                ),
                (
                    buffer(INDEX_BUFFER, POINTS, (size, &[6])),
                    fields("IndexBuffer", "PointSprites", 6, &[]),
                ),
                (
                    buffer(INDEX_BUFFER, LINES, (128 + size, &[2, 4])),
                    fields("IndexBuffer", "Lines", 4, &[2, 4]),
                ),
                (
                    buffer(STRIP_ARRAY, TRIANGLES, (128 + size, &[6])),
                    fields("TriangleStripArray", "Triangles", 4, &[6]),
                ),
            ]);
        }
    }
    let far: IndexBuffer = last(&[indices(
        INDEX_BUFFER,
        POINTS,
        (1, &[3]),
        (194, &[30_000, 30_000, -59_999]),
    )]);
    assert_eq!(Vec::from_iter(far.indices()), [30_000, 60_000, 1]);
}

#[test]
fn faulty_indices_keep_what_is_whole() {
    let nothing: &[u32] = &[0; 3];
    let buffer = |primitive, grouping, values| indices(INDEX_BUFFER, primitive, grouping, values);
    for (buffer, words, kept) in [
        (
            buffer(LINES, (1, &[3]), (129, &[1, 2, 3, 4, 5])),
            "take 6",
            &[1, 2, 3, 4][..],
        ),
        (
            buffer(TRIANGLES, (129, &[3, 9]), (129, &[1, 2, 3, 4, 5])),
            "take 12",
            &[1, 2, 3],
        ),
        (
            buffer(POINTS, (1, &[3]), (2, &[65_534])),
            "take 3",
            &[65_534, 65_535],
        ),
        (
            buffer(POINTS, (129, &[2]), (129, &[1, 2])),
            "strips",
            nothing,
        ),
        (buffer(LINES, (129, &[1]), (129, &[1, 2])), "strip", nothing),
        (
            buffer(LINES, (1, &[1]), (128, &[1, 65_536])),
            "at most 65535",
            nothing,
        ),
        (
            buffer(LINES, (1, &[1]), (192, &[1, 65_536])),
            "at most 65535",
            nothing,
        ),
        (
            buffer(LINES, (1, &[1]), (193, &[1, -2])),
            "at most 65535",
            nothing,
        ),
    ] {
        assert_dump(
            &assert_repaired(&file(&[buffer]), words),
            2,
            &json!({"indices": kept}),
        );
    }
    assert_fields(&[(
        buffer(LINES, (1, &[1]), (128, &[1, 2, -1])),
        json!({"indices": [1, 2]}),
    )]);
    for (buffer, words) in [
        (buffer(11, (1, &[1]), (1, &[0])), "primitive type"),
        (buffer(LINES, (1, &[1]), (65, &[0])), "encoding"),
        (buffer(LINES, (193, &[2]), (1, &[0])), "strip encoding"),
    ] {
        assert_refused(&file(&[buffer]), LoadErrorKind::Value, words);
    }
}

#[test]
fn any_mesh_may_morph_and_a_skin_has_ranges_or_a_table() {
    let any = || json!({});
    let mesh = |kind, targets, subset| node!(kind).geometry(3, &[[4, 0]], targets, subset);
    let rest = [1, 0, 0, -1, 0, 1, 0, -2, 0, 0, 1, -3, 0, 0, 0, 1];
    assert_fields(&[
        (floats(&[[0.0; 3]; 3]), any()),
        (buffer!(positions: 2), any()),
        (list(TRIANGLES, 1), any()),
        (
            mesh(MESH, &[], &[]),
            json!({"class": "Mesh", "vertex_buffer": 3, "submeshes": [{"index_buffer": 4}]}),
        ),
        (
            mesh(MESH, &[(3, 0.5)], &[2, 0, 1]),
            json!({"class": "MorphingMesh", "targets": [3], "weights": [0.5], "morph_subset": [2, 0, 1]}),
        ),
        (
            mesh(MORPHING_MESH, &[(3, 0.5), (3, -1.0)], &[]),
            json!({"weights": [0.5, -1], "morph_subset": []}),
        ),
        (
            node!(GROUP, translation: [1.0, 2.0, 3.0]).children(&[], None),
            any(),
        ),
        (group(&[8]), any()),
        (
            mesh(SKINNED_MESH, &[(3, 0.25)], &[])
                .u32s(&[9])
                .u8s(&[0])
                .list(&[8, 9, 8]),
            json!({
                "skeleton": 9, "has_bone_table": true, "weights": [0.25],
                "bones": [{"node": 8, "rest_transform": rest}, {"node": 9}, {"node": 8}],
            }),
        ),
        (group(&[]), any()),
        (
            mesh(SKINNED_MESH, &[], &[])
                .u32s(&[11])
                .u8s(&[1])
                .u32s(&[1, 11, 1, 2, 7]),
            json!({
                "has_bone_table": false, "bindings": [{"bone": 11, "weight": 7, "vertices": {"start": 1, "end": 3}}],
            }),
        ),
    ]);

    let parts = [
        floats(&[[0.0; 3]; 3]),
        buffer!(positions: 2),
        list(TRIANGLES, 1),
        group(&[]),
        group(&[]),
    ];
    for (mesh, words, repaired) in [
        (
            mesh(SKINNED_MESH, &[], &[]).u32s(&[5]).u8s(&[0]).list(&[6]),
            "skeleton",
            json!({"bones": []}),
        ),
        (
            mesh(SKINNED_MESH, &[], &[])
                .u32s(&[5])
                .u8s(&[0])
                .list(&[0, 5]),
            "null",
            json!({"bones": [{}, {"node": 5}]}),
        ),
        (
            mesh(MESH, &[(3, 1.0)], &[1, 1, 2]),
            "subset",
            json!({"class": "Mesh"}),
        ),
    ] {
        assert_dump(
            &assert_repaired(&file(&[&parts[..], &[mesh]].concat()), words),
            7,
            &repaired,
        );
    }
}
