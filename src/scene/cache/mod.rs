//! What rendering and picking need of every node, kept up to date at the cost of what changed.
//!
//! **Local, not world, space.** A node's entry holds its transform to its parent and a box around
//! its whole subtree in that parent's space. Moving a node therefore changes its own entry and its
//! ancestors' boxes, and nothing below it: turning a group of 4,000 sprites is one update. Any node
//! can serve as the root of a rendering or a ray cast, whatever lies above it. A traversal pays one
//! matrix product for each node it enters, which it would pay for the model-view matrix anyway.
//!
//! **No lock for readers.** Changes need `&mut Scene`, and only note which slot changed. The first
//! reader after them brings the cache up to date inside a `OnceLock`; from then on it is plain
//! shared data, until the next change moves it back out.

mod deformation;
mod extent;
mod lights;
mod refresh;
mod users;
mod wide;

use std::sync::{Mutex, OnceLock, PoisonError};

use glam::Affine3;

use super::error::fault;
use super::{
    Class, Handle, Mesh, Node, ObjectType, Result, Scene, SkinnedMesh, Slot, Submesh, VertexBuffer,
};
use deformation::Deformation;
pub(crate) use extent::{Extent, stretch};
pub(crate) use lights::LightSearch;
pub(super) use refresh::Change;
pub(crate) use wide::TraversalStack;

/// All that a traversal needs to know of a node to skip it or enter it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Placement {
    /// What the node and its descendants cover, in the parent's space, switched on or not.
    pub extent: Extent,
    pub class: Class,
    /// This flag and the next are also off in a level of detail that is not chosen.
    pub is_rendering_enabled: bool,
    pub is_picking_enabled: bool,
    pub is_collision_enabled: bool,
    pub alpha_factor: f32,
    pub scope: u32,
    pub to_parent: Affine3,
}

impl Placement {
    #[inline]
    fn of(node: &Node, class: Class, extent: Extent) -> Self {
        Self {
            extent,
            class,
            is_rendering_enabled: node.is_rendering_enabled(),
            is_picking_enabled: node.is_picking_enabled(),
            is_collision_enabled: node.is_collision_enabled(),
            alpha_factor: node.alpha_factor(),
            scope: node.scope(),
            to_parent: node.to_parent(),
        }
    }
}

impl Default for Placement {
    fn default() -> Self {
        Self::of(&Node::new(), Class::Group, Extent::NOTHING)
    }
}

/// A copy of the references of a plain mesh with one submesh. Most meshes are such, and reading
/// these from the mesh itself would miss the processor's cache three times.
#[derive(Clone, Copy, Debug)]
pub(crate) struct SimpleMesh {
    pub vertices: Handle<VertexBuffer>,
    pub submesh: Submesh,
}

/// What goes into a node's [`Placement`], in the node's own space.
#[derive(Default)]
struct Contents {
    own: Extent,
    /// Covers the children, but not tightly while `slack` is above 0.
    children: Extent,
    /// How many children have changed or left since `children` was last worked out afresh.
    slack: u32,
    /// Whether the node has declared volumes, and whether it chooses a level of detail.
    has_volumes: bool,
    has_lod: bool,
    /// A hash of the buffers and arrays that a mesh uses.
    sources: u64,
    deformation: Option<Box<Deformation>>,
    cells: Option<Box<wide::Cells>>,
}

/// The tables are indexed by slot.
#[derive(Default)]
pub(super) struct Cache {
    placements: Vec<Placement>,
    contents: Vec<Contents>,
    simple_meshes: Vec<Option<SimpleMesh>>,
    cell_indices: Vec<wide::CellIndex>,
    pending: refresh::Pending,
    users: users::Users,
    lights: lights::LightPaths,
}

/// A [`Cache`] that is either up to date and shared, or out of date and put aside.
#[derive(Default)]
pub(super) struct LazyCache {
    fresh: OnceLock<Box<Cache>>,
    stale: Mutex<Option<Box<Cache>>>,
}

