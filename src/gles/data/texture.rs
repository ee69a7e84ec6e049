//! Images to sample.

use std::{fmt, sync::Arc};

use super::levels::{Image, Levels, full_chain, level_size};
use super::{BaseFormat, ContentId, PaletteFormat, PixelFormat};
use crate::gles::error::{check_length, check_size};
use crate::gles::{Error, MAX_CUBE_SIDE, Rect};

/// An image to sample, with or without mipmaps. Coordinate (0, 0) is the start of its first row.
///
/// Its sides need not be powers of two. It takes eight bytes a texel, whatever its format. Cloning
/// shares the data, and two textures are equal when they share it.
#[derive(Clone)]
pub struct Texture(Arc<Levels>);

/// A face of a [cube map](Texture::cube), by the axis that points at it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CubeFace {
    /// Columns run along −Z, and rows along −Y.
    PositiveX,
    /// Columns run along +Z, and rows along −Y.
    NegativeX,
    /// Columns run along +X, and rows along +Z.
    PositiveY,
    /// Columns run along +X, and rows along −Z.
    NegativeY,
    /// Columns run along +X, and rows along −Y.
    PositiveZ,
    /// Columns run along −X, and rows along −Y.
    NegativeZ,
}

impl CubeFace {
    /// All six, in the order in which they are given and stored.
    pub const ALL: [Self; 6] = [
        Self::PositiveX,
        Self::NegativeX,
        Self::PositiveY,
        Self::NegativeY,
        Self::PositiveZ,
        Self::NegativeZ,
    ];
}

impl Texture {
    /// A texture of one level.
    ///
    /// # Errors
    /// If a side is 0 or above [`MAX_SIDE`](crate::gles::MAX_SIDE), or `texels` is too short.
    #[doc(alias = "glTexImage2D")]
    pub fn new(width: u32, height: u32, format: PixelFormat, texels: &[u8]) -> Result<Self, Error> {
        check_size(width, height)?;
        check_length(
            width as usize * height as usize * format.bytes_per_pixel(),
            texels.len(),
        )?;
        let mut texture = Self(Arc::new(Levels::new(width, height, 1, format.base())));
        texture.write(0, Rect::from_size(width, height), format, texels)?;
        Ok(texture)
    }

    /// A cube map of one level, from its square faces in the order of [`CubeFace::ALL`].
    ///
    /// # Errors
    /// If the side is 0 or above [`MAX_CUBE_SIDE`], or a face is too short.
    #[doc(alias = "GL_TEXTURE_CUBE_MAP_OES")]
    pub fn cube(side: u32, format: PixelFormat, faces: [&[u8]; 6]) -> Result<Self, Error> {
        if !(1..=MAX_CUBE_SIDE).contains(&side) {
            return Err(Error::CubeSide(side));
        }
        for texels in faces {
            check_length(
                (side as usize).pow(2) * format.bytes_per_pixel(),
                texels.len(),
            )?;
        }
        let mut texture = Self(Arc::new(Levels::new(
            side,
            side,
            faces.len(),
            format.base(),
        )));
        for (face, texels) in CubeFace::ALL.into_iter().zip(faces) {
            texture.write_face(face, 0, Rect::from_size(side, side), format, texels)?;
        }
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
        let mut texture = Self(Arc::new(Levels::new(width, height, 1, entry.base())));
        for (level, size) in sizes.enumerate() {
            let texel =
                |n| entry.expand(&palette[format.index(indices, n) * entry.bytes_per_pixel()..]);
            texture.edit().fill(
                Image { level, face: 0 },
                Rect::from_size(size.0, size.1),
                texel,
            );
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
    /// If there is no such level, `rect` does not lie within it, `texels` is too short, or this is a
    /// cube map.
    #[doc(alias = "glTexSubImage2D")]
    pub fn write(
        &mut self,
        level: usize,
        rect: Rect,
        format: PixelFormat,
        texels: &[u8],
    ) -> Result<(), Error> {
        self.write_image(None, level, rect, format, texels)
    }

    /// [`write`](Self::write) for a face of a cube map.
    ///
    /// # Errors
    /// As that, but if this is no cube map.
    pub fn write_face(
        &mut self,
        face: CubeFace,
        level: usize,
        rect: Rect,
        format: PixelFormat,
        texels: &[u8],
    ) -> Result<(), Error> {
        self.write_image(Some(face), level, rect, format, texels)
    }

    /// The size of a level, and its texels as [`texels`](Self::texels) has them.
    pub(in crate::gles) fn read_image(
        &self,
        face: Option<CubeFace>,
        level: usize,
    ) -> Result<(Rect, Vec<u8>), Error> {
        let image = self.image(face, level)?;
        let (width, height) = level_size(self.width(), self.height(), level);
        let mut source = self.clone();
        if level >= self.level_count() {
            source.edit().generate();
        }
        Ok((
            Rect::from_size(width, height),
            source.0.texels(image).flatten().collect(),
        ))
    }

    fn image(&self, face: Option<CubeFace>, level: usize) -> Result<Image, Error> {
        check_level(level, self.width(), self.height())?;
        match (face, self.is_cube()) {
            (None, true) => Err(Error::MissingFace),
            (Some(_), false) => Err(Error::NoFaces),
            _ => Ok(Image {
                level,
                face: face.map_or(0, |face| face as usize),
            }),
        }
    }

    pub(crate) fn write_image(
        &mut self,
        face: Option<CubeFace>,
        level: usize,
        rect: Rect,
        format: PixelFormat,
        texels: &[u8],
    ) -> Result<(), Error> {
        let image = self.image(face, level)?;
        let (width, height) = level_size(self.width(), self.height(), level);
        rect.check_within(width, height)?;
        check_length(
            rect.width as usize * rect.height as usize * format.bytes_per_pixel(),
            texels.len(),
        )?;
        // The usual formats each get a loop that is compiled for them alone.
        let texel = |format: PixelFormat, n| format.expand(&texels[n * format.bytes_per_pixel()..]);
        match format {
            PixelFormat::Rgb8 => self
                .edit()
                .fill(image, rect, |n| texel(PixelFormat::Rgb8, n)),
            PixelFormat::Rgba8 => self
                .edit()
                .fill(image, rect, |n| texel(PixelFormat::Rgba8, n)),
            _ => self.edit().fill(image, rect, |n| texel(format, n)),
        }
        Ok(())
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

    /// Whether it is a [cube map](Self::cube).
    pub fn is_cube(&self) -> bool {
        self.0.faces > 1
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
    /// level. Missing colour reads as 0, and missing alpha as 255. A cube map gives its six faces in turn.
    pub fn texels(&self, level: usize) -> Option<impl Iterator<Item = [u8; 4]> + '_> {
        let faces = (level < self.0.count).then_some(0..self.0.faces)?;
        Some(faces.flat_map(move |face| self.0.texels(Image { level, face })))
    }

    /// Names the present contents.
    pub fn content_id(&self) -> ContentId {
        self.0.id
    }

    /// The memory that it takes.
    pub(crate) fn bytes(&self) -> usize {
        size_of_val(self.0.words())
    }

    pub(in crate::gles) fn levels(&self) -> &Levels {
        &self.0
    }
}

fn check_level(level: usize, width: u32, height: u32) -> Result<(), Error> {
    let levels = full_chain(width, height);
    if level < levels {
        Ok(())
    } else {
        Err(Error::Level { level, levels })
    }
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
