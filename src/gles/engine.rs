//! Runs a recording on the threads.
//!
//! Work alternates between two phases, each spread over all threads: geometry fills bins, and tiles
//! empty them. One round of both is a wave. A wave takes a bounded number of triangles, so memory
//! does not grow with the frame and the vertices are still in cache when the tiles want them; most
//! frames are a single wave.
//!
//! Nothing is shared while it is written. Geometry is cut into consecutive segments with bins of
//! their own, and a tile reads the segments in order, so it sees its triangles as they were
//! submitted, whichever thread binned them.

use std::num::NonZeroUsize;

use super::geometry::{self, Segment};
use super::pool::{PaddedMutex, Pool};
use super::recording::{Cursor, Recording};
use super::scratch::grown_to;
use super::simd::dispatch;
use super::tile::{self, Bands, Keep, TileStore, Wave};
use super::{Error, PixelsMut, SimdLevel, stack};

/// The most triangles in a wave.
const WAVE_COST: u64 = 192 * 1024;

/// A frame of no more than this is one wave all the same, since a second means storing every tile.
const SINGLE_WAVE_COST: u64 = 512 * 1024;
/// Segments a thread: more balance the load better, but leave more packets part full.
const SEGMENTS_A_THREAD: usize = 2;
/// A thread costs more than it saves unless it gets this many samples to draw, a triangle counting
/// as [`TRIANGLE_SAMPLES`].
const SAMPLES_A_THREAD: u64 = 24_000;
/// Starting threads takes as long as drawing this many samples, so one small picture does without.
const SAMPLES_BEFORE_THREADS: u64 = 400_000;
const TRIANGLE_SAMPLES: u64 = 8;

/// The pixels of a pass and the tiles that stand for them.
pub(super) struct Target<'a> {
    pub pixels: PixelsMut<'a>,
    pub tiles: &'a mut TileStore,
}

/// The scratch memory of one thread.
#[derive(Default)]
struct Worker {
    geometry: geometry::Scratch,
    tile: tile::Scratch,
}

pub(super) struct Engine {
    level: SimdLevel,
    threads: NonZeroUsize,
    pool: Pool,
    samples_drawn: u64,
    workers: Vec<PaddedMutex<Worker>>,
    segments: Vec<Segment>,
}

impl Engine {
    pub fn new() -> Self {
        let threads = std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN);
        Self {
            level: SimdLevel::best(),
            threads,
            pool: Pool::default(),
            samples_drawn: 0,
            workers: Vec::new(),
            segments: Vec::new(),
        }
    }

    pub fn threads(&self) -> NonZeroUsize {
        self.threads
    }

    pub fn set_threads(&mut self, threads: NonZeroUsize) -> Result<(), Error> {
        if threads.get() != self.pool.threads() {
            let mut pool = Pool::default();
            pool.grow_to(threads.get())
                .map_err(|error| Error::Threads {
                    count: threads.get(),
                    reason: error.to_string(),
                })?;
            self.pool = pool;
        }
        self.threads = threads;
        Ok(())
    }

    pub fn simd_level(&self) -> SimdLevel {
        self.level
    }

    pub fn set_simd_level(&mut self, level: SimdLevel) -> Result<(), Error> {
        level.token().ok_or(Error::UnsupportedSimd(level))?;
        self.level = level;
        Ok(())
    }

    /// Draws the recording into the target's pixels.
    pub fn run(&mut self, recording: &Recording, target: &mut Target<'_>, keep: Keep) {
        if recording.jobs.is_empty() {
            return;
        }
        let samples = u64::from(recording.target.width * recording.target.height)
            * recording.config.samples.count() as u64;
        let work = samples + recording.total_cost() * TRIANGLE_SAMPLES;
        let wanted = self
            .threads
            .get()
            .min((work / SAMPLES_A_THREAD).max(1) as usize);
        self.samples_drawn = self.samples_drawn.saturating_add(work);
        if self.samples_drawn >= SAMPLES_BEFORE_THREADS {
            // Fewer threads draw the same picture, so a system that has no more is not an error.
            let _ = self.pool.grow_to(wanted);
        }
        let threads = wanted.min(self.pool.threads());
        let segments = if threads == 1 {
            1
        } else {
            threads * SEGMENTS_A_THREAD
        };
        // A panic leaves scratch memory half used, so it is held here and goes with the panic.
        let mut workers = std::mem::take(&mut self.workers);
        let mut run = Run {
            level: self.level,
            recording,
            pool: &self.pool,
            workers: grown_to(&mut workers, threads),
            segments: grown_to(&mut self.segments, segments),
            span: tracing::debug_span!("rasterize"),
        };
        if stack::MAY_BE_SHORT {
            stack::with_room(&mut || run.waves(target, keep));
        } else {
            run.waves(target, keep);
        }
        self.workers = workers;
    }
}

