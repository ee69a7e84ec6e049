//! The `with_` forms of inherited setters, which must be repeated to return the subclass.

use glam::{Quat, Vec3};

use super::*;
use crate::scene::CollisionShape;
use crate::scene::macros::builder;

macro_rules! object_builders {
    ($($class:ty),+) => {
        $(impl $class {
            builder!(with_user_id => set_user_id(id: i32));
        })+
    };
}

macro_rules! transformable_builders {
    ($($class:ty),+) => {
        object_builders!($($class),+);
        $(impl $class {
            builder!(with_translation => set_translation(translation: Vec3));
            builder!(with_rotation => set_rotation(rotation: Quat));
            builder!(with_scale => set_scale(scale: Vec3));
        })+
    };
}

macro_rules! node_builders {
    ($($class:ty),+) => {
        transformable_builders!($($class),+);
        $(impl $class {
            builder!(with_scope => set_scope(scope: u32));
            builder!(with_rendering_enabled => set_rendering_enabled(enabled: bool));
            builder!(with_picking_enabled => set_picking_enabled(enabled: bool));
            builder!(with_collision_shape => set_collision_shape(shape: CollisionShape));
            builder!(with_lod_resolution => set_lod_resolution(resolution: f32)?);

            /// Returns this node after [`look_at`](Node::look_at). Set its translation first.
            #[must_use]
            pub fn looking_at(mut self, target: Vec3, up: Vec3) -> Self {
                self.look_at(target, up);
                self
            }
        })+
    };
}

object_builders! {
    AnimationController, AnimationTrack, Appearance, Background, CompositingMode, Fog, Image2D,
    KeyframeSequence, Material, PolygonMode, TriangleStripArray, VertexArray, VertexBuffer, Blender,
    ImageCube, IndexBuffer, PointSpriteMode, RenderPass, RenderTarget, Stencil, TextureCombiner
}
transformable_builders! { Texture2D, TextureCube }
node_builders! { Camera, Group, Light, Mesh, MorphingMesh, Sprite3D, World }
