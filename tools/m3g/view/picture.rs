//! The picture of the scene, kept until something in it changes.

use std::time::{Duration, Instant};

use m3g::gles::{Clear, Context, Rect};
use m3g::{BindOptions, Color, Frame, FrameStats, Graphics3D, Handle, Node, Target};

use super::overlays::Overlays;
use super::topology::Topologies;
use crate::setup::Size;
use m3g::player::Document;

/// The commonest screen of the phones that M3G was made for.
pub const PHONE: Size = Size {
    width: 240,
    height: 320,
};

/// What is left of a 60th of a second once the panels are drawn.
const BUDGET: Duration = Duration::from_millis(13);
/// So many antialiased pictures over budget in a row are no accident.
const SLOW_STREAK: u32 = 4;
/// A picture that has not changed for this long is at rest.
const REST: Duration = Duration::from_millis(120);

/// The switches that change how a scene is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DisplayOptions {
    pub overlays: Overlays,
    pub antialias: bool,
    pub phone: bool,
}

/// Where a picture lies in the window.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Placement {
    pub place: Rect,
    /// The side of the square of window pixels that each of its own fills.
    pub zoom: u32,
}

/// All that a picture depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Subject {
    placement: Placement,
    display: DisplayOptions,
    revision: u64,
    selection: Option<Handle<Node>>,
}

#[derive(Debug, Default)]
pub struct Picture {
    g3d: Graphics3D,
    topologies: Topologies,
    pixels: Vec<u32>,
    subject: Option<Subject>,
    has_changed: bool,
    drawn: Option<Instant>,
    slow_streak: u32,
    /// Whether antialiasing was left out to keep up.
    is_rough: bool,
    /// Why the scene could not be drawn.
    pub fault: Option<m3g::Error>,
}

impl DisplayOptions {
    pub fn bind_options(self) -> BindOptions {
        BindOptions::new().with_antialias(self.antialias && !self.phone)
    }

    /// Fills `room`, or in phone mode as much of its middle as whole pixels allow.
    pub fn placement(self, room: Rect) -> Placement {
        if !self.phone {
            return Placement {
                place: Rect::new(room.x, room.y, room.width.max(1), room.height.max(1)),
                zoom: 1,
            };
        }
        let zoom = (room.width / PHONE.width)
            .min(room.height / PHONE.height)
            .max(1);
        let (width, height) = (PHONE.width * zoom, PHONE.height * zoom);
        let centred = |start: i32, room: u32, side: u32| start + (room as i32 - side as i32) / 2;
        Placement {
            place: Rect::new(
                centred(room.x, room.width, width),
                centred(room.y, room.height, height),
                width,
                height,
            ),
            zoom,
        }
    }
}

impl Placement {
    /// The size that the scene is drawn at.
    pub fn size(self) -> Size {
        Size {
            width: self.place.width / self.zoom,
            height: self.place.height / self.zoom,
        }
    }
}

impl Picture {
    /// Draws the document, unless the picture shows it as it is.
    ///
    /// If it `may_hurry`, a machine too slow to antialias what moves does so only once that rests.
    /// The result is then when to call again.
    pub fn show(
        &mut self,
        document: &mut Document,
        placement: Placement,
        mut display: DisplayOptions,
        may_hurry: bool,
    ) -> Option<Duration> {
        let subject = Some(Subject {
            placement,
            display,
            revision: document.player.revision(),
            selection: document.selection,
        });
        let is_hurried = may_hurry && self.drawn.is_some_and(|drawn| drawn.elapsed() < REST);
        if std::mem::replace(&mut self.subject, subject) != subject
            || (self.is_rough && !is_hurried)
        {
            self.is_rough =
                display.bind_options().antialias && is_hurried && self.slow_streak >= SLOW_STREAK;
            display.antialias &= !self.is_rough;
            let started = Instant::now();
            self.fault = self.draw(document, placement.size(), display).err();
            if self.fault.is_some() {
                self.pixels.fill(Color::BLACK.to_argb());
            }
            if display.bind_options().antialias {
                self.slow_streak = if started.elapsed() > BUDGET {
                    self.slow_streak + 1
                } else {
                    0
                };
            }
            (self.has_changed, self.drawn) = (true, Some(Instant::now()));
        }
        self.is_rough.then_some(REST)
    }

    /// Lets go of all that was kept for the last document.
    pub fn forget(&mut self) {
        (self.subject, self.fault, self.topologies) = (None, None, Topologies::default());
        self.slow_streak = 0;
        self.g3d.clear_caches();
    }

    fn draw(
        &mut self,
        document: &mut Document,
        Size { width, height }: Size,
        display: DisplayOptions,
    ) -> m3g::Result<()> {
        document.player.prepare(&mut self.g3d, height)?;
        let has_stencil = document.player.needs_stencil_buffer();
        self.pixels.resize(width as usize * height as usize, 0);
        let target = Target::xrgb32(&mut self.pixels, width, height, width as usize)?;
        let options = display
            .bind_options()
            .with_overwrite(true)
            .with_stencil_buffer(has_stencil || document.selection.is_some());
        let mut target = self.g3d.bind_with(target, options);
        target.render_world(document.player.scene(), document.player.world())?;
        if has_stencil {
            // The outline of the selection is marked there next.
            let mut clear = Clear::default();
            clear.stencil = Some(0);
            target.pass().clear(clear);
        }
        display
            .overlays
            .draw(&mut target, document, &mut self.topologies)
    }

    pub fn stats(&self) -> FrameStats {
        self.g3d.stats()
    }

    pub fn size(&self) -> Option<Size> {
        self.subject.map(|subject| subject.placement.size())
    }

    pub fn place(&self) -> Option<Rect> {
        self.subject.map(|subject| subject.placement.place)
    }

    /// The picture's place, if it has been drawn again since the last call.
    pub fn take_change(&mut self) -> Option<Rect> {
        self.place()
            .filter(|_| std::mem::take(&mut self.has_changed))
    }

    /// The ES context, whose threads draw the panels too.
    pub fn context_mut(&mut self) -> &mut Context {
        self.g3d.context_mut()
    }

    /// Fills as much as the picture covers of a run of window pixels that starts at (`x`, `y`).
    pub fn copy_row(&self, x: i32, y: i32, row: &mut [u32]) {
        let Some(Subject {
            placement: Placement { place, zoom },
            ..
        }) = self.subject
        else {
            return;
        };
        let covered = place.intersection(Rect::new(x, y, row.len() as u32, 1));
        if covered.is_empty() {
            return;
        }
        let row = &mut row[(covered.x - x) as usize..][..covered.width as usize];
        let (left, top, zoom) = (
            (covered.x - place.x) as usize,
            (y - place.y) as usize,
            zoom as usize,
        );
        let line = &self.pixels[top / zoom * (place.width as usize / zoom)..];
        if zoom == 1 {
            row.copy_from_slice(&line[left..][..row.len()]);
        } else {
            (left..)
                .zip(row)
                .for_each(|(column, pixel)| *pixel = line[column / zoom]);
        }
    }

    /// The picture as it is on screen, overlays included, at the size it was drawn.
    pub fn screenshot(&self) -> Option<Frame> {
        let mut frame = self.size()?.frame().ok()?;
        for (bytes, &word) in frame
            .pixels_mut()
            .as_chunks_mut()
            .0
            .iter_mut()
            .zip(&self.pixels)
        {
            *bytes = Color::from_argb(word).opaque().to_array();
        }
        Some(frame)
    }
}
