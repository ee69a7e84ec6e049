//! Arrays, indices, matrices and clipping.

use m3g::glam::camera::rh::proj::opengl::{frustum, orthographic};
use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::gles::*;
use m3g_mesa::MatrixCall;

use crate::harness::Harness;
use crate::models::{card, noise, star};
use m3g_test_scenes::geometry::{encode, normalized, typed};
use m3g_test_scenes::{TestDraw, TestScene, array};

#[test]
fn positions_of_every_type_at_any_stride() {
    let mut harness = Harness::es();
    for component_type in [
        ComponentType::Byte,
        ComponentType::Short,
        ComponentType::Fixed,
        ComponentType::Float,
    ] {
        for components in 2..=4 {
            let corners = [
                [-90.5, -80.0, 9.0, 1.0],
                [95.0, -100.25, -30.0, 1.0],
                [-100.0, 70.0, 40.0, 1.0],
                [120.0, 125.0, 0.0, 2.0],
            ];
            let layout = ArrayLayout::interleaved(component_type, components, 8, 24);
            let mut bytes = vec![0x55; 8 + 4 * 24];
            for (place, corner) in bytes[8..].chunks_mut(24).zip(corners) {
                let vertex = encode(component_type, &corner[..components]);
                place[..vertex.len()].copy_from_slice(&vertex);
            }
            let card = card().with(|card| {
                card.vertices.positions = Array::from_bytes(layout, 4, &bytes).unwrap();
                card.modelview *= Mat4::from_scale(Vec3::splat(0.01));
            });
            harness
                .mesa
                .define_positions(&card.vertices.positions, layout, &bytes);
            harness.agree(
                &format!("{components} of {component_type:?}"),
                &TestScene::of(card),
            );
        }
    }
}

#[test]
fn colors_and_coordinates_of_every_type() {
    let mut harness = Harness::es();
    let colors = Vec::from_iter(
        card()
            .vertices
            .colors
            .unwrap()
            .values()
            .map(|value| value / 255.0),
    );
    for component_type in [
        ComponentType::UnsignedByte,
        ComponentType::Fixed,
        ComponentType::Float,
    ] {
        harness.toggle(
            "colours",
            &card().with(|card| card.vertices.colors = None),
            |card| {
                card.vertices.colors = Some(normalized(component_type, 4, &colors));
            },
        );
    }
    let textured = card().with(|card| card.state.textures[0] = Some(noise(1, PixelFormat::Rgb8)));
    for component_type in [
        ComponentType::Byte,
        ComponentType::Short,
        ComponentType::Fixed,
        ComponentType::Float,
    ] {
        let projective = [
            -1.0, 0.0, 0.0, 1.0, 2.0, 0.0, 0.0, 2.0, -1.0, 1.0, 0.0, 1.0, 3.0, 3.0, 0.0, 3.0,
        ];
        harness.toggle("coordinates", &textured, |card| {
            card.vertices.tex_coords[0] = Some(typed(component_type, 4, &projective))
        });
    }
}

#[test]
fn a_buffer_is_rewritten_in_part() {
    Harness::es().toggle("rewritten", &card(), |card| {
        card.vertices
            .positions
            .write(1, &[0.4, -0.5, -0.6, 0.7])
            .unwrap()
    });
}

#[test]
fn indices_of_8_16_and_32_bits() {
    let mut harness = Harness::es();
    for last in [0xff, 0xffff, 0x1_1000_u32] {
        let corners = [
            (0, [-0.9, -0.8]),
            (last / 2, [0.8, -0.6]),
            (last, [0.1, 0.9]),
        ];
        let place = |n| {
            corners
                .iter()
                .find(|corner| corner.0 == n)
                .map_or([0.0; 2], |corner| corner.1)
        };
        let mut triangle = TestDraw::new(Primitive::Triangles, array((0..=last).map(place)));
        let list = corners.map(|corner| corner.0);
        triangle.indices = Indices::sequential(Primitive::Triangles, 0..0);
        harness.toggle("indices", &triangle, |triangle| {
            triangle.indices = match last {
                0xff => Indices::new(Primitive::Triangles, &list.map(|index| index as u8)),
                0xffff => Indices::new(Primitive::Triangles, &list.map(|index| index as u16)),
                _ => Indices::new(Primitive::Triangles, &list),
            };
        });
    }
}

#[test]
fn viewport_and_depth_range() {
    let mut harness = Harness::es();
    let viewports = [
        None,
        Some(Rect::new(9, 20, 50, 37)),
        Some(Rect::new(-30, -11, 150, 70)),
    ];
    harness.sweep("viewport", &card(), &viewports, |card, viewport| {
        card.state.viewport = viewport
    });
    let tested = card().with(|card| card.state.depth_test = Some(DepthTest::new(Compare::Less)));
    harness.sweep(
        "depth range",
        &tested,
        &[[0.0, 1.0], [0.1, 0.4], [1.0, 0.0]],
        |card, range| card.state.depth_range = range,
    );
}

#[test]
fn near_far_and_user_planes_clip() {
    let mut harness = Harness::es();
    for primitive in [
        Primitive::Points,
        Primitive::LineLoop,
        Primitive::TriangleFan,
    ] {
        let star = star(primitive).with(|star| star.state.lines.width = 2.0);
        harness.sweep("near and far", &star, &[-2.5, 0.0, 1.0], |star, z| {
            star.modelview.w_axis.z += z
        });
        for plane in 0..MAX_CLIP_PLANES {
            let angle = plane as f32;
            harness.toggle("plane", &star, |star| {
                star.state.clip_planes[plane] = Some(Vec4::new(angle.cos(), angle.sin(), 0.1, 0.4))
            });
        }
    }
    harness.toggle("six planes", &card(), |card| {
        card.state.clip_planes = [0.0, 1.0, 2.0, 3.1, 4.2, 5.3_f32]
            .map(|angle| Some(Vec4::new(angle.cos(), angle.sin(), 0.0, 0.6)));
    });
    harness.toggle("far beyond the frame", &card(), |card| {
        card.modelview *= Mat4::from_scale(Vec3::new(5000.0, 1.5, 1.0))
    });
}

#[test]
fn the_matrix_stack() {
    use MatrixCall::*;
    let (from, to) = (Vec3::new(-1.0, -2.0, 1.5), Vec3::new(3.0, 1.0, 9.0));
    let calls = [
        Translate(from),
        Push,
        Rotate(40.0, to),
        Push,
        Scale(from),
        Frustum(from, to),
        Pop,
        Ortho(from, to),
        Multiply(card().modelview),
        Pop,
        Rotate(-200.0, Vec3::Y),
        Load(card().modelview),
        Scale(to),
    ];
    let mut stack = MatrixStack::new();
    for (call, expected) in calls.into_iter().zip(Harness::es().mesa.matrices(&calls)) {
        match call {
            Push => stack.push(),
            Pop => stack.pop().unwrap(),
            Load(matrix) => stack.load(matrix),
            Multiply(matrix) => stack.multiply(matrix),
            Translate(offset) => stack.translate(offset),
            Rotate(degrees, axis) => stack.rotate(degrees, axis),
            Scale(factors) => stack.scale(factors),
            Frustum(from, to) => stack.multiply(frustum(from.x, to.x, from.y, to.y, from.z, to.z)),
            Ortho(from, to) => {
                stack.multiply(orthographic(from.x, to.x, from.y, to.y, from.z, to.z))
            }
        }
        assert!(
            stack.top().abs_diff_eq(expected, 1e-4),
            "after {call:?}: {} against {expected}",
            stack.top()
        );
    }
}
