//! Converting every model of a JAR, a pack or a folder, past those that fail.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use m3g::{Escaped, OutputFile};

use super::{Args, Format};
use crate::catalog::{Catalog, Entry};
use crate::failure::{Failure, Result};
use crate::{console, extract};

pub(super) fn run(args: &Args) -> Result {
    let Catalog {
        mut entries,
        warnings,
    } = Catalog::of(&args.input)?;
    let is_folder = args.input.file.is_dir();
    if !is_folder
        && entries.len() == 1
        && args.output.extension().is_some()
        && !args.output.is_dir()
    {
        return Err(Failure::usage(
            "end the output's name with .m3g, .glb or .gltf",
        ));
    }
    // A second run must not convert the results of the first.
    if let (Ok(top), Ok(output)) = (args.input.file.canonicalize(), args.output.canonicalize())
        && output != top
        && output.starts_with(top)
    {
        entries.retain(|entry| {
            !entry
                .file
                .canonicalize()
                .is_ok_and(|file| file.starts_with(&output))
        });
    }
    let inputs = entries
        .iter()
        .filter_map(|entry| entry.file.canonicalize().ok())
        .collect();
    let mut batch = Batch {
        args,
        inputs,
        taken: HashSet::new(),
    };
    console::warn_all(&warnings);
    let mut converted = 0;
    for entry in &entries {
        match batch.convert(entry) {
            Ok(target) => {
                converted += 1;
                // The files matter, not the list of them: a reader that has gone stops nothing.
                _ = console::print(|out| writeln!(out, "{}", Escaped(target.display())));
            }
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
    /// The files being read, which no output may replace.
    inputs: HashSet<PathBuf>,
    /// The names written, in lower case, since on many systems two spellings are one file.
    taken: HashSet<String>,
}

impl Batch<'_> {
    /// Returns the file that it wrote.
    fn convert(&mut self, entry: &Entry) -> Result<PathBuf> {
        let other = if m3g::gltf::is_gltf(entry.source.bytes()) {
            Format::M3g
        } else {
            Format::Glb
        };
        let format = self.args.format.unwrap_or(other);
        let (stem, extension) = (stem(entry), format.extension());
        let mut name = format!("{stem}.{extension}");
        let mut copy = 1;
        while !self.taken.insert(name.to_lowercase()) {
            copy += 1;
            name = format!("{stem}~{copy}.{extension}");
        }
        let target = extract::target(&self.args.output, &name)?;
        if target
            .canonicalize()
            .is_ok_and(|real| self.inputs.contains(&real))
        {
            let message = format!(
                "it would replace {}, which is being converted too",
                target.display()
            );
            return Err(Failure::in_file(entry.source.name(), message));
        }
        let bytes = self.args.convert(entry.source.clone(), format)?;
        fs::create_dir_all(target.parent().unwrap_or(Path::new("")))
            .and_then(|()| OutputFile::save(&target, &bytes))
            .map_err(|error| Failure::writing(&target, error))?;
        Ok(target)
    }
}

/// `game/cars/red-2` for `game.jar!/cars/red.m3g#2`.
fn stem(entry: &Entry) -> String {
    let part = entry.source.part();
    let label = part
        .and_then(|part| entry.label.strip_suffix(&format!("#{part}")))
        .unwrap_or(&entry.label);
    let path = PathBuf::from(extract::printable(&label.replace(".jar!/", "/")));
    let path = if Format::of(&path).is_some() {
        path.with_extension("")
    } else {
        path
    };
    format!(
        "{}{}",
        path.display(),
        part.map(|part| format!("-{part}")).unwrap_or_default()
    )
}
