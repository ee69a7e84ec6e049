use super::{Image2D, MAX_TEXTURE_SIZE, TextureCombiner, Transformable};
use crate::scene::error::ensure;
use crate::scene::macros::{builder, constants, extends, property};
use crate::scene::{Color, Handle, Result, Scene};

/// An image and the way it is laid on a surface. Its transform acts on texture coordinates,
/// where (0, 0) is the top left of the image and (1, 1) the bottom right.
#[derive(Clone, Debug)]
pub struct Texture2D {
    transformable: Transformable,
    image: Handle<Image2D>,
    blending: TextureFunction,
    blend_color: Color,
    blend_alpha: u8,
    combiner: Option<Handle<TextureCombiner>>,
    wrap_s: Wrap,
    wrap_t: Wrap,
    level_filter: LevelFilter,
    image_filter: ImageFilter,
}

extends!(Texture2D, transformable: Transformable);

constants! {
    /// How a texel is combined with the colour that comes into its unit.
    TextureFunction {
        /// The colours are added.
        #[doc(alias = "FUNC_ADD")]
        Add = 224,
        /// The texel mixes the incoming colour with the blend colour.
        #[doc(alias = "FUNC_BLEND")]
        Blend = 225,
        /// The texel is laid over the incoming colour by its alpha.
        #[doc(alias = "FUNC_DECAL")]
        Decal = 226,
        /// The colours are multiplied.
        #[doc(alias = "FUNC_MODULATE")]
        Modulate = 227,
        /// The texel replaces the incoming colour.
        #[doc(alias = "FUNC_REPLACE")]
        Replace = 228,
    }
}

constants! {
    /// What lies beyond the edge of a texture.
    Wrap {
        /// The edge, stretched.
        #[doc(alias = "WRAP_CLAMP")]
        Clamp = 240,
        /// The image again.
        #[doc(alias = "WRAP_REPEAT")]
        Repeat = 241,
    } since_2 {
        /// The image again, every other copy mirrored.
        #[doc(alias = "WRAP_MIRROR")]
        Mirror = 242,
    }
}

constants! {
    /// How mipmap levels are chosen.
    LevelFilter {
        /// No mipmaps.
        #[doc(alias = "FILTER_BASE_LEVEL")]
        BaseLevel = 208,
        /// The two nearest levels are mixed.
        #[doc(alias = "FILTER_LINEAR")]
        Linear = 209,
        /// The nearest level.
        #[doc(alias = "FILTER_NEAREST")]
        Nearest = 210,
    }
}

constants! {
    /// How texels are read within a level.
    ImageFilter {
        /// The four nearest are mixed.
        #[doc(alias = "FILTER_LINEAR")]
        Linear = 209,
        /// The nearest.
        #[doc(alias = "FILTER_NEAREST")]
        Nearest = 210,
    } since_2 {
        /// As linear: this engine offers no greater anisotropy.
        #[doc(alias = "FILTER_ANISOTROPIC")]
        Anisotropic = 211,
    }
}

impl Texture2D {
    /// A repeating, modulating, unfiltered texture.
    ///
    /// # Errors
    /// If a side of the image is above [`MAX_TEXTURE_SIZE`].
    pub fn new(scene: &Scene, image: Handle<Image2D>) -> Result<Self> {
        scene.texture_image(image)?;
        Ok(Self {
            transformable: Transformable::for_texture(),
            image,
            blending: TextureFunction::Modulate,
            blend_color: Color::BLACK,
            blend_alpha: 0,
            combiner: None,
            wrap_s: Wrap::Repeat,
            wrap_t: Wrap::Repeat,
            level_filter: LevelFilter::BaseLevel,
            image_filter: ImageFilter::Nearest,
        })
    }

    /// The image; [`Scene::set_texture_image`] replaces it.
    #[doc(alias = "getImage")]
    pub fn image(&self) -> Handle<Image2D> {
        self.image
    }

    property! {
        /// How texels are combined with the incoming colour.
        blending -> TextureFunction, set_blending, with_blending; "getBlending", "setBlending"
    }

    property! {
        /// The colour of [`TextureFunction::Blend`], which has no alpha; black by default.
        blend_color -> Color as Color::opaque, set_blend_color, with_blend_color;
        "getBlendColor", "setBlendColor"
    }

    property! {
        /// The alpha that a combiner takes the blend colour to have; 0 by default.
        blend_alpha -> u8, set_blend_alpha, with_blend_alpha; "getBlendColor", "setBlendColor"
    }

    property! {
        /// Formulas in place of [`blending`](Self::blending).
        combiner -> Option<Handle<TextureCombiner>>, set_combiner, with_combiner;
        "getCombiner", "setCombiner"
    }

    /// The horizontal wrapping.
    #[doc(alias = "getWrappingS")]
    pub fn wrap_s(&self) -> Wrap {
        self.wrap_s
    }

    /// The vertical wrapping.
    #[doc(alias = "getWrappingT")]
    pub fn wrap_t(&self) -> Wrap {
        self.wrap_t
    }

    /// Sets the horizontal and vertical wrapping.
    #[doc(alias = "setWrapping")]
    pub fn set_wrapping(&mut self, s: Wrap, t: Wrap) {
        (self.wrap_s, self.wrap_t) = (s, t);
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

    builder!(with_wrapping => set_wrapping(s: Wrap, t: Wrap));
    builder!(with_filtering => set_filtering(level: LevelFilter, image: ImageFilter));
}

impl Scene {
    /// Replaces the image of `texture` with one that [`Texture2D::new`] would take.
    #[doc(alias = "setImage")]
    pub fn set_texture_image(
        &mut self,
        texture: Handle<Texture2D>,
        image: Handle<Image2D>,
    ) -> Result<()> {
        self.texture_image(image)?;
        self.try_get_mut(texture)?.image = image;
        Ok(())
    }

    /// The image, if it can be a texture. It may have been overwritten since it was attached, so
    /// whoever samples it asks again.
    pub(crate) fn texture_image(&self, image: Handle<Image2D>) -> Result<&Image2D> {
        let image = self.try_get(image)?;
        let (width, height) = (image.width(), image.height());
        ensure!(
            width.max(height) <= MAX_TEXTURE_SIZE,
            InvalidArgument,
            "the texture image is {width}x{height}, but a side can be at most {MAX_TEXTURE_SIZE}"
        );
        Ok(image)
    }
}
