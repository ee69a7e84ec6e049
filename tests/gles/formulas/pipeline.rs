//! Vertices, textures and dither.

use m3g::glam::{Mat4, Vec3, Vec4};

use super::*;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{HEIGHT, WIDTH, default_with};

#[test]
fn lit_colors_are_clamped_at_each_vertex() {
    // The left side is lit to 4 and the right not at all, so the middle is half of 1, not of 4.
    let picture = drawn(TestDraw::full_screen(0.0, Vec4::ONE).with(|quad| {
        quad.vertices.normals = Some(array(
            [Vec3::Z, Vec3::X, Vec3::Z, Vec3::X].map(Into::<[f32; 3]>::into),
        ));
        let lighting = quad.state.lighting.insert(Lighting::default());
        lighting.ambient = Vec3::ZERO;
        lighting.lights[0].insert(Light::default()).diffuse = Vec3::splat(5.0);
    }));
    assert_near(picture.at(WIDTH / 2, 9)[0].into(), 127.5, 1.0);
}

#[test]
fn the_palette_mixes_positions_and_normals() {
    // Half of a slide by 20 pixels, and half of a turn of the normal to +X.
    let turn = Mat4::from_cols(
        Vec4::NEG_Z,
        Vec4::Y,
        Vec4::X,
        MIDDLE.with_y(0.0).extend(MIDDLE.x).extend(1.0),
    );
    let picture = drawn(point(PointShape::Square, 1.0).with(|point| {
        point.palette = vec![Mat4::NAN, Mat4::from_translation(Vec3::X * 20.0), turn];
        point.vertices.skin = Some(Skin::new([[(2, 0.5), (0, 0.0), (1, 0.5), (0, 0.0)]
            .map(|(matrix, weight)| Influence { matrix, weight })]));
        let lighting = point.state.lighting.insert(Lighting::default());
        (
            lighting.ambient,
            lighting.material.diffuse,
            lighting.lights[0],
        ) = (Vec3::ZERO, Vec4::ONE, Some(Light::default()));
    }));
    assert_near(picture.at(51, 34)[0].into(), 127.5, 1.0);
    assert_eq!(area(&picture), 1.0);
}

#[test]
fn dither_picks_a_neighbouring_level_and_keeps_the_mean() {
    let config = default_with(|config: &mut Config| config.color = ColorFormat::Rgb565);
    for value in (0..=255_u8).step_by(3) {
        let picture = Picture::of(
            config,
            &[
                TestDraw::full_screen(0.0, Vec4::splat(f32::from(value) / 255.0))
                    .with(|quad| quad.state.dither = true),
            ],
        );
        for (channel, bits) in [(0, 5), (1, 6), (2, 5)] {
            let exact = f32::from(value) / 255.0 * f32::from((1_u8 << bits) - 1);
            let levels = Vec::from_iter(
                (0..16).map(|n| f32::from(picture.at(n % 4, n / 4)[channel] >> (8 - bits))),
            );
            assert!(
                levels
                    .iter()
                    .all(|&level| level == exact.floor() || level == exact.ceil()),
                "{value}: {levels:?}"
            );
            assert_near(levels.iter().sum::<f32>() / 16.0, exact, 0.25);
        }
    }
}

#[test]
fn each_mipmap_level_is_the_rounded_mean_of_the_one_before() {
    let mut texture = Texture::new(16, 4, PixelFormat::Rgba8, &Random::new(1).bytes(256)).unwrap();
    texture.generate_mipmaps();
    assert_eq!(texture.level_count(), 5);
    for level in 1..5 {
        let (larger, width) = (
            Vec::from_iter(texture.texels(level - 1).unwrap()),
            16 >> level,
        );
        for (n, texel) in texture.texels(level).unwrap().enumerate() {
            let first = n / width * 4 * width + n % width * 2;
            let block =
                [0, 1, 2 * width, 2 * width + 1].map(|step| larger[(first + step) % larger.len()]);
            assert_eq!(
                texel,
                [0, 1, 2, 3].map(|channel| ((block
                    .iter()
                    .map(|texel| u32::from(texel[channel]))
                    .sum::<u32>()
                    + 2)
                    / 4) as u8)
            );
        }
    }
}

