//! Following external references.

use std::collections::{HashMap, HashSet};

use super::fields::{Fields, Result};
use super::objects::ImageLayout;
use super::records::Records;
use super::table::Entry;
use super::{Load, Mode, OpenFile};
use crate::loader::files::Finder;
use crate::loader::format::RecordType;
use crate::loader::{LimitExceeded, LoadError, LoadErrorKind, Source, Strictness, image};
use crate::scene::{Handle, Image2D, Node, Object3D};

const STAND_IN: &str = "a placeholder stands in for an image, and anything else is left out";

/// What an external reference leads to.
pub(super) enum Target {
    Ready(Vec<Entry>),
    File(Box<OpenFile>, Wanted),
}

/// What a reference takes of the file that it names.
pub(super) struct Wanted {
    choice: Choice,
    /// Where a fault is to be placed.
    place: LoadError,
}

enum Choice {
    FirstRoot,
    UserIds(Vec<i32>),
    Image(ImageLayout),
}

impl Wanted {
    /// What stands in the table if the file cannot be had.
    pub fn lost(&self) -> Vec<Entry> {
        match &self.choice {
            Choice::UserIds(ids) => vec![Entry::LOST; ids.len()],
            Choice::FirstRoot | Choice::Image(_) => vec![Entry::LOST],
        }
    }

    fn fault(&self, kind: LoadErrorKind, message: impl std::fmt::Display) -> LoadError {
        self.place.replace_cause(LoadError::new(kind, message))
    }
}

fn read_reference(kind: RecordType, mut fields: Fields<'_>) -> Result<(String, Wanted)> {
    let uri = fields.string("URI")?;
    let place = fields.invalid("is wrong");
    let choice = match kind {
        RecordType::ExternalObjects => Choice::UserIds(
            fields
                .list("user IDs", 4)?
                .as_chunks()
                .0
                .iter()
                .copied()
                .map(i32::from_le_bytes)
                .collect(),
        ),
        RecordType::ExternalImage => Choice::Image(ImageLayout::read(&mut fields)?),
        _ => Choice::FirstRoot,
    };
    fields.finish()?;
    Ok((uri, Wanted { choice, place }))
}

