//! The walk. The feet follow the turning ground exactly, and the knees bend to suit.
//!
//! The robot faces +Z with its feet at y = 0. A phase runs from 0 to 1 over two steps.

use std::f32::consts::TAU;

use m3g::glam::{Quat, Vec2};

use super::noise::ramp;
use super::studio::{cos, sin};
use super::{LOOP_MS, RADIUS};

pub const STRIDE_MS: i32 = LOOP_MS / STRIDES;
const STRIDES: i32 = 12;

pub const ANKLE_HEIGHT: f32 = 0.1;
/// The length of a thigh, and of a shin.
pub const LEG_BONE: f32 = 0.33;
pub const HIP_HEIGHT: f32 = ANKLE_HEIGHT + 2.0 * LEG_BONE;

/// The hips are lowest when both feet are down.
pub fn hip_height(phase: f32) -> f32 {
    HIP_HEIGHT - 0.072 - 0.045 * cos(2.0 * phase)
}

/// The rotations of thigh, shin and foot, for a leg whose heel lands at phase 0.
pub fn leg(phase: f32) -> [Quat; 3] {
    let (ankle, toe_down) = foot(phase.rem_euclid(1.0));
    let reach = ankle - Vec2::new(0.0, hip_height(phase));
    let toward = libm::atan2f(-reach.x, -reach.y);
    let bend = libm::acosf((reach.length() / (2.0 * LEG_BONE)).min(1.0));
    let (thigh, shin) = (toward - bend, toward + bend);
    [thigh, shin - thigh, toe_down - shin].map(Quat::from_rotation_x)
}

/// Where the ankle is (forward, up), and how far the toe points down.
fn foot(phase: f32) -> (Vec2, f32) {
    let step = 0.5 / STRIDES as f32;
    let swing = (2.0 * phase - 1.0).max(0.0);
    // In turns of the planet: back with the ground, then forward through the air.
    let ahead = step
        * if phase < 0.5 {
            0.5 - 2.0 * phase
        } else {
            ramp(0.0, 1.0, swing) - 0.5
        };
    let heel_up = ramp(0.28, 0.55, phase) * ramp(0.9, 0.6, phase);
    let toe_up = ramp(0.75, 0.95, phase) + ramp(0.12, 0.0, phase);
    let radius = RADIUS + ANKLE_HEIGHT + 0.1 * sin(swing / 2.0) + 0.08 * heel_up;
    (
        Vec2::new(radius * sin(ahead), radius * cos(ahead) - RADIUS),
        ahead * TAU + 0.65 * heel_up - 0.3 * toe_up,
    )
}
