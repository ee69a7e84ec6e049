//! What other programs find in an export.

use base64::Engine;
use m3g::glam::{Mat4, Quat, Vec2, Vec3};
use m3g::gltf::{Exporter, Warning, WarningKind};
use m3g::*;
use proptest::prelude::*;
use serde_json::{Value, json};

use crate::asset::TRIANGLE;
use crate::{Model, assert_warns, posed};

/// A world with a triangle of user ID 7.
struct Stage {
    scene: Scene,
    world: Handle<World>,
    mesh: Handle<Mesh>,
    appearance: Handle<Appearance>,
}

struct File {
    json: Value,
    warnings: Vec<Warning>,
}

impl Stage {
    fn new() -> Self {
        let mut scene = Scene::new();
        let (world, appearance) = (scene.add(World::new()), scene.add(Appearance::new()));
        let data =
            MeshData::new(TRIANGLE, [[0, 1, 2]]).with_tex_coords(TRIANGLE.map(Vec3::truncate));
        let mesh = data
            .to_mesh(&mut scene, appearance)
            .unwrap()
            .with_user_id(7);
        let mesh = scene.spawn(world, mesh).unwrap();
        Self {
            scene,
            world,
            mesh,
            appearance,
        }
    }

    fn play(
        &mut self,
        property: Property,
        keys: Result<KeyframeSequence>,
        controller: AnimationController,
    ) {
        let controller = self.scene.add(controller);
        self.scene
            .add_animation(self.mesh, property, keys.unwrap(), controller)
            .unwrap();
    }

    fn export(&self) -> File {
        let exported = Exporter::new().export(&self.scene, &[self.world]).unwrap();
        File {
            json: serde_json::from_str(&exported.to_gltf()).unwrap(),
            warnings: exported.warnings().to_vec(),
        }
    }

    /// The mesh's transform to the world at each of `times`, before and after a round trip.
    fn poses(&self, times: impl Iterator<Item = i32>) -> Vec<(Mat4, Mat4)> {
        let back = Model::round_trip(&self.scene, &[self.world]);
        let twin: Handle<Mesh> = back.scene.find(back.world(), 7).unwrap();
        let pose = |scene: Scene, mesh: Handle<Mesh>| scene.world_transform(mesh).unwrap();
        times
            .map(|time| {
                (
                    pose(posed(&self.scene, &[self.world.erase()], time), self.mesh),
                    pose(back.at(time), twin),
                )
            })
            .collect()
    }
}

impl File {
    fn bytes(&self, accessor: &Value) -> Vec<u8> {
        let (_, text) = self.json["buffers"][0]["uri"]
            .as_str()
            .unwrap()
            .split_once(',')
            .unwrap();
        let number = |value: &Value| value.as_u64().unwrap() as usize;
        let view = &self.json["bufferViews"]
            [number(&self.json["accessors"][number(accessor)]["bufferView"])];
        base64::prelude::BASE64_STANDARD.decode(text).unwrap()[number(&view["byteOffset"])..]
            [..number(&view["byteLength"])]
            .to_vec()
    }

    fn floats(&self, accessor: &Value) -> Vec<f32> {
        self.bytes(accessor)
            .as_chunks()
            .0
            .iter()
            .map(|&bytes| f32::from_le_bytes(bytes))
            .collect()
    }

    fn sampler(&self) -> &Value {
        &self.json["animations"][0]["samplers"][0]
    }
}

#[track_caller]
fn assert_near(found: &Value, wanted: &[f32]) {
    let found: Vec<f32> = serde_json::from_value(found.clone()).unwrap();
    assert!(
        found.len() == wanted.len() && found.iter().zip(wanted).all(|(a, b)| (a - b).abs() < 1e-4),
        "{found:?}"
    );
}

