//! Loads a file, animates it and draws one frame.
//!
//! ```text
//! cargo run --example hello_world
//! ```

use std::error::Error;

use m3g::{Frame, Graphics3D, Handle, Loader, Scene, World};

fn main() -> Result<(), Box<dyn Error>> {
    picture(1200)?.save_png("hello_world.png")?;
    println!("wrote hello_world.png");
    Ok(())
}

/// The demo scene at a time.
pub fn picture(milliseconds: i32) -> Result<Frame, Box<dyn Error>> {
    // A scene owns every object. You hold handles to them, which are small and `Copy`.
    let mut scene = Scene::new();
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/assets/demo.m3g");
    let loaded = Loader::new().load_file(&mut scene, path)?;

    // A world is a tree of nodes with a camera and a background: all that a picture needs.
    let world: Handle<World> = loaded.find_root().ok_or("the file has no world")?;
    let camera = scene[world]
        .active_camera()
        .ok_or("the world has no camera")?;

    // The engine has no clock. You say what time it is, in any order you like.
    scene.animate(world, milliseconds)?;
    scene.align_to(world, camera)?;

    // Index the scene with a handle to read or change an object.
    let mut frame = Frame::new(640, 360)?;
    scene[camera].set_aspect(frame.aspect_ratio())?;

    // The pixels are finished when the guard that `bind` returns is dropped: here, at once.
    let mut g3d = Graphics3D::new();
    g3d.bind(&mut frame).render_world(&scene, world)?;
    Ok(frame)
}
