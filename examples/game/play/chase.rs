//! A camera that the fox drags along as if on a leash.

use m3g::glam::{Vec2, Vec3, Vec3Swizzles};
use m3g::*;

use super::outdoors::SKY_RADIUS;
use super::{ease, island};

const LEASH: f32 = 6.5;
const ABOVE_FOX: f32 = 3.0;
const ABOVE_LAND: f32 = 2.0;
/// The height above the fox's feet that is looked at.
const AIM: f32 = 1.7;

pub struct ChaseCamera {
    pub node: Handle<Camera>,
    pub eye: Vec3,
    aim_height: f32,
}

impl ChaseCamera {
    pub fn new(scene: &mut Scene, world: Handle<World>) -> Result<Self> {
        let node = scene.spawn(
            world,
            Camera::perspective(52.0, 1.0, 0.4, 1.5 * SKY_RADIUS)?,
        )?;
        scene[world].set_active_camera(node);
        Ok(Self {
            node,
            eye: Vec3::ZERO,
            aim_height: 0.0,
        })
    }

    pub fn place_behind(&mut self, fox: Vec3) {
        self.eye = fox + Vec3::new(0.0, ABOVE_FOX, LEASH);
        self.aim_height = fox.y + AIM;
    }

    /// The directions on the ground that are to the right of the picture, and into it.
    pub fn axes(&self, fox: Vec3) -> (Vec2, Vec2) {
        let forward = (fox - self.eye).xz().normalize_or(Vec2::NEG_Y);
        (forward.perp(), forward)
    }

    pub fn follow(&mut self, scene: &mut Scene, fox: Vec3, step: f32) {
        let behind = fox.xz() - self.axes(fox).1 * LEASH;
        let height = (fox.y + ABOVE_FOX).max(island::height(behind) + ABOVE_LAND);
        self.eye = Vec3::new(behind.x, ease(self.eye.y, height, 4.0, step), behind.y);
        self.aim_height = ease(self.aim_height, fox.y + AIM, 6.0, step);
        scene[self.node].set_translation(self.eye);
        scene[self.node].look_at(fox.with_y(self.aim_height), Vec3::Y);
    }
}
