//! Decoding images, and making them fit to be textures.

use std::collections::HashMap;

use super::{Import, Result, invalid, item};
use crate::gltf::WarningKind;
use crate::loader::image;
use crate::scene::{resample_to_power_of_two, texture_size};
use crate::{Color, Handle, Image2D, ImageFormat, LoadError, LoadErrorKind};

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
    /// M3G has no mirrored repeat, so the image is joined to its reflection.
    pub mirrored: [bool; 2],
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
        let given = &self.scene[picture];
        let (width, height) = texture_size(given);
        let copies = options.mirrored.map(|is_doubled| 1 + u32::from(is_doubled));
        let most = 1
            << self
                .options
                .max_texture_size
                .min(crate::MAX_TEXTURE_SIZE)
                .ilog2();
        let size = (
            width.min(most / copies[0]).max(1),
            height.min(most / copies[1]).max(1),
        );
        let is_resized = size != (given.width(), given.height());
        if !is_resized
            && options
                == (BakeOptions {
                    format: given.format(),
                    tint: Color::WHITE,
                    mirrored: [false; 2],
                })
        {
            return Ok(picture);
        }
        self.files
            .budget
            .spend_image(size.0 * copies[0], size.1 * copies[1])?;
        let fitted = bake(&resize(given, size)?, options)?.with_user_id(given.user_id());
        if is_resized {
            let name = self
                .document
                .root
                .images
                .get(index)
                .and_then(|it| it.name.as_deref());
            let message = format!(
                "resized from {}x{} to {}x{}",
                given.width(),
                given.height(),
                size.0,
                size.1
            );
            self.warn(
                WarningKind::Texture,
                &super::names::title("images", index, name),
                message,
            );
        }
        let fitted = self.scene.add(fitted);
        self.images.fitted.insert((picture, options), fitted);
        Ok(fitted)
    }
}

/// Stretches to powers of two, then averages whole blocks down to `size`.
fn resize(given: &Image2D, (width, height): (u32, u32)) -> crate::Result<Image2D> {
    let is_even = texture_size(given) == (given.width(), given.height());
    let even = if is_even {
        given.clone()
    } else {
        resample_to_power_of_two(given)?
    };
    let (across, down) = (even.width() / width, even.height() / height);
    if (across, down) == (1, 1) {
        return Ok(even);
    }
    Image2D::from_fn(even.format(), width, height, |x, y| {
        let block = (0..across * down)
            .filter_map(|at| even.pixel(x * across + at % across, y * down + at / across));
        let sum: glam::DVec4 = block.map(|color| color.to_vec4().as_dvec4()).sum();
        Color::from_vec4((sum / f64::from(across * down)).as_vec4())
    })
}

fn bake(image: &Image2D, options: BakeOptions) -> crate::Result<Image2D> {
    let (width, height) = (image.width(), image.height());
    let [across, down] = options.mirrored.map(u32::from);
    Image2D::from_fn(options.format, width << across, height << down, |x, y| {
        let color = image
            .pixel(x.min(2 * width - 1 - x), y.min(2 * height - 1 - y))
            .unwrap_or_default();
        Color::from_vec4(color.to_vec4() * options.tint.to_vec4())
    })
}
