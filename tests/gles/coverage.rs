//! Triangles that share edges cover each pixel exactly once, however they are clipped.

use m3g::glam::camera::rh::proj::opengl::perspective;
use m3g::glam::{Mat4, Quat, Vec2, Vec3, Vec4};
use m3g::gles::*;

use crate::{Picture, in_pixels};
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{HEIGHT, TestDraw, WIDTH, array, default_with};

const CASES: u64 = 150;
/// What one cover adds to red. One sample of four adds a quarter of it.
const ONCE: u8 = 64;

/// A square from −1 to 1 cut into cells, with the inner vertices moved and the diagonals at random.
fn grid(rng: &mut Random, cells: u32) -> (Vec<Vec2>, Vec<u32>) {
    let vertex = |n: u32| {
        let steps = [n % (cells + 1), n / (cells + 1)];
        let inner = steps.iter().all(|step| (1..cells).contains(step));
        let moved = steps.map(|step| step as f32 + if inner { rng.within(-0.2..0.2) } else { 0.0 });
        Vec2::from(moved) * 2.0 / cells as f32 - 1.0
    };
    let points = (0..(cells + 1).pow(2)).map(vertex).collect();
    let mut triangles = Vec::new();
    for first in (0..cells * (cells + 1)).filter(|n| n % (cells + 1) < cells) {
        let mut ring = [first, first + 1, first + cells + 2, first + cells + 1];
        ring.rotate_left(rng.pick(&[0, 1, 2, 3]));
        triangles.extend([
            [ring[0], ring[1], ring[2]],
            rng.pick(&[[0, 2, 3], [3, 2, 0]]).map(|n| ring[n]),
        ]);
    }
    rng.0.shuffle(&mut triangles);
    (points, triangles.into_flattened())
}

fn counting(positions: impl IntoIterator<Item = Vec3>, indices: &[u32]) -> TestDraw {
    TestDraw::new(
        Primitive::Triangles,
        array(positions.into_iter().map(Into::<[f32; 3]>::into)),
    )
    .with(|figure| {
        figure.indices = Indices::new(Primitive::Triangles, indices);
        figure.state.blend = Blend::Factors(BlendFactor::One, BlendFactor::One);
        figure.color = Vec4::X * f32::from(ONCE) / 255.0;
    })
}

/// A flat grid that reaches `reach` pixels from about the middle, at any angle.
fn sheet(rng: &mut Random, reach: f32, cells: u32, place: impl Fn(Vec2) -> Vec2) -> TestDraw {
    let (points, indices) = grid(rng, cells);
    let turn = Vec2::from_angle(if rng.chance(30) {
        0.0
    } else {
        rng.within(0.0..6.3)
    });
    let middle = Vec2::new(WIDTH as f32, HEIGHT as f32) / 2.0 + rng.vec3(-9.0..9.0).truncate();
    let positions = points
        .into_iter()
        .map(|point| place(turn.rotate(point) * reach + middle).extend(0.0));
    counting(positions, &indices).with(|sheet| sheet.state.projection = in_pixels())
}

/// A box around the eye, so that its triangles pass through every plane of the view.
fn room(rng: &mut Random) -> TestDraw {
    let (mut positions, mut indices, cells) = (Vec::new(), Vec::new(), rng.pick(&[1, 2, 4, 8]));
    for side in 0..6 {
        let (points, triangles) = grid(rng, cells);
        indices.extend(triangles.iter().map(|index| index + positions.len() as u32));
        positions.extend(points.iter().map(|point| {
            let mut position = [point.x, point.y, if side < 3 { 1.0 } else { -1.0 }];
            position.rotate_left(side % 3);
            Vec3::from(position)
        }));
    }
    counting(positions, &indices).with(|room| {
        let turn = Quat::from_axis_angle(rng.direction(), rng.within(0.0..6.3));
        room.modelview = Mat4::from_quat(turn) * Mat4::from_translation(rng.vec3(-0.9..0.9));
        room.state.projection =
            perspective(rng.within(0.05..2.0), 1.2, rng.pick(&[0.001, 0.04]), 10.0);
    })
}

fn covers(seed: u64, draws: &[TestDraw]) -> Picture {
    let samples = if seed % 4 == 3 {
        Samples::Four
    } else {
        Samples::One
    };
    Picture::of(
        default_with(|config: &mut Config| config.samples = samples),
        draws,
    )
}

