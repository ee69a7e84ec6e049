//! Hears the footfalls of a walk, which keep in step with it when it speeds up.
//!
//! ```text
//! cargo run --example animation_events
//! ```

use m3g::glam::Vec3;
use m3g::*;

const LEFT_FOOT: i32 = 1;
const RIGHT_FOOT: i32 = 2;
const FRAME_MS: i32 = 20;

fn main() -> Result<()> {
    report()?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

/// A line for each footfall in three seconds.
pub fn report() -> Result<Vec<String>> {
    let mut scene = Scene::new();
    let (walker, walk) = (
        scene.add(Group::new()),
        scene.add(AnimationController::new()),
    );

    // An additive loop starts each stride where the last ended, so the walker keeps going.
    let stride = KeyframeSequence::from_keys(
        Interpolation::Linear,
        [(0, Vec3::ZERO), (1000, Vec3::X * 2.0)],
    )?
    .with_repeat_mode(RepeatMode::AdditiveLoop)
    .with_event(200, LEFT_FOOT)?
    .with_event(700, RIGHT_FOOT)?;
    scene.add_animation(walker, Property::Translation, stride, walk)?;

    let mut lines = Vec::new();
    for time in (0..3000).step_by(FRAME_MS as usize) {
        if time == 2000 {
            scene[walk].set_speed(2.0, time);
        }
        scene.animate(walker, time)?;
        // Each frame asks for its own stretch of time, so none is missed or heard twice.
        for event in scene.animation_events(walker, time..time + FRAME_MS)? {
            let foot = if event.id == LEFT_FOOT {
                "left"
            } else {
                "right"
            };
            let x = scene.sample_track(event.track, event.world_time, 0)?[0];
            lines.push(format!("{} ms: {foot} foot at {x:.1}", event.world_time));
        }
    }
    Ok(lines)
}
