//! Where a sprite's corners are, and which part of its image they show.
//!
//! A sprite is defined on the screen, but is drawn as a rectangle in eye space under the camera's
//! own projection. Fog, clip planes and the depth range then need no special case.

use glam::{Affine3, IVec2, Mat4, Vec2, Vec3, Vec4};

use super::View;
use super::frustum::is_upright;
use crate::scene::SpriteQuad;
use crate::{Crop, Sprite3D, TransformExt};

/// The top left and bottom right corners of a whole texture.
pub(super) const WHOLE_IMAGE: [Vec2; 2] = [Vec2::ZERO, Vec2::ONE];

/// A sprite that is ready to be drawn.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quad {
    /// The node's origin in eye space.
    pub origin: Vec3,
    /// From there to the top left and bottom right corners, in clip coordinates.
    pub corners: [Vec2; 2],
    /// The texture coordinates of those corners.
    pub source: [Vec2; 2],
    pub alpha: f32,
}

/// The part of a sprite's image that its texture holds.
#[derive(Clone, Copy, Debug)]
pub(super) struct Texels {
    pub origin: IVec2,
    pub size: Vec2,
}

/// What laying sprites out needs to know of a view.
#[derive(Debug)]
pub(super) struct SpriteLayout {
    projection: Mat4,
    projective: Option<Mat4>,
    viewport: Vec2,
    /// Whether a scaled sprite is simply as long in eye space as its node's axes.
    is_plain: bool,
    /// The steps in eye space that move a point by one along clip space's X and Y.
    pub steps: [Vec4; 2],
}

impl SpriteLayout {
    pub fn new(view: &View, projective: Option<Mat4>) -> Self {
        let (projection, viewport) = (view.projection, view.window.viewport);
        let steps = if is_upright(&projection) {
            [Vec4::X / projection.x_axis.x, Vec4::Y / projection.y_axis.y]
        } else {
            projection
                .invert()
                .map_or([Vec4::ZERO; 2], |inverse| [inverse.x_axis, inverse.y_axis])
        };
        let is_plain = is_upright(&projection) && projective.is_none();
        Self {
            projection,
            projective,
            viewport: Vec2::new(viewport.width as f32, viewport.height as f32),
            is_plain,
            steps,
        }
    }

    /// The whole crop's rectangle, or `None` if none of it is in view.
    #[inline]
    pub fn place(&self, sprite: &Sprite3D, modelview: &Affine3, alpha: f32) -> Option<Quad> {
        let (origin, clip, half, shift);
        if self.is_plain && sprite.is_scaled() {
            let lengths = Vec2::new(
                modelview.matrix3.x_axis.length(),
                modelview.matrix3.y_axis.length(),
            );
            origin = modelview.translation;
            clip = self.projection * origin.extend(1.0);
            half =
                0.5 * lengths * Vec2::new(self.projection.x_axis.x, self.projection.y_axis.y).abs();
            shift = Vec2::ZERO;
        } else {
            let modelview = self
                .projective
                .map_or(Mat4::from(*modelview), |projective| projective * *modelview);
            let quad = SpriteQuad::new(sprite, &modelview, &self.projection, self.viewport)?;
            origin = quad.eye;
            clip = self.projection * origin.extend(1.0);
            half = quad.size * (0.5 * clip.w);
            shift = if sprite.is_scaled() {
                Vec2::ZERO
            } else {
                self.onto_whole_pixels(&quad) * clip.w
            };
        }
        let gap = (Vec2::new(clip.x, clip.y) + shift).abs() - half;
        let is_in_view =
            (gap.x < clip.w) & (gap.y < clip.w) & (clip.z.abs() <= clip.w) & half.is_finite();
        let down_right = half * Vec2::new(1.0, -1.0);
        is_in_view.then_some(Quad {
            origin,
            corners: [shift - down_right, shift + down_right],
            source: WHOLE_IMAGE,
            alpha,
        })
    }

    /// The move, of half a pixel at most, that puts a texel's centre on each pixel's.
    fn onto_whole_pixels(&self, quad: &SpriteQuad) -> Vec2 {
        let pixels_per_unit = self.viewport * Vec2::new(0.5, -0.5);
        let corner = (1.0 + quad.center.truncate() * Vec2::new(1.0, -1.0) - quad.size * 0.5)
            * self.viewport
            * 0.5;
        // First to the rasteriser's own grid, so that a tie stays a tie whatever was rounded before.
        let on_grid = (corner * 256.0).round() / 256.0;
        ((on_grid - 0.5).ceil() - corner) / pixels_per_unit
    }
}

impl Quad {
    /// The part of this rectangle in which `crop` lies within the texture, if there is one.
    #[inline]
    pub fn cropped(self, crop: Crop, Texels { origin, size }: Texels) -> Option<Self> {
        let (start, extent) = (
            (IVec2::new(crop.x, crop.y) - origin).as_vec2(),
            Vec2::new(crop.width as f32, crop.height as f32),
        );
        if (start, extent) == (Vec2::ZERO, size) {
            return Some(self);
        }
        let (low, high) = (start.max(Vec2::ZERO), (start + extent.abs()).min(size));
        let is_mirrored = extent.cmplt(Vec2::ZERO);
        let texels = [
            Vec2::select(is_mirrored, high, low),
            Vec2::select(is_mirrored, low, high),
        ];
        let first_texel = start - extent.min(Vec2::ZERO);
        let [first, last] = self.corners;
        low.cmplt(high).all().then(|| Self {
            corners: texels.map(|texel| first + (last - first) * ((texel - first_texel) / extent)),
            source: texels.map(|texel| texel / size),
            ..self
        })
    }
}
