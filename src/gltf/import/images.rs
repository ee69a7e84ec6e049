//! Decoding images, and making them fit to be textures.

use std::collections::HashMap;

use super::bake::BakeOptions;
use super::{Import, Result, invalid, item};
use crate::gltf::WarningKind;
use crate::loader::{Budget, image};
use crate::scene::{resample_to, texture_size};
use crate::{Color, Handle, Image2D, ImageFormat, LoadError, LoadErrorKind, MAX_TEXTURE_SIZE};

/// This is how `gltf_json` marks a texture without a source.
pub(super) const NO_SOURCE: usize = u32::MAX as usize;

#[derive(Default)]
pub(super) struct Images {
    decoded: HashMap<usize, Handle<Image2D>>,
    blank: HashMap<(u32, u32), Handle<Image2D>>,
    cut_out: HashMap<Handle<Image2D>, bool>,
    fitted: HashMap<(Handle<Image2D>, BakeOptions), Handle<Image2D>>,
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

    /// A white image.
    pub(super) fn blank(&mut self, size @ (width, height): (u32, u32)) -> Result<Handle<Image2D>> {
        if !self.images.blank.contains_key(&size) {
            self.files.budget.spend_image(width, height)?;
            let image =
                Image2D::from_fn(ImageFormat::Luminance, width, height, |_, _| Color::WHITE)?;
            self.images.blank.insert(size, self.scene.add(image));
        }
        Ok(self.images.blank[&size])
    }

    pub(super) fn is_cut_out(&mut self, image: Handle<Image2D>) -> bool {
        let known = self.images.cut_out.entry(image);
        *known.or_insert_with(|| super::bake::is_cut_out(&self.scene[image]))
    }

    fn decode(&mut self, index: usize) -> Result<Image2D> {
        if index == NO_SOURCE {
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
            decode(&bytes, &mut self.files.budget)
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
        if size != before || options.changes(given) {
            self.files.budget.spend_image(size.0, size.1)?;
            let resized = (size != before)
                .then(|| resample_to(given, size))
                .transpose()?;
            let baked = match resized {
                Some(resized) if !options.changes(&resized) => resized,
                _ => options.bake(resized.as_ref().unwrap_or(given), self.scene)?,
            };
            fitted = self.scene.add(baked.with_user_id(given.user_id()));
        }
        self.titles.insert(fitted.into(), title);
        self.images.fitted.insert((picture, options), fitted);
        Ok(fitted)
    }
}

/// By content, since files often give the wrong media type.
fn decode(bytes: &[u8], budget: &mut Budget) -> Result<image::Decoded> {
    let message = match bytes {
        _ if image::is_image(bytes) => return image::decode(bytes, budget),
        _ if !bytes.starts_with(b"RIFF") || bytes.get(8..12) != Some(b"WEBP") => {
            "it is neither PNG nor JPEG nor WebP"
        }
        #[cfg(feature = "webp")]
        _ => return image::webp::decode(bytes, budget),
        #[cfg(not(feature = "webp"))]
        _ => "it is WebP, and m3g is built without its `webp` feature",
    };
    Err(LoadError::new(LoadErrorKind::Image, message))
}
