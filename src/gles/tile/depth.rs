//! The depth of triangles, and depth that is held as planes until someone needs its pixels.
//!
//! A clear, or a large triangle that wins whole blocks, does not write the depth buffer. It leaves
//! a layer: a set of blocks and the plane that they lie in. Later triangles are compared with a
//! layer's nearest and farthest depth, and only where that decides nothing are blocks expanded.
//! Graphics processors compress depth in the same way.

use crate::gles::block::{BlockSet, Buffers};
use crate::gles::grid::{BLOCKS, MAX_SAMPLES, block_pixels};
use crate::gles::simd::*;

/// The depth of one triangle over a tile.
#[derive(Clone, Copy)]
pub(super) struct DepthPlane {
    pub per_x: f32,
    pub per_y: f32,
    /// For each sample.
    pub bases: [f32; MAX_SAMPLES],
    /// The depths between which rounding is made to stay.
    pub nearest: f32,
    pub farthest: f32,
}

impl DepthPlane {
    pub fn level(depth: f32) -> Self {
        Self {
            per_x: 0.0,
            per_y: 0.0,
            bases: [depth; _],
            nearest: depth,
            farthest: depth,
        }
    }

    #[inline(always)]
    pub fn at<S: Simd>(&self, simd: S, block: usize, sample: usize) -> Floats<S> {
        let [x, y] = block_pixels(simd, block);
        clamp(
            x * self.per_x + (y * self.per_y + self.bases[sample]),
            self.nearest,
            self.farthest,
        )
    }

    /// Draws the limits in to the depths within some pixels, given their first and last column,
    /// then row. The sums are those of [`at`](Self::at), so no depth there changes.
    #[inline(always)]
    pub fn narrowed(self, [left, right, top, bottom]: [i32; 4], samples: usize) -> Self {
        let ordered = |a: f32, b: f32| if a < b { (a, b) } else { (b, a) };
        let across = ordered(left as f32 * self.per_x, right as f32 * self.per_x);
        let down = ordered(top as f32 * self.per_y, bottom as f32 * self.per_y);
        let bases = self.bases[..samples]
            .iter()
            .fold((self.bases[0], self.bases[0]), |(least, most), &base| {
                (ordered(least, base).0, ordered(most, base).1)
            });
        let (least, most) = (across.0 + (down.0 + bases.0), across.1 + (down.1 + bases.1));
        if !(least.is_finite() && most.is_finite()) {
            return self;
        }
        let held = |depth: f32| ordered(ordered(depth, self.nearest).1, self.farthest).0;
        Self {
            nearest: held(least),
            farthest: held(most),
            ..self
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Layer {
    pub blocks: BlockSet,
    pub plane: DepthPlane,
}

/// No two share a block, and none is empty.
pub(super) struct DepthLayers(Vec<Layer>);

impl Default for DepthLayers {
    fn default() -> Self {
        Self(Vec::with_capacity(BLOCKS))
    }
}

impl DepthLayers {
    /// With no memory reserved.
    pub const EMPTY: Self = Self(Vec::new());

    /// Takes over all of another's layers.
    pub fn take_from(&mut self, other: &mut Self) {
        self.0.clear();
        self.0.reserve(BLOCKS);
        self.0.append(&mut other.0);
    }

    /// The blocks whose depth is in no layer, but in the buffer.
    pub fn buffered(&self) -> BlockSet {
        self.0
            .iter()
            .fold(BlockSet::ALL, |rest, layer| rest - layer.blocks)
    }

    /// Starts from a depth buffer of one value, or from what the buffer holds.
    pub fn reset(&mut self, uniform: Option<f32>) {
        self.0.clear();
        self.0.extend(uniform.map(|depth| Layer {
            blocks: BlockSet::ALL,
            plane: DepthPlane::level(depth),
        }));
    }

    #[inline(always)]
    pub fn as_slice(&self) -> &[Layer] {
        &self.0
    }

    /// The blocks where a plane is known to be hidden, and those where it is known to be in front.
    #[inline(always)]
    pub fn compare(&self, plane: &DepthPlane) -> (BlockSet, BlockSet) {
        let (mut hidden, mut exposed) = (BlockSet::NONE, BlockSet::NONE);
        for layer in &self.0 {
            let those_if = |condition| {
                if condition {
                    layer.blocks
                } else {
                    BlockSet::NONE
                }
            };
            hidden |= those_if(plane.nearest > layer.plane.farthest);
            exposed |= those_if(plane.farthest < layer.plane.nearest);
        }
        (hidden, exposed)
    }

    #[inline(always)]
    pub fn add(&mut self, blocks: BlockSet, plane: DepthPlane) {
        if !blocks.is_empty() {
            self.remove(blocks);
            self.0.push(Layer { blocks, plane });
        }
    }

    #[inline(always)]
    fn remove(&mut self, blocks: BlockSet) {
        self.0.retain_mut(|layer| {
            layer.blocks -= blocks;
            !layer.blocks.is_empty()
        });
    }

    /// Makes the buffers hold the depth of these blocks.
    #[inline(always)]
    pub fn expand<S: Simd>(&mut self, simd: S, blocks: BlockSet, samples: &mut [Buffers]) {
        if !self.0.is_empty() && !blocks.is_empty() {
            self.write(simd, blocks, samples);
        }
    }

    #[inline(never)]
    fn write<S: Simd>(&mut self, simd: S, blocks: BlockSet, samples: &mut [Buffers]) {
        vectorized!(simd, {
            for layer in &self.0 {
                let (wanted, plane) = (layer.blocks & blocks, layer.plane);
                for (sample, buffers) in samples.iter_mut().enumerate() {
                    if plane.nearest < plane.farthest {
                        for block in wanted.iter() {
                            buffers.depth[block].set(plane.at(simd, block, sample));
                        }
                    } else if wanted == BlockSet::ALL {
                        buffers.depth.fill(Lanes([plane.farthest; LANES]));
                    } else {
                        for block in wanted.iter() {
                            buffers.depth[block].set(plane.farthest.splat(simd));
                        }
                    }
                }
            }
            self.remove(blocks);
        })
    }
}
