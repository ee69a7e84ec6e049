//! Telling whether a branch can be seen.

use glam::{Affine3, Mat4, Vec4};

use crate::scene::{Extent, stretch};

/// The share of a distance that rounding may have cost. What lies exactly on a plane is drawn.
const ROUNDING: f32 = 1e-5;

/// The planes that a branch may cross. Once it lies inside one, nothing below it is tested
/// against that one again, so most of a large scene is tested against none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Planes(u8);

impl Planes {
    pub const ALL: Self = Self(0b11_1111);
    pub const NONE: Self = Self(0);
}

/// The six planes of a view volume in eye space, facing inward.
#[derive(Debug)]
pub(in crate::render) struct Frustum {
    planes: [Vec4; 6],
    /// Whether a scaled sprite stays within its reach. A skewed projection may make it larger.
    bounds_sprites: bool,
}

impl Frustum {
    pub fn new(projection: &Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| projection.row(row));
        Self {
            planes: [w + x, w - x, w + z, w - z, w + y, w - y],
            bounds_sprites: is_upright(projection),
        }
    }

    /// Those of `planes` that `extent` still crosses, or `None` if it lies outside one.
    #[inline]
    pub(super) fn test(&self, planes: Planes, extent: &Extent, to_eye: &Affine3) -> Option<Planes> {
        let has_sprites = extent.sprite_reach > 0.0;
        if planes == Planes::NONE || extent.is_unbounded || (has_sprites && !self.bounds_sprites) {
            return Some(planes);
        }
        let (min, max) = (extent.bounds.min * 0.5, extent.bounds.max * 0.5);
        let (centre, half) = (to_eye.transform_point3(min + max), max - min);
        let reach = if has_sprites {
            extent.sprite_reach * stretch(&to_eye.matrix3)
        } else {
            0.0
        };
        let (mut untested, mut crossed) = (planes.0, planes.0);
        while untested != 0 {
            let number = untested.trailing_zeros();
            untested &= untested - 1;
            let plane = self.planes[number as usize];
            let normal = plane.truncate();
            let distance = normal.dot(centre) + plane.w;
            let margin =
                normal.abs().dot(centre.abs() * ROUNDING + reach) + plane.w.abs() * ROUNDING;
            let radius =
                (to_eye.matrix3.transpose() * normal).abs().dot(half) * (1.0 + ROUNDING) + margin;
            if distance < -radius {
                return None;
            }
            crossed &= !(u8::from(distance > radius) << number);
        }
        Some(Planes(crossed))
    }
}

/// Whether the camera's X and Y axes come out as the screen's, as in all but generic cameras.
pub(super) fn is_upright(projection: &Mat4) -> bool {
    projection.x_axis == Vec4::X * projection.x_axis.x
        && projection.y_axis == Vec4::Y * projection.y_axis.y
}
