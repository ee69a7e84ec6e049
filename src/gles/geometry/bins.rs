//! Binning: a list of triangles for each tile, in packets of sixteen.

use fearless_simd::{mask16x16, u16x16};

use super::tile_bounds::{TileBounds, tile_edges};
use crate::gles::Rect;
use crate::gles::grid::{TILE_HEIGHT, TILE_WIDTH};
use crate::gles::scratch::keep_headroom;
use crate::gles::simd::*;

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
    pub keys: [u16; LANES],
    pub len: usize,
    pub kind: PacketKind,
    next: u32,
}

#[derive(Clone, Copy)]
struct Bin {
    first: u32,
    last: u32,
}

#[derive(Default)]
pub(in crate::gles) struct Bins {
    /// It never shrinks, so that packets need not be zeroed again.
    packets: Vec<Packet>,
    packets_used: usize,
    /// Row by row.
    bins: Vec<Bin>,
    columns: usize,
}

impl Bins {
    /// Empties it.
    pub(super) fn reset(&mut self, target: Rect) {
        const EMPTY: Bin = Bin {
            first: NO_PACKET,
            last: NO_PACKET,
        };
        (self.columns, self.packets_used) = ((target.width as usize).div_ceil(TILE_WIDTH), 0);
        self.bins.clear();
        self.bins.resize(
            self.columns * (target.height as usize).div_ceil(TILE_HEIGHT),
            EMPTY,
        );
    }

    /// The packets in use, or what a clear and a triangle in every tile take if that is more.
    pub(super) fn packets_wanted(&self) -> usize {
        self.packets_used.max(2 * self.bins.len())
    }

    /// See [`keep_headroom`]. It must be reset before it is read again.
    pub(super) fn keep_headroom(&mut self, packets: usize) {
        keep_headroom(&mut self.packets, packets);
    }

    /// The packets in use, beyond those that a clear and a triangle in every tile take.
    pub(super) fn load(&self) -> usize {
        self.packets_used.saturating_sub(2 * self.bins.len())
    }

    /// The packets of a tile, in order.
    pub fn of_tile(&self, tile: usize) -> impl Iterator<Item = &Packet> {
        let packet = |index: u32| self.packets.get(index as usize);
        std::iter::successors(packet(self.bins[tile].first), move |before| {
            packet(before.next)
        })
    }

    #[inline(always)]
    pub(super) fn prefetch_after<S: Simd>(&self, simd: S, packet: &Packet) {
        let next = self.packets.as_ptr().wrapping_add(packet.next as usize);
        for line in 0..size_of::<Packet>() / size_of::<Lanes<u32>>() {
            prefetch(simd, next.cast::<Lanes<u32>>(), line);
        }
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
        tile_bounds: &TileBounds<S>,
        lanes: u16,
        corners: &[Lanes<u32>; 3],
        key: u16,
    ) {
        // Sixteen bits for each corner of the bounds.
        let mut left = u64::from(lanes) * 0x0001_0001_0001_0001;
        let [first, second] = tile_bounds.tiles;
        let tiles = [first.to_array(), second.to_array()];
        while let Some(bit) = SetBits(left).next() {
            let tile = tiles.as_flattened()[bit];
            // Take the tile of the first corner left, and strike off every corner that shares it.
            let same = first
                .simd_eq(tile)
                .narrow(second.simd_eq(tile))
                .to_bitmask();
            let folded = same | same >> (2 * LANES);
            let here = (folded | folded >> LANES) as u16;
            left &= !same;
            if has_permute(simd) {
                self.add_lanes(simd, tile as usize, here & lanes, corners, key);
            } else {
                for lane in SetBits(here & lanes) {
                    let triangle = across(corners, lane);
                    self.add_triangle(tile as usize, triangle, key);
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
        key: u16,
    ) {
        let packet = self.open_packet(tile);
        debug_assert!(packet.len < LANES, "an open packet has room");
        let (start, end) = (packet.len, packet.len + lanes.count_ones() as usize);
        // They are turned to begin at `start`; those that wrap around begin the next packet.
        let numbers = LANE_NUMBERS.get(simd).bitcast::<Words<S>>();
        let order = permute(numbers.compress(mask(simd, lanes)), numbers - start as u32);
        let (mut moved, free) = ([order; 3], numbers.simd_ge(start as u32));
        for n in 0..3 {
            moved[n] = permute(corners[n].get(simd), order);
            packet.corners[n].set(free.select(moved[n], packet.corners[n].get(simd)));
        }
        let keys = u16x16::load_array_ref(simd, &packet.keys);
        let free = mask16x16::from_bitmask(simd, u64::MAX << start);
        free.select(u16x16::splat(simd, key), keys)
            .store_array(&mut packet.keys);
        packet.len = end.min(LANES);
        if end > LANES {
            let packet = self.add_packet(tile, PacketKind::Triangles);
            packet.corners = [moved[0].into(), moved[1].into(), moved[2].into()];
            (packet.keys, packet.len) = ([key; LANES], end - LANES);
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
    fn add_triangle(&mut self, tile: usize, corners: [u32; 3], key: u16) {
        let packet = self.open_packet(tile);
        let lane = packet.len % LANES;
        for (lanes, corner) in packet.corners.iter_mut().zip(corners) {
            lanes[lane] = corner;
        }
        packet.keys[lane] = key;
        packet.len = lane + 1;
    }

    /// Bins a triangle in each tile that it may touch, given the first and last pixel of each axis.
    pub(super) fn add_large_triangle(
        &mut self,
        [left, right, top, bottom]: [i32; 4],
        corners: [u32; 3],
        point: impl Fn(u32) -> [i32; 2],
        key: u16,
    ) {
        let columns = left as usize / TILE_WIDTH..right as usize / TILE_WIDTH + 1;
        let rows = top as usize / TILE_HEIGHT..bottom as usize / TILE_HEIGHT + 1;
        // Testing edges pays only where a corner of the bounds may well be empty.
        let edges = (columns.len() > 1 && rows.len() > 1 && columns.len() * rows.len() > 4)
            .then(|| tile_edges(corners.map(point)));
        for column in columns {
            for row in rows.clone() {
                let touches = |[a, b, c]: &[i64; 3]| a * column as i64 + b * row as i64 + c >= 0;
                if edges.as_ref().is_none_or(|edges| edges.iter().all(touches)) {
                    self.add_triangle(row * self.columns + column, corners, key);
                }
            }
        }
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
                keys: [0; LANES],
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
