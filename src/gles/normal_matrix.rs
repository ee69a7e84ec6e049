//! The matrix that takes normals along with a transform: its inverse transpose.
//!
//! A determinant is the cube of a scale, so it leaves the range of floats long before the scale
//! does. Such matrices are worked out in doubles.

use glam::{DMat3, Mat3, Mat4, Vec3};

use super::NormalLength;

/// Up to this size, and down to its reciprocal, an element can be squared and summed in floats.
const LARGEST_PLAIN: f32 = 1e9;

impl NormalLength {
    /// The columns of the matrix that takes normals to eye space.
    #[inline]
    pub(super) fn matrix(self, modelview: &Mat4) -> [Vec3; 3] {
        match self {
            Self::AsTransformed => inverse_transpose(modelview),
            Self::Normalize => inverse_transpose_to_scale(modelview),
            Self::Rescale => {
                let columns = inverse_transpose_to_scale(modelview);
                columns.map(|column| column / columns[2].length())
            }
        }
    }
}

/// The columns of the inverse transpose. A flattened shape keeps the normal of its plane.
#[inline]
pub(super) fn inverse_transpose(matrix: &Mat4) -> [Vec3; 3] {
    in_floats(matrix).unwrap_or_else(|| columns(in_doubles(matrix)))
}

/// The same times some positive factor, such that a normal's length can be taken afterwards.
#[inline]
fn inverse_transpose_to_scale(matrix: &Mat4) -> [Vec3; 3] {
    in_floats(matrix).unwrap_or_else(|| {
        let exact = in_doubles(matrix);
        let largest = exact
            .abs()
            .to_cols_array()
            .into_iter()
            .fold(f64::MIN_POSITIVE, f64::max);
        columns(exact / largest)
    })
}

#[inline]
fn in_floats(matrix: &Mat4) -> Option<[Vec3; 3]> {
    let Mat3 {
        x_axis: x,
        y_axis: y,
        z_axis: z,
    } = Mat3::from_mat4(*matrix);
    let cofactors = [y.cross(z), z.cross(x), x.cross(y)];
    let scale = x.dot(cofactors[0]).recip();
    let [a, b, c] = [
        cofactors[0] * scale,
        cofactors[1] * scale,
        cofactors[2] * scale,
    ];
    let size = (a.abs() + b.abs() + c.abs()).element_sum();
    (LARGEST_PLAIN.recip()..=LARGEST_PLAIN)
        .contains(&size)
        .then_some([a, b, c])
}

#[cold]
fn in_doubles(matrix: &Mat4) -> DMat3 {
    let DMat3 {
        x_axis: x,
        y_axis: y,
        z_axis: z,
    } = Mat3::from_mat4(*matrix).as_dmat3();
    let cofactors = DMat3::from_cols(y.cross(z), z.cross(x), x.cross(y));
    match x.dot(cofactors.x_axis) {
        0.0 => cofactors,
        determinant => cofactors / determinant,
    }
}

fn columns(matrix: DMat3) -> [Vec3; 3] {
    [matrix.x_axis, matrix.y_axis, matrix.z_axis].map(|column| column.as_vec3())
}
