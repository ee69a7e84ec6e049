//! Meshes, materials, textures, cameras and lights from other programs.

use m3g::glam::{Vec3, Vec4};
use m3g::gltf::Importer;
use m3g::*;
use serde_json::json;

use crate::asset::{Asset, TRIANGLE, data_uri, png};
use crate::{Model, assert_same_points};

/// The corners of every triangle, as whole numbers, each starting at its least.
fn triangles(model: &Model) -> Vec<[[i32; 3]; 3]> {
    let mut all = Vec::new();
    for mesh in model.all::<Mesh>() {
        let positions = model.scene.deformed_positions(mesh).unwrap();
        for triangle in
            model.scene[model.scene[mesh].submeshes()[0].index_buffer].triangle_indices()
        {
            let [a, b, c] =
                triangle.map(|vertex| positions[vertex as usize].round().as_ivec3().to_array());
            all.push([a, b, c].min([b, c, a]).min([c, a, b]));
        }
    }
    all.sort_unstable();
    all
}

#[test]
fn a_large_mesh_is_split_and_joined_into_strips_with_every_triangle_as_it_was() {
    const SIDE: u32 = 260;
    let cells = (0..SIDE * (SIDE - 1)).filter(|at| at % SIDE != SIDE - 1);
    let indices = Vec::from_iter(
        cells.flat_map(|at| [at, at + 1, at + SIDE + 1, at, at + SIDE + 1, at + SIDE]),
    );
    let place = |at: u32| [(at % SIDE) as i32, (at / SIDE) as i32, 0];
    let mut asset = Asset::triangle();
    asset.attribute(
        "POSITION",
        &Vec::from_iter((0..SIDE * SIDE).map(|at| place(at).map(|it| it as f32))),
    );
    asset.indices(&indices);
    asset.json["materials"][0]["extensions"] = json!({"KHR_materials_unlit": {}});
    let model = asset.import();
    let mut wanted = Vec::from_iter(
        indices
            .as_chunks::<3>()
            .0
            .iter()
            .map(|triangle| triangle.map(place)),
    );
    wanted.sort_unstable();
    assert_eq!(model.all::<Mesh>().len(), 2);
    assert!(triangles(&model) == wanted);
    let strips: usize = model
        .all::<TriangleStripArray>()
        .iter()
        .map(|&it| model.scene[it].strip_lengths().len())
        .sum();
    assert!(strips * 50 < wanted.len(), "{strips} strips");
}

#[test]
fn strips_and_fans_keep_their_winding_and_lines_are_named() {
    let mut asset = Asset::triangle();
    asset.attribute(
        "POSITION",
        &[
            [0.0, 0.0, 0.0],
            [1.0, 0.0, 0.0],
            [1.0, 1.0, 0.0],
            [0.0, 1.0, 0.0],
        ],
    );
    for (mode, indices) in [(5, [1, 2, 0, 3]), (6, [0, 1, 2, 3])] {
        asset.primitive()["mode"] = mode.into();
        asset.indices(&indices);
        let model = asset.import();
        assert_eq!(
            triangles(&model),
            [
                [[0, 0, 0], [1, 0, 0], [1, 1, 0]],
                [[0, 0, 0], [1, 1, 0], [0, 1, 0]]
            ]
        );
        let normals = model
            .scene
            .deformed_normals(model.named::<Mesh>("Thing"))
            .unwrap()
            .unwrap();
        assert!(
            normals
                .iter()
                .all(|normal| normal.abs_diff_eq(Vec3::Z, 1e-3))
        );
    }
    let mut lines = asset.primitive().clone();
    lines["mode"] = 1.into();
    asset.json["meshes"][0]["primitives"]
        .as_array_mut()
        .unwrap()
        .push(lines);
    asset.import().warns("no points or lines");
}

