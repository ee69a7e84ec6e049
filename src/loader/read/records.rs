//! A file as a sequence of object records, with the rules on what goes in which section.

use std::ops::Range;

use super::fields::{Fields, Record, Result};
use super::report::Report;
use super::sections::{Payload, Sections};
use crate::loader::LoadErrorKind::{self, Structure, Truncated};
use crate::loader::format::{RECORD_HEAD, RecordType};
use crate::loader::limits::Budget;
use crate::loader::{LoadError, Source};
use crate::scene::Version;

/// What the header object says.
#[derive(Debug, Default)]
struct Header {
    version: Version,
    has_references: bool,
    total_size: usize,
    authoring: String,
    /// The fault to report if `total_size` proves wrong, placed at that field.
    size_field: Option<LoadError>,
}

/// Steps through the records of one file.
#[derive(Debug)]
pub(super) struct Records {
    pub source: Source,
    header: Header,
    sections: Sections,
    payload: Payload,
    /// How many sections with objects came before this one, which makes the header's 0.
    rank: usize,
    /// The current record: its number, its type, and its data within the payload.
    index: u32,
    kind: RecordType,
    data: Range<usize>,
    reported_order: bool,
}

impl Records {
    /// Reads as far as the end of the header, whose version may be `latest` at most.
    pub fn open(
        source: Source,
        latest: Version,
        budget: &mut Budget,
        report: &mut Report,
    ) -> Result<Self> {
        let mut sections = Sections::new(&source)?;
        let payload = sections.next(&source, budget, report)?;
        let mut records = Self {
            source,
            header: Header::default(),
            sections,
            payload,
            rank: 0,
            index: 0,
            kind: RecordType::Header,
            data: 0..0,
            reported_order: false,
        };
        if records.section_is_spent() || records.step()? != RecordType::Header {
            return Err(records.fault("the file does not start with a header object"));
        }
        records.header = read_header(&mut records.fields(report), latest)?;
        if records.payload.position.inflated_section.is_some() {
            report.repair(
                records.fault("the header is compressed"),
                "read all the same",
            )?;
        }
        Ok(records)
    }

    /// Moves to the next record and returns its type, or `None` at the end of the file.
    pub fn advance(
        &mut self,
        budget: &mut Budget,
        report: &mut Report,
    ) -> Result<Option<RecordType>> {
        let enters_section = self.section_is_spent();
        while self.section_is_spent() {
            if !self.sections.has_next(&self.source, self.header.total_size) {
                self.finish(report)?;
                return Ok(None);
            }
            self.payload = self.sections.next(&self.source, budget, report)?;
            self.data = 0..0;
        }
        self.rank += usize::from(enters_section);
        let kind = self.step()?;
        budget
            .spend_object()
            .map_err(|error| self.fields(report).place(error))?;
        if let Some(complaint) = self.misplacement()
            && !std::mem::replace(&mut self.reported_order, true)
        {
            let mut fields = self.fields(report);
            fields.repair(
                fields.place(LoadError::new(Structure, complaint)),
                "read all the same",
            )?;
        }
        Ok(Some(kind))
    }

    /// A cursor at the start of the current record.
    pub fn fields<'a>(&'a self, report: &'a mut Report) -> Fields<'a> {
        let record = Record {
            index: self.index,
            kind: self.kind,
            version: self.header.version,
            data: &self.payload.bytes(&self.source)[self.data.clone()],
            position: self.payload.position.plus(self.data.start),
        };
        Fields::new(record, self.source.name(), report)
    }

    pub fn version(&self) -> Version {
        self.header.version
    }

    /// Has the current record take `count` object numbers in place of one.
    pub fn take_numbers(&mut self, count: usize) {
        self.index = (self.index - 1).saturating_add(count as u32);
    }

    pub fn into_authoring(self) -> String {
        self.header.authoring
    }

    fn section_is_spent(&self) -> bool {
        self.data.end == self.payload.bytes(&self.source).len()
    }

