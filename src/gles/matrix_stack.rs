//! A stack of matrices, for code that walks a hierarchy.

use glam::{Mat4, Vec3};

use super::Error;

/// A current matrix that can be saved and restored, to any depth.
///
/// The core itself takes plain matrices, so one type serves as the modelview, the projection and
/// the texture stack.
///
/// ```
/// use m3g::{glam::Vec3, gles::MatrixStack};
///
/// let mut stack = MatrixStack::new();
/// stack.translate(Vec3::X);
/// stack.push();
/// stack.scale(Vec3::splat(2.0));
/// assert_eq!(stack.top().transform_point3(Vec3::X), Vec3::X * 3.0);
/// stack.pop()?;
/// assert_eq!(stack.top().transform_point3(Vec3::X), Vec3::X * 2.0);
/// assert!(stack.pop().is_err());
/// # Ok::<(), m3g::gles::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct MatrixStack {
    top: Mat4,
    saved: Vec<Mat4>,
}

impl MatrixStack {
    /// A stack that holds the identity.
    pub fn new() -> Self {
        Self::default()
    }

    /// The current matrix.
    pub fn top(&self) -> Mat4 {
        self.top
    }

    /// Saves the current matrix.
    #[doc(alias = "glPushMatrix")]
    pub fn push(&mut self) {
        self.saved.push(self.top);
    }

    /// Restores the matrix saved last.
    ///
    /// # Errors
    /// If none is saved.
    #[doc(alias = "glPopMatrix")]
    pub fn pop(&mut self) -> Result<(), Error> {
        self.top = self.saved.pop().ok_or(Error::StackUnderflow)?;
        Ok(())
    }

    /// Replaces the current matrix.
    #[doc(alias = "glLoadMatrix", alias = "glLoadIdentity")]
    pub fn load(&mut self, matrix: Mat4) {
        self.top = matrix;
    }

    /// Multiplies the current matrix from the right, so that `matrix` acts on vertices first.
    #[doc(alias = "glMultMatrix", alias = "glFrustum", alias = "glOrtho")]
    pub fn multiply(&mut self, matrix: Mat4) {
        self.top *= matrix;
    }

    /// Multiplies by a translation.
    #[doc(alias = "glTranslate")]
    pub fn translate(&mut self, offset: Vec3) {
        self.multiply(Mat4::from_translation(offset));
    }

    /// Multiplies by a rotation about an axis of any length. A zero axis changes nothing.
    #[doc(alias = "glRotate")]
    pub fn rotate(&mut self, degrees: f32, axis: Vec3) {
        if let Some(axis) = axis.try_normalize() {
            self.multiply(Mat4::from_axis_angle(axis, degrees.to_radians()));
        }
    }

    /// Multiplies by a scale.
    #[doc(alias = "glScale")]
    pub fn scale(&mut self, factors: Vec3) {
        self.multiply(Mat4::from_scale(factors));
    }
}
