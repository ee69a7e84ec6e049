//! `m3g extract`: the M3G files of a JAR or pack, with what they refer to, as files on disk.

use std::collections::{BTreeMap, HashSet};
use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use m3g::{Escaped, Limit, Limits, OutputFile, Source};

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{Input, Model};

pub const EXAMPLES: &str = "\
Examples:
  m3g extract game.jar -o game
  m3g extract 'game.jar!/levels.bin#2' -o level";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,

    /// The folder to write into; it is made if need be
    #[arg(short, long, value_name = "DIR", value_hint = clap::ValueHint::DirPath)]
    output: PathBuf,

    /// Replace files that are already there with other contents
    #[arg(long)]
    force: bool,
}

pub fn run(args: &Args) -> Result {
    let found = args.input.open()?;
    console::warn_all(&found.warnings);
    found.expect_some()?;
    let plan = plan(&found.files)?;

    // Every name is tested before the first is written, so that a refusal leaves nothing behind.
    let mut outputs = Vec::new();
    for (path, file) in &plan {
        let target = target(&args.output, path)?;
        if !args.force && target.exists() && fs::read(&target).ok().as_deref() != Some(file.bytes())
        {
            let message = "it is already there with other contents (--force replaces it)";
            return Err(Failure::in_file(target.display(), message));
        }
        outputs.push((target, file));
    }
    // The folder that holds META-INF is where the references of the extracted files start.
    let marker = target(&args.output, "META-INF")?;
    fs::create_dir_all(&marker).map_err(|error| Failure::writing(&marker, error))?;
    for (target, file) in &outputs {
        write(target, file.bytes()).map_err(|error| Failure::writing(target, error))?;
    }
    let mut names = outputs.iter().map(|(target, _)| Escaped(target.display()));
    Ok(console::print(|out| {
        names.try_for_each(|name| writeln!(out, "{name}"))
    })?)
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
                console::warn_all(model.warnings());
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
            _ if m3g::gltf::is_gltf(source.bytes()) => (path.as_str(), ""),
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

pub fn printable(path: &str) -> String {
    path.replace(char::is_control, "_")
}

/// Where `path` goes below `folder`, provided that it stays there.
pub fn target(folder: &Path, path: &str) -> Result<PathBuf> {
    let mut target = folder.to_owned();
    for component in Path::new(path).components() {
        target.push(component);
        if !matches!(component, Component::Normal(_)) || target.is_symlink() {
            let message = format!(
                "it could lead outside {}, so nothing is written",
                folder.display()
            );
            return Err(Failure::in_file(target.display(), message));
        }
    }
    Ok(target)
}

fn write(target: &Path, bytes: &[u8]) -> io::Result<()> {
    fs::create_dir_all(target.parent().unwrap_or(Path::new("")))?;
    OutputFile::save(target, bytes)
}
