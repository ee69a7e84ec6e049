//! Running the fuzz targets, each on a corpus made from the test cases.

use std::fs::{self, File};
use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::ValueEnum;
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use crate::project::{Run, cargo, files_in, root};

/// Larger seeds slow the fuzzer more than they teach it.
const MAX_SEED_BYTES: u64 = 32 << 10;

#[derive(clap::Args)]
pub struct Args {
    /// Without one, each in turn
    target: Option<Target>,
    /// How long a target runs
    #[arg(default_value_t = 240)]
    seconds: u32,
    /// Options for `cargo fuzz run`
    #[arg(last = true)]
    options: Vec<String>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Target {
    Load,
    Scene,
    Gltf,
    Jar,
    Image,
}

impl Target {
    fn name(self) -> &'static str {
        match self {
            Self::Load => "load",
            Self::Scene => "scene",
            Self::Gltf => "gltf",
            Self::Jar => "jar",
            Self::Image => "image",
        }
    }

    fn seed(self, corpus: &Path) -> Result<()> {
        match self {
            // `seeds` there holds version 2.0 files with every type of object.
            Self::Load | Self::Scene => copy(inputs("tests/cases")?, corpus),
            Self::Image => {
                let mut files = [inputs("tests/cases")?, inputs("tests/images")?].concat();
                files.retain(|file| {
                    file.extension()
                        .is_some_and(|it| it == "png" || it == "jpg")
                });
                copy(files, corpus)
            }
            Self::Gltf if corpus.read_dir()?.next().is_some() => Ok(()),
            Self::Gltf => {
                // Cases without a node cannot be converted, so this always reports a failure.
                cargo(["run", "-q", "--", "convert", "tests/cases/generated"])
                    .arg(corpus)
                    .output()?;
                Ok(())
            }
            Self::Jar => zip_cases(corpus),
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let chosen = args.target.as_ref().map(std::slice::from_ref);
    for target in chosen.unwrap_or(Target::value_variants()) {
        let corpus = root().join("fuzz/corpus").join(target.name());
        fs::create_dir_all(&corpus)?;
        target.seed(&corpus)?;
        cargo([
            "fuzz",
            "run",
            "--release",
            "--sanitizer=none",
            "--codegen-units=16",
        ])
        .args(&args.options)
        .arg(target.name())
        .arg(corpus)
        .args(["--", "-max_len=65536", "-timeout=10", "-rss_limit_mb=1024"])
        .arg(format!("-max_total_time={}", args.seconds))
        .run()?;
    }
    Ok(())
}

/// The small files of some cases, without the results that are expected of them.
fn inputs(folder: impl AsRef<Path>) -> Result<Vec<PathBuf>> {
    let is_result = |name: &str| {
        let time = name
            .strip_prefix('t')
            .and_then(|rest| rest.strip_suffix(".png"));
        name == "expected.json" || time.is_some_and(|time| time.parse::<i32>().is_ok())
    };
    let mut files = files_in(folder)?;
    files.retain(|file| {
        !is_result(&name_of(file)) && file.metadata().is_ok_and(|it| it.len() < MAX_SEED_BYTES)
    });
    Ok(files)
}

fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().display().to_string()
}

fn copy(files: Vec<PathBuf>, corpus: &Path) -> Result<()> {
    for file in files {
        let case = name_of(file.parent().unwrap_or(&file));
        fs::copy(&file, corpus.join(format!("{case}-{}", name_of(&file))))?;
    }
    Ok(())
}

/// Makes a JAR of each case whose model refers to other files.
fn zip_cases(corpus: &Path) -> Result<()> {
    for kind in ["generated", "odd"] {
        for case in root().join("tests/cases").join(kind).read_dir()? {
            let case = case?.path();
            let name = name_of(&case);
            if !name.starts_with("file-external-") && !name.starts_with("texture-") {
                continue;
            }
            let mut jar = ZipWriter::new(File::create(corpus.join(name + ".jar"))?);
            for file in inputs(&case)? {
                jar.start_file_from_path(file.strip_prefix(&case)?, SimpleFileOptions::default())?;
                jar.write_all(&fs::read(file)?)?;
            }
            jar.finish()?;
        }
    }
    Ok(())
}
