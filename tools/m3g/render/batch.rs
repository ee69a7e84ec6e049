//! Rendering every model of some files, JARs, packs and folders, past those that fail.

use std::path::Path;

use super::Args;
use crate::console;
use crate::failure::{self, Failure, Result};
use crate::output::movie::Movie;
use crate::output::names::{self, Names};
use crate::output::{Guard, Media};
use m3g::player::Model;
use m3g::player::{Catalog, Entry};

pub(super) fn run(args: &Args) -> Result {
    let (folder, media) = (
        args.output.as_deref().unwrap_or(Path::new("")),
        args.format.unwrap_or(Media::Png),
    );
    if !names::is_folder(folder)
        && (folder.exists() || Media::named(folder).is_some() || names::is_standard_output(folder))
    {
        return Err(Failure::usage(format_args!(
            "several models are drawn into a folder, not into {}; `m3g sheet` puts them on one picture",
            folder.display()
        )));
    }
    // Options that do not suit the format are refused once, not for each model.
    args.product(folder, media, Movie::in_one_file(folder, media))?;
    let Catalog {
        entries,
        skipped: warnings,
        ..
    } = args.inputs.open()?;
    console::warn_all(&warnings);
    // One model's picture may have the name of a later one's texture.
    if args.output.is_some() && folder.exists() {
        entries
            .iter()
            .for_each(|entry| drop(Model::load(entry.source.clone())));
    }
    let mut guard = Guard::of(entries.iter().map(|entry| &entry.source));
    let (mut g3d, mut names) = (args.engine.start()?, Names::default());
    let outcome = failure::for_each(&entries, |entry| {
        let path = names.next(folder, entry, media.extension())?;
        if path.exists() && (args.output.is_none() || lies_beside(&path, entry)) {
            return Err(Failure::in_file(
                path.display(),
                "it exists, and may be a texture; name another folder with -o",
            ));
        }
        names::make_folder_for(&path)?;
        let product = args.product(&path, media, Movie::in_one_file(&path, media))?;
        let made = args.make(entry.source.clone(), &product, &mut g3d, &mut guard);
        g3d.clear_caches();
        // What is wrong usage for one model, such as a span that it lacks, need not be for the next.
        made.map_err(|failure| match failure {
            Failure::Usage(message) => Failure::in_file(entry.source.name(), message),
            other => other,
        })?;
        console::list_file(&path);
        Ok(())
    });
    if warnings.is_empty() {
        outcome
    } else {
        outcome.and(Err(Failure::Reported))
    }
}

fn lies_beside(path: &Path, entry: &Entry) -> bool {
    let folder = |file: &Path| {
        file.canonicalize()
            .ok()
            .and_then(|real| Some(real.parent()?.to_owned()))
    };
    folder(path) == entry.file.as_deref().and_then(folder)
}
