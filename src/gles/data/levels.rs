//! Texels, laid out so that one 128-bit load fetches all four texels of a bilinear sample.
//!
//! Loads are what sampling spends its time on, so memory is traded for them. Each cell holds a
//! texel and the one above it, which makes two neighbouring cells a 2×2 footprint. A level is
//! ringed with the texels of its opposite edges, so no footprint ever wraps. Clamping needs no
//! ring of its own: it holds the coordinate where the ring's weight is zero.

use super::{BaseFormat, ContentId};
use crate::gles::simd::{LANES, Lanes};
use crate::gles::{MAX_SIDE, Rect};

const _: () = assert!(
    (MAX_SIDE.ilog2() as usize) < LANES,
    "one vector holds a table of all levels"
);

/// Four words can be read from any texel on.
const SPARE_CELLS: usize = 2;

/// The texels of every level, and tables of where each level is.
#[derive(Clone)]
pub(in crate::gles) struct Levels {
    pub(super) id: ContentId,
    pub format: BaseFormat,
    pub count: usize,
    /// 1, or 6 for a cube map. Within a level they lie one below the other.
    pub(super) faces: usize,
    /// Whether the smaller levels are made again whenever level 0 changes.
    pub(super) generated: bool,
    pub widths: Lanes<u32>,
    pub heights: Lanes<u32>,
    /// The first cell of each level. Cell (x, y) of a face's `width + 2` by `height + 1` holds
    /// texels (x − 1, y − 1) and (x − 1, y).
    pub starts: Lanes<u32>,
    cells: Vec<[u32; 2]>,
}

/// One level of one face.
#[derive(Clone, Copy)]
pub(super) struct Image {
    pub level: usize,
    pub face: usize,
}

pub(super) fn full_chain(width: u32, height: u32) -> usize {
    width.max(height).ilog2() as usize + 1
}

pub(super) fn level_size(width: u32, height: u32, level: usize) -> (u32, u32) {
    ((width >> level).max(1), (height >> level).max(1))
}

impl Levels {
    pub(super) fn new(width: u32, height: u32, faces: usize, format: BaseFormat) -> Self {
        let [mut widths, mut heights, mut starts] = [Lanes::default(); 3];
        let mut next = 0;
        for level in 0..LANES {
            (widths[level], heights[level]) = level_size(width, height, level);
            starts[level] = next;
            next += (widths[level] + 2) * (heights[level] + 1) * faces as u32;
        }
        let cells = vec![[0; 2]; starts[1] as usize + SPARE_CELLS];
        Self {
            id: ContentId::fresh(),
            format,
            count: 1,
            faces,
            generated: false,
            widths,
            heights,
            starts,
            cells,
        }
    }

    #[inline]
    pub fn words(&self) -> &[u32] {
        self.cells.as_flattened()
    }

    fn size(&self, level: usize) -> (usize, usize) {
        (self.widths[level] as usize, self.heights[level] as usize)
    }

    fn cell(&self, Image { level, face }: Image, x: usize, y: usize) -> usize {
        let (width, height) = self.size(level);
        self.starts[level] as usize + (face * (height + 1) + y) * (width + 2) + x
    }

    /// Row by row.
    pub(super) fn texels(&self, image: Image) -> impl Iterator<Item = [u8; 4]> {
        let (width, height) = self.size(image.level);
        let rows = (0..height).map(move |y| &self.cells[self.cell(image, 1, y)..][..width]);
        rows.flatten().map(|cell| cell[1].to_le_bytes())
    }

    pub(super) fn fill(&mut self, image: Image, rect: Rect, texel: impl Fn(usize) -> [u8; 4]) {
        if image.level >= self.count {
            self.generate();
        }
        self.generated &= image.level == 0;
        let (format, width) = (self.format, rect.width as usize);
        for y in 0..rect.height as usize {
            let cells = self.row_mut(image, rect.x as usize, rect.y as usize + y, width);
            for (n, (own, below)) in (y * width..).zip(cells) {
                let value = format.reduce(texel(n));
                (own[1], below[0]) = (value, value);
            }
        }
        self.close_ring(image);
        if self.generated {
            self.generate_face(image.face);
        }
    }

    /// The two cells that hold each texel of a run: as the lower word, and as the upper.
    fn row_mut(
        &mut self,
        image: Image,
        x: usize,
        y: usize,
        len: usize,
    ) -> impl Iterator<Item = (&mut [u32; 2], &mut [u32; 2])> {
        let (own, below) = (self.cell(image, x + 1, y), self.cell(image, x + 1, y + 1));
        let (before, after) = self.cells.split_at_mut(below);
        before[own..own + len].iter_mut().zip(after)
    }

    fn close_ring(&mut self, image: Image) {
        let (width, height) = self.size(image.level);
        for x in 1..=width {
            let (top, bottom) = (self.cell(image, x, 0), self.cell(image, x, height));
            self.cells[top][0] = self.cells[bottom][0];
            self.cells[bottom][1] = self.cells[top][1];
        }
        for y in 0..=height {
            let row = self.cell(image, 0, y);
            self.cells[row] = self.cells[row + width];
            self.cells[row + width + 1] = self.cells[row + 1];
        }
    }

    pub(super) fn generate(&mut self) {
        self.count = full_chain(self.widths[0], self.heights[0]);
        self.cells
            .resize(self.starts[self.count] as usize + SPARE_CELLS, [0; 2]);
        (0..self.faces).for_each(|face| self.generate_face(face));
    }

    fn generate_face(&mut self, face: usize) {
        for level in 1..self.count {
            let (image, larger) = (
                Image { level, face },
                Image {
                    level: level - 1,
                    face,
                },
            );
            let (width, height) = self.size(level);
            for y in 0..height {
                let (source, own, below) = (
                    self.cell(larger, 1, 2 * y + 1),
                    self.cell(image, 1, y),
                    self.cell(image, 1, y + 1),
                );
                for x in 0..width {
                    // Where the larger level is one texel across, the ring repeats that texel.
                    let ([a, b], [c, d]) =
                        (self.cells[source + 2 * x], self.cells[source + 2 * x + 1]);
                    let texel = mean([a, b, c, d]);
                    (self.cells[own + x][1], self.cells[below + x][0]) = (texel, texel);
                }
            }
            self.close_ring(image);
        }
    }
}

/// The rounded mean of each channel.
fn mean(texels: [u32; 4]) -> u32 {
    const ALTERNATE: u32 = 0x00ff_00ff;
    let half = |shift: u32| {
        ((texels
            .iter()
            .map(|texel| texel >> shift & ALTERNATE)
            .sum::<u32>()
            + 0x0002_0002)
            >> 2)
            & ALTERNATE
    };
    half(0) | half(8) << 8
}
