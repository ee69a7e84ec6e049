//! PNG and JPEG images, sound and flawed.

use m3g::{Color, Image2D, LoadErrorKind, Loaded, Scene};

use crate::bytes::zlib;
use crate::{lenient, strict};

/// Asserts that only lenient loading gets past the image's one fault.
#[track_caller]
fn assert_repaired(file: &[u8], words: &str) -> (Scene, Loaded) {
    let error = strict(file).expect_err("strict loading should fail");
    assert!(error.to_string().contains(words), "{error}");
    let (scene, loaded) = lenient(file).unwrap();
    assert!(loaded.warnings().iter().map(|it| it.fault()).eq([&error]));
    (scene, loaded)
}

fn image((scene, loaded): (Scene, Loaded)) -> Image2D {
    scene[loaded.find_root::<Image2D>().unwrap()].clone()
}

fn chunk(kind: &[u8; 4], body: &[u8]) -> Vec<u8> {
    let summed = [kind, body].concat();
    let [length, checksum] = [body.len() as u32, crc32fast::hash(&summed)].map(u32::to_be_bytes);
    [&length[..], &summed, &checksum].concat()
}

fn miscounted(mut chunk: Vec<u8>) -> Vec<u8> {
    *chunk.last_mut().unwrap() ^= 1;
    chunk
}

/// A PNG image of two pixels of one byte each, 0 and 1.
fn two_pixels(color_type: png::ColorType, chunks: &[&[u8]]) -> Vec<u8> {
    let header = chunk(
        b"IHDR",
        &[0, 0, 0, 2, 0, 0, 0, 1, 8, color_type as u8, 0, 0, 0],
    );
    let rest = [chunk(b"IDAT", &zlib(&[0, 0, 1])), chunk(b"IEND", &[])].concat();
    [&b"\x89PNG\r\n\x1a\n"[..], &header, &chunks.concat(), &rest].concat()
}

fn paletted(chunks: &[&[u8]]) -> Vec<u8> {
    two_pixels(png::ColorType::Indexed, chunks)
}

const RED_AND_BLUE: &[u8] = &[255, 0, 0, 0, 0, 255];

#[test]
fn a_ragged_palette_keeps_its_whole_colours() {
    for extra in [1, 2, 800] {
        let file = paletted(&[&chunk(b"PLTE", &[RED_AND_BLUE, &vec![7; extra]].concat())]);
        let image = image(assert_repaired(&file, "its palette has"));
        assert!(image.colors().eq([Color::RED, Color::BLUE]));
    }
    assert!(lenient(&paletted(&[&chunk(b"PLTE", &[1])])).is_err());
}

#[test]
fn flawed_transparency_is_reported_and_kept() {
    let (palette, clear) = (chunk(b"PLTE", RED_AND_BLUE), chunk(b"tRNS", &[0]));
    let expected = [Color::RED.with_alpha(0), Color::BLUE];
    assert!(
        image(strict(&paletted(&[&palette, &clear])).unwrap())
            .colors()
            .eq(expected)
    );
    for (chunks, words) in [
        (
            [&palette, &miscounted(clear.clone())],
            "tRNS chunk has a wrong checksum",
        ),
        (
            [&palette, &chunk(b"tRNS", &[0, 255, 9])],
            "3 alpha values for a palette of 2",
        ),
        ([&clear, &palette], "out of order"),
    ] {
        let file = paletted(&chunks.map(Vec::as_slice));
        assert!(
            image(assert_repaired(&file, words)).colors().eq(expected),
            "{words}"
        );
    }
}

#[test]
fn a_transparent_grey_counts_only_the_bits_of_the_image() {
    let file = two_pixels(png::ColorType::Grayscale, &[&chunk(b"tRNS", &[0xff, 1])]);
    assert!(
        image(strict(&file).unwrap())
            .colors()
            .eq([Color::BLACK, Color::rgba(1, 1, 1, 0)])
    );
}

/// The files are libjpeg-turbo's encodings of this, at quality 95 and with chroma halved both ways.
fn gradient(x: u32, y: u32) -> Color {
    Color::rgb(6 * x as u8, 10 * y as u8, 128)
}

fn jpeg(name: &str) -> Vec<u8> {
    std::fs::read(format!(
        "{}/tests/images/{name}.jpg",
        env!("CARGO_MANIFEST_DIR")
    ))
    .unwrap()
}

#[test]
fn every_order_of_scans_gives_the_picture() {
    for name in ["baseline", "progressive", "restarts", "separate-scans"] {
        let image = image(strict(&jpeg(name)).unwrap());
        for (x, y) in (0..24).flat_map(|y| (0..40).map(move |x| (x, y))) {
            let error = image.pixel(x, y).unwrap().to_vec3() - gradient(x, y).to_vec3();
            assert!(
                error.abs().max_element() * 255.0 < 10.0,
                "{name} at ({x}, {y})"
            );
        }
    }
}

#[test]
fn a_jpeg_cut_short_is_reported() {
    let whole = jpeg("baseline");
    let image = image(assert_repaired(
        &whole[..whole.len() - 100],
        "the JPEG image is damaged",
    ));
    assert_eq!((image.width(), image.height()), (40, 24));
}

#[test]
fn a_jpeg_that_cannot_be_read_is_refused() {
    let error = lenient(&jpeg("arithmetic")).unwrap_err();
    assert_eq!(error.kind(), LoadErrorKind::Image, "{error}");
}
