//! Bones and their weights.

use crate::support::*;

/// A square with no bindings yet, and `N` bones at the origin.
fn rig<const N: usize>() -> (Scene, Handle<SkinnedMesh>, [Handle<Group>; N]) {
    let mut scene = Scene::new();
    let (skeleton, square) = (scene.add(Group::new()), square(&mut scene));
    let mesh = scene.add_skinned_mesh(square, skeleton).unwrap();
    let bones = [(); N].map(|()| group_at(&mut scene, skeleton, Vec3::ZERO));
    (scene, mesh, bones)
}

fn heights(scene: &Scene, mesh: Handle<SkinnedMesh>) -> Vec<f32> {
    Vec::from_iter(
        scene
            .deformed_positions(mesh)
            .unwrap()
            .iter()
            .map(|position| position.z),
    )
}

/// The share that each of `bones` has of `vertex`.
fn shares(
    scene: &Scene,
    mesh: Handle<SkinnedMesh>,
    bones: &[Handle<Group>],
    vertex: usize,
) -> Vec<f32> {
    let share = |&bone| {
        scene[mesh]
            .bone_vertices(bone)
            .find(|&(moved, _)| moved == vertex)
    };
    Vec::from_iter(
        bones
            .iter()
            .map(share)
            .map(|found| found.map_or(0.0, |(_, share)| share)),
    )
}

#[test]
fn a_vertex_is_the_weighted_mean_of_its_bones_and_stays_without_any() {
    let (mut scene, mesh, [low, high]) = rig();
    scene.add_bone(mesh, low, 1, 1..3).unwrap();
    scene.add_bone(mesh, high, 3, 2..4).unwrap();
    scene[low].set_translation(Vec3::Z * 4.0);
    scene[high].set_translation(Vec3::Z * 8.0);
    assert_eq!(heights(&scene, mesh), [0.0, 4.0, 7.0, 8.0]);
    assert_eq!(
        Vec::from_iter(scene[mesh].bone_vertices(low)),
        [(1, 1.0), (2, 0.25)]
    );
}

#[test]
fn the_first_binding_of_a_bone_fixes_its_rest_pose() {
    let mut scene = Scene::new();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::X);
    scene[mesh].set_translation(Vec3::splat(50.0));
    scene[bone].set_rotation(turn(90.0, Vec3::Z));
    scene.add_bone(mesh, bone, 1, 0..4).unwrap();
    assert_eq!(
        scene[mesh].bone_transform(bone),
        Some(Mat4::from_translation(Vec3::NEG_X))
    );
    assert_near(scene.deformed_positions(mesh).unwrap()[3], Vec3::ZERO);
}

#[test]
fn the_skeleton_and_any_kind_of_node_can_be_a_bone() {
    let (mut scene, mesh, []) = rig();
    let skeleton = scene[mesh].skeleton();
    let lamp = Light::new().with_rendering_enabled(false).with_scope(0);
    let lamp = scene.spawn(skeleton, lamp).unwrap();
    scene.add_bone(mesh, skeleton, 1, 0..1).unwrap();
    scene.add_bone(mesh, lamp, 1, 1..2).unwrap();
    scene[skeleton].set_translation(Vec3::Z);
    scene[lamp].set_translation(Vec3::Z);
    assert_eq!(heights(&scene, mesh), [1.0, 2.0, 0.0, 0.0]);
    assert_eq!(scene[mesh].bone_transform(skeleton), Some(Mat4::IDENTITY));
}

#[test]
fn weights_of_one_bone_add_up_without_overflow() {
    let (mut scene, mesh, bones @ [twice, once]) = rig();
    for bone in [twice, once, twice] {
        scene.add_bone(mesh, bone, i32::MAX, 0..1).unwrap();
    }
    assert_near(shares(&scene, mesh, &bones, 0), vec![2.0 / 3.0, 1.0 / 3.0]);
    assert_eq!(scene[mesh].bone_vertices(twice).count(), 1);
    scene[twice].set_translation(Vec3::Z * 3.0);
    assert_near(heights(&scene, mesh)[0], 2.0);
}

