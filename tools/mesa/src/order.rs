//! The order in which Mesa is given the draws.

use m3g::gles::{Blend, ColorMask, Command, Compare, DepthTest, Pass};
use rustc_hash::FxHashMap;

/// The order of a replay.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Order {
    /// As recorded. Our renderer goes from near to far, since a change of state costs it nothing.
    Recorded,
    /// With solid draws grouped by texture and state, as an engine made for OpenGL has them. Each
    /// group keeps its recorded order.
    ByState,
}

impl Order {
    pub(crate) fn arrange<'a>(self, pass: &'a Pass<'_>) -> Vec<Command<'a>> {
        let mut commands: Vec<_> = pass.commands().collect();
        if self == Self::ByState && pass.config().depth {
            let mut ranks = FxHashMap::default();
            for run in commands.split_mut(|command| !is_solid(command)) {
                run.sort_by_cached_key(|command| {
                    let Command::Draw { id, state, .. } = command else {
                        return None;
                    };
                    let next = ranks.len();
                    let texture = state.textures[0]
                        .as_ref()
                        .map(|unit| unit.texture.content_id());
                    Some((texture, *ranks.entry(*id).or_insert(next)))
                });
            }
        }
        commands
    }
}

/// Whether the depth buffer settles what shows of it, whenever it is drawn.
fn is_solid(command: &Command<'_>) -> bool {
    matches!(command, Command::Draw { state, .. }
        if state.blend == Blend::Replace
            && state.color_mask == ColorMask::ALL
            && state.stencil_test.is_none()
            && state.depth_test == Some(DepthTest::new(Compare::LessOrEqual)))
}
