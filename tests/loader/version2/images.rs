//! Formats, flags, levels and faces.

use m3g::{Color, Image2D, LoadErrorKind};
use serde_json::json;

use super::{assert_dump, assert_fields, last};
use crate::bytes2::{kind::*, *};
use crate::{assert_refused, assert_repaired, strict};

/// A pixel of an ETC1 block, by the formula. `None` if the block's second colour is out of range.
fn etc1(block: u64, x: u32, y: u32) -> Option<[u8; 3]> {
    const PAIRS: [[i32; 2]; 8] = [
        [2, 8],
        [5, 17],
        [9, 29],
        [13, 42],
        [18, 60],
        [24, 80],
        [33, 106],
        [47, 183],
    ];
    let bits = |low: u32, count: u32| (block >> low & ((1 << count) - 1)) as i32;
    let half = (if bits(32, 1) == 0 { x } else { y }) / 2;
    let k = 4 * x + y;
    let shift =
        PAIRS[bits(37 - 3 * half, 3) as usize][bits(k, 1) as usize] * (1 - 2 * bits(16 + k, 1));
    let channel = |low: u32| {
        let base = if bits(33, 1) == 0 {
            bits(low + 4 - 4 * half, 4) * 17
        } else {
            let c = bits(low + 3, 5) + half as i32 * (bits(low, 2) - 4 * bits(low + 2, 1));
            (0..32).contains(&c).then_some(c * 8 + c / 4)?
        };
        Some((base + shift).clamp(0, 255) as u8)
    };
    Some([channel(56)?, channel(48)?, channel(40)?])
}

#[test]
fn etc1_follows_the_formula() {
    let mut random = fastrand::Rng::with_seed(297);
    let (width, height, columns) = (62, 61, 16);
    let blocks =
        std::iter::repeat_with(|| random.u64(..)).filter(|&block| etc1(block, 3, 3).is_some());
    let blocks = Vec::from_iter(blocks.take(256));
    let bytes = Vec::from_iter(blocks.iter().flat_map(|block| block.to_be_bytes()));
    let [down, up] =
        [0, Y_UP].map(|flag| last::<Image2D>(&[image(RGB_ETC | flag, [width, height], &[&bytes])]));
    for (x, y) in (0..width * height).map(|at| (at % width, at / width)) {
        let expected =
            etc1(blocks[(y / 4 * columns + x / 4) as usize], x % 4, y % 4).map(Color::from);
        assert_eq!(
            [down.pixel(x, y), up.pixel(x, height - 1 - y)],
            [expected; 2],
            "at {x}, {y}"
        );
    }
}

#[test]
fn every_16_bit_pixel_has_red_on_top_and_alpha_lowest() {
    let bytes = Vec::from_iter((0..=u16::MAX).flat_map(u16::to_le_bytes));
    for (format, widths) in [
        (RGB565, [5, 6, 5, 0]),
        (RGBA5551, [5, 5, 5, 1]),
        (RGBA4444, [4; 4]),
    ] {
        let image: Image2D = last(&[image(format, [256, 256], &[&bytes])]);
        for (word, color) in (0_u32..).zip(image.colors()) {
            let mut low = 16;
            for (width, channel) in widths.into_iter().zip(color.to_array()) {
                low -= width;
                let most = (1 << width) - 1;
                let share = if width == 0 {
                    1.0
                } else {
                    f64::from(word >> low & most) / f64::from(most)
                };
                assert!(
                    (f64::from(channel) - share * 255.0).abs() < 1.0,
                    "{word:#x} of {format} is {color}"
                );
            }
        }
    }
}

