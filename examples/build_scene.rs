//! Builds a lit and textured scene in code, draws it, and saves it as an `.m3g` file.
//!
//! ```text
//! cargo run --example build_scene
//! ```

use std::error::Error;

use m3g::glam::Vec3;
use m3g::*;

fn main() -> Result<(), Box<dyn Error>> {
    let mut scene = Scene::new();
    let world = build(&mut scene)?;

    let mut frame = Frame::new(640, 480)?;
    let smooth = BindOptions::new().with_antialias(true);
    Graphics3D::new()
        .bind_with(&mut frame, smooth)
        .render_world(&scene, world)?;
    frame.save_png("build_scene.png")?;

    // The file holds the world and all that it refers to.
    Saver::new().save_file(&scene, &[world], "build_scene.m3g")?;
    println!("wrote build_scene.png and build_scene.m3g");
    Ok(())
}

/// A ball in a ring of cones, on a chequered floor.
pub fn build(scene: &mut Scene) -> Result<Handle<World>> {
    // `add` hands an object to the scene. `spawn` does so too, and makes it a child of a group.
    let sky = scene.add(Background::new().with_color(Color::rgb(150, 190, 230)));
    let world = scene.add(World::new().with_background(sky));

    // Y is up. Cameras look, and lights shine, along their own -Z.
    let camera =
        Camera::perspective(40.0, 4.0 / 3.0, 0.5, 50.0)?.with_translation(Vec3::new(0.0, 3.0, 7.0));
    let camera = scene.spawn(world, camera.looking_at(Vec3::Y, Vec3::Y))?;
    scene[world].set_active_camera(camera);
    let sun = Light::directional().looking_at(Vec3::new(1.0, -2.0, -1.5), Vec3::Y);
    scene.spawn(world, sun.with_intensity(0.8))?;
    scene.spawn(world, Light::ambient().with_intensity(0.35))?;

    // An appearance says how a surface looks. Only one with a material answers to light.
    let red = Material::matte(Color::rgb(220, 50, 40)).with_specular(Color::WHITE);
    let red = scene.add(red.with_shininess(40.0)?);
    let red = scene.add(Appearance::new().with_material(red));

    // Stock shapes are lists of floats, like any `MeshData` of your own. `to_mesh` packs them.
    let ball = shapes::sphere(1.0, 64).to_mesh(scene, red)?;
    scene.spawn(world, ball.with_translation(Vec3::Y))?;

    // A node moves with its parent. Clones of a mesh share its vertices.
    let ring = scene.spawn(world, Group::new().with_translation(Vec3::Y * 0.4))?;
    let cone = shapes::cone(0.3, 0.8, 24).to_mesh(scene, red)?;
    for step in 0..6 {
        let (x, z) = (step as f32 * 60.0 + 30.0).to_radians().sin_cos();
        scene.spawn(
            ring,
            cone.clone().with_translation(2.2 * Vec3::new(x, 0.0, z)),
        )?;
    }

    // The sides of a texture are powers of two. Filtering between levels turns mipmaps on.
    let squares = scene.add(Image2D::from_fn(ImageFormat::Rgb, 256, 256, |x, y| {
        [Color::WHITE, Color::rgb(70, 80, 100)][(x / 32 + y / 32) as usize % 2]
    })?);
    let squares =
        Texture2D::new(scene, squares)?.with_filtering(LevelFilter::Linear, ImageFilter::Linear);
    let tiled = Appearance::new().with_texture(scene.add(squares));
    let tiled = scene.add(tiled);
    let floor = shapes::plane(8.0, 8.0).to_mesh(scene, tiled)?;
    scene.spawn(world, floor)?;
    Ok(world)
}