#[test]
fn a_blit_crops_each_unit_by_itself() {
    let texels = [[10, 0, 0], [20, 0, 0], [0, 30, 0], [0, 40, 0]];
    let mut unit =
        TextureUnit::new(Texture::new(2, 2, PixelFormat::Rgb8, texels.as_flattened()).unwrap());
    (unit.function, unit.mag_filter) = (TextureFunction::Add, Filter::Nearest);
    let state = default_with(|state: &mut State| state.textures[..2].fill(Some(unit)));
    let mut blit = Blit::new(Vec2::new(4.0, 6.0), Vec2::new(20.0, 10.0));
    blit.color = Vec4::W;
    blit.crops[..2].copy_from_slice(&[
        Some([Vec2::ZERO, Vec2::new(2.0, 1.0)]),
        Some([Vec2::new(2.0, 1.0), Vec2::new(-2.0, 1.0)]),
    ]);
    let picture = Picture::new(Config::default(), |pass| {
        pass.draw_texture(&state, blit).unwrap()
    });
    assert_eq!(
        [picture.at(4, 6), picture.at(23, 15)],
        [[10, 40, 0, 255], [20, 30, 0, 255]]
    );
    assert_eq!(area(&picture), 200.0);
}

#[test]
fn part_of_a_strip_keeps_its_winding() {
    let places = Vec::from_iter(
        (0..8_u8).map(|n| Vec2::new(f32::from(n / 2) * 20.0, f32::from(n % 2) * HEIGHT as f32)),
    );
    let strip =
        placed(Primitive::TriangleStrip, &places).with(|strip| strip.state.cull = Some(Face::Back));
    let picture = Picture::new(Config::default(), |pass| {
        let (state, mut draw) = (
            pass.prepare(&strip.state),
            Draw::new(&strip.vertices, &strip.indices),
        );
        draw.primitives = 1..4;
        pass.draw(state, draw).unwrap();
    });
    assert_near(area(&picture), 3.0 * 10.0 * HEIGHT as f32, 10.0);
}

#[test]
fn a_draw_sees_its_data_as_it_was_when_recorded() {
    let mut quad = TestDraw::full_screen(0.0, Vec4::ONE);
    let unit = quad.state.textures[0].insert(TextureUnit::new(
        Texture::new(1, 1, PixelFormat::Rgb8, &[1, 2, 3]).unwrap(),
    ));
    let mut texture = unit.texture.clone();
    let picture = Picture::new(Config::default(), |pass| {
        quad.record(pass);
        quad.vertices.positions.write(0, &[0.0; 12]).unwrap();
        texture
            .write(0, Rect::from_size(1, 1), PixelFormat::Rgb8, &[9; 3])
            .unwrap();
    });
    assert!(
        picture
            .pixels()
            .iter()
            .all(|&pixel| pixel == [1, 2, 3, 255])
    );
}

#[test]
fn colors_go_to_the_nearest_level_of_565() {
    let config = default_with(|config: &mut Config| config.color = ColorFormat::Rgb565);
    for value in (0..=255_u8).map(|byte| f32::from(byte) / 255.0) {
        let [red, green, ..] =
            Picture::of(config, &[TestDraw::full_screen(0.0, Vec4::splat(value))]).at(0, 0);
        assert_eq!(
            [red >> 3, green >> 2],
            [31.0, 63.0].map(|most| (value * most).round() as u8)
        );
    }
}

#[test]
fn a_shininess_of_zero_gives_a_highlight_wherever_light_falls() {
    // The normal faces the light, and faces away from halfway between that and the eye.
    let picture = drawn(TestDraw::full_screen(0.0, Vec4::ONE).with(|quad| {
        quad.state.normal = Vec3::new(0.6, 0.0, -0.8);
        let lighting = quad.state.lighting.insert(Lighting::default());
        (
            lighting.ambient,
            lighting.material.diffuse,
            lighting.material.specular,
        ) = (Vec3::ZERO, Vec4::W, Vec3::splat(0.4));
        lighting.lights[0].insert(Light::default()).position = Vec4::X;
    }));
    assert_eq!(picture.at(9, 9), [102, 102, 102, 255]);
}

/// The red of a surface that faces the eye, under one light and no other.
fn red_under(change: impl FnOnce(&mut TestDraw, &mut Light, &mut Material)) -> u8 {
    let (mut quad, mut light) = (TestDraw::full_screen(0.0, Vec4::ONE), Light::default());
    let mut lighting = Lighting::default();
    (lighting.ambient, lighting.material.diffuse) = (Vec3::ZERO, Vec4::W);
    (light.diffuse, light.specular) = (Vec3::ONE, Vec3::ONE);
    change(&mut quad, &mut light, &mut lighting.material);
    lighting.lights[0] = Some(light);
    quad.state.lighting = Some(lighting);
    drawn(quad).at(WIDTH / 2, HEIGHT / 2)[0]
}