    fn fault(&self, message: impl std::fmt::Display) -> LoadError {
        LoadError::new(Structure, message).in_file(self.source.name())
    }

    /// Reads the type and length of the record after the current one in this section.
    fn step(&mut self) -> Result<RecordType> {
        let start = self.data.end;
        let index = self.index.saturating_add(1);
        let fault = |message: String| self.fault(message).at(self.payload.position.plus(start));
        let rest = &self.payload.bytes(&self.source)[start..];
        let Some((&[code, length @ ..], rest)) = rest.split_first_chunk::<RECORD_HEAD>() else {
            return Err(fault(format!(
                "the section ends inside the type and length of object {index}"
            )));
        };
        let Some(kind) = RecordType::from_code(code, self.header.version) else {
            return Err(fault(format!("object {index} has the unknown type {code}")));
        };
        let (length, left) = (u32::from_le_bytes(length) as usize, rest.len());
        if length > left {
            let message = format!("length is {length} bytes, but the section ends after {left}");
            return Err(fault(message)
                .in_object(index, kind, self.header.version)
                .in_field("length"));
        }
        (self.index, self.kind) = (index, kind);
        self.data = start + RECORD_HEAD..start + RECORD_HEAD + length;
        Ok(kind)
    }

    /// Why the current record may not be in this section, if it may not.
    fn misplacement(&self) -> Option<&'static str> {
        let is_reference = self.kind.is_external();
        match (self.rank, self.header.has_references, is_reference) {
            (0, ..) => Some("the header's section holds another object"),
            (_, false, true) => Some("the header says that there are no external references"),
            (1, true, false) if self.index == 2 => {
                Some("the header announces external references, but none comes first")
            }
            (1, true, false) => Some("the section of external references holds another object"),
            (2.., true, true) => Some("an external reference lies outside their section"),
            _ => None,
        }
    }

    fn finish(&mut self, report: &mut Report) -> Result<()> {
        let (stated, found) = (self.header.total_size, self.sections.consumed());
        let size = format!("total file size is {stated} bytes, but the file ends after {found}");
        let is_empty = self.kind == RecordType::Header;
        if is_empty && self.index == 1 && stated > found {
            let message = format!("the file is truncated after its header: {size}");
            return Err(LoadError::new(Truncated, message).in_file(self.source.name()));
        }
        if is_empty && self.index == 1 {
            return Err(self.fault("the file is empty: it holds no object but its header"));
        }
        if stated != found
            && let Some(field) = self.header.size_field.take()
        {
            report.tolerate(
                field.replace_cause(LoadError::new(Structure, size)),
                "the sections that are there are read",
            )?;
        }
        Ok(())
    }
}

fn read_header(fields: &mut Fields<'_>, latest: Version) -> Result<Header> {
    let version = match fields.array("version")? {
        [1, 0] => Version::V1,
        [2, 0] if latest >= Version::V2 => Version::V2,
        [1, minor] => {
            let fault = fields.error(
                LoadErrorKind::Version,
                format_args!("is 1.{minor}, but M3G 1.x files say 1.0"),
            );
            fields.repair(fault, "read as 1.0")?;
            Version::V1
        }
        [major, minor] => {
            let supported = if latest >= Version::V2 {
                "the formats of M3G 1.x and 2.0 are"
            } else {
                "the format of M3G 1.0 and 1.1 is"
            };
            let complaint = format_args!("is {major}.{minor}; only {supported} supported");
            return Err(fields.error(LoadErrorKind::Version, complaint));
        }
    };
    let has_references = fields.bool("external references flag")?;
    let total_size = fields.u32("total file size")? as usize;
    let size_field = Some(fields.error(Structure, "is wrong"));
    fields.u32("approximate content size")?;
    let authoring = fields.string("authoring text")?;
    fields.finish()?;
    Ok(Header {
        version,
        has_references,
        total_size,
        authoring,
        size_field,
    })
}
