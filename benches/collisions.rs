//! Whether the cost of collisions follows the pairs that are near: crates lie at one density in
//! one flat group, in fields of two sizes.

use std::time::Instant;

use m3g::glam::{Quat, vec3};
use m3g::*;

const SHIPS: u16 = 100;
/// The crates along a side of each field.
const SIDES: [u16; 2] = [32, 320];

fn main() -> Result<()> {
    let [small, large] = SIDES.map(field);
    let cases = ["100 ships against the crates", "all against all"];
    for ((case, (small, few)), (large, many)) in cases.into_iter().zip(small?).zip(large?) {
        println!(
            "{case}: {small:.3} ms for {few} pairs; with 100 times the crates, {large:.3} ms for {many}"
        );
        println!(
            "  ratio for each pair: {:.2}",
            (large / many as f64) / (small / few as f64)
        );
    }
    Ok(())
}

/// The milliseconds and the pairs of each query.
fn field(side: u16) -> Result<[(f64, usize); 2]> {
    let mut scene = Scene::new();
    let (world, plain) = (scene.add(World::new()), scene.add(Appearance::new()));
    let cube = shapes::cube(1.0).to_mesh(&mut scene, plain)?;
    let placed = |x: f32, z: f32| {
        cube.clone()
            .with_translation(vec3(x, 0.0, z) * 1.2)
            .with_rotation(Quat::from_rotation_y(x * 7.0 + z * 3.0))
    };
    let (ships, crates) = (
        scene.spawn(world, Group::new())?,
        scene.spawn(world, Group::new())?,
    );
    for (x, z) in (0..side).flat_map(|x| (0..side).map(move |z| (x, z))) {
        scene.spawn(crates, placed(x.into(), z.into()))?;
    }
    for ship in 0..SHIPS {
        let [x, z] = [ship / 10, ship % 10]
            .map(|tenth| (f32::from(tenth) + 0.5) * f32::from(side) / 10.0 + 0.3);
        scene.spawn(ships, placed(x, z))?;
    }
    let measure = |colliders: Handle<Group>, rounds| -> Result<(f64, usize)> {
        let (mut least, mut pairs) = (f64::INFINITY, 0);
        for _ in 0..rounds {
            let start = Instant::now();
            pairs = scene
                .collisions(colliders, Node::ALL_SCOPES, crates, Node::ALL_SCOPES)?
                .len();
            least = least.min(start.elapsed().as_secs_f64() * 1e3);
        }
        Ok((least, pairs))
    };
    Ok([measure(ships, 200)?, measure(crates, 5)?])
}
