//! One load, from the first file through every file that it refers to.
//!
//! An external reference must be loaded before the objects after it can be read. The files that
//! wait for one are kept on a stack of our own, so a long chain of them cannot overflow the
//! thread's.

mod external;
mod fields;
mod identify;
mod objects;
mod records;
mod report;
mod sections;
mod table;

use std::collections::HashSet;

use external::{Target, Wanted};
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
use super::{LoadError, LoadErrorKind, Loaded, Loader, Source, image, links, text};
use crate::scene::{Handle, Object3D, Scene};

/// A file that is being read.
struct OpenFile {
    records: Records,
    table: Table,
}

impl OpenFile {
    /// Numbers what the current record, an external reference, has come to.
    fn push_external(&mut self, entries: Vec<Entry>) {
        self.records.take_numbers(entries.len());
        entries
            .into_iter()
            .for_each(|entry| self.table.push(entry.external()));
    }
}

/// Why [`Load::read_on`] returned.
enum Pause {
    /// The file needs something of this other file first.
    Needs(Box<OpenFile>, Wanted),
    Finished,
}

struct Load<'a> {
    loader: &'a Loader,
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
    /// Once a file has asked for them, the reference objects and their parents, which no file may
    /// change or drop.
    callers: HashSet<Handle<Object3D>>,
}

pub(super) fn load(
    scene: &mut Scene,
    source: &Source,
    loader: &Loader,
    report: &mut Report,
) -> Result<Loaded> {
    let mut load = Load {
        loader,
        scene,
        report,
        budget: Budget::new(loader.limits),
        finder: Finder::default(),
        open_paths: HashSet::new(),
        files: Vec::new(),
        file_paths: HashSet::new(),
        borrowed: Vec::new(),
        callers: HashSet::new(),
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
        let mut waiting: Vec<(OpenFile, Wanted)> = Vec::new();
        let mut file = self.open(source.clone())?;
        loop {
            let is_whole = match self.read_on(&mut file) {
                Ok(Pause::Needs(next, wanted)) => {
                    waiting.push((std::mem::replace(&mut file, *next), wanted));
                    continue;
                }
                Ok(Pause::Finished) => true,
                Err(error) if waiting.is_empty() => return Err(error),
                Err(error) => self.report.fail(error).map(|()| false)?,
            };
            let Some((mut referrer, wanted)) = waiting.pop() else {
                return self.finish(file);
            };
            let entries = if is_whole {
                self.pick(&wanted, file.table.roots().collect())?
            } else {
                wanted.lost()
            };
            referrer.push_external(entries);
            self.borrowed.extend(file.table.all_objects());
            self.open_paths.remove(file.records.source.path());
            file = referrer;
        }
    }

    fn open(&mut self, source: Source) -> Result<OpenFile> {
        let records = Records::open(source, self.loader.version, &mut self.budget, self.report)?;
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
                RecordType::Unsupported(class) => {
                    let fields = file.records.fields(self.report);
                    objects::read_unsupported(
                        class,
                        fields,
                        self.scene,
                        &mut file.table,
                        &mut self.budget,
                    )
                }
                RecordType::Header => {
                    let error =
                        LoadError::new(LoadErrorKind::Structure, "the file has a second header");
                    Err(file.records.fields(self.report).place(error))
                }
                RecordType::ExternalReference
                | RecordType::ExternalObjects
                | RecordType::ExternalImage => match self.follow(kind, &file.records) {
                    Ok(Target::File(next, wanted)) => return Ok(Pause::Needs(next, wanted)),
                    Ok(Target::Ready(entries)) => {
                        file.push_external(entries);
                        continue;
                    }
                    Err(error) => Err(error),
                },
            };
            file.table
                .push(entry.or_else(|error| self.report.fail(error).map(|()| Entry::LOST))?);
        }
        objects::align_forward(self.scene, &mut file.table, self.report)?;
        Ok(Pause::Finished)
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
                .filter(|object| !kept.contains(object) && !self.callers.contains(object))
                .collect();
            if !dropped.is_empty() {
                self.scene.discard_where(|object| dropped.contains(&object));
            }
        }
        let version = file.records.version();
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
            version,
            files: std::mem::take(&mut self.files),
            warnings: Vec::new(),
        })
    }
}
