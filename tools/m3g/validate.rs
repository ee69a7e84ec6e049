//! `m3g validate`: every way in which a file departs from the specification.

use m3g::gltf::{self, Importer};
use m3g::{Escaped, LoadError, Loader, Scene, Source};

use crate::console;
use crate::failure::{self, Failure, Result};
use crate::input::{self, Input, Inputs};
use crate::output::{Report, ReportArgs};
use m3g::player::Container;

pub const EXAMPLES: &str = "\
Examples:
  m3g validate car.m3g
  m3g validate game.jar models   every model inside";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    inputs: Inputs,

    #[command(flatten)]
    report: ReportArgs,
}

pub fn run(args: &Args) -> Result {
    args.report
        .with(|report| failure::for_each(args.inputs.iter(), |input| validate(&input, report)))
}

fn validate(input: &Input, report: &mut Report<'_>) -> Result {
    let found = input.open()?;
    // A model in a folder that cannot even be opened is not valid.
    let mut all_valid = found.container != Container::Folder || found.skipped.is_empty();
    let files = if matches!(found.container, Container::Archive | Container::Folder) {
        console::warn_all(&found.skipped);
        found.first()?;
        found
            .entries
            .into_iter()
            .map(|entry| entry.source)
            .collect()
    } else {
        vec![input::single(&found)?]
    };

    for file in &files {
        let violations = violations(file);
        all_valid &= violations.is_empty();
        let printed = report.add([file], |out| {
            for violation in &violations {
                writeln!(out, "{violation}{}", console::hint(violation))?;
            }
            match violations.len() {
                0 => writeln!(out, "{}: valid", Escaped(file.name())),
                count => writeln!(
                    out,
                    "{}: {}",
                    Escaped(file.name()),
                    console::counted(count, "violation")
                ),
            }
        });
        // The exit status is the verdict, so it must not depend on who is still reading.
        match printed {
            Ok(()) | Err(Failure::PipeClosed) => {}
            Err(failure) => return Err(failure),
        }
    }
    if all_valid {
        Ok(())
    } else {
        Err(Failure::Reported)
    }
}

/// A glTF file counts as valid if it imports without a repair.
fn violations(file: &Source) -> Vec<LoadError> {
    let is_obj =
        file.check_identifier().is_err() && crate::input::extension(file.path().as_ref()) == "obj";
    if !gltf::is_gltf(file.bytes()) && !is_obj {
        return Loader::new().validate(file);
    }
    match Importer::new()
        .with_version(m3g::Version::V2)
        .with_lenient(true)
        .load(&mut Scene::new(), file)
    {
        Ok(imported) => {
            console::warn_all(
                imported
                    .warnings()
                    .iter()
                    .map(|it| format!("{}: {it}", file.name())),
            );
            imported
                .loaded()
                .warnings()
                .iter()
                .map(|repair| repair.fault().clone())
                .collect()
        }
        Err(error) => vec![error],
    }
}
