//! The data of each M3G class, with the checks that its setters make.

mod appearance;
mod background;
mod builders;
mod camera;
mod compositing_mode;
mod controller;
mod fog;
mod group;
mod image;
mod image_format;
mod index_buffer;
mod keyframes;
mod light;
mod material;
mod mesh;
mod node;
mod object3d;
mod polygon_mode;
mod skinned_mesh;
mod sprite;
mod texture;
mod track;
mod transformable;
mod vertex_array;
mod vertex_buffer;

pub use appearance::Appearance;
pub use background::{Background, Crop, ImageMode};
pub use camera::{Camera, Projection};
pub use compositing_mode::{Blending, CompositingMode};
pub use controller::AnimationController;
pub use fog::{Fog, FogMode};
pub use group::{Group, World};
pub use image::Image2D;
pub use image_format::ImageFormat;
pub use index_buffer::{IndexBuffer, StripIndices, TriangleStripArray};
pub use keyframes::{Interpolation, KeyframeSequence, RepeatMode};
pub use light::{Attenuation, Light, LightMode};
pub use material::Material;
pub use mesh::{Mesh, MorphingMesh, Submesh};
pub use node::{Alignment, AlignmentTarget, Node};
pub use object3d::Object3D;
pub use polygon_mode::{Culling, PolygonMode, Shading, Winding};
pub use skinned_mesh::{Bone, BoneBinding, SkinnedMesh};
pub use sprite::Sprite3D;
pub use texture::{ImageFilter, LevelFilter, Texture2D, TextureFunction, Wrap};
pub use track::{AnimationTrack, Property};
pub use transformable::Transformable;
pub use vertex_array::{Component, ComponentType, VertexArray, VertexData};
pub use vertex_buffer::{ScaledArray, VertexBuffer};

pub(crate) use controller::Timing;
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

/// The most vertices in one array.
pub const MAX_VERTICES: usize = 65535;
