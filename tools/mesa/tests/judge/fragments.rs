//! Fog, the tests, blending, masks, clears and the kinds of surface.

use m3g::glam::{Vec3, Vec4};
use m3g::gles::*;

use crate::harness::Harness;
use crate::models::{card, star};
use m3g_test_scenes::variants::*;
use m3g_test_scenes::{TestDraw, TestScene, array, default_with};

/// Three stripes from top to bottom, each of one colour and one z.
fn stripes(colors: [[u8; 4]; 3], zs: [f32; 3]) -> TestDraw {
    let corners = [
        [0.0, -1.0],
        [0.5, -1.0],
        [0.0, 1.0],
        [0.0, 1.0],
        [0.5, -1.0],
        [0.5, 1.0],
    ];
    let positions = (0..3).flat_map(|n| corners.map(|[x, y]| [x + 0.6 * n as f32 - 0.9, y, zs[n]]));
    TestDraw::new(Primitive::Triangles, array(positions)).with(|stripes| {
        stripes.vertices.colors = Some(array(colors.into_iter().flat_map(|color| [color; 6])));
    })
}

/// Every format holds these colours exactly.
const COLORS: [[u8; 4]; 3] = [[206, 40, 90, 99], [33, 219, 57, 100], [74, 89, 239, 101]];

#[test]
fn fog_modes() {
    let modes = [
        None,
        Some(FogMode::Linear {
            start: 2.2,
            end: 3.0,
        }),
        Some(FogMode::Exp { density: 0.3 }),
        Some(FogMode::Exp2 { density: 0.5 }),
    ];
    Harness::es().sweep("fog", &card(), &modes, |card, mode| {
        card.state.fog = mode.map(|mode| Fog::new(mode, Vec3::new(0.2, 0.9, 0.6)))
    });
}

#[test]
fn scissor() {
    let rects = [
        None,
        Some(Rect::new(17, 9, 41, 30)),
        Some(Rect::new(-9, 33, 200, 200)),
        Some(Rect::new(5, 5, 0, 9)),
    ];
    Harness::es().sweep("scissor", &card(), &rects, |card, rect| {
        card.state.scissor = rect
    });
}

#[test]
fn alpha_test() {
    Harness::es().sweep(
        "alpha",
        &stripes(COLORS, [0.0; 3]),
        COMPARES,
        |stripes, compare| {
            stripes.state.alpha_test = Some(AlphaTest::new(compare, 100.0 / 255.0));
        },
    );
}

#[test]
fn depth_test_and_mask() {
    let mut harness = Harness::es();
    harness.sweep_sketches("depth", COMPARES, |compare| {
        let wall = TestDraw::full_screen(0.0, Vec4::ONE)
            .with(|wall| wall.state.depth_test = Some(DepthTest::new(Compare::Always)));
        let stripes = stripes(COLORS, [-0.5, 0.0, 0.5])
            .with(|stripes| stripes.state.depth_test = Some(DepthTest::new(compare)));
        TestScene {
            draws: vec![wall, stripes.clone()],
            ..TestScene::of(stripes)
        }
    });
    let tests = [
        None,
        Some(DepthTest::new(Compare::Less)),
        Some(DepthTest::read_only(Compare::Less)),
    ];
    harness.sweep("depth mask", &card(), &tests, |card, test| {
        card.state.depth_test = test
    });
}

#[test]
fn polygon_offset() {
    let tested = card().with(|card| card.state.depth_test = Some(DepthTest::new(Compare::Less)));
    Harness::es().sweep(
        "offset",
        &tested,
        &[(0.0, 0.0), (9.0, 0.0), (-9.0, 0.0), (0.0, 2e6), (0.0, -2e6)],
        |card, (factor, units)| {
            card.state.polygon_offset = Some(PolygonOffset::new(factor, units));
        },
    );
}

#[test]
fn stencil_functions_operations_and_masks() {
    let mut harness = Harness::es();
    let quad = TestDraw::full_screen(0.2, Vec4::new(0.3, 0.6, 0.9, 1.0)).with(|quad| {
        quad.state.depth_test = Some(DepthTest::read_only(Compare::Less));
        quad.state.stencil_test = Some(StencilTest::new(Compare::NotEqual, 2));
    });
    fn test(figure: &mut TestDraw) -> &mut StencilTest {
        figure.state.stencil_test.as_mut().unwrap()
    }
    harness.sweep("stencil", &quad, COMPARES, |quad, compare| {
        test(quad).compare = compare
    });
    harness.sweep("on pass", &quad, STENCIL_OPS, |quad, operation| {
        test(quad).on_pass = operation
    });
    harness.sweep("on depth fail", &quad, STENCIL_OPS, |quad, operation| {
        test(quad).on_depth_fail = operation
    });
    harness.sweep("on fail", &quad, STENCIL_OPS, |quad, operation| {
        (test(quad).compare, test(quad).on_fail) = (Compare::Never, operation)
    });
    harness.sweep("read mask", &quad, &[0xff, 0x02, 0x01], |quad, mask| {
        test(quad).read_mask = mask
    });
    harness.sweep("write mask", &quad, &[0xff, 0x0f, 0xa6], |quad, mask| {
        (test(quad).on_pass, test(quad).write_mask) = (StencilOp::Invert, mask)
    });
}

