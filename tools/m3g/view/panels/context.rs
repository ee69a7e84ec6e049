//! What the panels are lent to show, and what they ask for in return.

use std::path::PathBuf;

use egui::{Button, Ui, WidgetText};
use m3g::player::{Catalog, Document, Transport};
use m3g::{AnimationController, Handle};

use crate::view::command::Command;
use crate::view::export::Export;
use crate::view::frame_times::FrameTimes;
use crate::view::picture::{DisplayOptions, Picture};
use crate::view::thumbnails::Thumbnails;

/// What follows the pointer within a frame is lent mutably: the camera, the selection and the playhead.
pub struct Shown<'a> {
    pub catalog: &'a Catalog,
    pub current: usize,
    pub thumbnails: &'a mut Thumbnails,
    pub document: Option<&'a mut Document>,
    pub warnings: &'a [String],
    pub is_loading: bool,
    pub exports: &'a [Export],
    pub transport: &'a mut Transport,
    pub display: DisplayOptions,
    pub picture: &'a mut Picture,
    pub frame_times: &'a FrameTimes,
    pub error: Option<&'a str>,
    pub toast: Option<&'a str>,
}

/// Something that the user has asked for.
#[derive(Debug)]
pub enum Action {
    Command(Command),
    OpenEntry(usize),
    /// A model to open, or an image to put on this one.
    Receive(PathBuf),
    ExportTo(PathBuf),
    CancelExport(usize),
    ToggleClip(Handle<AnimationController>),
    SoloClip(Handle<AnimationController>),
    DismissError,
}

/// Which panels are open, and where they were left.
#[derive(Default)]
pub struct Layout {
    pub are_hidden: bool,
    pub shows_help: bool,
    pub hides_lanes: bool,
    /// Where the pointer was in the last frame of a drag in the picture.
    pub grip: Option<egui::Pos2>,
    /// The model that the list was last scrolled to.
    pub revealed_model: Option<usize>,
}

/// One frame of the panels.
pub struct Context<'a> {
    pub shown: Shown<'a>,
    pub layout: &'a mut Layout,
    pub actions: Vec<Action>,
}

impl Context<'_> {
    /// A button that asks for a command, lit while what that switches is on.
    pub fn button(&mut self, ui: &mut Ui, command: Command, text: impl Into<WidgetText>) {
        let button = Button::selectable(self.is_on(command), text.into());
        if ui
            .add(button)
            .on_hover_text(command.hint(ui.ctx()))
            .clicked()
        {
            self.actions.push(Action::Command(command));
        }
    }

    fn is_on(&self, command: Command) -> bool {
        let Shown {
            display, transport, ..
        } = &self.shown;
        match command {
            Command::Toggle(overlay) => display.overlays.has(overlay),
            Command::Antialias => display.antialias,
            Command::Phone => display.phone,
            Command::Loop => transport.is_looping,
            Command::Panels => !self.layout.are_hidden,
            Command::Help => self.layout.shows_help,
            _ => false,
        }
    }
}
