//! The 21 properties: how values are clamped and rounded.

use m3g::Property as P;

use crate::support::*;

/// `object` after each of its properties has been animated to a constant.
fn animated<T: Addable + Clone>(scene: &mut Scene, object: T, values: &[(P, &[f32])]) -> T {
    let object = scene.add(object);
    for &(property, value) in values {
        play(scene, object.erase(), property, constant(value));
    }
    scene.animate(object.erase(), 0).unwrap();
    scene[object].clone()
}

fn alone<T: Addable + Clone>(object: T, values: &[(P, &[f32])]) -> T {
    animated(&mut Scene::new(), object, values)
}

/// Red below its range, green between two steps, and blue above its range.
const WILD: &[f32] = &[-0.5, 0.5, 7.0];
const TAMED: Color = Color::rgb(0, 128, 255);

#[test]
fn transforms_of_nodes_and_textures() {
    let values: [(P, &[f32]); 3] = [
        (P::Translation, &[1.0, 2.0, 3.0]),
        (P::Orientation, &[0.0, 0.0, 5.0, 5.0]),
        (P::Scale, &[0.0, -1.0, 2.0]),
    ];
    let mut scene = Scene::new();
    let texture = texture(&mut scene);
    let texture = scene[texture].clone();
    let (texture, light) = (
        animated(&mut scene, texture, &values),
        alone(Light::new(), &values),
    );
    for it in [&*texture, &**light] {
        assert_eq!(
            (it.translation(), it.scale()),
            (vec3(1.0, 2.0, 3.0), vec3(0.0, -1.0, 2.0))
        );
        assert_near(it.rotation(), turn(90.0, Vec3::Z));
    }
    let group = Group::new().with_rotation(turn(90.0, Vec3::X));
    let group = alone(group, &[(P::Scale, &[3.0]), (P::Orientation, &[0.0; 4])]);
    assert_eq!(
        (group.scale(), group.rotation()),
        (Vec3::splat(3.0), Quat::IDENTITY)
    );
}

#[test]
fn flags_are_on_from_one_half() {
    for (value, is_on) in [(0.5_f32.next_down(), false), (0.5, true)] {
        let group = Group::new()
            .with_rendering_enabled(!is_on)
            .with_picking_enabled(!is_on);
        let group = alone(
            group,
            &[(P::Visibility, &[value]), (P::Pickability, &[value])],
        );
        assert_eq!(
            [group.is_rendering_enabled(), group.is_picking_enabled()],
            [is_on; 2]
        );
    }
}

#[test]
fn alpha_is_clamped_and_leaves_the_colour() {
    for (value, factor, byte) in [(-1.0, 0.0, 0), (0.25, 0.25, 64), (2.0, 1.0, 255)] {
        let (alpha, start): ([(P, &[f32]); 1], _) = ([(P::Alpha, &[value])], TAMED.with_alpha(9));
        assert_eq!(alone(Camera::new(), &alpha).alpha_factor(), factor);
        let colors = [
            alone(Background::new().with_color(start), &alpha).color(),
            alone(Material::matte(start), &alpha).diffuse(),
            alone(VertexBuffer::new().with_default_color(start), &alpha).default_color(),
        ];
        assert_eq!(colors, [TAMED.with_alpha(byte); 3]);
    }
}

#[test]
fn colours_are_clamped_and_leave_the_alpha() {
    let (color, faint) = ([(P::Color, WILD)], Color::RED.with_alpha(9));
    let mut scene = Scene::new();
    let texture = texture(&mut scene);
    let texture = scene[texture].clone();
    assert_eq!(animated(&mut scene, texture, &color).blend_color(), TAMED);
    assert_eq!(alone(Light::new(), &color).color(), TAMED);
    assert_eq!(alone(Fog::new(), &color).color(), TAMED);
    assert_eq!(
        alone(Background::new().with_color(faint), &color).color(),
        TAMED.with_alpha(9)
    );
    let buffer = VertexBuffer::new().with_default_color(faint);
    assert_eq!(alone(buffer, &color).default_color(), TAMED.with_alpha(9));

    let painted = |property| alone(Material::matte(faint), &[(property, WILD)]);
    assert_eq!(painted(P::AmbientColor).ambient(), TAMED);
    assert_eq!(painted(P::DiffuseColor).diffuse(), TAMED.with_alpha(9));
    assert_eq!(painted(P::EmissiveColor).emissive(), TAMED);
    assert_eq!(painted(P::SpecularColor).specular(), TAMED);
}

