//! Whether nodes that stand still cost a frame anything: animating, aligning and updating bounds
//! for 100 moving meshes among 1,000 still ones, against the same among 100,000.

use std::hint::black_box;
use std::time::Instant;

use m3g::glam::Vec3;
use m3g::*;

const MOVING: usize = 100;
const STILL: [usize; 2] = [1_000, 100_000];
const FRAMES: i32 = 2_000;

fn main() -> Result<()> {
    let [few, many] = STILL.map(microseconds_a_frame);
    let (few, many) = (few?, many?);
    println!("{:>7} still meshes: {few:6.1} µs a frame", STILL[0]);
    println!("{:>7} still meshes: {many:6.1} µs a frame", STILL[1]);
    println!("ratio: {:.2}", many / few);
    Ok(())
}

fn microseconds_a_frame(still: usize) -> Result<f64> {
    let mut scene = Scene::new();
    let world = scene.add(World::new());
    let (plain, controller) = (
        scene.add(Appearance::new()),
        scene.add(AnimationController::new()),
    );
    let cube = shapes::cube(1.0).to_mesh(&mut scene, plain)?;
    let keys = [(0, Vec3::ZERO), (1000, Vec3::ONE)];
    let keys = KeyframeSequence::from_keys(Interpolation::Spline, keys)?;
    let keys = keys.with_repeat_mode(RepeatMode::Loop);

    // Each moving mesh is in a district of its own, among its share of the still ones.
    for _ in 0..MOVING {
        let district = scene.spawn(world, Group::new())?;
        for place in 0..still / MOVING {
            scene.spawn(
                district,
                cube.clone().with_translation(Vec3::X * place as f32),
            )?;
        }
        let mover = scene.spawn(district, cube.clone())?;
        scene.add_animation(mover, Property::Translation, keys.clone(), controller)?;
        scene.set_alignment(mover, Alignment::new(AlignmentTarget::Origin, None), None)?;
    }

    // Asking for any bounds brings those of the whole scene up to date.
    let probe = scene.spawn(world, cube)?;
    let mut play = |frame: i32| {
        scene.animate(world, frame * 16)?;
        scene.align(world)?;
        scene.bounds(probe).map(black_box).map(drop)
    };
    play(0)?;
    let start = Instant::now();
    (1..=FRAMES).try_for_each(play)?;
    Ok(start.elapsed().as_secs_f64() * 1e6 / f64::from(FRAMES))
}
