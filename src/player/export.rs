//! Turning a model into a file of either format.

use std::path::Path;

use super::error::Result;
use super::model::Model;
use super::warning::Warning;
use crate::gltf::Exporter;
use crate::{Node, Saver};

/// A format that a model can be written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// M3G.
    M3g,
    /// Binary glTF.
    Glb,
    /// glTF text, with its data inside.
    Gltf,
}

impl Format {
    /// Every format.
    pub const ALL: &[Self] = &[Self::M3g, Self::Glb, Self::Gltf];

    /// The format that a name's ending stands for, in any letter case.
    pub fn of(name: &Path) -> Option<Self> {
        let ending = name.extension()?;
        Self::ALL
            .iter()
            .copied()
            .find(|format| ending.eq_ignore_ascii_case(format.extension()))
    }

    /// The ending of its files, without the dot.
    pub fn extension(self) -> &'static str {
        match self {
            Self::M3g => "m3g",
            Self::Glb => "glb",
            Self::Gltf => "gltf",
        }
    }
}

/// The choices of [`Model::encode`].
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct EncodeOptions {
    /// How much world time a glTF file gets. By default, until the animation ends or repeats.
    pub duration: Option<i32>,
    /// The `generator` of a glTF file. By default, this library.
    pub generator: Option<String>,
    /// The authoring text of an M3G file. By default, the model's own.
    pub authoring: Option<String>,
}

/// A model as a file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Encoded {
    /// The whole file.
    pub bytes: Vec<u8>,
    /// What could not be carried over.
    pub warnings: Vec<Warning>,
}

impl Model {
    /// The scene as a file. M3G that is made from another format keeps to what Nokia's engine takes.
    ///
    /// # Errors
    /// If the format cannot hold the scene.
    pub fn encode(&self, format: Format, options: &EncodeOptions) -> Result<Encoded> {
        let Self { scene, loaded, .. } = self;
        if format == Format::M3g {
            let saved = Saver::new()
                .with_nokia_checks(!self.is_m3g())
                .with_authoring(options.authoring.as_deref().unwrap_or(loaded.authoring()))
                .save(scene, loaded.roots())
                .map_err(|error| self.error(error))?;
            return Ok(Encoded {
                bytes: saved.bytes,
                warnings: self.describe(&saved.warnings),
            });
        }
        // A tree is no root of the file if something is aligned to its top.
        let tops = scene
            .iter::<Node>()
            .map(|(node, _)| node)
            .filter(|&node| scene.parent(node).is_none());
        let roots = Vec::from_iter(loaded.roots().iter().copied().chain(tops.map(Into::into)));
        let exporter = Exporter::new()
            .with_names(loaded)
            .with_duration(options.duration);
        let exporter = options
            .generator
            .iter()
            .fold(exporter, Exporter::with_generator);
        let exported = exporter
            .export(scene, &roots)
            .map_err(|error| self.error(error))?;
        let bytes = if format == Format::Glb {
            exported.to_glb()
        } else {
            exported.to_gltf().into_bytes()
        };
        Ok(Encoded {
            bytes,
            warnings: self.describe(exported.warnings()),
        })
    }
}
