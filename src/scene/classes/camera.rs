use glam::{Mat4, Vec4};

use super::Node;
use crate::scene::Result;
use crate::scene::error::ensure;
use crate::scene::macros::extends;

/// A point of view. It looks along its −Z axis, with +Y up.
#[derive(Clone, Debug)]
pub struct Camera {
    node: Node,
    projection: Projection,
}

extends!(Camera, node: Node);

/// How a camera maps its space to the view volume.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Projection {
    /// Any matrix from camera space to clip space.
    Generic(Mat4),
    /// An orthographic view.
    Parallel {
        /// The height of the view, above 0.
        height: f32,
        /// Width over height, above 0.
        aspect: f32,
        /// The distance to the near plane.
        near: f32,
        /// The distance to the far plane.
        far: f32,
    },
    /// A view in perspective.
    Perspective {
        /// The vertical field of view in degrees, above 0 and below 180.
        fovy: f32,
        /// Width over height, above 0.
        aspect: f32,
        /// The distance to the near plane, above 0.
        near: f32,
        /// The distance to the far plane, above 0.
        far: f32,
    },
    /// A rectangle of the XY plane, for overlays in pixels. Y points up, and what lies from z = 1 to
    /// z = −1 is seen. Make it with [`Camera::screen`].
    #[non_exhaustive]
    Screen {
        /// The left edge.
        x: f32,
        /// The bottom edge.
        y: f32,
        /// The width, above 0.
        width: f32,
        /// The height, above 0.
        height: f32,
    },
}

impl Projection {
    /// The matrix from camera space to clip space.
    ///
    /// # Errors
    /// If the near and far planes coincide, so that the view volume is empty.
    pub fn matrix(self) -> Result<Mat4> {
        let depth = |near: f32, far: f32| {
            ensure!(
                near != far,
                Arithmetic,
                "the camera's near and far planes are both at {near}"
            );
            Ok(far - near)
        };
        Ok(match self {
            Self::Generic(matrix) => matrix,
            Self::Screen {
                x,
                y,
                width,
                height,
            } => Mat4::from_cols(
                Vec4::X * (2.0 / width),
                Vec4::Y * (2.0 / height),
                Vec4::new(0.0, 0.0, -1.0, 0.0),
                Vec4::new(-2.0 * x / width - 1.0, -2.0 * y / height - 1.0, 0.0, 1.0),
            ),
            Self::Parallel {
                height,
                aspect,
                near,
                far,
            } => {
                let depth = depth(near, far)?;
                Mat4::from_cols(
                    Vec4::new(2.0 / (aspect * height), 0.0, 0.0, 0.0),
                    Vec4::new(0.0, 2.0 / height, 0.0, 0.0),
                    Vec4::new(0.0, 0.0, -2.0 / depth, 0.0),
                    Vec4::new(0.0, 0.0, -(near + far) / depth, 1.0),
                )
            }
            Self::Perspective {
                fovy,
                aspect,
                near,
                far,
            } => {
                let depth = depth(near, far)?;
                let height = libm::tan(f64::from(fovy).to_radians() / 2.0) as f32;
                Mat4::from_cols(
                    Vec4::new(1.0 / (aspect * height), 0.0, 0.0, 0.0),
                    Vec4::new(0.0, 1.0 / height, 0.0, 0.0),
                    Vec4::new(0.0, 0.0, -(near + far) / depth, -1.0),
                    Vec4::new(0.0, 0.0, -2.0 * near * (far / depth), 0.0),
                )
            }
        })
    }

    fn check(self) -> Result<()> {
        let positive = |what: &str, value: f32| {
            ensure!(
                value > 0.0,
                InvalidArgument,
                "the camera's {what} is {value}, but must be above 0"
            );
            Ok(())
        };
        match self {
            Self::Generic(_) => Ok(()),
            Self::Screen { width, height, .. } => {
                positive("view width", width)?;
                positive("view height", height)
            }
            Self::Parallel { height, aspect, .. } => {
                positive("view height", height)?;
                positive("aspect ratio", aspect)
            }
            Self::Perspective {
                fovy,
                aspect,
                near,
                far,
            } => {
                ensure!(
                    fovy < 180.0,
                    InvalidArgument,
                    "the camera's field of view is {fovy}, but must be below 180"
                );
                positive("field of view", fovy)?;
                positive("aspect ratio", aspect)?;
                positive("near distance", near)?;
                positive("far distance", far)
            }
        }
    }
}

impl Camera {
    /// A camera whose projection is the identity matrix.
    pub fn new() -> Self {
        Self::default()
    }

    /// A camera with a [perspective](Projection::Perspective) projection.
    pub fn perspective(fovy: f32, aspect: f32, near: f32, far: f32) -> Result<Self> {
        let mut camera = Self::new();
        camera.set_perspective(fovy, aspect, near, far)?;
        Ok(camera)
    }

    /// A camera with a [parallel](Projection::Parallel) projection.
    pub fn parallel(height: f32, aspect: f32, near: f32, far: f32) -> Result<Self> {
        let mut camera = Self::new();
        camera.set_parallel(height, aspect, near, far)?;
        Ok(camera)
    }

    /// A camera with a [screen](Projection::Screen) projection.
    pub fn screen(x: f32, y: f32, width: f32, height: f32) -> Result<Self> {
        let mut camera = Self::new();
        camera.set_screen(x, y, width, height)?;
        Ok(camera)
    }

    /// The projection; [`Projection::matrix`] gives it as a matrix.
    #[doc(alias = "getProjection")]
    pub fn projection(&self) -> Projection {
        self.projection
    }

    /// Sets the projection, whose values must be in the ranges that [`Projection`] gives.
    pub fn set_projection(&mut self, projection: Projection) -> Result<()> {
        projection.check()?;
        self.projection = projection;
        Ok(())
    }

    /// Sets a [perspective](Projection::Perspective) projection.
    #[doc(alias = "setPerspective")]
    pub fn set_perspective(&mut self, fovy: f32, aspect: f32, near: f32, far: f32) -> Result<()> {
        self.set_projection(Projection::Perspective {
            fovy,
            aspect,
            near,
            far,
        })
    }

    /// Sets a [parallel](Projection::Parallel) projection.
    #[doc(alias = "setParallel")]
    pub fn set_parallel(&mut self, height: f32, aspect: f32, near: f32, far: f32) -> Result<()> {
        self.set_projection(Projection::Parallel {
            height,
            aspect,
            near,
            far,
        })
    }

    /// Sets a [screen](Projection::Screen) projection.
    #[doc(alias = "setScreen")]
    pub fn set_screen(&mut self, x: f32, y: f32, width: f32, height: f32) -> Result<()> {
        self.set_projection(Projection::Screen {
            x,
            y,
            width,
            height,
        })
    }

    /// Sets any matrix as the projection.
    #[doc(alias = "setGeneric")]
    pub fn set_generic(&mut self, matrix: Mat4) {
        self.projection = Projection::Generic(matrix);
    }

    /// Changes the aspect ratio alone, as when a window is resized. A generic or screen camera is left as
    /// it is.
    pub fn set_aspect(&mut self, width_over_height: f32) -> Result<()> {
        let mut projection = self.projection;
        if let Projection::Parallel { aspect, .. } | Projection::Perspective { aspect, .. } =
            &mut projection
        {
            *aspect = width_over_height;
        }
        self.set_projection(projection)
    }
}

impl Default for Camera {
    fn default() -> Self {
        Self {
            node: Node::new(),
            projection: Projection::Generic(Mat4::IDENTITY),
        }
    }
}
