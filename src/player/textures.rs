//! Finding and putting on the textures that a game keeps apart from its models.

use std::cmp::Reverse;

use super::error::Result;
use super::image_file::ImageFile;
use super::model::Model;
use super::warning::Warning;
use crate::render::is_saved_frame;
use crate::stage::{lacks_texture, put_texture};
use crate::{Handle, Image2D, Mesh};

/// How many images are looked into for a hint.
const MOST_CANDIDATES: usize = 512;

impl Model {
    /// Whether it is an M3G file with a mesh that is mapped for a texture, and has none or a stand-in.
    pub fn lacks_texture(&self) -> bool {
        let lacks = |(handle, mesh): (_, &Mesh)| {
            mesh.submeshes()
                .iter()
                .any(|submesh| lacks_texture(&self.scene, handle, submesh))
        };
        self.is_m3g() && self.scene.iter::<Mesh>().any(lacks)
    }

    /// Puts an image on the meshes that lack a texture, or if none does, on all that are mapped for
    /// one. Returns whether any took it.
    ///
    /// # Errors
    /// If no texture can be made of the image.
    pub fn apply_texture(&mut self, image: &Image2D) -> Result<bool> {
        let meshes = Vec::from_iter(self.scene.iter::<Mesh>().map(|(mesh, _)| mesh));
        let image: Handle<Image2D> = self.scene.add(image.clone());
        put_texture(&mut self.scene, &meshes, image).map_err(|error| self.error(error))
    }

    /// If it [lacks a texture](Self::lacks_texture), puts on the PNG or JPEG image of its own name, in
    /// any letter case, from its JAR or folder. Returns a warning that says so.
    pub fn apply_namesake_texture(&mut self) -> Option<Warning> {
        let own = stem(self.source.path()).to_lowercase();
        let mut paths = if self.lacks_texture() {
            self.images_nearby()
        } else {
            Vec::new()
        };
        paths.retain(|path| stem(path).to_lowercase() == own);
        // A picture of the model has its name too. The file is not yet counted as read, so that a
        // new picture may replace it.
        let is_texture = |path: &String| {
            self.source.peek(path).is_some_and(|file| {
                !is_saved_frame(file.bytes())
                    && ImageFile::load(&file)
                        .is_ok_and(|it| is_texture_size((it.image.width(), it.image.height())))
            })
        };
        let source = self
            .source
            .neighbour(&paths.into_iter().find(is_texture)?)?;
        self.apply_texture(&ImageFile::load(&source).ok()?.image)
            .ok()?
            .then(|| {
                Warning::new(
                    self.source.name(),
                    format_args!(
                        "a texture is missing: {} has the model's name, and is put on",
                        source.name()
                    ),
                )
            })
    }

    /// The names of the images in its JAR or folder that could be its texture, the likeliest first.
    pub fn likely_textures(&self) -> Vec<String> {
        let own = stem(self.source.path()).to_lowercase();
        let rank = |path: &String| {
            let (file, lower) = (self.source.peek(path)?, path.to_lowercase());
            let size = png_size(file.bytes()).unwrap_or((64, 64));
            let name = stem(&lower);
            let is_related = name.len() > 2 && (own.contains(name) || name.contains(&own));
            let is_called_texture = ["tex", "atlas", "skin"]
                .iter()
                .any(|word| lower.contains(word));
            let is_likely = is_texture_size(size) && !is_saved_frame(file.bytes());
            is_likely.then(|| {
                (
                    Reverse((is_related, is_called_texture, size.0.min(size.1))),
                    file.name().to_owned(),
                )
            })
        };
        let mut ranked = Vec::from_iter(
            self.images_nearby()
                .iter()
                .take(MOST_CANDIDATES)
                .filter_map(rank),
        );
        ranked.sort();
        ranked.into_iter().map(|(_, name)| name).collect()
    }

    fn images_nearby(&self) -> Vec<String> {
        let is_image = |path: &String| {
            let ending = path.rsplit_once('.').map_or("", |(_, ending)| ending);
            ["png", "jpg", "jpeg"]
                .iter()
                .any(|it| ending.eq_ignore_ascii_case(it))
        };
        self.source
            .neighbours()
            .into_iter()
            .filter(is_image)
            .collect()
    }
}

fn stem(path: &str) -> &str {
    let name = path.rsplit('/').next().unwrap_or(path);
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// Phones take no other.
fn is_texture_size((width, height): (u32, u32)) -> bool {
    width.is_power_of_two() && height.is_power_of_two()
}

fn png_size(bytes: &[u8]) -> Option<(u32, u32)> {
    Some(
        png::Decoder::new(std::io::Cursor::new(bytes))
            .read_header_info()
            .ok()?
            .size(),
    )
}
