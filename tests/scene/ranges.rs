//! What setters and constructors refuse.

use crate::support::*;

/// Asserts that a setter takes both ends of a range and nothing beyond, and that a refusal leaves
/// the value alone.
#[track_caller]
fn assert_range<T>(
    mut object: T,
    set: impl Fn(&mut T, f32) -> Result<()>,
    get: impl Fn(&T) -> f32,
    [least, most]: [f32; 2],
) {
    for value in [least, most] {
        set(&mut object, value).unwrap();
        assert_eq!(get(&object), value);
    }
    let above = Some(most.next_up()).filter(|_| most.is_finite());
    for value in [least.next_down(), f32::NAN].into_iter().chain(above) {
        assert_fails(set(&mut object, value), InvalidArgument);
        assert_eq!(get(&object), most);
    }
}

#[test]
fn numbers_stay_in_their_ranges() {
    let (unit, exponent, unsigned) = ([0.0, 1.0], [0.0, 128.0], [0.0, f32::INFINITY]);
    type Mode = CompositingMode;
    type Controller = AnimationController;
    assert_range(
        Mode::new(),
        Mode::set_alpha_threshold,
        Mode::alpha_threshold,
        unit,
    );
    assert_range(
        Controller::new(),
        Controller::set_weight,
        Controller::weight,
        unsigned,
    );
    assert_range(Fog::new(), Fog::set_density, Fog::density, unsigned);
    assert_range(
        Light::new(),
        Light::set_spot_angle,
        Light::spot_angle,
        [0.0, 90.0],
    );
    assert_range(
        Light::new(),
        Light::set_spot_exponent,
        Light::spot_exponent,
        exponent,
    );
    assert_range(
        Material::new(),
        Material::set_shininess,
        Material::shininess,
        exponent,
    );
    assert_range(
        Group::new(),
        |it, x| it.set_alpha_factor(x),
        |it| it.alpha_factor(),
        unit,
    );
}

#[test]
fn layers_and_texture_units_are_indices() {
    let mut appearance = Appearance::new();
    for (inside, outside) in [(-63, -64), (63, 64)] {
        appearance.set_layer(inside).unwrap();
        assert_fails(appearance.set_layer(outside), IndexOutOfBounds);
        assert_eq!(appearance.layer(), inside);
    }
    appearance.set_texture(TEXTURE_UNITS - 1, None).unwrap();
    assert_fails(
        appearance.set_texture(TEXTURE_UNITS, None),
        IndexOutOfBounds,
    );
}

#[test]
fn attenuation_needs_a_positive_term_and_no_negative_one() {
    let mut light = Light::omni();
    light.set_attenuation(0.0, 0.0, 2.0).unwrap();
    for [constant, linear, quadratic] in [
        [0.0; 3],
        [-1.0, 2.0, 2.0],
        [2.0, -1.0, 2.0],
        [2.0, 2.0, -1.0],
    ] {
        assert_fails(
            light.set_attenuation(constant, linear, quadratic),
            InvalidArgument,
        );
    }
    assert_eq!(light.attenuation().quadratic, 2.0);
}

#[test]
fn cameras_take_planes_in_any_order() {
    for [fovy, aspect, near, far] in [
        [0.0, 1.0, 1.0, 2.0],
        [180.0, 1.0, 1.0, 2.0],
        [60.0, 0.0, 1.0, 2.0],
        [60.0, 1.0, 0.0, 2.0],
        [60.0, 1.0, 1.0, 0.0],
    ] {
        assert_fails(
            Camera::perspective(fovy, aspect, near, far),
            InvalidArgument,
        );
    }
    assert_fails(Camera::parallel(0.0, 1.0, 1.0, 2.0), InvalidArgument);
    assert_fails(Camera::parallel(1.0, 0.0, 1.0, 2.0), InvalidArgument);
    Camera::perspective(179.0, 1.0, 2.0, 1.0).unwrap();
    Camera::parallel(200.0, 1.0, 0.0, -1.0).unwrap();

    let flat = Camera::perspective(60.0, 1.0, 1.0, 1.0).unwrap();
    assert_fails(flat.projection().matrix(), Arithmetic);
}

#[test]
fn an_active_interval_cannot_run_backwards() {
    let mut controller = AnimationController::new();
    let (early, late) = (i32::MIN, i32::MAX);
    controller.set_active_interval(early..late).unwrap();
    assert_fails(controller.set_active_interval(late..early), InvalidArgument);
}

