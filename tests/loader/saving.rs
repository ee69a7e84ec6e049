//! The writer: what it makes of all that a file cannot say directly.

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::*;

use crate::{bytes, strict};

fn reloaded<T>(scene: &Scene, roots: &[Handle<T>]) -> (Scene, Loaded) {
    strict(&Saver::new().to_bytes(scene, roots).unwrap()).unwrap()
}

fn refusal<T>(saver: &Saver, scene: &Scene, root: Handle<T>) -> String {
    saver.to_bytes(scene, &[root]).unwrap_err().to_string()
}

fn by_id<T: ObjectType>(scene: &Scene, id: i32) -> Handle<T> {
    let mut matching = scene
        .iter::<Object3D>()
        .filter(|(_, object)| object.user_id() == id);
    matching.next().unwrap().0.downcast().unwrap()
}

fn triangle(scene: &mut Scene) -> Mesh {
    let buffer = scene.add(VertexBuffer::new());
    let indices = scene.add(TriangleStripArray::implicit(0, [3]).unwrap());
    Mesh::new(buffer, indices, scene.add(Appearance::new()))
}

fn origin_of(node: impl Into<Handle<Node>>) -> Alignment {
    Alignment::to(AlignmentTarget::Origin, node)
}

#[test]
fn one_default_group_is_the_86_bytes_that_the_format_gives() {
    let mut scene = Scene::new();
    let group = scene.add(Group::new());
    let file = Saver::new()
        .with_compression(false)
        .to_bytes(&scene, &[group])
        .unwrap();
    assert_eq!(file, bytes::file(&[bytes::group(&[])]));
    assert_eq!(
        (file.len(), &file[38..42], &file[82..]),
        (86, &b"\xe9\x00\xed\x09"[..], &b"\x6c\x05\x2b\x37"[..])
    );
}

#[test]
fn roots_come_back_in_order_with_only_what_they_reach() {
    let mut scene = Scene::new();
    let [a, b, c, _] = [1, 2, 3, 4].map(|id| scene.add(Group::new().with_user_id(id)));
    scene.spawn(a, Light::new()).unwrap();
    let (scene, loaded) = reloaded(&scene, &[c, a, b, a]);
    assert_eq!(
        loaded
            .roots()
            .iter()
            .map(|&root| scene[root].user_id())
            .collect::<Vec<_>>(),
        [3, 1, 2]
    );
    assert_eq!(scene.len(), 4);
}

#[test]
fn floats_that_a_file_cannot_hold_are_flushed_or_refused() {
    let mut scene = Scene::new();
    let group = scene.add(Group::new().with_translation(Vec3::new(-0.0, 1e-42, 2.0)));
    let (again, loaded) = reloaded(&scene, &[group]);
    let translation = again[loaded.find_root::<Group>().unwrap()].translation();
    assert_eq!(
        translation.to_array().map(f32::to_bits),
        [0, 0, 2.0_f32.to_bits()]
    );

    for illegal in [f32::NAN, f32::INFINITY] {
        scene[group].set_scale(Vec3::splat(illegal));
        assert!(refusal(&Saver::new(), &scene, group).contains("scale"));
    }
}

#[test]
fn a_refusal_leaves_no_file() {
    let mut scene = Scene::new();
    let keys = scene.add(KeyframeSequence::new(1, 1, Interpolation::Step).unwrap());
    let folder = bytes::folder(&[]);
    let error = Saver::new()
        .save_file(&scene, &[keys], folder.path().join("a.m3g"))
        .unwrap_err();
    assert!(error.to_string().contains("duration"), "{error}");
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 0);
    assert_eq!(
        Saver::new()
            .to_bytes(&Scene::new(), &[keys])
            .unwrap_err()
            .kind(),
        ErrorKind::StaleHandle
    );
}

#[test]
fn only_an_alignment_on_a_cycle_gets_a_marker() {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let billboard = scene.spawn(world, Group::new().with_user_id(1)).unwrap();
    let camera = scene.spawn(world, Camera::new().with_user_id(2)).unwrap();
    scene
        .set_alignment(billboard, origin_of(camera), None)
        .unwrap();
    scene
        .set_alignment(
            camera,
            origin_of(world),
            Alignment::to(AlignmentTarget::YAxis, world),
        )
        .unwrap();

    let (scene, loaded) = reloaded(&scene, &[world]);
    let camera = by_id::<Node>(&scene, 2);
    assert_eq!(
        scene[by_id::<Node>(&scene, 1)].z_alignment(),
        Some(origin_of(camera))
    );
    let marker = scene[camera].z_alignment().unwrap().reference.unwrap();
    assert_eq!(scene.parent(marker), loaded.find_root());
    assert_eq!(
        (scene[marker].composite_transform(), scene.len()),
        (Mat4::IDENTITY, 4)
    );
}

