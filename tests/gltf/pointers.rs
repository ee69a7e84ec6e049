//! `KHR_animation_pointer`, out and in.

use std::f32::consts::{FRAC_PI_2, PI};

use base64::Engine;
use m3g::glam::{Quat, Vec3};
use m3g::gltf::Exporter;
use m3g::*;
use serde_json::{Value, json};

use crate::asset::{Asset, TRIANGLE, data_uri, png};
use crate::{Model, assert_warns, export, posed};

/// What sRGB's 0.5 is in linear light, by IEC 61966-2-1.
const HALF: f32 = 0.214_041;
const BASE: &str = "/materials/0/pbrMetallicRoughness/baseColorFactor";
const OFFSET: &str =
    "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/offset";
const TURN: &str =
    "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/rotation";
const SCALE: &str =
    "/materials/0/pbrMetallicRoughness/baseColorTexture/extensions/KHR_texture_transform/scale";
const VISIBLE: &str = "/nodes/0/extensions/KHR_node_visibility/visible";
const LIGHT: [&str; 3] = [
    "/extensions/KHR_lights_punctual/lights/0/color",
    "/extensions/KHR_lights_punctual/lights/0/intensity",
    "/extensions/KHR_lights_punctual/lights/0/spot/outerConeAngle",
];

/// What a track is put on.
#[derive(Clone, Copy, Debug, PartialEq)]
enum On {
    Material,
    /// The buffer of an unlit mesh.
    Buffer,
    Group,
    /// A group above a mesh with vertex colours.
    Painted,
    World,
    Texture,
    Camera,
    Parallel,
    Sun,
    Spot,
    Fog,
}

/// A group with a blended, textured triangle, then a camera and a light.
fn stage(on: On, property: Property, keys: [&[f32]; 2]) -> Result<(Scene, Handle<World>)> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let group = scene.spawn(world, Group::new())?;
    let texel = |x, y| Color::rgb(255 - 60 * x as u8, 255 - 60 * y as u8, 255);
    let image = scene.add(Image2D::from_fn(ImageFormat::Rgb, 4, 4, texel)?);
    let texture = scene.add(Texture2D::new(&scene, image)?);
    let (material, fog) = (
        scene.add(Material::matte(Color::WHITE)),
        scene.add(Fog::exponential(0.0)?),
    );
    let blended = scene.add(CompositingMode::new().with_blending(Blending::Alpha));
    let is_lit = !matches!(on, On::Buffer | On::Painted);
    let mut look = Appearance::new()
        .with_compositing_mode(blended)
        .with_fog(fog)
        .with_material(is_lit.then_some(material));
    look.set_texture(0, texture)?;
    let look = scene.add(look);
    let data = MeshData::new(TRIANGLE, [[0, 1, 2]]).with_tex_coords(TRIANGLE.map(Vec3::truncate));
    let mesh = data.to_mesh(&mut scene, look)?;
    let buffer = mesh.vertex_buffer();
    scene.spawn(group, mesh)?;
    let normals = scene.add(VertexArray::from_vertices(&[[0_i8, 0, 127]; 3])?);
    scene.set_normals(buffer, normals)?;
    if on == On::Painted {
        let colors = scene.add(VertexArray::from_vertices(&[
            [255_u8, 0, 0],
            [0, 255, 0],
            [0, 0, 255],
        ])?);
        scene.set_colors(buffer, colors)?;
    }
    let camera = match on {
        On::Parallel => Camera::parallel(2.0, 1.5, 1.0, 9.0)?,
        _ => Camera::perspective(60.0, 1.0, 1.0, 9.0)?,
    };
    let camera = scene.spawn(world, camera.with_translation(Vec3::Z * 2.0))?;
    scene[world].set_active_camera(camera);
    let light = if on == On::Spot {
        Light::spot()
    } else {
        Light::directional()
    };
    let light = scene.spawn(world, light.with_translation(Vec3::Z))?;
    let target = match on {
        On::Material => material.erase(),
        On::Buffer => buffer.erase(),
        On::Group | On::Painted => group.erase(),
        On::World => world.erase(),
        On::Texture => texture.erase(),
        On::Camera | On::Parallel => camera.erase(),
        On::Sun | On::Spot => light.erase(),
        On::Fog => fog.erase(),
    };
    let how = if property == Property::Orientation {
        Interpolation::Slerp
    } else {
        Interpolation::Linear
    };
    let mut sequence = KeyframeSequence::new(2, keys[0].len(), how)?.with_duration(1000)?;
    sequence.set_keyframe(0, 0, keys[0])?;
    sequence.set_keyframe(1, 1000, keys[1])?;
    let clock = scene.add(AnimationController::new());
    scene.add_animation(target, property, sequence, clock)?;
    Ok((scene, world))
}

