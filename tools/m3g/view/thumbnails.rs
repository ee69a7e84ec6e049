//! Small pictures of the listed models, drawn on a thread as they scroll into view.

use std::collections::HashMap;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;

use egui::{ColorImage, TextureHandle, TextureOptions};
use m3g::Graphics3D;

use super::waker::Waker;
use crate::failure::{Failure, Result};
use crate::setup::Size;
use m3g::player::{Entry, Model};

pub enum Thumbnail {
    Pending,
    Ready(TextureHandle),
    Failed(String),
}

pub struct Thumbnails {
    by_label: HashMap<String, Thumbnail>,
    orders: Sender<(Entry, Size)>,
    deliveries: Receiver<(String, Result<ColorImage>)>,
}

impl Thumbnails {
    pub fn new(waker: Waker) -> Self {
        let ((orders, ordered), (deliver, deliveries)) =
            (mpsc::channel::<(Entry, Size)>(), mpsc::channel());
        thread::spawn(move || {
            let (mut g3d, mut waiting) = (Graphics3D::new(), Vec::new());
            // The latest order is for what is in view now, so it goes first.
            while let Some((entry, size)) = waiting.pop().or_else(|| ordered.recv().ok()) {
                let image = draw(&mut g3d, &entry, size);
                if deliver.send((entry.label, image)).is_err() {
                    break;
                }
                waker();
                waiting.extend(ordered.try_iter());
            }
        });
        Self {
            by_label: HashMap::new(),
            orders,
            deliveries,
        }
    }

    /// The thumbnail of an entry, which is ordered at `size` if it is asked for the first time.
    pub fn get(&mut self, egui: &egui::Context, entry: &Entry, size: Size) -> &Thumbnail {
        for (label, image) in self.deliveries.try_iter() {
            let thumbnail = match image {
                Ok(image) => {
                    Thumbnail::Ready(egui.load_texture(&label, image, TextureOptions::LINEAR))
                }
                Err(failure) => Thumbnail::Failed(failure.to_string()),
            };
            self.by_label.insert(label, thumbnail);
        }
        self.by_label.entry(entry.label.clone()).or_insert_with(|| {
            match self.orders.send((entry.clone(), size)) {
                Ok(()) => Thumbnail::Pending,
                Err(_) => Thumbnail::Failed("thumbnails have stopped".to_owned()),
            }
        })
    }
}

fn draw(g3d: &mut Graphics3D, entry: &Entry, size: Size) -> Result<ColorImage> {
    // The other cores are the window's.
    g3d.set_threads(NonZeroUsize::MIN)
        .map_err(Failure::unusable)?;
    let mut frame = size.frame()?;
    Model::load(entry.source.clone())?.draw_thumbnail(g3d, &mut frame)?;
    Ok(ColorImage::from_rgba_premultiplied(
        [size.width, size.height].map(|side| side as usize),
        frame.pixels(),
    ))
}
