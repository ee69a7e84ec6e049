//! Textures, laid out so that one 128-bit load fetches all four texels of a bilinear sample.
//!
//! Loads are what sampling spends its time on, so memory is traded for them. Each cell holds a
//! texel and the one above it, which makes two neighbouring cells a 2×2 footprint. A level is
//! ringed with the texels of its opposite edges, so no footprint ever wraps. Clamping needs no
//! ring of its own: it holds the coordinate where the ring's weight is zero.

use std::{fmt, sync::Arc};

use super::{BaseFormat, ContentId, PaletteFormat, PixelFormat};
use crate::gles::error::{check_length, check_size};
use crate::gles::simd::{LANES, Lanes};
use crate::gles::{Error, MAX_SIDE, Rect};

const _: () = assert!(
    (MAX_SIDE.ilog2() as usize) < LANES,
    "one vector holds a table of all levels"
);

/// Four words can be read from any texel on.
const SPARE_CELLS: usize = 2;

/// An image to sample, with or without mipmaps. Coordinate (0, 0) is the start of its first row.
///
/// Its sides need not be powers of two. It takes eight bytes a texel, whatever its format. Cloning
/// shares the data, and two textures are equal when they share it.
#[derive(Clone)]
pub struct Texture(Arc<Levels>);

/// The texels of every level, and tables of where each level is.
#[derive(Clone)]
pub(in crate::gles) struct Levels {
    id: ContentId,
    pub format: BaseFormat,
    pub count: usize,
    /// Whether the smaller levels are made again whenever level 0 changes.
    generated: bool,
    pub widths: Lanes<u32>,
    pub heights: Lanes<u32>,
    /// The first cell of each level. Cell (x, y) of a level's `width + 2` by `height + 1` holds
    /// texels (x − 1, y − 1) and (x − 1, y).
    pub starts: Lanes<u32>,
    cells: Vec<[u32; 2]>,
}

impl Texture {
    /// A texture of one level.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_SIDE`], or `texels` is too short.
    #[doc(alias = "glTexImage2D")]
    pub fn new(width: u32, height: u32, format: PixelFormat, texels: &[u8]) -> Result<Self, Error> {
        check_size(width, height)?;
        check_length(
            width as usize * height as usize * format.bytes_per_pixel(),
            texels.len(),
        )?;
        let mut texture = Self(Arc::new(Levels::new(width, height, format.base())));
        texture.write(0, Rect::from_size(width, height), format, texels)?;
        Ok(texture)
    }

    /// A texture from a whole palette followed by the indices of `levels` levels, each of which
    /// starts on a byte. With more than one, those not given are generated.
    ///
    /// # Errors
    /// If the size or the number of levels is impossible, or `data` is too short.
    #[doc(alias = "glCompressedTexImage2D")]
    pub fn from_paletted(
        width: u32,
        height: u32,
        format: PaletteFormat,
        levels: usize,
        data: &[u8],
    ) -> Result<Self, Error> {
        check_size(width, height)?;
        check_level(levels.saturating_sub(1), width, height)?;
        let entry = format.entry();
        let sizes = (0..levels.max(1)).map(|level| level_size(width, height, level));
        let index_bytes = |(width, height): (u32, u32)| {
            (width as usize * height as usize * format.index_bits()).div_ceil(8)
        };
        let palette_bytes = entry.bytes_per_pixel() << format.index_bits();
        check_length(
            palette_bytes + sizes.clone().map(index_bytes).sum::<usize>(),
            data.len(),
        )?;

        let (palette, mut indices) = data.split_at(palette_bytes);
        let mut texture = Self(Arc::new(Levels::new(width, height, entry.base())));
        for (level, size) in sizes.enumerate() {
            let texel =
                |n| entry.expand(&palette[format.index(indices, n) * entry.bytes_per_pixel()..]);
            texture.fill(level, Rect::from_size(size.0, size.1), texel);
            indices = &indices[index_bytes(size)..];
        }
        Ok(texture)
    }

    /// Gives it every level down to 1×1, each a 2×2 box filter of the one before. They follow
    /// later writes to level 0, until one of them is written itself.
    #[doc(alias = "GL_GENERATE_MIPMAP")]
    pub fn generate_mipmaps(&mut self) {
        let levels = self.edit();
        levels.generated = true;
        levels.generate();
    }

    /// Overwrites a rectangle of one level, converting to the texture's own channels. Writing to a
    /// smaller level of a texture without mipmaps generates the others first.
    ///
    /// # Errors
    /// If there is no such level, `rect` does not lie within it, or `texels` is too short.
    #[doc(alias = "glTexSubImage2D")]
    pub fn write(
        &mut self,
        level: usize,
        rect: Rect,
        format: PixelFormat,
        texels: &[u8],
    ) -> Result<(), Error> {
        check_level(level, self.width(), self.height())?;
        let (width, height) = level_size(self.width(), self.height(), level);
        rect.check_within(width, height)?;
        check_length(
            rect.width as usize * rect.height as usize * format.bytes_per_pixel(),
            texels.len(),
        )?;
        // The usual formats each get a loop that is compiled for them alone.
        let texel = |format: PixelFormat, n| format.expand(&texels[n * format.bytes_per_pixel()..]);
        match format {
            PixelFormat::Rgb8 => self.fill(level, rect, |n| texel(PixelFormat::Rgb8, n)),
            PixelFormat::Rgba8 => self.fill(level, rect, |n| texel(PixelFormat::Rgba8, n)),
            _ => self.fill(level, rect, |n| texel(format, n)),
        }
        Ok(())
    }

