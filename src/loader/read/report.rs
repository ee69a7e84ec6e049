//! What becomes of a fault: an error, a warning, or a line in a list of violations.

use crate::loader::{LoadError, LoadWarning, Strictness};

/// Reading stops collecting past this many faults, so that their memory is bounded too.
const MOST_FAULTS: usize = 100_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// A fault that is not let pass ends the load.
    Load(Strictness),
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
        if self.mode == Mode::Load(Strictness::Phone) {
            return Err(fault);
        }
        self.tolerate(fault, repair)
    }

    /// [`Self::repair`] for a fault that phones let pass.
    pub fn tolerate(&mut self, fault: LoadError, repair: impl ToString) -> Result<(), LoadError> {
        if self.mode == Mode::Load(Strictness::Strict) {
            return Err(fault);
        }
        self.warn(fault, repair);
        Ok(())
    }

    /// Reports something valid that this engine leaves out. That is no fault, however strict the load.
    pub fn skip(&mut self, what: LoadError, outcome: impl ToString) {
        if self.mode != Mode::Validate {
            self.warn(what, outcome);
        }
    }

    fn warn(&mut self, fault: LoadError, repair: impl ToString) {
        let repair = match self.warnings.len() + 1 {
            ..MOST_FAULTS => repair.to_string(),
            MOST_FAULTS => "further faults are not reported".to_owned(),
            _ => return,
        };
        self.warnings.push(LoadWarning { fault, repair });
    }

    /// Reports a fault that has no repair. Only validation goes on, and not past a limit.
    pub fn fail(&mut self, fault: LoadError) -> Result<(), LoadError> {
        if self.mode != Mode::Validate || fault.is_limit() {
            return Err(fault);
        }
        self.repair(fault, "")
    }
}