#[test]
fn a_long_normal_gives_a_highlight_above_one() {
    // At half size the normal is 2 long, and 0.1 × 2³ is 0.8.
    let red = red_under(|quad, _, material| {
        quad.modelview = Mat4::from_scale(Vec3::splat(0.5));
        (material.specular, material.shininess) = (Vec3::splat(0.1), 3.0);
    });
    assert_eq!(red, 204);
}

#[test]
fn a_normal_turned_from_the_half_vector_gives_no_highlight() {
    let red = red_under(|quad, light, material| {
        (quad.state.normal, light.position) = (Vec3::new(0.6, 0.0, -0.8), Vec4::X);
        (material.specular, material.shininess) = (Vec3::ONE, 0.01);
    });
    assert_eq!(red, 0);
}

#[test]
fn a_cutoff_of_180_is_no_spot_whatever_the_exponent() {
    for direction in [Vec3::X, Vec3::Z] {
        let red = red_under(|_, light, material| {
            light.position = Vec4::new(0.0, 0.0, 1000.0, 1.0);
            light.spot = Some(Spot::new(direction, 180.0, 2.0));
            material.diffuse = Vec4::splat(0.8);
        });
        assert_eq!(red, 204);
    }
}

#[test]
fn linear_magnification_lasts_until_lambda_is_a_half_before_nearest_mipmaps() {
    let stripes = [[0_u8; 3], [255; 3]].repeat(64);
    let mut texture = Texture::new(128, 1, PixelFormat::Rgb8, stripes.as_flattened()).unwrap();
    texture.generate_mipmaps();
    let row = |lambda: f32, min_filter, mipmap_filter| {
        let mut unit = TextureUnit::new(texture.clone());
        (unit.mag_filter, unit.min_filter, unit.mipmap_filter) =
            (Filter::Linear, min_filter, mipmap_filter);
        let state = default_with(|state: &mut State| state.textures[0] = Some(unit));
        let blit = Blit::new(Vec2::ZERO, Vec2::new(128.0 / lambda.exp2(), 9.0));
        let picture = Picture::new(Config::default(), |pass| {
            pass.draw_texture(&state, blit).unwrap()
        });
        Vec::from_iter((0..64).map(|x| picture.at(x, 4)))
    };
    let magnified = |lambda| row(lambda, Filter::Linear, None);
    for levels in [Some(Filter::Nearest), Some(Filter::Linear)] {
        assert_eq!(row(0.3, Filter::Nearest, levels), magnified(0.3));
        assert_ne!(row(0.7, Filter::Nearest, levels), magnified(0.7));
    }
    assert_ne!(row(0.3, Filter::Nearest, None), magnified(0.3));
    assert_ne!(
        row(0.3, Filter::Linear, Some(Filter::Linear)),
        magnified(0.3)
    );
}

#[test]
fn a_clear_is_dithered_as_a_fragment_is() {
    let config = default_with(|config: &mut Config| config.color = ColorFormat::Rgb565);
    let color = Vec4::new(0.404, 0.1, 0.77, 1.0);
    for scissor in [None, Some(Rect::new(3, 5, 70, 61))] {
        let [plain, dithered] = [false, true].map(|dither| {
            let mut clear = Clear::all(color);
            (clear.dither, clear.scissor) = (dither, scissor);
            let cleared = Picture::new(config, |pass| pass.clear(clear));
            let quad = TestDraw::full_screen(0.0, color)
                .with(|quad| (quad.state.dither, quad.state.scissor) = (dither, scissor));
            assert!(cleared.pixels() == Picture::of(config, &[quad]).pixels());
            cleared
        });
        assert!(plain.pixels() != dithered.pixels());
    }
}

#[test]
fn the_palette_weights_w_too() {
    // All four coordinates are halved, so the point stays where it is.
    let picture = drawn(point(PointShape::Square, 1.0).with(|point| {
        point.palette = vec![Mat4::IDENTITY];
        let weights = [0.25, 0.25, 0.0, 0.0].map(|weight| Influence { matrix: 0, weight });
        point.vertices.skin = Some(Skin::new([weights]));
    }));
    assert_eq!((picture.at(41, 34), area(&picture)), ([255; 4], 1.0));
}
