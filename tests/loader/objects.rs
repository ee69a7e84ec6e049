//! The fields of each class, and the repair for each rule on them.

use m3g::LoadErrorKind::{Reference, Value};
use m3g::glam::{Mat4, Vec3};
use m3g::*;

use crate::bytes::*;
use crate::{assert_refused, assert_repaired, strict};

fn object<T: ObjectType>((scene, loaded): &(Scene, Loaded), index: u32) -> &T {
    &scene[loaded.object(index).unwrap().downcast::<T>().unwrap()]
}

fn valid(objects: &[Object]) -> (Scene, Loaded) {
    strict(&file(objects)).unwrap()
}

fn repaired(objects: &[Object], words: &str) -> (Scene, Loaded) {
    assert_repaired(&file(objects), words)
}

/// A linear sequence up to its keys.
fn sequence(encoding: u8, duration: u32, components: u32, keys: u32) -> Object {
    Object::new(19)
        .u8s(&[176, 192, encoding])
        .u32s(&[duration, 0, keys - 1, components, keys])
}

fn placed_group(translation: [f32; 3], angle: f32, axis: [f32; 3]) -> Object {
    let components = Object::new(9)
        .u8s(&[1])
        .f32s(&translation)
        .f32s(&[1.0, 1.0, 1.0, angle])
        .f32s(&axis);
    components.u8s(&[0]).node_fields().list(&[])
}

#[test]
fn quantised_keys_reach_both_ends_of_their_range() {
    let head = |encoding| sequence(encoding, 30, 2, 3).f32s(&[-1.0, 10.0, 4.0, -255.0]);
    let bytes = head(1)
        .u32s(&[0])
        .u8s(&[0, 255])
        .u32s(&[10])
        .u8s(&[255, 0])
        .u32s(&[20])
        .u8s(&[51, 128]);
    let shorts = head(2)
        .u32s(&[0])
        .u8s(&[0, 0, 255, 255])
        .u32s(&[10])
        .u8s(&[255, 255, 0, 0])
        .u32s(&[20])
        .u8s(&[51, 51, 128, 128]);
    for keys in [bytes, shorts] {
        let loaded = valid(&[keys]);
        let keys: Vec<_> = object::<KeyframeSequence>(&loaded, 2).keyframes().collect();
        assert_eq!(keys[..2], [(0, &[-1.0, -245.0][..]), (10, &[3.0, 10.0])]);
        // A byte of 128 is past the middle, not negative.
        assert!(
            (keys[2].1[0] + 0.2).abs() < 1e-6 && (keys[2].1[1] + 118.0).abs() < 1e-4,
            "{keys:?}"
        );
    }
}

#[test]
fn morph_weights_are_kept() {
    let morphing = mesh(15, 4, 5, 6)
        .u32s(&[2, 4])
        .f32s(&[0.25])
        .u32s(&[4])
        .f32s(&[-1.5]);
    let loaded = valid(&[&square(2, &[])[..5], &[morphing]].concat());
    assert_eq!(object::<MorphingMesh>(&loaded, 7).weights(), [0.25, -1.5]);
}

#[test]
fn deltas_wrap_around() {
    let bytes = Object::new(20)
        .u8s(&[1, 2, 1, 3, 0])
        .u8s(&[100, 1, 100, 255, 206, 255]);
    assert_eq!(
        object::<VertexArray>(&valid(&[bytes]), 2)
            .get::<u8>(0..3)
            .unwrap(),
        [100, 1, 200, 0, 150, 255]
    );
    let shorts = Object::new(20)
        .u8s(&[2, 2, 1, 2, 0])
        .u8s(&[0xff, 0x7f, 0xff, 0, 1, 0, 1, 0]);
    assert_eq!(
        object::<VertexArray>(&valid(&[shorts]), 2)
            .get::<i16>(0..2)
            .unwrap(),
        [32767, 255, -32768, 256]
    );
}

#[test]
fn the_six_index_encodings_agree() {
    let encodings: [&[u8]; 6] = [
        &[0, 5, 0, 0, 0],
        &[1, 5],
        &[2, 5, 0],
        &[128, 3, 0, 0, 0, 5, 0, 0, 0, 6, 0, 0, 0, 7, 0, 0, 0],
        &[129, 3, 0, 0, 0, 5, 6, 7],
        &[130, 3, 0, 0, 0, 5, 0, 6, 0, 7, 0],
    ];
    for encoding in encodings {
        let loaded = valid(&[Object::new(11).u8s(encoding).list(&[3])]);
        assert_eq!(
            object::<IndexBuffer>(&loaded, 2)
                .triangle_indices()
                .collect::<Vec<_>>(),
            [[5, 6, 7]]
        );
    }
}

