//! Which pixels and samples are covered.

use std::f32::consts::PI;

use m3g::glam::Vec4;

use super::*;
use m3g_test_scenes::default_with;

fn multisampled() -> Config {
    default_with(|config: &mut Config| config.samples = Samples::Four)
}

/// Each pixel's alpha against the share of its square that is `inside`.
#[track_caller]
fn assert_coverage(picture: &Picture, slack: f32, inside: impl Fn(Vec2) -> bool) {
    for (centre, pixel) in picture.placed() {
        let samples = (0..256_u16)
            .map(|n| centre + Vec2::new(f32::from(n % 16) - 7.5, f32::from(n / 16) - 7.5) / 16.0);
        assert_near(
            f32::from(pixel[3]) / 255.0,
            samples.filter(|&sample| inside(sample)).count() as f32 / 256.0,
            slack,
        );
    }
}

#[test]
fn a_pixel_centre_on_an_edge_belongs_to_the_triangle_below_it_or_to_its_right() {
    let corners = [(10.5, 20.5), (30.5, 20.5), (10.5, 25.5), (30.5, 25.5)].map(Vec2::from);
    let picture = drawn(placed(Primitive::TriangleStrip, &corners));
    assert_eq!(
        (picture.at(10, 20), picture.at(29, 24), area(&picture)),
        ([255; 4], [255; 4], 100.0)
    );
}

#[test]
fn points_shrink_with_their_true_distance_and_are_then_clamped() {
    // The point is 54 from the eye, though it lies in the eye's own plane.
    let side = |size: f32, terms, range| {
        let picture = drawn(point(PointShape::Square, 1.0).with(|point| {
            point.vertices.point_sizes = Some(array([[size]]));
            (
                point.state.points.attenuation,
                point.state.points.size_range,
            ) = (terms, range);
        }));
        area(&picture).sqrt()
    };
    assert_eq!(side(540.0, [0.0, 0.0, 1.0], [0.0, 64.0]), 10.0);
    assert_eq!(side(96.0, [10.0, 1.0, 0.0], [0.0, 64.0]), 12.0);
    assert_eq!(side(540.0, [0.0, 0.0, 1.0], [15.0, 64.0]), 15.0);
    assert_eq!(side(30.0, [1.0, 0.0, 0.0], [0.0, 6.0]), 6.0);
}

#[test]
fn a_smooth_point_covers_its_disc() {
    for size in [3.0, 7.5, 30.0] {
        let picture = drawn(point(PointShape::Smooth, size));
        assert_coverage(&picture, 0.1, |place| place.distance(MIDDLE) <= size / 2.0);
        assert_near(area(&picture), PI * size * size / 4.0, 0.5);
    }
}

#[test]
fn a_smooth_line_covers_its_rectangle() {
    for (width, angle) in [(1.0, 0.0), (0.5, 0.3), (2.5, 0.8), (9.0, 2.0)] {
        let along = Vec2::from_angle(angle);
        let line = placed(
            Primitive::Lines,
            &[MIDDLE - along * 25.0, MIDDLE + along * 25.0],
        );
        let picture = drawn(
            line.with(|line| (line.state.lines.smooth, line.state.lines.width) = (true, width)),
        );
        assert_coverage(&picture, 0.13, |place| {
            along.dot(place - MIDDLE).abs() <= 25.0
                && along.perp_dot(place - MIDDLE).abs() <= width / 2.0
        });
        assert_near(area(&picture) / (50.0 * width), 1.0, 0.02);
    }
}

#[test]
fn a_multisampled_point_is_a_disc_that_fades_below_the_threshold() {
    let disc = Picture::of(multisampled(), &[point(PointShape::Square, 20.0)]);
    assert_coverage(&disc, 0.35, |place| place.distance(MIDDLE) <= 10.0);
    let faded = Picture::of(
        multisampled(),
        &[point(PointShape::Square, 10.0).with(|point| point.state.points.fade_threshold = 20.0)],
    );
    assert_near(area(&faded), area(&disc) / 4.0, 1.0);
    assert_near(
        area(&Picture::of(
            multisampled(),
            &[point(PointShape::Sprite, 10.5)],
        )),
        10.5 * 10.5,
        1.0,
    );
}