fn picture(scene: &Scene, world: Handle<World>, time: i32) -> Vec<Vec3> {
    let (scene, mut frame) = (
        posed(scene, &[world.erase()], time),
        Frame::new(48, 48).unwrap(),
    );
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(&scene, world)
        .unwrap();
    (0..48 * 48)
        .map(|at| frame.pixel(at % 48, at / 48).unwrap().to_vec3())
        .collect()
}

fn differing(a: &[Vec3], b: &[Vec3]) -> usize {
    a.iter()
        .zip(b)
        .filter(|(a, b)| !a.abs_diff_eq(**b, 2.5 / 255.0))
        .count()
}

/// The last key of the channel with this pointer.
fn last_key(json: &Value, pointer: &str, width: usize) -> Vec<f32> {
    let element = |list: &Value, index: &Value| list[index.as_u64().unwrap() as usize].clone();
    let target =
        json!({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer}}});
    let animation = &json["animations"][0];
    let mut channels = animation["channels"].as_array().unwrap().iter();
    let channel = channels.find(|it| it["target"] == target).expect(pointer);
    let sampler = element(&animation["samplers"], &channel["sampler"]);
    let accessor = element(&json["accessors"], &sampler["output"]);
    let view = element(&json["bufferViews"], &accessor["bufferView"]);
    let (_, text) = json["buffers"][0]["uri"]
        .as_str()
        .unwrap()
        .split_once(',')
        .unwrap();
    let data = base64::prelude::BASE64_STANDARD.decode(text).unwrap();
    let end =
        (view["byteOffset"].as_u64().unwrap() + view["byteLength"].as_u64().unwrap()) as usize;
    if pointer == VISIBLE {
        assert!(accessor["componentType"] == 5121 && sampler["interpolation"] == "STEP");
        return vec![data[end - 1].into()];
    }
    let floats = data[end - 4 * width..end].as_chunks().0.iter();
    floats.map(|&bytes| f32::from_le_bytes(bytes)).collect()
}

#[track_caller]
fn assert_near(found: &[f32], wanted: &[f32], what: &str) {
    let is_near = found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 5e-3);
    assert!(
        is_near && found.len() == wanted.len(),
        "{what}: {found:?} is not {wanted:?}"
    );
}

/// A track's place and keys, its pointer, and the value that the channel ends on.
type Track<'a> = (On, Property, [&'a [f32]; 2], &'a str, &'a [f32]);

