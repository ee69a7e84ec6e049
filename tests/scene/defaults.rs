//! What each class starts with.

use crate::support::*;

#[test]
fn nodes() {
    let mut scene = Scene::new();
    let (sprite, mesh) = (sprite(&mut scene, 1, 1), square(&mut scene));
    let nodes: [&Node; 6] = [
        &Camera::new(),
        &Group::new(),
        &Light::new(),
        &World::new(),
        &mesh,
        &sprite,
    ];
    for node in nodes {
        assert_eq!((node.user_id(), node.animation_tracks().len()), (0, 0));
        assert!(node.user_parameters().is_empty() && node.user_object::<()>().is_none());
        assert!(node.is_rendering_enabled() && node.is_picking_enabled());
        assert_eq!((node.alpha_factor(), node.scope()), (1.0, u32::MAX));
        assert_eq!((node.z_alignment(), node.y_alignment()), (None, None));
        assert_eq!((node.translation(), node.scale()), (Vec3::ZERO, Vec3::ONE));
        assert_eq!(node.orientation(), (0.0, Vec3::Z));
        assert_eq!(node.transform(), Mat4::IDENTITY);
    }
    let world = World::new();
    assert_eq!((world.active_camera(), world.background()), (None, None));
    assert_eq!(
        Camera::new().projection(),
        Projection::Generic(Mat4::IDENTITY)
    );
}

#[test]
fn light() {
    let light = Light::new();
    assert_eq!(
        (light.mode(), light.color()),
        (LightMode::Directional, Color::WHITE)
    );
    assert_eq!(
        (light.intensity(), light.spot_angle(), light.spot_exponent()),
        (1.0, 45.0, 0.0)
    );
    let fading = light.attenuation();
    assert_eq!(
        (fading.constant, fading.linear, fading.quadratic),
        (1.0, 0.0, 0.0)
    );
}

#[test]
fn animation() {
    let controller = AnimationController::new();
    assert_eq!((controller.speed(), controller.weight()), (1.0, 1.0));
    assert_eq!(
        (controller.ref_world_time(), controller.position(0)),
        (0, 0.0)
    );
    assert_eq!(controller.active_interval(), 0..0);

    let keys = KeyframeSequence::new(3, 2, Interpolation::Spline).unwrap();
    assert_eq!((keys.keyframe_count(), keys.component_count()), (3, 2));
    assert_eq!(
        (keys.repeat_mode(), keys.duration()),
        (RepeatMode::Constant, None)
    );
    assert_eq!(keys.valid_range(), (0, 2));
    assert_eq!(Vec::from_iter(keys.keyframes()), [(0, &[0.0, 0.0][..]); 3]);

    let mut scene = Scene::new();
    let keys = scene.add(keys);
    let track = AnimationTrack::new(&scene, keys, Property::Crop).unwrap();
    assert_eq!((track.sequence(), track.property()), (keys, Property::Crop));
    assert_eq!(track.controller(), None);
}

#[test]
fn appearance() {
    let appearance = Appearance::new();
    assert_eq!(appearance.layer(), 0);
    assert_eq!((appearance.fog(), appearance.material()), (None, None));
    assert_eq!(
        (appearance.polygon_mode(), appearance.compositing_mode()),
        (None, None)
    );
    assert_eq!(appearance.textures(), [None; TEXTURE_UNITS]);
}

#[test]
fn background() {
    let background = Background::new();
    assert!(background.is_color_clear_enabled() && background.is_depth_clear_enabled());
    assert_eq!(
        (background.color().to_argb(), background.image()),
        (0, None)
    );
    assert_eq!(
        [background.image_mode_x(), background.image_mode_y()],
        [ImageMode::Border; 2]
    );
    assert_eq!(background.crop(), Crop::new(0, 0, 0, 0));
}

#[test]
fn compositing_mode() {
    let mode = CompositingMode::new();
    assert_eq!(
        (mode.blending(), mode.alpha_threshold()),
        (Blending::Replace, 0.0)
    );
    assert_eq!(
        (mode.depth_offset_factor(), mode.depth_offset_units()),
        (0.0, 0.0)
    );
    assert!(mode.is_depth_test_enabled() && mode.is_depth_write_enabled());
    assert!(mode.is_color_write_enabled() && mode.is_alpha_write_enabled());
}

#[test]
fn fog() {
    let fog = Fog::new();
    assert_eq!((fog.mode(), fog.color()), (FogMode::Linear, Color::BLACK));
    assert_eq!(
        (fog.density(), fog.near_distance(), fog.far_distance()),
        (1.0, 0.0, 1.0)
    );
}

