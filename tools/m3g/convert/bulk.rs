//! Converting every model of a JAR, a pack or a folder, past those that fail.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use m3g::{Escaped, OutputFile, Source};

use super::{Args, Format};
use crate::failure::{Failure, Result};
use crate::input::{Container, Input};
use crate::{console, extract};

pub(super) fn run(args: &Args) -> Result {
    let mut batch = Batch {
        args,
        inputs: HashSet::new(),
        taken: HashSet::new(),
        converted: 0,
        failed: 0,
    };
    let top = &args.input.file;
    if top.is_dir() {
        let files = files_below(top, &args.output, &mut batch);
        batch.inputs = files
            .iter()
            .filter_map(|file| file.canonicalize().ok())
            .collect();
        for file in &files {
            batch.convert_file(file, file.strip_prefix(top).unwrap_or(file));
        }
    } else {
        let found = args.input.open()?;
        if found.container == Container::None && !args.output.is_dir() && args.to.is_none() {
            return Err(Failure::usage(
                "end the output's name with .m3g, .glb or .gltf",
            ));
        }
        console::warn_all(&found.warnings);
        batch.inputs.extend(top.canonicalize());
        for source in &found.files {
            let is_entry = found.container == Container::Archive;
            let path = Path::new(source.path());
            batch.convert(
                source,
                if is_entry {
                    path
                } else {
                    path.file_name().map_or(path, Path::new)
                },
            );
        }
    }
    match (batch.converted, batch.failed) {
        (0, 0) => Err(Failure::in_file(
            top.display(),
            "it holds no M3G or glTF file",
        )),
        (_, 0) => Ok(()),
        (converted, failed) => Err(Failure::unusable(format_args!(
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
    converted: usize,
    failed: usize,
}

impl Batch<'_> {
    /// A file of a folder. One that is not named like a model is passed over unless it holds some.
    fn convert_file(&mut self, file: &Path, name: &Path) {
        let is_named = Format::of(file).is_some();
        let found = match (Input {
            file: file.to_owned(),
            root: self.args.input.root.clone(),
        })
        .open()
        {
            Ok(found) => found,
            Err(failure) if is_named || file.extension().is_some_and(|it| it == "jar") => {
                return self.fail(failure);
            }
            Err(_) => return,
        };
        console::warn_all(&found.warnings);
        for source in &found.files {
            if found.container == Container::Archive {
                self.convert(source, &name.with_extension("").join(source.path()));
            } else if is_named || source.check_identifier().is_ok() {
                self.convert(source, name);
            }
        }
    }

    fn convert(&mut self, source: &Source, name: &Path) {
        match self.write(source, name) {
            Ok(target) => {
                self.converted += 1;
                // The files matter, not the list of them: a reader that has gone stops nothing.
                _ = console::print(|out| writeln!(out, "{}", Escaped(target.display())));
            }
            Err(failure) => self.fail(failure),
        }
    }

    fn write(&mut self, source: &Source, name: &Path) -> Result<PathBuf> {
        let other = if m3g::gltf::is_gltf(source.bytes()) {
            Format::M3g
        } else {
            Format::Glb
        };
        let format = self.args.to.unwrap_or(other);
        let stem = if Format::of(name).is_some() {
            name.with_extension("")
        } else {
            name.to_owned()
        };
        let mut stem = extract::printable(&stem.to_string_lossy());
        stem.extend(source.part().map(|part| format!("-{part}")));
        while !self
            .taken
            .insert(format!("{}.{}", stem.to_lowercase(), format.extension()))
        {
            stem.push('_');
        }
        let target = extract::target(&self.args.output, &format!("{stem}.{}", format.extension()))?;
        if target
            .canonicalize()
            .is_ok_and(|real| self.inputs.contains(&real))
        {
            let message = format!(
                "it would replace {}, which is being converted too",
                target.display()
            );
            return Err(Failure::in_file(source.name(), message));
        }
        let bytes = self.args.convert(source.clone(), format)?;
        let folder = fs::create_dir_all(target.parent().unwrap_or(Path::new("")));
        folder
            .and_then(|()| OutputFile::save(&target, &bytes))
            .map_err(|error| Failure::writing(&target, error))?;
        Ok(target)
    }

    fn fail(&mut self, failure: Failure) {
        self.failed += 1;
        failure.report();
    }
}

/// The files in and below `top`, in order. Links to folders are not followed, nor is the output
/// folder entered, so that a second run does not convert the results of the first.
fn files_below(top: &Path, output: &Path, batch: &mut Batch<'_>) -> Vec<PathBuf> {
    let output = output.canonicalize().ok();
    let (mut files, mut folders) = (Vec::new(), vec![top.to_owned()]);
    while let Some(folder) = folders.pop() {
        let entries = fs::read_dir(&folder)
            .map_err(|error| batch.fail(Failure::in_file(folder.display(), error)));
        for path in entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path())
        {
            if path.is_file() {
                files.push(path);
            } else if path.is_dir() && !path.is_symlink() && path.canonicalize().ok() != output {
                folders.push(path);
            }
        }
    }
    files.sort();
    files
}
