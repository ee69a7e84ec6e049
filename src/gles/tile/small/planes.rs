//! The plane equations of a packet's small triangles, made only if one of them shows.

use crate::gles::block::{PlaneEquation, PlaneStore};
use crate::gles::geometry::{Packet, QUAD_STEP};
use crate::gles::simd::*;
use crate::gles::tile::context::TileContext;
use crate::gles::tile::setup::Setup;
use crate::gles::unchecked::{Bounded, gather_quads};
use crate::gles::varyings::{CHANNEL_TO_FACTOR, ColorLayout, Layout};

#[derive(Clone, Copy, PartialEq)]
enum Progress {
    Reserved,
    /// Some ID names them, so they must be there before anything is resolved.
    Wanted,
    Made,
}

pub(in crate::gles::tile) struct PacketPlanes<'a> {
    words: &'a [u32],
    packet: &'a Packet,
    layout: Option<Layout>,
    /// Their address in the tile's store.
    first: u16,
    progress: Progress,
}

impl<'a> PacketPlanes<'a> {
    #[inline(always)]
    pub fn new(words: &'a [u32], packet: &'a Packet) -> Self {
        Self {
            words,
            packet,
            layout: None,
            first: 0,
            progress: Progress::Reserved,
        }
    }

    /// Where the planes of the triangles with this layout are, or will be.
    #[inline(always)]
    pub(super) fn reserve<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        setup: &Setup,
        layout: Layout,
    ) -> u16 {
        if self.layout != Some(layout) {
            self.flush(simd, context, setup);
            // IDs name their planes, so the store can start over only once every ID is resolved.
            if context.deferred.planes.is_full() {
                context.resolve(simd);
                context.deferred.planes.clear();
            }
            (self.layout, self.first, self.progress) = (
                Some(layout),
                context.deferred.planes.next_address(),
                Progress::Reserved,
            );
        }
        self.first
    }

    #[inline(always)]
    pub(super) fn want(&mut self) {
        if self.progress == Progress::Reserved {
            self.progress = Progress::Wanted;
        }
    }

    /// Makes the planes if they are wanted.
    #[inline(always)]
    pub fn flush<S: Simd>(&mut self, simd: S, context: &mut TileContext<'_>, setup: &Setup) {
        if let (Progress::Wanted, Some(layout)) = (self.progress, self.layout) {
            debug_assert_eq!(context.deferred.planes.next_address(), self.first);
            if layout.words() > 0 {
                self.append(simd, setup, layout, &mut context.deferred.planes);
            }
            self.progress = Progress::Made;
        }
    }

    /// Appends the plane equation of 1/w, then that of each varying over w.
    #[inline(never)]
    fn append<S: Simd>(&self, simd: S, setup: &Setup, layout: Layout, planes: &mut PlaneStore) {
        vectorized!(simd, {
            let raw = [
                setup.inverse_w[0].get(simd),
                setup.inverse_w[1].get(simd),
                setup.inverse_w[2].get(simd),
            ];
            // Only the ratios matter. This keeps them in range, and makes all exactly 1 without perspective.
            let greatest = raw[0].max(raw[1]).max(raw[2]);
            let weights = [raw[0] / greatest, raw[1] / greatest, raw[2] / greatest];
            let (basis, first_color) = (&setup.basis, layout.first_color());
            let unused = 0u32.splat(simd);
            let (mut color, mut words) = (unused, layout.words());
            if layout.color == ColorLayout::Flat {
                words -= 1;
                let addresses = self.packet.corners[2].get(simd)
                    + ((words as u32 / 4 + 1) * QUAD_STEP + words as u32 % 4);
                color = Bounded::<1>::new(self.words, addresses).gather(simd, self.words);
            }
            planes.push(simd, &basis.plane(simd, weights), color);

            let mut quads = [[Lanes::<u32>::default(); 4]; 3];
            let mut blue = PlaneEquation::default();
            for n in 0..words {
                if n % 4 == 0 {
                    for (quad, corner) in quads.iter_mut().zip(&self.packet.corners) {
                        let [a, b, c, d] = gather_quads(
                            self.words,
                            corner.get(simd) + (n as u32 / 4 + 1) * QUAD_STEP,
                        );
                        *quad = [a.into(), b.into(), c.into(), d.into()];
                    }
                }
                let words = [
                    quads[0][n % 4].get(simd),
                    quads[1][n % 4].get(simd),
                    quads[2][n % 4].get(simd),
                ];
                if n < first_color {
                    let [a, b, c]: [Floats<S>; 3] =
                        [words[0].bitcast(), words[1].bitcast(), words[2].bitcast()];
                    planes.push(
                        simd,
                        &basis.plane(simd, [a * weights[0], b * weights[1], c * weights[2]]),
                        unused,
                    );
                    continue;
                }
                // Red comes with blue, and green with alpha.
                let low = [words[0] & 0xffff, words[1] & 0xffff, words[2] & 0xffff];
                let high = [words[0] >> 16, words[1] >> 16, words[2] >> 16];
                planes.push(simd, &basis.plane(simd, channel(low, weights)), unused);
                if n == first_color {
                    blue = basis.plane(simd, channel(high, weights));
                } else {
                    planes.push(simd, &blue, unused);
                    if layout.color == ColorLayout::Rgba {
                        planes.push(simd, &basis.plane(simd, channel(high, weights)), unused);
                    }
                }
            }
        })
    }
}

/// A channel of the three corners, over w.
#[inline(always)]
fn channel<S: Simd>([a, b, c]: [Words<S>; 3], weights: [Floats<S>; 3]) -> [Floats<S>; 3] {
    [
        to_float(a.bitcast()) * (weights[0] * CHANNEL_TO_FACTOR),
        to_float(b.bitcast()) * (weights[1] * CHANNEL_TO_FACTOR),
        to_float(c.bitcast()) * (weights[2] * CHANNEL_TO_FACTOR),
    ]
}
