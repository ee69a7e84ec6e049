//! Casting rays at meshes.

use proptest::prelude::*;

use crate::support::*;

fn picked(scene: &Scene, top: impl Into<Handle<Node>>, scope: u32) -> Option<Handle<Mesh>> {
    scene
        .cast_ray(top, scope, ray_at(0.0, 0.0))
        .unwrap()?
        .node()
        .downcast()
}

#[test]
fn the_nearest_hit_is_measured_in_lengths_of_the_direction() {
    let (mut scene, world) = scene_with_world();
    scene[world].set_translation(Vec3::splat(100.0));
    let [_, near, _] = [2.0, 4.0, 11.0].map(|z| spawn_square(&mut scene, world, Vec3::Z * z));
    scene[near].set_scale(Vec3::splat(3.0));
    let ray = Ray::new(Vec3::Z * 10.0, Vec3::Z * -2.0);
    let hit = cast(&scene, world, ray).unwrap();
    assert_eq!(
        (hit.node(), hit.ray(), hit.submesh()),
        (near.into(), ray, 0)
    );
    assert_near(hit.distance(), 3.0);
    assert_eq!(cast(&scene, world, ray.with_max_distance(2.9)), None);
    assert_fails(
        scene.cast_ray(world, 1, Ray::new(Vec3::Z, Vec3::ZERO)),
        InvalidArgument,
    );
}

#[test]
fn edges_count_but_the_origin_does_not() {
    let (mut scene, world) = scene_with_world();
    spawn_square(&mut scene, world, Vec3::ZERO);
    assert_eq!(height_at(&scene, world, 1.0, -1.0), Some(0.0));
    assert_eq!(height_at(&scene, world, 1.001, 0.0), None);
    assert_eq!(cast(&scene, world, Ray::new(Vec3::ZERO, Vec3::NEG_Z)), None);
    assert_eq!(cast(&scene, world, Ray::new(Vec3::NAN, Vec3::NEG_Z)), None);
}

#[test]
fn the_first_in_tree_order_wins_a_tie() {
    let (mut scene, world) = scene_with_world();
    let branch = group_at(&mut scene, world, Vec3::ZERO);
    spawn_square(&mut scene, world, Vec3::ZERO);
    let square = square(&mut scene);
    let again = square.submeshes()[0];
    let first = scene.spawn(
        branch,
        square.with_submesh(again.index_buffer, again.appearance),
    );
    spawn_square(&mut scene, world, Vec3::ZERO);
    let hit = cast(&scene, world, ray_at(0.0, 0.0)).unwrap();
    assert_eq!(
        (hit.node(), hit.submesh(), hit.triangle()),
        (first.unwrap().into(), 0, 0)
    );
}

#[test]
fn the_picking_flag_is_inherited_down_from_the_top_but_the_scope_is_not() {
    let (mut scene, world) = scene_with_world();
    let branch = Group::new().with_scope(0).with_rendering_enabled(false);
    let branch = scene.spawn(world, branch).unwrap();
    let mesh = spawn_square(&mut scene, branch, Vec3::ZERO);
    scene[mesh].set_scope(0b110);
    scene[mesh].set_alpha_factor(0.0).unwrap();
    assert_eq!(
        [0b011, 0b001].map(|scope| picked(&scene, world, scope)),
        [Some(mesh), None]
    );

    scene[world].set_picking_enabled(false);
    assert_eq!(
        (picked(&scene, world, 2), picked(&scene, branch, 2)),
        (None, Some(mesh))
    );
    scene[world].set_picking_enabled(true);
    scene[branch].set_picking_enabled(false);
    assert_eq!(picked(&scene, world, 2), None);
}

