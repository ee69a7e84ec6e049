//! The fields of nodes, appearances, animation and passes.

use m3g::{KeyframeSequence, LoadErrorKind, Loader, Node, Source, Strictness, Version};
use serde_json::json;

use super::{assert_dump, assert_fields, last};
use crate::bytes::Object;
use crate::bytes2::{kind::*, *};
use crate::{assert_refused, assert_repaired, bytes, load, strict};

#[test]
fn the_header_selects_the_layouts() {
    let (old, new) = (bytes::file(&[bytes::group(&[])]), file(&[group(&[])]));
    assert_eq!(strict(&old).unwrap().1.version(), Version::V1);
    assert_eq!(strict(&new).unwrap().1.version(), Version::V2);
    assert!(strict(&file(&[bytes::group(&[])])).is_err());
    assert!(strict(&bytes::file(&[group(&[])])).is_err());

    let phone = Loader::new().with_lenient(true).with_version(Version::V1);
    assert!(load(&phone, &Source::from_bytes("a", old)).is_ok());
    let error = load(&phone, &Source::from_bytes("a", new)).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Version);
    assert!(error.to_string().contains("is 2.0"), "{error}");

    for kind in [38, 252] {
        assert_refused(
            &file(&[object(kind)]),
            LoadErrorKind::Structure,
            "unknown type",
        );
    }
    for kind in (23..=37).chain([253, 254]) {
        assert_refused(
            &bytes::file(&[Object::new(kind)]),
            LoadErrorKind::Structure,
            "unknown type",
        );
    }
}

#[test]
fn nodes() {
    let volumes = node!(GROUP, bounding_box: [1.0, 2.0, 3.0, 4.0, 5.0, 6.0], sphere: [1.0, 2.0, 3.0, 4.0], never_collides: true, resolution: 8.0);
    let points =
        node!(GROUP, bounding_box: [1.0, 1.0, 2.0, 2.0, 3.0, 3.0], sphere: [1.0, 2.0, 3.0, 0.0]);
    let light = node!(LIGHT, translation: [1.0, 2.0, 3.0], alignment: ([145, 147], [9, 2]));
    assert_fields(&[
        (
            volumes.children(&[], None),
            json!({
                "bounding_box": {"min": [1, 3, 5], "max": [2, 4, 6]},
                "bounding_sphere": {"center": [1, 2, 3], "radius": 4},
                "collision_enabled": false, "lod_resolution": 8, "lod": null,
            }),
        ),
        (
            points.children(&[2], Some([0.25, -2.0])),
            json!({
                "bounding_box": null, "bounding_sphere": null, "collision_enabled": true,
                "children": [2], "lod": {"hysteresis": 0.25, "offset": -2},
            }),
        ),
        (
            node!(CAMERA).u8s(&[51]).f32s(&[1.0, 2.0, 3.0, 4.0]),
            json!({"projection": "Screen", "x": 1, "y": 2, "width": 3, "height": 4}),
        ),
        (
            light
                .f32s(&[1.0, 2.0, 3.0])
                .u8s(&[1, 2, 3, 131])
                .f32s(&[4.0, 5.0, 6.0]),
            json!({
                "translation": [1, 2, 3], "mode": "Spot", "color": "#010203ff", "spot_exponent": 6,
                "z_alignment": {"target": "Origin", "reference": 9},
                "y_alignment": {"target": "YAxis", "reference": 2},
            }),
        ),
        (image(RGB, [1, 1], &[&[0; 3]]), json!({})),
        (
            background(6, 0x0f, [1, 0, 255, 0]),
            json!({
                "color": "#10203000", "image": 6, "image_mode_x": "Border", "image_mode_y": "Repeat",
                "crop": {"x": 1, "y": 2, "width": 3, "height": 4},
                "depth_clear_enabled": true, "depth": 0.75, "stencil": 9, "stencil_clear_mask": 15,
                "color_clear_mask": {"red": true, "green": false, "blue": true, "alpha": false},
            }),
        ),
        (
            node!(SPRITE).u32s(&[6, 0]).u8s(&[1]).u32s(&[1, 2, 3, 4]),
            json!({"image": 6, "scaled": true, "crop": {"x": 1, "height": 4}}),
        ),
        (
            node!(WORLD).children(&[5, 3, 4, 8], None).u32s(&[4, 7]),
            json!({"children": [5, 3, 4, 8], "active_camera": 4, "background": 7}),
        ),
    ]);
}