#[test]
fn sparse_strided_and_quantised_accessors_are_read() {
    let mut asset = Asset::triangle();
    let view = asset.view(&[0, 0, 0, 99, 127, 0, 0, 99, 0, 0x80, 0, 99]);
    asset.json["bufferViews"][view]["byteStride"] = 4.into();
    let (indices, values) = (asset.view(&[0]), asset.view(&[0, 0, 127]));
    asset.json["accessors"][0] = json!({
        "bufferView": view, "componentType": 5120, "normalized": true, "count": 3, "type": "VEC3",
        "sparse": {"count": 1, "indices": {"bufferView": indices, "componentType": 5121}, "values": {"bufferView": values}},
    });
    asset.json["extensionsRequired"] = json!(["KHR_mesh_quantization"]);
    assert_same_points(&asset.import().points(0), &[Vec3::Z, Vec3::X, Vec3::NEG_Y]);
}

#[test]
fn a_mirrored_instance_shares_its_buffers_and_turns_its_front() {
    let mut asset = Asset::triangle();
    asset.push(
        "nodes",
        json!({"name": "Twin", "mesh": 0, "matrix": [-1,0,0,0, 1,1,0,0, 0,0,1,0, 0,0,2,1]}),
    );
    asset.json["scenes"][0]["nodes"] = json!([0, 1]);
    let model = asset.import();
    let (scene, twin) = (&model.scene, model.named::<Mesh>("Twin"));
    let winding = |mesh: Handle<Mesh>| {
        scene[scene[scene[mesh].appearance(0).unwrap()]
            .polygon_mode()
            .unwrap()]
        .winding()
    };
    assert_eq!(
        (winding(model.named("Thing")), winding(twin)),
        (Winding::CounterClockwise, Winding::Clockwise)
    );
    assert_eq!(model.all::<VertexBuffer>().len(), 1);
    assert_same_points(
        &crate::points(scene, twin),
        &[
            Vec3::Z * 2.0,
            Vec3::new(-1.0, 0.0, 2.0),
            Vec3::new(1.0, 1.0, 2.0),
        ],
    );
}

#[test]
fn pbr_becomes_a_material_in_srgb() {
    let mut asset = Asset::triangle();
    asset.json["materials"][0] = json!({
        "pbrMetallicRoughness": {"baseColorFactor": [0.21586, 0.0, 1.0, 0.2], "metallicFactor": 0, "roughnessFactor": 0.5},
        "emissiveFactor": [0.0, 0.21586, 0.0], "alphaMode": "BLEND", "doubleSided": true, "normalTexture": {"index": 0},
        "extras": {"m3g_layer": 3, "m3g_blending": "AlphaAdd"},
    });
    let model = asset.import();
    let (scene, material) = (&model.scene, &model.scene[model.all::<Material>()[0]]);
    assert_eq!(
        (material.diffuse(), material.emissive()),
        (Color::rgba(128, 0, 255, 51), Color::rgb(0, 128, 0))
    );
    assert_eq!(material.shininess(), 30.0);
    assert_eq!(
        scene[model.all::<CompositingMode>()[0]].blending(),
        Blending::AlphaAdd
    );
    assert_eq!(
        scene[model.all::<PolygonMode>()[0]].culling(),
        Culling::None
    );
    assert_eq!(scene[model.all::<Appearance>()[0]].layer(), 3);
    model.warns("no normal maps");
}

#[test]
fn vertex_colours_are_multiplied_by_the_factor_before_they_are_encoded() {
    let mut asset = Asset::triangle();
    asset.json["materials"][0]["pbrMetallicRoughness"] =
        json!({"baseColorFactor": [0.5, 1.0, 1.0, 0.1]});
    asset.attribute("COLOR_0", &[[0.43172, 0.0, 1.0], [0.0; 3], [0.0; 3]]);
    let model = asset.import();
    let colors = model.scene[model.all::<VertexBuffer>()[0]]
        .colors()
        .unwrap();
    assert_eq!(model.scene[colors].get::<u8>(0..1).unwrap(), [128, 0, 255]);
    assert!(model.scene[model.all::<Material>()[0]].is_vertex_color_tracking_enabled());
}

#[test]
fn textures_become_powers_of_two_no_larger_than_asked() {
    let mut asset = Asset::triangle();
    asset.texture(json!({"uri": data_uri(&png(3, &[77; 15]))}), json!({}));
    let model = asset.import();
    let image = &model.scene[model.all::<Image2D>()[0]];
    assert_eq!(
        (image.width(), image.height(), image.pixels()),
        (4, 8, &[77; 32][..])
    );
    model.warns("resized from 3x5 to 4x8");

    asset.json["images"][0]["uri"] = data_uri(&png(4, &[0, 100, 200, 250])).into();
    let mut scene = Scene::new();
    Importer::new()
        .with_max_texture_size(3)
        .load(&mut scene, &Source::from_bytes("", asset.bytes()))
        .unwrap();
    assert_eq!(
        Vec::from_iter(scene.iter::<Image2D>().map(|(_, image)| image.pixels())),
        [[50, 225]]
    );
}

