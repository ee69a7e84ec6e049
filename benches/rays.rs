//! Rays a second on one thread, in the `terrain` and `city` scenes. Fails below 100,000.
//!
//! Each kind of ray is cast once to build the hierarchies, which is timed apart, and then again.

use std::error::Error;
use std::hint::black_box;
use std::path::Path;
use std::time::Instant;

use m3g::glam::{Vec2, Vec3};
use m3g::{Handle, Loader, Node, Ray, Scene, World};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

const LEAST_RATE: f64 = 100_000.0;
const RAYS: u32 = 50_000;
const RUNS: usize = 5;

fn main() -> Outcome {
    println!("scene    rays        hits   first pass   rays/s");
    let mut slowest = f64::INFINITY;
    for name in ["terrain", "city"] {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join("benches/scenes")
            .join(name);
        let mut scene = Scene::new();
        let loaded = Loader::new().load_file(&mut scene, folder.join("scene.m3g"))?;
        let world: Handle<World> = loaded.find_root().ok_or("no world")?;
        scene.animate(world, 1000)?;
        for (kind, rays) in rays(&scene, world)? {
            let (hits, first) = cast_all(&scene, world, &rays)?;
            let mut best = first;
            for _ in 0..RUNS {
                best = best.min(cast_all(&scene, world, &rays)?.1);
            }
            let (share, rate) = (100 * hits / rays.len(), f64::from(RAYS) / best);
            println!(
                "{name:8} {kind:10} {share:4}% {:9.0} ms {rate:8.0}",
                first * 1e3
            );
            slowest = slowest.min(rate);
        }
    }
    if slowest < LEAST_RATE {
        return Err(format!("{slowest:.0} rays a second is below {LEAST_RATE}").into());
    }
    Ok(())
}

/// The rays that a game casts: through the screen, down to the ground, and from place to place.
fn rays(scene: &Scene, world: Handle<World>) -> Outcome<[(&'static str, Vec<Ray>); 3]> {
    let camera = scene[world].active_camera().ok_or("no camera")?;
    let bounds = scene.bounds(world)?;
    let place = |number| bounds.min + bounds.size() * scattered(number);
    let through_screen = |number| {
        let point: Vec2 = scattered(number).truncate();
        scene.camera_ray(world, point, camera)
    };
    let down = |number| Ray::new(place(number).with_y(bounds.max.y + 1.0), Vec3::NEG_Y);
    let across = |number| Ray::between(place(number), place(number * 7 + RAYS));
    Ok([
        (
            "screen",
            (0..RAYS).map(through_screen).collect::<Result<_, _>>()?,
        ),
        ("ground", (0..RAYS).map(down).collect()),
        ("sight", (0..RAYS).map(across).collect()),
    ])
}

/// Points that fill the unit cube evenly, each far from the last.
fn scattered(number: u32) -> Vec3 {
    let steps = [0.819_172_513_4, 0.671_043_606_7, 0.549_700_477_9];
    Vec3::from(steps.map(|step| (f64::from(number) * step).fract() as f32))
}

/// The number of hits, and the seconds taken.
fn cast_all(scene: &Scene, world: Handle<World>, rays: &[Ray]) -> Outcome<(usize, f64)> {
    let (start, mut hits) = (Instant::now(), 0);
    for &ray in rays {
        hits += usize::from(black_box(scene.cast_ray(world, Node::ALL_SCOPES, ray)?).is_some());
    }
    Ok((hits, start.elapsed().as_secs_f64()))
}