#[test]
fn a_collision_shape_takes_the_slabs_that_its_orientations_name() {
    let ends = [-1.0, 1.0].map(|side| std::array::from_fn(|slab| side * (slab + 1) as f32));
    let node: Node = last(&[node!(GROUP, shape: (0b1_0000_0001_0111, ends)).children(&[], None)]);
    let slabs = Vec::from_iter(node.collision_shape().unwrap().slabs());
    assert_eq!(slabs, [1.0, 2.0, 3.0, 5.0, 13.0].map(|end| -end..=end));
}

#[test]
fn appearances() {
    let stencil = object(STENCIL)
        .u16s(&[513])
        .u32s(&[1, 2, 3])
        .u8s(&[64, 66, 67])
        .u16s(&[517])
        .u32s(&[300, u32::MAX, 6])
        .u8s(&[68, 69, 71]);
    assert_fields(&[
        (
            object(BLENDER).u8s(&[89, 122, 117, 90, 123, 121, 1, 2, 3, 4]),
            json!({
                "alpha": {"function": "Subtract", "source": "SourceAlphaSaturate", "destination": "OneMinusSourceAlpha"},
                "color": {"function": "ReverseSubtract", "source": "ConstantColor", "destination": "OneMinusDestinationColor"},
                "blend_color": "#01020304",
            }),
        ),
        (
            stencil,
            json!({
                "front": {"function": "Less", "reference": 1, "read_mask": 2, "write_mask": 3, "on_fail": "Zero", "on_depth_fail": "Replace", "on_pass": "Increment"},
                "back": {"function": "NotEqual", "reference": 255, "read_mask": 255, "write_mask": 6, "on_fail": "Decrement", "on_depth_fail": "Invert", "on_pass": "DecrementWrap"},
            }),
        ),
        (
            compositing_mode(72, [516, 514], [2, 3], [0, 7, 0, 255]),
            json!({
                "depth_test_enabled": true, "depth_write_enabled": false, "blending": "ModulateInverse",
                "depth_offset_factor": 0.5, "depth_offset_units": 2, "depth_test": "Greater", "alpha_test": "Equal",
                "blender": 2, "stencil": 3,
                "color_write_mask": {"red": false, "green": true, "blue": false, "alpha": true},
            }),
        ),
        (
            object(POLYGON_MODE)
                .u8s(&[161, 164, 169, 1, 0, 1])
                .f32s(&[2.5]),
            json!({"culling": "Front", "winding": "Clockwise", "line_width": 2.5}),
        ),
        (
            object(FOG).u8s(&[1, 2, 3, 82]).f32s(&[0.5]),
            json!({"mode": "ExponentialSquared", "density": 0.5}),
        ),
        (
            object(POINT_SPRITE_MODE).f32s(&[1.5, 2.0, 3.0, 4.0, 5.0, 6.0]),
            json!({"fade_threshold": 1.5, "attenuation": [2, 3, 4], "size_range": [5, 6]}),
        ),
        (
            object(MATERIAL).u8s(&[1; 13]).f32s(&[8.0]).u8s(&[1]),
            json!({"shininess": 8}),
        ),
        (
            appearance_base(APPEARANCE, 4, 5).u32s(&[6, 7, 8, 0]),
            json!({
                "layer": -3, "compositing_mode": 4, "polygon_mode": 5, "depth_sort_enabled": true,
                "fog": 6, "point_sprite_mode": 7, "material": 8,
            }),
        ),
    ]);
}

