//! Sprites, pixel for pixel.

use m3g::glam::Vec3;
use m3g::gles::Rect;
use m3g::{Appearance, Blending, Color, Crop, Handle, Image2D, ImageFormat, Sprite3D};

use crate::Result;
use crate::rig::{Rig, assert_near, assert_pixels, chart, charted, holds};

fn unscaled(rig: &mut Rig, width: u32, height: u32) -> Result<Handle<Sprite3D>> {
    let (image, plain) = (
        rig.scene.add(chart(width, height)?),
        rig.scene.add(Appearance::new()),
    );
    let sprite = Sprite3D::unscaled(&rig.scene, image, plain)?;
    Ok(rig.scene.spawn(rig.world, sprite)?)
}

#[test]
fn an_unscaled_sprite_maps_pixel_for_pixel_wherever_it_is() -> Result {
    let mut rig = Rig::new()?;
    let sprite = unscaled(&mut rig, 13, 6)?;
    for eighths in -8..=8 {
        let shift = eighths as f32 / 8.0;
        rig.scene[sprite].set_translation(Vec3::new(shift, -shift, 0.0));
        // The first pixel is the one whose centre the corner does not pass.
        let [left, top] = [25.5, 29.0].map(|corner| (corner + shift - 0.5).ceil() as u32);
        assert_pixels(&rig.render()?, |x, y| {
            match holds(Rect::new(left as i32, top as i32, 13, 6), x, y) {
                true => charted(x - left, y - top),
                false => Color::BLACK,
            }
        });
    }
    Ok(())
}

#[test]
fn each_of_a_thousand_sprites_is_drawn_whole() -> Result {
    let mut rig = Rig::new()?;
    let first = unscaled(&mut rig, 2, 2)?;
    for n in 0..32 * 32 {
        let sprite = rig.scene.duplicate(first)?;
        let [x, y] = [n % 32, n / 32].map(|place| (2 * place - 31) as f32);
        rig.scene[sprite].set_translation(Vec3::new(x, y, 0.0));
        rig.scene.add_child(rig.world, sprite)?;
    }
    rig.scene.remove(first)?;
    assert_pixels(&rig.render()?, |x, y| charted(x % 2, y % 2));
    Ok(())
}

#[test]
fn a_mirrored_crop_that_overhangs_the_image_swaps_sides() -> Result {
    let mut rig = Rig::new()?;
    let sprite = unscaled(&mut rig, 8, 8)?;
    rig.scene[sprite].set_crop(Crop::new(2, 0, -16, 8))?;
    assert_pixels(&rig.render()?, |x, y| match (x, y) {
        (34..40, 28..36) => charted(2 + 39 - x, y - 28),
        _ => Color::BLACK,
    });
    Ok(())
}

#[test]
fn a_sprite_shows_with_its_centre_off_screen_but_not_beyond_the_far_plane() -> Result {
    let mut rig = Rig::new()?;
    let sprite = unscaled(&mut rig, 20, 64)?;
    for (z, columns) in [(0.0, 4), (-51.0, 0)] {
        rig.scene[sprite].set_translation(Vec3::new(-38.0, 0.0, z));
        assert_pixels(&rig.render()?, |x, y| {
            if x < columns {
                charted(x + 16, y)
            } else {
                Color::BLACK
            }
        });
    }
    Ok(())
}

#[test]
fn sprites_in_a_row_share_draws_and_keep_their_own_alpha() -> Result {
    let mut rig = Rig::new()?;
    let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 1, 1)?);
    let glass = rig.blended(Blending::Alpha);
    let sprite = Sprite3D::scaled(&rig.scene, image, None)?;
    let glass = rig.scene.add(glass);
    let places = || (0..2048).map(|n| (n % 64, n / 64, (n % 251) as f32));
    for (x, y, alpha) in places() {
        let mut copy =
            sprite
                .clone()
                .with_translation(Vec3::new(x as f32 - 31.5, 31.5 - y as f32, 0.0));
        copy.set_appearance(glass);
        copy.set_alpha_factor(alpha / 255.0)?;
        rig.scene.spawn(rig.world, copy)?;
    }
    let frame = rig.render()?;
    places().for_each(|(x, y, alpha)| assert_near(frame.pixel(x, y), [alpha; 3]));
    assert_eq!(rig.g3d.stats().sprites, 2048);
    assert!(rig.g3d.stats().draws <= 8);
    Ok(())
}

#[test]
fn a_crop_of_a_strip_longer_than_any_texture_is_drawn() -> Result {
    let mut rig = Rig::new()?;
    let sprite = unscaled(&mut rig, 9600, 32)?;
    for start in [0, 4080, 8180, 9568] {
        rig.scene[sprite].set_crop(Crop::new(start, 0, 32, 32))?;
        assert_pixels(&rig.render()?, |x, y| match (x, y) {
            (16..48, 16..48) => charted(start as u32 + x - 16, y - 16),
            _ => Color::BLACK,
        });
    }
    Ok(())
}
