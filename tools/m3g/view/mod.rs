//! `m3g view`: a window that shows and plays a file.
//!
//! `window` is all that knows of the window system. It runs [`app::App`] once a frame, which lays
//! out the `panels` with egui and turns keys and buttons into [`command::Command`]s. The open file
//! is a `Document`, whose `Player` poses it and whose [`picture::Picture`] is
//! drawn only when something has changed. Slow work runs on threads that wake the window when they
//! are done, so nothing polls.

mod actions;
mod app;
mod args;
mod command;
mod export;
mod frame_times;
mod guides;
mod opening;
mod overlays;
mod panels;
mod picture;
mod screen;
mod thumbnails;
mod topology;
mod waker;
mod watch;
mod window;

pub use args::{Args, EXAMPLES};
pub use window::run;
