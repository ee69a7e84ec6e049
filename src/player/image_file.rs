//! An image to put on a model.

use std::path::{Path, PathBuf};

use super::catalog::Catalog;
use super::error::{Error, ErrorKind, Result};
use super::warning::Warning;
use crate::{Image2D, LoadErrorKind, Loader, Scene, Source};

/// A PNG, a JPEG, or the first image of an M3G file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ImageFile {
    /// Its pixels.
    pub image: Image2D,
    /// The name that it was opened by, unless it came from memory.
    pub name: Option<PathBuf>,
    /// The repairs that loading made.
    pub warnings: Vec<Warning>,
}

impl ImageFile {
    /// Opens a file, which may be in a JAR: `game.jar!/skin.png`.
    ///
    /// # Errors
    /// If it cannot be loaded, or holds no image.
    pub fn open(name: impl AsRef<Path>) -> Result<Self> {
        let file = Self::load(&Catalog::open(&name, None)?.single()?.source)?;
        Ok(Self {
            name: Some(name.as_ref().to_owned()),
            ..file
        })
    }

    /// Loads a file leniently.
    ///
    /// # Errors
    /// If it cannot be loaded, or holds no image.
    pub fn load(source: &Source) -> Result<Self> {
        let mut scene = Scene::new();
        let loaded = Loader::new()
            .with_lenient(true)
            .load(&mut scene, source)
            .map_err(|error| match error.kind() {
                LoadErrorKind::NotM3g => Error::new(
                    ErrorKind::NotFound,
                    format_args!("a texture must be PNG, JPEG or M3G: {error}"),
                ),
                _ => error.into(),
            })?;
        let mut images = loaded
            .roots()
            .iter()
            .flat_map(|&root| scene.find_all::<Image2D>(root));
        let none = || {
            Error::in_file(
                ErrorKind::NotFound,
                source.name(),
                "it holds no image to use as a texture",
            )
        };
        Ok(Self {
            image: scene[images.next().ok_or_else(none)?].clone(),
            name: None,
            warnings: Warning::distinct(loaded.warnings().iter().map(Warning::of_repair)),
        })
    }
}
