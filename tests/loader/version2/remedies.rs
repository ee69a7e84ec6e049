//! What the one known exporter gets wrong loads strictly, and what only looks like it is left alone.

use serde_json::json;

use super::assert_fields;
use crate::assert_repaired;
use crate::bytes2::{kind::*, *};

#[test]
fn rubbish_or_missing_strip_lengths_mean_one_strip() {
    let all = Vec::from_iter(0..300);
    let strips = |grouping| indices(STRIP_ARRAY, TRIANGLES, grouping, (130, &all));
    let one = || json!({"class": "TriangleStripArray", "strip_lengths": [300], "indices": all});
    assert_fields(&[
        (strips((129, &[300 % 256, 0xcd, 0xfd, 0])), one()),
        (strips((131, &[])), one()),
        (
            strips((129, &[300 % 256, 200])),
            json!({"strip_lengths": [44, 200]}),
        ),
    ]);
    assert_repaired(&file(&[strips((129, &[45, 0xcd, 0xfd]))]), "take 503");
}

#[test]
fn a_level_count_may_take_four_bytes() {
    let image = image(LUMINANCE, [2, 1], &[&[1, 2]]).without(1).u32s(&[0]);
    assert_fields(&[(image, json!({"pixels": [1, 2], "supplied_levels": []}))]);
}

#[test]
fn a_morphing_mesh_may_repeat_its_targets() {
    let mesh = node!(MORPHING_MESH).geometry(2, &[[3, 0]], &[(2, 0.5)], &[]);
    assert_fields(&[
        (Arrays::default().buffer(), json!({})),
        (list(TRIANGLES, 1), json!({})),
        (
            mesh.targets(&[(2, 0.75)]),
            json!({"targets": [2], "weights": [0.5]}),
        ),
    ]);
}

#[test]
fn without_resolutions_there_are_no_levels_of_detail() {
    let world = node!(WORLD).children(&[2, 3], Some([f32::from_bits(0xcdcd_cdcd); 2]));
    assert_fields(&[
        (group(&[]), json!({})),
        (group(&[]), json!({})),
        (world.u32s(&[0, 0]), json!({"lod": null})),
    ]);
}

#[test]
fn one_pair_of_masks_clears_everything() {
    let masks = |color, stencil| json!({"color_clear_mask": {"red": color, "green": color, "blue": color, "alpha": true}, "stencil_clear_mask": stencil});
    assert_fields(&[
        (background(0, 1, [0, 0, 0, 255]), masks(true, 255)),
        (background(0, 3, [0, 0, 0, 255]), masks(false, 3)),
        (background(0, 1, [255; 4]), masks(true, 1)),
    ]);
}

#[test]
fn tests_of_0_and_1_are_the_usual_ones() {
    let usual = json!({"depth_test": "LessOrEqual", "alpha_test": "GreaterOrEqual"});
    assert_fields(
        &[[1, 0], [0, 1]]
            .map(|tests| (compositing_mode(64, tests, [0; 2], [255; 4]), usual.clone())),
    );
}

#[test]
fn a_shape_without_orientations_is_none_whatever_its_slabs() {
    let shapeless =
        |fill| node!(GROUP, shape: (0, [[f32::from_bits(fill); 13]; 2])).children(&[], None);
    assert_fields(
        &[0xcdcd_cdcd, u32::MAX].map(|fill| (shapeless(fill), json!({"collision_shape": null}))),
    );
}

#[test]
fn a_background_of_alpha_0_shows_opaque() {
    let camera = node!(CAMERA).u8s(&[50]).f32s(&[60.0, 1.0, 1.0, 9.0]);
    let world = node!(WORLD).children(&[2], Some([0.0; 2])).u32s(&[2, 3]);
    let (scene, loaded) =
        crate::strict(&file(&[camera, background(0, 1, [0, 0, 0, 255]), world])).unwrap();
    let mut frame = m3g::Frame::new(1, 1).unwrap();
    m3g::Graphics3D::new()
        .bind(&mut frame)
        .render_world(&scene, loaded.find_root().unwrap())
        .unwrap();
    assert_eq!(frame.pixel(0, 0), Some(m3g::Color::rgb(16, 32, 48)));
}
