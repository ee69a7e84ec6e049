//! Telling whether a branch can be seen.

use glam::{Affine3, Mat4, Vec3, Vec4};

use crate::scene::{Extent, stretch};

/// The share of a distance that rounding may have cost. What lies exactly on a plane is drawn.
const ROUNDING: f32 = 1e-5;

/// A value for each of the six planes, and two that pad it to whole vectors.
type PerPlane = [f32; 8];

/// The six planes of a view volume in eye space, facing inward.
#[derive(Debug)]
pub(in crate::render) struct Frustum {
    /// The x, y, z and w of each.
    planes: [PerPlane; 4],
    /// Whether a scaled sprite stays within its reach. A skewed projection may make it larger.
    bounds_sprites: bool,
}

/// Where an extent lies. Once one is inside, nothing below it is tested.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Containment {
    Outside,
    Crossing,
    Inside,
}

/// The planes in the space of one node, in which its children have their extents.
#[derive(Clone, Copy, Debug)]
pub(super) struct LocalFrustum {
    planes: [PerPlane; 4],
    /// The same from magnitudes alone, which bounds what rounding can cost.
    magnitudes: [PerPlane; 4],
    /// What a sprite's reach in this space comes to across each plane, or `None` if nothing bounds it.
    per_reach: Option<PerPlane>,
}

#[inline]
fn dots([x, y, z, _]: &[PerPlane; 4], vector: Vec3) -> PerPlane {
    std::array::from_fn(|n| x[n] * vector.x + y[n] * vector.y + z[n] * vector.z)
}

#[inline]
fn sums(a: PerPlane, b: PerPlane) -> PerPlane {
    std::array::from_fn(|n| a[n] + b[n])
}

#[inline]
fn magnitudes(planes: &[PerPlane; 4]) -> [PerPlane; 4] {
    planes.map(|values| values.map(f32::abs))
}

impl Frustum {
    pub fn new(projection: &Mat4) -> Self {
        let [x, y, z, w] = [0, 1, 2, 3].map(|row| projection.row(row));
        let planes = [w + x, w - x, w + z, w - z, w + y, w - y, w + y, w - y];
        Self {
            planes: [0, 1, 2, 3].map(|axis| planes.map(|plane| plane[axis])),
            bounds_sprites: is_upright(projection),
        }
    }

    #[inline]
    pub(super) fn in_space(&self, to_eye: &Affine3, has_sprites: bool) -> LocalFrustum {
        let through = |planes: &[PerPlane; 4], [x, y, z, w]: [Vec3; 4]| {
            [
                dots(planes, x),
                dots(planes, y),
                dots(planes, z),
                sums(dots(planes, w), planes[3]),
            ]
        };
        let (matrix, sizes) = (&to_eye.matrix3, magnitudes(&self.planes));
        let columns = [
            matrix.x_axis,
            matrix.y_axis,
            matrix.z_axis,
            to_eye.translation,
        ];
        LocalFrustum {
            planes: through(&self.planes, columns),
            magnitudes: through(&sizes, columns.map(|column| column.abs())),
            per_reach: (has_sprites && self.bounds_sprites)
                .then(|| dots(&sizes, Vec3::splat(stretch(matrix)))),
        }
    }
}

impl LocalFrustum {
    #[inline]
    pub fn test(&self, extent: &Extent) -> Containment {
        let (min, max) = (extent.bounds.min * 0.5, extent.bounds.max * 0.5);
        let (centre, half) = (min + max, max - min);
        let distances = sums(dots(&self.planes, centre), self.planes[3]);
        let rounding = sums(
            dots(&self.magnitudes, centre.abs() + half),
            self.magnitudes[3],
        );
        let mut radii = sums(
            dots(&magnitudes(&self.planes), half),
            rounding.map(|size| size * ROUNDING),
        );
        match self.per_reach {
            _ if extent.is_unbounded => return Containment::Crossing,
            _ if extent.sprite_reach == 0.0 => {}
            Some(per_reach) => {
                radii = sums(radii, per_reach.map(|size| size * extent.sprite_reach))
            }
            None => return Containment::Crossing,
        }
        let (mut is_outside, mut is_inside) = (false, true);
        for (distance, radius) in distances.into_iter().zip(radii) {
            (is_outside, is_inside) = (
                is_outside | (distance < -radius),
                is_inside & (distance > radius),
            );
        }
        match (is_outside, is_inside) {
            (true, _) => Containment::Outside,
            (_, true) => Containment::Inside,
            _ => Containment::Crossing,
        }
    }
}

/// Whether the camera's X and Y axes come out as the screen's, as in all but generic cameras.
pub(super) fn is_upright(projection: &Mat4) -> bool {
    projection.x_axis == Vec4::X * projection.x_axis.x
        && projection.y_axis == Vec4::Y * projection.y_axis.y
}
