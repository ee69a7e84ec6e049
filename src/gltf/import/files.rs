//! The bytes behind a URI, within the root and the limits.

use std::borrow::Cow;

use base64::Engine;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

use super::{Result, invalid};
use crate::loader::{Budget, Finder, lfs_pointer};
use crate::{Limits, LoadError, LoadWarning, Source};

const BASE64: GeneralPurpose = GeneralPurpose::new(
    &base64::alphabet::STANDARD,
    GeneralPurposeConfig::new().with_decode_padding_mode(DecodePaddingMode::Indifferent),
);

/// Roughly what the note of a repair takes.
const REPAIR_SIZE: usize = 256;

pub(super) struct Files<'a> {
    source: &'a Source,
    lenient: bool,
    finder: Finder,
    pub budget: Budget,
    pub found: Vec<Source>,
    pub repairs: Vec<LoadWarning>,
}

impl<'a> Files<'a> {
    pub fn new(source: &'a Source, limits: Limits, lenient: bool) -> Self {
        let (finder, budget) = (Finder::default(), Budget::new(limits));
        Self {
            source,
            lenient,
            finder,
            budget,
            found: Vec::new(),
            repairs: Vec::new(),
        }
    }

    pub fn spend(&mut self, count: usize, size: usize) -> Result<()> {
        Ok(self
            .budget
            .spend_bytes((count as u64).saturating_mul(size as u64))?)
    }

    pub fn read(&mut self, uri: &str) -> Result<Vec<u8>> {
        if let Some(data) = uri.strip_prefix("data:") {
            self.spend(data.len(), 1)?;
            let (_, text) = data
                .split_once(";base64,")
                .ok_or_else(|| invalid("the data URI is not in base64"))?;
            return BASE64
                .decode(Cow::from(percent_encoding::percent_decode_str(text)))
                .map_err(|error| invalid(format_args!("the data URI is damaged: {error}")));
        }
        self.budget.spend_file()?;
        let path = percent_encoding::percent_decode_str(uri).decode_utf8_lossy();
        let file = match Finder::exact(self.source, &path, &mut self.budget)
            .map_err(|error| error.in_field("uri"))
        {
            Err(fault) if self.can_repair(&fault) => {
                let guess = self
                    .finder
                    .guess(self.source, &path, &mut self.budget)?
                    .ok_or_else(|| fault.clone())?;
                self.repair(fault, format_args!("{} is used instead", guess.name()))?;
                guess
            }
            outcome => outcome?,
        };
        if self.found.iter().all(|known| known.path() != file.path()) {
            self.found.push(file.clone());
        }
        match lfs_pointer(file.bytes()) {
            Some(message) => Err(invalid(format_args!("{}: {message}", file.name()))),
            None => Ok(file.bytes().to_vec()),
        }
    }

    pub fn is_lenient(&self) -> bool {
        self.lenient
    }

    fn can_repair(&self, fault: &LoadError) -> bool {
        self.lenient && !fault.is_limit()
    }

    /// Notes a fault that the caller goes on to repair, unless this returns it.
    pub fn repair(&mut self, fault: LoadError, repair: impl std::fmt::Display) -> Result<()> {
        if !self.can_repair(&fault) {
            return Err(fault);
        }
        self.spend(1, REPAIR_SIZE)?;
        self.repairs
            .push(LoadWarning::new(fault.in_file(self.source.name()), repair));
        Ok(())
    }
}
