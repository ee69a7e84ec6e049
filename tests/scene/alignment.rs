//! Turning nodes to face others.

use m3g::AlignmentTarget::{Origin, XAxis, YAxis, ZAxis};

use crate::support::*;

/// The rotation of a node at the origin whose axes are aligned to nodes at these points.
fn facing(z: Option<Vec3>, y: Option<Vec3>) -> Quat {
    let (mut scene, world) = scene_with_world();
    let [z, y] = [z, y].map(|at| Some(Alignment::to(Origin, group_at(&mut scene, world, at?))));
    let node = scene
        .spawn(world, Group::new().with_rotation(turn(33.0, Vec3::ONE)))
        .unwrap();
    scene.set_alignment(node, z, y).unwrap();
    scene.align(world).unwrap();
    scene[node].rotation()
}

#[test]
fn one_axis_takes_the_shortest_turn() {
    for degrees in [0.0, 0.1, 45.0, 90.0, 135.0, 175.0] {
        let (about_x, about_z) = (turn(degrees, Vec3::X), turn(degrees, Vec3::Z));
        assert_near(facing(Some(about_x * Vec3::Z * 7.0), None), about_x);
        assert_near(facing(None, Some(about_z * Vec3::Y * 7.0)), about_z);
    }
}

#[test]
fn an_opposite_target_gives_the_half_turn_of_nokias_engine() {
    for degrees in [178.0, 180.0] {
        let about_x = turn(degrees, Vec3::X);
        assert_near(facing(Some(about_x * Vec3::Z), None), turn(180.0, Vec3::Y));
        assert_near(facing(None, Some(about_x * Vec3::Y)), turn(180.0, Vec3::Z));
    }
}

#[test]
fn a_target_at_the_node_itself_gives_no_turn() {
    assert_near(facing(Some(Vec3::ZERO), Some(Vec3::ZERO)), Quat::IDENTITY);
}

#[test]
fn z_is_exact_and_y_the_best_fit() {
    let rotation = facing(Some(Vec3::X), Some(vec3(5.0, 0.0, 1.0)));
    assert_near(rotation * Vec3::Z, Vec3::X);
    assert_near(rotation * Vec3::Y, Vec3::Z);
    assert_near(
        facing(Some(Vec3::Z), Some(Vec3::NEG_Y)),
        turn(180.0, Vec3::Z),
    );
    assert_near(facing(Some(Vec3::X), Some(Vec3::X)), turn(90.0, Vec3::Y));
}

#[test]
fn targets_are_seen_from_the_parents_space_shifted_by_the_translation() {
    let (mut scene, world) = scene_with_world();
    let target = group_at(&mut scene, world, vec3(0.0, 8.0, 0.0));
    scene[target].set_rotation(turn(90.0, Vec3::X));
    let parent = Group::new()
        .with_rotation(turn(90.0, Vec3::Z))
        .with_scale(Vec3::splat(2.0));
    let parent = scene.spawn(world, parent).unwrap();
    let node = group_at(&mut scene, parent, vec3(0.0, 3.0, 0.0));
    let (scale, matrix) = (vec3(-1.0, 0.0, 5.0), Mat4::from_translation(Vec3::ONE));
    scene[node].set_scale(scale);
    scene[node].set_transform(matrix).unwrap();

    for (part, z) in [
        (Origin, vec3(0.8, -0.6, 0.0)),
        (XAxis, Vec3::NEG_Y),
        (YAxis, Vec3::Z),
        (ZAxis, Vec3::NEG_X),
    ] {
        scene
            .set_alignment(node, Alignment::to(part, target), None)
            .unwrap();
        scene.align(world).unwrap();
        assert_near(scene[node].rotation() * Vec3::Z, z);
    }
    assert_eq!(
        (scene[node].scale(), scene[node].transform()),
        (scale, matrix)
    );
}

#[test]
fn an_open_reference_is_the_one_passed_or_else_the_top() {
    let (mut scene, world) = scene_with_world();
    let node = group_at(&mut scene, world, Vec3::X);
    let camera = group_at(&mut scene, world, vec3(1.0, 4.0, 0.0));
    scene
        .set_alignment(node, Alignment::new(Origin, None), None)
        .unwrap();
    scene.animate(world, 0).unwrap();
    assert_eq!(scene[node].rotation(), Quat::IDENTITY);
    scene.align(world).unwrap();
    assert_near(scene[node].rotation() * Vec3::Z, Vec3::NEG_X);
    scene.align_to(node, camera).unwrap();
    assert_near(scene[node].rotation() * Vec3::Z, Vec3::Y);

    scene.set_alignment(node, None, None).unwrap();
    scene.align(world).unwrap();
    assert_near(scene[node].rotation() * Vec3::Z, Vec3::Y);
}

#[test]
fn parents_are_aligned_before_their_children() {
    let (mut scene, world) = scene_with_world();
    let child = scene.add(Group::new());
    let parent = group_at(&mut scene, world, Vec3::ZERO);
    scene.add_child(parent, child).unwrap();
    scene
        .set_alignment(child, Alignment::to(ZAxis, world), None)
        .unwrap();
    scene
        .set_alignment(parent, Alignment::to(XAxis, world), None)
        .unwrap();
    scene.align(world).unwrap();
    assert_near(scene.world_transform(child).unwrap(), Mat4::IDENTITY);
    assert_near(scene[parent].rotation(), turn(90.0, Vec3::Y));
}

