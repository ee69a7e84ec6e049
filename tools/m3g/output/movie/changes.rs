//! What differs from one frame to the next, which is all that GIF and APNG need to store.

use std::ops::Range;

use m3g::Frame;

pub type Pixel = [u8; 4];

/// A rectangle of a frame.
#[derive(Clone, Debug)]
pub struct Patch {
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Patch {
    /// The smallest patch that holds every change since `previous`. It is never empty, because
    /// neither format has a frame without pixels.
    pub fn changed(previous: Option<&Frame>, frame: &Frame) -> Self {
        let whole = Self {
            columns: 0..frame.width() as usize,
            rows: 0..frame.height() as usize,
        };
        let Some(previous) = previous else {
            return whole;
        };
        let changes = whole
            .lines(previous)
            .zip(whole.lines(frame))
            .enumerate()
            .filter_map(|(row, (old, new))| {
                let differs = |&column: &usize| old[column] != new[column];
                let (first, last) = (
                    whole.columns.clone().find(differs)?,
                    whole.columns.clone().rfind(differs)?,
                );
                Some(Self {
                    columns: first..last + 1,
                    rows: row..row + 1,
                })
            });
        let joined = changes.reduce(|above, below| Self {
            columns: above.columns.start.min(below.columns.start)
                ..above.columns.end.max(below.columns.end),
            rows: above.rows.start..below.rows.end,
        });
        joined.unwrap_or(Self {
            columns: 0..1,
            rows: 0..1,
        })
    }

    /// The numbers of the patch's pixels in a frame, in reading order.
    pub fn offsets(&self, frame: &Frame) -> impl Iterator<Item = usize> {
        let width = frame.width() as usize;
        self.rows
            .clone()
            .flat_map(move |row| self.columns.clone().map(move |column| row * width + column))
    }

    /// The patch's pixels in reading order.
    pub fn pixels(&self, frame: &Frame) -> impl Iterator<Item = Pixel> {
        self.lines(frame).flatten().copied()
    }

    fn lines<'a>(&self, frame: &'a Frame) -> impl Iterator<Item = &'a [Pixel]> {
        let lines = frame.pixels().as_chunks().0.chunks(frame.width() as usize);
        lines
            .take(self.rows.end)
            .skip(self.rows.start)
            .map(|line| &line[self.columns.clone()])
    }
}
