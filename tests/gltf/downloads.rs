//! What files made for other engines use: shading extensions, large textures, instances and mirrors.

use m3g::glam::{Mat4, Vec3};
use m3g::gltf::Importer;
use m3g::*;
use serde_json::{Value, json};

use crate::asset::{Asset, TRIANGLE, data_uri, png};
use crate::{Model, assert_same_points};

/// The colour of the triangle before a blue background, under white ambient light of this intensity.
pub fn shade(mut model: Model, light: f32) -> [u8; 3] {
    let (world, scene) = (model.world(), &mut model.scene);
    let camera = Camera::parallel(0.1, 1.0, 0.1, 10.0).unwrap();
    let camera = scene
        .spawn(world, camera.with_translation(Vec3::new(0.25, 0.25, 5.0)))
        .unwrap();
    scene[world].set_active_camera(camera);
    let background = scene.add(Background::new().with_color(Color::BLUE));
    scene[world].set_background(background);
    scene
        .spawn(world, Light::ambient().with_intensity(light))
        .unwrap();
    let mut frame = Frame::new(4, 4).unwrap();
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(scene, world)
        .unwrap();
    let color = frame.pixel(2, 2).unwrap();
    [color.r, color.g, color.b]
}

#[track_caller]
pub fn assert_near(found: [u8; 3], wanted: [u8; 3]) {
    let is_near = found.iter().zip(wanted).all(|(a, b)| a.abs_diff(b) <= 2);
    assert!(is_near, "{found:?} is not {wanted:?}");
}

/// Texture 0 is a grey of 20, texture 1 of 128 and texture 2 black.
fn with_material(material: Value) -> Model {
    let mut asset = Asset::triangle();
    for grey in [20, 128, 0] {
        asset.texture(json!({"uri": data_uri(&png(1, &[grey]))}), json!({}));
    }
    asset.json["materials"][0] = material;
    Model::import_exactly(asset.bytes())
}

/// In sRGB, 0.2159 is 128 and 0.8634 is 239.
#[test]
fn glow_is_added_whatever_the_base_colour() {
    for (factor, texture, strength, green) in [
        (1.0, None, 1.0, 255),
        (0.2159, None, 4.0, 239),
        (1.0, Some(1), 1.0, 128),
        (1.0, Some(1), 4.0, 239),
        (1.0, Some(0), 1.0, 20),
        (0.0, Some(1), 1.0, 0),
    ] {
        let model = with_material(json!({
            "pbrMetallicRoughness": {"baseColorTexture": {"index": 0}},
            "emissiveFactor": [0, factor, 0],
            "emissiveTexture": texture.map(|index| json!({"index": index})),
            "extensions": {"KHR_materials_emissive_strength": {"emissiveStrength": strength}},
        }));
        assert_near(shade(model, 0.0), [0, green, 0]);
    }
}

#[test]
fn metal_has_its_specular_colour_and_paint_its_diffuse() {
    let (black, green) = (json!([0, 0, 0, 1]), json!([0, 1, 0]));
    for (terms, wanted) in [
        (
            json!({"diffuseFactor": black, "specularFactor": green}),
            [0, 255, 0],
        ),
        (
            json!({"diffuseFactor": black, "specularFactor": [0.04, 0.04, 0.04]}),
            [0; 3],
        ),
        (
            json!({"diffuseFactor": [1, 0, 0, 1], "specularFactor": green}),
            [255, 0, 0],
        ),
        (
            json!({"diffuseFactor": black, "specularGlossinessTexture": {"index": 1}}),
            [128; 3],
        ),
        (
            json!({"diffuseTexture": {"index": 2}, "specularFactor": green, "specularGlossinessTexture": {"index": 1}}),
            [0, 128, 0],
        ),
    ] {
        let material = json!({"extensions": {"KHR_materials_pbrSpecularGlossiness": terms}});
        assert_near(shade(with_material(material), 1.0), wanted);
    }
}

#[test]
fn glass_shows_what_is_behind_unless_it_is_metal() {
    for (factor, metal, mode, seen) in [
        (1, 0, "OPAQUE", 200..255),
        (1, 0, "MASK", 200..255),
        (0, 0, "OPAQUE", 0..1),
        (1, 1, "OPAQUE", 0..1),
    ] {
        let model = with_material(json!({
            "pbrMetallicRoughness": {"metallicFactor": metal},
            "alphaMode": mode,
            "extensions": {"KHR_materials_transmission": {"transmissionFactor": factor}},
        }));
        let blue = shade(model, 0.0)[2];
        assert!(seen.contains(&blue), "{factor} {metal} {mode}: {blue}");
    }
}

#[test]
fn a_required_extension_that_only_shades_is_a_warning() {
    for name in [
        "KHR_materials_sheen",
        "ADOBE_materials_thin_transparency",
        "KHR_texture_basisu",
    ] {
        let mut asset = Asset::triangle();
        asset.texture(json!({"uri": "absent.ktx2"}), json!({}));
        asset.json["textures"][0] = json!({"extensions": {"KHR_texture_basisu": {"source": 0}}});
        asset.json["extensionsRequired"] = json!([name]);
        let model = asset.import();
        model.warns(name);
        model.warns("a texture is left out");
    }
}

