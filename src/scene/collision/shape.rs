//! Boxes with their edges and corners cut off.

use std::ops::{BitOr, RangeInclusive};
use std::sync::OnceLock;

use glam::{DMat3, DVec3, Vec3};

use crate::scene::error::ensure;
use crate::scene::{Bounds, Result};

const SLABS: usize = 13;

/// A choice among the 13 [directions](Self::DIRECTIONS) in which a [`CollisionShape`] can be cut.
/// Join them with `|`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Orientations(u16);

impl Orientations {
    /// The three axes, which make a box.
    pub const AXES: Self = Self(0b111);
    /// The four directions that cut the corners off a box.
    pub const CORNERS: Self = Self(0b1111 << 3);
    /// The six that cut off its edges.
    pub const EDGES: Self = Self(0b11_1111 << 7);
    /// All, for a shape of up to 26 faces.
    pub const ALL: Self = Self((1 << SLABS) - 1);

    /// The direction of each bit, from the lowest. They are not of unit length.
    pub const DIRECTIONS: [Vec3; SLABS] = [
        Vec3::X,
        Vec3::Y,
        Vec3::Z,
        Vec3::new(1.0, 1.0, 1.0),
        Vec3::new(1.0, 1.0, -1.0),
        Vec3::new(1.0, -1.0, 1.0),
        Vec3::new(1.0, -1.0, -1.0),
        Vec3::new(1.0, 1.0, 0.0),
        Vec3::new(1.0, -1.0, 0.0),
        Vec3::new(1.0, 0.0, 1.0),
        Vec3::new(1.0, 0.0, -1.0),
        Vec3::new(0.0, 1.0, 1.0),
        Vec3::new(0.0, 1.0, -1.0),
    ];

    /// The choice with these bits, or `None` if one past the thirteenth is set.
    pub const fn from_bits(bits: u32) -> Option<Self> {
        if bits >> SLABS == 0 {
            Some(Self(bits as u16))
        } else {
            None
        }
    }

    /// One bit for each of the [directions](Self::DIRECTIONS).
    pub const fn to_bits(self) -> u32 {
        self.0 as u32
    }

    /// The directions that are chosen.
    pub fn directions(self) -> impl Iterator<Item = Vec3> + Clone {
        (0..SLABS)
            .filter(move |bit| self.0 >> bit & 1 == 1)
            .map(|bit| Self::DIRECTIONS[bit])
    }
}

impl BitOr for Orientations {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// A convex volume to collide with (a k-DOP): the points whose product with each of some
/// directions lies in a range, its slab.
#[derive(Clone, Debug, serde::Serialize)]
pub struct CollisionShape {
    orientations: Orientations,
    slabs: Vec<[f32; 2]>,
    #[serde(skip)]
    corners: OnceLock<Vec<Vec3>>,
}

impl CollisionShape {
    /// A shape with one slab for each of the directions of `orientations`, in their order.
    ///
    /// # Errors
    /// If the slabs are too few or too many, one is empty or not finite, or the directions all lie
    /// in one plane, which would leave the shape open.
    pub fn new(
        orientations: Orientations,
        slabs: impl IntoIterator<Item = RangeInclusive<f32>>,
    ) -> Result<Self> {
        let slabs = Vec::from_iter(
            slabs
                .into_iter()
                .take(SLABS + 1)
                .map(|slab| <[f32; 2]>::from(slab.into_inner())),
        );
        let directions = Vec::from_iter(orientations.directions());
        ensure!(
            slabs.len() == directions.len(),
            InvalidArgument,
            "a collision shape of {} directions needs as many slabs",
            directions.len()
        );
        ensure!(
            frames(&directions).next().is_some(),
            InvalidArgument,
            "the directions of a collision shape must not all lie in one plane"
        );
        for &[least, most] in &slabs {
            ensure!(
                least <= most && least.is_finite() && most.is_finite(),
                InvalidArgument,
                "the slab from {least} to {most} of a collision shape is empty or not finite"
            );
        }
        Ok(Self {
            orientations,
            slabs,
            corners: OnceLock::new(),
        })
    }

