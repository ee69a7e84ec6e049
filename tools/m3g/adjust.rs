//! The arguments that change a model before it is drawn or converted.

use std::path::PathBuf;

use m3g::glam::Vec3;
use m3g::player::{ImageFile, Model};
use m3g::{Source, StageOptions};

use crate::console;
use crate::failure::Result;
use crate::input::Input;

#[derive(Debug, clap::Args)]
pub struct Adjust {
    /// Put this image on the meshes that have texture coordinates: PNG, JPEG or M3G, also in a JAR
    #[arg(long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    texture: Option<PathBuf>,
    /// Take only the node with this name or user ID, or with a number that `info` shows: '#12'
    #[arg(long, value_name = "WHICH", allow_negative_numbers = true)]
    node: Option<String>,
    /// The axis that is up in the file [default: guessed for a picture; a conversion turns nothing]
    #[arg(
        long,
        value_name = "AXIS",
        ignore_case = true,
        allow_hyphen_values = true
    )]
    pub up: Option<Axis>,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
pub enum Axis {
    #[value(alias = "+x")]
    X,
    #[value(alias = "+y")]
    Y,
    #[value(alias = "+z")]
    Z,
    #[value(name = "-x")]
    MinusX,
    #[value(name = "-y")]
    MinusY,
    #[value(name = "-z")]
    MinusZ,
}

/// The image of `--texture`.
#[derive(Debug)]
pub struct Texture {
    pub source: Source,
    pub file: ImageFile,
}

impl Adjust {
    /// Loads the image, if one is named, and prints the warnings.
    pub fn texture(&self) -> Result<Option<Texture>> {
        let load = |file: &PathBuf| {
            let source = Input {
                file: file.clone(),
                root: None,
            }
            .single()?;
            let file = ImageFile::load(&source)?;
            console::warn_all(&file.warnings);
            Ok(Texture { source, file })
        };
        self.texture.as_ref().map(load).transpose()
    }

    /// Drops all but the chosen node.
    pub fn isolate(&self, mut model: Model) -> Result<Model> {
        if let Some(wanted) = &self.node {
            model.isolate(model.find_node(wanted)?)?;
        }
        Ok(model)
    }

    /// The options that show `model` as asked.
    pub fn stage_options(
        &self,
        model: &mut Model,
        texture: Option<&Texture>,
        aspect_ratio: f32,
    ) -> StageOptions {
        let image = texture.map(|texture| model.scene.add(texture.file.image.clone()));
        let options = model.stage_options(aspect_ratio).with_texture(image);
        match self.up {
            Some(up) => options.with_certain_up(up.into()),
            None => options,
        }
    }
}

impl From<Axis> for Vec3 {
    fn from(axis: Axis) -> Self {
        match axis {
            Axis::X => Self::X,
            Axis::Y => Self::Y,
            Axis::Z => Self::Z,
            Axis::MinusX => Self::NEG_X,
            Axis::MinusY => Self::NEG_Y,
            Axis::MinusZ => Self::NEG_Z,
        }
    }
}
