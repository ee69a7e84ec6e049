//! A row of balls, each drawn with as many triangles as its size on screen calls for.
//!
//! ```text
//! cargo run --example level_of_detail
//! ```

use std::error::Error;

use m3g::glam::vec3;
use m3g::*;

/// The pixels to a unit from which each level is shown, its segments, and a colour to know it by.
const LEVELS: [(f32, u32, Color); 3] = [
    (0.0, 6, Color::rgb(90, 140, 230)),
    (25.0, 12, Color::rgb(110, 200, 110)),
    (60.0, 48, Color::rgb(240, 150, 60)),
];

fn main() -> Result<(), Box<dyn Error>> {
    let (frame, resolutions) = picture()?;
    frame.save_png("level_of_detail.png")?;
    println!("wrote level_of_detail.png, with the levels {resolutions:?}");
    Ok(())
}

/// The picture, and the resolution of the level that each ball shows, from near to far.
pub fn picture() -> Result<(Frame, Vec<f32>)> {
    let (mut scene, mut frame) = (Scene::new(), Frame::new(640, 360)?);
    let world = scene.add(World::new());
    let camera = scene.spawn(
        world,
        Camera::perspective(45.0, frame.aspect_ratio(), 1.0, 100.0)?,
    )?;
    scene[world].set_active_camera(camera);
    scene.spawn(world, Light::directional())?;

    // Hysteresis stops a ball near a boundary from flickering between two levels.
    let ball = scene.add(Group::new().with_lod(LevelOfDetail::new(0.1)?));
    for (resolution, segments, color) in LEVELS {
        let paint = scene.add(Material::matte(color));
        let look = scene.add(Appearance::new().with_material(paint));
        let mesh = shapes::sphere(1.0, segments)
            .with_flat_normals()
            .to_mesh(&mut scene, look)?;
        scene.spawn(ball, mesh.with_lod_resolution(resolution)?)?;
    }
    let mut balls = Vec::new();
    for (step, across) in [-0.5, -0.16, 0.06, 0.24, 0.39, 0.52, 0.63]
        .into_iter()
        .enumerate()
    {
        let copy = scene.duplicate(ball)?;
        let distance = 5.5 + 3.5 * step as f32;

        scene[copy].set_translation(vec3(across, 0.0, -1.0) * distance);
        scene.add_child(world, copy)?;
        balls.push(copy);
    }

    // A game does both of these every frame, after it has moved things.
    scene.select_lod(world, camera, frame.height())?;
    Graphics3D::new()
        .bind(&mut frame)
        .render_world(&scene, world)?;

    let shown = balls.into_iter().filter_map(|ball| scene.lod_child(ball));
    Ok((
        frame,
        shown.map(|level| scene[level].lod_resolution()).collect(),
    ))
}
