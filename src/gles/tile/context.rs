//! One sample of one tile, and the shading that it has put off.

use super::horizon::Horizon;
use super::owners::{END, Owners, Writers};
use crate::gles::Rect;
use crate::gles::block::{Buffers, Gradient, MAX_GRADIENTS};
use crate::gles::fragment::Queue;
use crate::gles::fragment::Shader;
use crate::gles::recording::Recording;
use crate::gles::simd::*;

/// What a thread reuses from tile to tile.
pub(super) struct Work {
    /// The varyings of the triangles that own or await pixels.
    pub gradients: Vec<Gradient>,
    pub owners: Owners,
    pub horizon: Horizon,
    pub queue: Queue,
}

impl Default for Work {
    fn default() -> Self {
        Self {
            gradients: Vec::with_capacity(MAX_GRADIENTS),
            owners: Owners::default(),
            horizon: Horizon::default(),
            queue: Queue::default(),
        }
    }
}

/// One sample of one tile, being drawn.
pub(super) struct Canvas<'a> {
    pub recording: &'a Recording,
    /// The tile's pixels in the target.
    pub area: Rect,
    pub sample: usize,
    pub buffers: &'a mut Buffers,
    pub work: &'a mut Work,
}

impl Canvas<'_> {
    /// Shades the fragments in the queue.
    pub fn drain<S: Simd>(&mut self, simd: S) {
        let Work {
            gradients,
            owners,
            queue,
            ..
        } = &mut *self.work;
        if !queue.is_empty() {
            let program = &self.recording.programs[usize::from(queue.program)];
            let prepared = &self.recording.states[program.state];
            let shader = Shader {
                program,
                prepared,
                format: self.recording.config.color,
                sample: self.sample,
            };
            queue.drain(simd, &shader, gradients, owners.blocks(), self.buffers);
        }
    }

    /// Shades whatever must be in the colour buffer before a program draws.
    #[inline(always)]
    pub fn turn_to<S: Simd>(&mut self, simd: S, program: u16, opaque: bool) {
        if self.work.queue.program != program && !self.work.queue.is_empty() {
            self.drain(simd);
        }
        if !opaque {
            shade(simd, self);
            self.work.queue.program = program;
        }
    }

    /// Shades everything that is waiting, so that the colour buffer is up to date.
    pub fn settle<S: Simd>(&mut self, simd: S) {
        self.drain(simd);
        shade(simd, self);
    }
}

/// Shades every pixel of the visibility buffer, a program at a time, and empties it.
#[inline(always)]
fn shade<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    if canvas.work.owners.writers != Writers::None {
        shade_claimed(simd, canvas);
    }
}

#[inline(never)]
fn shade_claimed<S: Simd>(simd: S, canvas: &mut Canvas<'_>) {
    vectorized!(simd, {
        debug_assert!(canvas.work.queue.is_empty(), "earlier fragments come first");
        let len = canvas.work.owners.list_blocks(simd);
        if let Writers::One(program) = std::mem::take(&mut canvas.work.owners.writers) {
            canvas.work.queue.program = program;
            let mut done = 0;
            while done < len {
                let work = &mut *canvas.work;
                done += work.queue.add(&mut &work.owners.shares[done..len], 0).len();
                canvas.drain(simd);
            }
        } else {
            let latest = &mut canvas.work.owners.latest;
            latest.resize(latest.len().max(canvas.recording.programs.len()), END);
            for n in 0..canvas.work.owners.divide(simd, len) {
                let program = canvas.work.owners.programs[n];
                shade_chain(simd, canvas, program);
            }
        }
        canvas.work.owners.clear();
    })
}

#[inline(always)]
fn shade_chain<S: Simd>(simd: S, canvas: &mut Canvas<'_>, program: u16) {
    canvas.work.queue.program = program;
    let mut next = std::mem::replace(&mut canvas.work.owners.latest[usize::from(program)], END);
    while next != END {
        let work = &mut *canvas.work;
        work.queue.push(work.owners.shares[usize::from(next)]);
        next = work.owners.earlier[usize::from(next)];
        if next == END || work.queue.is_full() {
            canvas.drain(simd);
        }
    }
}
