//! Images, vertex arrays and buffers, and index buffers.

use m3g::ImageFormat::{Alpha, Luminance, LuminanceAlpha, Rgb, Rgba};

use crate::support::*;

#[test]
fn an_image_needs_a_size_and_enough_bytes() {
    assert_fails(Image2D::new(Rgb, 0, 1, [0; 3]), InvalidArgument);
    assert_fails(Image2D::mutable(Rgb, 1, 0), InvalidArgument);
    assert_fails(
        Image2D::mutable(Rgba, i32::MAX as u32, i32::MAX as u32),
        InvalidArgument,
    );
    assert_fails(Image2D::new(Rgb, 2, 1, [0; 5]), InvalidArgument);
    assert_eq!(Image2D::new(Rgb, 2, 1, [7; 9]).unwrap().pixels(), [7; 6]);
}

#[test]
fn a_short_palette_must_hold_whole_colours() {
    assert_fails(Image2D::paletted(Rgb, 2, 1, [0], [0; 3]), InvalidArgument);
    assert_fails(Image2D::paletted(Rgb, 1, 1, [0], [0; 4]), InvalidArgument);
    Image2D::paletted(Rgb, 1, 1, [0], [0; 3 * 256 + 1]).unwrap();
    let image = Image2D::paletted(LuminanceAlpha, 2, 1, [1, 0], [1, 2, 3, 4]).unwrap();
    assert_eq!(
        Vec::from_iter(image.colors()),
        [Color::rgba(3, 3, 3, 4), Color::rgba(1, 1, 1, 2)]
    );
}

#[test]
fn only_a_mutable_image_can_be_set_and_only_within_itself() {
    let mut fixed = Image2D::new(Alpha, 1, 1, [0]).unwrap();
    assert_fails(fixed.set(0, 0, 1, 1, &[1]), InvalidState);

    let mut image = Image2D::mutable(Alpha, 3, 3).unwrap();
    for [x, y, width, height] in [
        [2, 0, 2, 1],
        [0, 3, 1, 1],
        [0, 0, 0, 1],
        [u32::MAX, 0, 2, 1],
    ] {
        assert_fails(image.set(x, y, width, height, &[0; 9]), InvalidArgument);
    }
    assert_fails(image.set(1, 1, 2, 2, &[0; 3]), InvalidArgument);
    image.set(1, 1, 2, 2, &[1, 2, 3, 4]).unwrap();
    assert_eq!(image.pixels(), [255, 255, 255, 255, 1, 2, 255, 3, 4]);
}

#[test]
fn formats_convert_with_missing_channels_at_full() {
    let converted = |from, pixel: &[u8], to| {
        let image = Image2D::new(from, 1, 1, pixel).unwrap();
        image.to_format(to).pixels().to_vec()
    };
    assert_eq!(converted(Luminance, &[9], Rgba), [9, 9, 9, 255]);
    assert_eq!(converted(Luminance, &[9], Alpha), [9]);
    assert_eq!(converted(Alpha, &[9], Luminance), [9]);
    assert_eq!(converted(Alpha, &[9], Rgba), [255, 255, 255, 9]);
    assert_eq!(converted(Rgba, &[1, 2, 3, 4], Alpha), [4]);
    assert_eq!(converted(Rgb, &[0, 30, 60], LuminanceAlpha), [30, 255]);
    assert_eq!(converted(Rgb, &[0, 30, 60], Alpha), [30]);
}

#[test]
fn a_vertex_array_keeps_its_shape() {
    for (vertices, components) in [(0, 3), (MAX_V2_VERTICES + 1, 3), (1, 0), (1, 5)] {
        assert_fails(
            VertexArray::new(vertices, components, ComponentType::Byte),
            InvalidArgument,
        );
    }
    VertexArray::new(65536, 4, ComponentType::Short).unwrap();

    let mut array = VertexArray::new(3, 3, ComponentType::Byte).unwrap();
    assert_fails(array.set(0, &[0_i16; 3]), InvalidState);
    assert_fails(array.get::<i16>(0..1), InvalidState);
    assert_fails(array.set(0, &[0_i8; 4]), InvalidArgument);
    assert_fails(array.set(2, &[0_i8; 6]), IndexOutOfBounds);
    assert_fails(array.set(usize::MAX, &[0_i8; 3]), IndexOutOfBounds);
    assert_fails(array.get::<i8>(2..4), IndexOutOfBounds);
    array.set(2, &[1_u8, 128, 255]).unwrap();
    assert_eq!(array.get::<i8>(1..3).unwrap(), [0, 0, 0, 1, -128, -1]);
}