#[test]
fn mirrored_repeat_doubles_the_image_and_the_transform_turns_as_gltf_says() {
    let mut asset = Asset::triangle();
    asset.texture(
        json!({"uri": data_uri(&png(2, &[10, 20]))}),
        json!({"wrapS": 33648, "wrapT": 33071, "magFilter": 9728}),
    );
    asset.json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"] = json!({"KHR_texture_transform": {"offset": [1, 0], "rotation": std::f32::consts::FRAC_PI_2, "scale": [3, 1]}});
    let model = asset.import();
    let texture = &model.scene[model.all::<Texture2D>()[0]];
    assert_eq!(model.scene[texture.image()].pixels(), [10, 20, 20, 10]);
    assert_eq!(
        (texture.wrap_s(), texture.wrap_t(), texture.image_filter()),
        (Wrap::Repeat, Wrap::Clamp, ImageFilter::Nearest)
    );
    assert!(
        (texture.composite_transform() * Vec4::new(1.0, 0.0, 0.0, 1.0))
            .abs_diff_eq(Vec4::new(0.5, -3.0, 0.0, 1.0), 1e-5)
    );
}

#[test]
fn cameras_are_active_and_lights_are_exposed_for_the_brightest() {
    let mut asset = Asset::triangle();
    asset.json["cameras"] = json!([{"type": "perspective", "perspective": {"yfov": std::f32::consts::FRAC_PI_2, "aspectRatio": 2, "znear": 1, "zfar": 9}}]);
    asset.json["extensions"]["KHR_lights_punctual"]["lights"] =
        json!([{"type": "directional", "intensity": 1000}, {"type": "point", "intensity": 21586}]);
    let light = |index: usize| json!({"KHR_lights_punctual": {"light": index}});
    asset.push("nodes", json!({"camera": 0}));
    asset.push("nodes", json!({"name": "Sun", "extensions": light(0)}));
    asset.push(
        "nodes",
        json!({"name": "Bulb", "extensions": light(1), "translation": [0.5, 0.5, 10]}),
    );
    asset.json["scenes"][0]["nodes"] = json!([0, 1, 2, 3]);
    let model = asset.import();
    let camera = &model.scene[model.scene[model.world()].active_camera().unwrap()];
    assert_eq!(
        camera.projection(),
        Projection::Perspective {
            fovy: 90.0,
            aspect: 2.0,
            near: 1.0,
            far: 9.0
        }
    );
    let bulb = &model.scene[model.named::<Light>("Bulb")];
    assert_eq!(
        Color::from_vec4(Vec4::new(
            model.scene[model.named::<Light>("Sun")].intensity(),
            bulb.intensity(),
            0.0,
            1.0
        )),
        Color::rgb(255, 128, 0)
    );
    assert!((bulb.attenuation().linear - 0.1).abs() < 1e-4);
}

#[test]
fn user_ids_come_from_extras_then_from_names() {
    let mut asset = Asset::triangle();
    asset.json["nodes"] = json!([
        {"name": "Door#12"}, {"name": "Key#12", "extras": {"m3g_user_id": 40}}, {"name": "a"}, {"name": "Odd", "extras": {"m3g_user_id": "x"}},
        {"name": "Two\nlines\u{0}", "mesh": 0},
    ]);
    asset.json.as_object_mut().unwrap().remove("scenes");
    let model = asset.import();
    // FNV-1a of "a" is 0xe40c292c.
    assert_eq!(
        ["Door", "Key", "a"].map(|name| model.loaded.user_id(name)),
        [Some(12), Some(40), Some(0x640c_292c)]
    );
    assert_same_points(
        &crate::points(&model.scene, model.named("Two lines")),
        &TRIANGLE,
    );
    model.warns("nodes[3] \"Odd\": its extras are ignored");
}
