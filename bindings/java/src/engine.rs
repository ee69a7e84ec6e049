//! The state that all Java objects share.

use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};

use m3g::Scene;

use crate::peers::Peers;
use crate::renderer::Renderer;

#[derive(Default)]
pub struct Engine {
    pub scene: Scene,
    pub peers: Peers,
    pub renderer: Renderer,
}

impl Engine {
    /// Waits for the one engine. No game's or host's code may be called while it is held, since
    /// that code may be waiting for it on another thread.
    pub fn lock() -> MutexGuard<'static, Self> {
        static ENGINE: LazyLock<Mutex<Engine>> = LazyLock::new(Mutex::default);
        // A panic has been thrown as an exception, and the game may go on.
        ENGINE.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
