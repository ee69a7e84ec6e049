//! Where a sprite lands on the screen, for drawing and picking alike.

use glam::{Mat4, Vec2, Vec3, Vec4};

use super::{Crop, Sprite3D};

/// The rectangle that a sprite's crop covers, in normalised device coordinates.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct SpriteQuad {
    /// The node's origin in camera space.
    pub eye: Vec3,
    /// The middle of the rectangle, and its depth.
    pub center: Vec3,
    /// The full width and height.
    pub size: Vec2,
}

impl SpriteQuad {
    /// `None` if the crop is empty, or the sprite is behind the eye or not finite. The viewport's
    /// size in pixels matters only to unscaled sprites.
    #[inline]
    pub fn new(
        sprite: &Sprite3D,
        model_view: &Mat4,
        projection: &Mat4,
        viewport: Vec2,
    ) -> Option<Self> {
        let divide = |point: Vec4| point.truncate() / point.w;
        let (crop, origin) = (sprite.crop(), model_view.w_axis);
        let clip = *projection * origin;
        if crop.width == 0 || crop.height == 0 || clip.w <= 0.0 {
            return None;
        }
        let (eye, center) = (divide(origin), divide(clip));
        let size = if sprite.is_scaled() {
            let side = |model_axis: Vec4, projected_axis: Vec4| {
                // For an affine matrix the difference is the axis itself, without the rounding.
                let is_affine = model_axis.w == 0.0 && origin.w == 1.0;
                let step = if is_affine {
                    model_axis.truncate()
                } else {
                    divide(origin + model_axis) - eye
                };
                divide(clip + projected_axis * step.length()).distance(center)
            };
            Vec2::new(
                side(model_view.x_axis, projection.x_axis),
                side(model_view.y_axis, projection.y_axis),
            )
        } else {
            Vec2::new(crop.width as f32, crop.height as f32).abs() * 2.0 / viewport
        };
        (center.is_finite() && size.is_finite()).then_some(Self { eye, center, size })
    }

    /// The point of the image, in pixels, that shows at `ndc`, if that is within the rectangle.
    pub fn image_point(&self, crop: Crop, ndc: Vec2) -> Option<Vec2> {
        let from_center = (ndc - self.center.truncate()) / self.size * Vec2::new(1.0, -1.0);
        let (corner, size) = (
            Vec2::new(crop.x as f32, crop.y as f32),
            Vec2::new(crop.width as f32, crop.height as f32),
        );
        from_center
            .abs()
            .cmple(Vec2::splat(0.5))
            .all()
            .then(|| corner + size.abs() / 2.0 + from_center * size)
    }
}