impl LazyCache {
    /// The cache, for noting changes in.
    #[inline]
    pub fn stale(&mut self) -> &mut Cache {
        let stale = self.stale.get_mut().unwrap_or_else(PoisonError::into_inner);
        stale.get_or_insert_with(|| self.fresh.take().unwrap_or_default())
    }
}

/// A scene with its cache up to date. Slots given to it must hold nodes.
#[derive(Clone, Copy)]
pub(crate) struct Snapshot<'a> {
    pub scene: &'a Scene,
    cache: &'a Cache,
}

impl Scene {
    #[inline]
    pub(crate) fn snapshot(&self) -> Snapshot<'_> {
        let cache = self.cache.fresh.get_or_init(|| {
            let stale = self
                .cache
                .stale
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .take();
            let mut cache = stale.unwrap_or_default();
            cache.refresh(self);
            cache
        });
        Snapshot { scene: self, cache }
    }
}

impl<'a> Snapshot<'a> {
    #[inline]
    pub fn placement(self, slot: Slot) -> &'a Placement {
        &self.cache.placements[slot as usize]
    }

    /// What a mesh or sprite itself covers, in its own space.
    #[inline]
    pub fn own_extent(self, slot: Slot) -> &'a Extent {
        &self.cache.contents[slot as usize].own
    }

    #[inline]
    pub fn simple_mesh(self, slot: Slot) -> Option<&'a SimpleMesh> {
        self.cache.simple_meshes[slot as usize].as_ref()
    }

    #[inline]
    pub fn handle<T: ObjectType>(self, slot: Slot) -> Option<Handle<T>> {
        self.scene.arena.handle_at(slot)
    }

    #[inline]
    pub fn children(self, slot: Slot) -> impl Iterator<Item = Slot> + use<'a> {
        self.scene.arena.children(slot)
    }

    /// Visits the descendants of `top` in tree order. `visit` gets the state that it returned for
    /// the parent (for children of `top`, `state`), and returns `None` to skip a node's children.
    /// `stack` is scratch space.
    #[inline]
    pub fn walk<S>(
        self,
        top: Slot,
        mut state: S,
        stack: &mut Vec<(S, Option<Slot>)>,
        mut visit: impl FnMut(&S, Slot, &'a Placement) -> Option<S>,
    ) {
        stack.clear();
        let mut next = self.scene.arena.links(top).first_child;
        loop {
            while let Some(slot) = next {
                let links = self.scene.arena.links(slot);
                next = links.next;
                if let Some(inner) = visit(&state, slot, self.placement(slot))
                    && links.first_child.is_some()
                {
                    stack.push((std::mem::replace(&mut state, inner), next));
                    next = links.first_child;
                }
            }
            let Some(resumed) = stack.pop() else { return };
            (state, next) = resumed;
        }
    }

    /// The transforms that [`SkinWeights`](super::skin_weights::SkinWeights) index: the identity,
    /// then for each bone the one from the mesh at rest to the mesh as posed.
    pub fn palette(self, mesh: Handle<SkinnedMesh>) -> Result<&'a [Affine3]> {
        let palette = self
            .deformation(self.scene.slot_of(mesh)?)
            .and_then(Deformation::palette);
        palette.ok_or_else(|| {
            fault!(
                InvalidState,
                "{mesh}: its bones are not all in its skeleton"
            )
        })
    }

    /// The triangles of a morphed or skinned mesh as rays meet them, kept until it next changes.
    pub(super) fn posed_surface(
        self,
        mesh: Handle<Mesh>,
    ) -> Option<&'a OnceLock<super::pick::PosedSurface>> {
        self.deformation(mesh.slot())
            .map(|deformation| &deformation.surface)
    }

    fn deformation(self, slot: Slot) -> Option<&'a Deformation> {
        self.cache.contents[slot as usize].deformation.as_deref()
    }
}
