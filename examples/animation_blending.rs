//! Fades a ball from one animation to another, and draws it at many times in one picture.
//!
//! ```text
//! cargo run --example animation_blending
//! ```

use std::error::Error;

use m3g::glam::{Mat4, Vec3};
use m3g::*;

fn main() -> Result<(), Box<dyn Error>> {
    trail()?.0.save_png("animation_blending.png")?;
    println!("wrote animation_blending.png");
    Ok(())
}

/// The picture, and the ball's height every 25 ms.
pub fn trail() -> Result<(Frame, Vec<f32>)> {
    let mut scene = Scene::new();
    let plain = scene.add(Appearance::new());
    let ball = shapes::sphere(0.06, 16)
        .with_color(Color::rgb(255, 190, 40))
        .to_mesh(&mut scene, plain)?;
    let ball = scene.add(ball);

    // Both animations drive one property, which takes their sum by the controllers' weights.
    let hop = add_bounce(&mut scene, ball, 0.5)?;
    let leap = add_bounce(&mut scene, ball, 2.5)?;
    // From 1,000 ms, and for 2,000 ms, this moves the weight from one to the other.
    let fade = CrossFade::new(hop, leap, 1000, 2000);

    let camera = scene.add(Camera::parallel(3.0, 3.0, -1.0, 1.0)?);
    let (mut g3d, mut frame) = (Graphics3D::new(), Frame::new(900, 300)?);
    let mut target = g3d.bind(&mut frame);
    target.clear(&scene, None)?;
    target.set_camera(camera, Mat4::from_translation(Vec3::new(4.0, 1.25, 0.0)))?;

    let mut heights = Vec::new();
    for time in (0..=4000).step_by(25) {
        fade.apply(&mut scene, time)?;
        scene.animate(ball, time)?;

        // Time runs to the right.
        let place = scene[ball].translation() + Vec3::X * time as f32 / 500.0;
        target.render_node(&scene, ball, Mat4::from_translation(place))?;
        heights.push(place.y);
    }
    target.release();
    Ok((frame, heights))
}

/// Makes `ball` bounce twice a second, and returns the controller that plays that.
fn add_bounce(
    scene: &mut Scene,
    ball: Handle<Mesh>,
    height: f32,
) -> Result<Handle<AnimationController>> {
    // A sequence holds values at times, a track ties it to a property, and a controller plays
    // tracks. `add_animation` makes the track.
    let keys = [(0, Vec3::ZERO), (250, Vec3::Y * height)];
    let keys = KeyframeSequence::from_keys(Interpolation::Spline, keys)?;
    let keys = keys.with_duration(500)?.with_repeat_mode(RepeatMode::Loop);
    let controller = scene.add(AnimationController::new());
    scene.add_animation(ball, Property::Translation, keys, controller)?;
    Ok(controller)
}
