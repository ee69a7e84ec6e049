//! What becomes of a fault: an error, a warning, or a line in a list of violations.

use crate::loader::{LoadError, LoadWarning};

/// Reading stops collecting past this many faults, so that their memory is bounded too.
const MOST_FAULTS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// Any fault ends the load.
    Strict,
    /// A fault with one sensible reading is repaired; any other ends the load.
    Lenient,
    /// Every fault is noted, and reading goes on wherever it can.
    Validate,
}

#[derive(Debug)]
pub(crate) struct Report {
    pub mode: Mode,
    pub warnings: Vec<LoadWarning>,
}

impl Report {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            warnings: Vec::new(),
        }
    }

    /// Reports a fault that the caller goes on to repair, unless this returns it.
    pub fn repair(&mut self, fault: LoadError, repair: impl ToString) -> Result<(), LoadError> {
        if self.mode == Mode::Strict {
            return Err(fault);
        }
        let repair = match self.warnings.len() + 1 {
            ..MOST_FAULTS => repair.to_string(),
            MOST_FAULTS => "further faults are not reported".to_owned(),
            _ => return Ok(()),
        };
        self.warnings.push(LoadWarning { fault, repair });
        Ok(())
    }

    /// Reports a fault that has no repair. Only validation goes on, and not past a limit.
    pub fn fail(&mut self, fault: LoadError) -> Result<(), LoadError> {
        if self.mode != Mode::Validate || fault.is_limit() {
            return Err(fault);
        }
        self.repair(fault, "")
    }
}
