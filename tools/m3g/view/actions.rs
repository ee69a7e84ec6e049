//! Carrying out commands.

use std::io::Read;
use std::path::{Path, PathBuf};

use m3g::Orbit;
use m3g::glam::Vec3;
use m3g::player::ImageFile;

use super::app::App;
use super::command::{Command, Direction, Side};
use super::export::Export;
use super::panels::{Action, Chooser, Purpose};
use crate::failure::{Failure, Result};
use crate::input::{self, Inputs};
use m3g::player::Document;
use m3g::player::Viewpoint;

/// One frame at 30 a second.
const STEP_MS: i32 = 33;

impl App {
    pub fn act(&mut self, action: Action) {
        match action {
            Action::Command(command) => self.perform(command),
            Action::OpenEntry(number) => self.open_entry(number),
            Action::Receive(file) => self.receive(file),
            Action::ExportTo(path) => {
                let outcome = self.export_to(path);
                self.report(outcome);
            }
            Action::CancelExport(number) => drop(self.exports.remove(number)),
            Action::ToggleClip(clip) => self.switch_clips(|document| document.toggle(clip)),
            Action::SoloClip(clip) => self.switch_clips(|document| document.solo(clip)),
            Action::DismissError => self.error = None,
        }
    }

    fn switch_clips(
        &mut self,
        switch: impl FnOnce(&mut Document) -> Result<(), m3g::player::Error>,
    ) {
        if let Some(document) = &mut self.document {
            let outcome = switch(document);
            self.transport.set_length(document.length());
            self.report(outcome.map_err(Into::into));
        }
    }

    pub fn perform(&mut self, command: Command) {
        let time = self.transport.time();
        match command {
            Command::Open => {
                let folder = self.entry().and_then(|entry| entry.file.as_ref()?.parent());
                self.panels.chooser = Some(Chooser::new(
                    Purpose::Open,
                    folder.unwrap_or(Path::new("")),
                    "",
                ));
            }
            Command::Screenshot => self.offer_export("png"),
            Command::Export => self.offer_export(if self.transport.length() > 0 {
                "gif"
            } else {
                "glb"
            }),
            Command::Reload => self.reload(),
            Command::PreviousModel => self.open_entry(self.current.wrapping_sub(1)),
            Command::NextModel => self.open_entry(self.current + 1),
            Command::Quit => self.wants_to_quit = true,

            Command::PlayOrPause => self.transport.toggle(),
            Command::Step(Direction::Back) => self.transport.seek(time - STEP_MS),
            Command::Step(Direction::Forward) => self.transport.seek(time.saturating_add(STEP_MS)),
            Command::StepToKey(direction) => {
                let key = self
                    .document
                    .as_ref()
                    .and_then(|document| next_key(document, time, direction));
                self.transport.seek(key.unwrap_or(time));
            }
            Command::ToStart => self.transport.seek(0),
            Command::ToEnd => self.transport.seek(i32::MAX),
            Command::Slower => self.transport.shift_speed(-1),
            Command::Faster => self.transport.shift_speed(1),
            Command::Loop => self.transport.is_looping ^= true,

            Command::Toggle(overlay) => self.display.overlays.toggle(overlay),
            Command::Antialias => self.display.antialias ^= true,
            Command::Phone => self.display.phone ^= true,
            Command::Panels => self.panels.layout.are_hidden ^= true,
            Command::Help => self.panels.layout.shows_help ^= true,
            Command::Dismiss if self.panels.layout.shows_help => {
                self.panels.layout.shows_help = false
            }
            Command::Dismiss if self.error.is_some() => self.error = None,

            Command::Dismiss => self.edit(|it| it.selection = None),
            Command::SelectParent => self.edit(|it| {
                it.selection = it
                    .selection
                    .map(|node| it.player.scene().parent(node).unwrap_or(node))
            }),
            Command::Hide => self.edit(|it| {
                it.selection
                    .into_iter()
                    .for_each(|node| it.player.toggle_visibility(node))
            }),
            Command::Unhide => self.edit(|it| it.player.reset_visibility()),
            Command::FrameAll => self.edit(|it| it.player.frame(None)),
            Command::FrameSelection => self.edit(|it| it.player.frame(it.selection)),
            Command::SwapUp => self.edit(swap_up),
            Command::NextCamera => self.edit(next_camera),
            Command::LookFrom(side) => self.edit(|it| look_from(it, side)),
        }
    }

