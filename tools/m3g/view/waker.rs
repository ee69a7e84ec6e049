//! Waking the window.

use std::sync::Arc;

/// Asks for a frame, from any thread.
pub type Waker = Arc<dyn Fn() + Send + Sync>;
