//! The extension pack, and the two pieces of ES 2.0 that M3G 2.0 needs.

use m3g::glam::{Mat4, Quat, Vec3, Vec4};
use m3g::gles::*;
use m3g_mesa::Api;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::variants::*;
use m3g_test_scenes::{TestDraw, TestScene, array};

use crate::harness::{APPROXIMATE, EXACT, FramePair, Harness};
use crate::models::{card, dome, first_unit, noise, star, textured_card};

fn cube_unit(side: u32) -> TextureUnit {
    let mut unit = TextureUnit::new(Random::new(3).cube_map(side, PixelFormat::Rgba8));
    unit.function = TextureFunction::Replace;
    unit
}

/// The card, with directions that spread over five faces.
fn cube_card(unit: TextureUnit) -> TestDraw {
    let directions = [
        [-2.1, -1.9, 1.0],
        [1.8, -2.2, 1.0],
        [-2.0, 2.3, 1.0],
        [2.2, 1.7, 1.0],
    ];
    card().with(|card| {
        card.vertices.tex_coords[0] = Some(array(directions));
        card.state.textures[0] = Some(unit);
    })
}

#[test]
fn mirrored_repeat() {
    let wraps = [Wrap::Repeat, Wrap::ClampToEdge, Wrap::MirroredRepeat];
    let pairs = Vec::from_iter(wraps.into_iter().flat_map(|s| wraps.map(|t| (s, t))));
    for &filter in FILTERS {
        Harness::es().sweep(
            "wrap",
            &textured_card(PixelFormat::Rgba8),
            &pairs,
            |card, (s, t)| {
                let unit = first_unit(card);
                (unit.wrap_s, unit.wrap_t, unit.mag_filter, unit.min_filter) =
                    (s, t, filter, filter);
                unit.matrix = Mat4::from_scale(Vec3::splat(2.3));
            },
        );
    }
}

#[test]
fn every_face_of_a_cube_map() {
    let turns = [
        Vec3::Z,
        Vec3::NEG_Z,
        Vec3::X,
        Vec3::NEG_X,
        Vec3::Y,
        Vec3::NEG_Y,
    ];
    for &filter in FILTERS {
        Harness::es().sweep("face", &cube_card(cube_unit(3)), &turns, |card, axis| {
            let unit = first_unit(card);
            unit.matrix = Mat4::from_quat(Quat::from_rotation_arc(Vec3::Z, axis));
            (unit.mag_filter, unit.min_filter) = (filter, filter);
        });
    }
}

/// Each level has a grey of its own, as in the case for flat textures.
#[test]
fn level_of_detail_of_a_cube_map() {
    let mut unit = cube_unit(512);
    for (level, face) in (0..10).flat_map(|level| CubeFace::ALL.map(|face| (level, face))) {
        let (side, grey) = (512 >> level, 28 * level as u8);
        let texels = vec![grey; (side * side) as usize];
        unit.texture
            .write_face(
                face,
                level,
                Rect::from_size(side, side),
                PixelFormat::Luminance8,
                &texels,
            )
            .unwrap();
    }
    let card = cube_card(unit).with(|card| first_unit(card).mipmap_filter = Some(Filter::Linear));
    let mut harness = Harness::es().allowing(APPROXIMATE);
    for axis in [Vec3::Z, Vec3::NEG_X, Vec3::Y] {
        harness.sweep("cube mipmaps", &card, &[0.1, 0.2, 0.4], |card, spread| {
            first_unit(card).matrix = Mat4::from_quat(Quat::from_rotation_arc(Vec3::Z, axis))
                * Mat4::from_scale(Vec3::new(spread, spread, 1.0));
        });
    }
}

#[test]
fn generated_coordinates() {
    let modes = [
        None,
        Some(CoordinateGeneration::NormalMap),
        Some(CoordinateGeneration::ReflectionMap),
    ];
    for unit in [cube_unit(4), noise(1, PixelFormat::Rgba8)] {
        for length in [
            None,
            Some(NormalLength::AsTransformed),
            Some(NormalLength::Rescale),
        ] {
            let dome = dome().with(|dome| {
                dome.modelview *= Mat4::from_scale(Vec3::splat(1.3));
                dome.state.textures[0] = Some(unit.clone());
                first_unit(dome).coordinates = Vec4::new(0.3, 0.2, 1.0, 1.0);
                dome.state.lighting =
                    dome.state
                        .lighting
                        .zip(length)
                        .map(|(mut lighting, length)| {
                            lighting.normals = length;
                            lighting
                        });
            });
            Harness::new(Api::Desktop).sweep("generation", &dome, &modes, |dome, mode| {
                first_unit(dome).generation = mode
            });
        }
    }
}

