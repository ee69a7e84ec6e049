//! Drawing a packet: its triangles in order, each by the rasteriser that suits its size.

use super::context::TileContext;
use super::run::Run;
use super::scissor_mask::ScissorMask;
use super::setup::Setup;
use super::{large, small};
use crate::gles::geometry::Packet;
use crate::gles::grid::SAMPLE_RADIUS;
use crate::gles::pipeline_key::Shape;
use crate::gles::simd::*;

/// What is known of the packet being drawn.
#[derive(Default)]
pub(super) struct Rasterizer {
    setup: Setup,
    small: small::Rasterizer,
    large: large::Rasterizer,
}

impl Rasterizer {
    #[inline(never)]
    pub fn draw_packet<S: Simd>(
        &mut self,
        simd: S,
        context: &mut TileContext<'_>,
        segment: usize,
        packet: &Packet,
    ) {
        vectorized!(simd, {
            let (recording, words) = (context.recording, context.segments[segment].words());
            let has_samples = context.target.samples.len() > 1;
            let radius = if has_samples { SAMPLE_RADIUS } else { 0 };
            self.setup.load(simd, context.area, radius, words, packet);
            let mut planes = small::PacketPlanes::new(words, packet);
            let mut left = self.setup.live;
            self.small.forget_packet();
            while left != 0 {
                let number = packet.keys[left.trailing_zeros() as usize];
                let mut lanes = leading_run(simd, packet, number, left);
                left &= !lanes;
                let key = &recording.keys[usize::from(number)];
                let pipeline = &recording.states[key.state];
                if let (Some(offset), Shape::Triangles | Shape::Rectangles) =
                    (pipeline.state.polygon_offset, key.shape)
                {
                    self.setup.depth.offset(simd, offset, lanes);
                }
                if has_samples {
                    self.setup
                        .depth
                        .place_samples(simd, pipeline.sample_offsets());
                }
                let scissor = ScissorMask::new(key.bounds, context.area);
                let run = Run {
                    setup: &self.setup,
                    number,
                    key,
                    pipeline,
                    scissor,
                };

                if context.deferred.queue.key != number {
                    context.drain(simd);
                }
                let hi_z = &mut context.deferred.hi_z;
                if !pipeline.depth_only_falls() {
                    hi_z.raise_to(1.0);
                }
                let large = if key.shape == Shape::Rectangles {
                    0
                } else {
                    run.setup.large
                };
                while lanes != 0 {
                    let first = lanes & before_first(lanes & large);
                    if first != 0 {
                        self.small.draw(simd, context, &run, first, &mut planes);
                        lanes &= !first;
                    } else {
                        planes.flush(simd, context, run.setup);
                        let lane = lanes.trailing_zeros() as usize;
                        self.large.draw(
                            simd,
                            context,
                            &run,
                            lane,
                            (segment, across(&packet.corners, lane)),
                        );
                        lanes &= lanes - 1;
                    }
                }
            }
            planes.flush(simd, context, &self.setup);
        })
    }
}

/// Those of `lanes` that come before the first with another pipeline key.
#[inline(always)]
fn leading_run<S: Simd>(simd: S, packet: &Packet, key: u16, lanes: u16) -> u16 {
    let keys = fearless_simd::u16x16::load_array_ref(simd, &packet.keys);
    let others = lanes & !(keys.simd_eq(key).to_bitmask() as u16);
    lanes & before_first(others)
}
