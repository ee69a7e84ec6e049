//! What M3G 2.0 adds to arrays, indices and meshes.

use crate::support::*;

#[test]
fn half_and_fixed_numbers_are_worth_what_their_bits_say() {
    for bits in (0..0x7c00_u16).step_by(7) {
        let (exponent, mantissa) = (i32::from(bits >> 10), f32::from(bits & 0x3ff) / 1024.0);
        let value = match exponent {
            0 => mantissa * 2_f32.powi(-14),
            _ => (1.0 + mantissa) * 2_f32.powi(exponent - 15),
        };
        assert_eq!(f32::from(Half::from_bits(bits)), value);
        assert_eq!(Half::from_f32(-value).to_bits(), bits | 0x8000);
    }
    assert_eq!(f32::from(Half::from_f32(1e6)), f32::INFINITY);
    assert_eq!(f32::from(Fixed::from_bits(-0x1_8000)), -1.5);
    assert_eq!(Fixed::from_f32(2.25).to_bits(), 0x2_4000);
}

#[test]
fn lists_and_strips_give_their_primitives() {
    use PrimitiveType::*;
    let list = IndexBuffer::list(Triangles, [0, 1, 70_000, 3, 4, 5]).unwrap();
    assert!(list.triangle_indices().eq([[0, 1, 70_000], [3, 4, 5]]));
    assert_eq!(list.vertices_needed(), 70_001);
    let lines = IndexBuffer::strips(Lines, 0..6, [4, 2]).unwrap();
    assert_eq!(
        (lines.primitive_count(), lines.triangle_indices().count()),
        (4, 0)
    );
    assert_fails(
        IndexBuffer::strips(PointSprites, 0..3, [3]),
        InvalidArgument,
    );
    assert_fails(IndexBuffer::strips(Lines, 0..3, [1]), InvalidArgument);
    assert_fails(IndexBuffer::list(Lines, []), InvalidArgument);
    assert_fails(
        IndexBuffer::list(PointSprites, [u32::MAX]),
        IndexOutOfBounds,
    );
}

#[test]
fn a_mesh_keeps_its_floats_and_is_picked_past_65535_vertices() {
    let (mut scene, world) = scene_with_world();
    let mut positions = vec![Vec3::splat(1e6); 70_000];
    positions.extend([Vec3::ZERO, Vec3::X, Vec3::Y].map(|it| it + Vec3::Z * 0.123_456_7));
    let data = MeshData::new(positions.clone(), [[0, 1, 2], [70_000, 70_001, 70_002]]);
    let plain = scene.add(Appearance::new());
    let mesh = data.with_floats().to_mesh(&mut scene, plain).unwrap();
    let mesh = scene.spawn(world, mesh).unwrap();
    assert_eq!(scene.deformed_positions(mesh).unwrap(), positions);
    assert_near(height_at(&scene, world, 0.2, 0.2).unwrap(), 0.123_456_7);
}

#[test]
fn replaced_geometry_is_what_is_bounded_and_picked() {
    let (mut scene, world) = scene_with_world();
    let mesh = spawn_square(&mut scene, world, Vec3::ZERO);
    assert_eq!(height_at(&scene, world, 0.1, 0.2), Some(0.0));
    let moved = buffer(&mut scene, &square_at(9, 3));
    scene[mesh].set_vertex_buffer(moved);
    assert_eq!(height_at(&scene, world, 0.1, 0.2), None);
    assert_eq!(height_at(&scene, world, 9.1, 0.2), Some(3.0));
    let lines = scene.add(IndexBuffer::strips(PrimitiveType::Lines, 0..4, [4]).unwrap());
    assert_fails(scene[mesh].set_index_buffer(1, lines), IndexOutOfBounds);
    scene[mesh].set_index_buffer(0, lines).unwrap();
    assert_eq!(height_at(&scene, world, 9.0, 0.0), None);
    assert_eq!(scene.bounds(mesh).unwrap().center(), vec3(9.0, 0.0, 3.0));
}

