//! Choosing a file to open or to write, by typing or by browsing.

use std::path::{Path, PathBuf};

use egui::text::{CCursor, CCursorRange};
use egui::{Align, Button, Id, Key, Label, Layout, Modal, RichText, ScrollArea, TextEdit, Ui};
use m3g::Escaped;

use super::context::Action;
use crate::view::export::Product;
use crate::{input, theme};
use m3g::player::Document;

const FORMATS: [(&str, &str); 8] = [
    ("png", "The picture as it is on screen"),
    ("jpg", "The picture, in fewer bytes"),
    ("gif", "The animation, through this camera"),
    ("apng", "The animation, with every colour kept"),
    ("mp4", "The animation as a video, made by ffmpeg"),
    ("glb", "The model, as binary glTF"),
    ("gltf", "The model, as glTF text"),
    ("m3g", "The model, as M3G"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Purpose {
    Open,
    Save,
}

#[derive(Debug)]
pub struct Chooser {
    purpose: Purpose,
    folder: PathBuf,
    /// Its folders, then its files.
    listing: Vec<(bool, PathBuf)>,
    name: String,
    refusal: Option<Refusal>,
    has_focused: bool,
}

#[derive(Debug)]
enum Refusal {
    Refused(String),
    /// Writing would replace this file.
    Exists(PathBuf),
}

enum Answer {
    Chosen(PathBuf),
    Cancelled,
}

/// Closes the chooser once it has its answer.
pub fn show(
    open: &mut Option<Chooser>,
    document: Option<&Document>,
    egui: &egui::Context,
) -> Option<Action> {
    let chooser = open.as_mut()?;
    let frame = egui::Frame::popup(&egui.style()).inner_margin(14);
    let modal = Modal::new(Id::new("chooser"))
        .frame(frame)
        .show(egui, |ui| chooser.ask(document, ui));
    let (purpose, is_dismissed) = (chooser.purpose, modal.should_close());
    let answer = modal.inner.or(is_dismissed.then_some(Answer::Cancelled))?;
    *open = None;
    match (answer, purpose) {
        (Answer::Chosen(path), Purpose::Open) => Some(Action::Receive(path)),
        (Answer::Chosen(path), Purpose::Save) => Some(Action::ExportTo(path)),
        (Answer::Cancelled, _) => None,
    }
}

impl Chooser {
    pub fn new(purpose: Purpose, folder: &Path, name: &str) -> Self {
        let mut chooser = Self {
            purpose,
            folder: PathBuf::new(),
            listing: Vec::new(),
            name: name.to_owned(),
            refusal: None,
            has_focused: false,
        };
        chooser.enter(&Path::new(".").join(folder));
        chooser
    }

    fn enter(&mut self, folder: &Path) {
        self.folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
        let entries = self.folder.read_dir();
        self.refusal = entries
            .as_ref()
            .err()
            .map(|error| Refusal::Refused(error.to_string()));
        let paths = entries
            .into_iter()
            .flatten()
            .flatten()
            .map(|entry| entry.path());
        self.listing = paths
            .filter(|path| !input::is_hidden(path))
            .map(|path| (!path.is_dir(), path))
            .collect();
        self.listing.sort();
    }

    fn ask(&mut self, document: Option<&Document>, ui: &mut Ui) -> Option<Answer> {
        let room = ui.ctx().content_rect().size();
        ui.set_width((room.x - 60.0).min(520.0));
        let verb = if self.purpose == Purpose::Open {
            "Open"
        } else {
            "Save"
        };
        ui.heading(verb);
        let mut is_submitted = self.browse((room.y - 260.0).clamp(40.0, 260.0), ui);

        let hint = "A name, or nothing for the whole folder";
        let mut field = TextEdit::singleline(&mut self.name)
            .hint_text(if self.purpose == Purpose::Open {
                hint
            } else {
                ""
            })
            .desired_width(f32::INFINITY)
            .show(ui);
        is_submitted |=
            field.response.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if field.response.changed() {
            self.refusal = None;
        }
        if !std::mem::replace(&mut self.has_focused, !is_submitted) {
            field.response.request_focus();
            field.state.cursor.set_char_range(Some(CCursorRange::two(
                CCursor::new(0),
                CCursor::new(self.name.chars().count()),
            )));
            field.state.store(ui.ctx(), field.response.id);
        }
        if self.purpose == Purpose::Save {
            self.formats(ui);
        }

        let (path, mut answer) = (self.folder.join(self.name.trim()), None);
        ui.add_space(6.0);
        ui.horizontal(|ui| {
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                // Replacing takes a click: Enter is too easily pressed twice.
                if let Some(Refusal::Exists(_)) = self.refusal {
                    answer = ui
                        .add(Button::new("Replace").fill(theme::ERROR))
                        .clicked()
                        .then(|| Answer::Chosen(path.clone()));
                } else {
                    is_submitted |= ui.add(Button::new(verb).fill(theme::CHOSEN)).clicked();
                }
                if ui.button("Cancel").clicked() {
                    answer = Some(Answer::Cancelled);
                }
                let text = match &self.refusal {
                    Some(Refusal::Refused(cause)) => cause.clone(),
                    Some(Refusal::Exists(file)) => format!(
                        "{} exists. Replace it?",
                        file.file_name().unwrap_or_default().display()
                    ),
                    None => return,
                };
                ui.add(
                    Label::new(RichText::new(Escaped(text).to_string()).color(theme::WARNING))
                        .truncate(),
                );
            })
        });
        answer.or_else(|| is_submitted.then(|| self.submit(document)).flatten())
    }

    fn submit(&mut self, document: Option<&Document>) -> Option<Answer> {
        let path = self.folder.join(self.name.trim());
        if let (Purpose::Save, Some(document)) = (self.purpose, document) {
            self.refusal = match Product::named(&path, document) {
                Ok(product) => product.first_existing(&path).map(Refusal::Exists),
                Err(failure) => Some(Refusal::Refused(failure.to_string())),
            };
            self.refusal.is_none().then_some(Answer::Chosen(path))
        } else {
            Some(Answer::Chosen(path))
        }
    }

    /// Returns whether a file was double-clicked.
    fn browse(&mut self, height: f32, ui: &mut Ui) -> bool {
        let (mut entered, mut is_submitted) = (None, false);
        ui.horizontal(|ui| {
            if ui.button("⬆").on_hover_text("The folder above").clicked() {
                entered = self.folder.parent().map(PathBuf::from);
            }
            ui.label(theme::tail(
                ui.painter(),
                &self.folder.to_string_lossy(),
                theme::FAINT,
                ui.available_width(),
            ));
        });
        egui::Frame::new()
            .fill(theme::WELL)
            .corner_radius(4)
            .inner_margin(4)
            .show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 0.0;
                let list = ScrollArea::vertical()
                    .id_salt(&self.folder)
                    .min_scrolled_height(height)
                    .max_height(height)
                    .auto_shrink(false);
                list.show_rows(ui, 21.0, self.listing.len(), |ui, rows| {
                    ui.with_layout(Layout::top_down_justified(Align::Min), |ui| {
                        for (is_file, path) in &self.listing[rows] {
                            let name = path.file_name().unwrap_or_default().to_string_lossy();
                            let text = RichText::new(format!(
                                "{} {}",
                                if *is_file { "🗋" } else { "🗀" },
                                Escaped(&name)
                            ));
                            let text = if *is_file && !input::is_named_as_model(path) {
                                text.weak()
                            } else {
                                text
                            };
                            let row =
                                ui.add(Button::selectable(name == self.name, text).truncate());
                            if row.clicked() && *is_file {
                                (self.name, self.refusal, is_submitted) =
                                    (name.into_owned(), None, row.double_clicked());
                            } else if row.clicked() {
                                entered = Some(path.clone());
                            }
                        }
                    });
                });
            });
        if let Some(folder) = entered {
            self.enter(&folder);
        }
        is_submitted
    }

    fn formats(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            let chosen = input::extension(Path::new(&self.name));
            for (extension, meaning) in FORMATS {
                if ui
                    .selectable_label(chosen == extension, extension)
                    .on_hover_text(meaning)
                    .clicked()
                {
                    self.name = Path::new(&self.name)
                        .with_extension(extension)
                        .to_string_lossy()
                        .into_owned();
                    self.refusal = None;
                }
            }
            let meaning = FORMATS
                .iter()
                .find(|(extension, _)| chosen == *extension)
                .map_or("", |(_, meaning)| meaning);
            ui.add(Label::new(RichText::new(meaning).small().weak()).truncate());
        });
    }
}