#[test]
fn keys_are_kept_where_gltf_interpolates_alike() {
    let times = [0, 250, 1000];
    let moves = |how| {
        KeyframeSequence::from_keys(how, times.into_iter().zip(TRIANGLE))
            .map(|it| it.with_repeat_mode(RepeatMode::Loop))
    };
    let turns = KeyframeSequence::from_keys(
        Interpolation::Slerp,
        times
            .into_iter()
            .zip([0.0, 1.0, 0.5].map(Quat::from_rotation_y)),
    );
    for (property, keys, how) in [
        (
            Property::Translation,
            moves(Interpolation::Linear),
            "LINEAR",
        ),
        (Property::Scale, moves(Interpolation::Step), "STEP"),
        (Property::Orientation, turns, "LINEAR"),
    ] {
        let mut stage = Stage::new();
        stage.play(property, keys, AnimationController::new());
        let file = stage.export();
        assert_eq!(file.sampler()["interpolation"], how);
        assert_eq!(
            file.floats(&file.sampler()["input"]),
            [0.0, 0.25, 1.0],
            "{property:?}"
        );
    }
}

#[test]
fn a_turn_of_over_half_a_circle_goes_the_long_way_in_narrow_steps() {
    let mut stage = Stage::new();
    let keys = [
        (0, Quat::IDENTITY),
        (1000, Quat::from_rotation_z(300_f32.to_radians())),
    ];
    stage.play(
        Property::Orientation,
        KeyframeSequence::from_keys(Interpolation::Slerp, keys),
        AnimationController::new(),
    );
    let file = stage.export();
    let seconds = file.floats(&file.sampler()["input"]);
    assert!(
        seconds
            .windows(2)
            .all(|ends| (ends[1] - ends[0]) * 300.0 <= 60.5),
        "{seconds:?}"
    );
    let (_, halfway) = stage.poses(500..501)[0];
    assert!(halfway.abs_diff_eq(Mat4::from_rotation_z(150_f32.to_radians()), 1e-3));
}

#[test]
fn resampling_keeps_to_its_stated_error_at_every_millisecond() {
    let mut stage = Stage::new();
    let times = [0, 130, 600, 900];
    let places = [Vec3::ZERO, Vec3::X * 10.0, Vec3::Y * 4.0, Vec3::Z];
    let turns = [Vec3::ZERO, Vec3::X * 2.0, Vec3::Y * -1.5, Vec3::ONE].map(Quat::from_scaled_axis);
    let looped = |keys: Result<KeyframeSequence>| {
        keys?.with_repeat_mode(RepeatMode::Loop).with_duration(1200)
    };
    let backwards = AnimationController::new()
        .with_speed(-0.75)
        .with_position(40.0, 100);
    let blended = AnimationController::new()
        .with_weight(0.5)
        .unwrap()
        .with_active_interval(300..700)
        .unwrap();
    stage.play(
        Property::Translation,
        looped(KeyframeSequence::from_keys(
            Interpolation::Spline,
            times.into_iter().zip(places),
        )),
        backwards.clone(),
    );
    stage.play(
        Property::Translation,
        KeyframeSequence::from_keys(Interpolation::Step, times.into_iter().zip(places)),
        blended,
    );
    stage.play(
        Property::Orientation,
        looped(KeyframeSequence::from_keys(
            Interpolation::Squad,
            times.into_iter().zip(turns),
        )),
        backwards,
    );
    let poses = stage.poses(0..1600);
    let range = Bounds::around(poses.iter().map(|(wanted, _)| wanted.w_axis.truncate()))
        .size()
        .max_element();
    for (time, (wanted, found)) in poses.iter().enumerate() {
        assert!(
            (wanted.w_axis - found.w_axis).abs().max_element() <= 0.0005 * range,
            "at {time}"
        );
        assert!(
            (0..3).all(|axis| wanted.col(axis).distance(found.col(axis)) <= 0.05_f32.to_radians()),
            "at {time}"
        );
    }
}

