//! The same bytes, however the work is done.

use std::num::NonZeroUsize;

use m3g::glam::{Mat4, Vec4};
use m3g::gles::*;

use crate::Picture;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{HEIGHT, TestDraw, TestScene, WIDTH, array, default_with, read};

fn context(level: SimdLevel, threads: usize) -> Context {
    let mut context = Context::new();
    context.set_simd_level(level).unwrap();
    context
        .set_threads(NonZeroUsize::new(threads).unwrap())
        .unwrap();
    context
}

/// The draws of several random test scenes in one.
fn crowded(seed: u64) -> TestScene {
    let rng = &mut Random::new(seed);
    let mut scene = rng.scene();
    scene.draws.extend((0..3).flat_map(|_| rng.scene().draws));
    scene
}

/// Large enough to be shared out among threads.
fn large_picture(
    context: &mut Context,
    config: Config,
    draw: impl FnOnce(&mut Pass<'_>),
) -> Vec<u8> {
    let mut surface = Surface::new(403, 262, config).unwrap();
    let pass = &mut context.begin(&mut surface);
    pass.clear(Clear::all(Vec4::splat(0.5)));
    draw(pass);
    read(pass)
}

fn record_all(draws: &[TestDraw], pass: &mut Pass<'_>) {
    draws.iter().for_each(|figure| figure.record(pass));
}

#[test]
fn at_every_simd_level() {
    let mut contexts = Vec::from_iter(SimdLevel::available().map(|level| context(level, 1)));
    for seed in crate::seeds(400) {
        let mut rng = Random::new(seed);
        let scene = if seed % 4 == 3 {
            rng.extended_scene()
        } else {
            rng.scene()
        };
        let expected = scene.pictures(&mut contexts[0]);
        for context in &mut contexts[1..] {
            assert!(
                scene.pictures(context) == expected,
                "seed {seed}, {context:?}"
            );
        }
    }
}

/// The core hides and reorders work between the draws of one flush, which must not show.
#[test]
fn whenever_the_pass_is_flushed() {
    for seed in crate::seeds(300) {
        let TestScene { config, draws, .. } = crowded(seed);
        let one_by_one = Picture::new(config, |pass| {
            for figure in &draws {
                figure.record(pass);
                pass.flush();
            }
        });
        assert!(
            one_by_one.pixels() == Picture::of(config, &draws).pixels(),
            "seed {seed}"
        );
    }
}

/// More triangles than the core holds at once, and more draws.
#[test]
fn however_a_large_frame_is_cut_up() {
    const TRIANGLES: usize = 540_000;
    let rng = &mut Random::new(1);
    let triangles = (0..TRIANGLES).flat_map(|_| {
        let middle = rng.vec3(-1.0..1.0);
        [(); 3].map(|()| (middle + rng.vec3(-0.012..0.012)).to_array())
    });
    let mut dust = TestDraw::new(Primitive::Triangles, array(triangles));
    dust.vertices.colors = Some(array(
        (0..3 * TRIANGLES).map(|_| rng.0.u32(..).to_le_bytes()),
    ));
    for blend in [Blend::Replace, Blend::ALPHA] {
        (dust.state.blend, dust.state.depth_test) =
            (blend, Some(DepthTest::new(Compare::LessOrEqual)));
        let picture = |threads, at_once: usize| {
            large_picture(
                &mut context(SimdLevel::best(), threads),
                Config::default(),
                |pass| {
                    let state = pass.prepare(&dust.state);
                    for first in (0..TRIANGLES).step_by(at_once) {
                        let mut draw = Draw::new(&dust.vertices, &dust.indices);
                        draw.primitives = first..first + at_once;
                        pass.draw(state, draw).unwrap();
                    }
                },
            )
        };
        let expected = picture(1, TRIANGLES);
        assert!(expected.iter().filter(|&&channel| channel != 128).count() > expected.len() / 2);
        assert!(
            picture(3, TRIANGLES) == expected && picture(2, 4) == expected,
            "{blend:?}"
        );
    }
}

#[test]
fn on_the_callers_pixels_in_either_order() {
    const STRIDE: usize = WIDTH as usize + 5;
    const PADDING: u32 = 0x1234_5678;
    let mut context = Context::new();
    for seed in crate::seeds(50) {
        let TestScene { config, draws, .. } = crowded(seed);
        let mut words = vec![PADDING; STRIDE * HEIGHT as usize];
        let mut pass = context.begin_pixels(
            PixelsMut::argb32(&mut words, WIDTH, HEIGHT, STRIDE).unwrap(),
            config,
        );
        pass.clear(Clear::all(Vec4::ZERO));
        record_all(&draws, &mut pass);
        drop(pass);
        let expected = Picture::of(config, &draws);
        for (row, expected) in words
            .chunks(STRIDE)
            .zip(expected.pixels().chunks(WIDTH as usize))
        {
            let expected = expected
                .iter()
                .map(|&[r, g, b, a]| u32::from_be_bytes([a, r, g, b]));
            assert!(
                row.iter().copied().eq(expected.chain([PADDING; 5])),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn over_two_passes_on_a_surface() {
    let (mut context, config) = (
        Context::new(),
        default_with(|config: &mut Config| config.stencil = true),
    );
    for seed in crate::seeds(50) {
        let draws = crowded(seed).draws;
        let mut surface = Surface::new(WIDTH, HEIGHT, config).unwrap();
        draws
            .chunks(5)
            .for_each(|draws| record_all(draws, &mut context.begin(&mut surface)));
        assert!(
            surface.pixels() == Picture::of(config, &draws).pixels().as_flattened(),
            "seed {seed}"
        );
    }
}

/// What a second pass with the `Equal` depth test relies on.
#[test]
fn a_triangle_has_the_same_depth_in_any_state() {
    for seed in crate::seeds(100) {
        let rng = &mut Random::new(seed);
        let Some(shaded) = rng
            .scene()
            .draws
            .into_iter()
            .find(|figure| figure.state.lighting.is_some())
        else {
            continue;
        };
        let plain = shaded.clone().with(|plain| {
            let State {
                projection,
                clip_planes,
                ..
            } = plain.state;
            plain.state = default_with(|state: &mut State| {
                (state.projection, state.clip_planes) = (projection, clip_planes)
            });
            (plain.color, plain.vertices.colors, plain.alpha_scale) = (Vec4::ONE, None, 1.0);
            plain.state.depth_test = Some(DepthTest::new(Compare::Less));
            plain.modelview *= Mat4::from_rotation_x(0.3);
        });
        let erasing = plain.clone().with(|again| {
            (again.state.lighting, again.state.textures) =
                (shaded.state.lighting, shaded.state.textures.clone());
            again.state.blend = Blend::Factors(BlendFactor::Zero, BlendFactor::Zero);
            again.state.depth_test = Some(DepthTest::read_only(Compare::Equal));
        });
        let left = Picture::of(Config::default(), &[plain, erasing]);
        assert_eq!(
            left.placed().find(|(_, pixel)| *pixel != [0; 4]),
            None,
            "seed {seed}"
        );
    }
}
