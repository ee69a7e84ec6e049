//! What Mesa lacks, gets wrong or is free to do otherwise, against the formulas of ES 1.1.

mod pipeline;
mod rasterization;
mod sampling;

use m3g::glam::Vec2;
use m3g::gles::*;

use crate::{Picture, in_pixels};
use m3g_test_scenes::{TestDraw, array};

const MIDDLE: Vec2 = Vec2::new(41.3, 34.8);

fn drawn(figure: TestDraw) -> Picture {
    Picture::of(Config::default(), &[figure])
}

fn placed(primitive: Primitive, places: &[Vec2]) -> TestDraw {
    let figure = TestDraw::new(primitive, array(places.iter().map(Vec2::to_array)));
    figure.with(|figure| figure.state.projection = in_pixels())
}

fn point(shape: PointShape, size: f32) -> TestDraw {
    placed(Primitive::Points, &[MIDDLE])
        .with(|point| (point.state.points.shape, point.state.points.size) = (shape, size))
}

/// The sum of alpha, in pixels.
fn area(picture: &Picture) -> f32 {
    picture
        .pixels()
        .iter()
        .map(|pixel| f32::from(pixel[3]) / 255.0)
        .sum()
}

#[track_caller]
fn assert_near(got: f32, expected: f32, slack: f32) {
    assert!(
        (got - expected).abs() <= slack,
        "{got} is not within {slack} of {expected}"
    );
}
