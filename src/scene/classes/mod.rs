//! The data of each M3G class, with the checks that its setters make.

mod appearance;
mod background;
mod blender;
mod builders;
mod camera;
mod combiner;
mod compositing_mode;
mod controller;
mod fog;
mod group;
mod image;
mod image_cube;
mod image_format;
mod image_levels;
mod index_buffer;
mod keyframes;
mod light;
mod material;
mod mesh;
mod morphing;
mod node;
mod numbers;
mod object3d;
mod point_sprite_mode;
mod polygon_mode;
mod render_pass;
mod skinned_mesh;
mod sprite;
mod stencil;
mod texture;
mod texture_cube;
mod track;
mod transformable;
mod vertex_array;
mod vertex_buffer;

pub use appearance::Appearance;
pub use background::{Background, Crop, ImageMode};
pub use blender::{Blender, BlenderFactor, BlenderFormula, BlenderFunction};
pub use camera::{Camera, Projection};
pub use combiner::{
    CombineArgument, CombineFormula, CombineFunction, CombineScale, CombineSource, TextureCombiner,
};
pub use compositing_mode::{Blending, ChannelMask, CompositingMode, TestFunction};
pub use controller::AnimationController;
pub use fog::{Fog, FogMode};
pub use group::{Group, LevelOfDetail, World};
pub use image::Image2D;
pub use image_cube::{CubeFace, ImageCube};
pub use image_format::ImageFormat;
pub use index_buffer::{IndexBuffer, PrimitiveType, StripIndices, TriangleStripArray};
pub use keyframes::{EventMarker, Interpolation, KeyframeSequence, RepeatMode};
pub use light::{Attenuation, Light, LightMode};
pub use material::Material;
pub use mesh::{Mesh, MorphingMesh, Submesh};
pub use morphing::Morphing;
pub use node::{Alignment, AlignmentTarget, BoundingSphere, Node};
pub use numbers::{Component, ComponentType, Fixed, Half};
pub use object3d::Object3D;
pub use point_sprite_mode::PointSpriteMode;
pub use polygon_mode::{Culling, PolygonMode, Shading, Winding};
pub use render_pass::{RenderPass, RenderTarget, TargetImage};
pub use skinned_mesh::{Bone, BoneBinding, SkinnedMesh};
pub use sprite::Sprite3D;
pub use stencil::{Stencil, StencilFace, StencilOperation};
pub use texture::{ImageFilter, LevelFilter, Texture2D, TextureFunction, Wrap};
pub use texture_cube::{CubeDirection, TextureCube};
pub use track::{AnimationTrack, Property};
pub use transformable::Transformable;
pub use vertex_array::{VertexArray, VertexData};
pub use vertex_buffer::{ScaledArray, VertexBuffer};

pub(crate) use controller::Timing;
pub(crate) use morphing::Subset;
pub(crate) use object3d::TrackLink;
pub(super) use transformable::Orientation;
pub(crate) use vertex_buffer::Attribute;

/// The number of texture units.
#[doc(alias = "numTextureUnits")]
pub const TEXTURE_UNITS: usize = 4;

/// The most bones that act on one vertex. Beyond that, the heaviest are kept.
#[doc(alias = "maxTransformsPerVertex")]
pub const MAX_BONES_PER_VERTEX: usize = 4;

/// The longest side of a texture, in pixels.
#[doc(alias = "maxTextureDimension")]
pub const MAX_TEXTURE_SIZE: u32 = 4096;

/// The longest side of a sprite's crop rectangle, in pixels.
#[doc(alias = "maxSpriteCropDimension")]
pub const MAX_SPRITE_CROP: u32 = 4096;

/// The most vertices in one array. See also [`MAX_VERTICES`].
pub const MAX_V2_VERTICES: usize = 1 << 24;

/// The most vertices that M3G 1.1 allows in an array, and so in a saved file or under a
/// [`TriangleStripArray`].
pub const MAX_VERTICES: usize = 65535;
