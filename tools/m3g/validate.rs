//! `m3g validate`: every way in which a file departs from the specification.

use m3g::gltf::{self, Importer};
use m3g::{Escaped, LoadError, Loader, Scene, Source};

use crate::console;
use crate::failure::{Failure, Result};
use crate::input::{Container, Input};

pub const EXAMPLES: &str = "\
Examples:
  m3g validate car.m3g
  m3g validate game.jar          every M3G file inside";

#[derive(Debug, clap::Args)]
pub struct Args {
    #[command(flatten)]
    input: Input,
}

pub fn run(args: &Args) -> Result {
    let found = args.input.open()?;
    let files = if found.container == Container::Archive {
        console::warn_all(&found.warnings);
        found.expect_some()?;
        found.files
    } else {
        vec![found.announce()?]
    };

    let mut all_valid = true;
    for file in &files {
        let violations = violations(file);
        all_valid &= violations.is_empty();
        let printed = console::print(|out| {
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
        match printed.map_err(Failure::from) {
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
    if !gltf::is_gltf(file.bytes()) {
        return Loader::new().validate(file);
    }
    match Importer::new()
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