#[test]
fn the_crossbar() {
    let card = card().with(|card| {
        for (seed, unit) in (0..).zip(&mut card.state.textures) {
            unit.insert(noise(seed, PixelFormat::Rgba8)).function = TextureFunction::Decal;
        }
    });
    for unit in [0, 3] {
        Harness::es().sweep("crossbar", &card, CROSSBAR_SOURCES, |card, source| {
            let both = Combiner::new(Operation::AddSigned, source, Source::Previous);
            card.state.textures[unit].as_mut().unwrap().function = TextureFunction::Combine {
                color: both,
                alpha: both,
            };
        });
    }
}

#[test]
fn blend_equations_and_separate_factors() {
    let plain = BlendFunction::new(
        BlendEquation::Add,
        BlendFactor::SourceAlpha,
        BlendFactor::OneMinusSourceAlpha,
    );
    let mut harness = Harness::es();
    for is_alpha in [false, true] {
        let blend = |changed| {
            if is_alpha {
                Blend::separate(plain, changed)
            } else {
                Blend::separate(changed, plain)
            }
        };
        harness.sweep("equation", &card(), BLEND_EQUATIONS, |card, equation| {
            card.state.blend = blend(BlendFunction::new(
                equation,
                plain.source,
                plain.destination,
            ))
        });
        let factors = [
            BlendFactor::Zero,
            BlendFactor::One,
            BlendFactor::DestinationAlpha,
        ];
        harness.sweep("factor", &card(), &factors, |card, factor| {
            card.state.blend = blend(BlendFunction::new(
                plain.equation,
                factor,
                plain.destination,
            ))
        });
    }
}

#[test]
fn the_blend_colour() {
    Harness::new(Api::Desktop).sweep("constant", &card(), CONSTANT_FACTORS, |card, factor| {
        card.state.blend = Blend::Factors(factor, BlendFactor::OneMinusSourceAlpha);
        card.state.blend_color = Vec4::new(0.9, 0.1, 0.6, 0.3);
    });
}

#[test]
fn wrapping_stencil_operations() {
    let operations = [
        &[StencilOp::Increment, StencilOp::Decrement],
        WRAPPING_STENCIL_OPS,
    ]
    .concat();
    Harness::es().sweep(
        "wrap",
        &TestDraw::full_screen(0.2, Vec4::ONE),
        &operations,
        |quad, operation| {
            quad.state
                .stencil_test
                .insert(StencilTest::new(Compare::Always, 0))
                .on_pass = operation
        },
    );
}

/// The star's triangles overlap and face both ways, and at the nearer place some are clipped.
#[test]
fn a_stencil_test_for_back_faces() {
    for nearer in [0.0, 0.8] {
        let star = star(Primitive::TriangleFan).with(|star| {
            star.modelview.w_axis.z += nearer;
            star.state
                .stencil_test
                .insert(StencilTest::new(Compare::NotEqual, 2))
                .on_pass = StencilOp::IncrementWrap;
        });
        let operations = [
            None,
            Some(StencilOp::DecrementWrap),
            Some(StencilOp::Invert),
        ];
        Harness::new(Api::Desktop).sweep("back faces", &star, &operations, |star, operation| {
            star.state.back_stencil_test = operation.map(|operation| {
                let mut test = StencilTest::new(Compare::NotEqual, 1);
                test.on_pass = operation;
                test
            })
        });
    }
}

/// Each side draws into its own copy of a texture, and then shows that.
#[test]
fn drawing_into_a_texture() {
    const SIDE: u32 = 32;
    let flat = Texture::new(
        SIDE,
        SIDE,
        PixelFormat::Rgba8,
        &[90; (4 * SIDE * SIDE) as usize],
    )
    .unwrap();
    let faces = [None, Some(CubeFace::PositiveZ), Some(CubeFace::NegativeY)];
    for face in faces {
        let mut harness = Harness::es();
        let before = face.map_or(TextureUnit::new(flat.clone()), |_| cube_unit(SIDE));
        let mut after = before.clone();
        let picture = card().with(|card| card.state.blend = Blend::ALPHA);
        let mut config = Config::default();
        config.depth = false;
        let drawn = harness
            .context
            .draw_to_texture(&mut after.texture, face, 0, config, |pass| {
                let flip = Mat4::from_scale(Vec3::new(1.0, -1.0, 1.0));
                picture
                    .clone()
                    .with(|card| card.state.projection = flip * card.state.projection)
                    .record(pass);
                harness.mesa.replay_into(&before, face, 0, pass).unwrap();
                pass.discard_commands();
                picture.record(pass);
                Ok(())
            });
        drawn.unwrap();

        let [ours, mesas] = [after, before].map(|unit| TestScene::of(cube_card(unit)));
        let drawn_by_mesa = mesas.draw(&mut harness.context, |pass, buffer| {
            harness.mesa.replay(pass).unwrap();
            FramePair::take(buffer, pass, &mut harness.mesa)
        });
        let pair = &drawn_by_mesa[0];
        assert!(
            !pair.difference(&pair.ours).passes(EXACT),
            "{face:?}: Mesa drew nothing"
        );
        let difference = pair.difference(&ours.pictures(&mut harness.context)[0]);
        assert!(difference.passes(EXACT), "{face:?}: {difference}");
    }
}
