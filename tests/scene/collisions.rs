//! Collisions between branches.

use proptest::prelude::*;

use crate::support::*;

const ALL: u32 = Node::ALL_SCOPES;

fn unit_box() -> CollisionShape {
    CollisionShape::from_box(Bounds::new(Vec3::NEG_ONE, Vec3::ONE)).unwrap()
}

fn spawn_box(scene: &mut Scene, parent: impl Into<Handle<Group>>, at: Vec3) -> Handle<Group> {
    let group = Group::new().with_collision_shape(unit_box());
    scene.spawn(parent, group.with_translation(at)).unwrap()
}

fn hit_by(
    scene: &Scene,
    node: impl Into<Handle<Node>>,
    world: Handle<World>,
    scope: u32,
) -> Vec<Handle<Node>> {
    let node = node.into();
    let hits = scene.collisions(node, ALL, world, scope).unwrap();
    assert_eq!(
        scene.collides(node, ALL, world, scope).unwrap(),
        !hits.is_empty()
    );
    hits.iter().map(|hit| hit.collidee).collect()
}

/// The separating axis theorem, for two images of the box from −1 to 1: the widest gap, which is
/// negative where they overlap.
fn gap(a: Mat4, b: Mat4) -> f32 {
    let edges = [a, b].map(|it| [0, 1, 2].map(|axis| it.col(axis).truncate()));
    let (edges, between) = (edges.as_flattened(), (b.w_axis - a.w_axis).truncate());
    let crossed = edges.iter().flat_map(|u| edges.iter().map(|v| u.cross(*v)));
    crossed
        .filter(|axis| axis.length() > 1e-4)
        .map(Vec3::normalize)
        .map(|axis| {
            between.dot(axis).abs() - edges.iter().map(|edge| edge.dot(axis).abs()).sum::<f32>()
        })
        .fold(f32::MIN, f32::max)
}

fn vector(range: std::ops::Range<f32>) -> impl Strategy<Value = Vec3> {
    proptest::array::uniform3(range).prop_map(Vec3::from)
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn boxes_in_any_tree_meet_as_the_separating_axis_theorem_says(
        boxes in proptest::collection::vec((vector(-4.0..4.0), vector(-3.0..3.0), vector(0.2..2.0), 0..3_usize, any::<bool>()), 2..30),
    ) {
        let (mut scene, world) = scene_with_world();
        let plain = scene.add(Appearance::new());
        let cube = shapes::cube(2.0).with_floats().to_mesh(&mut scene, plain).unwrap();
        let turned = Group::new().with_rotation(turn(40.0, Vec3::ONE)).with_scale(vec3(1.0, 1.5, -0.7));
        let outer = scene.spawn(world, turned).unwrap();
        let parents = [world.into(), outer, group_at(&mut scene, outer, Vec3::X)];
        let mut nodes: Vec<Handle<Node>> = Vec::new();
        for &(at, rotation, scale, parent, is_mesh) in &boxes {
            let node: Handle<Node> = match is_mesh {
                true => scene.spawn(parents[parent], cube.clone()).unwrap().into(),
                false => spawn_box(&mut scene, parents[parent], at).into(),
            };
            scene[node].set_translation(at);
            scene[node].set_rotation(Quat::from_scaled_axis(rotation));
            scene[node].set_scale(scale);
            nodes.push(node);
        }
        let found = scene.collisions(world, ALL, world, ALL).unwrap();
        let placed = |node| scene.transform_to(node, world).unwrap();
        for (index, &a) in nodes.iter().enumerate() {
            for &b in &nodes[..index] {
                let gap = gap(placed(a), placed(b));
                let times = found.iter().filter(|it| [(a, b), (b, a)].contains(&(it.collider, it.collidee))).count();
                prop_assert!(gap.abs() < 1e-3 || times == usize::from(gap < 0.0), "{times} times at {gap}");
            }
        }
    }
}

