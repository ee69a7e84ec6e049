//! What keys and buttons can ask for, and the keys that do.

use egui::{Event, Key, KeyboardShortcut, Modifiers};

use super::overlays::Overlay;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Command {
    Open,
    Reload,
    Screenshot,
    Export,
    PreviousModel,
    NextModel,
    Quit,
    FrameAll,
    FrameSelection,
    NextCamera,
    LookFrom(Side),
    SwapUp,
    PlayOrPause,
    Step(Direction),
    StepToKey(Direction),
    ToStart,
    ToEnd,
    Slower,
    Faster,
    Loop,
    Toggle(Overlay),
    Antialias,
    Phone,
    Panels,
    Help,
    SelectParent,
    Hide,
    Unhide,
    Dismiss,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Front,
    Right,
    Top,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    Back,
    Forward,
}

/// A command, its key, and what it is called.
pub type Binding = (Command, KeyboardShortcut, &'static str);

const fn plain(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::NONE, key)
}

const fn shift(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::SHIFT, key)
}

const fn control(key: Key) -> KeyboardShortcut {
    KeyboardShortcut::new(Modifiers::COMMAND, key)
}

#[rustfmt::skip]
pub const BINDINGS: [(&str, &[Binding]); 5] = [
    ("Camera", &[
        (Command::FrameAll, plain(Key::A), "Frame everything"),
        (Command::FrameSelection, plain(Key::F), "Frame the selection"),
        (Command::NextCamera, plain(Key::C), "Next camera"),
        (Command::LookFrom(Side::Front), plain(Key::Num1), "From the front"),
        (Command::LookFrom(Side::Right), plain(Key::Num3), "From the right"),
        (Command::LookFrom(Side::Top), plain(Key::Num7), "From above"),
        (Command::SwapUp, plain(Key::Z), "Y or Z up"),
    ]),
    ("Time", &[
        (Command::PlayOrPause, plain(Key::Space), "Play or pause"),
        (Command::Step(Direction::Back), plain(Key::ArrowLeft), "Step back"),
        (Command::Step(Direction::Forward), plain(Key::ArrowRight), "Step forward"),
        (Command::StepToKey(Direction::Back), shift(Key::ArrowLeft), "Previous key"),
        (Command::StepToKey(Direction::Forward), shift(Key::ArrowRight), "Next key"),
        (Command::ToStart, plain(Key::Home), "To the start"),
        (Command::ToEnd, plain(Key::End), "To the end"),
        (Command::Slower, plain(Key::ArrowDown), "Slower"),
        (Command::Faster, plain(Key::ArrowUp), "Faster"),
        (Command::Loop, plain(Key::L), "Loop"),
    ]),
    ("Selection", &[
        (Command::SelectParent, plain(Key::U), "Select the parent"),
        (Command::Hide, plain(Key::V), "Hide or show"),
        (Command::Unhide, shift(Key::V), "Undo all hiding"),
        (Command::Dismiss, plain(Key::Escape), "Close, or deselect"),
    ]),
    ("Display", &[
        (Command::Toggle(Overlay::Wireframe), plain(Key::W), "Wireframe"),
        (Command::Toggle(Overlay::Skeleton), plain(Key::S), "Skeleton"),
        (Command::Toggle(Overlay::Bounds), plain(Key::B), "Bounds"),
        (Command::Toggle(Overlay::Normals), plain(Key::N), "Normals"),
        (Command::Toggle(Overlay::Grid), plain(Key::G), "Grid"),
        (Command::Antialias, plain(Key::M), "Antialias"),
        (Command::Phone, plain(Key::P), "Phone"),
        (Command::Panels, plain(Key::T), "Panels"),
        (Command::Help, plain(Key::H), "Shortcuts"),
    ]),
    ("Files", &[
        (Command::Open, control(Key::O), "Open"),
        (Command::Reload, plain(Key::F5), "Reload"),
        (Command::PreviousModel, plain(Key::PageUp), "Previous model"),
        (Command::NextModel, plain(Key::PageDown), "Next model"),
        (Command::Screenshot, control(Key::S), "Screenshot"),
        (Command::Export, control(Key::E), "Export"),
        (Command::Quit, control(Key::Q), "Quit"),
    ]),
];

fn bindings() -> impl Iterator<Item = &'static Binding> {
    BINDINGS.iter().flat_map(|(_, bindings)| *bindings)
}

impl Command {
    /// The commands whose keys were pressed since the last frame, in order. While a widget has the
    /// keyboard, only those with Ctrl count.
    pub fn pressed(egui: &egui::Context) -> Vec<Self> {
        let is_typing = egui.wants_keyboard_input();
        let command = |event: &Event| match *event {
            Event::Key { modifiers, .. } if is_typing && !modifiers.command => None,
            Event::Key {
                key: Key::F1 | Key::Questionmark,
                pressed: true,
                ..
            } => Some(Self::Help),
            Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } => bindings()
                .find(|(_, it, _)| it.logical_key == key && modifiers.matches_exact(it.modifiers))
                .map(|it| it.0),
            _ => None,
        };
        egui.input(|input| input.events.iter().filter_map(command).collect())
    }

    pub fn name(self) -> &'static str {
        bindings().find(|it| it.0 == self).map_or("", |it| it.2)
    }

    /// Its name and its key, for a tooltip.
    pub fn hint(self, egui: &egui::Context) -> String {
        let key = bindings()
            .find(|it| it.0 == self)
            .map(|it| egui.format_shortcut(&it.1));
        format!("{}  ({})", self.name(), key.unwrap_or_default())
    }
}
