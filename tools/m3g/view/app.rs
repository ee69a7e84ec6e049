//! The viewer's state, and what happens in one frame.

use std::fmt::Display;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use m3g::Escaped;

use super::args::Args;
use super::command::Command;
use super::export::Export;
use super::frame_times::FrameTimes;
use super::opening::{self, Job, Opened};
use super::overlays::Overlays;
use super::panels::{self, Panels};
use super::picture::{DisplayOptions, Picture};
use super::thumbnails::Thumbnails;
use super::waker::Waker;
use super::watch::{Watch, WatchFilter};
use crate::failure::Result;
use crate::input::Inputs;
use crate::setup::Size;
use m3g::player::Document;
use m3g::player::{Catalog, Entry};
use m3g::player::{ImageFile, Transport, file_of};

const TOAST_TIME: Duration = Duration::from_secs(3);

pub struct App {
    pub waker: Waker,
    /// What the catalog is of. Until there is one, what was asked for first: it may yet appear.
    input: Option<Inputs>,
    pub catalog: Catalog,
    /// The entry that was last asked for.
    pub current: usize,
    pub thumbnails: Thumbnails,
    /// The last model that loaded. It stays when another fails to.
    pub document: Option<Document>,
    /// Those of the document, of its exports and of the catalog.
    pub warnings: Vec<String>,
    pub opening: Option<Job<Opened>>,
    pub exports: Vec<Export>,
    watch: Watch,
    /// The options that wait for the next model.
    first_time: Option<i32>,
    pub first_texture: Option<PathBuf>,

    pub transport: Transport,
    pub display: DisplayOptions,
    pub picture: Picture,
    pub frame_times: FrameTimes,
    pub panels: Panels,
    /// Stays until it is dismissed, or a model loads.
    pub error: Option<String>,
    /// Good news, and when it goes.
    pub toast: Option<(String, Instant)>,
    pub wants_to_quit: bool,
}

impl App {
    pub fn new(
        Args {
            files,
            root,
            texture,
            time,
            ..
        }: Args,
        waker: Waker,
    ) -> Self {
        let mut app = Self {
            thumbnails: Thumbnails::new(waker.clone()),
            waker,
            input: None,
            catalog: Catalog::default(),
            current: 0,
            document: None,
            warnings: Vec::new(),
            opening: None,
            exports: Vec::new(),
            watch: Watch::default(),
            first_time: time,
            first_texture: texture,
            transport: Transport::default(),
            display: DisplayOptions {
                overlays: Overlays::default(),
                antialias: true,
                phone: false,
            },
            picture: Picture::default(),
            frame_times: FrameTimes::default(),
            panels: Panels::default(),
            error: None,
            toast: None,
            wants_to_quit: false,
        };
        if !files.is_empty() {
            app.open(Inputs { files, root });
        }
        app
    }

    pub fn run(&mut self, egui: &egui::Context) {
        self.collect_finished_work();
        if self.opening.is_none() && self.watch.take_change(egui) {
            self.reload();
        }
        for file in egui
            .input_mut(|input| std::mem::take(&mut input.raw.dropped_files))
            .into_iter()
            .filter_map(|it| it.path)
        {
            self.receive(file);
        }
        if self.panels.chooser.is_none() {
            Command::pressed(egui)
                .into_iter()
                .for_each(|command| self.perform(command));
        }
        self.transport.tick(egui.input(|input| input.time));
        self.toast.take_if(|(_, until)| *until <= Instant::now());
        for action in self.show_panels(egui) {
            self.act(action);
            egui.request_repaint();
        }

        if let Some((_, until)) = self.toast {
            egui.request_repaint_after(until.saturating_duration_since(Instant::now()));
        }
        if self.transport.is_playing() {
            egui.request_repaint();
        }
    }

    pub fn title(&self) -> String {
        let name = self
            .document
            .as_ref()
            .map(|document| format!("{} - ", Escaped(document.model().source.name())));
        name.unwrap_or_default() + "m3g"
    }

    pub fn entry(&self) -> Option<&Entry> {
        self.catalog.entries.get(self.current)
    }

    pub fn open(&mut self, input: Inputs) {
        self.opening = Some(opening::list(
            &self.waker,
            input.clone(),
            None,
            self.aspect_ratio(),
        ));
        self.input.get_or_insert(input);
        self.watch_files();
    }

    pub fn reload(&mut self) {
        let wanted = self.entry().map(|entry| entry.label.clone());
        self.opening = self
            .input
            .clone()
            .map(|input| opening::list(&self.waker, input, wanted, self.aspect_ratio()));
    }

