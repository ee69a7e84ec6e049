//! What a renderer converts once, and what it shares.

use m3g::glam::Vec3;
use m3g::gles::{Command, ContentId};
use m3g::{
    Appearance, Frame, Graphics3D, Handle, Image2D, ImageFormat, Mesh, ScaledArray, Scene,
    TriangleStripArray, VertexArray, VertexBuffer, World,
};

use crate::Result;
use crate::rig::{Rig, SIDE, WHOLE, cover};

fn textured_rig() -> Result<(Rig, Handle<Image2D>)> {
    let mut rig = Rig::new()?;
    let image = rig.scene.add(Image2D::mutable(ImageFormat::Rgb, 8, 8)?);
    let appearance = rig.textured(image, |texture| texture)?;
    rig.show(&cover(WHOLE, 0.0), appearance)?;
    Ok((rig, image))
}

/// Tells one conversion of the world's only image from another.
fn conversion(g3d: &mut Graphics3D, scene: &Scene, world: Handle<World>) -> Result<ContentId> {
    let mut frame = Frame::new(SIDE, SIDE)?;
    let mut target = g3d.bind(&mut frame);
    target.render_world(scene, world)?;
    let found = target.pass().commands().find_map(|command| match command {
        Command::Draw { state, .. } => Some(state.textures[0].as_ref()?.texture.content_id()),
        _ => None,
    });
    Ok(found.ok_or("nothing is textured")?)
}

#[test]
fn a_scene_and_its_edited_clone_each_keep_their_texture() -> Result {
    let (mut rig, image) = textured_rig()?;
    let mut clone = rig.scene.clone();
    let shared = conversion(&mut rig.g3d, &clone, rig.world)?;
    assert_eq!(conversion(&mut rig.g3d, &rig.scene, rig.world)?, shared);

    clone[image].set(0, 0, 1, 1, &[1, 2, 3])?;
    let edited = conversion(&mut rig.g3d, &clone, rig.world)?;
    assert_ne!(edited, shared);
    for _ in 0..3 {
        assert_eq!(conversion(&mut rig.g3d, &rig.scene, rig.world)?, shared);
        assert_eq!(conversion(&mut rig.g3d, &clone, rig.world)?, edited);
    }
    Ok(())
}

#[test]
fn a_texture_outlasts_any_number_of_binds_of_another_scene() -> Result {
    let ((mut rig, _), (other, _)) = (textured_rig()?, textured_rig()?);
    let first = conversion(&mut rig.g3d, &rig.scene, rig.world)?;
    for _ in 0..200 {
        conversion(&mut rig.g3d, &other.scene, other.world)?;
    }
    assert_eq!(conversion(&mut rig.g3d, &rig.scene, rig.world)?, first);
    Ok(())
}

#[test]
fn one_array_at_many_scales_is_converted_once() -> Result {
    const VERTICES: usize = 20_000;
    let mut rig = Rig::new()?;
    let scene = &mut rig.scene;
    let mut corners = vec![[0_i8; 3]; VERTICES];
    corners[1..3].copy_from_slice(&[[1, 0, 0], [0, 1, 0]]);
    let positions = scene.add(VertexArray::from_vertices(&corners)?);
    let strip = scene.add(TriangleStripArray::implicit(0, [3])?);
    let plain = scene.add(Appearance::new());
    for scale in 1..=300 {
        let buffer = scene.add(VertexBuffer::new());
        scene.set_positions(
            buffer,
            ScaledArray::new(positions, scale as f32 / 10.0, Vec3::ZERO),
        )?;
        scene.spawn(rig.world, Mesh::new(buffer, strip, plain))?;
    }
    let mut frame = None;
    let allocated = allocation_counter::measure(|| frame = rig.render().ok()).bytes_total;
    let one_copy = 12 * VERTICES as u64;
    assert!(allocated < 30 * one_copy, "{allocated} bytes");
    let frame = frame.ok_or("no frame")?;
    assert_eq!(frame.pixel(60, 31), Some(m3g::Color::WHITE));
    assert_eq!(frame.pixel(62, 31), Some(m3g::Color::BLACK));
    Ok(())
}
