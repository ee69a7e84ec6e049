//! The order of a mesh's vertices plays no part in its picture.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::*;

use crate::Picture;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{TestDraw, array, default_with};

/// Enough vertices for several chunks, so that a shuffled mesh is gathered.
const SIDE: usize = 70;

/// A lit and skinned sheet whose vertex `order[n]` is stored at `n`.
fn sheet(primitive: Primitive, order: &[usize]) -> TestDraw {
    let place = |vertex: usize| {
        Vec3::new((vertex % SIDE) as f32, (vertex / SIDE) as f32, 35.0) / 35.0 - 1.0
    };
    let mut stored_at = vec![0; order.len()];
    (0..)
        .zip(order)
        .for_each(|(n, &vertex)| stored_at[vertex] = n);
    let cells = (0..SIDE * (SIDE - 1)).filter(|vertex| vertex % SIDE != SIDE - 1);
    let corners =
        cells.flat_map(|first| [0, 1, SIDE, SIDE, 1, SIDE + 1].map(|step| stored_at[first + step]));

    let mut draw = TestDraw::new(
        primitive,
        array(order.iter().map(|&vertex| place(vertex).to_array())),
    );
    draw.indices = Indices::new::<u32>(primitive, &Vec::from_iter(corners));
    draw.vertices.normals = Some(array(
        order
            .iter()
            .map(|&vertex| (place(vertex) + Vec3::Z).to_array()),
    ));
    draw.vertices.colors = Some(array(
        order
            .iter()
            .map(|&vertex| (vertex as u32 * 0x0003_6b95).to_le_bytes()),
    ));
    draw.vertices.skin = Some(Skin::new(order.iter().map(|&vertex| {
        let (matrix, weight) = ((vertex % 3) as u16, (vertex % 5) as f32 / 4.0);
        let unused = Influence::default();
        [
            Influence {
                matrix: matrix + 1,
                weight,
            },
            Influence {
                matrix,
                weight: 1.0 - weight,
            },
            unused,
            unused,
        ]
    })));
    draw.palette = Vec::from_iter((0..4).map(|n| Mat4::from_rotation_z(n as f32 * 0.01)));
    draw.state.lighting = Some(default_with(|lighting: &mut Lighting| {
        (lighting.lights[0], lighting.color_material) = (Some(Light::default()), true);
    }));
    draw
}

#[test]
fn shuffled_vertices_give_the_same_bytes() {
    let in_order = Vec::from_iter(0..SIDE * SIDE);
    let mut shuffled = in_order.clone();
    Random::new(1).0.shuffle(&mut shuffled);
    for primitive in [Primitive::Triangles, Primitive::Lines, Primitive::Points] {
        let [expected, got] = [&in_order, &shuffled]
            .map(|order| Picture::of(Config::default(), &[sheet(primitive, order)]));
        let drawn = expected
            .pixels()
            .iter()
            .filter(|&&pixel| pixel != [0; 4])
            .count();
        assert!(drawn > expected.pixels().len() / 2, "{primitive:?}");
        assert!(got.pixels() == expected.pixels(), "{primitive:?}");
    }
}
