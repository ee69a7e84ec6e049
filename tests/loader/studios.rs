//! What studios and their exporters put in files: other image formats, empty images and unknown constants.

use m3g::{AnimationTrack, Color, Fog, FogMode, Image2D, Mesh};

use crate::bytes::*;
use crate::{assert_repaired, lenient};

fn image(format: u8, side: u32, pixels: &[u8]) -> Object {
    Object::new(10)
        .u8s(&[format, 0])
        .u32s(&[side, side])
        .byte_list(&[])
        .byte_list(pixels)
}

#[test]
fn private_formats_are_decoded_with_a_warning() {
    let (red, clear_red) = (Color::RED, Color::rgba(255, 0, 0, 0));
    // In ATITC and PVRTC the first colour has five bits of red under a top bit, and every pixel takes it.
    let atitc = [0x00, 0x7c, 0, 0, 0, 0, 0, 0];
    let pvrtc = [0, 0, 0, 0, 0x00, 0xfc, 0x00, 0x80];
    let clear_pvrtc = [0, 0, 0, 0, 0x00, 0x0f, 0, 0];
    for (format, block, name, expected) in [
        (101, &[0x00, 0xf8][..], "Rgb565", red),
        (102, &[0x00, 0xf8], "Rgba5551", clear_red),
        (103, &[0x0f, 0xf0], "Rgba4444", red),
        (120, &atitc, "ATITC", red),
        (121, &[[0; 8], atitc].concat(), "ATITC", clear_red),
        (122, &pvrtc, "PVRTC", red),
        (123, &clear_pvrtc, "PVRTC", clear_red),
        (124, &pvrtc, "PVRTC", red),
        (125, &clear_pvrtc, "PVRTC", clear_red),
    ] {
        for side in [2, 16] {
            let (scene, loaded) =
                assert_repaired(&file(&[image(format, side, &block.repeat(256))]), "format");
            assert!(loaded.warnings()[0].repair().contains(name));
            let image = &scene[loaded.find_root::<Image2D>().unwrap()];
            assert!(
                image.width() == side && image.colors().all(|color| color == expected),
                "{format}: {:?}",
                image.pixel(0, 0)
            );
        }
    }
}

#[test]
fn any_bytes_in_a_private_format_load() {
    let mut random = fastrand::Rng::with_seed(7);
    for (format, _) in (120..=125).flat_map(|format| (0..60).map(move |round| (format, round))) {
        let pixels = Vec::from_iter((0..random.usize(..2000)).map(|_| random.u8(..)));
        lenient(&file(&[image(
            format,
            *random.choice(&[1, 8, 12, 24, 32, 32]).unwrap(),
            &pixels,
        )]))
        .unwrap();
    }
}

#[test]
fn a_bad_image_spoils_only_itself() {
    for bad in [
        image(100, 0, &[]),
        image(100, 64, &[]),
        image(117, 8, &[0; 32]),
        image(124, 64, &[0; 8]),
    ] {
        let (scene, loaded) =
            lenient(&file(&[vec![bad, texture(2)], square(4, &[3])].concat())).unwrap();
        assert!(loaded.find_root::<Mesh>().is_some());
        assert!(
            loaded
                .warnings()
                .last()
                .unwrap()
                .repair()
                .contains("placeholder")
        );
        assert_eq!(scene.iter::<Image2D>().count(), 1);
    }
}

#[test]
fn an_unknown_constant_spoils_only_itself() {
    assert_repaired(
        &file(&[Object::new(8).u8s(&[7, 164, 168, 0, 0, 0])]),
        "culling has the unknown value 7",
    );
    for (floats, mode) in [
        (&[6.0, 9.0][..], FogMode::Linear),
        (&[0.5], FogMode::Exponential),
    ] {
        let (scene, loaded) = assert_repaired(
            &file(&[Object::new(7).u8s(&[0, 0, 0, 32]).f32s(floats)]),
            "value 32",
        );
        assert_eq!(scene[loaded.find_root::<Fog>().unwrap()].mode(), mode);
    }
    let keys = Object::new(19)
        .u8s(&[176, 192, 0])
        .u32s(&[9, 0, 0, 1, 1, 0])
        .f32s(&[1.0]);
    let (scene, _) = assert_repaired(
        &file(&[keys, Object::new(2).u32s(&[2, 0, 999]), group(&[])]),
        "value 999",
    );
    assert_eq!(scene.iter::<AnimationTrack>().count(), 0);
}