#[test]
fn clamping_follows_blending() {
    let fog = alone(
        Fog::new(),
        &[(P::Color, &[2.0, -1.0, 0.0]), (P::Color, &[-1.5, 1.5, 0.0])],
    );
    assert_eq!(fog.color(), Color::rgb(128, 128, 0));
}

#[test]
fn crops_round_to_the_nearest_pixel() {
    let (mut scene, limit) = (Scene::new(), MAX_SPRITE_CROP as i32);
    let sprite = sprite(&mut scene, 5, 7);
    let mut cropped = |value| animated(&mut scene, sprite.clone(), &[(P::Crop, value)]).crop();
    assert_eq!(cropped(&[1.49, -1.51]), Crop::new(1, -2, 5, 7));
    assert_eq!(cropped(&[-0.4, 2.6, -3.6, 3.4]), Crop::new(0, 3, -4, 3));
    assert_eq!(
        cropped(&[1e6, -1e6, 1e6, -1e20]),
        Crop::new(1_000_000, -1_000_000, limit, -limit)
    );
    let background = alone(Background::new(), &[(P::Crop, &[-2.7, 0.0, -3.0, 1e6])]);
    assert_eq!(background.crop(), Crop::new(-3, 0, 0, 1_000_000));
}

#[test]
fn lights_materials_and_fog_are_clamped_where_they_have_a_range() {
    for (value, angle, exponent) in [(-5.0, 0.0, 0.0), (30.0, 30.0, 30.0), (500.0, 90.0, 128.0)] {
        let each = |properties: [P; 3], value| properties.map(|property| (property, value));
        let values = &[value][..];
        let light = alone(
            Light::new(),
            &each([P::Intensity, P::SpotAngle, P::SpotExponent], values),
        );
        assert_eq!((light.intensity(), light.spot_angle()), (value, angle));
        assert_eq!(light.spot_exponent(), exponent);
        assert_eq!(
            alone(Material::new(), &[(P::Shininess, values)]).shininess(),
            exponent
        );
        let fog = alone(
            Fog::new(),
            &each([P::Density, P::NearDistance, P::FarDistance], values),
        );
        assert_eq!([fog.near_distance(), fog.far_distance()], [value; 2]);
        assert_eq!(fog.density(), value.max(0.0));
    }
}

#[test]
fn a_camera_stays_within_the_open_ranges_of_its_projection() {
    let projected = |camera: Result<Camera>, [view, near, far]: [f32; 3]| {
        let values: [(P, &[f32]); 3] = [
            (P::FieldOfView, &[view]),
            (P::NearDistance, &[near]),
            (P::FarDistance, &[far]),
        ];
        alone(camera.unwrap(), &values).projection()
    };
    let perspective = |fovy, near, far| Camera::perspective(fovy, 2.0, near, far);
    let parallel = |height, near, far| Camera::parallel(height, 2.0, near, far);
    let least = f32::MIN_POSITIVE;
    for (values, expected) in [
        ([30.0, 5.0, 4.0], perspective(30.0, 5.0, 4.0)),
        ([0.0, -1.0, 0.0], perspective(least, least, least)),
        (
            [180.0, 1.0, 2.0],
            perspective(180_f32.next_down(), 1.0, 2.0),
        ),
    ] {
        assert_eq!(
            projected(perspective(60.0, 1.0, 9.0), values),
            expected.unwrap().projection()
        );
    }
    for (values, expected) in [
        ([500.0, -1.0, -2.0], parallel(500.0, -1.0, -2.0)),
        ([-1.0, 0.0, 0.0], parallel(least, 0.0, 0.0)),
    ] {
        assert_eq!(
            projected(parallel(1.0, 1.0, 9.0), values),
            expected.unwrap().projection()
        );
    }
    assert_eq!(
        projected(Ok(Camera::new()), [30.0, 1.0, 2.0]),
        Camera::new().projection()
    );
}

#[test]
fn missing_morph_weights_are_zero_and_extra_ones_ignored() {
    let mut scene = Scene::new();
    let base = square(&mut scene);
    let mut mesh = MorphingMesh::new(base.clone(), [base.vertex_buffer(); 2]).unwrap();
    mesh.set_weights(&[9.0, 9.0]).unwrap();
    let mut weighted = |value| animated(&mut scene, mesh.clone(), &[(P::MorphWeights, value)]);
    assert_eq!(weighted(&[-2.0]).weights(), [-2.0, 0.0]);
    assert_eq!(weighted(&[1.0, 2.0, 3.0]).weights(), [1.0, 2.0]);
}