#[track_caller]
fn assert_each_pixel_once(make: impl Fn(&mut Random) -> Vec<TestDraw>) {
    for seed in 0..CASES {
        let picture = covers(seed, &make(&mut Random::new(seed)));
        let wrong = picture.placed().find(|(_, pixel)| pixel[0] != ONCE);
        assert_eq!(wrong, None, "seed {seed}");
    }
}

#[test]
fn triangles_of_any_size() {
    assert_each_pixel_once(|rng| {
        let cells = rng.pick(&[1, 2, 5, 17, 60]);
        vec![sheet(rng, 75.0, cells, |point| point)]
    });
}

#[test]
fn edges_and_corners_on_pixel_centres() {
    assert_each_pixel_once(|rng| vec![sheet(rng, 75.0, 12, |point| point.floor() + 0.5)]);
}

#[test]
fn triangles_that_pass_the_guard_band() {
    assert_each_pixel_once(|rng| {
        let (reach, cells) = (rng.pick(&[3e3, 1e4, 3e4, 1e6]), rng.pick(&[1, 2, 3]));
        vec![sheet(rng, reach, cells, |point| point)]
    });
}

#[test]
fn triangles_that_pass_behind_the_eye() {
    assert_each_pixel_once(|rng| vec![room(rng)]);
}

#[test]
fn the_two_sides_of_user_planes() {
    assert_each_pixel_once(|rng| {
        let (room, count) = (room(rng), rng.pick(&[1, 2, 3]));
        let planes = [(); 3].map(|()| rng.direction().extend(rng.within(-0.3..0.3)));
        let part = |sides: usize| {
            room.clone().with(|part| {
                for (n, plane) in planes.into_iter().enumerate().take(count) {
                    part.state.clip_planes[2 * n] =
                        Some(if sides >> n & 1 == 0 { plane } else { -plane });
                }
            })
        };
        (0..1 << count).map(part).collect()
    });
}

#[test]
fn walls_cut_by_the_near_and_the_far_plane() {
    let (mut shown, mut cut) = (0, 0);
    for seed in 0..CASES {
        let rng = &mut Random::new(seed);
        let (near, far) = (rng.within(0.3..0.8), rng.within(1.0..1.6));
        let room = room(rng).with(|room| room.state.projection = perspective(1.5, 1.2, near, far));
        let (to_room, to_eye) = (room.modelview.inverse(), room.state.projection.inverse());
        // How far along −z the wall is that shows at a place in the picture.
        let depth = |place: Vec2| {
            let device =
                place / Vec2::new(WIDTH as f32, -(HEIGHT as f32)) * 2.0 + Vec2::new(-1.0, 1.0);
            let ray = to_room.transform_vector3(to_eye.project_point3(device.extend(-1.0)) / near);
            ((ray.signum() - to_room.w_axis.truncate()) / ray).min_element()
        };
        for (centre, [red, ..]) in covers(seed, std::slice::from_ref(&room)).placed() {
            let corners = [
                Vec2::NEG_ONE,
                Vec2::ONE,
                Vec2::new(1.0, -1.0),
                Vec2::new(-1.0, 1.0),
            ]
            .map(|corner| depth(centre + corner));
            let margin = corners
                .iter()
                .fold(0.0, |most, corner| (corner - depth(centre)).abs().max(most));
            let inside = (depth(centre) - near).min(far - depth(centre));
            let allowed = if inside > margin {
                ONCE..=ONCE
            } else if inside < -margin {
                0..=0
            } else {
                0..=ONCE
            };
            assert!(allowed.contains(&red), "seed {seed}: {red} at {centre}");
            *(if red == 0 { &mut cut } else { &mut shown }) += 1;
        }
    }
    assert!(
        shown > 100_000 && cut > 100_000,
        "{shown} pixels shown and {cut} cut"
    );
}

#[test]
fn a_line_strip_covers_each_column_once() {
    for seed in 0..CASES {
        let rng = &mut Random::new(seed);
        let joints = (-1..12).map(|n| {
            Vec3::new(
                n as f32 * 8.0 + rng.pick(&[0.0, 0.5, 0.3]),
                rng.within(30.0..37.0),
                0.0,
            )
        });
        let strip = counting(joints, &[]).with(|strip| {
            (strip.indices, strip.state.projection) = (
                Indices::sequential(Primitive::LineStrip, 0..13),
                in_pixels(),
            );
        });
        let picture = covers(0, &[strip]);
        for x in 0..WIDTH {
            let sum: u32 = (0..HEIGHT).map(|y| u32::from(picture.at(x, y)[0])).sum();
            assert_eq!(sum, u32::from(ONCE), "seed {seed}, column {x}");
        }
    }
}
