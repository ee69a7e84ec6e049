//! Matrices, the four parts of a transform, and transforms between nodes.

use crate::support::*;

#[test]
fn the_matrix_acts_first_then_scale_rotation_and_translation() {
    let mut node = Group::new().with_translation(vec3(10.0, 0.0, 0.0));
    node.set_orientation(90.0, vec3(0.0, 0.0, 5.0)).unwrap();
    node.set_scale(vec3(2.0, 3.0, 1.0));
    node.set_transform(Mat4::from_translation(Vec3::X)).unwrap();
    let moved = node.composite_transform().transform_point3(Vec3::Y);
    assert_near(moved, vec3(7.0, 2.0, 0.0));
    assert_eq!(node.transform(), Mat4::from_translation(Vec3::X));
}

#[test]
fn translating_and_scaling_ignore_the_other_parts() {
    let mut node = Group::new()
        .with_rotation(turn(90.0, Vec3::Z))
        .with_scale(Vec3::splat(2.0));
    node.translate(Vec3::X);
    node.translate(Vec3::X);
    node.scale_by(vec3(0.0, -1.0, 3.0));
    assert_eq!(
        (node.translation(), node.scale()),
        (Vec3::X * 2.0, vec3(0.0, -2.0, 6.0))
    );
}

#[test]
fn pre_rotation_acts_last_and_post_rotation_first() {
    let start = Group::new().with_rotation(turn(90.0, Vec3::Z));
    let (mut pre, mut post) = (start.clone(), start);
    pre.pre_rotate(90.0, Vec3::X).unwrap();
    post.post_rotate(90.0, Vec3::X).unwrap();
    assert_near(pre.rotation() * Vec3::X, Vec3::Z);
    assert_near(post.rotation() * Vec3::X, Vec3::Y);
    let (degrees, axis) = pre.orientation();
    assert_near(turn(degrees, axis), pre.rotation());
}

#[test]
fn only_no_rotation_can_do_without_an_axis() {
    let mut node = Group::new();
    node.set_orientation(0.0, Vec3::ZERO).unwrap();
    assert_fails(node.set_orientation(1.0, Vec3::ZERO), InvalidArgument);
    assert_fails(node.pre_rotate(1.0, Vec3::ZERO), InvalidArgument);
    assert_fails(node.post_rotate(1.0, Vec3::ZERO), InvalidArgument);
    node.set_orientation(90.0, Vec3::Z * 1e-30).unwrap();
    assert_near(node.rotation() * Vec3::X, Vec3::Y);
}

#[test]
fn only_a_texture_takes_a_projective_matrix() {
    let mut scene = Scene::new();
    let texture = texture(&mut scene);
    let projective = Mat4::from_diagonal(Vec4::new(1.0, 1.0, 1.0, 2.0));
    assert_fails(Group::new().set_transform(projective), InvalidArgument);
    scene[texture].set_transform(projective).unwrap();
    assert_eq!(scene[texture].composite_transform(), projective);
}

#[test]
fn post_operations_act_on_a_vector_first() {
    let quarter_turn = Quat::from_xyzw(0.0, 0.0, 3.0, 3.0);
    let matrix = Mat4::IDENTITY
        .post_translate(Vec3::Z)
        .post_rotate_quat(quarter_turn)
        .unwrap();
    let matrix = matrix.post_scale(Vec3::splat(2.0));
    assert_near(matrix.transform_point3(Vec3::X), vec3(0.0, 2.0, 1.0));
    assert_near(
        matrix
            .invert()
            .unwrap()
            .transform_point3(vec3(0.0, 2.0, 1.0)),
        Vec3::X,
    );

    assert_fails(matrix.post_rotate(1.0, Vec3::ZERO), InvalidArgument);
    assert_fails(
        matrix.post_rotate_quat(Quat::from_array([0.0; 4])),
        InvalidArgument,
    );
    assert_fails(matrix.post_scale(Vec3::X).invert(), Arithmetic);
    // Its determinant is too small for a float, but is not 0.
    Mat4::from_scale(Vec3::splat(1e-18)).invert().unwrap();
}

#[test]
fn two_equal_rows_make_a_matrix_singular_whatever_the_rounding() {
    let mut random = fastrand::Rng::with_seed(1);
    let mut scene = Scene::new();
    let top = scene.add(Group::new());
    let flat = scene.spawn(top, Group::new()).unwrap();
    for round in 0..600 {
        let mut rows = [(); 4].map(|()| [(); 4].map(|()| random.f32()));
        rows[round % 3] = rows[(round + 1) % 3];
        let full = Mat4::from_cols_array_2d(&rows);
        assert_fails(full.invert(), Arithmetic);
        assert_fails(full.transpose().invert(), Arithmetic);

        rows[3] = [0.0, 0.0, 0.0, 1.0];
        let affine = Mat4::from_cols_array_2d(&rows).transpose();
        scene[flat].set_transform(affine).unwrap();
        assert_fails(scene.transform_to(top, flat), Arithmetic);
    }
}

