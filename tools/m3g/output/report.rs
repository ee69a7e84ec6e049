//! Where the text of a subcommand goes.

use std::io::{self, Write};
use std::path::PathBuf;

use m3g::{OutputFile, Source};

use super::{Guard, names};
use crate::console;
use crate::failure::{Failure, Result};

#[derive(Debug, clap::Args)]
pub struct ReportArgs {
    /// The file to write to [default: standard output]
    #[arg(short, long, value_name = "FILE", value_hint = clap::ValueHint::FilePath)]
    output: Option<PathBuf>,
}

/// The text of one run, about any number of files.
#[derive(Debug)]
pub struct Report<'a> {
    path: Option<&'a PathBuf>,
    /// What is to go to `path`, once it is known what the run has read.
    text: Vec<u8>,
    guard: Guard,
}

impl ReportArgs {
    /// Has `write` add to a report, which is kept even if that fails for some of the files.
    pub fn with(&self, write: impl FnOnce(&mut Report<'_>) -> Result) -> Result {
        let path = self
            .output
            .as_ref()
            .filter(|path| !names::is_standard_output(path));
        let mut report = Report {
            path,
            text: Vec::new(),
            guard: Guard::default(),
        };
        let outcome = write(&mut report);
        if let Some(path) = path.filter(|_| !report.text.is_empty()) {
            report.guard.check(path)?;
            OutputFile::save(path, &report.text).map_err(|error| Failure::writing(path, error))?;
        }
        outcome
    }
}

impl Report<'_> {
    /// Adds what `write` says of `sources`.
    pub fn add<'s>(
        &mut self,
        sources: impl IntoIterator<Item = &'s Source>,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result {
        if self.path.is_none() {
            return Ok(console::print(write)?);
        }
        write(&mut self.text)?;
        sources
            .into_iter()
            .for_each(|source| self.guard.add(source.paths_read()));
        Ok(())
    }
}