#[test]
fn further_slabs_cut_corners_off() {
    let tips = [Vec3::X, Vec3::Y, Vec3::Z]
        .into_iter()
        .flat_map(|axis| [axis, -axis]);
    // The box's corner is at 0.4 on each axis: outside an octahedron, inside the planes of its edges.
    for (orientations, expected) in [
        (Orientations::AXES, true),
        (Orientations::AXES | Orientations::EDGES, true),
        (Orientations::CORNERS, false),
        (Orientations::ALL, false),
    ] {
        let (mut scene, world) = scene_with_world();
        let shape = CollisionShape::around(orientations, tips.clone()).unwrap();
        let gem = scene
            .spawn(world, Group::new().with_collision_shape(shape))
            .unwrap();
        spawn_box(&mut scene, world, Vec3::splat(1.4));
        assert_eq!(
            scene.collides(gem, ALL, world, ALL).unwrap(),
            expected,
            "{orientations:?}"
        );
    }
}

#[test]
fn a_declared_sphere_is_round() {
    let (mut scene, world) = scene_with_world();
    let ball = spawn_square(&mut scene, world, Vec3::ZERO);
    scene[ball]
        .set_bounding_sphere(BoundingSphere::new(Vec3::ZERO, 2.0))
        .unwrap();
    let [near, _] = [1.0, -1.0].map(|side| {
        spawn_box(
            &mut scene,
            world,
            Vec3::splat(side * (1.0 + (2.0 - side * 0.01) / 3_f32.sqrt())),
        )
    });
    assert_eq!(hit_by(&scene, ball, world, ALL), [near]);
}

#[test]
fn scopes_and_the_collision_flag_filter_but_the_rendering_flag_does_not() {
    let (mut scene, world) = scene_with_world();
    let branch = group_at(&mut scene, world, Vec3::ZERO);
    let [ship, rock] = [(); 2].map(|()| spawn_box(&mut scene, world, Vec3::ZERO));
    let trigger = spawn_box(&mut scene, branch, Vec3::X * 2.0);
    scene[rock].set_scope(1);
    scene[trigger].set_scope(2);
    scene[branch].set_rendering_enabled(false);
    assert_eq!(hit_by(&scene, ship, world, 1), [rock]);
    assert_eq!(hit_by(&scene, ship, world, 2), [trigger]);
    assert!(!scene.collides(rock, 2, world, ALL).unwrap());
    scene[branch].set_collision_enabled(false);
    assert_eq!(hit_by(&scene, ship, world, ALL), [rock]);
}

#[test]
fn a_generated_shape_fits_its_branch_and_stands_for_it() {
    let (mut scene, world) = scene_with_world();
    let model = group_at(&mut scene, world, Vec3::ZERO);
    for at in [vec3(-5.0, 0.0, 0.0), vec3(5.0, 0.0, 1.0)] {
        spawn_square(&mut scene, model, at);
    }
    let probe = spawn_box(&mut scene, world, Vec3::ZERO);
    assert!(hit_by(&scene, probe, world, ALL).is_empty());
    scene
        .generate_collision_shape(model, Orientations::ALL)
        .unwrap();
    assert_near(
        scene[model].collision_shape().unwrap().bounds(),
        Bounds::new(vec3(-6.0, -1.0, 0.0), vec3(6.0, 1.0, 1.0)),
    );
    scene[probe].set_translation(Vec3::X * 4.0);
    assert_eq!(hit_by(&scene, probe, world, ALL), [model]);
}

#[test]
fn a_shape_needs_slabs_that_enclose_something() {
    let two_axes = Orientations::from_bits(0b11).unwrap();
    assert_fails(
        CollisionShape::new(two_axes, [0.0..=1.0, 0.0..=1.0]),
        InvalidArgument,
    );
    assert_fails(
        CollisionShape::new(Orientations::AXES, [0.0..=1.0]),
        InvalidArgument,
    );
    assert_fails(
        CollisionShape::new(Orientations::AXES, [0.0..=1.0, 0.0..=1.0, 2.0..=1.0]),
        InvalidArgument,
    );
    assert_fails(
        CollisionShape::around(Orientations::ALL, []),
        InvalidArgument,
    );
    let (mut scene, world) = scene_with_world();
    let stranger = scene.add(Group::new());
    assert_fails(scene.collisions(stranger, ALL, world, ALL), InvalidState);
}