#[test]
fn keyframe_sequences() {
    assert_fails(
        KeyframeSequence::new(0, 1, Interpolation::Step),
        InvalidArgument,
    );
    assert_fails(
        KeyframeSequence::new(1, 0, Interpolation::Step),
        InvalidArgument,
    );
    assert_fails(
        KeyframeSequence::new(1, 3, Interpolation::Slerp),
        InvalidArgument,
    );
    assert_fails(
        KeyframeSequence::new(1, 5, Interpolation::Squad),
        InvalidArgument,
    );
    assert_fails(
        KeyframeSequence::new(usize::MAX, 2, Interpolation::Step),
        InvalidArgument,
    );
    let backwards = [(5, [0.0]), (4, [0.0])];
    assert_fails(
        KeyframeSequence::from_keys(Interpolation::Step, backwards),
        InvalidArgument,
    );

    let mut keys = KeyframeSequence::new(2, 2, Interpolation::Step).unwrap();
    assert_fails(keys.set_keyframe(2, 0, &[1.0, 2.0]), IndexOutOfBounds);
    assert_fails(keys.set_keyframe(0, -1, &[1.0, 2.0]), InvalidArgument);
    assert_fails(keys.set_keyframe(0, 0, &[1.0]), InvalidArgument);
    assert_fails(keys.set_valid_range(2, 0), IndexOutOfBounds);
    assert_fails(keys.set_valid_range(0, 2), IndexOutOfBounds);
    assert_fails(keys.set_duration(0), InvalidArgument);
    keys.set_keyframe(1, 7, &[1.0, 2.0, 3.0]).unwrap();
    assert_eq!(
        (keys.keyframe(1), keys.keyframe(2)),
        (Some((7, &[1.0, 2.0][..])), None)
    );
}

#[test]
fn a_background_image_is_rgb_or_rgba_and_resets_the_crop() {
    let mut scene = Scene::new();
    let background = scene.add(Background::new());
    let grey = scene.add(Image2D::mutable(ImageFormat::Luminance, 4, 4).unwrap());
    assert_fails(
        scene.set_background_image(background, grey),
        InvalidArgument,
    );

    scene[background]
        .set_crop(Crop::new(-5, -5, i32::MAX, 0))
        .unwrap();
    assert_fails(
        scene[background].set_crop(Crop::new(0, 0, -1, 1)),
        InvalidArgument,
    );
    assert_fails(
        scene[background].set_crop(Crop::new(0, 0, 1, -1)),
        InvalidArgument,
    );
    let image = image(&mut scene, 176, 220);
    scene.set_background_image(background, image).unwrap();
    assert_eq!(scene[background].crop(), Crop::new(0, 0, 176, 220));
    scene.set_background_image(background, None).unwrap();
    assert_eq!(scene[background].image(), None);
}

#[test]
fn a_sprites_crop_is_limited_each_way() {
    let (mut scene, limit) = (Scene::new(), MAX_SPRITE_CROP as i32);
    let sprite = sprite(&mut scene, MAX_SPRITE_CROP + 1, 3);
    let sprite = scene.add(sprite);
    assert_eq!(scene[sprite].crop(), Crop::new(0, 0, limit, 3));
    scene[sprite]
        .set_crop(Crop::new(-9, 9, -limit, limit))
        .unwrap();
    for (width, height) in [(limit + 1, 1), (1, -limit - 1), (i32::MIN, 1)] {
        assert_fails(
            scene[sprite].set_crop(Crop::new(0, 0, width, height)),
            InvalidArgument,
        );
    }
    let other = image(&mut scene, 5, 7);
    scene.set_sprite_image(sprite, other).unwrap();
    assert_eq!(scene[sprite].crop(), Crop::new(0, 0, 5, 7));
}

#[test]
fn a_texture_has_any_size_up_to_the_limit() {
    let mut scene = Scene::new();
    let texture = texture(&mut scene);
    let widest = image(&mut scene, MAX_TEXTURE_SIZE, 3);
    scene.set_texture_image(texture, widest).unwrap();
    for (width, height) in [(1, MAX_TEXTURE_SIZE + 1), (MAX_TEXTURE_SIZE + 1, 1)] {
        let image = image(&mut scene, width, height);
        assert_fails(Texture2D::new(&scene, image), InvalidArgument);
        assert_fails(scene.set_texture_image(texture, image), InvalidArgument);
    }
    assert_eq!(scene[texture].image(), widest);
}

#[test]
fn meshes_need_submeshes_and_targets() {
    let mut scene = Scene::new();
    let mut mesh = square(&mut scene);
    let vertices = mesh.vertex_buffer();
    assert_fails(Mesh::from_submeshes(vertices, []), InvalidArgument);
    assert_fails(mesh.set_appearance(1, None), IndexOutOfBounds);
    assert_fails(MorphingMesh::new(mesh.clone(), []), InvalidArgument);

    let mut mesh = MorphingMesh::new(mesh, [vertices; 2]).unwrap();
    assert_fails(mesh.set_weights(&[1.0]), InvalidArgument);
    assert_eq!(mesh.weights(), [0.0, 0.0]);
    mesh.set_weights(&[-3.0, 7.0, 1.0]).unwrap();
    assert_eq!(mesh.weights(), [-3.0, 7.0]);
}

#[test]
fn a_user_object_is_read_back_as_its_own_type() {
    let mut group = Group::new();
    group.set_user_object(7_u8);
    *group.user_object_mut::<u8>().unwrap() += 1;
    assert_eq!(
        (group.user_object::<u8>(), group.user_object::<i8>()),
        (Some(&8), None)
    );
    group.clear_user_object();
    assert_eq!(group.user_object::<u8>(), None);
}
