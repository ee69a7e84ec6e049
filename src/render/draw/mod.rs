//! One render call: gather what is in view, then hand it to the core in order.
//!
//! This is the part of a frame that runs on one thread, so it does as little for each node as it
//! can. Whatever nodes share (a state for an appearance and a set of lights, the arrays of a buffer,
//! a list of triangles) is worked out once and given a number, which serves later calls too until something changes, and a queued draw is a matrix
//! and those numbers. Gathering finds every error and submitting finds none, so a call that fails
//! has drawn nothing.

mod appearance;
mod background;
mod compositing;
mod frustum;
mod gather;
mod lighting;
mod meshes;
mod sprite_batch;
mod sprite_layout;
mod texturing;
mod view;

use std::num::NonZeroU32;
use std::ops::Range;

use glam::{Affine3, Mat4, Vec4};

pub(super) use background::clear;
pub(super) use frustum::Frustum;
pub(super) use gather::Gatherer;
pub(super) use view::{View, Window};

use super::cache::{DynamicArrays, Memo, Page};
use super::order::{Order, Rank};
use super::{FrameStats, Lights};
use crate::gles::{self, Draw, Pass, StateId};
use crate::scene::{LightSearch, TraversalStack};
use crate::{Appearance, Handle, Image2D, IndexBuffer, PrimitiveType, Result, Scene, VertexBuffer};
use lighting::{LightSets, SetId};
use sprite_batch::SpriteBatch;
use sprite_layout::{Quad, Texels};

/// The draws of one render call, and the memory that the next call will use again.
#[derive(Debug, Default)]
pub(super) struct Queue {
    items: Vec<Item>,
    order: Order,
    mesh_states: Memo<MeshLook, RankedState>,
    sprite_states: Memo<SpriteLook, (RankedState, Texels)>,
    vertices: Memo<Handle<VertexBuffer>, Geometry>,
    indices: Memo<Handle<IndexBuffer>, Primitives>,
    palettes: Vec<Mat4>,
    lights: LightSets,
    sprites: SpriteBatch,
    /// What takes the items' matrices to eye space, if they do not lead there themselves.
    projective: Option<Mat4>,
    stack: TraversalStack<gather::Parent>,
    pub light_search: LightSearch,
}

/// With the bits of the default size, if it is for point sprites.
type MeshLook = (Handle<Appearance>, SetId, Option<NonZeroU32>);
type SpriteLook = (Handle<Appearance>, Handle<Image2D>, Page);

#[derive(Clone, Copy, Debug)]
struct RankedState {
    id: StateId,
    rank: Rank,
}

#[derive(Debug)]
struct Geometry {
    vertices: gles::Vertices,
    count: usize,
    default_color: Vec4,
    default_point_size: f32,
    /// Within the queue's palettes.
    palette: Range<usize>,
}

#[derive(Debug)]
struct Primitives {
    indices: gles::Indices,
    kind: PrimitiveType,
    /// Counts the dropped degenerate triangles too, which must be valid all the same.
    vertices_needed: usize,
}

/// The numbers are those of the queue's memos.
#[derive(Debug)]
enum Item {
    Submesh {
        modelview: Affine3,
        alpha: f32,
        state: u32,
        vertices: u32,
        indices: u32,
    },
    Sprite {
        quad: Quad,
        state: u32,
    },
}

impl Queue {
    /// Starts a call. What earlier ones have worked out is kept.
    pub fn begin(&mut self, sort_blended: bool) {
        self.items.clear();
        self.palettes.clear();
        self.vertices.drop_unkeyed();
        self.order.begin(sort_blended);
    }

    /// Forgets what earlier calls have worked out, and takes the lights of those to come.
    pub fn reset(&mut self, scene: &Scene, lights: &Lights, view: &View) {
        self.clear();
        self.lights.begin(scene, lights, &view.world_to_eye);
    }

    /// Records what has been gathered.
    pub fn submit(
        &mut self,
        pass: &mut Pass<'_>,
        dynamic: &mut DynamicArrays,
        stats: &mut FrameStats,
    ) -> Result<()> {
        let sorted = tracing::debug_span!("sort").in_scope(|| self.order.sorted());
        let _span = tracing::debug_span!("submit", items = self.items.len()).entered();
        for number in sorted {
            match &self.items[number] {
                &Item::Submesh {
                    modelview,
                    alpha,
                    state,
                    vertices,
                    indices,
                } => {
                    self.sprites.flush(pass, dynamic, stats)?;
                    let (geometry, modelview) = (&self.vertices[vertices], Mat4::from(modelview));
                    let draw = Draw {
                        modelview: self
                            .projective
                            .map_or(modelview, |projective| projective * modelview),
                        palette: &self.palettes[geometry.palette.clone()],
                        color: geometry.default_color,
                        alpha_scale: alpha,
                        ..Draw::new(&geometry.vertices, &self.indices[indices].indices)
                    };
                    stats.draws += 1;
                    *match self.indices[indices].kind {
                        PrimitiveType::Triangles => &mut stats.triangles,
                        PrimitiveType::Lines => &mut stats.lines,
                        PrimitiveType::PointSprites => &mut stats.points,
                    } += draw.primitives.len();
                    pass.draw(self.mesh_states[state].id, draw)?;
                }
                Item::Sprite { quad, state } => {
                    let state = self.sprite_states[*state].0.id;
                    if !self.sprites.takes(state) {
                        self.sprites.flush(pass, dynamic, stats)?;
                    }
                    self.sprites.push(state, quad);
                }
            }
        }
        self.sprites.flush(pass, dynamic, stats)
    }

    /// Lets go of the arrays, so that they can be rewritten in place.
    pub fn clear(&mut self) {
        self.mesh_states.clear();
        self.sprite_states.clear();
        self.vertices.clear();
        self.indices.clear();
    }
}
