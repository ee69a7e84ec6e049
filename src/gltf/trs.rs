//! Translation, rotation and scale: all that a glTF node, or an M3G track, can hold.

use glam::{DMat3, DVec3, Mat4, Quat, Vec3};

use crate::Transformable;

/// Axes count as perpendicular up to this cosine, which the rounding of floats stays well below.
const MOST_SKEW: f64 = 2e-5;
/// An axis this much shorter than the longest has no direction to speak of.
const LEAST_SHARE: f64 = 1e-9;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Trs {
    pub translation: Vec3,
    pub rotation: Quat,
    pub scale: Vec3,
}

impl Trs {
    pub const IDENTITY: Self = Self {
        translation: Vec3::ZERO,
        rotation: Quat::IDENTITY,
        scale: Vec3::ONE,
    };

    pub fn apply_to(self, object: &mut Transformable) {
        object.set_translation(self.translation);
        object.set_rotation(self.rotation);
        object.set_scale(self.scale);
    }

    pub fn matrix(self) -> Mat4 {
        Mat4::from_scale_rotation_translation(self.scale, self.rotation, self.translation)
    }

    /// Steps whose product is the affine `matrix`, outermost first: one, or two if it shears.
    ///
    /// This is the singular value decomposition by Jacobi's one-sided method: pairs of columns are
    /// turned until all are perpendicular, and the second step turns them back.
    pub fn factors(matrix: Mat4) -> Vec<Self> {
        let mut axes = [0, 1, 2].map(|axis| matrix.col(axis).truncate().as_dvec3());
        let mut turn = DVec3::AXES;
        let negligible = axes.iter().map(|axis| axis.length()).fold(0.0, f64::max) * LEAST_SHARE;
        for (a, b) in [(0, 1), (0, 2), (1, 2)].into_iter().cycle().take(30) {
            let (along, first, second) = (axes[a].dot(axes[b]), axes[a].length(), axes[b].length());
            if first.min(second) > negligible && along.abs() > MOST_SKEW * first * second {
                let angle = libm::atan2(2.0 * along, first * first - second * second) / 2.0;
                let (sine, cosine) = libm::sincos(angle);
                for columns in [&mut axes, &mut turn] {
                    let (u, v) = (columns[a], columns[b]);
                    (columns[a], columns[b]) = (u * cosine + v * sine, v * cosine - u * sine);
                }
            }
        }
        let basis = basis_along(axes);
        let mut steps = vec![Self {
            translation: matrix.w_axis.truncate(),
            rotation: rotation_to(basis),
            scale: Vec3::from_array([0, 1, 2].map(|axis| axes[axis].dot(basis[axis]) as f32)),
        }];
        if turn != DVec3::AXES {
            steps.push(Self {
                rotation: rotation_to(turn).conjugate(),
                ..Self::IDENTITY
            });
        }
        steps
    }
}

/// A right-handed unit basis along perpendicular `axes`, of which some may be zero.
fn basis_along(axes: [DVec3; 3]) -> [DVec3; 3] {
    let mut order = [0, 1, 2];
    order.sort_by(|&a, &b| {
        axes[b]
            .length_squared()
            .total_cmp(&axes[a].length_squared())
    });
    let [longest, middle, shortest] = order;
    let mut basis = DVec3::AXES;
    basis[longest] = axes[longest].normalize_or(basis[longest]);
    let across = axes[middle].reject_from_normalized(basis[longest]);
    basis[middle] = if across.length() > axes[longest].length() * LEAST_SHARE {
        across.normalize()
    } else {
        basis[longest].any_orthonormal_vector()
    };
    basis[shortest] = basis[(shortest + 1) % 3].cross(basis[(shortest + 2) % 3]);
    basis
}

fn rotation_to([x, y, z]: [DVec3; 3]) -> Quat {
    glam::DQuat::from_mat3(&DMat3::from_cols(x, y, z))
        .normalize()
        .as_quat()
}