#[test]
fn an_array_is_transformed_as_raw_signed_integers() {
    let shift = Mat4::from_translation(Vec3::Z);
    let pairs = VertexArray::from_vertices(&[[255_u8, 2]]).unwrap();
    assert_eq!(
        shift.transform_array(&pairs, 1.0).unwrap(),
        [Vec4::new(-1.0, 2.0, 1.0, 1.0)]
    );
    assert_eq!(
        shift.transform_array(&pairs, 0.0).unwrap(),
        [Vec4::new(-1.0, 2.0, 0.0, 0.0)]
    );
    let fours = VertexArray::from_vertices(&[[0_i8; 4]]).unwrap();
    assert_fails(shift.transform_array(&fours, 1.0), InvalidArgument);
}

#[test]
fn projections_take_the_corners_of_the_view_to_those_of_the_cube() {
    let matrix = |camera: Result<Camera>| camera.unwrap().projection().matrix().unwrap();
    let perspective = matrix(Camera::perspective(90.0, 2.0, 1.0, 5.0));
    assert_near(
        perspective.project_point3(vec3(-2.0, -1.0, -1.0)),
        -Vec3::ONE,
    );
    assert_near(perspective.project_point3(vec3(10.0, 5.0, -5.0)), Vec3::ONE);
    let parallel = matrix(Camera::parallel(4.0, 2.0, -1.0, 5.0));
    assert_near(parallel.project_point3(vec3(-4.0, -2.0, 1.0)), -Vec3::ONE);
    assert_near(parallel.project_point3(vec3(4.0, 2.0, -5.0)), Vec3::ONE);
}

#[test]
fn only_the_targets_side_of_a_path_is_inverted() {
    let (mut scene, world) = scene_with_world();
    let fork = group_at(&mut scene, world, Vec3::splat(100.0));
    let (from, to) = (
        group_at(&mut scene, fork, Vec3::X),
        group_at(&mut scene, fork, Vec3::Y),
    );
    scene[to].set_scale(Vec3::splat(2.0));
    for flat in [fork, from] {
        scene[flat].set_scale(Vec3::ZERO);
    }
    let origin = scene
        .transform_to(from, to)
        .unwrap()
        .transform_point3(Vec3::ONE);
    assert_near(origin, vec3(0.5, -0.5, 0.0));
    assert_eq!(scene.transform_to(from, from).unwrap(), Mat4::IDENTITY);
    assert_fails(scene.transform_to(to, from), Arithmetic);

    let stranger = scene.add(Group::new());
    assert_fails(scene.transform_to(from, stranger), InvalidState);
}

#[test]
fn world_space_leaves_out_the_roots_own_transform() {
    let (mut scene, world) = scene_with_world();
    scene[world].set_translation(Vec3::splat(100.0));
    let arm = group_at(&mut scene, world, Vec3::X);
    scene[arm].set_rotation(turn(90.0, Vec3::Z));
    let hand = group_at(&mut scene, arm, Vec3::X);
    group_at(&mut scene, world, Vec3::Z);
    assert_near(scene.world_position(hand).unwrap(), vec3(1.0, 1.0, 0.0));

    let origins = scene
        .world_transforms(world)
        .map(|(_, to_world)| to_world.w_axis.truncate());
    let expected = [Vec3::ZERO, Vec3::X, vec3(1.0, 1.0, 0.0), Vec3::Z];
    assert_eq!(Vec::from_iter(origins.map(Vec3::round)), expected);
}

#[test]
fn looking_at_a_point_turns_minus_z_to_it() {
    let mut camera = Camera::new()
        .with_translation(Vec3::X * 5.0)
        .looking_at(Vec3::ZERO, Vec3::Y);
    assert_near(camera.rotation(), turn(90.0, Vec3::Y));
    camera.look_at(Vec3::X * 5.0, Vec3::Y);
    assert_near(camera.rotation(), turn(90.0, Vec3::Y));
    camera.look_at(vec3(5.0, -3.0, 0.0), Vec3::Y);
    assert_near(camera.rotation() * Vec3::NEG_Z, Vec3::NEG_Y);
}
