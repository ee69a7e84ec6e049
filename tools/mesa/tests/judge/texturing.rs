//! Sampling, the texture environment and draw texture.

use m3g::glam::{Mat4, Vec2, Vec3, Vec4};
use m3g::gles::*;

use crate::harness::{APPROXIMATE, EXACT, FramePair, Harness};
use crate::models::{card, first_unit, noise, textured_card};
use m3g_test_scenes::variants::*;
use m3g_test_scenes::{Buffer, HEIGHT, TestDraw, TestScene, WIDTH};

#[test]
fn filters_wrapping_and_the_texture_matrix() {
    let (mut harness, card) = (Harness::es(), textured_card(PixelFormat::Rgba8));
    for &filter in FILTERS {
        let wraps = Vec::from_iter(
            WRAPS
                .iter()
                .flat_map(|&s| WRAPS.iter().map(move |&t| (s, t))),
        );
        harness.sweep("wrap", &card, &wraps, |card, (s, t)| {
            let unit = first_unit(card);
            (unit.wrap_s, unit.wrap_t, unit.mag_filter, unit.min_filter) = (s, t, filter, filter);
        });
    }
    harness.sweep("magnified", &card, FILTERS, |card, filter| {
        first_unit(card).mag_filter = filter
    });
    let minified = card
        .clone()
        .with(|card| first_unit(card).matrix = Mat4::from_scale(Vec3::splat(17.0)));
    harness.sweep("minified", &minified, FILTERS, |card, filter| {
        first_unit(card).min_filter = filter
    });
    let mut projective = Mat4::from_rotation_z(0.7);
    projective.y_axis.w = 0.5;
    harness.sweep(
        "matrix",
        &card,
        &[Mat4::IDENTITY, Mat4::from_rotation_z(0.7), projective],
        |card, matrix| first_unit(card).matrix = matrix,
    );
    let without = card.with(|card| card.vertices.tex_coords[0] = None);
    harness.toggle("current coordinates", &without, |card| {
        first_unit(card).coordinates = Vec4::new(0.8, 1.3, 0.0, 2.0)
    });
}

/// Each level has a grey of its own, 32 above the last: a pixel is off when the two sides'
/// levels of detail are more than a quarter apart.
#[test]
fn level_of_detail() {
    let mut texture = Texture::new(128, 128, PixelFormat::Luminance8, &[0; 128 * 128]).unwrap();
    for level in 1..8 {
        let side = 128 >> level;
        texture
            .write(
                level,
                Rect::from_size(side, side),
                PixelFormat::Luminance8,
                &[32 * level as u8; 64 * 64],
            )
            .unwrap();
    }
    let card = card().with(|card| {
        card.state.textures[0]
            .insert(TextureUnit::new(texture))
            .function = TextureFunction::Replace
    });
    let mut harness = Harness::es().allowing(APPROXIMATE);
    for zoom in [0.4, 1.0, 3.0, 11.0] {
        harness.sweep(
            "mipmaps",
            &card,
            &[None, Some(Filter::Nearest), Some(Filter::Linear)],
            |card, filter| {
                let unit = first_unit(card);
                (unit.mipmap_filter, unit.matrix) = (filter, Mat4::from_scale(Vec3::splat(zoom)));
            },
        );
    }
}

#[test]
fn every_function_on_every_base_format() {
    let mut harness = Harness::es();
    harness.sweep(
        "function",
        &textured_card(PixelFormat::Rgba8),
        TEXTURE_FUNCTIONS,
        |card, function| first_unit(card).function = function,
    );
    for &format in &PIXEL_FORMATS[..4] {
        // ES leaves decal undefined on textures without colour.
        for &function in TEXTURE_FUNCTIONS
            .iter()
            .filter(|&&function| function != TextureFunction::Decal || format == PixelFormat::Rgb8)
        {
            let card = textured_card(format).with(|card| first_unit(card).function = function);
            harness.agree(&format!("{function:?} of {format:?}"), &TestScene::of(card));
        }
    }
}