impl Load<'_> {
    /// Finds what the current record, an external reference, names.
    pub(super) fn follow(&mut self, kind: RecordType, records: &Records) -> Result<Target> {
        let (uri, wanted) = read_reference(kind, records.fields(self.report))?;
        let placed = |error| wanted.place.replace_cause(error);
        if let Choice::UserIds(ids) = &wanted.choice {
            ids.iter()
                .try_for_each(|_| self.budget.spend_object())
                .map_err(placed)?;
            if uri.is_empty() {
                let roots = self.loader.reference_objects.iter().copied();
                if self.callers.is_empty() {
                    let objects = self.scene.reachable_from(roots.clone());
                    let parent = |object: Handle<Object3D>| {
                        Some(self.scene.parent(object.downcast::<Node>()?)?.erase())
                    };
                    self.callers.extend(
                        objects
                            .flat_map(|object| [Some(object), parent(object)])
                            .flatten(),
                    );
                }
                return self
                    .find_all(&wanted, ids, roots.map(Entry::new).collect())
                    .map(Target::Ready);
            }
        }
        self.budget.spend_file().map_err(placed)?;
        let Some(found) = self.find(&records.source, &uri, &wanted.place)? else {
            return Ok(Target::Ready(wanted.lost()));
        };
        if self.open_paths.contains(found.path()) {
            let message =
                format!("the reference \"{uri}\" closes a cycle of files that refer to each other");
            return Err(wanted.fault(LoadErrorKind::Cycle, message));
        }
        if self.file_paths.insert(found.path().to_owned()) {
            self.files.push(found.clone());
        }
        let error = if image::is_image(found.bytes()) {
            match self.add_image(&found) {
                Ok(image) => {
                    return self
                        .pick(&wanted, vec![Entry::new(image)])
                        .map(Target::Ready);
                }
                Err(error) => error,
            }
        } else {
            match self.open(found) {
                Ok(file) => return Ok(Target::File(Box::new(file), wanted)),
                Err(error) => error,
            }
        };
        if !matches!(error.kind(), LoadErrorKind::Image | LoadErrorKind::NotM3g) {
            return Err(error);
        }
        self.report.repair(error, STAND_IN)?;
        Ok(Target::Ready(wanted.lost()))
    }

    /// What is wanted of a file with these roots.
    pub(super) fn pick(&mut self, wanted: &Wanted, roots: Vec<Entry>) -> Result<Vec<Entry>> {
        let first = roots.first().copied().unwrap_or(Entry::LOST);
        match &wanted.choice {
            Choice::FirstRoot => Ok(vec![first]),
            Choice::UserIds(ids) => {
                let entries = self.find_all(wanted, ids, roots)?;
                self.cut_loose(&entries)
                    .map_err(|error| wanted.place.replace_cause(error))?;
                Ok(entries)
            }
            Choice::Image(layout) => {
                let Some(image) = first.object.and_then(|object| object.downcast::<Image2D>())
                else {
                    self.report.repair(
                        wanted.fault(
                            LoadErrorKind::Reference,
                            "the reference is to an image, but the file holds none",
                        ),
                        STAND_IN,
                    )?;
                    return Ok(wanted.lost());
                };
                let given = &self.scene[image];
                let mut converted = given
                    .to_format(layout.format)
                    .with_mipmapped(layout.is_mipmapped);
                *converted = Object3D::clone(given);
                if self.callers.contains(&image.erase()) {
                    self.budget
                        .spend_image(given.width(), given.height())
                        .map_err(|error| wanted.place.replace_cause(error))?;
                    return Ok(vec![Entry::new(self.scene.add(converted).erase())]);
                }
                self.scene[image] = converted;
                Ok(vec![first])
            }
        }
    }

    /// The first object with each user ID that the roots lead to.
    fn find_all(&mut self, wanted: &Wanted, ids: &[i32], roots: Vec<Entry>) -> Result<Vec<Entry>> {
        let mut by_id = HashMap::new();
        for object in self
            .scene
            .reachable_from(roots.iter().filter_map(|root| root.object))
        {
            self.budget
                .spend_bytes(size_of_val(&object) as u64)
                .map_err(|error| wanted.place.replace_cause(error))?;
            by_id.entry(self.scene[object].user_id()).or_insert(object);
        }
        let height = roots.iter().map(|root| root.height).max().unwrap_or(1);
        let entry = |id| match by_id.get(id) {
            Some(&object) => Ok(Entry::new(object).with_height(height)),
            None => {
                let fault = wanted.fault(
                    LoadErrorKind::Reference,
                    format_args!("no object that is referred to has the user ID {id}"),
                );
                self.report.repair(fault, STAND_IN).map(|()| Entry::LOST)
            }
        };
        ids.iter().map(entry).collect()
    }

    /// Frees picked nodes of the parents that are not picked, so that they can be given others.
    /// The caller's own trees stay whole.
    fn cut_loose(&mut self, entries: &[Entry]) -> Result<(), LimitExceeded> {
        let nodes: HashSet<_> = entries
            .iter()
            .filter_map(|entry| entry.object?.downcast::<Node>())
            .collect();
        // Each node climbs its tree. Charging for the climb keeps loading linear.
        let height = entries.iter().map(|entry| entry.height).max().unwrap_or(0);
        self.budget
            .spend_bytes(8 * nodes.len() as u64 * u64::from(height))?;
        let tops = nodes.iter().copied().filter(|&node| {
            !self
                .scene
                .ancestors(node)
                .any(|above| nodes.contains(&above) || self.callers.contains(&above.erase()))
        });
        for node in Vec::from_iter(tops) {
            // A bone cannot leave its mesh, which is an error only if it is then made a child.
            self.scene.detach(node).ok();
        }
        Ok(())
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
}
