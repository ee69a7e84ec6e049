//! How points, lines and triangles turn into fragments.

/// Whether colour varies across a primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shading {
    /// The last vertex colours all of it.
    Flat,
    /// The vertices' colours are interpolated.
    Smooth,
}

/// A side of a triangle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Face {
    /// The side from which the vertices run in the [front order](super::State::front_face).
    Front,
    /// The other side.
    Back,
    /// Both.
    FrontAndBack,
}

/// The order of a triangle's vertices as seen on screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Winding {
    /// Against the clock.
    CounterClockwise,
    /// With the clock.
    Clockwise,
}

/// A shift of a triangle's depth: `factor` times its steepest slope, plus `units` least steps.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct PolygonOffset {
    /// Multiplies the change of depth from one pixel to the next.
    pub factor: f32,
    /// Multiplies the least difference that the depth buffer resolves.
    pub units: f32,
}

impl PolygonOffset {
    /// An offset from its two terms.
    pub const fn new(factor: f32, units: f32) -> Self {
        Self { factor, units }
    }
}

/// The widest point or line, in pixels.
pub const MAX_POINT_SIZE: f32 = 1024.0;

/// How points are drawn.
#[doc(alias = "glPointSize", alias = "glPointParameter")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct PointStyle {
    /// The width in pixels of points that have no size of their own.
    pub size: f32,
    /// The size is divided by the root of this constant, linear and quadratic polynomial in the
    /// distance to the eye.
    pub attenuation: [f32; 3],
    /// The least and the greatest size after attenuation.
    pub size_range: [f32; 2],
    /// When multisampling, a smaller point is drawn at this size and fades instead.
    pub fade_threshold: f32,
    /// What is drawn.
    pub shape: PointShape,
}

impl Default for PointStyle {
    fn default() -> Self {
        Self {
            size: 1.0,
            attenuation: [1.0, 0.0, 0.0],
            size_range: [0.0, MAX_POINT_SIZE],
            fade_threshold: 1.0,
            shape: PointShape::Square,
        }
    }
}

/// What is drawn for a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PointShape {
    /// A square of whole pixels; when multisampling, a disc.
    Square,
    /// A disc whose coverage of each pixel multiplies alpha.
    Smooth,
    /// A square of the exact size, across which units with
    /// [`sprite_coordinates`](super::TextureUnit::sprite_coordinates) run from 0 to 1.
    Sprite,
}

/// How lines are drawn.
#[doc(alias = "glLineWidth")]
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct LineStyle {
    /// The width in pixels.
    pub width: f32,
    /// Whether the line's coverage of each pixel multiplies alpha.
    pub smooth: bool,
}

impl Default for LineStyle {
    fn default() -> Self {
        Self {
            width: 1.0,
            smooth: false,
        }
    }
}

/// How samples are covered. None of it has an effect on a surface with one sample a pixel.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Multisample {
    /// When off, all samples of a pixel are covered together and the other fields are ignored.
    pub enabled: bool,
    /// Whether a fragment covers only the share of its samples that its alpha gives.
    pub alpha_to_coverage: bool,
    /// Whether alpha then becomes 1.
    pub alpha_to_one: bool,
    /// The share of samples that may be covered.
    #[doc(alias = "glSampleCoverage")]
    pub coverage: f32,
    /// Whether exactly the samples that `coverage` leaves out may be covered instead.
    pub invert_coverage: bool,
}

impl Default for Multisample {
    fn default() -> Self {
        Self {
            enabled: true,
            alpha_to_coverage: false,
            alpha_to_one: false,
            coverage: 1.0,
            invert_coverage: false,
        }
    }
}
