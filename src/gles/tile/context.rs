//! A tile that is being drawn, and the shading that it has put off.

use super::depth::{DepthLayers, DepthPlane};
use super::hierarchical_z::HierarchicalZ;
use super::pending::{LargeTriangle, Pending};
use super::stamp_list::StampList;
use super::visibility::VisibilityBuffer;
use crate::gles::Rect;
use crate::gles::block::{Framebuffer, PlaneStore};
use crate::gles::fragment::{
    Addresses, MAX_SLOTS, Magnified, Shader, ShadingContext, TrianglePlanes, Triangles,
};
use crate::gles::geometry::Segment;
use crate::gles::recording::Recording;
use crate::gles::simd::*;

/// Fragments of small triangles of one pipeline key, to be shaded in order.
#[derive(Default)]
pub(super) struct Queue {
    pub key: u16,
    pub list: StampList,
    /// For each slot, where its planes are.
    pub addresses: [u16; MAX_SLOTS],
}

/// The work that is put off. A thread reuses it from tile to tile.
#[derive(Default)]
pub(super) struct Deferred {
    /// The varyings of the triangles that are in the visibility buffer or the queue.
    pub planes: PlaneStore,
    pub visibility: VisibilityBuffer,
    pub pending: Pending,
    pub queue: Queue,
    pub layers: DepthLayers,
    pub hi_z: HierarchicalZ,
    pub shader: Shader,
    /// The blocks of one large triangle.
    pub list: StampList,
    large_planes: TrianglePlanes,
}

pub(super) struct TileContext<'a> {
    pub recording: &'a Recording,
    pub segments: &'a [Segment],
    /// The tile's pixels in the target.
    pub area: Rect,
    pub target: Framebuffer<'a>,
    pub deferred: &'a mut Deferred,
    /// The depth that the last pass left as planes.
    pub stored_layers: &'a mut DepthLayers,
}

impl<'a> TileContext<'a> {
    #[inline(always)]
    fn shading(&self, key: u16) -> ShadingContext<'a> {
        let key = &self.recording.keys[usize::from(key)];
        ShadingContext {
            key,
            pipeline: &self.recording.states[key.state],
            format: self.recording.config.color,
            layout: key.layout,
            constant: key.constant,
        }
    }

    /// Brings hierarchical Z up to date, if enough has been drawn for that to pay.
    #[inline(always)]
    pub fn update_hi_z<S: Simd>(&mut self, simd: S) {
        let Deferred { hi_z, layers, .. } = &mut *self.deferred;
        if hi_z.is_stale() {
            hi_z.measure(simd, self.target.samples, layers.as_slice());
        }
    }

    /// Shades the fragments in the queue.
    #[inline(always)]
    pub fn drain<S: Simd>(&mut self, simd: S) {
        if !self.deferred.queue.list.is_empty() {
            let shading = self.shading(self.deferred.queue.key);
            let Deferred {
                planes,
                queue,
                shader,
                ..
            } = &mut *self.deferred;
            let triangles = Triangles::Small(planes, Addresses::BySlot(&queue.addresses));
            shader.shade(
                simd,
                &shading,
                triangles,
                queue.list.batch(0),
                &mut self.target,
            );
            queue.list.clear();
        }
    }

    /// Shades every opaque triangle that is waiting.
    #[inline(always)]
    pub fn resolve_opaque<S: Simd>(&mut self, simd: S) {
        if !self.deferred.visibility.is_empty() || !self.deferred.pending.is_empty() {
            resolve_opaque(simd, self);
        }
    }

    /// Shades everything that is waiting, so that the colour buffer is up to date.
    #[inline(never)]
    pub fn resolve<S: Simd>(&mut self, simd: S) {
        self.drain(simd);
        self.resolve_opaque(simd);
    }
}

#[inline(never)]
fn resolve_opaque<S: Simd>(simd: S, context: &mut TileContext<'_>) {
    vectorized!(simd, {
        debug_assert!(
            context.deferred.queue.list.is_empty(),
            "earlier fragments come first"
        );
        let samples = context.target.samples.len();
        let Deferred {
            visibility,
            pending,
            ..
        } = &mut *context.deferred;
        pending.begin();
        if !visibility.is_empty() {
            // A large triangle erases the IDs that it covers, so those that remain are in front.
            let blocks = visibility.list(simd, samples);
            if !pending.is_empty() {
                blocks.for_each(|(block, coverage)| pending.exclude(block, coverage));
            } else {
                drop(blocks);
            }
            shade_visible(simd, context);
        }
        while let Some(triangle) =
            context
                .deferred
                .pending
                .pop(simd, samples, &mut context.deferred.list)
        {
            if !context.deferred.list.is_empty() {
                shade_large(simd, context, &triangle, None);
            }
        }
    })
}

/// Shades the listed visibility buffer, a pipeline key at a time, and empties it.
#[inline(always)]
fn shade_visible<S: Simd>(simd: S, context: &mut TileContext<'_>) {
    for number in 0..context
        .deferred
        .visibility
        .sort(simd, context.recording.keys.len())
    {
        let mut chain = context.deferred.visibility.take_chain(number);
        let shading = context.shading(chain.key);
        let Deferred {
            planes,
            visibility,
            shader,
            list,
            ..
        } = &mut *context.deferred;
        while visibility.follow(&mut chain, list) {
            let triangles = Triangles::Small(planes, Addresses::ByPixel(visibility.ids()));
            shader.shade(
                simd,
                &shading,
                triangles,
                list.batch(0),
                &mut context.target,
            );
        }
    }
    context
        .deferred
        .visibility
        .clear(context.target.samples.len());
}

/// Shades the listed blocks of a large triangle. Its depth is wanted if it is tested late.
#[inline(never)]
pub(super) fn shade_large<S: Simd>(
    simd: S,
    context: &mut TileContext<'_>,
    triangle: &LargeTriangle,
    depth: Option<&DepthPlane>,
) {
    vectorized!(simd, {
        let mut shading = context.shading(triangle.key);
        let Deferred {
            shader,
            list,
            large_planes,
            ..
        } = &mut *context.deferred;
        triangle.find_planes(
            context.segments[triangle.segment].words(),
            &mut shading,
            large_planes,
        );
        let magnified = Magnified::new(&shading, large_planes);
        for first in (0..list.len()).step_by(MAX_SLOTS) {
            let batch = list.batch(first);
            if let Some(&plane) = depth {
                for (sample, depths) in shader.depths()[..context.target.samples.len()]
                    .iter_mut()
                    .enumerate()
                {
                    for (depth, stamp) in depths.iter_mut().zip(&batch.stamps[..batch.len()]) {
                        depth.set(plane.at(simd, stamp.block(), sample));
                    }
                }
            }
            shader.shade(
                simd,
                &shading,
                Triangles::Large(large_planes, magnified.as_ref()),
                batch,
                &mut context.target,
            );
        }
    })
}