    /// Takes a file that was dropped or chosen: an image as a texture, anything else to open.
    pub fn receive(&mut self, file: PathBuf) {
        if !is_image(&file) {
            return self.open(Inputs {
                files: vec![file],
                root: None,
            });
        }
        if self.opening.is_some() {
            // It was dropped together with its model.
            self.first_texture = Some(file);
            return;
        }
        let no_model = || {
            Failure::in_file(
                file.display(),
                "an image needs a model to go on; open one first",
            )
        };
        let outcome = self
            .document
            .as_mut()
            .ok_or_else(no_model)
            .and_then(|document| Ok(document.override_texture(ImageFile::open(&file)?)?));
        self.report(outcome);
        self.list_warnings();
        self.panels.forget_images();
        self.watch_files();
    }

    pub fn export_to(&mut self, path: PathBuf) -> Result {
        if let (Some(document), Some(picture)) = (&self.document, self.picture.screenshot()) {
            self.exports.push(Export::start(
                path,
                document,
                picture,
                self.display.bind_options(),
                &self.waker,
            )?);
        }
        Ok(())
    }

    fn offer_export(&mut self, extension: &str) {
        if let Some(document) = &self.document {
            let name = format!("{}.{extension}", input::stem(&document.model().source));
            self.panels.chooser = Some(Chooser::new(Purpose::Save, Path::new(""), &name));
        }
    }

    fn edit(&mut self, change: impl FnOnce(&mut Document)) {
        self.document.as_mut().map(change);
    }
}

/// The nearest key of the selection, or if that has none, of any controller that is on.
fn next_key(document: &Document, time: i32, direction: Direction) -> Option<i32> {
    let mut keys = document.selection_keys();
    if keys.is_empty() {
        keys.extend(
            document
                .lanes()
                .iter()
                .filter(|lane| document.is_on(lane.controller))
                .flat_map(|lane| &lane.keys),
        );
    }
    match direction {
        Direction::Back => keys.into_iter().filter(|&key| key < time).max(),
        Direction::Forward => keys.into_iter().filter(|&key| key > time).min(),
    }
}

fn next_camera(Document { player, .. }: &mut Document) {
    let next = if let Viewpoint::Stored(index) = player.viewpoint() {
        index + 1
    } else {
        0
    };
    if next < player.cameras().len() {
        player.look_from(Viewpoint::Stored(next));
    } else {
        player.return_to_free_camera();
    }
}

fn look_from(Document { player, .. }: &mut Document, side: Side) {
    let (yaw, pitch) = match side {
        Side::Front => (0.0, 0.0),
        Side::Right => (90.0, 0.0),
        Side::Top => (0.0, 90.0),
    };
    let was_framing = player.viewpoint() == Viewpoint::Framing;
    player.look_from(Viewpoint::Free(
        player.orbit_to_move().with_angles(yaw, pitch),
    ));
    if was_framing {
        player.look_from(Viewpoint::Framing);
    }
}

/// Files do not say which way is up, and exporters disagree.
fn swap_up(Document { player, .. }: &mut Document) {
    let up = if player.orbit().up == Vec3::Z {
        Vec3::Y
    } else {
        Vec3::Z
    };
    player.look_from(Viewpoint::Free(Orbit::new().with_up(up)));
    player.look_from(Viewpoint::Framing);
}

/// Goes by content, since the images of games often have no extension.
fn is_image(file: &Path) -> bool {
    let mut start = [0; 3];
    let is_read = file.is_file()
        && std::fs::File::open(file)
            .and_then(|mut it| it.read_exact(&mut start))
            .is_ok();
    is_read && matches!(&start, b"\x89PN" | b"\xff\xd8\xff")
}