#[test]
fn tracks_go_out_as_pointers_and_draw_the_same_when_back() {
    use Property::*;
    let (white, orange): (&[f32], &[f32]) = (&[1.0; 3], &[1.0, 0.5, 0.0]);
    let turns = [2.0, 4.0].map(|angle| Quat::from_rotation_z(angle).to_array());
    let fog = "/materials/0/pbrMetallicRoughness/extensions/M3G_state/animated/fog/Density";
    #[rustfmt::skip]
    let tracks: &[Track] = &[
        (On::Material, Alpha, [&[0.0], &[0.75]], BASE, &[1.0, 1.0, 1.0, 0.75]),
        (On::Material, DiffuseColor, [white, orange], BASE, &[1.0, HALF, 0.0, 1.0]),
        (On::Buffer, Color, [white, orange], BASE, &[1.0, HALF, 0.0, 1.0]),
        (On::Buffer, Alpha, [&[0.0], &[0.75]], BASE, &[1.0, 1.0, 1.0, 0.75]),
        (On::Group, Alpha, [&[1.0], &[0.25]], BASE, &[1.0, 1.0, 1.0, 0.25]),
        (On::Painted, Alpha, [&[0.0], &[2.0]], BASE, &[1.0; 4]),
        (On::World, Alpha, [&[1.0], &[0.25]], BASE, &[1.0, 1.0, 1.0, 0.25]),
        (On::Group, Visibility, [&[0.0], &[1.0]], VISIBLE, &[1.0]),
        (On::World, Visibility, [&[1.0], &[0.0]], VISIBLE, &[0.0]),
        (On::Texture, Translation, [&[0.0; 3], &[0.5, 0.25, 0.0]], OFFSET, &[0.5, 0.25]),
        (On::Texture, Orientation, [&turns[0], &turns[1]], TURN, &[-4.0]),
        (On::Texture, Scale, [white, &[-2.0, 3.0, 1.0]], SCALE, &[-2.0, 3.0]),
        (On::Camera, FieldOfView, [&[60.0], &[90.0]], "/cameras/0/perspective/yfov", &[FRAC_PI_2]),
        (On::Camera, NearDistance, [&[1.0], &[3.0]], "/cameras/0/perspective/znear", &[3.0]),
        (On::Camera, FarDistance, [&[2.5], &[1.5]], "/cameras/0/perspective/zfar", &[1.5]),
        (On::Parallel, FieldOfView, [&[2.0], &[4.0]], "/cameras/0/orthographic/xmag", &[3.0]),
        (On::Sun, Color, [white, orange], LIGHT[0], &[1.0, HALF, 0.0]),
        (On::Sun, Intensity, [&[0.0], &[0.5]], LIGHT[1], &[PI * HALF]),
        (On::Spot, SpotAngle, [&[10.0], &[60.0]], LIGHT[2], &[PI / 3.0]),
        (On::Fog, Density, [&[0.0], &[0.5]], fog, &[0.5]),
        // Without a light's help, so that the glow shows.
        (On::Material, EmissiveColor, [&[0.0; 3], orange], "/materials/0/emissiveFactor", &[1.0, HALF, 0.0]),
    ];
    for &(on, property, keys, pointer, end) in tracks {
        let name = format!("pointer-{on:?}-{property:?}");
        let (mut scene, world) = stage(on, property, keys).unwrap();
        if property == EmissiveColor {
            let light = scene.find_all::<Light>(world).next().unwrap();
            scene[light].set_intensity(0.0);
        }
        let text = Exporter::new().export(&scene, &[world]).unwrap().to_gltf();
        let json: Value = serde_json::from_str(&text).unwrap();
        assert!(json.pointer(pointer).is_some(), "{name}");
        assert_near(&last_key(&json, pointer, end.len()), end, &name);

        let (warnings, exact) = export(&scene, &[world.erase()], &name);
        let warns = warnings
            .iter()
            .any(|it| it.message().contains("cannot animate"));
        assert_eq!(warns, on == On::Fog, "{name}: {warnings:?}");
        let times = [0, 300, 800, 1500];
        let wanted = times.map(|time| picture(&scene, world, time));
        assert!(
            differing(&wanted[0], &wanted[2]) > 30,
            "{name} shows nothing"
        );
        for back in [exact, Model::import(text)] {
            for (time, wanted) in times.into_iter().zip(&wanted) {
                let off = differing(&picture(&back.scene, back.world(), time), wanted);
                assert!(off <= 8, "{name} at {time}: {off} pixels are off");
            }
        }
    }
}