    pub fn open_entry(&mut self, number: usize) {
        if let Some(entry) = self.catalog.entries.get(number) {
            self.opening = Some(opening::load(
                &self.waker,
                entry.clone(),
                number,
                self.aspect_ratio(),
            ));
            self.current = number;
        }
    }

    /// Shows a failure in the window.
    pub fn report(&mut self, outcome: Result) {
        if let Err(failure) = outcome {
            self.error = Some(Escaped(failure).to_string());
        }
    }

    pub fn announce(&mut self, news: impl Display) {
        self.toast = Some((Escaped(news).to_string(), Instant::now() + TOAST_TIME));
    }

    fn aspect_ratio(&self) -> f32 {
        self.picture.size().map_or(4.0 / 3.0, Size::aspect_ratio)
    }

    fn collect_finished_work(&mut self) {
        if let Some(outcome) = self.opening.as_ref().and_then(Job::outcome) {
            (self.opening, self.error) = (None, None);
            let outcome = outcome.and_then(|opened| self.adopt(opened));
            self.report(outcome);
            self.list_warnings();
            self.watch_files();
        }
        let mut finished = Vec::new();
        self.exports.retain(|export| {
            let outcome = export
                .outcome()
                .map(|outcome| finished.push((export.path.clone(), outcome)));
            outcome.is_none()
        });
        for (path, outcome) in finished {
            let outcome = outcome.map(|warnings| {
                self.announce(format_args!("Wrote {}", path.display()));
                self.warnings.extend(warnings);
            });
            self.report(outcome);
        }
    }

    fn adopt(
        &mut self,
        Opened {
            listing,
            number,
            document,
        }: Opened,
    ) -> Result {
        if let Some((input, catalog)) = listing {
            (self.input, self.catalog, self.thumbnails) =
                (Some(input), catalog, Thumbnails::new(self.waker.clone()));
        }
        self.current = number;
        let mut document = document?;
        match self
            .document
            .take()
            .filter(|earlier| earlier.model().source.name() == document.model().source.name())
        {
            Some(earlier) => {
                document.restore_state(&earlier);
                self.transport.set_length(document.length());
                self.announce("Reloaded");
            }
            None => {
                self.transport.set_length(document.length());
                self.transport.seek(self.first_time.unwrap_or(0));
                if self.first_time.take().is_none() {
                    self.transport.toggle();
                }
            }
        }
        self.picture.forget();
        self.panels.forget_document();
        let document = self.document.insert(document);
        self.first_texture.take().map_or(Ok(()), |file| {
            Ok(document.override_texture(ImageFile::open(file)?)?)
        })
    }

    pub fn list_warnings(&mut self) {
        let own = self.document.iter().flat_map(|document| {
            let name = format!("{}: ", document.model().source.name());
            document.warnings.iter().map(move |it| {
                crate::console::hinted(it)
                    .trim_start_matches(&name)
                    .to_owned()
            })
        });
        self.warnings = own
            .chain(self.catalog.skipped.iter().map(ToString::to_string))
            .collect();
    }

    fn show_panels(&mut self, egui: &egui::Context) -> Vec<panels::Action> {
        let shown = panels::Shown {
            catalog: &self.catalog,
            current: self.current,
            thumbnails: &mut self.thumbnails,
            document: self.document.as_mut(),
            warnings: &self.warnings,
            is_loading: self.opening.is_some(),
            exports: &self.exports,
            transport: &mut self.transport,
            display: self.display,
            picture: &mut self.picture,
            frame_times: &self.frame_times,
            error: self.error.as_deref(),
            toast: self.toast.as_ref().map(|(news, _)| news.as_str()),
        };
        self.panels.show(shown, egui)
    }

    pub fn watch_files(&mut self) {
        let mut filter = WatchFilter::default();
        let named = self.input.iter().flat_map(|input| input.files.clone());
        for path in named.chain(self.document.iter().flat_map(Document::files)) {
            if path.is_dir() {
                let listed = self
                    .catalog
                    .entries
                    .iter()
                    .filter_map(|entry| entry.file.as_ref()?.parent());
                filter
                    .folders
                    .extend(listed.chain([&*path]).map(PathBuf::from));
            } else {
                filter.files.insert(file_of(&path).to_owned());
            }
        }
        filter
            .files
            .extend(self.entry().and_then(|entry| entry.file.clone()));
        filter.images = self
            .document
            .as_ref()
            .is_some_and(|it| !it.model().loaded.warnings().is_empty());
        if let Err(error) = self.watch.set(filter, &self.waker) {
            self.announce(format_args!(
                "Changes on disk will not be noticed ({error}); F5 reloads"
            ));
        }
    }
}