    /// A box, which must be finite and not empty.
    pub fn from_box(Bounds { min, max }: Bounds) -> Result<Self> {
        Self::new(Orientations::AXES, (0..3).map(|axis| min[axis]..=max[axis]))
    }

    /// The tightest shape around `points`. Those that are not finite are left out.
    ///
    /// # Errors
    /// As [`new`](Self::new), and if there is no point.
    pub fn around(
        orientations: Orientations,
        points: impl IntoIterator<Item = Vec3>,
    ) -> Result<Self> {
        let mut slabs = Vec::from_iter(
            orientations
                .directions()
                .map(|direction| (direction, f32::INFINITY, f32::NEG_INFINITY)),
        );
        let mut points = points
            .into_iter()
            .filter(|point| point.is_finite())
            .peekable();
        ensure!(
            points.peek().is_some(),
            InvalidArgument,
            "there is nothing to fit a collision shape around"
        );
        for point in points {
            for (direction, least, most) in &mut slabs {
                let product = direction.dot(point);
                (*least, *most) = (least.min(product), most.max(product));
            }
        }
        Self::new(
            orientations,
            slabs.into_iter().map(|(_, least, most)| least..=most),
        )
    }

    /// The directions in which it is cut.
    pub fn orientations(&self) -> Orientations {
        self.orientations
    }

    /// The slab of each of those.
    pub fn slabs(&self) -> impl ExactSizeIterator<Item = RangeInclusive<f32>> {
        self.slabs.iter().map(|&[least, most]| least..=most)
    }

    /// A box around it.
    pub fn bounds(&self) -> Bounds {
        if self.orientations | Orientations::AXES != self.orientations {
            return Bounds::around(self.corners().iter().copied());
        }
        let [min, max] =
            [0, 1].map(|end| Vec3::from_array([0, 1, 2].map(|axis| self.slabs[axis][end])));
        Bounds { min, max }
    }

    /// Its corners; none if the slabs have no point in common.
    pub fn corners(&self) -> &[Vec3] {
        self.corners.get_or_init(|| self.find_corners())
    }

    /// A corner is where three faces meet within all the other slabs.
    fn find_corners(&self) -> Vec<Vec3> {
        let directions = Vec::from_iter(self.orientations.directions());
        let size = self
            .slabs
            .as_flattened()
            .iter()
            .fold(0.0, |size: f32, end| size.max(end.abs()));
        // Slabs that were fitted to one point agree on it only to within their rounding.
        let tolerance = 4.0 * f64::from(f32::EPSILON * size);
        let is_inside = |point: DVec3| {
            directions
                .iter()
                .zip(&self.slabs)
                .all(|(direction, &[least, most])| {
                    (f64::from(least) - tolerance..=f64::from(most) + tolerance)
                        .contains(&direction.as_dvec3().dot(point))
                })
        };
        let mut corners: Vec<Vec3> = Vec::new();
        for (slabs, frame) in frames(&directions) {
            let solver = frame.transpose().inverse();
            for ends in 0..8 {
                let products = [0, 1, 2].map(|n| f64::from(self.slabs[slabs[n]][ends >> n & 1]));
                let point = solver * DVec3::from_array(products);
                if is_inside(point)
                    && !corners
                        .iter()
                        .any(|known| known.as_dvec3().abs_diff_eq(point, tolerance))
                {
                    corners.push(point.as_vec3());
                }
            }
        }
        corners
    }
}

impl PartialEq for CollisionShape {
    fn eq(&self, other: &Self) -> bool {
        (self.orientations, &self.slabs) == (other.orientations, &other.slabs)
    }
}

/// Every three of `directions` that span space, by their places and as columns.
fn frames(directions: &[Vec3]) -> impl Iterator<Item = ([usize; 3], DMat3)> {
    let triples = (0..directions.len())
        .flat_map(|c| (0..c).flat_map(move |b| (0..b).map(move |a| [a, b, c])));
    triples
        .map(|places| {
            let [a, b, c] = places.map(|place| directions[place].as_dvec3());
            (places, DMat3::from_cols(a, b, c))
        })
        .filter(|(_, frame)| frame.determinant() != 0.0)
}