#[test]
fn every_pair_of_blend_factors() {
    let mut harness = Harness::es();
    harness.sweep("source", &card(), &source_factors(), |card, factor| {
        card.state.blend = Blend::Factors(factor, BlendFactor::Zero)
    });
    for source in source_factors() {
        harness.sweep(
            &format!("{source:?} and"),
            &card(),
            &destination_factors(),
            |card, factor| card.state.blend = Blend::Factors(source, factor),
        );
    }
}

#[test]
fn logic_operations_on_every_format() {
    let mut harness = Harness::es();
    for &color in COLOR_FORMATS {
        harness.sweep_sketches(&format!("logic on {color:?}"), LOGIC_OPS, |operation| {
            let mut scene = TestScene::of(
                stripes(COLORS, [0.0; 3])
                    .with(|stripes| stripes.state.blend = Blend::Logic(operation)),
            );
            scene.config.color = color;
            scene
        });
    }
}

#[test]
fn color_masks_in_draws_and_clears() {
    let mut harness = Harness::es();
    let masks = Vec::from_iter((0..16).map(|bits| ColorMask {
        red: bits & 1 != 0,
        green: bits & 2 != 0,
        blue: bits & 4 != 0,
        alpha: bits & 8 != 0,
    }));
    harness.sweep("mask", &card(), &masks, |card, mask| {
        card.state.color_mask = mask
    });
    harness.sweep_sketches("masked clear", &masks, |mask| {
        let mut scene = TestScene::of(card());
        let clear = scene
            .clear
            .insert(Clear::all(Vec4::new(0.1, 0.4, 0.6, 0.85)));
        (clear.color_mask, clear.stencil_mask, clear.scissor) =
            (mask, 0x3c, Some(Rect::new(7, 11, 60, 45)));
        scene.config.stencil = true;
        scene
    });
}

#[test]
fn every_configuration() {
    let mut harness = Harness::es();
    let card = card().with(|card| {
        card.state.blend = Blend::Factors(
            BlendFactor::DestinationAlpha,
            BlendFactor::OneMinusSourceAlpha,
        );
        card.state.depth_test = Some(DepthTest::new(Compare::Less));
        card.state.stencil_test = Some(StencilTest::new(Compare::Less, 2));
    });
    for (&color, samples) in COLOR_FORMATS
        .iter()
        .flat_map(|color| [(color, Samples::One), (color, Samples::Four)])
    {
        harness.sweep_sketches(
            &format!("{color:?} {samples:?}"),
            &[(false, false), (true, false), (false, true), (true, true)],
            |(depth, stencil)| {
                let config = default_with(|config: &mut Config| {
                    (config.color, config.depth, config.stencil, config.samples) =
                        (color, depth, stencil, samples)
                });
                TestScene {
                    config,
                    ..TestScene::of(card.clone())
                }
            },
        );
    }
}

#[test]
fn multisampling() {
    let mut harness = Harness::es();
    let sampled = |figure: TestDraw, change: &dyn Fn(&mut Multisample)| {
        let mut scene = TestScene::of(figure.with(|figure| change(&mut figure.state.multisample)));
        scene.config.samples = Samples::Four;
        scene
    };
    for primitive in [Primitive::TriangleFan, Primitive::Lines] {
        harness.sweep_sketches(&format!("samples of {primitive:?}"), &[false, true], |on| {
            sampled(star(primitive), &|multisample| multisample.enabled = on)
        });
    }
    // ES leaves open where between two quarters of alpha a sample is added.
    let quarters = stripes([63, 127, 191].map(|alpha| [200, 30, 90, alpha]), [0.0; 3]);
    harness.sweep_sketches(
        "alpha to",
        &[(false, false), (true, false), (false, true), (true, true)],
        |(coverage, one)| {
            sampled(quarters.clone(), &|multisample| {
                (multisample.alpha_to_coverage, multisample.alpha_to_one) = (coverage, one)
            })
        },
    );
    for invert in [false, true] {
        harness.sweep_sketches("coverage", &[0.0, 0.25, 0.5, 0.75, 1.0], |coverage| {
            sampled(card(), &|multisample| {
                (multisample.coverage, multisample.invert_coverage) = (coverage, invert)
            })
        });
    }
}
