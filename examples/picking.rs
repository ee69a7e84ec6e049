//! Finds what lies under the mouse, and what a ray hits.
//!
//! ```text
//! cargo run --example picking
//! ```

use m3g::glam::{Vec2, Vec3};
use m3g::*;

// Scopes are bits of your own choosing. A ray sees the nodes that share a bit with it.
const FLOOR: u32 = 1 << 0;
const PROPS: u32 = 1 << 1;

fn main() -> Result<()> {
    println!("{}", report()?.join("\n"));
    Ok(())
}

/// A line for each of two clicks and two rays.
pub fn report() -> Result<Vec<String>> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let camera =
        Camera::perspective(60.0, 1.0, 0.1, 100.0)?.with_translation(Vec3::new(0.0, 1.0, 6.0));
    let camera = scene.spawn(world, camera)?;

    // What has no appearance is neither drawn nor hit.
    let plain = scene.add(Appearance::new());
    for (name, shape, place, scope) in [
        ("the floor", shapes::plane(20.0, 20.0), Vec3::ZERO, FLOOR),
        ("the crate", shapes::cube(2.0), Vec3::Y, PROPS),
    ] {
        let mut mesh = shape
            .to_mesh(&mut scene, plain)?
            .with_translation(place)
            .with_scope(scope);
        // Any value of yours can ride on an object.
        mesh.set_user_object(name);
        scene.spawn(world, mesh)?;
    }

    let describe = |hit: Option<RayIntersection>| match hit {
        Some(hit) => {
            let name = scene[hit.node()]
                .user_object::<&str>()
                .unwrap_or(&"something");
            format!("{name}, at height {:.1}", hit.point().y.abs())
        }
        None => "nothing".to_owned(),
    };

    // A point of the picture runs from (0, 0) at the top left to (1, 1) at the bottom right.
    let click = |x, y| {
        scene
            .pick(world, Node::ALL_SCOPES, Vec2::new(x, y), camera)
            .map(describe)
    };
    // A ray needs no camera. This one falls from above the crate.
    let fall = |scope| {
        scene
            .cast_ray(
                world,
                scope,
                Ray::new(Vec3::new(0.3, 9.0, 0.0), Vec3::NEG_Y),
            )
            .map(describe)
    };
    Ok(vec![
        format!("A click in the middle hits {}", click(0.5, 0.5)?),
        format!("A click at the top hits {}", click(0.5, 0.1)?),
        format!("A stone lands on {}", fall(FLOOR | PROPS)?),
        format!("A ghost lands on {}", fall(FLOOR)?),
    ])
}
