//! The objects of M3G and the scene that owns them.

mod align;
mod arena;
mod bounds;
mod cache;
mod class;
mod classes;
mod collision;
mod color;
mod content;
mod deform;
mod dump;
pub(crate) mod error;
mod generation;
mod geometry;
mod handle;
mod lifetime;
mod lod;
mod macros;
mod memo;
mod mesh_data;
mod paths;
mod pick;
mod placeholder;
mod pose;
mod references;
mod resample;
mod revisions;
pub mod shapes;
mod skin_weights;
mod spaces;
mod sprite_quad;
mod store;
mod transform;
mod tree;
mod version;

pub use bounds::Bounds;
pub use class::{Addable, Class, ObjectRef, ObjectType};
pub use classes::*;
pub use collision::{Collision, CollisionShape, Orientations};
pub use color::Color;
pub use dump::Dump;
pub use error::{Error, ErrorKind, Result};
pub use handle::Handle;
pub use mesh_data::MeshData;
pub use pick::{Ray, RayIntersection};
pub use store::Scene;
pub use transform::{Transform, TransformExt};
pub use version::Version;

pub(crate) use arena::Slot;
pub(crate) use cache::{
    Extent, LightSearch, Placement, SimpleMesh, Snapshot, TraversalStack, stretch,
};
pub(crate) use content::{Content, ContentWatch};
pub(crate) use generation::Generation;
pub(crate) use geometry::Vertices;
pub(crate) use mesh_data::quantize::Grid;
pub(crate) use pose::Pose;
pub(crate) use resample::{resample_to, resample_to_power_of_two, texture_size};
pub(crate) use skin_weights::SkinWeights;
pub(crate) use sprite_quad::SpriteQuad;
pub(crate) use transform::invert_affine;
#[cfg(feature = "gltf")]
pub(crate) use transform::unit_rotation;
