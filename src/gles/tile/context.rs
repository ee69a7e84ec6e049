//! One sample of one tile, and the shading that it has put off.

use super::hierarchical_z::HierarchicalZ;
use super::visibility::{END, VisibilityBuffer, Writers};
use crate::gles::Rect;
use crate::gles::block::{Buffers, MAX_PLANES, PlaneEquation};
use crate::gles::fragment::Queue;
use crate::gles::fragment::ShadingContext;
use crate::gles::recording::Recording;
use crate::gles::simd::*;

/// The shading that is put off. A thread reuses it from tile to tile.
pub(super) struct Deferred {
    /// The varyings of the triangles that are in the visibility buffer or the queue.
    pub planes: Vec<PlaneEquation>,
    pub visibility: VisibilityBuffer,
    pub hi_z: HierarchicalZ,
    pub queue: Queue,
}

impl Default for Deferred {
    fn default() -> Self {
        Self {
            planes: Vec::with_capacity(MAX_PLANES),
            visibility: VisibilityBuffer::default(),
            hi_z: HierarchicalZ::default(),
            queue: Queue::default(),
        }
    }
}

/// One sample of one tile, being drawn.
pub(super) struct TileContext<'a> {
    pub recording: &'a Recording,
    /// The tile's pixels in the target.
    pub area: Rect,
    pub sample: usize,
    pub buffers: &'a mut Buffers,
    pub deferred: &'a mut Deferred,
}

impl TileContext<'_> {
    /// Shades the fragments in the queue.
    pub fn drain<S: Simd>(&mut self, simd: S) {
        let Deferred {
            planes,
            visibility,
            queue,
            ..
        } = &mut *self.deferred;
        if !queue.is_empty() {
            let key = &self.recording.keys[usize::from(queue.key)];
            let pipeline = &self.recording.states[key.state];
            let shading = ShadingContext {
                key,
                pipeline,
                format: self.recording.config.color,
                sample: self.sample,
            };
            queue.drain(simd, &shading, planes, visibility.blocks(), self.buffers);
        }
    }

    /// Shades whatever must be in the colour buffer before a pipeline key draws.
    #[inline(always)]
    pub fn switch_key<S: Simd>(&mut self, simd: S, key: u16, opaque: bool) {
        if self.deferred.queue.key != key && !self.deferred.queue.is_empty() {
            self.drain(simd);
        }
        if !opaque {
            shade(simd, self);
            self.deferred.queue.key = key;
        }
    }

    /// Shades everything that is waiting, so that the colour buffer is up to date.
    pub fn resolve<S: Simd>(&mut self, simd: S) {
        self.drain(simd);
        shade(simd, self);
    }
}

/// Shades every pixel of the visibility buffer, a pipeline key at a time, and empties it.
#[inline(always)]
fn shade<S: Simd>(simd: S, context: &mut TileContext<'_>) {
    if context.deferred.visibility.writers != Writers::None {
        shade_visible(simd, context);
    }
}

#[inline(never)]
fn shade_visible<S: Simd>(simd: S, context: &mut TileContext<'_>) {
    vectorized!(simd, {
        debug_assert!(
            context.deferred.queue.is_empty(),
            "earlier fragments come first"
        );
        let len = context.deferred.visibility.list_blocks(simd);
        if let Writers::One(key) = std::mem::take(&mut context.deferred.visibility.writers) {
            context.deferred.queue.key = key;
            let mut done = 0;
            while done < len {
                let deferred = &mut *context.deferred;
                done += deferred
                    .queue
                    .add(&mut &deferred.visibility.stamps[done..len], 0)
                    .len();
                context.drain(simd);
            }
        } else {
            let latest = &mut context.deferred.visibility.latest;
            latest.resize(latest.len().max(context.recording.keys.len()), END);
            for n in 0..context.deferred.visibility.split_by_key(simd, len) {
                let key = context.deferred.visibility.keys[n];
                shade_chain(simd, context, key);
            }
        }
        context.deferred.visibility.clear();
    })
}

#[inline(always)]
fn shade_chain<S: Simd>(simd: S, context: &mut TileContext<'_>, key: u16) {
    context.deferred.queue.key = key;
    let mut next = std::mem::replace(
        &mut context.deferred.visibility.latest[usize::from(key)],
        END,
    );
    while next != END {
        let deferred = &mut *context.deferred;
        deferred
            .queue
            .push(deferred.visibility.stamps[usize::from(next)]);
        next = deferred.visibility.earlier[usize::from(next)];
        if next == END || deferred.queue.is_full() {
            context.drain(simd);
        }
    }
}
