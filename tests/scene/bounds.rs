//! Boxes around what is drawn.

use crate::support::*;

fn boxed(min: [f32; 3], max: [f32; 3]) -> Bounds {
    Bounds::new(min.into(), max.into())
}

#[test]
fn bounds_are_in_the_nodes_space_or_the_roots() {
    let (mut scene, world) = scene_with_world();
    let branch = group_at(&mut scene, world, Vec3::Z * 10.0);
    scene[branch].set_rotation(turn(90.0, Vec3::Z));
    spawn_square(&mut scene, branch, Vec3::X * 5.0);
    spawn_square(&mut scene, branch, Vec3::Z);
    assert_near(
        scene.bounds(branch).unwrap(),
        boxed([-1.0, -1.0, 0.0], [6.0, 1.0, 1.0]),
    );
    assert_near(
        scene.world_bounds(branch).unwrap(),
        boxed([-1.0, -1.0, 10.0], [1.0, 6.0, 11.0]),
    );
}

#[test]
fn what_is_not_drawn_takes_no_room() {
    let (mut scene, world) = scene_with_world();
    let [off, bare, broken] = [(); 3].map(|()| spawn_square(&mut scene, world, Vec3::ZERO));
    scene[off].set_rendering_enabled(false);
    scene[bare].set_appearance(0, None).unwrap();
    scene
        .set_positions(scene[broken].vertex_buffer(), None)
        .unwrap();
    scene.spawn(world, Light::new()).unwrap();
    assert!(scene.bounds(world).unwrap().is_empty());
}

#[test]
fn only_the_vertices_in_use_count() {
    let mut scene = Scene::new();
    let vertices = buffer(&mut scene, &[[99; 3], [0, 0, 0], [2, 0, 0], [0, 4, 0]]);
    let array = scene[vertices].positions().unwrap().array;
    scene
        .set_positions(vertices, ScaledArray::new(array, -0.5, Vec3::Z))
        .unwrap();
    let indices = scene.add(TriangleStripArray::implicit(1, [3]).unwrap());
    let plain = scene.add(Appearance::new());
    let mesh = scene.add(Mesh::new(vertices, indices, plain));
    assert_eq!(
        scene.bounds(mesh).unwrap(),
        boxed([-1.0, -2.0, 1.0], [0.0, 0.0, 1.0])
    );
}

#[test]
fn a_scaled_sprite_takes_room_whichever_way_it_faces() {
    let (mut scene, world) = scene_with_world();
    let sprite = sprite(&mut scene, 8, 8).with_scale(vec3(2.0, 4.0, 1.0));
    scene.spawn(world, sprite).unwrap();
    assert_eq!(scene.bounds(world).unwrap(), boxed([-2.0; 3], [2.0; 3]));
}

#[test]
fn a_skinned_mesh_counts_as_it_is_posed() {
    let mut scene = Scene::new();
    let (mesh, bone) = skinned_square(&mut scene, Vec3::ZERO);
    scene[bone].set_rotation(turn(90.0, Vec3::X));
    assert_near(
        scene.bounds(mesh).unwrap(),
        boxed([-1.0, 0.0, -1.0], [1.0, 0.0, 1.0]),
    );
}

#[test]
fn an_array_changed_after_use_shows_in_bounds_and_rays_of_all_its_meshes() {
    let (mut scene, world) = scene_with_world();
    let first = spawn_square(&mut scene, world, Vec3::ZERO);
    let second = scene[first].clone().with_translation(Vec3::Y * 5.0);
    scene.spawn(world, second).unwrap();
    let array = scene[scene[first].vertex_buffer()]
        .positions()
        .unwrap()
        .array;
    for (x, z) in [(0, 0), (40, 3), (-40, -3)] {
        scene[array].set(0, square_at(x, z).as_flattened()).unwrap();
        let (x, z) = (f32::from(x), f32::from(z));
        assert_eq!(
            scene.bounds(world).unwrap(),
            boxed([x - 1.0, -1.0, z], [x + 1.0, 6.0, z])
        );
        // Enough rays for a hierarchy to be built.
        for y in [0.0, 5.0].repeat(20) {
            assert_eq!(height_at(&scene, world, x, y), Some(z));
        }
    }
}

#[test]
fn a_transform_that_is_not_finite_hides_its_own_branch_and_no_other() {
    for bad in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY] {
        let spoilers: [&dyn Fn(&mut Group); 4] = [
            &|node| node.set_translation(Vec3::splat(bad)),
            &|node| node.set_scale(vec3(1.0, bad, 1.0)),
            &|node| node.set_rotation(Quat::from_xyzw(bad, 0.0, 0.0, 1.0)),
            &|node| node.set_orientation(bad, Vec3::X).unwrap(),
        ];
        for spoil in spoilers {
            let (mut scene, world) = scene_with_world();
            let shared = group_at(&mut scene, world, Vec3::ZERO);
            let branch = group_at(&mut scene, shared, Vec3::ZERO);
            let (skinned, bone) = skinned_square(&mut scene, Vec3::ZERO);
            scene.add_child(shared, skinned).unwrap();
            spawn_square(&mut scene, branch, Vec3::Z);
            let sound = spawn_square(&mut scene, shared, Vec3::NEG_Z);
            spoil(&mut scene[branch]);
            spoil(&mut scene[bone]);
            let facing = Alignment::to(AlignmentTarget::Origin, branch);
            let watcher = group_at(&mut scene, world, Vec3::X);
            scene.set_alignment(watcher, facing, None).unwrap();
            scene.align(world).unwrap();

            assert!(scene[watcher].rotation().is_finite());
            assert_eq!(
                scene.bounds(world).unwrap(),
                scene.world_bounds(sound).unwrap()
            );
            assert_eq!(cast(&scene, world, ray_at(0.0, 0.0)).unwrap().node(), sound);
        }
    }
}

#[test]
fn boxes_hold_their_surfaces_and_an_empty_one_holds_nothing() {
    let unit = boxed([0.0; 3], [1.0; 3]);
    assert!(unit.contains(Vec3::ONE) && !unit.contains(Vec3::NEG_X));
    assert!(unit.intersects(&boxed([1.0; 3], [2.0; 3])));
    assert!(
        !unit.intersects(&boxed([0.0, 0.0, 2.0], [3.0; 3])) && !unit.intersects(&Bounds::EMPTY)
    );
    assert_eq!(unit.union(Bounds::EMPTY), unit);
    assert_eq!(Bounds::around([Vec3::ONE, Vec3::NAN, Vec3::ZERO]), unit);
    assert_eq!(
        (Bounds::EMPTY.size(), Bounds::EMPTY.radius()),
        (Vec3::ZERO, 0.0)
    );
}
