use super::{Attenuation, Object3D};
use crate::scene::Result;
use crate::scene::error::{in_range, not_negative};
use crate::scene::macros::{builder, extends};

/// How the size of point sprites follows their distance from the camera.
#[derive(Clone, Debug)]
pub struct PointSpriteMode {
    object: Object3D,
    attenuation: [f32; 3],
    size_range: [f32; 2],
    fade_threshold: f32,
}

extends!(PointSpriteMode, object: Object3D);

impl PointSpriteMode {
    /// A mode under which points keep their size.
    pub fn new() -> Self {
        Self::default()
    }

    /// The terms a, b and c. At a distance d, a point's size is divided by √(a + b·d + c·d²).
    #[doc(alias = "getPointParameters")]
    pub fn attenuation(&self) -> [f32; 3] {
        self.attenuation
    }

    /// Sets the terms. None may be negative, and one must be above 0.
    #[doc(alias = "setPointSizeAttenuation")]
    pub fn set_attenuation(&mut self, constant: f32, linear: f32, quadratic: f32) -> Result<()> {
        let terms = Attenuation::new(constant, linear, quadratic)?;
        self.attenuation = [terms.constant, terms.linear, terms.quadratic];
        Ok(())
    }

    /// The least and the greatest size after attenuation, in pixels; 0 and 1024 by default.
    pub fn size_range(&self) -> (f32, f32) {
        self.size_range.into()
    }

    /// Sets the range of sizes, which must not be negative or run backwards.
    #[doc(alias = "setPointSizeClamp")]
    pub fn set_size_range(&mut self, least: f32, greatest: f32) -> Result<()> {
        self.size_range = [
            not_negative("the least point size", least)?,
            in_range("the greatest point size", greatest, least..=f32::INFINITY)?,
        ];
        Ok(())
    }

    /// With antialiasing, a smaller point is drawn at this size and fades instead; 1 by default.
    pub fn fade_threshold(&self) -> f32 {
        self.fade_threshold
    }

    /// Sets the fade threshold, which must not be negative.
    #[doc(alias = "setPointFadeThreshold")]
    pub fn set_fade_threshold(&mut self, size: f32) -> Result<()> {
        self.fade_threshold = not_negative("the fade threshold", size)?;
        Ok(())
    }

    builder!(with_attenuation => set_attenuation(constant: f32, linear: f32, quadratic: f32)?);
    builder!(with_size_range => set_size_range(least: f32, greatest: f32)?);
    builder!(with_fade_threshold => set_fade_threshold(size: f32)?);
}

impl Default for PointSpriteMode {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            attenuation: [1.0, 0.0, 0.0],
            size_range: [0.0, 1024.0],
            fade_threshold: 1.0,
        }
    }
}
