//! Draws with no scene graph: you give the camera, the lights and a matrix for each draw.
//!
//! ```text
//! cargo run --example immediate_mode
//! ```

use std::error::Error;

use m3g::glam::{Mat4, Vec3};
use m3g::*;

fn main() -> Result<(), Box<dyn Error>> {
    picture()?.0.save_png("immediate_mode.png")?;
    println!("wrote immediate_mode.png");
    Ok(())
}

/// A wall of cubes, and the counts of what was drawn.
pub fn picture() -> Result<(Frame, FrameStats)> {
    // The objects still live in a scene, but none is the child of another.
    let mut scene = Scene::new();
    let night = scene.add(Background::new().with_color(Color::rgb(20, 24, 40)));
    let camera = scene.add(Camera::perspective(45.0, 4.0 / 3.0, 1.0, 50.0)?);
    let light = scene.add(Light::directional());
    let material = scene.add(Material::new());
    let appearance = scene.add(Appearance::new().with_material(material));
    let (vertices, triangles) = shapes::cube(0.65).to_buffers(&mut scene)?;

    let mut g3d = Graphics3D::new();
    let mut frame = Frame::new(640, 480)?;
    let mut target = g3d.bind(&mut frame);
    target.clear(&scene, night)?;

    // Each matrix leads from the object's own space to the world's.
    target.set_camera(camera, Mat4::from_translation(Vec3::Z * 8.0))?;
    target.lights_mut().add(light, Mat4::from_rotation_x(-0.4));

    for row in -2..=2 {
        for column in -3..=3 {
            let (x, y) = (column as f32, row as f32);
            let place = Mat4::from_translation(Vec3::new(x, y, 0.0) * 1.15);
            let turn = Mat4::from_rotation_y(0.3 * x) * Mat4::from_rotation_x(0.3 * y);

            // A draw takes the scene as it is at the call, so one material serves every colour.
            scene[material].set_diffuse(Color::rgb(
                (140 + 35 * column) as u8,
                (140 + 50 * row) as u8,
                220,
            ));
            target.render_submesh(&scene, vertices, triangles, appearance, place * turn)?;
        }
    }

    // `render_node` and `render_world` could draw into the same pixels and depths here.
    let stats = target.release();
    Ok((frame, stats))
}