#[test]
fn textures_and_passes() {
    let combiner = object(COMBINER)
        .u8s(&[20, 4])
        .u16s(&[29 + 256, 28 + 512, 30 + 768])
        .u8s(&[22, 2])
        .u16s(&[28]);
    let source = |source, takes_alpha, is_inverted| json!({"source": source, "takes_alpha": takes_alpha, "is_inverted": is_inverted});
    assert_fields(&[
        (
            image_base(IMAGE, RGB, true, [6, 3]),
            json!({"mutable": true, "width": 6, "height": 3}),
        ),
        (
            image_base(IMAGE_CUBE, RGBA, true, [4, 4]),
            json!({"format": "Rgba", "side": 4}),
        ),
        (
            combiner,
            json!({
                "color": {"function": "Interpolate", "scale": "Four", "arguments": [source("Primary", false, true), source("Constant", true, false), source("Previous", true, true)]},
                "alpha": {"function": "Replace", "scale": "Two", "arguments": [{"source": "Constant"}, {}, {}]},
            }),
        ),
        (
            texture(2, [210, 211], [242, 240], 4),
            json!({
                "image": 2, "level_filter": "Nearest", "image_filter": "Anisotropic", "blend_color": "#010203ff", "blend_alpha": 4,
                "blending": "Modulate", "wrap_s": "Mirror", "wrap_t": "Clamp", "combiner": 4,
            }),
        ),
        (
            texture_base(TEXTURE_CUBE, 3, [209, 210]),
            json!({"image": 3, "level_filter": "Linear", "image_filter": "Nearest"}),
        ),
        (
            appearance_base(APPEARANCE, 0, 0)
                .u32s(&[0; 3])
                .list(&[6, 5]),
            json!({"textures": [null, 5, null, null], "cube_textures": [6, null, null, null]}),
        ),
        (
            object(RENDER_TARGET).u32s(&[2]).u8s(&[1, 99]),
            json!({"image": 2, "level": 1, "face": null}),
        ),
        (
            object(RENDER_TARGET).u32s(&[3]).u8s(&[2, 59]),
            json!({"image": 3, "level": 2, "face": "NegativeY"}),
        ),
        (
            node!(CAMERA).u8s(&[50]).f32s(&[60.0, 1.0, 1.0, 9.0]),
            json!({}),
        ),
        (group(&[10]), json!({})),
        (
            background(0, 0, [0; 4]),
            json!({"color_clear_enabled": false}),
        ),
        (
            pass([11, 10, 12, 9], 64, Some([1, 2, 3, 4])),
            json!({
                "scene": 11, "camera": 10, "background": 12, "target": 9, "depth_range": [0.25, 0.5],
                "viewport": {"x": 1, "y": 2, "width": 3, "height": 4},
                "has_depth_buffer": true, "has_stencil_buffer": false, "antialiased": false,
            }),
        ),
        (
            pass([0, 0, 0, 3], 128 + 2, None),
            json!({
                "target": "RenderTarget", "viewport": null, "has_depth_buffer": false, "has_stencil_buffer": true, "antialiased": true,
            }),
        ),
    ]);
}

#[test]
fn a_combiner_is_read_in_whichever_way_fits_its_length() {
    let expected = json!({
        "color": {"function": "Subtract", "arguments": [{"source": "Primary"}, {"source": "Constant"}, {}]},
        "alpha": {"function": "Add", "arguments": [{"source": "Constant"}, {"source": "Texture"}, {}]},
    });
    for third in [&[][..], &[30]] {
        let color = object(COMBINER).u8s(&[23, 1]).u16s(&[29, 28]).u16s(third);
        assert_fields(&[(
            color.u8s(&[16, 1]).u16s(&[28, 31]).u16s(third),
            expected.clone(),
        )]);
    }
}

#[test]
fn tracks_have_channels_and_the_new_properties() {
    let keys = |components| {
        sequence(194, 0, [components, 1, 2])
            .u32s(&[0])
            .f32s(&vec![1.0; 2 * components as usize])
            .u32s(&[0])
    };
    for (code, property, components, owner) in [
        (277, "AnimationPosition", 1, controller()),
        (278, "AnimationSpeed", 1, controller()),
        (279, "AnimationWeight", 1, controller()),
        (280, "BoundingBox", 6, group(&[])),
        (281, "BoundingSphere", 4, group(&[])),
        (282, "CollisionShape", 26, group(&[])),
        (283, "Depth", 1, background(0, 0, [0; 4])),
        (284, "PointSize", 1, Arrays::default().buffer()),
        (285, "Stencil", 1, background(0, 0, [0; 4])),
    ] {
        assert_fields(&[
            (
                keys(components),
                json!({"repeat_mode": "AdditiveLoop", "channel_count": 2}),
            ),
            (controller(), json!({})),
            (
                track(2, 3, code),
                json!({"sequence": 2, "controller": 3, "property": property}),
            ),
            (
                owner.tracks(&[[4, 1]]),
                json!({"animation_tracks": [4], "animation_channels": [1], "animation_enabled": true}),
            ),
        ]);
    }
    let still = Object::bare(FOG)
        .u32s(&[77, 0, 1, 5])
        .byte_list(&[8, 9])
        .u8s(&[0, 1, 2, 3, 81])
        .f32s(&[1.0, 2.0]);
    assert_fields(&[(
        still,
        json!({"user_id": 77, "user_parameters": {"5": [8, 9]}, "animation_enabled": false, "far_distance": 2}),
    )]);
    assert_repaired(
        &file(&[keys(1), track(2, 0, 256), group(&[]).tracks(&[[3, 2]])]),
        "channel",
    );
}