#[test]
fn leaves_aligned_to_each_other_aim_at_markers_that_move_with_them() {
    let mut scene = Scene::new();
    let root = scene.add(Group::new());
    let [a, b] = [1, 2].map(|id| {
        scene
            .spawn(
                root,
                Light::new()
                    .with_user_id(id)
                    .with_translation(Vec3::splat(id as f32)),
            )
            .unwrap()
    });
    scene.set_alignment(a, origin_of(b), None).unwrap();
    scene.set_alignment(b, origin_of(a), None).unwrap();
    let clock = scene.add(AnimationController::new());
    let path =
        KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::X), (9, Vec3::Y)]).unwrap();
    scene
        .add_animation(b, Property::Translation, path, clock)
        .unwrap();

    let (scene, _) = reloaded(&scene, &[root]);
    for (from, to) in [(1, 2), (2, 1)] {
        let marker = scene[by_id::<Node>(&scene, from)]
            .z_alignment()
            .unwrap()
            .reference
            .unwrap();
        let target = by_id::<Node>(&scene, to);
        assert_eq!(
            (scene.parent(marker), scene[marker].translation()),
            (scene.parent(target), scene[target].translation())
        );
        assert!(
            scene[marker]
                .animation_tracks()
                .eq(scene[target].animation_tracks())
        );
    }
}

/// A skeleton (ID 1) that is no bone itself, above an upper (2) and a lower bone (3).
fn arm(scene: &mut Scene) -> (Handle<SkinnedMesh>, [Handle<Group>; 3]) {
    let joint = |id: i32| {
        Group::new()
            .with_user_id(id)
            .with_translation(Vec3::Y)
            .with_rotation(Quat::from_rotation_z(0.3))
    };
    let skeleton = scene.add(joint(1));
    let upper = scene.spawn(skeleton, joint(2)).unwrap();
    let lower = scene.spawn(upper, joint(3)).unwrap();
    let mesh = triangle(scene);
    (
        scene.add_skinned_mesh(mesh, skeleton).unwrap(),
        [skeleton, upper, lower],
    )
}

fn assert_same_rest_poses(scene: &Scene, mesh: Handle<SkinnedMesh>) -> Scene {
    let (again, loaded) = reloaded(scene, &[mesh]);
    let bones = again[loaded.find_root::<SkinnedMesh>().unwrap()].bones();
    assert_eq!(bones.len(), scene[mesh].bones().len());
    for (saved, bone) in bones.iter().zip(scene[mesh].bones()) {
        assert!(
            saved
                .rest_transform()
                .abs_diff_eq(bone.rest_transform(), 1e-5),
            "{saved:?} for {bone:?}"
        );
    }
    again
}

#[test]
fn a_skeleton_saved_in_motion_is_written_at_rest() {
    let mut scene = Scene::new();
    let (mesh, joints) = arm(&mut scene);
    scene.add_bone(mesh, joints[1], 1, 0..2).unwrap();
    scene.add_bone(mesh, joints[2], 1, 1..3).unwrap();
    for joint in joints {
        scene[joint].set_translation(Vec3::X);
        scene[joint].set_scale(Vec3::ZERO);
    }
    let again = assert_same_rest_poses(&scene, mesh);
    // Each joint is itself at rest, so that a track on one of them has the effect that it had.
    assert_eq!(
        [1, 2, 3].map(|id| again[by_id::<Node>(&again, id)].translation()),
        [Vec3::Y; 3]
    );
}

#[test]
fn bones_bound_in_different_poses_keep_each_its_own() {
    for stretch in [Vec3::ONE, Vec3::new(1.0, 3.0, -1.0)] {
        let mut scene = Scene::new();
        let (mesh, [_, upper, lower]) = arm(&mut scene);
        scene.add_bone(mesh, upper, 1, 0..2).unwrap();
        scene[upper].rotate(Quat::from_rotation_x(1.0));
        scene[upper].set_scale(stretch);
        scene.add_bone(mesh, lower, 1, 1..3).unwrap();
        assert_same_rest_poses(&scene, mesh);
    }
}

