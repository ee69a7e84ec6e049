use super::{ImageCube, ImageFilter, LevelFilter, TextureCombiner, TextureFunction, Transformable};
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Color, Handle};

/// A cube map and the way it is laid on a surface: a sky, or what a shiny thing reflects. Its transform
/// acts on the direction that is looked up.
#[derive(Clone, Debug)]
pub struct TextureCube {
    transformable: Transformable,
    image: Handle<ImageCube>,
    direction: CubeDirection,
    blending: TextureFunction,
    blend_color: Color,
    combiner: Option<Handle<TextureCombiner>>,
    level_filter: LevelFilter,
    image_filter: ImageFilter,
}

extends!(TextureCube, transformable: Transformable);

/// The direction in which each vertex looks into a [`TextureCube`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub enum CubeDirection {
    /// Its three texture coordinates.
    TexCoords,
    /// Its normal, in world space.
    Normal,
    /// The line of sight, reflected about its normal, in world space.
    Reflection,
}

impl TextureCube {
    /// A modulating, unfiltered texture that goes by texture coordinates.
    pub fn new(image: Handle<ImageCube>) -> Self {
        Self {
            transformable: Transformable::for_texture(),
            image,
            direction: CubeDirection::TexCoords,
            blending: TextureFunction::Modulate,
            blend_color: Color::TRANSPARENT,
            combiner: None,
            level_filter: LevelFilter::BaseLevel,
            image_filter: ImageFilter::Nearest,
        }
    }

    property! {
        /// The six images.
        image -> Handle<ImageCube>, set_image; "getImageCube", "setImageCube"
    }

    property! {
        /// Where each vertex looks.
        direction -> CubeDirection, set_direction, with_direction; "glGetTexGen", "glTexGen"
    }

    property! {
        /// How texels are combined with the incoming colour.
        blending -> TextureFunction, set_blending, with_blending; "getBlending", "setBlending"
    }

    property! {
        /// The colour of [`TextureFunction::Blend`], and a combiner's constant.
        blend_color -> Color, set_blend_color, with_blend_color; "getBlendColor", "setBlendColor"
    }

    property! {
        /// Formulas in place of [`blending`](Self::blending).
        combiner -> Option<Handle<TextureCombiner>>, set_combiner, with_combiner;
        "getCombiner", "setCombiner"
    }

    /// How mipmap levels are chosen.
    #[doc(alias = "getLevelFilter")]
    pub fn level_filter(&self) -> LevelFilter {
        self.level_filter
    }

    /// How texels are read within a level.
    #[doc(alias = "getImageFilter")]
    pub fn image_filter(&self) -> ImageFilter {
        self.image_filter
    }

    /// Sets the filtering between and within levels. Mipmaps are made as needed.
    #[doc(alias = "setFiltering")]
    pub fn set_filtering(&mut self, level: LevelFilter, image: ImageFilter) {
        (self.level_filter, self.image_filter) = (level, image);
    }

    builder!(with_filtering => set_filtering(level: LevelFilter, image: ImageFilter));
}
