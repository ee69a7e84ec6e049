//! `m3g convert`: between M3G and glTF.

mod bulk;

use std::path::{Path, PathBuf};

use clap::ValueEnum;
use m3g::gltf::{self, Exporter, Importer};
use m3g::{MAX_TEXTURE_SIZE, Node, OutputFile, Saver, Source};

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{Input, Model};
use crate::play::Play;

pub const EXAMPLES: &str = "\
Examples:
  m3g convert walker.m3g walker.glb
  m3g convert hero.glb hero.m3g --max-texture-size 256   for real phones
  m3g convert game.jar models                            every M3G file inside, as .glb
  m3g convert art build --format m3g                     every model in and below a folder";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// A name ending in .m3g, .glb or .gltf; or, for all in a JAR, pack or folder, the folder to write into
    #[arg(value_name = "OUT", value_hint = clap::ValueHint::AnyPath)]
    output: PathBuf,

    /// The format to write into a folder [default: glb for M3G files, m3g for glTF]
    #[arg(long, value_name = "FORMAT")]
    format: Option<Format>,

    /// How much world time to export, in milliseconds [default: until the animation ends or repeats]
    #[arg(long, value_name = "MS", value_parser = clap::value_parser!(i32).range(1..=600_000))]
    duration: Option<i32>,

    /// Shrink the textures of a glTF file to at most this many pixels a side; every phone takes 256
    #[arg(long, value_name = "PIXELS", default_value_t = MAX_TEXTURE_SIZE, value_parser = clap::value_parser!(u32).range(1..))]
    max_texture_size: u32,

    #[command(flatten)]
    play: Play,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub enum Format {
    M3g,
    Glb,
    Gltf,
}

impl Format {
    pub fn of(path: &Path) -> Option<Self> {
        Self::from_str(path.extension()?.to_str()?, true).ok()
    }

    fn extension(self) -> &'static str {
        match self {
            Self::M3g => "m3g",
            Self::Glb => "glb",
            Self::Gltf => "gltf",
        }
    }
}

pub fn run(args: &Args) -> Result {
    let (input, output) = (&args.input, &args.output);
    let Some(format) = Format::of(output).filter(|_| !output.is_dir()) else {
        return bulk::run(args);
    };
    if input.file.is_dir() {
        return Err(Failure::usage(
            "a folder converts into a folder; choose the format with --format",
        ));
    }
    if args.format.is_some_and(|asked| asked != format) {
        return Err(Failure::usage(format_args!(
            "--format does not agree with the name {}",
            output.display()
        )));
    }
    let bytes = args.convert(input.open()?.announce()?, format)?;
    OutputFile::save(output, &bytes).map_err(|error| Failure::writing(output, error))
}

impl Args {
    /// Prints the warnings, and returns the new file.
    fn convert(&self, source: Source, format: Format) -> Result<Vec<u8>> {
        let model = Model::load_with(
            source,
            Importer::new().with_max_texture_size(self.max_texture_size),
        )?;
        console::warn_all(model.warnings());
        let model = self.play.choose(model)?;
        let (bytes, warnings) = encode(&model, format, self.duration)?;
        model.warn_all(&warnings);
        Ok(bytes)
    }
}

/// The file's bytes, and what could not be carried over.
pub fn encode(
    model: &Model,
    format: Format,
    duration: Option<i32>,
) -> Result<(Vec<u8>, Vec<String>)> {
    let Model { scene, loaded, .. } = model;
    if format == Format::M3g {
        let bytes = Saver::new()
            .with_nokia_checks(gltf::is_gltf(model.source.bytes()))
            .with_authoring(loaded.authoring())
            .to_bytes(scene, loaded.roots());
        return Ok((bytes.map_err(|error| model.failure(error))?, Vec::new()));
    }
    // A tree is no root of the file if something is aligned to its top.
    let tops = scene
        .iter::<Node>()
        .map(|(node, _)| node)
        .filter(|&node| scene.parent(node).is_none());
    let roots = Vec::from_iter(loaded.roots().iter().copied().chain(tops.map(Into::into)));
    let exported = Exporter::new()
        .with_names(loaded)
        .with_duration(duration)
        .export(scene, &roots);
    let exported = exported.map_err(|error| model.failure(error))?;
    let bytes = if format == Format::Glb {
        exported.to_glb()
    } else {
        exported.to_gltf().into_bytes()
    };
    Ok((
        bytes,
        exported
            .warnings()
            .iter()
            .map(ToString::to_string)
            .collect(),
    ))
}
