//! Converting every model of some files, JARs, packs and folders, past those that fail.

use std::path::{Path, PathBuf};

use super::Args;
use crate::adjust::Texture;
use crate::console;
use crate::failure::{Failure, Result};
use crate::input::Inputs;
use crate::output::names::{self, Names};
use crate::output::{self, Guard};
use m3g::player::Format;
use m3g::player::{Catalog, Entry};

pub(super) fn run(args: &Args, inputs: &Inputs, folder: &Path) -> Result {
    let Catalog {
        mut entries,
        skipped: warnings,
        ..
    } = inputs.open()?;
    let is_one_file = inputs.only().is_some_and(|input| !input.file.is_dir()) && entries.len() == 1;
    if is_one_file && folder.extension().is_some() && !names::is_folder(folder) {
        return Err(Failure::usage(
            "end the output's name with .m3g, .glb or .gltf",
        ));
    }
    // A second run must not convert the results of the first.
    if let Ok(output) = folder.canonicalize() {
        let holds_output = |top: PathBuf| top != output && output.starts_with(top);
        if inputs
            .files
            .iter()
            .any(|top| top.canonicalize().is_ok_and(holds_output))
        {
            entries.retain(|entry| {
                let real = entry
                    .file
                    .as_ref()
                    .and_then(|file| file.canonicalize().ok());
                !real.is_some_and(|file| file.starts_with(&output))
            });
        }
    }
    let mut batch = Batch {
        args,
        texture: args.adjust.texture()?,
        folder,
        inputs: Guard::of(entries.iter().map(|entry| &entry.source)),
        names: Names::default(),
    };
    console::warn_all(&warnings);
    let mut converted = 0;
    for entry in &entries {
        match batch.convert(entry) {
            Ok(()) => converted += 1,
            Err(failure) => _ = failure.report(),
        }
    }
    match entries.len() + warnings.len() - converted {
        0 => Ok(()),
        failed => Err(Failure::unusable(format_args!(
            "{} converted, {failed} not",
            console::counted(converted, "file")
        ))),
    }
}

struct Batch<'a> {
    args: &'a Args,
    texture: Option<Texture>,
    folder: &'a Path,
    inputs: Guard,
    names: Names,
}

impl Batch<'_> {
    fn convert(&mut self, entry: &Entry) -> Result {
        let other = if entry.source.check_identifier().is_ok() {
            Format::Glb
        } else {
            Format::M3g
        };
        let format = self.args.format.unwrap_or(other);
        let target = self.names.next(self.folder, entry, format.extension())?;
        if self.inputs.has_read(&target) {
            let message = format!(
                "it would replace {}, which is being converted too",
                target.display()
            );
            return Err(Failure::in_file(entry.source.name(), message));
        }
        let bytes = self
            .args
            .convert(entry.source.clone(), self.texture.as_ref(), format)?;
        names::make_folder_for(&target)?;
        console::warn_all(output::model::save(&target, &bytes)?);
        console::list_file(&target);
        Ok(())
    }
}
