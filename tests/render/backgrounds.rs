//! Clearing to a colour or an image.

use m3g::glam::Mat4;
use m3g::gles::Rect;
use m3g::{Background, Blending, Color, Crop, Frame, ImageMode};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches, assert_pixels, chart, charted, cover};

fn showing_chart(rig: &mut Rig, width: u32, height: u32) -> Result<Background> {
    let image = rig.scene.add(chart(width, height)?);
    Ok(Background::new()
        .with_color(Color::GREEN)
        .with_image(&rig.scene, image)?)
}

#[test]
fn a_phone_sized_image_is_drawn_pixel_for_pixel() -> Result {
    let mut rig = Rig::new()?;
    let background = showing_chart(&mut rig, 176, 220)?;
    rig.set_background(background);
    let mut frame = Frame::new(176, 220)?;
    rig.g3d
        .bind(&mut frame)
        .render_world(&rig.scene, rig.world)?;
    assert_pixels(&frame, charted);
    Ok(())
}

#[test]
fn an_image_after_a_blended_mesh_replaces_it() -> Result {
    let mut rig = Rig::new()?;
    let modulating = rig.blended(Blending::Modulate);
    rig.show(&cover(WHOLE, 40.0).with_color(Color::RED), modulating)?;
    rig.patch(Rect::from_size(9, 9), 45.0, Color::RED)?;
    let background = showing_chart(&mut rig, SIDE, SIDE)?.with_depth_clear_enabled(false);
    let background = rig.scene.add(background);

    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    target.render_world(&rig.scene, rig.world)?;
    target.clear(&rig.scene, background)?;
    target.release();
    assert_pixels(&frame, charted);
    Ok(())
}

#[test]
fn a_crop_without_area_shows_the_colour() -> Result {
    for (width, height) in [(0, 0), (0, 8), (8, 0)] {
        let mut rig = Rig::new()?;
        let background =
            showing_chart(&mut rig, 8, 8)?.with_crop(Crop::new(0, 0, width, height))?;
        rig.set_background(background);
        assert_patches(&rig.render()?, &[(WHOLE, Color::GREEN)]);
    }
    Ok(())
}

#[test]
fn an_image_repeats_exactly_however_far_it_has_scrolled() -> Result {
    for x in [-7, 1_000_000_007, i32::MAX, i32::MIN] {
        let mut rig = Rig::new()?;
        let background = showing_chart(&mut rig, 13, 20)?.with_crop(Crop::new(x, -10, 64, 64))?;
        rig.set_background(background.with_image_mode(ImageMode::Repeat, ImageMode::Border));
        assert_pixels(&rig.render()?, |column, row| match row {
            10..30 => charted(
                (i64::from(x) + i64::from(column)).rem_euclid(13) as u32,
                row - 10,
            ),
            _ => Color::GREEN,
        });
    }
    Ok(())
}

#[test]
fn the_crop_is_stretched_over_the_hidden_part_of_the_viewport_too() -> Result {
    let mut rig = Rig::new()?;
    let background = showing_chart(&mut rig, 50, 50)?;
    let background = rig.scene.add(background);
    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = rig.g3d.bind(&mut frame);
    target.set_viewport(Rect::new(-30, -10, 100, 100))?;
    target.clear(&rig.scene, background)?;
    target.release();
    assert_pixels(&frame, |x, y| charted((x + 30) / 2, (y + 10) / 2));
    Ok(())
}

#[test]
fn colour_and_depth_are_cleared_apart() -> Result {
    let (near, far) = (Rect::from_size(40, 40), Rect::new(20, 20, 40, 40));
    let mut rig = Rig::new()?;
    let meshes = [
        rig.patch(near, 10.0, Color::RED)?,
        rig.patch(far, 0.0, Color::GREEN)?,
    ];
    let blue = Background::new().with_color(Color::BLUE);
    for (background, expected) in [
        (
            blue.clone().with_color_clear_enabled(false),
            vec![(near, Color::RED), (far, Color::GREEN)],
        ),
        (
            blue.with_depth_clear_enabled(false),
            vec![
                (WHOLE, Color::BLUE),
                (far, Color::GREEN),
                (near, Color::BLUE),
            ],
        ),
    ] {
        let background = rig.scene.add(background);
        let mut frame = Frame::new(SIDE, SIDE)?;
        let mut target = rig.g3d.bind(&mut frame);
        target.render_node(&rig.scene, meshes[0], Mat4::IDENTITY)?;
        target.clear(&rig.scene, background)?;
        target.render_node(&rig.scene, meshes[1], Mat4::IDENTITY)?;
        target.release();
        assert_patches(&frame, &expected);
    }
    Ok(())
}

#[test]
fn a_crop_of_a_strip_longer_than_any_texture_is_drawn() -> Result {
    let mut rig = Rig::new()?;
    let wide =
        showing_chart(&mut rig, 9600, 32)?.with_image_mode(ImageMode::Repeat, ImageMode::Border);
    let tall =
        showing_chart(&mut rig, 32, 9600)?.with_image_mode(ImageMode::Border, ImageMode::Repeat);
    for start in [0, 4070, 8170, 9000, 9570] {
        let shown = |along: u32| (start as u32 + along) % 9600;
        rig.set_background(wide.clone().with_crop(Crop::new(start, 0, 64, 64))?);
        assert_pixels(&rig.render()?, |x, y| {
            if y < 32 {
                charted(shown(x), y)
            } else {
                Color::GREEN
            }
        });
        rig.set_background(tall.clone().with_crop(Crop::new(0, start, 64, 64))?);
        assert_pixels(&rig.render()?, |x, y| {
            if x < 32 {
                charted(x, shown(y))
            } else {
                Color::GREEN
            }
        });
    }
    Ok(())
}
