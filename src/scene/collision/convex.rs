//! Whether two convex volumes meet, by the method of Gilbert, Johnson and Keerthi.
//!
//! They meet if their difference holds the origin. A simplex of points of that difference is moved
//! toward the origin until it holds it, or a plane is found between the two. All that is asked of
//! a volume is its farthest point in a direction, so any affine transform will do.

use glam::{Affine3, DAffine3, DMat3, DVec3, Vec3};

use crate::scene::{BoundingSphere, Bounds, CollisionShape};

/// Round volumes that all but touch are approached without end; after this, they count as touching.
const MOST_STEPS: usize = 64;

/// A gap this small, relative to the volumes' size, is none.
const TOLERANCE: f64 = 1e-7;

/// What a node collides with, in its own space.
#[derive(Clone, Copy)]
pub(super) enum Volume<'a> {
    Box(Bounds),
    Sphere(BoundingSphere),
    Shape(&'a CollisionShape),
}

impl Volume<'_> {
    pub fn bounds(self) -> Bounds {
        match self {
            Self::Box(bounds) => bounds,
            Self::Sphere(sphere) => sphere.bounds(),
            Self::Shape(shape) => shape.bounds(),
        }
    }

    fn farthest(self, direction: DVec3) -> Option<DVec3> {
        match self {
            Self::Box(Bounds { min, max }) => {
                Some(Vec3::select(direction.cmplt(DVec3::ZERO), min, max).as_dvec3())
            }
            Self::Sphere(BoundingSphere { center, radius }) => {
                Some(center.as_dvec3() + direction.normalize_or(DVec3::X) * f64::from(radius))
            }
            Self::Shape(shape) => {
                let corners = shape.corners().iter().map(|corner| corner.as_dvec3());
                corners.max_by(|a, b| a.dot(direction).total_cmp(&b.dot(direction)))
            }
        }
    }
}

/// A volume with its transform to the space that the test is made in.
#[derive(Clone, Copy)]
pub(super) struct Placed<'a> {
    pub volume: Volume<'a>,
    pub transform: Affine3,
}

impl Placed<'_> {
    fn farthest(&self, direction: DVec3) -> Option<DVec3> {
        let transform = DAffine3::from_mat3_translation(
            self.transform.matrix3.as_dmat3(),
            self.transform.translation.as_dvec3(),
        );
        Some(
            transform.transform_point3(
                self.volume
                    .farthest(transform.matrix3.transpose() * direction)?,
            ),
        )
    }

    pub fn meets(&self, other: &Self) -> bool {
        let (mut simplex, mut nearest, mut size) = (Vec::with_capacity(4), DVec3::X, 0.0_f64);
        for _ in 0..MOST_STEPS {
            let (Some(own), Some(theirs)) = (self.farthest(-nearest), other.farthest(nearest))
            else {
                return false;
            };
            let point = own - theirs;
            size = size.max(point.length());
            if point.dot(nearest) > TOLERANCE * size * nearest.length() {
                return false;
            }
            simplex.push(point);
            nearest = reduce(&mut simplex);
            if simplex.len() == 4 || nearest.length() <= TOLERANCE * size {
                break;
            }
        }
        true
    }
}

/// The point of `simplex` that is nearest to the origin. Only the corners of the face that it lies
/// on are kept, and the newest is always among those.
fn reduce(simplex: &mut Vec<DVec3>) -> DVec3 {
    let older = simplex.len() - 1;
    let newest = simplex[older];
    let mut best = (newest, 0);
    for face in 1..1_u32 << older {
        let edge = |corner: usize| {
            if face >> corner & 1 == 1 {
                simplex[corner] - newest
            } else {
                DVec3::ZERO
            }
        };
        let edges = DMat3::from_cols(edge(0), edge(1), edge(2));
        // Least squares along the face's edges; a 1 stands in for each edge that it lacks.
        let lacking = DVec3::from_array([0, 1, 2].map(|corner| f64::from(!face >> corner & 1)));
        let Some(solver) =
            (edges.transpose() * edges + DMat3::from_diagonal(lacking)).try_inverse()
        else {
            continue;
        };
        let shares = solver * (edges.transpose() * -newest);
        let point = newest + edges * shares;
        if shares.min_element() >= 0.0
            && shares.element_sum() <= 1.0
            && point.length_squared() < best.0.length_squared()
        {
            best = (point, face);
        }
    }
    let mut corners = 0..;
    simplex.retain(|_| {
        corners
            .next()
            .is_some_and(|corner| corner == older || best.1 >> corner & 1 == 1)
    });
    best.0
}
