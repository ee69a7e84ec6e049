//! A pass that outlives any borrow, because it meets its pixels only when it is drawn.

use super::error::check_size;
use super::recording::Recording;
use super::tile::TileStore;
use super::{Config, Error, Pass, Rect};

/// Recorded commands, and the depth and stencil that earlier ones have left.
pub(crate) struct DeferredPass {
    /// Recordings that filled up. They come before the present one.
    pub(super) backlog: Vec<Recording>,
    pub(super) recording: Recording,
    pub(super) tiles: TileStore,
}

impl DeferredPass {
    pub fn new(width: u32, height: u32, config: Config) -> Result<Self, Error> {
        check_size(width, height)?;
        let (mut recording, mut tiles) = (Recording::default(), TileStore::default());
        recording.begin(Rect::from_size(width, height), config);
        tiles.reset(width, height, config);
        Ok(Self {
            backlog: Vec::new(),
            recording,
            tiles,
        })
    }

    pub fn bounds(&self) -> Rect {
        self.recording.target
    }

    pub fn config(&self) -> Config {
        self.recording.config
    }

    /// Goes on recording. States that were prepared since it was last drawn still count.
    #[inline]
    pub fn resume(&mut self) -> Pass<'_> {
        Pass::without_pixels(&mut self.recording, &mut self.backlog)
    }
}
