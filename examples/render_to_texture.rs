//! Draws one world into an image, and shows that image on a cube in another.
//!
//! ```text
//! cargo run --example render_to_texture
//! ```

use std::error::Error;

use m3g::glam::{Quat, Vec3};
use m3g::*;

/// The background of the inner world.
pub const STUDIO: Color = Color::rgb(30, 90, 160);
/// The colour of the ring in it.
pub const RING: Color = Color::rgb(255, 190, 40);

fn main() -> Result<(), Box<dyn Error>> {
    picture()?.save_png("render_to_texture.png")?;
    println!("wrote render_to_texture.png");
    Ok(())
}

/// A cube with a live picture of a ring on each face.
pub fn picture() -> Result<Frame> {
    let mut scene = Scene::new();
    let plain = scene.add(Appearance::new());
    let ring = shapes::torus(1.0, 0.35, 48)
        .with_color(RING)
        .to_mesh(&mut scene, plain)?;
    let studio = world_around(&mut scene, ring, STUDIO)?;

    // Only a mutable image can be drawn into.
    let image = scene.add(Image2D::mutable(ImageFormat::Rgb, 256, 256)?);
    let texture =
        Texture2D::new(&scene, image)?.with_filtering(LevelFilter::Linear, ImageFilter::Linear);
    let texture = scene.add(texture.with_wrapping(Wrap::Clamp, Wrap::Clamp));
    let screen = scene.add(Appearance::new().with_texture(texture));
    let cube = shapes::cube(2.0).to_mesh(&mut scene, screen)?;
    let room = world_around(&mut scene, cube, Color::rgb(235, 235, 240))?;

    // A game does both of these every frame. The texture and its mipmaps follow the image.
    let mut g3d = Graphics3D::new();
    g3d.render_to_image(&mut scene, image, BindOptions::new(), |target, scene| {
        target.render_world(scene, studio)
    })?;
    let mut frame = Frame::new(480, 480)?;
    g3d.bind(&mut frame).render_world(&scene, room)?;
    Ok(frame)
}

/// A world that shows one mesh, tilted, on a plain background.
fn world_around(scene: &mut Scene, mesh: Mesh, color: Color) -> Result<Handle<World>> {
    let background = scene.add(Background::new().with_color(color));
    let world = scene.add(World::new().with_background(background));
    let camera = Camera::perspective(40.0, 1.0, 1.0, 20.0)?.with_translation(Vec3::Z * 5.5);
    let camera = scene.spawn(world, camera)?;
    scene[world].set_active_camera(camera);
    scene.spawn(
        world,
        mesh.with_rotation(Quat::from_rotation_x(0.7) * Quat::from_rotation_y(0.6)),
    )?;
    Ok(world)
}