struct Run<'a> {
    level: SimdLevel,
    recording: &'a Recording,
    pool: &'a Pool,
    workers: &'a [PaddedMutex<Worker>],
    segments: &'a mut [Segment],
    span: tracing::Span,
}

impl Run<'_> {
    fn waves(&mut self, target: &mut Target<'_>, keep: Keep) {
        let bands = Bands::new(&mut target.pixels);
        let mut cursor = Cursor::default();
        while cursor.job < self.recording.jobs.len() {
            let filled;
            (cursor, filled) = self.bin(cursor);
            let last = cursor.job == self.recording.jobs.len();
            let span = tracing::debug_span!(parent: &self.span, "tiles");
            let wave = Wave {
                recording: self.recording,
                segments: &self.segments[..filled],
                bands: &bands,
                last,
                keep: if last { keep } else { Keep::Everything },
            };
            let level = self.level;
            self.pool.for_each(
                self.workers,
                target.tiles.for_wave(wave.keep),
                |worker, tile| {
                    let _entered = span.enter();
                    dispatch!(level, simd => tile::draw(simd, &wave, tile, &mut worker.tile));
                },
            );
            Segment::keep_headroom(self.segments);
        }
    }

    /// Bins one wave. Gives where the next starts, and the number of segments that count.
    fn bin(&mut self, start: Cursor) -> (Cursor, usize) {
        let _span = tracing::debug_span!(parent: &self.span, "geometry").entered();
        let (recording, level, count) = (self.recording, self.level, self.segments.len());
        let done = start
            .job
            .checked_sub(1)
            .map_or(0, |job| recording.cost_so_far[job]);
        let left = recording.total_cost() - done;
        // Waves of equal cost, each cut into segments of equal cost at the boundaries of jobs.
        let waves = if recording.total_cost() <= SINGLE_WAVE_COST {
            1
        } else {
            left.div_ceil(WAVE_COST)
        };
        let cost = left.div_ceil(waves);
        let boundary = |segment: usize| {
            let end = done + cost * segment as u64 / count as u64;
            let job = recording
                .cost_so_far
                .partition_point(|&cost| cost <= end)
                .max(start.job + 1);
            if segment == 0 {
                start
            } else {
                Cursor { job, primitive: 0 }
            }
        };
        for (n, segment) in self.segments.iter_mut().enumerate() {
            segment.jobs = (boundary(n), boundary(n + 1).job);
        }
        self.pool.for_each(self.workers, self.segments, |worker, segment| {
            segment.reset(recording.target, count);
            dispatch!(level, simd => geometry::fill(simd, recording, segment, &mut worker.geometry));
        });
        // A segment that ran out of room ends the wave, and those after it are binned again.
        let stopped = self
            .segments
            .iter()
            .enumerate()
            .find_map(|(n, segment)| Some((segment.stopped_at?, n + 1)));
        stopped.unwrap_or_else(|| (boundary(count), count))
    }
}
