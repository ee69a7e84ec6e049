//! The output of one stretch of geometry: vertices, and a bin of triangles for each tile.
//!
//! A vertex is a few quads of words: first x and y in sub-pixels, depth and 1/w, then its varyings.
//! Its address is that of its first word. Like quads of sixteen vertices lie together, so they are
//! stored as whole vectors, and any quad is fetched with one load.

use fearless_simd::{mask16x16, u16x16};

use super::Cursor;
use crate::gles::Rect;
use crate::gles::program::Program;
use crate::gles::simd::*;
use crate::gles::tile::{TILE_HEIGHT, TILE_WIDTH};

/// The addresses from one quad of a vertex to its next.
pub(in crate::gles) const QUAD_STEP: u32 = 4 * LANES as u32;

/// What all the segments of a wave may hold together, in words and in packets. One that passes its
/// share stops at the next primitive, so even a frame of screen-sized triangles stays this small.
const WAVE_WORDS: usize = 8 << 20;
const WAVE_PACKETS: usize = 96 << 10;
/// The least share, however many threads there are.
const LEAST_SHARE: usize = 16;
/// Room for the chunk that passes the limit.
const SPARE_WORDS: usize = 128 << 10;

const NO_PACKET: u32 = u32::MAX;

#[derive(Clone, Copy)]
pub(in crate::gles) enum PacketKind {
    Triangles,
    /// The index of a clear in the recording.
    Clear(u16),
}

/// Up to sixteen triangles of one tile, ready to be loaded as vectors.
#[derive(Clone)]
pub(in crate::gles) struct Packet {
    pub corners: [Lanes<u32>; 3],
    pub programs: [u16; LANES],
    pub len: usize,
    pub kind: PacketKind,
    next: u32,
}

/// The tiles that sixteen triangles may touch.
pub(super) struct Footprints {
    /// The triangles that reach no further than the next tile across and down.
    pub small: u16,
    /// The tile at each corner of a triangle's bounds.
    tiles: [Lanes<i32>; 4],
}

impl Footprints {
    /// From the first and last pixel of each axis.
    #[inline(always)]
    pub fn new<S: Simd>(columns: usize, [left, right, top, bottom]: [Ints<S>; 4]) -> Self {
        let (left, right) = (left >> TILE_WIDTH.ilog2(), right >> TILE_WIDTH.ilog2());
        let (top, bottom) = (top >> TILE_HEIGHT.ilog2(), bottom >> TILE_HEIGHT.ilog2());
        let small = bits(((right - left) | (bottom - top)).simd_le(1));
        let (top, bottom) = (top * columns as i32, bottom * columns as i32);
        Self {
            small,
            tiles: [
                (left + top).into(),
                (left + bottom).into(),
                (right + top).into(),
                (right + bottom).into(),
            ],
        }
    }
}

#[derive(Clone, Copy)]
struct Bin {
    first: u32,
    last: u32,
}

#[derive(Default)]
#[repr(align(128))]
pub(in crate::gles) struct Segment {
    /// Where its share of the recording starts, and the job before which it ends.
    pub jobs: (Cursor, usize),
    /// It never shrinks, so that words need not be zeroed again; `words_used` is its true length.
    vertices: Vec<Lanes<f32>>,
    words_used: usize,
    /// The next free vertex of the group that single vertices are put in, and that group's shape.
    single: Option<(u32, u32)>,
    /// It never shrinks either.
    packets: Vec<Packet>,
    packets_used: usize,
    /// Row by row.
    bins: Vec<Bin>,
    columns: usize,
    share: usize,
    /// The first primitive that there was no room for.
    pub stopped_at: Option<Cursor>,
}

impl Segment {
    /// Empties it, to be one of `count` segments of a wave.
    pub fn reset(&mut self, target: Rect, count: usize) {
        self.columns = (target.width as usize).div_ceil(TILE_WIDTH);
        self.bins.clear();
        self.bins.resize(
            self.columns * (target.height as usize).div_ceil(TILE_HEIGHT),
            Bin {
                first: NO_PACKET,
                last: NO_PACKET,
            },
        );
        (
            self.words_used,
            self.packets_used,
            self.single,
            self.stopped_at,
        ) = (0, 0, None, None);
        self.share = count.min(LEAST_SHARE);
        // Pages that are never reached cost nothing, and a busier frame then allocates nothing.
        let lanes = (WAVE_WORDS / self.share + SPARE_WORDS) / LANES;
        self.vertices
            .reserve_exact(lanes.saturating_sub(self.vertices.len()));
        self.packets.reserve_exact(
            (WAVE_PACKETS / self.share + 4 * self.bins.len()).saturating_sub(self.packets.len()),
        );
    }

    pub fn is_full(&self) -> bool {
        self.words_used * self.share > WAVE_WORDS
            || self.packets_used.saturating_sub(2 * self.bins.len()) * self.share > WAVE_PACKETS
    }

    pub fn words(&self) -> &[u32] {
        bytemuck::cast_slice(&self.vertices)
    }

