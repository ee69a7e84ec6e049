//! A mirror ball that reflects the world around it, by a render pass into a cube map.
//!
//! ```text
//! cargo run --example cube_map
//! ```

use std::error::Error;

use m3g::glam::{Quat, Vec3};
use m3g::*;

/// The colour of the post that stands behind the camera, and so is seen only in the ball.
pub const HIDDEN_POST: Color = Color::rgb(250, 0, 0);
const POSTS: [Color; 4] = [
    HIDDEN_POST,
    Color::rgb(240, 170, 40),
    Color::rgb(60, 170, 80),
    Color::rgb(130, 70, 200),
];

fn main() -> Result<(), Box<dyn Error>> {
    picture()?.save_png("cube_map.png")?;
    println!("wrote cube_map.png");
    Ok(())
}

/// The ball on a tiled floor, among four posts.
pub fn picture() -> Result<Frame> {
    let (mut scene, mut frame) = (Scene::new(), Frame::new(640, 480)?);
    let sky = scene.add(Background::new().with_color(Color::rgb(150, 190, 235)));
    let world = scene.add(World::new().with_background(sky));
    let camera = Camera::perspective(45.0, frame.aspect_ratio(), 0.5, 50.0)?;
    let camera = scene.spawn(world, camera.with_translation(Vec3::Z * 3.6))?;
    scene[world].set_active_camera(camera);
    add_surroundings(&mut scene, world)?;

    let cube = scene.add(ImageCube::mutable(ImageFormat::Rgb, 256)?);
    let mirror = TextureCube::new(cube)
        .with_direction(CubeDirection::Reflection)
        .with_filtering(LevelFilter::Linear, ImageFilter::Linear);
    let chrome = Appearance::new().with_cube_texture(0, scene.add(mirror))?;
    let chrome = scene.add(chrome);
    // The reflection is multiplied by the colour of the ball.
    let ball = shapes::sphere(1.0, 96)
        .with_color(Color::rgb(255, 225, 170))
        .to_mesh(&mut scene, chrome)?;
    let ball = scene.spawn(world, ball)?;

    // The pass looks out from the middle of the ball, which is hidden meanwhile.
    let probe = scene.spawn(world, Camera::perspective(90.0, 1.0, 0.5, 50.0)?)?;
    let target = scene.add(RenderTarget::cube(cube));
    let pass = RenderPass::new()
        .with_scene(Some(world.into()))
        .with_camera(probe);
    let pass = scene.add(pass.with_background(sky).with_target(target));

    // A game runs the pass again whenever the surroundings have changed.
    let mut g3d = Graphics3D::new();
    scene[ball].set_rendering_enabled(false);
    g3d.render_pass(&mut scene, pass)?;
    scene[ball].set_rendering_enabled(true);
    g3d.bind(&mut frame).render_world(&scene, world)?;
    Ok(frame)
}

fn add_surroundings(scene: &mut Scene, world: Handle<World>) -> Result<()> {
    let shade =
        |x: u32, y: u32| [Color::rgb(235, 235, 225), Color::rgb(60, 60, 70)][(x + y) as usize % 2];
    let tiles = scene.add(Image2D::from_fn(ImageFormat::Rgb, 12, 12, shade)?);
    let tiles = scene.add(Texture2D::new(scene, tiles)?);
    let tiled = scene.add(Appearance::new().with_texture(tiles));
    let floor = shapes::plane(14.0, 14.0).to_mesh(scene, tiled)?;
    scene.spawn(world, floor.with_translation(Vec3::NEG_Y * 1.2))?;

    let plain = scene.add(Appearance::new());
    for (color, angle) in POSTS.into_iter().zip([0.3, 1.6, 2.5, 3.8]) {
        let post = shapes::cylinder(0.6, 4.0, 24)
            .with_color(color)
            .to_mesh(scene, plain)?;
        scene.spawn(
            world,
            post.with_translation(Quat::from_rotation_y(angle) * Vec3::new(0.0, 0.8, 5.0)),
        )?;
    }
    Ok(())
}
