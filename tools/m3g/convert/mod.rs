//! `m3g convert`: between M3G and glTF.

mod bulk;

use std::io::Write;
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};
use m3g::gltf::Importer;
use m3g::player::Format;
use m3g::{MAX_TEXTURE_SIZE, Source, StageWarning, Version};

use crate::adjust::{Adjust, Texture};
use crate::failure::{Failure, Result};
use crate::input::{self, Inputs};
use crate::output::{self, names};
use crate::play::Play;
use crate::{console, time};
use m3g::player::Model;

pub const EXAMPLES: &str = "\
Without -o, the last name is the output. A model that is there already is first copied to NAME.bak,
unless this command wrote it.

Examples:
  m3g convert walker.m3g walker.glb
  m3g convert hero.glb hero.m3g --max-texture-size 256   for real phones
  m3g convert game.jar models                            every M3G file inside, as .glb
  m3g convert kit.m3g wing.glb --node 12 --up z --texture atlas.png
  m3g convert *.m3g -o models
  m3g convert art build --format m3g                     every model in and below a folder";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    /// A name ending in .m3g, .glb or .gltf; or, for several models, the folder to write into [default: the last FILE]
    #[arg(short, long, value_name = "OUT", value_hint = clap::ValueHint::AnyPath)]
    output: Option<PathBuf>,

    /// The format to write into a folder or a pipe [default: glb for M3G files, m3g for glTF]
    #[arg(long, value_name = "FORMAT", value_parser = format_parser())]
    format: Option<Format>,

    /// How much world time to export: milliseconds, or such as 1.5s [default: until the animation ends or repeats]
    #[arg(long, value_name = "TIME", value_parser = |text: &str| time::within(text, 1..=m3g::MAX_EXPORT_DURATION))]
    duration: Option<i32>,

    /// Shrink the textures of a glTF file to at most this many pixels a side; every phone takes 256
    #[arg(long, value_name = "PIXELS", default_value_t = MAX_TEXTURE_SIZE, value_parser = clap::value_parser!(u32).range(1..))]
    max_texture_size: u32,

    #[command(flatten)]
    play: Play,
    #[command(flatten)]
    adjust: Adjust,
}

fn format_parser() -> impl TypedValueParser<Value = Format> {
    let names = PossibleValuesParser::new(Format::ALL.iter().map(|format| format.extension()));
    names.try_map(|name| Format::of(&Path::new("a").with_extension(name)).ok_or("no such format"))
}

pub fn run(args: &Args) -> Result {
    let mut inputs = args.inputs.clone();
    let output = args
        .output
        .clone()
        .or_else(|| inputs.files.pop())
        .filter(|_| !inputs.files.is_empty());
    let output = &output.ok_or_else(|| {
        Failure::usage("name the output too, as in `m3g convert car.m3g car.glb`")
    })?;
    let is_stream = names::is_standard_output(output) || output.exists() && !output.is_dir();
    let format = match (Format::of(output), args.format) {
        _ if names::is_folder(output) => None,
        (Some(named), Some(asked)) if named != asked => {
            return Err(Failure::usage(format_args!(
                "--format does not agree with the name {}",
                output.display()
            )));
        }
        (Some(named), _) => Some(named),
        (None, None) if is_stream => {
            return Err(Failure::usage(format_args!(
                "{} is no folder; end the output's name with .m3g, .glb or .gltf, or give --format",
                output.display()
            )));
        }
        (None, asked) => asked.filter(|_| is_stream),
    };
    let Some(format) = format else {
        return bulk::run(args, &inputs, output);
    };
    let Some(input) = inputs.only().filter(|input| !input.file.is_dir()) else {
        return Err(Failure::usage(format_args!(
            "several models convert into a folder, not into {}; name one with -o, and choose the format with --format",
            output.display()
        )));
    };
    let bytes = args.convert(input.single()?, args.adjust.texture()?.as_ref(), format)?;
    if names::is_standard_output(output) {
        let mut out = console::binary_output()
            .ok_or_else(|| Failure::usage("a model is not written to a terminal"))?;
        return Ok(out.write_all(&bytes).and_then(|()| out.flush())?);
    }
    console::warn_all(output::model::save(output, &bytes)?);
    Ok(())
}

impl Args {
    /// Prints the warnings, and returns the new file.
    fn convert(
        &self,
        source: Source,
        texture: Option<&Texture>,
        format: Format,
    ) -> Result<Vec<u8>> {
        let version = if format == Format::M3g {
            Version::V1
        } else {
            Version::V2
        };
        let model = Model::load_with(
            source,
            Importer::new()
                .with_version(version)
                .with_max_texture_size(self.max_texture_size),
        )?;
        input::print_warnings(&model);
        let mut model = self.adjust.isolate(self.play.choose(model)?)?;
        match texture {
            Some(texture) if !model.apply_texture(&texture.file.image)? => {
                input::warn_about(&model, &[StageWarning::NoTextureCoordinates])
            }
            // An M3G file that is written again stays as its game knows it.
            None if format != Format::M3g => console::warn_all(model.apply_namesake_texture()),
            _ => {}
        }
        if let Some(up) = self.adjust.up {
            model.turn_upright(up.into())?;
        }
        let encoded = output::model::encode(&model, format, self.duration)?;
        console::warn_all(&encoded.warnings);
        Ok(encoded.bytes)
    }
}
