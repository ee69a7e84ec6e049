//! The four parts of a transform, as a value.

use glam::{Mat4, Quat, Vec3};

use super::Transformable;
use super::transform::rotation_about;

/// How an object stood at some moment, in the terms that a file stores.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Pose {
    pub translation: Vec3,
    /// Degrees about an axis.
    pub orientation: (f32, Vec3),
    pub scale: Vec3,
    pub matrix: Mat4,
}

impl Pose {
    pub fn composite(&self) -> Mat4 {
        let (degrees, axis) = self.orientation;
        let rotation = rotation_about(degrees, axis).unwrap_or(Quat::IDENTITY);
        Mat4::from_scale_rotation_translation(self.scale, rotation, self.translation) * self.matrix
    }
}

impl Transformable {
    pub(crate) fn placement(&self) -> Pose {
        Pose {
            translation: self.translation(),
            orientation: self.orientation(),
            scale: self.scale(),
            matrix: self.transform(),
        }
    }
}
