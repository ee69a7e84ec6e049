//! What is passed down a tree as it is exported.

use glam::{Mat4, Quat, Vec3};

use super::bindings::Factor;
use super::clips::Clips;
use super::motion::Path;
use crate::gltf::trs::Trs;
use crate::{Bounds, Camera, Handle, Node, Scene};

/// What the nodes of one tree share.
pub(super) struct Tree<'a> {
    /// The scene before it was animated.
    pub stored: &'a Scene,
    pub clips: &'a Clips,
    /// The active camera, and the transform from the world to it.
    pub camera: Option<(Handle<Camera>, Mat4)>,
    /// What there is to see.
    pub focus: Bounds,
}

/// What a node takes over from those above it.
#[derive(Clone, Copy)]
pub(super) struct Inherited {
    /// At time 0.
    pub to_world: Mat4,
    pub alpha: f32,
    pub is_visible: bool,
    /// The same two as time goes on.
    pub fade: Factor,
    pub shown: Factor,
    /// glTF turns triangles over in a mirror, and M3G does not.
    pub is_mirrored: bool,
}

impl Inherited {
    pub const TOP: Self = Self {
        to_world: Mat4::IDENTITY,
        alpha: 1.0,
        is_visible: true,
        fade: Factor::ONE,
        shown: Factor::ONE,
        is_mirrored: false,
    };

    pub fn through(self, node: &Node) -> Self {
        Self {
            alpha: self.alpha * node.alpha_factor(),
            is_visible: self.is_visible && node.is_rendering_enabled(),
            ..self
        }
    }
}

impl Tree<'_> {
    pub fn at_rest(&self, node: Handle<Node>, path: Path) -> Vec<f32> {
        self.clips.at_rest(self.stored, node, path)
    }

    pub fn steps(&self, node: Handle<Node>) -> Vec<Trs> {
        let [translation, rotation, scale] = Path::TRANSFORM.map(|path| self.at_rest(node, path));
        let components = Trs {
            translation: Vec3::from_slice(&translation),
            rotation: Quat::from_slice(&rotation).normalize(),
            scale: Vec3::from_slice(&scale),
        };
        match self.stored[node].transform() {
            matrix if matrix == Mat4::IDENTITY => vec![components],
            matrix if self.clips.animated.contains(&node) => {
                [vec![components], Trs::factors(matrix)].concat()
            }
            matrix => Trs::factors(components.matrix() * matrix),
        }
    }
}
