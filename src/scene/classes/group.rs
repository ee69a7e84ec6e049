use super::{Background, Camera, Node};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Handle, Result};

/// A node that holds others. See [`Scene::add_child`](crate::Scene::add_child).
#[derive(Clone, Debug)]
pub struct Group {
    node: Node,
    lod: Option<LevelOfDetail>,
    /// Under `lod`, the scale on screen that the level was chosen by, and the latest.
    pub(in crate::scene) lod_scales: Option<[f32; 2]>,
}

extends!(Group, node: Node);

/// Makes a group's children versions of one thing, of which only the fitting one is drawn and picked.
///
/// That is the child with the greatest [resolution](Node::lod_resolution) that is no more than the
/// pixels which one unit of the group covers. Children of equal resolution show together, and if all
/// need more, none does. [`Scene::select_lod`](crate::Scene::select_lod) chooses; until then the finest
/// shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, serde::Serialize)]
pub struct LevelOfDetail {
    hysteresis: f32,
    offset: f32,
}

impl LevelOfDetail {
    /// A level stays until the scale has passed its limit by the share `hysteresis`, from 0 to 1, so
    /// that a group at the limit does not flicker.
    pub fn new(hysteresis: f32) -> Result<Self> {
        Ok(Self {
            hysteresis: in_range("the hysteresis", hysteresis, 0.0..=1.0)?,
            offset: 0.0,
        })
    }

    /// Has the group count as 2 to the power of `offset` times its size, which must be finite.
    #[doc(alias = "setLODOffset")]
    pub fn with_offset(self, offset: f32) -> Result<Self> {
        ensure!(
            offset.is_finite(),
            InvalidArgument,
            "the offset of the level of detail is {offset}"
        );
        Ok(Self { offset, ..self })
    }

    /// See [`new`](Self::new).
    #[doc(alias = "getLODHysteresis")]
    pub fn hysteresis(self) -> f32 {
        self.hysteresis
    }

    /// See [`with_offset`](Self::with_offset).
    #[doc(alias = "getLODOffset")]
    pub fn offset(self) -> f32 {
        self.offset
    }
}

impl Group {
    /// An empty group.
    pub fn new() -> Self {
        Self::default()
    }

    /// How one of the children is chosen; with `None`, the default, all show.
    #[doc(alias = "isLODEnabled")]
    pub fn lod(&self) -> Option<LevelOfDetail> {
        self.lod
    }

    /// Sets or removes the [`LevelOfDetail`].
    #[doc(alias = "setLODEnable")]
    pub fn set_lod(&mut self, lod: impl Into<Option<LevelOfDetail>>) {
        self.lod = lod.into();
        self.lod_scales.take_if(|_| self.lod.is_none());
    }

    builder!(with_lod => set_lod(lod: LevelOfDetail));
}

impl Default for Group {
    fn default() -> Self {
        Self {
            node: Node::new(),
            lod: None,
            lod_scales: None,
        }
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
