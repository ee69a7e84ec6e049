//! Decoding images, and making them fit to be textures.

use std::collections::HashMap;

use super::{Import, Result, invalid, item};
use crate::gltf::WarningKind;
use crate::loader::image;
use crate::scene::{resample_to, texture_size};
use crate::{Color, Handle, Image2D, ImageFormat, LoadError, LoadErrorKind, MAX_TEXTURE_SIZE};

#[derive(Default)]
pub(super) struct Images {
    decoded: HashMap<usize, Handle<Image2D>>,
    fitted: HashMap<(Handle<Image2D>, BakeOptions), Handle<Image2D>>,
}

/// What has to be done to an image, besides resizing, for M3G to show it as glTF does.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct BakeOptions {
    pub format: ImageFormat,
    pub tint: Color,
}

impl Import<'_> {
    /// An image as the file has it.
    pub(super) fn picture(&mut self, index: usize) -> Result<Handle<Image2D>> {
        if let Some(&known) = self.images.decoded.get(&index) {
            return Ok(known);
        }
        let image = match self.decode(index) {
            Ok(image) => image,
            Err(fault) => {
                self.files.repair(fault, "a placeholder stands in for it")?;
                self.files.budget.spend_image(64, 64)?;
                image::placeholder()?
            }
        };
        let image = self.scene.add(image);
        self.images.decoded.insert(index, image);
        Ok(image)
    }

    fn decode(&mut self, index: usize) -> Result<Image2D> {
        // This is how `gltf_json` marks a texture without a source.
        if index == u32::MAX as usize {
            return Err(LoadError::new(
                LoadErrorKind::Image,
                "a texture has no PNG or JPEG image",
            ));
        }
        let json = item(&self.document.root.images, "images", index)?;
        let label = self.label("images", index, json.name.as_deref(), &json.extras);
        let bytes = match (&json.uri, json.buffer_view) {
            (Some(uri), _) => self.files.read(uri),
            (_, Some(view)) => self.document.view(view).map(|(bytes, _)| bytes.to_vec()),
            _ => Err(invalid("it has neither a URI nor a buffer view")),
        };
        let decoded = bytes.and_then(|bytes| {
            self.spend(bytes.len(), 1)?;
            if !image::is_image(&bytes) {
                return Err(LoadError::new(
                    LoadErrorKind::Image,
                    "it is neither PNG nor JPEG",
                ));
            }
            image::decode(&bytes, &mut self.files.budget)
        });
        let decoded = decoded.map_err(|error| error.within(&label.title))?;
        for (fault, repair) in decoded.repairs {
            self.files.repair(fault.within(&label.title), repair)?;
        }
        Ok(decoded.image.with_user_id(label.user_id))
    }

    pub(super) fn fit(
        &mut self,
        picture: Handle<Image2D>,
        options: BakeOptions,
        index: usize,
    ) -> Result<Handle<Image2D>> {
        if let Some(&known) = self.images.fitted.get(&(picture, options)) {
            return Ok(known);
        }
        let name = self
            .document
            .root
            .images
            .get(index)
            .and_then(|it| it.name.as_deref());
        let title = super::names::title("images", index, name);
        let given = &self.scene[picture];
        let (before, most) = (
            (given.width(), given.height()),
            self.options.max_texture_size.min(MAX_TEXTURE_SIZE),
        );
        let mut size = before;
        if before.0.max(before.1) > most {
            let ((width, height), most) = (texture_size(given), 1 << most.ilog2());
            size = (width.min(most), height.min(most));
            let message = format!(
                "resized from {}x{} to {}x{}",
                before.0, before.1, size.0, size.1
            );
            self.warnings.add(WarningKind::Texture, &title, message);
        }
        let mut fitted = picture;
        if size != before || (options.format, options.tint) != (given.format(), Color::WHITE) {
            self.files.budget.spend_image(size.0, size.1)?;
            let resized = (size != before)
                .then(|| resample_to(given, size))
                .transpose()?;
            let baked = bake(resized.as_ref().unwrap_or(given), options)?;
            fitted = self.scene.add(baked.with_user_id(given.user_id()));
        }
        self.titles.insert(fitted.into(), title);
        self.images.fitted.insert((picture, options), fitted);
        Ok(fitted)
    }
}

fn bake(image: &Image2D, options: BakeOptions) -> crate::Result<Image2D> {
    Image2D::from_fn(options.format, image.width(), image.height(), |x, y| {
        Color::from_vec4(image.pixel(x, y).unwrap_or_default().to_vec4() * options.tint.to_vec4())
    })
}
