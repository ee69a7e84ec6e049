use super::{Background, Camera, Node};
use crate::scene::Handle;
use crate::scene::macros::{extends, property};

/// A node that holds others. See [`Scene::add_child`](crate::Scene::add_child).
#[derive(Clone, Debug)]
pub struct Group {
    node: Node,
}

extends!(Group, node: Node);

impl Group {
    /// An empty group.
    pub fn new() -> Self {
        Self::default()
    }
}

impl Default for Group {
    fn default() -> Self {
        Self { node: Node::new() }
    }
}

/// The top of a complete scene graph: a group with a camera and a background.
#[derive(Clone, Debug, Default)]
pub struct World {
    group: Group,
    active_camera: Option<Handle<Camera>>,
    background: Option<Handle<Background>>,
}

extends!(World, group: Group);

impl World {
    /// An empty world, with no camera and no background.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The camera that the world is seen through. It must be in the world when that is drawn.
        active_camera -> Option<Handle<Camera>>, set_active_camera, with_active_camera;
        "getActiveCamera", "setActiveCamera"
    }

    property! {
        /// What the frame is cleared to; with `None`, transparent black.
        background -> Option<Handle<Background>>, set_background, with_background;
        "getBackground", "setBackground"
    }
}
