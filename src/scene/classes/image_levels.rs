//! The mipmap levels of an image that are not left to be generated.

use std::collections::BTreeMap;

use super::{Image2D, ImageFormat};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::builder;
use crate::scene::{Content, Result};

#[derive(Clone, Default)]
pub(super) struct Levels {
    are_off: bool,
    supplied: BTreeMap<usize, Image2D>,
}

impl Levels {
    pub fn converted(&self, convert: impl Fn(&Image2D) -> Image2D) -> Self {
        let supplied = self
            .supplied
            .iter()
            .map(|(&level, image)| (level, convert(image)));
        Self {
            supplied: supplied.collect(),
            ..*self
        }
    }
}

impl Image2D {
    /// Whether a texture of it may use smaller levels; it may by default.
    #[doc(alias = "isMipmapped", alias = "NO_MIPMAPS")]
    pub fn is_mipmapped(&self) -> bool {
        !self.levels.are_off
    }

    /// With `false`, textures sample level 0 whatever their filters say.
    pub fn set_mipmapped(&mut self, mipmapped: bool) {
        self.levels.are_off = !mipmapped;
        self.content.touch();
    }

    /// The number of mipmap levels down to 1×1, this image being level 0.
    pub fn level_count(&self) -> usize {
        self.width().max(self.height()).ilog2() as usize + 1
    }

    /// The width and height of a level: each half that of the one before, rounded down, and at least 1.
    pub fn level_size(&self, level: usize) -> (u32, u32) {
        let halved = |side: u32| (side >> level.min(31)).max(1);
        (halved(self.width()), halved(self.height()))
    }

    /// The levels that have been [supplied](Self::set_level), with their numbers, largest first.
    pub fn supplied_levels(&self) -> impl Iterator<Item = (usize, &Self)> {
        self.levels
            .supplied
            .iter()
            .map(|(&level, image)| (level, image))
    }

    /// Supplies a mipmap level from 1 on. Those that are not supplied are generated from level 0.
    ///
    /// # Errors
    /// If there is no such level, or `image` has another format than this or another size than that.
    #[doc(alias = "setMipmapGenerateEnable")]
    pub fn set_level(&mut self, level: usize, mut image: Self) -> Result<()> {
        let (width, height) = self.level_size(self.smaller_level(level)?);
        ensure!(
            (image.width(), image.height(), image.format()) == (width, height, self.format()),
            InvalidArgument,
            "level {level} is {width}x{height} {:?}, but the image given is {}x{} {:?}",
            self.format(),
            image.width(),
            image.height(),
            image.format()
        );
        image.levels = Levels::default();
        self.levels.supplied.insert(level, image);
        self.content.touch();
        Ok(())
    }

    builder!(with_mipmapped => set_mipmapped(mipmapped: bool));
    builder!(with_level => set_level(level: usize, image: Self)?);

    /// Whether a texture that asks for mipmaps gets them.
    pub(crate) fn takes_mipmaps(&self) -> bool {
        // Phones keep such images compressed and so cannot mipmap them, and content is made to suit.
        let stays_paletted = self.palette().is_some()
            && matches!(self.format(), ImageFormat::Rgb | ImageFormat::Rgba);
        self.is_mipmapped() && !(stays_paletted && self.levels.supplied.is_empty())
    }

    /// A level of a mutable image as it now is. One that has not been supplied starts white.
    pub(crate) fn level_to_draw_on(&self, level: usize) -> Result<Self> {
        self.check_mutable()?;
        let (width, height) = self.level_size(self.smaller_level(level)?);
        let mut image = Self::mutable(self.format(), width, height)?;
        if let Some(supplied) = self.levels.supplied.get(&level) {
            image
                .pixels_mut()?
                .copy_from_slice(supplied.to_format(self.format()).pixels());
        }
        Ok(image)
    }

    /// Lets all levels be generated again.
    pub(crate) fn forget_levels(&mut self) {
        self.levels = Levels::default();
        self.content = Content::new();
    }

    fn smaller_level(&self, level: usize) -> Result<usize> {
        ensure!(
            self.level_count() > 1,
            InvalidArgument,
            "an image of one pixel has no smaller level"
        );
        in_range("the mipmap level", level, 1..=self.level_count() - 1)
    }
}
