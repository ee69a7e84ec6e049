//! One load, from the first file through every file that it refers to.
//!
//! An external reference must be loaded before the objects after it can be read. The files that
//! wait for one are kept on a stack of our own, so a long chain of them cannot overflow the
//! thread's.

mod fields;
mod identify;
mod objects;
mod records;
mod report;
mod sections;
mod table;

use std::collections::HashSet;

use fields::Result;
pub(super) use identify::check_identifier;
#[cfg(feature = "gltf")]
pub(crate) use identify::lfs_pointer;
use records::Records;
pub(super) use report::{Mode, Report};
use table::{Entry, Table};

use super::files::Finder;
use super::format::RecordType;
use super::limits::Budget;
use super::{Limits, LoadError, LoadErrorKind, Loaded, Source, Strictness, image, links, text};
use crate::scene::{Handle, Object3D, Scene};

const STAND_IN: &str = "a placeholder stands in for an image, and anything else is left out";

/// A file that is being read.
struct OpenFile {
    records: Records,
    table: Table,
}

/// Why [`Load::read_on`] returned.
enum Pause {
    /// The file needs this other file first.
    Needs(Box<OpenFile>),
    Finished,
}

struct Load<'a> {
    scene: &'a mut Scene,
    report: &'a mut Report,
    budget: Budget,
    finder: Finder,
    /// The paths of the files that are open, among which a reference would close a cycle.
    open_paths: HashSet<String>,
    files: Vec<Source>,
    file_paths: HashSet<String>,
    /// The objects of referenced files, of which only those under a first root stay.
    borrowed: Vec<Handle<Object3D>>,
}

pub(super) fn load(
    scene: &mut Scene,
    source: &Source,
    limits: Limits,
    report: &mut Report,
) -> Result<Loaded> {
    let mut load = Load {
        scene,
        report,
        budget: Budget::new(limits),
        finder: Finder::default(),
        open_paths: HashSet::new(),
        files: Vec::new(),
        file_paths: HashSet::new(),
        borrowed: Vec::new(),
    };
    load.run(source)
        .map_err(|error| error.in_file(source.name()))
}

