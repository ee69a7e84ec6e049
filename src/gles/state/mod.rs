//! The fixed-function state, as plain data.

mod blend;
mod fragment;
mod lighting;
mod primitive;
mod texturing;

pub use blend::*;
pub use fragment::*;
pub use lighting::*;
pub use primitive::*;
pub use texturing::*;

use glam::{Mat4, Vec3, Vec4};

use super::Rect;

/// The number of lights.
pub const MAX_LIGHTS: usize = 8;
/// The number of texture units.
pub const MAX_TEXTURE_UNITS: usize = 4;
/// The number of user clip planes.
pub const MAX_CLIP_PLANES: usize = 6;

/// Everything about a draw but its geometry, its modelview matrix and its colour.
///
/// The default is OpenGL ES's initial state, except that dithering is off. What `glEnable` switches
/// is an `Option` here, and reading state is reading a field. Colours run from 0 to 1.
#[doc(
    alias = "glEnable",
    alias = "glDisable",
    alias = "glGet",
    alias = "glIsEnabled"
)]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct State {
    /// Where normalised device coordinates land, with +Y at the top; `None` is the whole surface.
    #[doc(alias = "glViewport")]
    pub viewport: Option<Rect>,
    /// The depths of the near and the far plane, each clamped to `0..=1`.
    #[doc(alias = "glDepthRange")]
    pub depth_range: [f32; 2],
    /// The only pixels that may change.
    #[doc(alias = "glScissor")]
    pub scissor: Option<Rect>,
    /// Eye space to clip space.
    pub projection: Mat4,
    /// Planes in **eye** space. A point is kept where its dot product with each is at least 0.
    #[doc(alias = "glClipPlane")]
    pub clip_planes: [Option<Vec4>; MAX_CLIP_PLANES],
    /// With lighting, vertex colours come from lights and a material.
    pub lighting: Option<Lighting>,
    /// Whether colour varies across a primitive.
    #[doc(alias = "glShadeModel")]
    pub shading: Shading,
    /// The triangles to leave out.
    #[doc(alias = "glCullFace")]
    pub cull: Option<Face>,
    /// The order, as seen on screen, of a front face's vertices.
    #[doc(alias = "glFrontFace")]
    pub front_face: Winding,
    /// A shift of the depth of triangles.
    #[doc(alias = "glPolygonOffset")]
    pub polygon_offset: Option<PolygonOffset>,
    /// How points are drawn.
    pub points: PointStyle,
    /// How lines are drawn.
    pub lines: LineStyle,
    /// The texture units, applied in order.
    #[doc(alias = "glActiveTexture", alias = "glBindTexture")]
    pub textures: [Option<TextureUnit>; MAX_TEXTURE_UNITS],
    /// Fog, applied after texturing.
    #[doc(alias = "glFog")]
    pub fog: Option<Fog>,
    /// How samples are covered on a multisampled surface.
    pub multisample: Multisample,
    /// Drops fragments by their alpha.
    #[doc(alias = "glAlphaFunc")]
    pub alpha_test: Option<AlphaTest>,
    /// The stencil test; ignored on a surface without a stencil buffer.
    pub stencil_test: Option<StencilTest>,
    /// What back faces take in place of a `stencil_test` that is on. Points and lines count as
    /// front faces. It comes from ES 2.0.
    #[doc(alias = "glStencilFuncSeparate", alias = "glStencilOpSeparate")]
    pub back_stencil_test: Option<StencilTest>,
    /// The depth test; ignored on a surface without a depth buffer. Without it no depth is written.
    pub depth_test: Option<DepthTest>,
    /// How a fragment's colour meets the pixel's.
    #[doc(alias = "glBlendFunc", alias = "glLogicOp")]
    pub blend: Blend,
    /// The constant of [`BlendFactor::ConstantColor`] and its kin. It comes from ES 2.0.
    #[doc(alias = "glBlendColor")]
    pub blend_color: Vec4,
    /// Whether colours are dithered on a surface with fewer than eight bits a channel.
    pub dither: bool,
    /// The channels that may change.
    #[doc(alias = "glColorMask")]
    pub color_mask: ColorMask,
    /// The normal of vertices that have none.
    #[doc(alias = "glNormal")]
    pub normal: Vec3,
}

impl Default for State {
    fn default() -> Self {
        Self {
            viewport: None,
            depth_range: [0.0, 1.0],
            scissor: None,
            projection: Mat4::IDENTITY,
            clip_planes: [None; MAX_CLIP_PLANES],
            lighting: None,
            shading: Shading::Smooth,
            cull: None,
            front_face: Winding::CounterClockwise,
            polygon_offset: None,
            points: PointStyle::default(),
            lines: LineStyle::default(),
            textures: Default::default(),
            fog: None,
            multisample: Multisample::default(),
            alpha_test: None,
            stencil_test: None,
            back_stencil_test: None,
            depth_test: None,
            blend: Blend::Replace,
            blend_color: Vec4::ZERO,
            dither: false,
            color_mask: ColorMask::ALL,
            normal: Vec3::Z,
        }
    }
}
