//! The commands of a pass, held until they are drawn.

use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::{Mat4, Vec4};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::pipeline::PipelineState;
use super::pipeline_key::{PipelineKey, Shape};
use super::{
    Clear, Command, Config, Draw, Error, Indices, Primitive, Rect, Samples, State, StateId,
    Vertices,
};

/// Pipeline keys are numbered in 16 bits, of which the last value marks a pixel that has none.
const MAX_COMMANDS: usize = u16::MAX as usize;

/// A draw that owns what it needs.
pub(super) struct RecordedDraw {
    pub key: u16,
    pub second_key: SecondKey,
    pub state: usize,
    pub vertices: usize,
    pub indices: usize,
    pub primitives: Range<usize>,
    pub modelview: Mat4,
    pub palette: Range<usize>,
    pub color: Vec4,
    pub alpha_scale: f32,
}

/// The key of those triangles of a draw that do not take its first.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum SecondKey {
    None,
    /// Halves of rectangles that stand for the whole.
    Rectangles(u16),
    BackFaces(u16),
}

/// What a pipeline key depends on, beside the state.
#[derive(Clone, Copy, PartialEq)]
struct KeyInputs {
    vertices: usize,
    primitive: Primitive,
    color: Vec4,
    alpha_scale: f32,
}

/// What the next draw with a state is likely to share.
#[derive(Clone, Copy, Default)]
struct Recent {
    /// The latest draw with it, and that draw's key.
    draw: Option<(KeyInputs, u16)>,
    /// The latest key of all the states whose peer it is.
    key: Option<u16>,
}

enum Entry {
    Clear(usize),
    Draw(usize),
}

/// A piece of geometry work that one thread does whole.
#[derive(Clone, Copy)]
pub(super) enum Job {
    Clear(usize),
    Chunk { draw: usize, chunk: usize },
}

#[derive(Default)]
pub(super) struct Recording {
    pub pass: u64,
    pub target: Rect,
    pub config: Config,
    pub states: Vec<PipelineState>,
    recent: Vec<Recent>,
    /// By a hash of their textures, the latest states that have no earlier peer.
    peers: FxHashMap<u64, usize>,
    pub keys: Vec<PipelineKey>,
    entries: Vec<Entry>,
    pub clears: Vec<Clear>,
    pub draws: Vec<RecordedDraw>,
    pub vertices: Vec<Vertices>,
    /// The number of vertices in the last of those.
    common_len: usize,
    pub indices: Vec<Indices>,
    pub palettes: Vec<Mat4>,
    pub jobs: Vec<Job>,
    /// For each job, its cost and that of all before it, counted in triangles.
    pub cost_so_far: Vec<u64>,
    /// The geometry of `Pass::draw_texture`, once it has been needed.
    pub unit_square: Option<(Vertices, Indices)>,
}

impl Recording {
    pub fn begin(&mut self, target: Rect, config: Config) {
        static PASSES: AtomicU64 = AtomicU64::new(0);
        // A pass that was leaked has left its commands behind.
        self.end();
        (self.pass, self.target, self.config) =
            (PASSES.fetch_add(1, Ordering::Relaxed), target, config);
    }

    pub fn end(&mut self) {
        self.states.clear();
        self.recent.clear();
        self.peers.clear();
        self.drop_commands();
    }

    pub fn drop_commands(&mut self) {
        self.recent.fill(Recent::default());
        self.keys.clear();
        self.entries.clear();
        self.clears.clear();
        self.draws.clear();
        self.vertices.clear();
        self.indices.clear();
        self.palettes.clear();
        self.jobs.clear();
        self.cost_so_far.clear();
    }

    /// Gives up the commands so far. The states serve both them and those to come.
    pub fn split_off(&mut self) -> Self {
        let rest = Self {
            pass: self.pass,
            target: self.target,
            config: self.config,
            states: self.states.clone(),
            recent: vec![Recent::default(); self.states.len()],
            ..Self::default()
        };
        std::mem::replace(self, rest)
    }

    pub fn is_full(&self) -> bool {
        self.jobs
            .len()
            .max(self.entries.len())
            .max(self.keys.len() + 1)
            >= MAX_COMMANDS
    }

    pub fn total_cost(&self) -> u64 {
        self.cost_so_far.last().copied().unwrap_or(0)
    }

    pub fn prepare(&mut self, state: &State) -> StateId {
        let back_test = state
            .stencil_test
            .and(state.back_stencil_test)
            .filter(|&test| self.config.stencil && Some(test) != state.stencil_test);
        let back = back_test.map(|test| {
            self.add_state(&State {
                stencil_test: Some(test),
                ..state.clone()
            })
        });
        let index = self.add_state(state);
        self.states[index].back = back;
        StateId {
            pass: self.pass,
            index,
        }
    }

    fn add_state(&mut self, state: &State) -> usize {
        let index = self.states.len();
        let mut pipeline = PipelineState::new(index, state, self.target, self.config);
        let textures = state
            .textures
            .each_ref()
            .map(|unit| unit.as_ref().map(|unit| unit.texture.content_id()));
        let peer = self
            .peers
            .entry(FxBuildHasher.hash_one((textures, state.blend)))
            .or_insert(index);
        if self
            .states
            .get(*peer)
            .is_none_or(|peer| !peer.treats_fragments_like(&pipeline))
        {
            *peer = index;
        }
        pipeline.peer = *peer;
        self.states.push(pipeline);
        self.recent.push(Recent::default());
        index
    }