#[test]
fn the_four_heaviest_bones_are_kept_and_the_earlier_binding_wins_a_tie() {
    let (mut scene, mesh, bones) = rig::<5>();
    for (&bone, weight) in bones.iter().zip([2, 1, 3, 5, 10]) {
        scene.add_bone(mesh, bone, weight, 0..1).unwrap();
    }
    for &bone in bones.iter().rev() {
        scene.add_bone(mesh, bone, 1, 1..2).unwrap();
    }
    assert_near(
        shares(&scene, mesh, &bones, 0),
        vec![0.1, 0.0, 0.15, 0.25, 0.5],
    );
    assert_near(
        shares(&scene, mesh, &bones, 1),
        vec![0.0, 0.25, 0.25, 0.25, 0.25],
    );
}

#[test]
fn normals_stay_across_the_surface_under_an_uneven_scale() {
    let (mut scene, mesh, [bone]) = rig();
    let normals = array(&mut scene, &[[20000_i16, 20000, 0]; 4]);
    scene
        .set_normals(scene[mesh].vertex_buffer(), normals)
        .unwrap();
    scene.add_bone(mesh, bone, 1, 1..4).unwrap();
    scene[bone].set_scale(vec3(4.0, 3.0, 1.0));
    let normals = scene.deformed_normals(mesh).unwrap().unwrap();
    assert_near(normals[0], vec3(1.0, 1.0, 0.0).normalize());
    assert_near(normals[3], vec3(0.6, 0.8, 0.0));
    assert_near(
        cast(&scene, mesh, ray_at(3.0, 2.0)).unwrap().normal(),
        vec3(0.6, 0.8, 0.0),
    );
}

#[test]
fn a_binding_needs_a_bone_of_the_skeleton_a_weight_and_vertices() {
    let (mut scene, mesh, [bone, flat]) = rig();
    let stranger = scene.add(Group::new());
    scene[flat].set_scale(Vec3::X);
    assert_fails(scene.add_bone(mesh, stranger, 1, 0..1), InvalidArgument);
    assert_fails(scene.add_bone(mesh, mesh, 1, 0..1), InvalidArgument);
    assert_fails(scene.add_bone(mesh, bone, 0, 0..1), InvalidArgument);
    assert_fails(scene.add_bone(mesh, bone, 1, 2..2), InvalidArgument);
    assert_fails(
        scene.add_bone(mesh, bone, 1, 0..MAX_V2_VERTICES + 1),
        IndexOutOfBounds,
    );
    let both = [bone, flat].map(|bone| BoneBinding::new(bone, 1, 0..1));
    assert_fails(scene.add_bones(mesh, &both), Arithmetic);
    assert!(scene[mesh].bones().is_empty());
}

#[test]
fn a_range_past_the_last_vertex_fails_when_the_mesh_is_needed() {
    let (mut scene, mesh, [bone]) = rig();
    scene.add_bone(mesh, bone, 1, 0..65535).unwrap();
    assert_fails(scene.cast_ray(mesh, 1, ray_at(0.0, 0.0)), InvalidState);
}

#[test]
fn rays_meet_the_posed_mesh_and_what_hangs_on_its_bones() {
    let (mut scene, world) = scene_with_world();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::ZERO);
    scene.add_child(world, mesh).unwrap();
    let shield = spawn_square(&mut scene, bone, vec3(0.0, 5.0, 1.0));
    assert_eq!(height_at(&scene, world, 0.0, 0.0), Some(0.0));

    scene[bone].set_translation(Vec3::X * 30.0);
    assert_eq!(height_at(&scene, world, 0.0, 0.0), None);
    assert_eq!(cast(&scene, world, ray_at(30.0, 0.0)).unwrap().node(), mesh);
    assert_eq!(
        cast(&scene, world, ray_at(30.0, 5.0)).unwrap().node(),
        shield
    );
    scene[mesh].set_picking_enabled(false);
    assert_eq!(height_at(&scene, world, 30.0, 5.0), None);
}