#[test]
fn a_sprites_crop_moves_its_texture() -> Result<()> {
    let mut scene = Scene::new();
    let image = scene.add(Image2D::from_fn(ImageFormat::Rgb, 8, 4, |_, _| {
        Color::WHITE
    })?);
    let look = scene.add(Appearance::new());
    let sprite = scene.add(Sprite3D::scaled(&scene, image, look)?);
    let frames = [(0, [2.0, 0.0, 2.0, 2.0]), (100, [4.0, 2.0, 4.0, 2.0])];
    let keys = KeyframeSequence::from_keys(Interpolation::Step, frames)?;
    let clock = scene.add(AnimationController::new());
    scene.add_animation(sprite, Property::Crop, keys, clock)?;
    let json = serde_json::from_str(&Exporter::new().export(&scene, &[sprite])?.to_gltf()).unwrap();
    // Columns 2 to 4 become 4 to 8, and rows 0 to 2 become 2 to 4.
    assert_near(&last_key(&json, SCALE, 2), &[2.0, 1.0], "scale");
    assert_near(&last_key(&json, OFFSET, 2), &[0.0, 0.5], "offset");
    Ok(())
}

/// A channel from 0 to 1 second.
fn point(asset: &mut Asset, pointer: &str, keys: [&[f32]; 2]) {
    fn add<const N: usize>(asset: &mut Asset, keys: &[f32]) {
        asset.animate(
            "Go",
            (0, "pointer"),
            "LINEAR",
            &[0.0, 1.0],
            keys.as_chunks::<N>().0,
        );
    }
    let width = if pointer.ends_with("weights") {
        1
    } else {
        keys[0].len()
    };
    [add::<1>, add::<2>, add::<3>, add::<4>][width - 1](asset, &keys.concat());
    let channels = asset.json["animations"][0]["channels"]
        .as_array_mut()
        .unwrap();
    channels.last_mut().unwrap()["target"] =
        json!({"path": "pointer", "extensions": {"KHR_animation_pointer": {"pointer": pointer}}});
    asset.json["extensionsRequired"] = json!(["KHR_animation_pointer"]);
}

/// A blended, textured triangle with two morph targets, a camera and a spot light.
fn foreign() -> Asset {
    let mut asset = Asset::triangle();
    asset.texture(json!({"uri": data_uri(&png(1, &[255]))}), json!({}));
    let shift = asset.floats(&[[0.0, 0.0, 1.0]; 3]);
    asset.primitive()["targets"] = json!([{"POSITION": shift}, {"POSITION": shift}]);
    asset.json["materials"][0]["alphaMode"] = "BLEND".into();
    asset.json["cameras"] =
        json!([{"type": "perspective", "perspective": {"yfov": 1, "znear": 1}}]);
    asset.json["extensions"] =
        json!({"KHR_lights_punctual": {"lights": [{"type": "spot", "spot": {}, "intensity": 0}]}});
    asset.push(
        "nodes",
        json!({"camera": 0, "extensions": {"KHR_lights_punctual": {"light": 0}}}),
    );
    asset.json["scenes"][0]["nodes"] = json!([0, 1]);
    asset
}

fn first<T: ObjectType>(scene: &Scene) -> &T {
    scene.iter::<T>().next().unwrap().1
}

fn spot(scene: &Scene) -> &Light {
    let mut lights = scene.iter::<Light>().map(|it| it.1);
    lights.find(|it| it.mode() == LightMode::Spot).unwrap()
}

/// A pointer and its keys, what it drives, and the value of that halfway.
type Channel<'a> = (&'a str, [&'a [f32]; 2], fn(&Scene) -> Vec<f32>, &'a [f32]);

