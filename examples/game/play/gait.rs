//! The fox's animations. Each is one controller with a looping track on every bone.

use std::f32::consts::PI;

use m3g::glam::{Quat, Vec3};
use m3g::*;

use super::art::cycle;
use super::figure::{Figure, HIP_HEIGHT};

/// The length of every loop, in sequence time. Being equal keeps blended feet in step.
pub const LOOP_MS: i32 = 1600;

/// A way of moving. Angles are in radians.
pub struct Gait {
    /// How far the legs and arms swing, either way.
    swing: f32,
    /// How far the legs are drawn up all the time.
    tuck: f32,
    knee: f32,
    elbow: f32,
    /// How far the arms are held out to the sides.
    spread: f32,
    lean: f32,
    bounce: f32,
    tail: f32,
}

pub const STAND: Gait = Gait {
    swing: 0.0,
    tuck: 0.0,
    knee: 0.0,
    elbow: 0.2,
    spread: 0.2,
    lean: 0.0,
    bounce: 0.008,
    tail: 0.9,
};
pub const WALK: Gait = Gait {
    swing: 0.6,
    knee: 0.9,
    elbow: 0.4,
    lean: 0.06,
    bounce: 0.03,
    tail: 1.1,
    ..STAND
};
pub const RUN: Gait = Gait {
    swing: 1.0,
    tuck: 0.25,
    knee: 1.5,
    elbow: 1.4,
    lean: 0.35,
    bounce: -0.06,
    tail: 1.5,
    ..STAND
};
pub const JUMP: Gait = Gait {
    swing: 0.3,
    tuck: 0.7,
    spread: 2.3,
    lean: 0.1,
    tail: 2.0,
    ..STAND
};

impl Gait {
    /// Adds this gait's tracks to the bones, and returns the controller that plays them.
    pub fn add(&self, scene: &mut Scene, figure: &Figure) -> Result<Handle<AnimationController>> {
        let controller = scene.add(AnimationController::new());
        let bob = |angle: f32| Vec3::Y * (HIP_HEIGHT - self.bounce * (1.0 - (2.0 * angle).cos()));
        let keys = cycle(Interpolation::Linear, LOOP_MS, bob)?;
        scene.add_animation(figure.hips, Property::Translation, keys, controller)?;

        let mut turn = |bone: Handle<Group>, rotation: &dyn Fn(f32) -> Quat| {
            let keys = cycle(Interpolation::Slerp, LOOP_MS, rotation)?;
            scene.add_animation(bone, Property::Orientation, keys, controller)
        };
        let (pitch, yaw, roll) = (
            Quat::from_rotation_x,
            Quat::from_rotation_y,
            Quat::from_rotation_z,
        );
        turn(figure.chest, &|angle| {
            pitch(-self.lean) * yaw(0.2 * self.swing * angle.sin())
        })?;
        turn(figure.head, &|angle| {
            yaw(-0.2 * self.swing * angle.sin()) * pitch(0.7 * self.lean)
        })?;
        turn(figure.tail.upper, &|angle| {
            yaw(0.35 * angle.sin()) * pitch(-self.tail)
        })?;
        turn(figure.tail.lower, &|angle| {
            roll(-0.35 * angle.cos()) * pitch(-0.6)
        })?;
        for (n, side) in [-1.0, 1.0].into_iter().enumerate() {
            // The right side is half a loop behind the left, and each arm swings against its leg.
            let forward = |angle: f32| self.swing * (angle + PI * n as f32).sin();
            let lifted = |angle: f32| (angle + PI * n as f32 + 0.5).cos().max(0.0);
            turn(figure.legs[n].upper, &|angle| {
                pitch(self.tuck + forward(angle))
            })?;
            turn(figure.legs[n].lower, &|angle| {
                pitch(-2.0 * self.tuck - self.knee * lifted(angle))
            })?;
            turn(figure.arms[n].upper, &|angle| {
                pitch(-forward(angle)) * roll(side * self.spread)
            })?;
            turn(figure.arms[n].lower, &|_| pitch(self.elbow))?;
        }
        Ok(controller)
    }
}