#[test]
fn culling_and_winding_choose_the_side_and_a_mirror_does_not() {
    let (mut scene, world) = scene_with_world();
    let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
    let (plain, mode) = (
        scene[mesh].appearance(0).unwrap(),
        scene.add(PolygonMode::new()),
    );
    scene[plain].set_polygon_mode(mode);
    for (culling, winding, sides) in [
        (Culling::Back, Winding::CounterClockwise, [true, false]),
        (Culling::Front, Winding::CounterClockwise, [false, true]),
        (Culling::Back, Winding::Clockwise, [false, true]),
        (Culling::Front, Winding::Clockwise, [true, false]),
        (Culling::None, Winding::Clockwise, [true, true]),
    ] {
        scene[mode] = PolygonMode::new()
            .with_culling(culling)
            .with_winding(winding);
        for x in [1.0, -1.0] {
            scene[mesh].set_scale(vec3(x, 1.0, 1.0));
            let facing = |from: Vec3| {
                cast(&scene, world, Ray::new(from, -from)).map(|hit| hit.face_normal())
            };
            let expected = [sides[0].then_some(Vec3::Z), sides[1].then_some(Vec3::NEG_Z)];
            assert_eq!([Vec3::Z, Vec3::NEG_Z].map(facing), expected);
        }
    }
}

#[test]
fn a_hit_has_the_normal_in_the_meshs_space_and_transformed_texture_coordinates() {
    let (mut scene, world) = scene_with_world();
    let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
    let bare = cast(&scene, world, ray_at(0.0, 0.0)).unwrap();
    assert_eq!(
        (bare.normal(), bare.tex_coords(0)),
        (Vec3::Z, Some(Vec2::ZERO))
    );
    assert_eq!(bare.tex_coords(TEXTURE_UNITS), None);

    let (vertices, plain) = (
        scene[mesh].vertex_buffer(),
        scene[mesh].appearance(0).unwrap(),
    );
    let (x, y) = ([i16::MAX, 0, 0], [0, i16::MAX, 0]);
    let normals = array(&mut scene, &[x, y, x, y]);
    scene.set_normals(vertices, normals).unwrap();
    let corners = array(&mut scene, &[[0_i8, 0], [4, 0], [0, 4], [4, 4]]);
    scene
        .set_tex_coords(vertices, 1, ScaledArray::new(corners, 2.0, Vec3::Y))
        .unwrap();
    let texture = texture(&mut scene);
    scene[texture].set_translation(Vec3::X * 5.0);
    scene[texture]
        .set_transform(Mat4::from_diagonal(Vec4::new(1.0, 1.0, 1.0, 2.0)))
        .unwrap();
    scene[plain].set_texture(1, texture).unwrap();
    scene[mesh].set_rotation(turn(180.0, Vec3::Z));

    let hit = cast(&scene, world, ray_at(-0.5, 0.0)).unwrap();
    assert_near(hit.normal(), vec3(1.0, 3.0, 0.0).normalize());
    assert_near(hit.tex_coords(1).unwrap(), vec2(8.0, 2.5));
}

#[test]
fn a_bad_mesh_fails_only_if_it_is_a_candidate() {
    let spoilers: [fn(&mut Scene, Handle<VertexBuffer>); 2] = [
        |scene, vertices| scene.set_positions(vertices, None).unwrap(),
        |scene, vertices| {
            let too_few = array(scene, &[[0_i8; 3]; 3]);
            scene.set_positions(vertices, unscaled(too_few)).unwrap();
        },
    ];
    for spoil in spoilers {
        let (mut scene, world) = scene_with_world();
        let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
        scene[mesh].set_scope(1);
        assert_eq!(picked(&scene, world, 1), Some(mesh));
        let vertices = scene[mesh].vertex_buffer();
        spoil(&mut scene, vertices);
        assert_fails(scene.cast_ray(world, 1, ray_at(0.0, 0.0)), InvalidState);

        assert_eq!(picked(&scene, world, 2), None);
        scene[mesh].set_picking_enabled(false);
        assert_eq!(picked(&scene, world, 1), None);
        scene[mesh].set_picking_enabled(true);
        scene[mesh].set_appearance(0, None).unwrap();
        assert_eq!(picked(&scene, world, 1), None);
    }
}

#[test]
fn a_flattened_mesh_fails_when_a_ray_reaches_it() {
    let (mut scene, world) = scene_with_world();
    let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
    scene[mesh].set_scale(vec3(1.0, 1.0, 0.0));
    assert_fails(scene.cast_ray(world, 1, ray_at(0.0, 0.0)), Arithmetic);
    assert_eq!(height_at(&scene, world, 5.0, 0.0), None);
}