#[test]
fn alpha_covers_the_nearest_share_of_the_samples() {
    for alpha in (0..=255_u8).step_by(5) {
        let quad = TestDraw::full_screen(0.0, Vec4::ONE.with_w(f32::from(alpha) / 255.0))
            .with(|quad| quad.state.multisample.alpha_to_coverage = true);
        let samples = (f32::from(alpha) / 255.0 * 4.0).round();
        assert_near(
            Picture::of(multisampled(), &[quad]).at(9, 9)[0].into(),
            samples * 255.0 / 4.0,
            1.0,
        );
    }
}

#[test]
fn alpha_becomes_one_before_it_is_tested() {
    let quad = TestDraw::full_screen(0.0, Vec4::new(1.0, 1.0, 1.0, 0.2)).with(|quad| {
        (quad.state.multisample.alpha_to_one, quad.state.alpha_test) =
            (true, Some(AlphaTest::new(Compare::Greater, 0.5)));
    });
    assert_eq!(
        Picture::of(multisampled(), std::slice::from_ref(&quad)).at(9, 9),
        [255; 4]
    );
    assert_eq!(drawn(quad).at(9, 9), [0; 4]);
}

#[test]
fn with_multisampling_off_all_samples_of_a_pixel_go_together() {
    let tested = |figure: TestDraw| {
        figure.with(|figure| figure.state.depth_test = Some(DepthTest::new(Compare::Less)))
    };
    let triangle = placed(
        Primitive::Triangles,
        &[MIDDLE, Vec2::new(3.0, 9.0), Vec2::new(70.0, 2.0)],
    );
    let draws = [
        tested(triangle.with(|triangle| triangle.state.multisample.enabled = false)),
        tested(TestDraw::full_screen(0.5, Vec4::X)),
    ];
    assert!(
        Picture::of(multisampled(), &draws).pixels()
            == Picture::of(Config::default(), &draws).pixels()
    );
}

#[test]
fn a_wide_point_passes_the_viewport_but_not_the_scissor() {
    let narrow = Some(Rect::new(39, 32, 5, 5));
    let point = point(PointShape::Sprite, 20.0);
    for config in [Config::default(), multisampled()] {
        assert_near(
            area(&Picture::of(
                config,
                &[point.clone().with(|point| point.state.viewport = narrow)],
            )),
            400.0,
            0.5,
        );
        assert_eq!(
            area(&Picture::of(
                config,
                &[point.clone().with(|point| point.state.scissor = narrow)]
            )),
            25.0
        );
    }
}

#[test]
fn polygon_offset_leaves_points_and_lines_alone() {
    for primitive in [Primitive::Points, Primitive::Lines] {
        let figure = placed(primitive, &[MIDDLE, Vec2::splat(9.3)])
            .with(|figure| figure.state.depth_test = Some(DepthTest::new(Compare::Less)));
        let pushed_away = figure
            .clone()
            .with(|figure| figure.state.polygon_offset = Some(PolygonOffset::new(1e3, 1e9)));
        assert!(
            area(&drawn(figure.clone())) > 0.0
                && drawn(pushed_away).pixels() == drawn(figure).pixels()
        );
    }
}

#[test]
fn a_point_whose_centre_is_out_of_view_is_not_drawn() {
    let at = |x| {
        drawn(
            placed(Primitive::Points, &[Vec2::new(x, 30.0)])
                .with(|point| point.state.points.size = 10.0),
        )
    };
    assert_eq!((area(&at(0.1)), area(&at(-0.1))), (50.0, 0.0));
}
