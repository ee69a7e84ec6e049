//! Finding and loading models on a thread, so that the window stays alive whatever the file is.

use std::sync::mpsc::{self, Receiver, TryRecvError};
use std::thread;

use super::waker::Waker;
use crate::failure::{Failure, Result};
use crate::input::Inputs;
use m3g::player::Document;
use m3g::player::{Catalog, Entry, Model};

/// Work on another thread. Dropping it abandons the result.
#[derive(Debug)]
pub struct Job<T>(Receiver<Result<T>>);

/// A model that was asked for, loaded or not.
#[derive(Debug)]
pub struct Opened {
    /// The catalog, if it was made anew, and what it is of.
    pub listing: Option<(Inputs, Catalog)>,
    /// The model's place in the catalog.
    pub number: usize,
    pub document: Result<Document>,
}

/// Wakes the window when it is dropped, so that even a thread that panics is noticed.
struct WakeOnDrop(Waker);

impl Drop for WakeOnDrop {
    fn drop(&mut self) {
        (self.0)();
    }
}

impl<T: Send + 'static> Job<T> {
    pub fn start(waker: &Waker, work: impl FnOnce() -> Result<T> + Send + 'static) -> Self {
        let ((sender, receiver), wake) = (mpsc::channel(), WakeOnDrop(waker.clone()));
        thread::spawn(move || {
            let (_alarm, sender) = (wake, sender);
            // Nobody listens to a job that was abandoned.
            let _ = sender.send(work());
        });
        Self(receiver)
    }

    /// Blocks until the work has ended.
    pub fn wait(&self) {
        self.0.iter().for_each(drop);
    }

    pub fn outcome(&self) -> Option<Result<T>> {
        match self.0.try_recv() {
            Ok(outcome) => Some(outcome),
            Err(TryRecvError::Empty) => None,
            Err(TryRecvError::Disconnected) => Some(Err(Failure::unusable(
                "a fault in m3g stopped the work; see standard error",
            ))),
        }
    }
}

/// Lists an input, and loads the model with the `wanted` label, or else the first.
pub fn list(
    waker: &Waker,
    input: Inputs,
    wanted: Option<String>,
    aspect_ratio: f32,
) -> Job<Opened> {
    Job::start(waker, move || {
        let catalog = input.open()?;
        let number = catalog
            .entries
            .iter()
            .position(|entry| Some(&entry.label) == wanted.as_ref())
            .unwrap_or(0);
        let document = open(&catalog.entries[number], aspect_ratio);
        Ok(Opened {
            listing: Some((input, catalog)),
            number,
            document,
        })
    })
}

/// Loads a model that has been listed.
pub fn load(waker: &Waker, entry: Entry, number: usize, aspect_ratio: f32) -> Job<Opened> {
    Job::start(waker, move || {
        Ok(Opened {
            listing: None,
            number,
            document: open(&entry, aspect_ratio),
        })
    })
}

fn open(entry: &Entry, aspect_ratio: f32) -> Result<Document> {
    Ok(Document::new(
        Model::load(entry.source.clone())?,
        aspect_ratio,
    )?)
}
