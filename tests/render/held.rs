//! Binds that are held across calls.

use m3g::glam::Mat4;
use m3g::gles::{self, Rect};
use m3g::{
    BindOptions, Color, ColorFormat, ErrorKind, Frame, Handle, HeldTarget, Image2D, ImageFormat,
    Mesh, Target,
};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, assert_patches};

const LEFT: Rect = Rect::new(0, 0, 40, SIDE);
const RIGHT: Rect = Rect::new(24, 0, 40, SIDE);

fn hold() -> Result<(HeldTarget, Frame)> {
    let mut frame = Frame::new(SIDE, SIDE)?;
    paint(&mut frame, WHOLE, Color::BLACK);
    Ok((
        HeldTarget::new(SIDE, SIDE, ColorFormat::Rgb8, BindOptions::new())?,
        frame,
    ))
}

fn paint(frame: &mut Frame, rect: Rect, color: Color) {
    let rows = frame
        .pixels_mut()
        .as_chunks_mut()
        .0
        .chunks_mut(SIDE as usize);
    for row in rows.skip(rect.y as usize).take(rect.height as usize) {
        row[rect.x as usize..][..rect.width as usize].fill(color.to_array());
    }
}

fn draw(rig: &mut Rig, held: &mut HeldTarget, mesh: Handle<Mesh>) -> Result {
    Ok(rig
        .g3d
        .resume(held)
        .render_node(&rig.scene, mesh, Mat4::IDENTITY)?)
}

fn flush(rig: &mut Rig, held: &mut HeldTarget, frame: &mut Frame) -> Result {
    let pixels = Target::rgba8(frame.pixels_mut(), SIDE, SIDE, SIDE as usize * 4)?;
    Ok(rig.g3d.flush(held, pixels.opaque())?)
}

#[test]
fn each_draw_shows_the_scene_and_the_clip_rectangle_as_they_then_were() -> Result {
    let (mut rig, (mut held, mut frame)) = (Rig::new()?, hold()?);
    let mesh = rig.patch(WHOLE, 0.0, Color::RED)?;
    draw(&mut rig, &mut held, mesh)?;
    rig.g3d.resume(&mut held).set_clip_rect(RIGHT);
    let vertices = rig.scene[mesh].vertex_buffer();
    let colors = rig.scene[vertices].colors().ok_or("no colours")?;
    rig.scene[colors].set(0, [Color::GREEN.to_array(); 4].as_flattened())?;
    draw(&mut rig, &mut held, mesh)?;
    rig.scene.remove(mesh)?;
    rig.g3d.clear_caches();
    flush(&mut rig, &mut held, &mut frame)?;
    assert_patches(&frame, &[(WHOLE, Color::RED), (RIGHT, Color::GREEN)]);
    Ok(())
}

#[test]
fn depth_outlasts_a_flush_and_what_is_painted_between_flushes_stays() -> Result {
    let (mut rig, (mut held, mut frame)) = (Rig::new()?, hold()?);
    let (near, far) = (
        rig.patch(LEFT, 5.0, Color::RED)?,
        rig.patch(RIGHT, -5.0, Color::GREEN)?,
    );
    let label = Rect::new(2, 2, 30, 5);
    draw(&mut rig, &mut held, near)?;
    flush(&mut rig, &mut held, &mut frame)?;
    draw(&mut rig, &mut held, far)?;
    paint(&mut frame, label, Color::WHITE);
    flush(&mut rig, &mut held, &mut frame)?;
    assert_patches(
        &frame,
        &[
            (RIGHT, Color::GREEN),
            (LEFT, Color::RED),
            (label, Color::WHITE),
        ],
    );
    Ok(())
}

#[test]
fn other_binds_may_come_between_two_draws() -> Result {
    let (mut rig, (mut held, mut frame), (mut other, _)) = (Rig::new()?, hold()?, hold()?);
    let (near, far) = (
        rig.patch(LEFT, 5.0, Color::RED)?,
        rig.patch(RIGHT, -5.0, Color::GREEN)?,
    );
    draw(&mut rig, &mut held, near)?;
    draw(&mut rig, &mut other, far)?;
    draw(&mut rig, &mut held, near)?;
    rig.render()?;
    draw(&mut rig, &mut held, far)?;
    flush(&mut rig, &mut held, &mut frame)?;
    assert_patches(&frame, &[(RIGHT, Color::GREEN), (LEFT, Color::RED)]);
    Ok(())
}

#[test]
fn very_many_draws_can_wait_and_keep_their_order() -> Result {
    let (mut rig, (mut held, mut frame)) = (Rig::new()?, hold()?);
    let (dot, corner) = (Rect::new(0, 0, 1, 1), Rect::new(0, 0, 2, 2));
    let (first, rest) = (
        rig.patch(corner, 0.0, Color::RED)?,
        rig.patch(dot, 0.0, Color::GREEN)?,
    );
    draw(&mut rig, &mut held, first)?;
    for _ in 0..70_000 {
        draw(&mut rig, &mut held, rest)?;
    }
    flush(&mut rig, &mut held, &mut frame)?;
    assert_patches(&frame, &[(corner, Color::RED), (dot, Color::GREEN)]);
    Ok(())
}

#[test]
fn an_image_is_drawn_over_only_when_it_is_flushed_to() -> Result {
    let mut rig = Rig::new()?;
    let image = rig
        .scene
        .add(Image2D::mutable(ImageFormat::Rgb, SIDE, SIDE)?);
    let mut held = HeldTarget::for_image(&rig.scene, image, BindOptions::new())?;
    let mesh = rig.patch(LEFT, 0.0, Color::RED)?;
    draw(&mut rig, &mut held, mesh)?;
    assert_eq!(rig.scene[image].pixel(0, 0), Some(Color::WHITE));
    rig.g3d.flush_to_image(&mut held, &mut rig.scene, image)?;
    assert_eq!(
        [0, 63].map(|x| rig.scene[image].pixel(x, 0)),
        [Some(Color::RED), Some(Color::WHITE)]
    );
    Ok(())
}

#[test]
fn pixels_of_another_shape_are_refused_and_the_draws_go_on_waiting() -> Result {
    let (mut rig, (mut held, mut frame)) = (Rig::new()?, hold()?);
    let mesh = rig.patch(LEFT, 0.0, Color::RED)?;
    draw(&mut rig, &mut held, mesh)?;
    let error = rig
        .g3d
        .flush(&mut held, &mut Frame::new(SIDE, 2)?)
        .unwrap_err();
    assert_eq!(error.kind(), ErrorKind::InvalidArgument);
    assert_eq!(
        rig.g3d.resume(&mut held).pass().read_pixels(LEFT),
        Err(gles::Error::NoPixels)
    );
    flush(&mut rig, &mut held, &mut frame)?;
    assert_patches(&frame, &[(LEFT, Color::RED)]);
    Ok(())
}
