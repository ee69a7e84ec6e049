use super::{Appearance, Crop, Image2D, MAX_SPRITE_CROP, Node};
use crate::scene::error::ensure;
use crate::scene::macros::{builder, extends, property};
use crate::scene::{Handle, Result, Scene};

/// An image that faces the screen, centred on the node's origin.
#[derive(Clone, Debug)]
pub struct Sprite3D {
    node: Node,
    is_scaled: bool,
    image: Handle<Image2D>,
    appearance: Option<Handle<Appearance>>,
    crop: Crop,
}

extends!(Sprite3D, node: Node);

impl Sprite3D {
    /// A sprite that is one unit square in its own space, and so shrinks with distance.
    pub fn scaled(
        scene: &Scene,
        image: Handle<Image2D>,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Result<Self> {
        let crop = Crop::covering(scene.try_get(image)?, MAX_SPRITE_CROP);
        Ok(Self {
            node: Node::new(),
            is_scaled: true,
            image,
            appearance: appearance.into(),
            crop,
        })
    }

    /// A sprite that is drawn pixel for pixel at any distance. It cannot be picked.
    pub fn unscaled(
        scene: &Scene,
        image: Handle<Image2D>,
        appearance: impl Into<Option<Handle<Appearance>>>,
    ) -> Result<Self> {
        Ok(Self {
            is_scaled: false,
            ..Self::scaled(scene, image, appearance)?
        })
    }

    /// Whether the sprite is [scaled](Self::scaled).
    #[doc(alias = "isScaled")]
    pub fn is_scaled(&self) -> bool {
        self.is_scaled
    }

    /// The image; [`Scene::set_sprite_image`] replaces it.
    #[doc(alias = "getImage")]
    pub fn image(&self) -> Handle<Image2D> {
        self.image
    }

    property! {
        /// The appearance, of which the layer, compositing mode and fog count. Without one the
        /// sprite is neither drawn nor picked.
        appearance -> Option<Handle<Appearance>>, set_appearance; "getAppearance", "setAppearance"
    }

    /// The part of the image that is shown; at first, all of it.
    pub fn crop(&self) -> Crop {
        self.crop
    }

    /// Sets the crop, whose sides may be up to [`MAX_SPRITE_CROP`] long. A negative side mirrors
    /// the picture, and one of 0 hides it.
    #[doc(alias = "setCrop")]
    pub fn set_crop(&mut self, crop: Crop) -> Result<()> {
        let Crop { width, height, .. } = crop;
        ensure!(
            width.unsigned_abs().max(height.unsigned_abs()) <= MAX_SPRITE_CROP,
            InvalidArgument,
            "a sprite's crop is {width}x{height}, but a side can be at most {MAX_SPRITE_CROP}"
        );
        self.crop = crop;
        Ok(())
    }

    builder!(with_crop => set_crop(crop: Crop)?);
}

impl Scene {
    /// Replaces the image of `sprite`, and resets the crop to all of it.
    #[doc(alias = "setImage")]
    pub fn set_sprite_image(
        &mut self,
        sprite: Handle<Sprite3D>,
        image: Handle<Image2D>,
    ) -> Result<()> {
        let crop = Crop::covering(self.try_get(image)?, MAX_SPRITE_CROP);
        let sprite = self.try_get_mut(sprite)?;
        (sprite.image, sprite.crop) = (image, crop);
        Ok(())
    }
}