#[test]
fn a_controller_that_is_off_gets_an_animation_of_its_own() {
    let mut stage = Stage::new();
    for (id, weight, end) in [(11, 0.0, Vec3::X), (12, 1.0, Vec3::Y)] {
        let keys =
            KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ZERO), (500, end)]);
        stage.play(
            Property::Translation,
            keys,
            AnimationController::new()
                .with_user_id(id)
                .with_weight(weight)
                .unwrap(),
        );
    }
    let file = stage.export();
    for (index, name, end) in [
        (0, "AnimationController#12", Vec3::Y),
        (1, "AnimationController#11", Vec3::X),
    ] {
        let animation = &file.json["animations"][index];
        assert_eq!(animation["name"], name);
        assert_eq!(
            file.floats(&animation["samplers"][0]["output"])[3..],
            end.to_array()
        );
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 64, rng_seed: proptest::test_runner::RngSeed::Fixed(8), ..ProptestConfig::default() })]

    /// Small whole numbers make shears, mirrors and flat matrices alike.
    #[test]
    fn any_general_matrix_survives_beside_animated_components(cells in prop::array::uniform12(-2_i8..3), is_animated: bool) {
        let mut stage = Stage::new();
        let matrix = Mat4::from(m3g::glam::Affine3::from_cols_array(&cells.map(f32::from)));
        stage.scene[stage.mesh].set_transform(matrix).unwrap();
        stage.scene[stage.mesh].set_rotation(Quat::from_rotation_x(0.4));
        if is_animated {
            let keys = KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ONE), (100, Vec3::new(1.0, 3.0, 2.0))]);
            stage.play(Property::Scale, keys, AnimationController::new());
        }
        let (wanted, found) = stage.poses(60..61)[0];
        prop_assert!(found.abs_diff_eq(wanted, 1e-3), "{found} is not {wanted}");
    }
}

#[test]
fn colours_become_linear_and_ids_go_into_names_and_extras() {
    let mut stage = Stage::new();
    let buffer = stage.scene[stage.mesh].vertex_buffer();
    stage.scene[buffer].set_default_color(Color::rgba(128, 0, 255, 51));
    let json = stage.export().json;
    assert_near(
        &json["materials"][0]["pbrMetallicRoughness"]["baseColorFactor"],
        &[0.21586, 0.0, 1.0, 0.2],
    );
    assert_eq!(
        json["materials"][0]["extensions"],
        json!({"KHR_materials_unlit": {}})
    );
    assert_eq!(json["nodes"][0]["name"], "Mesh#7");
    assert_eq!(json["nodes"][0]["extras"], json!({"m3g_user_id": 7}));

    let colors = stage
        .scene
        .add(VertexArray::from_vertices(&[[128_u8, 0, 255]; 3]).unwrap());
    stage.scene.set_colors(buffer, colors).unwrap();
    let file = stage.export();
    let colors = file.floats(&file.json["meshes"][0]["primitives"][0]["attributes"]["COLOR_0"]);
    assert_near(&colors[..4].into(), &[0.21586, 0.0, 1.0, 1.0]);
}

#[test]
fn triangles_are_turned_over_in_a_mirror_and_for_clockwise_fronts() {
    for (scale, winding, wanted) in [
        (1.0, Winding::CounterClockwise, [0, 1, 2]),
        (-1.0, Winding::CounterClockwise, [1, 0, 2]),
        (1.0, Winding::Clockwise, [1, 0, 2]),
    ] {
        let mut stage = Stage::new();
        let polygons = stage.scene.add(PolygonMode::new().with_winding(winding));
        stage.scene[stage.appearance].set_polygon_mode(polygons);
        stage.scene[stage.mesh].set_scale(Vec3::new(scale, 1.0, 1.0));
        let file = stage.export();
        assert_eq!(
            file.bytes(&file.json["meshes"][0]["primitives"][0]["indices"]),
            wanted.map(u16::to_le_bytes).concat()
        );
    }
}

