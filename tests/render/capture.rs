//! A captured frame, saved and loaded, looks like the frame.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::Rect;
use m3g::{
    AnimationTrack, Appearance, Color, Frame, FrameCapture, Graphics3D, Image2D, ImageFormat,
    Loader, Node, Saver, Scene, World,
};

use crate::Result;
use crate::rig::{Rig, SIDE, assert_patches, cover};

fn reopened(capture: &FrameCapture, width: u32, height: u32) -> Result<(Scene, Frame)> {
    let file = Saver::new().to_bytes(capture.scene(), &[capture.world()])?;
    let (mut scene, mut frame) = (Scene::new(), Frame::new(width, height)?);
    let world = Loader::new()
        .load_bytes(&mut scene, &file)?
        .find_root::<World>()
        .ok_or("no world")?;
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(&scene, world)?;
    Ok((scene, frame))
}

#[test]
fn the_demo_is_caught_in_its_pose() -> Result {
    let (mut scene, mut g3d, mut frame) = (Scene::new(), Graphics3D::new(), Frame::new(320, 180)?);
    let world = Loader::new()
        .load_file(&mut scene, "assets/demo.m3g")?
        .find_root::<World>()
        .ok_or("no world")?;
    scene.animate(world, 1200)?;
    g3d.bind(&mut frame).render_world(&scene, world)?;
    let mut capture = FrameCapture::new();
    capture.add_world(&g3d, &scene, world)?;

    let (copy, caught) = reopened(&capture, 320, 180)?;
    assert_eq!(copy.iter::<AnimationTrack>().count(), 0);
    let off = frame
        .pixels()
        .iter()
        .zip(caught.pixels())
        .filter(|(a, b)| a.abs_diff(**b) > 8)
        .count();
    assert!(off < 100, "{off} channels differ");
    Ok(())
}

#[test]
fn an_image_that_changes_between_calls_is_caught_as_each_call_saw_it() -> Result {
    let (mut rig, mut capture) = (Rig::new()?, FrameCapture::new());
    let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 1, 1)?);
    let look = rig.textured(image, |texture| texture)?;
    let look = rig.scene.add::<Appearance>(look);
    let (vertices, triangles) = cover(Rect::new(0, 0, 8, 8), 0.0).to_buffers(&mut rig.scene)?;
    let mut expected = Vec::new();
    for (x, color) in [(0, Color::RED), (8, Color::RED), (16, Color::BLUE)] {
        if rig.scene[image].pixel(0, 0) != Some(color) {
            rig.scene[image].set(0, 0, 1, 1, &color.to_array())?;
        }
        let to_world = Mat4::from_translation(Vec3::X * x as f32);
        capture.add_submesh(
            &rig.g3d,
            &rig.scene,
            (vertices, triangles, look),
            to_world,
            Node::ALL_SCOPES,
        )?;
        expected.push((Rect::new(x, 0, 8, 8), color));
    }
    let (copy, caught) = reopened(&capture, SIDE, SIDE)?;
    assert_patches(&caught, &expected);
    assert_eq!(copy.iter::<Image2D>().count(), 2);
    Ok(())
}

#[test]
fn what_no_file_can_hold_and_what_is_not_drawn_are_left_out() -> Result {
    let (mut rig, mut capture) = (Rig::new()?, FrameCapture::new());
    let [shown, hidden, lost, unseen] =
        [0, 8, 16, 24].map(|x| rig.patch(Rect::new(x, 0, 8, 8), 0.0, Color::RED));
    rig.scene[hidden?].set_rendering_enabled(false);
    rig.scene[lost?].set_translation(Vec3::NAN);
    rig.scene[unseen?].set_scope(0);
    capture.add_world(&rig.g3d, &rig.scene, rig.world)?;
    capture.add_node(&rig.g3d, &rig.scene, shown?, Mat4::IDENTITY * 2.0)?;
    let (copy, caught) = reopened(&capture, SIDE, SIDE)?;
    assert_patches(&caught, &[(Rect::new(0, 0, 8, 8), Color::RED)]);
    assert_eq!(copy.iter::<m3g::Mesh>().count(), 1);
    Ok(())
}
