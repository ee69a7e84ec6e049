//! `m3g extract`: the M3G files of a JAR or pack, with what they refer to, as files on disk.

use std::collections::{BTreeMap, HashSet};
use std::fs;
use std::path::PathBuf;

use m3g::{Color, Image2D, Limit, Limits, OutputFile, Source};

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{self, Inputs};
use crate::output::Guard;
use crate::output::names::{self, printable};
use m3g::player::Model;

pub const EXAMPLES: &str = "\
Examples:
  m3g extract game.jar -o game
  m3g extract 'game.jar!/levels.bin#2' -o level
  m3g extract car.m3g --images -o textures";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    /// The folder to write into; it is made if need be
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    output: PathBuf,

    /// Replace files that are already there with other contents
    #[arg(long)]
    force: bool,
    /// Write the images that the models hold, as PNG files, in place of the models
    #[arg(long)]
    images: bool,
}

pub fn run(args: &Args) -> Result {
    let mut models = Vec::new();
    for input in args.inputs.iter() {
        let found = input.open()?;
        console::warn_all(&found.skipped);
        found.first()?;
        models.extend(found.entries.into_iter().map(|entry| entry.source));
    }
    let (plan, guard) = (
        if args.images {
            plan_images(&models)?
        } else {
            plan(&models)?
        },
        Guard::of(&models),
    );

    // Every name is tested before the first is written, so that a refusal leaves nothing behind.
    let mut outputs = Vec::new();
    for (path, file) in &plan {
        let target = names::below(&args.output, path)?;
        if target.exists() && fs::read(&target).ok().as_deref() != Some(file.bytes()) {
            let refuse = |message| Err(Failure::in_file(target.display(), message));
            if guard.has_read(&target) {
                return refuse("it is one of the files being read, and is not replaced");
            } else if !args.force {
                return refuse("it is already there with other contents (--force replaces it)");
            }
        }
        outputs.push((target, file));
    }
    // The folder that holds META-INF is where the references of the extracted files start.
    if !args.images {
        let marker = names::below(&args.output, "META-INF")?;
        fs::create_dir_all(&marker).map_err(|error| Failure::writing(&marker, error))?;
    }
    for (target, file) in &outputs {
        names::make_folder_for(target)?;
        OutputFile::save(target, file.bytes()).map_err(|error| Failure::writing(target, error))?;
        console::list_file(target);
    }
    Ok(())
}

/// What to write, by its path below the output folder.
fn plan(models: &[Source]) -> Result<BTreeMap<String, Source>> {
    let mut plan = Plan::default();
    plan.reserve_folders("META-INF/");
    models
        .iter()
        .for_each(|source| plan.reserve_folders(&printable(source.path())));
    // References go first: they must keep their names, while a model can take another.
    for source in models {
        match Model::load(source.clone()) {
            Ok(model) => {
                input::print_warnings(&model);
                for file in model.loaded.referenced_files() {
                    if !plan.add(printable(file.path()), file)? {
                        console::warn(format_args!(
                            "{}: another file has its name, so it is skipped",
                            file.name()
                        ));
                    }
                }
            }
            Err(error) if source.unpack().is_empty() => return Err(error.into()),
            Err(error) => console::warn(format_args!(
                "{error}; it is written without its references"
            )),
        }
    }
    for source in models {
        let path = printable(source.path());
        let split = path.len().saturating_sub(4);
        let (stem, extension) = match path.split_at_checked(split) {
            Some((stem, extension)) if extension.eq_ignore_ascii_case(".m3g") => (stem, extension),
            _ if source.check_identifier().is_err() => (path.as_str(), ""),
            _ => (path.as_str(), ".m3g"),
        };
        let mut stem = source
            .part()
            .map_or(stem.to_owned(), |part| format!("{stem}-{part}"));
        while !plan.add(format!("{stem}{extension}"), source)? {
            stem = format!("{stem}~{}", plan.files.len());
        }
    }
    Ok(plan.files)
}

/// The same for their images, each named by its model and its number there.
fn plan_images(models: &[Source]) -> Result<BTreeMap<String, Source>> {
    let mut plan = Plan::default();
    for source in models {
        let model = match Model::load(source.clone()) {
            Ok(model) => model,
            Err(error) if models.len() == 1 => return Err(error.into()),
            Err(error) => {
                console::warn(format_args!("{error}; skipped"));
                continue;
            }
        };
        input::print_warnings(&model);
        let (labels, path) = (model.labels(), printable(source.path()));
        let folder = &path[..path.rfind('/').map_or(0, |slash| slash + 1)];
        // The others come from files of their own, or stand in for lost ones. A mutable one is blank.
        let own = model
            .scene
            .iter::<Image2D>()
            .filter(|(_, image)| !image.is_mutable());
        let is_m3g = source.check_identifier().is_ok();
        for (number, image) in own.filter_map(|(handle, image)| {
            Some((
                if is_m3g {
                    labels.index(handle)?
                } else {
                    labels.id(handle)?
                },
                image,
            ))
        }) {
            let file = Source::from_bytes(
                source.name(),
                png(image).map_err(|error| Failure::in_file(source.name(), error))?,
            );
            let mut stem = format!("{folder}{}-{number}", input::stem(source));
            while !plan.add(format!("{stem}.png"), &file)? {
                stem = format!("{stem}~{}", plan.files.len());
            }
        }
    }
    if plan.files.is_empty() {
        return Err(Failure::unusable(
            "no image is stored in these models; without --images, those that they refer to are written",
        ));
    }
    Ok(plan.files)
}

fn png(image: &Image2D) -> Result<Vec<u8>, png::EncodingError> {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, image.width(), image.height());
    encoder.set_color(png::ColorType::Rgba);
    let pixels = Vec::from_iter(image.colors().flat_map(Color::to_array));
    encoder.write_header()?.write_image_data(&pixels)?;
    Ok(bytes)
}

#[derive(Default)]
struct Plan {
    files: BTreeMap<String, Source>,
    /// The paths in lower case, since on many systems two spellings are one file.
    taken: HashSet<String>,
    bytes: u64,
}

impl Plan {
    /// An archive can have a file and a folder of one name, but a disk cannot.
    fn reserve_folders(&mut self, path: &str) {
        self.taken.extend(
            path.match_indices('/')
                .map(|(end, _)| path[..end].to_lowercase()),
        );
    }

    /// Returns whether `path` now holds these bytes.
    fn add(&mut self, path: String, file: &Source) -> Result<bool> {
        if !self.taken.insert(path.to_lowercase()) {
            return Ok(self
                .files
                .get(&path)
                .is_some_and(|held| held.bytes() == file.bytes()));
        }
        self.reserve_folders(&path);
        self.bytes += file.bytes().len() as u64;
        let within = Limits::default().check(Limit::Bytes, self.bytes);
        within.map_err(|error| Failure::in_file(file.name(), error))?;
        self.files.insert(path, file.clone());
        Ok(true)
    }
}