    fn fill(&mut self, level: usize, rect: Rect, texel: impl Fn(usize) -> [u8; 4]) {
        let levels = self.edit();
        if level >= levels.count {
            levels.generate();
        }
        levels.generated &= level == 0;
        let (format, width) = (levels.format, rect.width as usize);
        for y in 0..rect.height as usize {
            let cells = levels.row_mut(level, rect.x as usize, rect.y as usize + y, width);
            for (n, (own, below)) in (y * width..).zip(cells) {
                let value = format.reduce(texel(n));
                (own[1], below[0]) = (value, value);
            }
        }
        levels.close_ring(level);
        if levels.generated {
            levels.generate();
        }
    }

    fn edit(&mut self) -> &mut Levels {
        let levels = Arc::make_mut(&mut self.0);
        levels.id = ContentId::fresh();
        levels
    }

    /// The width of level 0.
    pub fn width(&self) -> u32 {
        self.0.widths[0]
    }

    /// The height of level 0.
    pub fn height(&self) -> u32 {
        self.0.heights[0]
    }

    /// The channels that it has.
    pub fn format(&self) -> BaseFormat {
        self.0.format
    }

    /// The number of levels: 1, or all of them.
    pub fn level_count(&self) -> usize {
        self.0.count
    }

    /// The texels of a level as red, green, blue and alpha, row by row; `None` if it has no such
    /// level. Missing colour reads as 0, and missing alpha as 255.
    pub fn texels(&self, level: usize) -> Option<impl Iterator<Item = [u8; 4]> + '_> {
        let (width, height) = (level < self.0.count).then(|| self.0.size(level))?;
        Some(
            (0..height)
                .flat_map(move |y| (0..width).map(move |x| self.0.get(level, x, y).to_le_bytes())),
        )
    }

    /// Names the present contents.
    pub fn content_id(&self) -> ContentId {
        self.0.id
    }

    pub(in crate::gles) fn levels(&self) -> &Levels {
        &self.0
    }
}

fn full_chain(width: u32, height: u32) -> usize {
    width.max(height).ilog2() as usize + 1
}

fn level_size(width: u32, height: u32, level: usize) -> (u32, u32) {
    ((width >> level).max(1), (height >> level).max(1))
}

fn check_level(level: usize, width: u32, height: u32) -> Result<(), Error> {
    let levels = full_chain(width, height);
    if level < levels {
        Ok(())
    } else {
        Err(Error::Level { level, levels })
    }
}

impl Levels {
    fn new(width: u32, height: u32, format: BaseFormat) -> Self {
        let [mut widths, mut heights, mut starts] = [Lanes::default(); 3];
        let mut next = 0;
        for level in 0..LANES {
            (widths[level], heights[level]) = level_size(width, height, level);
            starts[level] = next;
            next += (widths[level] + 2) * (heights[level] + 1);
        }
        let cells = vec![[0; 2]; starts[1] as usize + SPARE_CELLS];
        Self {
            id: ContentId::fresh(),
            format,
            count: 1,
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

    fn cell(&self, level: usize, x: usize, y: usize) -> usize {
        self.starts[level] as usize + y * (self.widths[level] as usize + 2) + x
    }

    fn get(&self, level: usize, x: usize, y: usize) -> u32 {
        self.cells[self.cell(level, x + 1, y)][1]
    }

    fn set(&mut self, level: usize, x: usize, y: usize, texel: u32) {
        let (own, below) = (self.cell(level, x + 1, y), self.cell(level, x + 1, y + 1));
        self.cells[own][1] = texel;
        self.cells[below][0] = texel;
    }

    /// The two cells that hold each texel of a run: as the lower word, and as the upper.
    fn row_mut(
        &mut self,
        level: usize,
        x: usize,
        y: usize,
        len: usize,
    ) -> impl Iterator<Item = (&mut [u32; 2], &mut [u32; 2])> {
        let (own, below) = (self.cell(level, x + 1, y), self.cell(level, x + 1, y + 1));
        let (before, after) = self.cells.split_at_mut(below);
        before[own..own + len].iter_mut().zip(after)
    }

    fn close_ring(&mut self, level: usize) {
        let (width, height) = self.size(level);
        for x in 1..=width {
            let (top, bottom) = (self.cell(level, x, 0), self.cell(level, x, height));
            self.cells[top][0] = self.cells[bottom][0];
            self.cells[bottom][1] = self.cells[top][1];
        }
        for y in 0..=height {
            let row = self.cell(level, 0, y);
            self.cells[row] = self.cells[row + width];
            self.cells[row + width + 1] = self.cells[row + 1];
        }
    }

    fn generate(&mut self) {
        self.count = full_chain(self.widths[0], self.heights[0]);
        self.cells
            .resize(self.starts[self.count] as usize + SPARE_CELLS, [0; 2]);
        for level in 1..self.count {
            let (width, height) = self.size(level);
            for y in 0..height {
                for x in 0..width {
                    // Where the larger level is one texel across, the ring repeats that texel.
                    let first = self.cell(level - 1, 2 * x + 1, 2 * y + 1);
                    let ([a, b], [c, d]) = (self.cells[first], self.cells[first + 1]);
                    self.set(level, x, y, mean([a, b, c, d]));
                }
            }
            self.close_ring(level);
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

impl PartialEq for Texture {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Texture {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "Texture({}x{} {:?}, {} levels)",
            self.width(),
            self.height(),
            self.format(),
            self.level_count()
        )
    }
}