#[test]
fn pointers_of_other_programs_play() {
    let (black, dim): (&[f32], &[f32]) = (&[0.0; 3], &[2.0 * HALF; 3]);
    #[rustfmt::skip]
    let channels: &[Channel] = &[
        ("/nodes/0/translation", [black, &[2.0, 4.0, 6.0]], |it| first::<Mesh>(it).translation().to_array().into(), &[1.0, 2.0, 3.0]),
        ("/nodes/0/weights", [&[0.0; 2], &[1.0, 0.5]], |it| first::<MorphingMesh>(it).weights().into(), &[0.5, 0.25]),
        ("/nodes/0/weights/1", [&[0.0], &[1.0]], |it| first::<MorphingMesh>(it).weights().into(), &[0.0, 0.5]),
        (VISIBLE, [&[0.0], &[1.0]], |it| vec![first::<Mesh>(it).is_rendering_enabled().into()], &[0.0]),
        (BASE, [&[0.0; 4], &[2.0 * HALF, 0.0, 0.0, 0.5]], |it| first::<Material>(it).diffuse().to_vec4().to_array().into(), &[0.5, 0.0, 0.0, 0.25]),
        ("/materials/0/emissiveFactor", [black, dim], |it| first::<Material>(it).emissive().to_vec3().to_array().into(), &[0.5; 3]),
        (OFFSET, [&[0.0; 2], &[1.0, 2.0]], |it| first::<Texture2D>(it).translation().to_array().into(), &[0.5, 1.0, 0.0]),
        (TURN, [&[0.0], &[3.0 * PI]], |it| (first::<Texture2D>(it).rotation() * Vec3::X).to_array().into(), &[0.0, 1.0, 0.0]),
        (SCALE, [&[1.0; 2], &[3.0, 5.0]], |it| first::<Texture2D>(it).scale().to_array().into(), &[2.0, 3.0, 1.0]),
        ("/cameras/0/perspective/yfov", [&[PI / 3.0], &[PI / 1.5]], |it| vec![first::<Camera>(it).projection().matrix().unwrap().y_axis.y], &[1.0]),
        (LIGHT[0], [black, dim], |it| spot(it).color().to_vec3().to_array().into(), &[0.5; 3]),
        // Half of the greatest intensity, in sRGB.
        (LIGHT[1], [&[0.0], &[700.0]], |it| vec![spot(it).intensity()], &[0.7354]),
        (LIGHT[2], [&[0.0], &[FRAC_PI_2]], |it| vec![spot(it).spot_angle()], &[45.0]),
    ];
    for &(pointer, keys, read, halfway) in channels {
        let mut asset = foreign();
        point(&mut asset, pointer, keys);
        assert_near(&read(&asset.import().at(500)), halfway, pointer);
    }
}

#[test]
fn an_unlit_colour_changes_without_its_neighbour() {
    let mut asset = foreign();
    asset.json["materials"][0]["extensions"] = json!({"KHR_materials_unlit": {}});
    let mut neighbour = asset.primitive().clone();
    neighbour["material"] = asset
        .push("materials", asset.json["materials"][0].clone())
        .into();
    asset.json["meshes"][0]["primitives"] = json!([asset.primitive().clone(), neighbour]);
    point(&mut asset, BASE, [&[1.0, 0.0, 0.0, 0.0]; 2]);
    let model = asset.import();
    let scene = model.at(500);
    let color = |mesh: Handle<Mesh>| scene[scene[mesh].vertex_buffer()].default_color();
    let colors = Vec::from_iter(model.all().into_iter().map(color));
    assert_eq!(colors, [Color::rgb(255, 0, 0).with_alpha(0), Color::WHITE]);
}

#[test]
fn a_pointer_that_cannot_play_is_named() {
    for (pointer, words) in [
        (
            "/materials/0/pbrMetallicRoughness/metallicFactor",
            "cannot animate materials/pbrMetallicRoughness/metallicFactor",
        ),
        ("/nodes/0/weights/2", "lacks the morph target"),
    ] {
        let mut asset = foreign();
        point(&mut asset, pointer, [&[0.0], &[1.0]]);
        assert_warns(&asset.import().warnings, words);
    }
    for (pointer, words) in [
        (
            "/cameras/7/perspective/yfov",
            "/cameras/7/perspective/yfov leads to nothing",
        ),
        (BASE, "where Vec4 is needed"),
    ] {
        let mut asset = foreign();
        point(&mut asset, pointer, [&[0.0], &[1.0]]);
        let source = Source::from_bytes("a.gltf", asset.bytes());
        let error = m3g::gltf::Importer::new()
            .load(&mut Scene::new(), &source)
            .unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