#[test]
fn no_ray_falls_through_the_ground_along_its_seams() {
    let (mut scene, world) = scene_with_world();
    let plain = scene.add(Appearance::new());
    let ground = shapes::height_field(32.0, 32.0, 32, |x, z| (x * 0.7).sin() + (z * 0.3).cos());
    let ground = ground
        .to_mesh(&mut scene, plain)
        .unwrap()
        .with_scale(Vec3::splat(0.37));
    let ground = scene
        .spawn(world, ground.with_rotation(turn(17.0, Vec3::Y)))
        .unwrap();
    let to_world = scene.world_transform(ground).unwrap();
    let vertices = scene.deformed_positions(ground).unwrap();
    for &vertex in vertices
        .iter()
        .filter(|vertex| vertex.abs().max_element() < 16.0)
    {
        let point = to_world.transform_point3(vertex);
        let hit = cast(&scene, world, Ray::new(point + Vec3::Y * 9.0, Vec3::NEG_Y)).unwrap();
        assert_near(hit.distance(), 9.0);
    }
}

#[test]
fn threads_can_cast_rays_at_one_scene_together() {
    let (mut scene, world) = scene_with_world();
    spawn_square(&mut scene, world, Vec3::Z);
    std::thread::scope(|threads| {
        for _ in 0..4 {
            threads.spawn(|| {
                (0..50).for_each(|_| assert_eq!(height_at(&scene, world, 0.0, 0.0), Some(1.0)))
            });
        }
    });
}

/// The distance to the front of a triangle, by its plane and the side of each edge.
fn distance_to(ray: Ray, [a, b, c]: [Vec3; 3]) -> Option<f32> {
    let normal = (b - a).cross(c - a);
    let distance = normal.dot(a - ray.origin) / normal.dot(ray.direction);
    let is_left =
        |(from, to): (Vec3, Vec3)| (to - from).cross(ray.at(distance) - from).dot(normal) >= 0.0;
    let is_inside = [(a, b), (b, c), (c, a)].into_iter().all(is_left);
    (is_inside && distance > 0.0 && normal.dot(ray.direction) < 0.0).then_some(distance)
}

fn vector(reach: f32) -> impl Strategy<Value = Vec3> {
    prop::array::uniform3(-reach..reach).prop_map(Vec3::from)
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn the_hierarchies_find_what_testing_every_triangle_finds(
        places in prop::collection::vec((vector(3.0), vector(2.0), 0.5_f32..1.5, 0_usize..99), 12),
        ends in prop::collection::vec((vector(9.0), vector(3.0)), 60),
    ) {
        let (mut scene, world) = scene_with_world();
        let plain = scene.add(Appearance::new());
        let ring = shapes::torus(1.0, 0.4, 12).to_mesh(&mut scene, plain).unwrap();
        let (mut groups, mut triangles) = (vec![world.into()], Vec::new());
        for (position, axis, width, parent) in places {
            let group = group_at(&mut scene, groups[parent % groups.len()], position);
            scene[group].set_rotation(Quat::from_scaled_axis(axis));
            scene[group].set_scale(vec3(width, 1.0, 1.0));
            groups.push(group);
            let mesh = scene.spawn(group, ring.clone()).unwrap();
            let (to_world, at) = (scene.world_transform(mesh).unwrap(), scene.deformed_positions(mesh).unwrap());
            let corner = |vertex: u32| to_world.transform_point3(at[vertex as usize]);
            let indices = &scene[ring.submeshes()[0].index_buffer];
            triangles.extend(indices.triangle_indices().map(|triangle| triangle.map(corner)));
        }
        for (from, to) in ends {
            let ray = Ray::new(from, to - from);
            let distances = triangles.iter().filter_map(|&triangle| distance_to(ray, triangle));
            let found = cast(&scene, world, ray).map(|hit| hit.distance());
            assert_near(Vec::from_iter(found), Vec::from_iter(distances.reduce(f32::min)));
        }
    }
}