    /// The packets of a tile, in order.
    pub fn bin(&self, tile: usize) -> impl Iterator<Item = &Packet> {
        let packet = |index: u32| self.packets.get(index as usize);
        std::iter::successors(packet(self.bins[tile].first), move |before| {
            packet(before.next)
        })
    }

    /// Asks for most of the vertices of a packet, and for the packet after it. Neighbouring
    /// triangles share their corners, so one corner of each finds nearly all.
    #[inline(never)]
    pub fn prefetch<S: Simd>(&self, simd: S, packet: &Packet, programs: &[Program]) {
        vectorized!(simd, {
            const LINE: usize = size_of::<Lanes<u32>>();
            let (words, packets) = (self.words(), self.packets.as_ptr().cast::<u8>());
            for line in 0..size_of::<Packet>() / LINE {
                prefetch(
                    simd,
                    packets,
                    packet.next as usize * size_of::<Packet>() + line * LINE,
                );
            }
            let program = programs.get(usize::from(packet.programs[0]));
            for quad in 0..=program.map_or(0, |program| u32::from(program.varyings).div_ceil(4)) {
                for &address in packet.corners[2].iter() {
                    prefetch(
                        simd,
                        words.as_ptr(),
                        address as usize + (quad * QUAD_STEP) as usize,
                    );
                }
            }
        })
    }

    /// Sets words aside for whole groups of vertices, and gives the address of the first.
    pub(super) fn allocate(&mut self, words: u32) -> u32 {
        let start = self.words_used;
        self.words_used += words as usize;
        if self.vertices.len() * LANES < self.words_used {
            self.vertices
                .resize(self.words_used / LANES, Lanes::default());
        }
        start as u32
    }

    /// Sets one vertex of so many quads aside.
    pub(super) fn allocate_single(&mut self, quads: u32) -> u32 {
        let address = match self.single {
            Some((next, shape)) if shape == quads && next % QUAD_STEP != 0 => next,
            _ => self.allocate(quads * QUAD_STEP),
        };
        self.single = Some((address + 4, quads));
        address
    }

    /// Stores one quad of a group of vertices, from a vector for each of its words.
    #[inline(always)]
    pub(super) fn store_quads<S: Simd>(&mut self, address: u32, [a, b, c, d]: [Floats<S>; 4]) {
        let quads = transpose_quarters(transpose_within_quarters::<S>([
            a.bitcast(),
            b.bitcast(),
            c.bitcast(),
            d.bitcast(),
        ]));
        for (lanes, quads) in self.vertices[address as usize / LANES..][..4]
            .iter_mut()
            .zip(quads)
        {
            lanes.set::<S>(quads.bitcast());
        }
    }

    pub(super) fn quad(&self, address: u32) -> [f32; 4] {
        bytemuck::cast_slice(&self.vertices)[address as usize / 4]
    }

    pub(super) fn set_quad(&mut self, address: u32, quad: [f32; 4]) {
        bytemuck::cast_slice_mut(&mut self.vertices)[address as usize / 4] = quad;
    }

    /// The tiles in a row.
    pub(super) fn columns(&self) -> usize {
        self.columns
    }

    /// Bins some of sixteen triangles, a tile at a time: neighbours in a mesh mostly share theirs.
    #[inline(always)]
    pub(super) fn add_small_triangles<S: Simd>(
        &mut self,
        simd: S,
        footprints: &Footprints,
        lanes: u16,
        corners: &[Lanes<u32>; 3],
        program: u16,
    ) {
        // Sixteen bits for each corner of the bounds.
        let mut left = u64::from(lanes) * 0x0001_0001_0001_0001;
        while let Some(bit) = SetBits(left).next() {
            let tile = footprints.tiles[bit / LANES][bit % LANES];
            let mut here = 0;
            for (n, tiles) in footprints.tiles.iter().enumerate() {
                let same = bits(tiles.get(simd).simd_eq(tile));
                here |= same;
                left &= !(u64::from(same) << (n * LANES));
            }
            if permute_cost(simd) < PermuteCost::LaneByLane {
                self.add_lanes(simd, tile as usize, here & lanes, corners, program);
            } else {
                for lane in SetBits(here & lanes) {
                    let triangle = corners.each_ref().map(|corners| corners[lane]);
                    self.add_triangle(tile as usize, triangle, program);
                }
            }
        }
    }