#[test]
fn four_units() {
    Harness::es().sweep("units", &card(), &[0, 1, 2, 3, 4], |card, count| {
        let functions = [
            TextureFunction::Modulate,
            TextureFunction::Add,
            TextureFunction::Decal,
            TextureFunction::Blend,
        ];
        for (n, function) in functions.into_iter().enumerate().take(count) {
            card.state.textures[n]
                .insert(noise(n as u64, PixelFormat::Rgba8))
                .function = function;
        }
    });
}

#[test]
fn combiners() {
    let mut harness = Harness::es();
    // On the second unit, so that the previous colour is not the primary one.
    let card = textured_card(PixelFormat::Rgba8)
        .with(|card| card.state.textures[1] = Some(noise(2, PixelFormat::Rgba8)));
    let plain = Combiner::new(Operation::Interpolate, Source::Texture, Source::Previous);
    for is_alpha in [false, true] {
        let combine = |card: &mut TestDraw, change: &dyn Fn(&mut Combiner)| {
            let (mut color, mut alpha) = (plain, plain);
            change(if is_alpha { &mut alpha } else { &mut color });
            card.state.textures[1].as_mut().unwrap().function =
                TextureFunction::Combine { color, alpha };
        };
        let (operations, operands) = if is_alpha {
            (&OPERATIONS[..6], &OPERANDS[2..])
        } else {
            (OPERATIONS, OPERANDS)
        };
        harness.sweep("operation", &card, operations, |card, operation| {
            combine(card, &|combiner| combiner.operation = operation)
        });
        harness.sweep("scale of DOT3", &card, SCALES, |card, scale| {
            let (mut color, mut alpha) = (
                Combiner::new(Operation::Dot3Rgba, Source::Texture, Source::Texture),
                plain,
            );
            (if is_alpha { &mut alpha } else { &mut color }).scale = scale;
            card.state.textures[1].as_mut().unwrap().function =
                TextureFunction::Combine { color, alpha };
        });
        harness.sweep("scale", &card, SCALES, |card, scale| {
            combine(card, &|combiner| combiner.scale = scale)
        });
        for n in 0..3 {
            harness.sweep("source", &card, SOURCES, |card, source| {
                combine(card, &|combiner| combiner.operands[n].0 = source)
            });
            harness.sweep("operand", &card, operands, |card, operand| {
                combine(card, &|combiner| combiner.operands[n].1 = operand)
            });
        }
    }
}

#[test]
fn draw_texture() {
    let mut harness = Harness::es();
    let crops = [
        None,
        Some([Vec2::new(1.0, 0.0), Vec2::new(2.0, 3.0)]),
        Some([Vec2::splat(4.0), Vec2::new(-4.0, -7.0)]),
    ];
    for crop in crops {
        let mut state = State::default();
        // Mesa gets the coordinates of the other units wrong.
        state.textures[0] = Some(noise(1, PixelFormat::Rgba8));
        state.depth_test = Some(DepthTest::new(Compare::Less));
        let mut blit = Blit::new(Vec2::new(-5.0, 7.0), Vec2::new(71.0, 52.0));
        (blit.crops[0], blit.depth, blit.color) = (crop, 0.55, Vec4::new(1.0, 0.8, 0.9, 0.7));

        let mut surface = Surface::new(WIDTH, HEIGHT, Config::default()).unwrap();
        let pass = &mut harness.context.begin(&mut surface);
        pass.clear(Clear::all(Vec4::W));
        card()
            .with(|card| card.state.depth_test = state.depth_test)
            .record(pass);
        harness.mesa.replay(pass).unwrap();
        harness.mesa.draw_texture(&state, blit).unwrap();
        pass.draw_texture(&state, blit).unwrap();
        FramePair::take(Buffer::Color, pass, &mut harness.mesa)
            .assert(&format!("draw texture {crop:?}"), EXACT);
    }
}