#[test]
fn keys_hold_each_channel_in_turn_and_share_bias_and_scale() {
    // The values are the bias (10, 20) and so many fifths of the scale (5, 10).
    let fifths = [[0, 1, 2, 3], [4, 5, 1, 0]];
    let values = [[10.0, 22.0, 12.0, 26.0], [14.0, 30.0, 11.0, 20.0]];
    for encoding in 0..3 {
        let mut keys = sequence(192, encoding, [2, 2, 2]);
        if encoding > 0 {
            keys = keys.f32s(&[10.0, 20.0, 5.0, 10.0]);
        }
        for (key, time) in [100, 300].into_iter().enumerate() {
            keys = keys.u32s(&[time]);
            keys = match encoding {
                0 => keys.f32s(&values[key]),
                1 => keys.u8s(&fifths[key].map(|it| it * 51)),
                _ => keys.u16s(&fifths[key].map(|it| u16::from(it) * 13107)),
            };
        }
        let keys: KeyframeSequence = last(&[keys.u32s(&[2, 700, u32::MAX, 50, 8])]);
        for (key, channel) in [(0, 0), (0, 1), (1, 0), (1, 1)] {
            let (time, value) = keys.channel_keyframe(channel, key).unwrap();
            assert_eq!(time, [100, 300][key]);
            assert!(
                (0..2).all(|at| (value[at] - values[key][2 * channel + at]).abs() < 1e-5),
                "{value:?}"
            );
        }
        assert_eq!(
            Vec::from_iter(keys.events().iter().map(|it| (it.time, it.id))),
            [(50, 8), (700, -1)]
        );
    }
}

#[test]
fn values_out_of_range_are_repaired() {
    let empty = |node: Object| node.children(&[], None);
    let mut slerp = sequence(194, 0, [4, 1, 1])
        .u32s(&[0])
        .f32s(&[0.0, 0.0, 0.0, 1.0])
        .u32s(&[0]);
    slerp.data[object(SEQUENCE).data.len()] = 177;
    for (object, words, repaired) in [
        (
            empty(node!(GROUP, bounding_box: [2.0, 1.0, 0.0, 1.0, 0.0, 1.0])),
            "box",
            json!({"bounding_box": null}),
        ),
        (
            empty(node!(GROUP, sphere: [0.0, 0.0, 0.0, -1.0])),
            "radius",
            json!({"bounding_sphere": null}),
        ),
        (
            empty(node!(GROUP, shape: (0x2007, [[0.0; 13]; 2]))),
            "orientations",
            json!({"collision_shape": null}),
        ),
        (
            empty(node!(GROUP, shape: (7, [[f32::NAN; 13]; 2]))),
            "slab",
            json!({"collision_shape": null}),
        ),
        (
            empty(node!(GROUP, resolution: -1.0)),
            "resolution",
            json!({"lod_resolution": 0}),
        ),
        (
            empty(node!(GROUP, alignment: ([145, 144], [3, 0]))),
            "object 3",
            json!({"z_alignment": null}),
        ),
        (
            empty(node!(GROUP, alignment: ([145, 144], [2, 0]))),
            "itself",
            json!({"z_alignment": null}),
        ),
        (
            object(POLYGON_MODE)
                .u8s(&[160, 164, 168, 0, 0, 0])
                .f32s(&[0.0]),
            "width",
            json!({"line_width": 1}),
        ),
        (
            object(POINT_SPRITE_MODE).f32s(&[1.0, 0.0, 0.0, 0.0, 1.0, 2.0]),
            "attenuation",
            json!({"attenuation": [1, 0, 0]}),
        ),
        (
            object(COMBINER)
                .u8s(&[22, 1])
                .u16s(&[31])
                .u8s(&[18, 1])
                .u16s(&[31, 30]),
            "alpha",
            json!({"alpha": {"function": "Modulate"}}),
        ),
        (
            compositing_mode(73, [515, 518], [0; 2], [0; 4]),
            "blending",
            json!({"blending": "Replace"}),
        ),
        (slerp, "additive", json!({"repeat_mode": "Loop"})),
    ] {
        assert_dump(&assert_repaired(&file(&[object]), words), 2, &repaired);
    }
}

