//! Points, lines and triangles.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::*;

use crate::harness::{APPROXIMATE, Harness};
use crate::models::{card, noise, star};
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::variants::PRIMITIVES;
use m3g_test_scenes::{HEIGHT, TestScene, WIDTH};

#[test]
fn every_primitive() {
    let mut harness = Harness::es();
    for shading in [Shading::Smooth, Shading::Flat] {
        harness.sweep_sketches("primitive", PRIMITIVES, |primitive| {
            TestScene::of(
                star(primitive)
                    .with(|star| (star.state.shading, star.state.lines.width) = (shading, 4.0)),
            )
        });
    }
    harness.toggle("flat", &card(), |card| card.state.shading = Shading::Flat);
}

#[test]
fn culling_and_winding() {
    let (mut harness, strip) = (Harness::es(), star(Primitive::TriangleFan));
    harness.sweep(
        "cull",
        &strip,
        &[
            None,
            Some(Face::Front),
            Some(Face::Back),
            Some(Face::FrontAndBack),
        ],
        |strip, face| strip.state.cull = face,
    );
    let culled = star(Primitive::TriangleStrip).with(|strip| strip.state.cull = Some(Face::Back));
    harness.toggle("winding", &culled, |strip| {
        strip.state.front_face = Winding::Clockwise
    });
}

#[test]
fn point_sizes_and_attenuation() {
    let (mut harness, points) = (Harness::es(), star(Primitive::Points));
    harness.sweep(
        "size",
        &points,
        &[1.0, 2.0, 3.4, 3.6, 17.0],
        |points, size| points.state.points.size = size,
    );
    harness.toggle("size array", &points, |points| {
        points.vertices.point_sizes = Some(Random::new(1).point_sizes(12))
    });
    // Mesa measures the distance along z, which is the true one only on the axis of the view.
    let points = points.with(|points| {
        points.modelview = Mat4::from_scale(Vec3::new(0.001, 0.001, 1.0)) * points.modelview;
        points.state.projection *= Mat4::from_scale(Vec3::new(1000.0, 1000.0, 1.0));
    });
    let terms = [
        [1.0, 0.0, 0.0],
        [0.3, 0.0, 0.0],
        [0.0, 1.0, 0.0],
        [0.0, 0.0, 0.03],
    ];
    harness.sweep("attenuation", &points, &terms, |points, terms| {
        points.state.points.attenuation = terms
    });
    let attenuated = points.with(|points| points.state.points.attenuation = [0.0, 0.0, 0.1]);
    harness.sweep(
        "range",
        &attenuated,
        &[[0.0, 64.0], [12.0, 64.0], [0.0, 5.0]],
        |points, range| points.state.points.size_range = range,
    );
}

#[test]
fn point_sprites() {
    let sprites = star(Primitive::Points).with(|points| {
        (points.state.points.shape, points.state.points.size) = (PointShape::Sprite, 13.3);
        points.state.textures[..2]
            .clone_from_slice(&[1, 2].map(|seed| Some(noise(seed, PixelFormat::Rgb8))));
    });
    Harness::es().sweep(
        "sprite",
        &sprites,
        &[[false, false], [true, false], [false, true], [true, true]],
        |sprites, replaced| {
            sprites
                .state
                .textures
                .iter_mut()
                .flatten()
                .zip(replaced)
                .for_each(|(unit, on)| unit.sprite_coordinates = on);
        },
    );
}

#[test]
fn wide_lines() {
    Harness::es().sweep(
        "width",
        &star(Primitive::LineLoop),
        &[1.0, 2.0, 3.4, 3.6, 7.0],
        |lines, width| lines.state.lines.width = width,
    );
}

/// ES leaves the coverage of the rim open, so a ring of pixels one wide may be off.
#[test]
fn smooth_points() {
    let points = star(Primitive::Points).with(|points| {
        (points.state.blend, points.state.points.shape) = (Blend::ALPHA, PointShape::Smooth)
    });
    // Opaque ones, since Mesa puts coverage in alpha's place where ES multiplies the two.
    let points = points.with(|points| {
        (points.indices, points.vertices.colors) =
            (Indices::new(Primitive::Points, &[0_u8, 4, 8]), None)
    });
    for size in [9.0, 14.5, 20.0] {
        let rims = 3.0 * std::f64::consts::PI * f64::from(size);
        let mut harness = Harness::es().allowing(rims * 100.0 / f64::from(WIDTH * HEIGHT));
        harness.sweep("smooth point", &points, &[1.0, size], |points, size| {
            points.state.points.size = size
        });
    }
}

#[test]
fn smooth_lines() {
    let lines = star(Primitive::Lines)
        .with(|lines| (lines.state.blend, lines.state.lines.smooth) = (Blend::ALPHA, true));
    Harness::es().allowing(APPROXIMATE).sweep(
        "smooth line",
        &lines,
        &[1.0, 3.5, 7.0],
        |lines, width| lines.state.lines.width = width,
    );
}
