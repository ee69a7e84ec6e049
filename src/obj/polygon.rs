//! Cutting a polygon into triangles.

use glam::{DVec2, DVec3, Vec3};

use crate::LimitExceeded;
use crate::loader::Budget;

/// Along the polygon's normal, and twice as long as its area.
pub(crate) fn area_vector(points: &[Vec3]) -> DVec3 {
    let arm = |point: Vec3| point.as_dvec3() - points[0].as_dvec3();
    let fan = points.windows(2).map(|it| arm(it[0]).cross(arm(it[1])));
    fan.sum()
}

/// Triangles that cover a polygon of three or more points, and turn as it does.
pub(crate) fn triangulate(
    points: &[Vec3],
    budget: &mut Budget,
) -> Result<Vec<[usize; 3]>, LimitExceeded> {
    let mut left = Vec::from_iter(0..points.len());
    let mut triangles = Vec::new();
    if let Some(normal) = area_vector(points).try_normalize() {
        let (x, y) = normal.any_orthonormal_pair();
        let flatten = |point: &Vec3| DVec2::new(x.dot(point.as_dvec3()), y.dot(point.as_dvec3()));
        let flat = Vec::from_iter(points.iter().map(flatten));
        if (0..left.len()).any(|at| turn(corner(&left, at).map(|it| flat[it])) < 0.0) {
            triangles = clip_ears(&flat, &mut left, budget)?;
        }
    }
    // What is left is convex, or crosses itself and has no right answer.
    triangles.extend(left[1..].windows(2).map(|it| [left[0], it[0], it[1]]));
    Ok(triangles)
}

fn clip_ears(
    flat: &[DVec2],
    left: &mut Vec<usize>,
    budget: &mut Budget,
) -> Result<Vec<[usize; 3]>, LimitExceeded> {
    let (mut ears, mut at, mut misses) = (Vec::new(), 0, 0);
    while left.len() > 3 && misses < left.len() {
        // The work can grow as the cube of the corners, so it counts as memory does.
        budget.spend_bytes(left.len() as u64)?;
        let ear = corner(left, at);
        let [a, b, c] = ear.map(|it| flat[it]);
        let is_inside = |point: DVec2| {
            ![a, b, c].contains(&point)
                && [[a, b, point], [b, c, point], [c, a, point]]
                    .into_iter()
                    .all(|it| turn(it) >= 0.0)
        };
        if turn([a, b, c]) >= 0.0 && !left.iter().any(|&it| is_inside(flat[it])) {
            ears.push(ear);
            left.remove(at);
            misses = 0;
        } else {
            (at, misses) = (at + 1, misses + 1);
        }
        at %= left.len();
    }
    Ok(ears)
}

/// The point at a place in a ring, between its neighbours.
fn corner(ring: &[usize], at: usize) -> [usize; 3] {
    [ring.len() - 1, 0, 1].map(|step| ring[(at + step) % ring.len()])
}

/// Positive for a turn to the left.
fn turn([a, b, c]: [DVec2; 3]) -> f64 {
    (b - a).perp_dot(c - b)
}