#[test]
fn images_have_their_own_room_unless_limits_are_given() {
    let mut asset = Asset::triangle();
    asset.texture(
        json!({"uri": data_uri(&png(4096, &vec![0; 4096 * 4096]))}),
        json!({}),
    );
    let image = asset.json["images"][0].clone();
    for index in 1..5 {
        asset.push("images", image.clone());
        asset.push("textures", json!({"source": index}));
        asset.push(
            "materials",
            json!({"pbrMetallicRoughness": {"baseColorTexture": {"index": index}}}),
        );
        let mut primitive = asset.primitive().clone();
        primitive["material"] = index.into();
        asset.json["meshes"][0]["primitives"]
            .as_array_mut()
            .unwrap()
            .push(primitive);
    }
    let source = Source::from_bytes("", asset.bytes());
    Importer::new().load(&mut Scene::new(), &source).unwrap();
    let bounded = Importer::new().with_limits(Limits::default());
    let error = bounded.load(&mut Scene::new(), &source).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Limit(Limit::Bytes));
}

/// Adds a primitive of a new material, at `z`.
fn add_layer(asset: &mut Asset, z: f32, material: Value) -> usize {
    let positions = asset.floats(&TRIANGLE.map(|it| it.with_z(z).to_array()));
    let material = asset.push("materials", material);
    let all = asset.json["meshes"][0]["primitives"]
        .as_array_mut()
        .unwrap();
    all.push(json!({"attributes": {"POSITION": positions}, "material": material}));
    all.len() - 1
}

#[test]
fn the_nearer_of_two_blended_primitives_is_on_top() {
    let look = |color: Value| json!({"alphaMode": "BLEND", "pbrMetallicRoughness": {"baseColorFactor": color}});
    for (alpha, import, wanted) in [
        (
            0.5,
            Model::import_exactly as fn(Vec<u8>) -> Model,
            [128, 64, 64],
        ),
        (1.0, Model::import, [255, 0, 0]),
    ] {
        let mut asset = Asset::triangle();
        asset.json["materials"][0] = look(json!([1, 0, 0, alpha]));
        add_layer(&mut asset, -1.0, look(json!([0, 1, 0, alpha])));
        let model = import(asset.bytes());
        assert_same_points(
            &model.points(0),
            &[TRIANGLE, TRIANGLE.map(|it| it - Vec3::Z)].concat(),
        );
        assert_near(shade(model, 1.0), wanted);
    }
}

#[test]
fn far_texture_coordinates_leave_their_neighbours_precise() {
    let mut asset = Asset::triangle();
    asset.texture(
        json!({"uri": data_uri(&png(4, &[0, 77, 0, 0]))}),
        json!({"magFilter": 9728}),
    );
    asset.attribute("TEXCOORD_0", &[[0.375, 0.0]; 3]);
    let layer = add_layer(&mut asset, -1.0, json!({}));
    let far = asset.floats(&[[1e5, 1e5]; 3]);
    asset.json["meshes"][0]["primitives"][layer]["attributes"]["TEXCOORD_0"] = far.into();
    assert_near(shade(asset.import(), 1.0), [77; 3]);
}

#[test]
fn instances_stand_within_their_node() {
    let mut asset = Asset::triangle();
    let attributes = json!({
        "TRANSLATION": asset.floats(&[[5.0, 0.0, 0.0], [0.0; 3]]),
        "ROTATION": asset.floats(&[[0.0, 0.0, 0.0, 1.0], [0.0, 0.0, 1.0, 0.0]]),
        "SCALE": asset.floats(&[[1.0; 3], [2.0; 3]]),
    });
    asset.json["nodes"][0]["translation"] = json!([0, 0, 1]);
    asset.json["nodes"][0]["extensions"] =
        json!({"EXT_mesh_gpu_instancing": {"attributes": attributes}});
    let wanted = TRIANGLE.map(|it| [it + Vec3::X * 5.0 + Vec3::Z, it * -2.0 + Vec3::Z]);
    assert_same_points(&asset.import().points(0), wanted.as_flattened());

    asset.json["accessors"][1]["count"] = 1.into();
    let error = Importer::new().load(&mut Scene::new(), &Source::from_bytes("", asset.bytes()));
    assert!(error.unwrap_err().to_string().contains("differ in length"));
}

#[test]
fn no_scale_reaches_a_camera() {
    let mut asset = Asset::triangle();
    asset.push(
        "cameras",
        json!({"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}),
    );
    asset.json["nodes"] = json!([
        {"children": [1], "scale": [3, 2, 100]},
        {"camera": 0, "translation": [1, 0, 0], "scale": [1, 7, 1]},
    ]);
    asset.animate("Grow", (1, "scale"), "LINEAR", &[0.0], &[[9.0; 3]]);
    let model = asset.import();
    let placing = model
        .at(0)
        .world_transform(model.all::<Camera>()[0])
        .unwrap();
    assert!(
        placing.abs_diff_eq(Mat4::from_translation(Vec3::X * 3.0), 1e-5),
        "{placing}"
    );
}

#[test]
fn an_animated_mirror_turns_the_front() {
    for (ends, culling, winding) in [
        ([2.0, 0.0], Culling::Back, Winding::CounterClockwise),
        ([-1.0, -2.0], Culling::Back, Winding::Clockwise),
        ([1.0, -1.0], Culling::None, Winding::CounterClockwise),
    ] {
        let mut asset = Asset::triangle();
        asset.json["nodes"] = json!([{"children": [1]}, {"mesh": 0}]);
        asset.animate(
            "Flip",
            (0, "scale"),
            "LINEAR",
            &[0.0, 1.0],
            &ends.map(|x| [x, 1.0, 1.0]),
        );
        let model = asset.import();
        let mode = &model.scene[model.all::<PolygonMode>()[0]];
        assert_eq!((mode.culling(), mode.winding()), (culling, winding));
    }
}