#[test]
fn textures_keep_their_transform_sampler_and_threshold() {
    let mut stage = Stage::new();
    let image = stage
        .scene
        .add(Image2D::new(ImageFormat::Rgba, 1, 1, [9; 4]).unwrap());
    let texture = Texture2D::new(&stage.scene, image)
        .unwrap()
        .with_wrapping(Wrap::Clamp, Wrap::Repeat);
    let texture = texture
        .with_filtering(LevelFilter::Nearest, ImageFilter::Linear)
        .with_translation(Vec3::X * 0.25);
    let texture = stage.scene.add(
        texture
            .with_rotation(Quat::from_rotation_z(0.5))
            .with_scale(Vec2::new(2.0, 3.0).extend(1.0)),
    );
    let mode = stage
        .scene
        .add(CompositingMode::new().with_alpha_threshold(0.25).unwrap());
    stage.scene[stage.appearance] = Appearance::new()
        .with_texture(texture)
        .with_compositing_mode(mode);
    let json = stage.export().json;
    assert_eq!(
        json["samplers"][0],
        json!({"magFilter": 9729, "minFilter": 9985, "wrapS": 33071, "wrapT": 10497})
    );
    assert_eq!(
        (
            &json["materials"][0]["alphaMode"],
            &json["materials"][0]["alphaCutoff"]
        ),
        (&json!("MASK"), &json!(0.25))
    );
    let transform = &json["materials"][0]["pbrMetallicRoughness"]["baseColorTexture"]["extensions"]
        ["KHR_texture_transform"];
    assert_near(&transform["offset"], &[0.25, 0.0]);
    assert_near(&transform["scale"], &[2.0, 3.0]);
    assert_near(&json!([transform["rotation"]]), &[-0.5]);
}

#[test]
fn a_sprite_becomes_a_quad_that_faces_the_camera() {
    let mut stage = Stage::new();
    let camera = Camera::perspective(60.0, 1.0, 0.1, 50.0)
        .unwrap()
        .with_translation(Vec3::X * 5.0)
        .looking_at(Vec3::ZERO, Vec3::Y);
    let camera = stage.scene.spawn(stage.world, camera).unwrap();
    stage.scene[stage.world].set_active_camera(camera);
    let image = stage
        .scene
        .add(Image2D::new(ImageFormat::Luminance, 2, 2, [9; 4]).unwrap());
    let sprite = Sprite3D::scaled(&stage.scene, image, stage.appearance)
        .unwrap()
        .with_user_id(8);
    stage
        .scene
        .spawn(stage.world, sprite.with_scale(Vec3::new(4.0, 2.0, 1.0)))
        .unwrap();
    assert_eq!(stage.export().warnings[0].kind(), WarningKind::Sprite);
    let back = Model::round_trip(&stage.scene, &[stage.world]);
    let corners =
        [(1.0, 2.0), (1.0, -2.0), (-1.0, 2.0), (-1.0, -2.0)].map(|(y, z)| Vec3::new(0.0, y, z));
    crate::assert_same_points(
        &crate::points(&back.scene, back.scene.find(back.world(), 8).unwrap()),
        &corners,
    );
}

#[test]
fn what_is_lost_is_named_and_what_cannot_be_exported_is_refused() {
    let mut stage = Stage::new();
    stage.play(
        Property::Pickability,
        KeyframeSequence::from_keys(Interpolation::Linear, [(0, [1.0]), (9, [0.0])]),
        AnimationController::new(),
    );
    stage.play(
        Property::Scale,
        KeyframeSequence::new(2, 1, Interpolation::Linear),
        AnimationController::new(),
    );
    let warnings = stage.export().warnings;
    assert_warns(&warnings, "Mesh#7: glTF cannot animate the Pickability");
    assert_warns(&warnings, "a track is left out: it has no duration");

    let refusal = |scene: &Scene, root: Handle<Object3D>| {
        Exporter::new()
            .export(scene, &[root])
            .unwrap_err()
            .to_string()
    };
    assert!(refusal(&stage.scene, stage.appearance.erase()).contains("no node"));
    assert!(refusal(&Scene::new(), stage.world.erase()).contains("not in this scene"));
    stage.scene[stage.mesh].set_translation(Vec3::NAN);
    assert!(refusal(&stage.scene, stage.world.erase()).contains("Mesh#7 is not finite"));
}

#[test]
fn a_removed_track_is_left_out() {
    let mut stage = Stage::new();
    for property in [Property::Scale, Property::Translation] {
        let keys =
            KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ONE), (100, Vec3::X)]);
        stage.play(property, keys, AnimationController::new());
    }
    let scale = stage
        .scene
        .iter::<AnimationTrack>()
        .find(|(_, track)| track.property() == Property::Scale);
    let scale = scale.unwrap().0;
    stage.scene.remove(scale).unwrap();
    let channels = stage.export().json["animations"][0]["channels"].take();
    assert_eq!(channels.as_array().map(Vec::len), Some(1));
    assert_eq!(channels[0]["target"]["path"], "translation");
}