#[test]
fn unknown_constants_and_wrong_classes_are_refused() {
    let (value, reference) = (LoadErrorKind::Value, LoadErrorKind::Reference);
    let cube = image_base(IMAGE_CUBE, RGB, true, [1, 1]);
    for (object, kind, words) in [
        (
            compositing_mode(68, [2, 518], [0; 2], [0; 4]),
            value,
            "depth test",
        ),
        (
            compositing_mode(68, [515, 520], [0; 2], [0; 4]),
            value,
            "alpha test",
        ),
        (
            object(COMBINER)
                .u8s(&[22, 3])
                .u16s(&[31])
                .u8s(&[22, 1])
                .u16s(&[31]),
            value,
            "scale",
        ),
        (
            object(RENDER_TARGET).u32s(&[2]).u8s(&[0, 62]),
            value,
            "face",
        ),
        (
            object(RENDER_TARGET).u32s(&[0]).u8s(&[0, 56]),
            reference,
            "null",
        ),
        (texture(2, [208, 210], [240; 2], 0), reference, "no Image2D"),
        (
            appearance_base(APPEARANCE, 0, 0).u32s(&[0; 3]).list(&[2]),
            reference,
            "no Texture2D",
        ),
    ] {
        assert_refused(&file(&[cube.clone(), object]), kind, words);
    }
}

#[test]
fn shaders_are_skipped_with_a_warning_however_strict_the_load() {
    let mut f = File::default();
    let mode = f.add(compositing_mode(64, [515, 518], [0; 2], [255; 4]));
    let appearance = add_shaders(&mut f, mode);
    let vertices = Arrays::default().buffer().without(4).u32s(&[1]);
    let vertices = f.add(
        vertices
            .text("heat")
            .u32s(&[0])
            .u8s(&[1, 0])
            .f32s(&[0.0; 4]),
    );
    let triangle = f.add(list(TRIANGLES, 1));
    let mesh = f.add(node!(MESH).geometry(vertices, &[[triangle, appearance]], &[], &[]));
    let source = Source::from_bytes("a", f.bytes());
    assert_eq!(Loader::new().validate(&source), []);
    for strictness in [Strictness::Strict, Strictness::Phone, Strictness::Lenient] {
        let result = load(&Loader::new().with_strictness(strictness), &source).unwrap();
        let faults = Vec::from_iter(result.1.warnings().iter().map(|warning| warning.fault()));
        assert!(faults.iter().all(
            |it| it.kind() == LoadErrorKind::Unsupported && it.to_string().contains("shaders")
        ));
        assert_eq!(
            Vec::from_iter(faults.iter().filter_map(|it| it.object())),
            Vec::from_iter(4..=vertices)
        );
        assert_dump(
            &result,
            appearance,
            &json!({"class": "Appearance", "layer": -3, "compositing_mode": mode}),
        );
        assert_dump(
            &result,
            mesh,
            &json!({"submeshes": [{"appearance": appearance}]}),
        );
    }
}

#[test]
fn a_skipped_shader_is_no_stand_in_for_another_class() {
    for user in [
        group(&[2]),
        texture(2, [208, 210], [240; 2], 0),
        pass([0, 0, 0, 2], 0, None),
    ] {
        assert_refused(
            &file(&[object(VERTEX_SHADER).text(""), user]),
            LoadErrorKind::Reference,
            "shader",
        );
    }
}