impl Load<'_> {
    fn run(&mut self, source: &Source) -> Result<Loaded> {
        self.budget.spend_bytes(source.bytes().len() as u64)?;
        if image::is_image(source.bytes()) {
            return Ok(Loaded {
                roots: vec![self.add_image(source)?],
                ..Loaded::default()
            });
        }
        let mut waiting: Vec<OpenFile> = Vec::new();
        let mut file = self.open(source.clone())?;
        loop {
            let root = match self.read_on(&mut file) {
                Ok(Pause::Needs(next)) => {
                    waiting.push(std::mem::replace(&mut file, *next));
                    continue;
                }
                Ok(Pause::Finished) => file.table.roots().next(),
                Err(error) if waiting.is_empty() => return Err(error),
                Err(error) => self.report.fail(error).map(|()| None)?,
            };
            let Some(mut referrer) = waiting.pop() else {
                return self.finish(file);
            };
            referrer.table.push(root.unwrap_or(Entry::LOST).external());
            self.borrowed.extend(file.table.all_objects());
            self.open_paths.remove(file.records.source.path());
            file = referrer;
        }
    }

    fn open(&mut self, source: Source) -> Result<OpenFile> {
        let records = Records::open(source, &mut self.budget, self.report)?;
        self.open_paths.insert(records.source.path().to_owned());
        Ok(OpenFile {
            records,
            table: Table::default(),
        })
    }

    fn read_on(&mut self, file: &mut OpenFile) -> Result<Pause> {
        while let Some(kind) = file.records.advance(&mut self.budget, self.report)? {
            let entry = match kind {
                RecordType::Object(class) => {
                    let fields = file.records.fields(self.report);
                    objects::read(class, fields, self.scene, &mut file.table, &mut self.budget)
                }
                RecordType::Header => {
                    let error =
                        LoadError::new(LoadErrorKind::Structure, "the file has a second header");
                    Err(file.records.fields(self.report).place(error))
                }
                RecordType::ExternalReference => match self.follow(&file.records) {
                    Ok(Target::File(next)) => return Ok(Pause::Needs(next)),
                    Ok(Target::Ready(entry)) => Ok(entry.external()),
                    Err(error) => Err(error),
                },
            };
            file.table
                .push(entry.or_else(|error| self.report.fail(error).map(|()| Entry::LOST))?);
        }
        Ok(Pause::Finished)
    }

    /// Finds what the current record, an external reference, names.
    fn follow(&mut self, records: &Records) -> Result<Target> {
        let mut fields = records.fields(self.report);
        let uri = fields.string("URI")?;
        let at_uri = fields.invalid("is wrong");
        fields.finish()?;

        self.budget
            .spend_file()
            .map_err(|error| at_uri.replace_cause(error))?;
        let Some(found) = self.find(&records.source, &uri, &at_uri)? else {
            return Ok(Target::Ready(Entry::LOST));
        };
        if self.open_paths.contains(found.path()) {
            let message =
                format!("the reference \"{uri}\" closes a cycle of files that refer to each other");
            return Err(at_uri.replace_cause(LoadError::new(LoadErrorKind::Cycle, message)));
        }
        if self.file_paths.insert(found.path().to_owned()) {
            self.files.push(found.clone());
        }

        let target = if image::is_image(found.bytes()) {
            self.add_image(&found)
                .map(|image| Target::Ready(Entry::new(image)))
        } else {
            self.open(found).map(|file| Target::File(Box::new(file)))
        };
        match target {
            Err(error) if matches!(error.kind(), LoadErrorKind::Image | LoadErrorKind::NotM3g) => {
                self.report
                    .repair(error, STAND_IN)
                    .map(|()| Target::Ready(Entry::LOST))
            }
            other => other,
        }
    }

    /// Reads the file that `uri` names or, where that is forgiven, the one it most likely meant.
    fn find(&mut self, from: &Source, uri: &str, at_uri: &LoadError) -> Result<Option<Source>> {
        let fault = match Finder::exact(from, uri, &mut self.budget) {
            Ok(found) => return Ok(Some(found)),
            Err(error) => at_uri.replace_cause(error),
        };
        if fault.is_limit() || self.report.mode == Mode::Load(Strictness::Strict) {
            return Err(fault);
        }
        let guess = self.finder.guess(from, uri, &mut self.budget);
        let guess = guess.map_err(|error| at_uri.replace_cause(error))?;
        match &guess {
            Some(found) => self
                .report
                .tolerate(fault, format_args!("{} is used instead", found.name()))?,
            None => self.report.repair(fault, STAND_IN)?,
        }
        Ok(guess)
    }

    fn add_image(&mut self, source: &Source) -> Result<Handle<Object3D>> {
        let in_file = |error: LoadError| error.in_file(source.name());
        let decoded = image::decode(source.bytes(), &mut self.budget).map_err(in_file)?;
        for (fault, repair) in decoded.repairs {
            self.report.tolerate(in_file(fault), repair)?;
        }
        Ok(self.scene.add(decoded.image).erase())
    }

    fn finish(&mut self, file: OpenFile) -> Result<Loaded> {
        if !self.borrowed.is_empty() {
            let kept = links::closure(self.scene, file.table.all_objects())?;
            let dropped: HashSet<_> = self
                .borrowed
                .iter()
                .filter(|object| !kept.contains(object))
                .collect();
            if !dropped.is_empty() {
                self.scene.discard_where(|object| dropped.contains(&object));
            }
        }
        let authoring = file.records.into_authoring();
        Ok(Loaded {
            roots: file
                .table
                .roots()
                .filter_map(|entry| entry.object)
                .collect(),
            numbered: file.table.numbered(),
            names: text::name_table(&authoring),
            authoring,
            files: std::mem::take(&mut self.files),
            warnings: Vec::new(),
        })
    }
}

/// What an external reference leads to.
enum Target {
    Ready(Entry),
    File(Box<OpenFile>),
}
