use super::{ChannelMask, Image2D, ImageFormat, Object3D};
use crate::scene::error::{ensure, in_range};
use crate::scene::macros::{builder, constants, extends, property};
use crate::scene::{Color, Handle, Result, Scene};

/// What the viewport is cleared to: a colour, and perhaps an image.
#[derive(Clone, Debug)]
pub struct Background {
    object: Object3D,
    color: Color,
    image: Option<Handle<Image2D>>,
    image_mode_x: ImageMode,
    image_mode_y: ImageMode,
    crop: Crop,
    color_clear_mask: ChannelMask,
    depth: f32,
    stencil: Option<u8>,
    stencil_clear_mask: u8,
    is_depth_clear_enabled: bool,
}

extends!(Background, object: Object3D);

constants! {
    /// What a background shows beyond the edge of its image.
    ImageMode {
        /// The background colour.
        Border = 32,
        /// The image again.
        Repeat = 33,
    }
}

/// The part of an image that a background or a sprite shows, in pixels from the top left.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, serde::Serialize)]
pub struct Crop {
    /// The left edge.
    #[doc(alias = "getCropX")]
    pub x: i32,
    /// The top edge.
    #[doc(alias = "getCropY")]
    pub y: i32,
    /// The width. On a sprite, a negative one mirrors the picture.
    #[doc(alias = "getCropWidth")]
    pub width: i32,
    /// The height. On a sprite, a negative one turns the picture upside down.
    #[doc(alias = "getCropHeight")]
    pub height: i32,
}

impl Crop {
    /// A rectangle from its top-left corner and size.
    pub const fn new(x: i32, y: i32, width: i32, height: i32) -> Self {
        Self {
            x,
            y,
            width,
            height,
        }
    }

    /// All of `image`, or as much as `limit` allows on each side.
    pub(super) fn covering(image: &Image2D, limit: u32) -> Self {
        Self::new(
            0,
            0,
            image.width().min(limit) as i32,
            image.height().min(limit) as i32,
        )
    }
}

impl Background {
    /// A background that clears colour to transparent black, and depth.
    pub fn new() -> Self {
        Self::default()
    }

    property! {
        /// The colour wherever there is no image.
        color -> Color, set_color, with_color; "getColor", "setColor"
    }

    /// Whether the colour and the image are drawn in any channel; they are by default.
    #[doc(alias = "isColorClearEnabled")]
    pub fn is_color_clear_enabled(&self) -> bool {
        self.color_clear_mask != ChannelMask::NONE
    }

    /// Sets the [mask](Self::color_clear_mask) to all channels, or to none.
    #[doc(alias = "setColorClearEnable")]
    pub fn set_color_clear_enabled(&mut self, value: bool) {
        self.color_clear_mask = ChannelMask::new(value, value);
    }

    builder!(with_color_clear_enabled => set_color_clear_enabled(value: bool));

    property! {
        /// The channels that the colour and the image are drawn in; all by default.
        color_clear_mask -> ChannelMask, set_color_clear_mask, with_color_clear_mask;
        "getColorClearMask", "setColorClearMask"
    }

    property! {
        /// What the stencil buffer is cleared to; by default it is left alone.
        stencil -> Option<u8>, set_stencil, with_stencil; "getStencil", "setStencil"
    }

    property! {
        /// The bits of the stencil buffer that are cleared; all by default.
        stencil_clear_mask -> u8, set_stencil_clear_mask, with_stencil_clear_mask;
        "getStencilClearMask", "setStencilClearMask"
    }

    /// What depth is cleared to; 1, the farthest, by default.
    #[doc(alias = "getDepth")]
    pub fn depth(&self) -> f32 {
        self.depth
    }

    /// Sets what depth is cleared to, from 0 to 1.
    #[doc(alias = "setDepth")]
    pub fn set_depth(&mut self, depth: f32) -> Result<()> {
        self.depth = in_range("the depth to clear to", depth, 0.0..=1.0)?;
        Ok(())
    }

    builder!(with_depth => set_depth(depth: f32)?);

    property! {
        /// Whether depth is cleared; on by default.
        is_depth_clear_enabled -> bool, set_depth_clear_enabled, with_depth_clear_enabled;
        "isDepthClearEnabled", "setDepthClearEnable"
    }

    /// The image, as set by [`Scene::set_background_image`].
    #[doc(alias = "getImage")]
    pub fn image(&self) -> Option<Handle<Image2D>> {
        self.image
    }

    /// Returns this background showing all of `image`, which must be RGB or RGBA.
    pub fn with_image(self, scene: &Scene, image: Handle<Image2D>) -> Result<Self> {
        Ok(Self {
            crop: whole_backdrop(scene, image)?,
            image: Some(image),
            ..self
        })
    }

    /// What is shown left and right of the image; the border colour by default.
    #[doc(alias = "getImageModeX")]
    pub fn image_mode_x(&self) -> ImageMode {
        self.image_mode_x
    }

    /// What is shown above and below the image; the border colour by default.
    #[doc(alias = "getImageModeY")]
    pub fn image_mode_y(&self) -> ImageMode {
        self.image_mode_y
    }

    /// Sets what is shown beyond the image, along each axis.
    #[doc(alias = "setImageMode")]
    pub fn set_image_mode(&mut self, x: ImageMode, y: ImageMode) {
        (self.image_mode_x, self.image_mode_y) = (x, y);
    }

    /// The part of the image that is stretched over the viewport.
    pub fn crop(&self) -> Crop {
        self.crop
    }

    /// Sets the crop, whose size must not be negative. With a size of 0 only the colour shows.
    #[doc(alias = "setCrop")]
    pub fn set_crop(&mut self, crop: Crop) -> Result<()> {
        let Crop { width, height, .. } = crop;
        ensure!(
            width >= 0 && height >= 0,
            InvalidArgument,
            "a background's crop is {width}x{height}, but cannot be negative"
        );
        self.crop = crop;
        Ok(())
    }

    builder!(with_image_mode => set_image_mode(x: ImageMode, y: ImageMode));
    builder!(with_crop => set_crop(crop: Crop)?);
}

impl Default for Background {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            color: Color::TRANSPARENT,
            image: None,
            image_mode_x: ImageMode::Border,
            image_mode_y: ImageMode::Border,
            crop: Crop::default(),
            color_clear_mask: ChannelMask::ALL,
            depth: 1.0,
            stencil: None,
            stencil_clear_mask: u8::MAX,
            is_depth_clear_enabled: true,
        }
    }
}

impl Scene {
    /// Sets or removes the image of `background`. An image, which must be RGB or RGBA, resets the
    /// crop to all of it.
    #[doc(alias = "setImage")]
    pub fn set_background_image(
        &mut self,
        background: Handle<Background>,
        image: impl Into<Option<Handle<Image2D>>>,
    ) -> Result<()> {
        let image = image.into();
        let crop = image.map(|image| whole_backdrop(self, image)).transpose()?;
        let background = self.try_get_mut(background)?;
        background.image = image;
        background.crop = crop.unwrap_or(background.crop);
        Ok(())
    }
}

fn whole_backdrop(scene: &Scene, image: Handle<Image2D>) -> Result<Crop> {
    let image = scene.try_get(image)?;
    let format = image.format();
    ensure!(
        matches!(format.unpacked(), ImageFormat::Rgb | ImageFormat::Rgba),
        InvalidArgument,
        "a background image must be RGB or RGBA, but this one is {format:?}"
    );
    Ok(Crop::covering(image, i32::MAX as u32))
}