    #[inline(always)]
    fn add_lanes<S: Simd>(
        &mut self,
        simd: S,
        tile: usize,
        lanes: u16,
        corners: &[Lanes<u32>; 3],
        program: u16,
    ) {
        let packet = self.open_packet(tile);
        let (start, end) = (packet.len, packet.len + lanes.count_ones() as usize);
        // They are turned to begin at `start`; those that wrap around begin the next packet.
        let numbers = LANE_NUMBERS.get(simd).bitcast::<Words<S>>();
        let order = permute(numbers.compress(mask(simd, lanes)), numbers - start as u32);
        let (mut moved, free) = ([order; 3], numbers.simd_ge(start as u32));
        for n in 0..3 {
            moved[n] = permute(corners[n].get(simd), order);
            packet.corners[n].set(free.select(moved[n], packet.corners[n].get(simd)));
        }
        let programs = u16x16::load_array_ref(simd, &packet.programs);
        let free = mask16x16::from_bitmask(simd, u64::MAX << start);
        free.select(u16x16::splat(simd, program), programs)
            .store_array(&mut packet.programs);
        packet.len = end.min(LANES);
        if end > LANES {
            let packet = self.add_packet(tile, PacketKind::Triangles);
            packet.corners = [moved[0].into(), moved[1].into(), moved[2].into()];
            (packet.programs, packet.len) = ([program; LANES], end - LANES);
        }
    }

    /// The packet of a tile that has room.
    #[inline(always)]
    fn open_packet(&mut self, tile: usize) -> &mut Packet {
        let last = self.bins[tile].last as usize;
        if self
            .packets
            .get(last)
            .is_some_and(|packet| packet.len < LANES)
        {
            &mut self.packets[last]
        } else {
            self.add_packet(tile, PacketKind::Triangles)
        }
    }

    #[inline(always)]
    fn add_triangle(&mut self, tile: usize, corners: [u32; 3], program: u16) {
        let packet = self.open_packet(tile);
        let lane = packet.len % LANES;
        for (lanes, corner) in packet.corners.iter_mut().zip(corners) {
            lanes[lane] = corner;
        }
        packet.programs[lane] = program;
        packet.len = lane + 1;
    }

    /// Bins a triangle in each tile that it may touch, given the first and last pixel of each axis.
    pub(super) fn add_large_triangle(
        &mut self,
        [left, right, top, bottom]: [i32; 4],
        corners: [u32; 3],
        program: u16,
    ) {
        let columns = left as usize / TILE_WIDTH..right as usize / TILE_WIDTH + 1;
        let rows = top as usize / TILE_HEIGHT..bottom as usize / TILE_HEIGHT + 1;
        let edges = (columns.len() > 1 && rows.len() > 1 && columns.len() * rows.len() > 4)
            .then(|| self.tile_edges(corners));
        for column in columns {
            for row in rows.clone() {
                let reaches = |[a, b, c]: &[i64; 3]| a * column as i64 + b * row as i64 + c >= 0;
                if edges.as_ref().is_none_or(|edges| edges.iter().all(reaches)) {
                    self.add_triangle(row * self.columns + column, corners, program);
                }
            }
        }
    }

    /// Functions of a tile's column and row that are negative where all of it is outside an edge.
    fn tile_edges(&self, corners: [u32; 3]) -> [[i64; 3]; 3] {
        let pixel = super::SUBPIXELS as i64;
        let (width, height) = (TILE_WIDTH as i64 * pixel, TILE_HEIGHT as i64 * pixel);
        let [p, q, r] = corners.map(|address| {
            [0, 1].map(|axis| i64::from(self.words()[address as usize + axis] as i32))
        });
        let inward = ((q[0] - p[0]) * (r[1] - p[1]) - (r[0] - p[0]) * (q[1] - p[1])).signum();
        [(p, q), (q, r), (r, p)].map(|(from, to)| {
            let (a, b) = ((from[1] - to[1]) * inward, (to[0] - from[0]) * inward);
            let inmost = |slope: i64, size: i64| {
                if slope > 0 {
                    size - pixel / 2
                } else {
                    -pixel / 2
                }
            };
            [
                a * width,
                b * height,
                a * (inmost(a, width) - from[0]) + b * (inmost(b, height) - from[1]),
            ]
        })
    }

    pub(super) fn add_clear(&mut self, index: usize, area: Rect) {
        if area.is_empty() {
            return;
        }
        let (x, y) = (area.x as usize, area.y as usize);
        for column in x / TILE_WIDTH..(x + area.width as usize).div_ceil(TILE_WIDTH) {
            for row in y / TILE_HEIGHT..(y + area.height as usize).div_ceil(TILE_HEIGHT) {
                self.add_packet(row * self.columns + column, PacketKind::Clear(index as u16))
                    .len = LANES;
            }
        }
    }

    #[inline(never)]
    fn add_packet(&mut self, tile: usize, kind: PacketKind) -> &mut Packet {
        let index = self.packets_used;
        self.packets_used += 1;
        if index == self.packets.len() {
            self.packets.push(Packet {
                corners: Default::default(),
                programs: [0; LANES],
                len: 0,
                kind,
                next: NO_PACKET,
            });
        }
        let bin = &mut self.bins[tile];
        match self.packets.get_mut(bin.last as usize) {
            Some(before) => before.next = index as u32,
            None => bin.first = index as u32,
        }
        bin.last = index as u32;
        let packet = &mut self.packets[index];
        (packet.len, packet.kind, packet.next) = (0, kind, NO_PACKET);
        packet
    }
}