    pub fn clear(&mut self, clear: Clear) {
        self.entries.push(Entry::Clear(self.clears.len()));
        self.add_job(Job::Clear(self.clears.len()), 0);
        self.clears.push(clear);
    }

    #[inline]
    pub fn draw(&mut self, state: StateId, draw: &Draw<'_>) -> Result<(), Error> {
        if state.pass != self.pass {
            return Err(Error::ForeignState);
        }
        let is_repeated = self.vertices.last() == Some(draw.vertices);
        let len = if is_repeated {
            self.common_len
        } else {
            draw.vertices.common_len()
        };
        let needed = draw.indices.vertices_needed();
        if needed > len {
            return Err(Error::VertexOutOfRange {
                index: needed - 1,
                len,
            });
        }
        let matrices = draw
            .vertices
            .skin
            .as_ref()
            .map_or(0, |skin| skin.palette_len());
        let palette = draw
            .palette
            .get(..matrices)
            .ok_or_else(|| Error::PaletteOutOfRange {
                index: matrices - 1,
                len: draw.palette.len(),
            })?;

        if !is_repeated {
            self.common_len = len;
            self.vertices.push(draw.vertices.clone());
        }
        let key = self.key(state.index, draw);
        let second_key = self.second_key(state.index, key, draw);
        if self.indices.last() != Some(draw.indices) {
            self.indices.push(draw.indices.clone());
        }
        let chunks = draw.indices.chunks();
        let first = chunks.partition_point(|chunk| chunk.primitives.end <= draw.primitives.start);
        for (number, chunk) in chunks.iter().enumerate().skip(first) {
            let end = chunk.primitives.end.min(draw.primitives.end);
            let count = end.saturating_sub(chunk.primitives.start.max(draw.primitives.start));
            if count == 0 {
                break;
            }
            self.add_job(
                Job::Chunk {
                    draw: self.draws.len(),
                    chunk: number,
                },
                count,
            );
        }
        self.entries.push(Entry::Draw(self.draws.len()));
        self.draws.push(RecordedDraw {
            key,
            second_key,
            vertices: self.vertices.len() - 1,
            indices: self.indices.len() - 1,
            state: state.index,
            primitives: draw.primitives.clone(),
            modelview: draw.modelview,
            palette: self.palettes.len()..self.palettes.len() + matrices,
            color: draw.color,
            alpha_scale: draw.alpha_scale,
        });
        self.palettes.extend_from_slice(palette);
        Ok(())
    }

    /// The number of a draw's pipeline key. Its vertices must be the last.
    fn key(&mut self, state: usize, draw: &Draw<'_>) -> u16 {
        let inputs = KeyInputs {
            vertices: self.vertices.len(),
            primitive: draw.indices.primitive(),
            color: draw.color,
            alpha_scale: draw.alpha_scale,
        };
        if let Some((recent, number)) = self.recent[state].draw
            && recent == inputs
        {
            return number;
        }
        let key = PipelineKey::new(&self.states[state], draw);
        let shared = &mut self.recent[key.state].key;
        let number = shared
            .filter(|&number| self.keys[usize::from(number)] == key)
            .unwrap_or_else(|| {
                self.keys.push(key);
                *shared.insert((self.keys.len() - 1) as u16)
            });
        self.recent[state].draw = Some((inputs, number));
        number
    }

    #[inline]
    fn second_key(&mut self, state: usize, first: u16, draw: &Draw<'_>) -> SecondKey {
        let (first, number) = (&self.keys[usize::from(first)], self.keys.len() as u16);
        let (key, second) = match self.states[state].back {
            Some(back) => (
                PipelineKey {
                    state: self.states[back].peer,
                    ..*first
                },
                SecondKey::BackFaces(number),
            ),
            // With one sample, coverage of a rectangle is that of its bounds.
            None if draw.is_rectangles && self.config.samples == Samples::One => (
                PipelineKey {
                    shape: Shape::Rectangles,
                    ..*first
                },
                SecondKey::Rectangles(number),
            ),
            None => return SecondKey::None,
        };
        self.keys.push(key);
        second
    }

    fn add_job(&mut self, job: Job, primitives: usize) {
        /// What starting on a job costs, in triangles.
        const OVERHEAD: u64 = 32;
        self.cost_so_far
            .push(self.total_cost() + primitives as u64 + OVERHEAD);
        self.jobs.push(job);
    }

    pub fn commands(&self) -> impl Iterator<Item = Command<'_>> {
        self.entries.iter().map(|entry| match *entry {
            Entry::Clear(index) => Command::Clear(self.clears[index]),
            Entry::Draw(index) => {
                let recorded = &self.draws[index];
                let state = recorded.state;
                let draw = Draw {
                    vertices: &self.vertices[recorded.vertices],
                    indices: &self.indices[recorded.indices],
                    primitives: recorded.primitives.clone(),
                    modelview: recorded.modelview,
                    palette: &self.palettes[recorded.palette.clone()],
                    color: recorded.color,
                    alpha_scale: recorded.alpha_scale,
                    is_rectangles: matches!(recorded.second_key, SecondKey::Rectangles(_)),
                };
                Command::Draw {
                    id: StateId {
                        pass: self.pass,
                        index: state,
                    },
                    state: &self.states[state].state,
                    draw,
                }
            }
        })
    }
}

/// A place in a recording.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cursor {
    pub job: usize,
    /// The primitives of the draw before this one are done.
    pub primitive: usize,
}