#[test]
fn material() {
    let material = Material::new();
    assert_eq!(material.ambient(), Color::from_rgb(0x333333));
    assert_eq!(material.diffuse(), Color::from_argb(0xFFCCCCCC));
    assert_eq!(
        [material.emissive(), material.specular()],
        [Color::BLACK; 2]
    );
    assert_eq!(material.shininess(), 0.0);
    assert!(!material.is_vertex_color_tracking_enabled());
}

#[test]
fn polygon_mode() {
    let mode = PolygonMode::new();
    assert_eq!(
        (mode.culling(), mode.shading()),
        (Culling::Back, Shading::Smooth)
    );
    assert_eq!(mode.winding(), Winding::CounterClockwise);
    assert!(!mode.is_two_sided_lighting_enabled());
    assert!(!mode.is_local_camera_lighting_enabled() && !mode.is_perspective_correction_enabled());
}

#[test]
fn texture_2d() {
    let mut scene = Scene::new();
    let texture = texture(&mut scene);
    let texture = &scene[texture];
    assert_eq!([texture.wrap_s(), texture.wrap_t()], [Wrap::Repeat; 2]);
    assert_eq!(texture.level_filter(), LevelFilter::BaseLevel);
    assert_eq!(texture.image_filter(), ImageFilter::Nearest);
    assert_eq!(texture.blending(), TextureFunction::Modulate);
    assert_eq!(texture.blend_color(), Color::BLACK);
    assert_eq!(texture.composite_transform(), Mat4::IDENTITY);
}

#[test]
fn vertices_and_pixels() {
    let buffer = VertexBuffer::new();
    assert_eq!(
        (buffer.vertex_count(), buffer.default_color()),
        (0, Color::WHITE)
    );
    assert_eq!((buffer.positions(), buffer.tex_coords(0)), (None, None));
    assert_eq!((buffer.normals(), buffer.colors()), (None, None));

    let array = VertexArray::new(3, 3, ComponentType::Byte).unwrap();
    assert_eq!(array.data(), VertexData::Bytes(&[0; 9]));

    let image = Image2D::mutable(ImageFormat::LuminanceAlpha, 3, 1).unwrap();
    assert!(image.is_mutable());
    assert_eq!(image.pixels(), [255; 6]);
}

#[test]
fn colours_without_alpha_ignore_it() {
    let (given, kept) = (Color::from_argb(0x12345678), Color::from_rgb(0x345678));
    assert_eq!(Light::new().with_color(given).color(), kept);
    assert_eq!(Fog::new().with_color(given).color(), kept);
    let material = Material::matte(given)
        .with_emissive(given)
        .with_specular(given);
    assert_eq!(
        [material.ambient(), material.emissive(), material.specular()],
        [kept; 3]
    );
    assert_eq!(material.diffuse(), given);
}

#[test]
fn constants_have_the_numbers_of_the_java_api() {
    macro_rules! assert_codes {
        ($($ty:ident from $first:literal: $($value:ident),+;)+) => {
            $(for (value, code) in [$($ty::$value),+].into_iter().zip($first..) {
                assert_eq!((value.code(), $ty::from_code(code)), (code, Some(value)));
            }
            assert_eq!($ty::from_code($first - 1), None);)+
        };
    }
    assert_codes! {
        ImageMode from 32: Border, Repeat;
        Blending from 64: Alpha, AlphaAdd, Modulate, ModulateX2, Replace;
        FogMode from 80: Exponential, Linear;
        ImageFormat from 96: Alpha, Luminance, LuminanceAlpha, Rgb, Rgba;
        LightMode from 128: Ambient, Directional, Omni, Spot;
        AlignmentTarget from 145: Origin, XAxis, YAxis, ZAxis;
        Culling from 160: Back, Front, None;
        Shading from 164: Flat, Smooth;
        Winding from 168: CounterClockwise, Clockwise;
        Interpolation from 176: Linear, Slerp, Spline, Squad, Step;
        RepeatMode from 192: Constant, Loop;
        LevelFilter from 208: BaseLevel, Linear, Nearest;
        ImageFilter from 209: Linear, Nearest;
        TextureFunction from 224: Add, Blend, Decal, Modulate, Replace;
        Wrap from 240: Clamp, Repeat;
        Property from 256: Alpha, AmbientColor, Color, Crop, Density, DiffuseColor, EmissiveColor,
            FarDistance, FieldOfView, Intensity, MorphWeights, NearDistance, Orientation,
            Pickability, Scale, Shininess, SpecularColor, SpotAngle, SpotExponent, Translation,
            Visibility;
    }
}
