//! A camera that circles a point.

use glam::{BVec3, Quat, Vec2, Vec3};

use crate::scene::error::ensure;
use crate::{Bounds, Camera, Result};

/// The share of the picture's width or height that a fitted model takes.
const FILL: f32 = 0.92;
/// Each takes away a third or more of the way to the middle, in all but the deepest models.
const CENTRING_STEPS: usize = 6;

/// The place of a camera that circles a point, as in a 3D editor. Angles are in degrees.
///
/// It is a plain value: change a copy, and hand it to [`Stage::set_orbit`](super::Stage::set_orbit)
/// or make a [camera](Self::camera) of it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Orbit {
    /// The point looked at.
    pub target: Vec3,
    /// How far the camera is from it.
    pub distance: f32,
    /// How far the camera has gone round, to its own right. With +Y up, 0 looks along −Z.
    pub yaw: f32,
    /// How far the camera has risen, from −90 (looking up) to 90 (looking down).
    pub pitch: f32,
    /// The axis that the camera goes round.
    pub up: Vec3,
    /// The vertical field of view.
    pub fovy: f32,
}

impl Orbit {
    /// A three-quarter view of the origin from a little above, with +Y up.
    pub const fn new() -> Self {
        Self {
            target: Vec3::ZERO,
            distance: 1.0,
            yaw: 30.0,
            pitch: 22.0,
            up: Vec3::Y,
            fovy: 35.0,
        }
    }

    /// Sets [`up`](Self::up).
    #[must_use]
    pub const fn with_up(self, up: Vec3) -> Self {
        Self { up, ..self }
    }

    /// Sets [`yaw`](Self::yaw) and [`pitch`](Self::pitch).
    #[must_use]
    pub const fn with_angles(self, yaw: f32, pitch: f32) -> Self {
        Self { yaw, pitch, ..self }
    }

    /// Sets the angles so that the camera faces along `direction`.
    #[must_use]
    pub fn facing(self, direction: Vec3) -> Self {
        let back = self.upright().inverse() * -direction.normalize_or(Vec3::NEG_Z);
        self.with_angles(
            libm::atan2f(back.x, back.z).to_degrees(),
            libm::asinf(back.y.clamp(-1.0, 1.0)).to_degrees(),
        )
    }

    /// Goes further round and further up, but not over the top. For a turntable, turn by 360 times
    /// the share of the turn that has passed.
    #[must_use]
    pub fn turned(self, yaw: f32, pitch: f32) -> Self {
        self.with_angles(
            (self.yaw + yaw) % 360.0,
            (self.pitch + pitch).clamp(-90.0, 90.0),
        )
    }

    /// Comes closer, so that the target looks `factor` times as large.
    #[must_use]
    pub fn zoomed(self, factor: f32) -> Self {
        let distance = self.distance / factor;
        if distance.is_normal() && distance > 0.0 {
            Self { distance, ..self }
        } else {
            self
        }
    }

    /// Slides sideways, so that the target moves right and up in the picture by `shift` times the
    /// picture's height.
    #[must_use]
    pub fn panned(self, shift: Vec2) -> Self {
        let height = 2.0 * self.distance * self.slopes(1.0).y;
        Self {
            target: self.target - self.rotation() * (shift * height).extend(0.0),
            ..self
        }
    }