#[test]
fn a_bone_is_aligned_and_takes_its_vertices_along() {
    let (mut scene, world) = scene_with_world();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::ZERO);
    scene.add_child(world, mesh).unwrap();
    scene
        .set_alignment(bone, Alignment::to(XAxis, world), None)
        .unwrap();
    scene.align(world).unwrap();
    assert_near(
        scene.deformed_positions(mesh).unwrap()[3],
        vec3(0.0, 1.0, -1.0),
    );
}

#[test]
fn the_two_axes_need_different_targets_and_another_node() {
    let (mut scene, world) = scene_with_world();
    let node = group_at(&mut scene, world, Vec3::X);
    for same in [Alignment::to(YAxis, world), Alignment::new(Origin, None)] {
        assert_fails(scene.set_alignment(node, same, same), InvalidArgument);
    }
    assert_fails(
        scene.set_alignment(node, None, Alignment::to(Origin, node)),
        InvalidArgument,
    );
    scene
        .set_alignment(
            node,
            Alignment::new(Origin, None),
            Alignment::to(Origin, world),
        )
        .unwrap();
}

#[test]
fn a_bad_reference_fails_when_aligning_and_nothing_turns() {
    let (mut scene, world) = scene_with_world();
    let (sound, parent) = (
        group_at(&mut scene, world, Vec3::X),
        group_at(&mut scene, world, Vec3::Y),
    );
    let node = group_at(&mut scene, parent, Vec3::Z);
    let (below, stranger) = (group_at(&mut scene, node, Vec3::X), scene.add(Group::new()));
    scene
        .set_alignment(sound, Alignment::to(Origin, world), None)
        .unwrap();
    assert_fails(scene.align_to(world, stranger), InvalidArgument);

    for reference in [below, stranger] {
        scene
            .set_alignment(node, Alignment::to(Origin, reference), None)
            .unwrap();
        assert_fails(scene.align(world), InvalidState);
    }
    scene
        .set_alignment(node, Alignment::new(Origin, None), None)
        .unwrap();
    assert_fails(scene.align_to(world, below), InvalidState);
    assert_fails(scene.align(node), InvalidState);
    scene[parent].set_scale(Vec3::ZERO);
    assert_fails(scene.align(world), Arithmetic);
    assert_eq!(scene[sound].rotation(), Quat::IDENTITY);
}

#[test]
fn a_failure_leaves_the_orientation_as_it_was_given() {
    let (mut scene, world) = scene_with_world();
    let [sound, broken] = [Vec3::X, Vec3::Y].map(|at| group_at(&mut scene, world, at));
    let stranger = scene.add(Group::new());
    scene[sound].set_orientation(400.0, Vec3::Y * 3.0).unwrap();
    let given = scene[sound].orientation();
    scene
        .set_alignment(sound, Alignment::to(Origin, world), None)
        .unwrap();
    scene
        .set_alignment(broken, Alignment::to(Origin, stranger), None)
        .unwrap();
    assert_fails(scene.align(world), InvalidState);
    assert_eq!(scene[sound].orientation(), given);
}

/// At this size, walking from each node to its target would take minutes.
#[test]
fn every_node_of_a_deep_nest_faces_a_far_target() {
    let (mut scene, world) = scene_with_world();
    let target = group_at(&mut scene, world, Vec3::ZERO);
    scene[target].set_rotation(turn(90.0, Vec3::Y));
    let nodes = Vec::from_iter((0..100_000).map(|_| scene.add(Group::new())));
    for pair in nodes.windows(2).rev() {
        scene.add_child(pair[0], pair[1]).unwrap();
    }
    scene.add_child(world, nodes[0]).unwrap();
    for &node in &nodes {
        scene[node].set_rotation(turn(33.0, Vec3::ONE));
        scene
            .set_alignment(node, Alignment::to(ZAxis, target), None)
            .unwrap();
    }
    scene.align(world).unwrap();
    assert_near(scene[nodes[0]].rotation(), turn(90.0, Vec3::Y));
    for &node in &nodes[1..] {
        assert_near(scene[node].rotation(), Quat::IDENTITY);
    }
}

#[test]
fn in_any_tree_aligning_all_at_once_is_aligning_one_by_one() {
    for seed in 0..30 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (mut scene, world) = scene_with_world();
        let mut nodes: Vec<Handle<Group>> = vec![world.into()];
        for _ in 0..120 {
            let parent = nodes[nodes.len() - 1 - random.usize(..nodes.len().min(4))];
            let at = Vec3::from([(); 3].map(|()| random.f32() * 2.0 - 1.0));
            nodes.push(group_at(&mut scene, parent, at));
        }
        let mut one_by_one = scene.clone();
        let in_order: Vec<Handle<Group>> = scene.find_all(world).collect();
        for &node in &in_order[1..] {
            let target = nodes[random.usize(..nodes.len())];
            if random.u8(..4) == 0 && !scene.is_within(target, node) {
                let alignment = Alignment::to(Origin, target);
                scene.set_alignment(node, alignment, None).unwrap();
                let in_parent = one_by_one
                    .transform_to(target, scene.parent(node).unwrap())
                    .unwrap();
                let toward = in_parent.w_axis.truncate() - scene[node].translation();
                one_by_one[node].set_rotation(Quat::from_rotation_arc(Vec3::Z, toward.normalize()));
                if toward.normalize().z < -0.99 {
                    one_by_one[node].set_rotation(Quat::IDENTITY);
                    scene.set_alignment(node, None, None).unwrap();
                }
            }
        }
        scene.align(world).unwrap();
        for node in nodes {
            assert_within(scene[node].rotation(), one_by_one[node].rotation(), 0.02);
        }
    }
}