#[test]
fn only_the_vertices_of_a_subset_morph() {
    let mut scene = Scene::new();
    let target = buffer(&mut scene, &[[1, 1, 8], [-1, -1, 4]]);
    let morphing = Morphing::new([target])
        .unwrap()
        .with_subset(&[3, 0])
        .unwrap();
    let mesh =
        MorphingMesh::with_morphing(square(&mut scene), morphing.with_weights(&[0.5]).unwrap());
    let mesh = scene.add(mesh);
    let heights = scene
        .deformed_positions(mesh)
        .unwrap()
        .into_iter()
        .map(|it| it.z);
    assert_eq!(Vec::from_iter(heights), [2.0, 0.0, 0.0, 4.0]);
    scene[mesh].morphing_mut().set_subset(&[3, 4]).unwrap();
    assert_fails(scene.deformed_positions(mesh), InvalidState);
}

#[test]
fn a_mesh_morphs_then_is_scaled_then_follows_its_bone_table() {
    let mut scene = Scene::new();
    let (skeleton, square) = (scene.add(Group::new()), square(&mut scene));
    let vertices = square.vertex_buffer();
    let mesh = scene.add_skinned_mesh(square, skeleton).unwrap();
    let bones = [Vec3::ZERO, Vec3::Y].map(|at| group_at(&mut scene, skeleton, at));
    assert_fails(scene.set_bones(mesh, &[mesh]), InvalidArgument);
    scene.set_bones(mesh, &bones).unwrap();
    assert_fails(scene.add_bone(mesh, bones[0], 1, 0..1), InvalidState);
    let indices = array(&mut scene, &[[0_u8, 1]; 4]);
    let weights = [[1.0, 0.0], [0.0, 1.0], [1.0, 3.0], [0.25_f32, 0.25]];
    let influences = (indices, array(&mut scene, &weights));
    scene.set_bone_influences(vertices, influences).unwrap();
    let raw = scene[vertices].positions().unwrap().array;
    scene
        .set_positions(vertices, ScaledArray::new(raw, 2.0, Vec3::X))
        .unwrap();
    let target = buffer(&mut scene, &square_at(0, 4));
    scene[mesh].set_morphing(Morphing::new([target]).unwrap());
    play(&mut scene, mesh, Property::MorphWeights, constant(&[0.25]));
    scene.animate(mesh, 0).unwrap();
    scene[bones[0]].set_translation(Vec3::X * 5.0);
    scene[bones[1]].set_rotation(turn(90.0, Vec3::X));

    let actual = scene.deformed_positions(mesh).unwrap();
    for (([x, y, _], [a, b]), actual) in square_at(0, 0).into_iter().zip(weights).zip(actual) {
        let rest = vec3(x.into(), y.into(), 1.0) * 2.0 + Vec3::X;
        let turned = turn(90.0, Vec3::X) * (rest - Vec3::Y) + Vec3::Y;
        assert_near(actual, ((rest + Vec3::X * 5.0) * a + turned * b) / (a + b));
    }
    scene[indices].set(2, &[0_u8, 2]).unwrap();
    assert_fails(scene.deformed_positions(mesh), InvalidState);
}

#[test]
fn a_child_is_inserted_at_its_index() {
    let (mut scene, world) = scene_with_world();
    let [a, b, c, d] = [(); 4].map(|()| scene.add(Group::new()));
    for (child, index) in [(a, 0), (b, 0), (c, 1)] {
        scene.insert_child(world, child, index).unwrap();
    }
    assert_fails(scene.insert_child(world, d, 4), IndexOutOfBounds);
    assert_eq!(scene.parent(d), None);
    scene.insert_child(world, d, 3).unwrap();
    assert_eq!(Vec::from_iter(scene.children(world)), [b, c, a, d]);
}