#[test]
fn the_layer_is_signed_and_the_depth_flag_comes_first() {
    let layered = Object::new(3).u8s(&[0xc1]).u32s(&[0; 5]);
    let background = Object::new(4)
        .u8s(&[1, 2, 3, 4])
        .u32s(&[0])
        .u8s(&[32, 33])
        .u32s(&[0; 4])
        .u8s(&[1, 0]);
    let loaded = valid(&[layered, background]);
    assert_eq!(object::<Appearance>(&loaded, 2).layer(), -63);
    let background = object::<Background>(&loaded, 3);
    assert_eq!(background.color(), Color::from_argb(0x04010203));
    assert!(background.is_depth_clear_enabled() && !background.is_color_clear_enabled());
}

#[test]
fn roots_are_what_no_field_refers_to() {
    let aligned = Object::new(9)
        .u8s(&[0, 0, 1, 1, 255])
        .u32s(&[1])
        .u8s(&[1, 145, 144])
        .u32s(&[2, 0])
        .list(&[]);
    let (_, loaded) = valid(&[
        group(&[]),
        material(1.0),
        aligned,
        group(&[]),
        group(&[5, 5]),
    ]);
    assert_eq!(
        loaded.roots(),
        [3, 4, 6].map(|index| loaded.object(index).unwrap())
    );
}

#[test]
fn illegal_floats_are_repaired_unless_they_are_nan() {
    for (stored, read, words) in [
        (-0.0, 0.0, "-0"),
        (1e-40, 0.0, "denormal"),
        (f32::NEG_INFINITY, f32::MIN, "infinity"),
    ] {
        let loaded = repaired(&[placed_group([1.0, stored, stored], 0.0, [0.0; 3])], words);
        assert_eq!(
            object::<Group>(&loaded, 2).translation().z.to_bits(),
            f32::to_bits(read)
        );
    }
    assert_refused(
        &file(&[placed_group([f32::NAN; 3], 0.0, [0.0; 3])]),
        Value,
        "translation holds NaN",
    );
    for axis in [[f32::NAN; 3], [0.0; 3]] {
        let loaded = repaired(&[placed_group([0.0; 3], 90.0, axis)], "orientation axis");
        assert_eq!(
            object::<Group>(&loaded, 2).composite_transform(),
            Mat4::IDENTITY
        );
    }
}

#[test]
fn values_out_of_range_become_the_nearest_inside() {
    assert_eq!(
        object::<Material>(&repaired(&[material(500.0)], "shininess"), 2).shininess(),
        128.0
    );
    let layered = Object::new(3).u8s(&[100]).u32s(&[0; 5]);
    assert_eq!(
        object::<Appearance>(&repaired(&[layered], "layer"), 2).layer(),
        63
    );

    let light = |attenuation: &[f32], angle| {
        Object::node(12)
            .f32s(attenuation)
            .u8s(&[9, 9, 9, 131])
            .f32s(&[1.0, angle, 0.0])
    };
    assert_eq!(
        object::<Light>(&repaired(&[light(&[1.0; 3], 180.0)], "spot angle"), 2).spot_angle(),
        90.0
    );
    assert_eq!(
        object::<Light>(&repaired(&[light(&[0.0; 3], 45.0)], "attenuation"), 2)
            .attenuation()
            .constant,
        1.0
    );

    let endless = sequence(0, 0, 1, 1).u32s(&[70]).f32s(&[1.0]);
    assert_eq!(
        object::<KeyframeSequence>(&repaired(&[endless], "duration"), 2).duration(),
        Some(70)
    );
}

#[test]
fn a_camera_with_illegal_parameters_sees_nothing() {
    for fovy in [0.0, 180.0, -30.0, f32::NAN] {
        let loaded = repaired(&[perspective_camera(fovy)], "field of view");
        assert_eq!(
            object::<Camera>(&loaded, 2).projection(),
            Projection::Generic(Mat4::ZERO)
        );
    }
}

#[test]
fn a_texture_of_odd_size_gets_a_stretched_copy() {
    let image = rgb_image(3, 1, &[0, 0, 0, 80, 80, 80, 240, 240, 240]);
    let loaded = repaired(&[image, texture(2)], "power of two");
    let stretched = &loaded.0[object::<Texture2D>(&loaded, 3).image()];
    // The centres of four pixels fall at -1/8, 5/8, 11/8 and 17/8 of the three.
    assert_eq!(
        stretched.colors().map(|color| color.r).collect::<Vec<_>>(),
        [0, 50, 140, 240]
    );
    assert_eq!(object::<Image2D>(&loaded, 2).width(), 3);
}

