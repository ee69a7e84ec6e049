//! Bad input is refused with its cause, and changes nothing.

use m3g::glam::{Mat4, Vec4};
use m3g::gles::*;

use crate::Picture;
use m3g_test_scenes::{HEIGHT, TestDraw, WIDTH, array};

#[track_caller]
fn assert_refused<T>(result: Result<T, Error>, cause: &str) {
    let message = result.err().expect("it was accepted").to_string();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn impossible_targets() {
    for (width, height) in [(0, 4), (4, 0), (MAX_SIDE + 1, 1), (u32::MAX, u32::MAX)] {
        let cause = format!("a size of {width}x{height}");
        assert_refused(Surface::new(width, height, Config::default()), &cause);
        assert_refused(PixelsMut::rgba8(&mut [], width, height, usize::MAX), &cause);
        assert_refused(Texture::new(width, height, PixelFormat::Rgb8, &[]), &cause);
    }
    assert_refused(
        PixelsMut::rgba8(&mut [0; 64], 4, 4, 15),
        "stride of 15 bytes is less than the 16",
    );
    assert_refused(
        PixelsMut::rgba8(&mut [0; 75], 4, 4, 20),
        "76 bytes are needed, but 75",
    );
    assert_refused(
        PixelsMut::argb32(&mut [0; 16], 4, 4, usize::MAX),
        "too short",
    );
}

#[test]
fn impossible_arrays() {
    assert_refused(Array::new::<f32>(0, &[]), "cannot have 0 components");
    assert_refused(Array::new(5, &[0.0; 5]), "cannot have 5 components");
    assert_refused(Array::new(3, &[0_i16; 7]), "7 values do not divide");
    let layout = |offset, stride| ArrayLayout::interleaved(ComponentType::Short, 3, offset, stride);
    assert_refused(
        Array::from_bytes(layout(0, 5), 1, &[0; 64]),
        "stride of 5 bytes is less than the 6",
    );
    assert_refused(
        Array::from_bytes(layout(2, 8), 3, &[0; 23]),
        "24 bytes are needed, but 23",
    );
    assert_refused(
        Array::from_bytes(layout(usize::MAX, 8), 1, &[0; 64]),
        "too short",
    );
    assert_refused(
        Array::from_bytes(layout(0, 8), usize::MAX, &[0; 64]),
        "too short",
    );
    assert_refused(
        Array::from_bytes(
            ArrayLayout::packed(ComponentType::Float, usize::MAX),
            1,
            &[],
        ),
        "components",
    );

    let mut pair = array([[1.0, 2.0], [3.0, 4.0]]);
    assert_refused(
        pair.write(1, &[0.0; 4]),
        "vertex 2 is needed, but an array has only 2",
    );
    assert_refused(pair.write(usize::MAX, &[0.0; 2]), "has only 2");
    assert_refused(pair.write(0, &[0.0; 3]), "3 values do not divide");
    assert!(pair.values().eq([1.0, 2.0, 3.0, 4.0]));
}

#[test]
fn impossible_textures() {
    assert_refused(
        Texture::new(3, 2, PixelFormat::Rgb565, &[0; 11]),
        "12 bytes are needed, but 11",
    );
    let paletted = |levels, len| {
        Texture::from_paletted(
            4,
            2,
            PaletteFormat::Index4(PixelFormat::Rgb8),
            levels,
            &vec![0; len],
        )
    };
    assert_refused(paletted(3, 53), "54 bytes are needed, but 53");
    assert_refused(paletted(4, 99), "no mipmap level 3");
    assert_refused(paletted(usize::MAX, 99), "no mipmap level");

    let mut texture = Texture::new(4, 2, PixelFormat::Luminance8, &[7; 8]).unwrap();
    let before = texture.content_id();
    let mut write =
        |level, rect, len| texture.write(level, rect, PixelFormat::Luminance8, &vec![0; len]);
    assert_refused(write(3, Rect::from_size(1, 1), 1), "no mipmap level 3");
    assert_refused(
        write(1, Rect::new(1, 0, 2, 1), 2),
        "2x1 at (1, 0) does not lie within 2x1",
    );
    assert_refused(
        write(0, Rect::new(i32::MAX, -1, u32::MAX, 1), 8),
        "does not lie within",
    );
    assert_refused(
        write(1, Rect::from_size(2, 1), 1),
        "2 bytes are needed, but 1",
    );
    assert_eq!((texture.content_id(), texture.level_count()), (before, 1));
}

#[test]
fn impossible_draws_record_nothing() {
    let TestDraw {
        vertices, indices, ..
    } = TestDraw::full_screen(0.0, Vec4::ONE);
    let mut foreign = None;
    Picture::new(Config::default(), |pass| {
        foreign = Some(pass.prepare(&State::default()))
    });
    let picture = Picture::new(Config::default(), |pass| {
        let state = pass.prepare(&State::default());
        assert_refused(
            pass.draw(foreign.unwrap(), Draw::new(&vertices, &indices)),
            "another pass",
        );
        let beyond = Indices::new(Primitive::Triangles, &[0, 1, u32::MAX]);
        assert_refused(
            pass.draw(state, Draw::new(&vertices, &beyond)),
            "vertex 4294967295 is needed, but an array has only 4",
        );

        let mut short = vertices.clone();
        short.tex_coords[3] = Some(array([[0.0; 2]; 3]));
        assert_refused(
            pass.draw(state, Draw::new(&short, &indices)),
            "vertex 3 is needed, but an array has only 3",
        );

        let mut skinned = vertices.clone();
        skinned.skin = Some(Skin::new(
            [[Influence {
                matrix: 2,
                weight: 0.25,
            }; 4]; 4],
        ));
        let draw = Draw::new(&skinned, &indices).with_palette(&[Mat4::IDENTITY; 2]);
        assert_refused(
            pass.draw(state, draw),
            "palette matrix 2 is needed, but the draw has only 2",
        );
        assert_eq!(pass.commands().count(), 1, "only the clear");
    });
    assert!(picture.pixels().iter().all(|&pixel| pixel == [0; 4]));
}

#[test]
fn reading_beyond_the_surface() {
    Picture::new(Config::default(), |pass| {
        for rect in [
            Rect::new(-1, 0, 4, 4),
            Rect::new(1, 0, WIDTH, 4),
            Rect::new(0, 1, 4, HEIGHT),
            Rect::new(3, 3, 0, 1),
        ] {
            assert_refused(
                pass.read_pixels(rect),
                &format!("{rect} does not lie within {WIDTH}x{HEIGHT}"),
            );
        }
        let mut texture = Texture::new(4, 4, PixelFormat::Alpha8, &[9; 16]).unwrap();
        assert_refused(
            pass.copy_to_texture(Rect::from_size(3, 3), &mut texture, 0, 2, 0),
            "does not lie within 4x4",
        );
        assert!(
            texture
                .texels(0)
                .unwrap()
                .all(|texel| texel == [0, 0, 0, 9])
        );
    });
}

#[test]
fn an_instruction_set_that_the_processor_lacks() {
    let lacking = if cfg!(target_arch = "x86_64") {
        SimdLevel::Neon
    } else {
        SimdLevel::Avx2
    };
    let mut context = Context::new();
    assert_refused(
        context.set_simd_level(lacking),
        &format!("does not support {lacking}"),
    );
    assert_eq!(context.simd_level(), SimdLevel::best());
}

#[test]
fn too_few_vertices_for_a_primitive_are_no_error() {
    use Primitive::*;
    let cases = [
        (Points, 0),
        (Lines, 1),
        (LineStrip, 1),
        (LineLoop, 1),
        (Triangles, 2),
        (TriangleStrip, 2),
        (TriangleFan, 0),
    ];
    let draws = cases.map(|(primitive, count)| {
        TestDraw::new(
            primitive,
            array([[0.0, 0.0], [0.5, 0.5]].into_iter().take(count)),
        )
    });
    assert!(
        Picture::of(Config::default(), &draws)
            .pixels()
            .iter()
            .all(|&pixel| pixel == [0; 4])
    );
}

#[test]
fn impossible_cubes() {
    assert_eq!(
        Texture::cube(0, PixelFormat::Rgb8, [&[]; 6]).err(),
        Some(Error::CubeSide(0))
    );
    assert_refused(
        Texture::cube(1, PixelFormat::Rgb8, [&[0; 2]; 6]),
        "3 bytes are needed, but 2",
    );
}

#[test]
fn only_a_cube_has_faces() {
    let (format, texel, whole) = (PixelFormat::Rgb8, &[0; 3][..], Rect::from_size(1, 1));
    let mut cube = Texture::cube(1, format, [texel; 6]).unwrap();
    assert_eq!(cube.write(0, whole, format, texel), Err(Error::MissingFace));
    let mut flat = Texture::new(1, 1, format, texel).unwrap();
    assert_eq!(
        flat.write_face(CubeFace::ALL[0], 0, whole, format, texel),
        Err(Error::NoFaces)
    );
}