    /// Keeps the angles, and comes as close as it can with all of `boxes` in the picture.
    #[must_use]
    pub fn fitted(self, boxes: &[Bounds], aspect_ratio: f32) -> Self {
        let (rotation, slopes) = (self.rotation(), self.slopes(aspect_ratio) * FILL);
        let points = boxes
            .iter()
            .flat_map(corners)
            .map(|corner| rotation.inverse() * corner);
        // Slide each side of the view inward until it touches a corner. The two sides of a pair then
        // meet where the camera must be, and the pair that meets further back decides.
        let (mut low, mut high) = (Vec2::INFINITY, Vec2::NEG_INFINITY);
        let (mut back, mut front) = (f32::INFINITY, f32::NEG_INFINITY);
        for corner in points.clone() {
            low = low.min(corner.truncate() - slopes * corner.z);
            high = high.max(corner.truncate() + slopes * corner.z);
            (back, front) = (back.min(corner.z), front.max(corner.z));
        }
        let eye = ((high - low) / (2.0 * slopes))
            .max_element()
            .max(front + 0.1 * (front - back));
        // Along the other pair there is room to spare, which perspective does not share out evenly.
        let mut centre = (low + high) / 2.0;
        for _ in 0..CENTRING_STEPS {
            let seen = points
                .clone()
                .map(|corner| ((corner.truncate() - centre) / (eye - corner.z)).extend(0.0));
            centre += Bounds::around(seen).center().truncate() * (eye - front);
        }
        let target = centre.extend((back + front) / 2.0);
        self.placed(rotation * target, eye - target.z)
    }

    /// Keeps the angles, and stands where all of `boxes` stay in the picture at every yaw.
    #[must_use]
    pub fn fitted_all_round(self, boxes: &[Bounds], aspect_ratio: f32) -> Self {
        let whole = boxes.iter().copied().fold(Bounds::EMPTY, Bounds::union);
        let (target, slopes) = (whole.center(), self.slopes(aspect_ratio) * FILL);
        let mut distance = 0.0_f32;
        for step in 0..24 {
            let to_eye = self.turned(15.0 * step as f32, 0.0).rotation().inverse();
            for corner in boxes
                .iter()
                .flat_map(corners)
                .map(|corner| to_eye * (corner - target))
            {
                distance =
                    distance.max(corner.z + (corner.truncate().abs() / slopes).max_element());
            }
        }
        self.placed(target, distance)
    }

    /// Where the camera is.
    pub fn eye(&self) -> Vec3 {
        self.target + self.rotation() * Vec3::Z * self.distance
    }

    /// How the camera is turned.
    pub fn rotation(&self) -> Quat {
        self.upright()
            * Quat::from_rotation_y(self.yaw.to_radians())
            * Quat::from_rotation_x(-self.pitch.to_radians())
    }

    /// A camera in this place, whose near and far planes leave ample room round `bounds`.
    ///
    /// # Errors
    /// If the field of view, the aspect ratio or the distance is impossible.
    pub fn camera(&self, aspect_ratio: f32, bounds: Bounds) -> Result<Camera> {
        let eye = self.eye();
        ensure!(
            eye.is_finite() && self.distance > 0.0,
            InvalidArgument,
            "the orbit has no place for a camera: {self:?}"
        );
        let reach = if bounds.is_empty() {
            0.0
        } else {
            bounds.center().distance(eye) + bounds.radius()
        };
        let far = 4.0 * reach.max(self.distance).min(f32::MAX / 16.0);
        let camera = Camera::perspective(self.fovy, aspect_ratio, self.distance / 32.0, far)?;
        Ok(camera.with_translation(eye).with_rotation(self.rotation()))
    }

    fn upright(&self) -> Quat {
        Quat::from_rotation_arc(Vec3::Y, self.up.normalize_or(Vec3::Y))
    }

    /// Half the view's width and height at a distance of 1.
    fn slopes(&self, aspect_ratio: f32) -> Vec2 {
        Vec2::new(aspect_ratio, 1.0) * libm::tanf(self.fovy.to_radians() / 2.0)
    }

    /// No boxes, a single point and boxes without end give no place, and leave the old one.
    fn placed(self, target: Vec3, distance: f32) -> Self {
        let placed = Self {
            target,
            distance,
            ..self
        };
        if (1e-30..1e30).contains(&distance) && placed.eye().is_finite() {
            placed
        } else {
            self
        }
    }
}

fn corners(bounds: &Bounds) -> impl Iterator<Item = Vec3> + Clone {
    let count = if bounds.is_empty() { 0 } else { 8 };
    (0..count).map(|n| {
        Vec3::select(
            BVec3::new(n & 1 == 0, n & 2 == 0, n & 4 == 0),
            bounds.min,
            bounds.max,
        )
    })
}

impl Default for Orbit {
    fn default() -> Self {
        Self::new()
    }
}