#[test]
fn broken_strips_keep_their_whole_triangles() {
    let triangles = |strips, words| {
        object::<IndexBuffer>(&repaired(&[strips], words), 2)
            .triangle_indices()
            .collect::<Vec<_>>()
    };
    assert_eq!(
        triangles(strips(&[9, 9, 1, 2, 3], &[2, 3]), "at least 3"),
        [[1, 2, 3]]
    );
    assert_eq!(
        triangles(strips(&[1, 2, 3, 4], &[3, u32::MAX]), "only 4"),
        [[1, 2, 3]]
    );
    assert_eq!(triangles(strips(&[], &[]), "at least one"), [[0, 0, 0]]);
    assert_eq!(
        triangles(
            Object::new(11).u8s(&[128]).list(&[0, 1, 70000]).list(&[3]),
            "70000"
        ),
        [[0, 0, 0]]
    );
}

#[test]
fn what_does_not_fit_its_owner_is_left_off() {
    let arrays = [
        byte_array(3, &[0; 9]),
        byte_array(2, &[0; 8]),
        vertex_buffer(2, &[3]),
    ];
    let loaded = repaired(&arrays, "4 vertices");
    assert_eq!(object::<VertexBuffer>(&loaded, 4).tex_coords(0), None);

    let keys = sequence(0, 1, 1, 1).u32s(&[0]).f32s(&[1.0]);
    let shininess_track = Object::new(2).u32s(&[2, 0, 271]);
    let group_with_it = Object::bare(9)
        .u32s(&[0, 1, 3, 0])
        .u8s(&[0, 0])
        .node_fields()
        .list(&[]);
    let loaded = repaired(&[keys, shininess_track, group_with_it], "Shininess");
    assert_eq!(object::<Group>(&loaded, 4).animation_tracks().len(), 0);

    let (scene, loaded) = repaired(&[group(&[]), group(&[2]), group(&[2])], "another parent");
    assert_eq!(
        [3, 4]
            .map(|index| scene
                .child_count(loaded.object(index).unwrap().downcast::<Node>().unwrap())),
        [1, 0]
    );
}

#[test]
fn a_bad_bone_record_does_not_take_the_good_ones_with_it() {
    for (bad, words) in [
        ([8, 0, 4, 1], "skeleton"),
        ([7, 0, 4, 0], "weight"),
        ([7, 65535, 1, 1], "65535"),
        ([0, 0, 4, 1], "null"),
    ] {
        let skinned = mesh(16, 4, 5, 6)
            .u32s(&[7, 2])
            .u32s(&bad)
            .u32s(&[7, 1, 2, 9]);
        let skeleton = placed_group([1.0, 2.0, 3.0], 0.0, [0.0; 3]);
        let loaded = repaired(
            &[&square(2, &[])[..5], &[skeleton, group(&[]), skinned]].concat(),
            words,
        );
        let skinned = object::<SkinnedMesh>(&loaded, 9);
        assert_eq!(
            skinned.bindings(),
            [BoneBinding::new(skinned.skeleton(), 9, 1..3)]
        );
        assert_eq!(
            skinned.bones()[0].rest_transform(),
            Mat4::from_translation(Vec3::new(-1.0, -2.0, -3.0))
        );
    }
}

#[test]
fn what_has_no_sensible_reading_is_refused() {
    assert_refused(&file(&[texture(0)]), Reference, "null");
    assert_refused(&file(&[texture(1)]), Reference, "header");
    assert_refused(&file(&[group(&[2])]), Reference, "only 1 come before");
    assert_refused(
        &file(&[material(1.0), texture(2)]),
        Reference,
        "(Material), which is no Image2D",
    );
    assert_refused(
        &file(&[Object::node(22).u32s(&[0; 3]), group(&[2])]),
        Reference,
        "World",
    );
}

#[test]
fn a_failed_load_leaves_earlier_objects_alone() {
    let mut scene = Scene::new();
    let kept = Loader::new()
        .load_bytes(&mut scene, &file(&nest(3)))
        .unwrap();
    assert!(
        Loader::new()
            .load_bytes(&mut scene, &file(&[nest(5), vec![texture(0)]].concat()))
            .is_err()
    );
    assert_eq!(scene.len(), 3);
    assert_eq!(scene.subtree(kept.find_root::<Group>().unwrap()).count(), 3);
}

#[test]
fn a_png_image_loads_by_itself_and_may_have_a_stale_checksum() {
    let mut image = png(2, [1, 2, 3]);
    let (scene, loaded) = strict(&image).unwrap();
    assert_eq!(
        scene[loaded.find_root::<Image2D>().unwrap()].pixel(1, 1),
        Some(Color::rgb(1, 2, 3))
    );

    const HEADER_CHECKSUM_AT: usize = 29;
    image[HEADER_CHECKSUM_AT] ^= 1;
    assert_eq!(strict(&image).unwrap_err().kind(), LoadErrorKind::Image);
    assert_eq!(crate::lenient(&image).unwrap().1.warnings().len(), 1);
}