/// A mesh with textures and coordinates on the given units. Each has its unit's number plus 10.
fn mesh_on_units(scene: &mut Scene, textured: &[usize], mapped: &[usize]) -> Handle<Mesh> {
    let mesh = triangle(scene);
    let image = scene.add(Image2D::mutable(ImageFormat::Rgb, 1, 1).unwrap());
    for &unit in textured {
        let texture = scene.add(
            Texture2D::new(scene, image)
                .unwrap()
                .with_user_id(10 + unit as i32),
        );
        scene[mesh.appearance(0).unwrap()]
            .set_texture(unit, texture)
            .unwrap();
    }
    for &unit in mapped {
        let array = scene.add(
            VertexArray::from_vertices(&[[0_i8; 2]; 3])
                .unwrap()
                .with_user_id(10 + unit as i32),
        );
        scene
            .set_tex_coords(
                mesh.vertex_buffer(),
                unit,
                ScaledArray::new(array, 1.0, Vec3::ZERO),
            )
            .unwrap();
    }
    scene.add(mesh)
}

#[test]
fn a_skeleton_of_extreme_scale_is_written_as_it_was_bound() {
    let file = include_bytes!("../cases/fuzzed/bone-of-greatest-scale.m3g");
    let (scene, loaded) = crate::lenient(file).unwrap();
    let (again, _) = reloaded(&scene, loaded.roots());
    assert_eq!(again[by_id::<Group>(&again, 94)].scale().x, f32::MIN);
}

#[test]
fn a_rest_pose_out_of_reach_of_floats_is_refused() {
    let mut scene = Scene::new();
    let (mesh, [_, upper, lower]) = arm(&mut scene);
    scene[upper].set_scale(Vec3::new(1e9, 1e-9, 1.0));
    scene.add_bone(mesh, upper, 1, 0..2).unwrap();
    scene[upper].set_scale(Vec3::ONE);
    scene[upper].rotate(Quat::from_rotation_z(1.0));
    scene[lower].set_scale(Vec3::splat(1e-37));
    scene.add_bone(mesh, lower, 1, 1..3).unwrap();
    assert!(refusal(&Saver::new(), &scene, mesh).contains("rest pose"));
}

#[test]
fn gaps_in_texture_units_close_unless_that_parts_a_pair() {
    for (textured, mapped, unit) in [
        (&[1][..], &[1][..], 0),
        (&[1], &[0, 1], 1),
        (&[0, 1], &[1], 1),
    ] {
        let mut scene = Scene::new();
        let mesh = mesh_on_units(&mut scene, textured, mapped);
        let (scene, loaded) = reloaded(&scene, &[mesh]);
        let mesh = &scene[loaded.find_root::<Mesh>().unwrap()];
        let appearance = &scene[mesh.appearance(0).unwrap()];
        let coordinates = scene[mesh.vertex_buffer()].tex_coords(unit).unwrap().array;
        assert_eq!(
            [
                scene[appearance.texture(unit).unwrap()].user_id(),
                scene[coordinates].user_id()
            ],
            [11, 11]
        );
        assert_eq!(
            scene[scene[appearance.texture(0).unwrap()].image()].pixel(0, 0),
            Some(Color::WHITE)
        );
    }
}

#[test]
fn what_nokia_would_refuse_or_misread_can_be_refused() {
    let mut scene = Scene::new();
    let three_units = mesh_on_units(&mut scene, &[0, 1, 2], &[0, 1, 2]).erase();
    let half_clear = scene
        .add(Background::new().with_depth_clear_enabled(false))
        .erase();
    let base = triangle(&mut scene);
    let mut morphing = MorphingMesh::new(base.clone(), [base.vertex_buffer()]).unwrap();
    morphing.set_weights(&[0.5]).unwrap();
    let morphing = scene.add(morphing).erase();
    for (root, words) in [
        (three_units, "3 texture units"),
        (half_clear, "swapped"),
        (morphing, "weights"),
    ] {
        assert!(refusal(&Saver::new().with_nokia_checks(true), &scene, root).contains(words));
        reloaded(&scene, &[root]);
    }
}

#[test]
fn a_removed_track_or_controller_is_left_out() {
    let mut scene = Scene::new();
    let group = scene.add(Group::new());
    let [first, _] = [Property::Scale, Property::Translation].map(|property| {
        let keys =
            KeyframeSequence::from_keys(Interpolation::Linear, [(0, Vec3::ONE), (9, Vec3::X)]);
        let controller = scene.add(AnimationController::new());
        scene
            .add_animation(group, property, keys.unwrap(), controller)
            .unwrap()
    });
    let controllers = Vec::from_iter(
        scene
            .iter::<AnimationController>()
            .map(|(handle, _)| handle),
    );
    scene.remove(first).unwrap();
    scene.remove(controllers[1]).unwrap();

    let (scene, _) = reloaded(&scene, &[group]);
    let tracks = scene
        .iter::<AnimationTrack>()
        .map(|(_, track)| (track.property(), track.controller()));
    assert_eq!(Vec::from_iter(tracks), [(Property::Translation, None)]);
}