#[test]
fn each_use_of_an_array_has_its_shape() {
    let mut scene = Scene::new();
    let buffer = scene.add(VertexBuffer::new());
    let pairs = array(&mut scene, &[[0_i8; 2]]);
    let shorts = array(&mut scene, &[[0_i16; 3]]);
    let fours = array(&mut scene, &[[0_i8; 4]]);
    let ones = array(&mut scene, &[[0_i8]]);
    assert_fails(scene.set_positions(buffer, unscaled(ones)), InvalidArgument);
    for wrong in [pairs, fours] {
        assert_fails(scene.set_normals(buffer, wrong), InvalidArgument);
    }
    assert_fails(scene.set_colors(buffer, pairs), InvalidArgument);
    assert_fails(scene.set_colors(buffer, shorts), InvalidArgument);
    assert_fails(
        scene.set_tex_coords(buffer, 0, unscaled(ones)),
        InvalidArgument,
    );
    assert_fails(
        scene.set_tex_coords(buffer, TEXTURE_UNITS, unscaled(pairs)),
        IndexOutOfBounds,
    );
    assert_eq!(scene[buffer].vertex_count(), 0);

    for array in [pairs, shorts, fours] {
        scene.set_positions(buffer, unscaled(array)).unwrap();
        scene.set_tex_coords(buffer, 0, unscaled(array)).unwrap();
    }
    scene.set_colors(buffer, fours).unwrap();
    scene.set_normals(buffer, shorts).unwrap();
    scene.set_tex_coords(buffer, 1, unscaled(pairs)).unwrap();
}

#[test]
fn only_a_sole_array_can_be_replaced_by_one_of_another_length() {
    let mut scene = Scene::new();
    let buffer = buffer(&mut scene, &[[0; 3]; 2]);
    let (five, six) = (
        array(&mut scene, &[[0_i8; 3]; 5]),
        array(&mut scene, &[[0_i8; 3]; 6]),
    );
    assert_fails(scene.set_normals(buffer, five), InvalidArgument);
    scene.set_positions(buffer, unscaled(five)).unwrap();
    scene.set_normals(buffer, five).unwrap();
    assert_fails(scene.set_positions(buffer, unscaled(six)), InvalidArgument);

    scene.set_positions(buffer, None).unwrap();
    assert_eq!(scene[buffer].vertex_count(), 5);
    scene.set_normals(buffer, None).unwrap();
    assert_eq!(scene[buffer].vertex_count(), 0);
}

#[test]
fn strips_need_three_indices_each_within_the_limit() {
    assert_fails(TriangleStripArray::implicit(0, []), InvalidArgument);
    assert_fails(TriangleStripArray::implicit(0, [3, 2]), InvalidArgument);
    assert_fails(TriangleStripArray::implicit(65533, [3]), IndexOutOfBounds);
    assert_fails(
        TriangleStripArray::implicit(0, [u32::MAX, 4]),
        IndexOutOfBounds,
    );
    assert_fails(TriangleStripArray::new([0, 1, 2], [4]), InvalidArgument);
    assert_eq!(
        TriangleStripArray::implicit(65532, [3])
            .unwrap()
            .max_index(),
        65534
    );
    assert_eq!(
        TriangleStripArray::new([0, 1, 2, 99], [3])
            .unwrap()
            .max_index(),
        2
    );
}

#[test]
fn every_other_triangle_of_a_strip_is_turned_round() {
    let strips = TriangleStripArray::implicit(10, [5, 3]).unwrap();
    let triangles = [[10, 11, 12], [12, 11, 13], [12, 13, 14], [15, 16, 17]];
    assert_eq!(Vec::from_iter(strips.triangles()), triangles);
    assert_eq!(strips.index_count(), 12);

    let joined = TriangleStripArray::from_triangles(&triangles).unwrap();
    assert_eq!(Vec::from_iter(joined.triangles()), triangles);
    assert_eq!(joined.strip_lengths(), [5, 3]);
}