#[test]
fn flags_levels_and_faces() {
    let levels: [&[u8]; 3] = [&[1, 2, 3, 4, 5, 6, 7, 8], &[9, 10], &[11]];
    let paletted = image_base(IMAGE, RGB, false, [2, 1]).byte_list(&[1, 2, 3, 4, 5, 6]);
    let cube = (0..6).fold(
        image_base(IMAGE_CUBE, LUMINANCE | Y_UP, false, [2, 2]),
        |cube, face| cube.levels(&[&[face, 7, 8, 9], &[face]]),
    );
    assert_fields(&[
        (
            image(LUMINANCE | LOSSLESS, [2, 4], &levels),
            json!({
                "format": "Luminance", "mipmapped": true, "pixels": levels[0], "supplied_levels": [1, 2], "level_pixels": [[9, 10], [11]],
            }),
        ),
        (
            image(LUMINANCE | Y_UP, [2, 4], &levels[..2]),
            json!({"pixels": [7, 8, 5, 6, 3, 4, 1, 2], "level_pixels": [[10, 9]]}),
        ),
        (
            image(LUMINANCE | NO_MIPMAPS, [2, 4], &levels[..1]),
            json!({"mipmapped": false, "supplied_levels": []}),
        ),
        (
            image(105, [1, 1], &[&[1]]),
            json!({"format": "Luminance", "pixels": [1]}),
        ),
        (
            image(106, [1, 1], &[&[1, 2]]),
            json!({"format": "LuminanceAlpha", "pixels": [1, 2]}),
        ),
        (
            image(107, [1, 1], &[&[1, 2, 3]]),
            json!({"format": "Rgb", "pixels": [1, 2, 3]}),
        ),
        (
            image(108, [1, 1], &[&[1, 2, 3, 4]]),
            json!({"format": "Rgba", "pixels": [1, 2, 3, 4]}),
        ),
        (
            cube,
            json!({"side": 2, "faces": Vec::from_iter((0..6).map(|face| [8, 9, face, 7]))}),
        ),
    ]);
    let paletted: Image2D = last(&[paletted.levels(&[&[0, 0], &[1]])]);
    assert_eq!(
        paletted.supplied_levels().next().unwrap().1.pixel(0, 0),
        Some(Color::rgb(4, 5, 6))
    );
}

#[test]
fn faulty_images() {
    let short = file(&[image(LUMINANCE, [4, 1], &[&[1; 4], &[2]])]);
    assert_dump(
        &assert_repaired(&short, "take 2 bytes"),
        2,
        &json!({"level_pixels": [[2, 0]]}),
    );
    assert_repaired(
        &file(&[image(RGB_ETC, [5, 1], &[&[0; 8]])]),
        "take 16 bytes",
    );
    for (image, words) in [
        (image(109, [1, 1], &[&[0; 4]]), "format"),
        (image(RGB | 0x2_0000, [1, 1], &[&[0; 3]]), "format"),
        (image(RGB_ETC | Y_UP, [0, 4], &[&[]]), "0x4"),
    ] {
        assert_repaired(&file(&[image]), words);
    }
    for (image, words) in [
        (
            image(LUMINANCE, [2, 1], &[&[0; 2], &[0], &[0]]),
            "level count",
        ),
        (image_base(IMAGE_CUBE, RGB, true, [2, 4]), "2x4"),
    ] {
        assert_refused(&file(&[image]), LoadErrorKind::Value, words);
    }
}

#[test]
fn a_dynamic_image_of_either_length_gets_a_stand_in() {
    for (image, width) in [
        (object(DYNAMIC_IMAGE), 1),
        (image_base(DYNAMIC_IMAGE, RGB, true, [6, 2]), 6),
    ] {
        let result = strict(&file(&[
            image.user_id(5),
            texture(2, [208, 210], [240; 2], 0),
        ]))
        .unwrap();
        assert_eq!(
            result.1.warnings()[0].fault().kind(),
            LoadErrorKind::Unsupported
        );
        assert_dump(
            &result,
            2,
            &json!({"user_id": 5, "mutable": true, "width": width}),
        );
        assert_dump(&result, 3, &json!({"image": 2}));
    }
}
