//! Making textures: formats, sub-images, copies and mipmaps.

use m3g::glam::Vec4;
use m3g::gles::*;
use m3g_mesa::TextureCall;

use crate::harness::{EXACT, FramePair, Harness};
use crate::models::{card, textured_card};
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::variants::PIXEL_FORMATS;
use m3g_test_scenes::{Buffer, HEIGHT, TestDraw, TestScene, WIDTH, array};

/// Shows the first levels of a 16×16 texture that Mesa has made from `calls` by itself.
#[track_caller]
fn agree_on_levels(
    harness: &mut Harness,
    name: &str,
    texture: Texture,
    levels: usize,
    calls: &[TextureCall],
) {
    let mut unit = TextureUnit::new(texture);
    (unit.mag_filter, unit.min_filter, unit.mipmap_filter) =
        (Filter::Nearest, Filter::Nearest, Some(Filter::Nearest));
    for level in 0..levels {
        let quad = TestDraw::full_screen(0.0, Vec4::new(1.0, 0.9, 0.8, 0.9)).with(|quad| {
            // A pixel steps by exactly one texel of the level.
            let [s, t] = [WIDTH, HEIGHT].map(|side| (side << level) as f32 / 16.0);
            quad.vertices.tex_coords[0] = Some(array([[0.0, t], [s, t], [0.0, 0.0], [s, 0.0]]));
            quad.state.textures[0] = Some(unit.clone());
        });
        harness.mesa.define_texture(&unit, calls);
        harness.agree(&format!("{name}, level {level}"), &TestScene::of(quad));
    }
}

#[test]
fn every_pixel_format() {
    let (mut harness, mut rng) = (Harness::es(), Random::new(1));
    for &format in PIXEL_FORMATS {
        let texels = rng.bytes(256 * format.bytes_per_pixel());
        let texture = Texture::new(16, 16, format, &texels).unwrap();
        agree_on_levels(
            &mut harness,
            &format!("{format:?}"),
            texture,
            1,
            &[TextureCall::Image(0, format, texels)],
        );
    }
}

#[test]
fn the_ten_paletted_formats() {
    let (mut harness, mut rng) = (Harness::es(), Random::new(2));
    for &entry in &PIXEL_FORMATS[3..] {
        for (format, bits) in [
            (PaletteFormat::Index4(entry), 4),
            (PaletteFormat::Index8(entry), 8),
        ] {
            for levels in [1, 5] {
                let indices: usize = (0..levels)
                    .map(|level| ((256_usize >> (2 * level)) * bits).div_ceil(8))
                    .sum();
                let data = rng.bytes((entry.bytes_per_pixel() << bits) + indices);
                let texture = Texture::from_paletted(16, 16, format, levels, &data).unwrap();
                agree_on_levels(
                    &mut harness,
                    &format!("{format:?}"),
                    texture,
                    levels,
                    &[TextureCall::Paletted(levels, format, data)],
                );
            }
        }
    }
}

#[test]
fn sub_images_and_generated_mipmaps() {
    let (mut harness, mut rng, rect) = (Harness::es(), Random::new(3), Rect::new(9, 0, 7, 5));
    for &format in &PIXEL_FORMATS[..5] {
        let (texels, patch) = (
            rng.bytes(256 * format.bytes_per_pixel()),
            rng.bytes(35 * format.bytes_per_pixel()),
        );
        let mut texture = Texture::new(16, 16, format, &texels).unwrap();
        texture.generate_mipmaps();
        texture.write(0, rect, format, &patch).unwrap();
        let calls = [
            TextureCall::GenerateMipmaps,
            TextureCall::Image(0, format, texels),
            TextureCall::SubImage(rect, format, patch),
        ];
        // Mesa rounds each level down, which adds up over a longer chain.
        agree_on_levels(
            &mut harness,
            &format!("patched {format:?}"),
            texture,
            3,
            &calls,
        );
    }
}

#[test]
fn copies_from_the_frame() {
    let (mut harness, source) = (Harness::es(), Rect::new(30, 25, 11, 13));
    for &format in &PIXEL_FORMATS[..5] {
        let texels = Random::new(4).bytes(256 * format.bytes_per_pixel());
        let mut unit = TextureUnit::new(Texture::new(16, 16, format, &texels).unwrap());
        let calls = [
            TextureCall::Image(0, format, texels),
            TextureCall::Copy(source, [2, 1]),
        ];
        let mut surface = Surface::new(WIDTH, HEIGHT, Config::default()).unwrap();
        let pass = &mut harness.context.begin(&mut surface);
        pass.clear(Clear::all(Vec4::W));
        textured_card(PixelFormat::Rgba8).record(pass);
        harness.mesa.replay(pass).unwrap();
        pass.copy_to_texture(source, &mut unit.texture, 0, 2, 1)
            .unwrap();
        harness.mesa.define_texture(&unit, &calls);
        card()
            .with(|card| card.state.textures[0] = Some(unit))
            .record(pass);
        harness.mesa.replay(pass).unwrap();
        FramePair::take(Buffer::Color, pass, &mut harness.mesa)
            .assert(&format!("copy to {format:?}"), EXACT);
    }
}
