//! The frame of a file: its identifier, header and sections.

use std::ops::Range;

use miniz_oxide::inflate::{self, TINFLStatus};

use super::fields::Result;
use super::report::Report;
use crate::loader::LoadErrorKind::{self, Checksum, Structure, Truncated};
use crate::loader::format::{IDENTIFIER, SectionHead, checksum_matches};
use crate::loader::limits::Budget;
use crate::loader::{BytePosition, LoadError, Source};

/// A section's objects, ready to be read.
#[derive(Debug)]
pub(super) struct Payload {
    bytes: Bytes,
    pub position: BytePosition,
}

#[derive(Debug)]
enum Bytes {
    Stored(Range<usize>),
    Inflated(Vec<u8>),
}

impl Payload {
    pub fn bytes<'a>(&'a self, source: &'a Source) -> &'a [u8] {
        match &self.bytes {
            Bytes::Stored(range) => &source.bytes()[range.clone()],
            Bytes::Inflated(bytes) => bytes,
        }
    }
}

/// Walks the sections of a file, inflating one at a time.
#[derive(Debug)]
pub(super) struct Sections {
    offset: usize,
    number: usize,
}

impl Sections {
    pub fn new(source: &Source) -> Result<Self> {
        source.check_identifier()?;
        Ok(Self {
            offset: IDENTIFIER.len(),
            number: 0,
        })
    }

    /// The bytes of the file up to the end of the section last read.
    pub fn consumed(&self) -> usize {
        self.offset
    }

    /// Whether a section follows, in a file whose header states the size `stated`.
    ///
    /// The stated size decides where it can. Where it is wrong, the data has to: the file ends
    /// at the first thing that is not a section, so that padding or the next file of a pack may
    /// follow.
    pub fn has_next(&self, source: &Source, stated: usize) -> bool {
        let rest = &source.bytes()[self.offset..];
        if rest.is_empty() || (self.offset == stated && self.number > 1) {
            return false;
        }
        let promised = stated >= self.offset + SectionHead::OVERHEAD;
        let is_padding = || rest.starts_with(&IDENTIFIER) || rest.iter().all(|&byte| byte == 0);
        SectionHead::parse(rest).is_some_and(|head| head.is_plausible())
            || (promised && !is_padding())
    }

    pub fn next(
        &mut self,
        source: &Source,
        budget: &mut Budget,
        report: &mut Report,
    ) -> Result<Payload> {
        let reader = SectionReader {
            source,
            start: self.offset,
            number: self.number,
        };
        let head = reader.head()?;
        self.offset += head.total_length;
        self.number += 1;

        if !checksum_matches(&source.bytes()[reader.start..self.offset]) {
            report.repair(
                reader.fault(Checksum, "has a wrong checksum"),
                "read all the same",
            )?;
        }
        let first = reader.start + SectionHead::SIZE;
        let stored = first..first + head.total_length - SectionHead::OVERHEAD;
        let payload = if head.compression == SectionHead::STORED {
            Payload {
                bytes: Bytes::Stored(stored),
                position: BytePosition::in_file(first),
            }
        } else {
            let bytes = reader.inflate(&source.bytes()[stored], head, budget, report)?;
            let position = BytePosition {
                offset: 0,
                inflated_section: Some(reader.number),
            };
            Payload {
                bytes: Bytes::Inflated(bytes),
                position,
            }
        };

        let (stated, found) = (head.uncompressed_length, payload.bytes(source).len());
        if stated != found {
            let complaint =
                format!("states an uncompressed size of {stated} bytes, but holds {found}");
            report.repair(
                reader.fault(Structure, &complaint),
                "all that it holds is read",
            )?;
        }
        Ok(payload)
    }
}

struct SectionReader<'a> {
    source: &'a Source,
    start: usize,
    number: usize,
}

impl SectionReader<'_> {
    fn fault(&self, kind: LoadErrorKind, complaint: &str) -> LoadError {
        self.place(LoadError::new(
            kind,
            format_args!("section {} {complaint}", self.number),
        ))
    }

    fn place(&self, error: impl Into<LoadError>) -> LoadError {
        error
            .into()
            .in_file(self.source.name())
            .at(BytePosition::in_file(self.start))
    }

    /// Reads the head, and tests that the whole section is there.
    fn head(&self) -> Result<SectionHead> {
        let rest = &self.source.bytes()[self.start..];
        let truncated = |needed| {
            let left = rest.len();
            let complaint =
                format!("is truncated: it needs {needed} bytes, but the file ends after {left}");
            self.fault(Truncated, &complaint)
        };
        let head = SectionHead::parse(rest).ok_or_else(|| truncated(SectionHead::OVERHEAD))?;
        let SectionHead {
            compression,
            total_length,
            ..
        } = head;
        if compression > SectionHead::ZLIB {
            Err(self.fault(
                Structure,
                &format!("has the unknown compression {compression}"),
            ))
        } else if total_length < SectionHead::OVERHEAD {
            Err(self.fault(
                Structure,
                &format!("has the impossible length {total_length}"),
            ))
        } else if total_length > rest.len() {
            Err(truncated(total_length))
        } else {
            Ok(head)
        }
    }

    fn inflate(
        &self,
        stream: &[u8],
        head: SectionHead,
        budget: &mut Budget,
        report: &mut Report,
    ) -> Result<Vec<u8>> {
        let stated = head.uncompressed_length;
        if stated == 0 {
            return Ok(Vec::new());
        }
        budget
            .spend_bytes(stated as u64)
            .map_err(|error| self.place(error))?;
        let mut bytes = vec![0; stated];
        match inflate::decompress_slice_iter_to_slice(&mut bytes, [stream].into_iter(), true, false)
        {
            Ok(length) => {
                bytes.truncate(length);
                Ok(bytes)
            }
            Err(status @ (TINFLStatus::HasMoreOutput | TINFLStatus::Adler32Mismatch)) => {
                drop(bytes);
                if status == TINFLStatus::Adler32Mismatch {
                    let fault = self.fault(Checksum, "has a wrong checksum in its zlib stream");
                    report.repair(fault, "read all the same")?;
                }
                self.inflate_unchecked(stream, budget)
            }
            Err(_) => Err(self.damaged()),
        }
    }

    /// Inflates a stream whatever its size and its own checksum.
    fn inflate_unchecked(&self, stream: &[u8], budget: &mut Budget) -> Result<Vec<u8>> {
        const ZLIB_HEADER: usize = 2;
        let deflate = stream.get(ZLIB_HEADER..).unwrap_or_default();
        let most = usize::try_from(budget.bytes_left()).unwrap_or(usize::MAX);
        let bytes = inflate::decompress_to_vec_with_limit(deflate, most).map_err(|error| {
            match error.status {
                TINFLStatus::HasMoreOutput => self.place(budget.bytes_exhausted()),
                _ => self.damaged(),
            }
        })?;
        budget
            .spend_bytes(bytes.len() as u64)
            .map_err(|error| self.place(error))?;
        Ok(bytes)
    }

    fn damaged(&self) -> LoadError {
        self.fault(Structure, "cannot be inflated: its zlib stream is damaged")
    }
}
