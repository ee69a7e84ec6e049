//! The arguments that say which stretch of time an animation shows.

use std::ops::Range;

use crate::failure::{Failure, Result};
use crate::hints::how_to_play;
use crate::input;
use crate::output::movie::FrameRate;
use crate::time;
use m3g::player::Model;

/// A quicker turn is hard to follow.
const SHORTEST_TURN_MS: u32 = 4000;

#[derive(Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Animation")]
pub(super) struct Motion {
    /// The world time of the first frame: milliseconds, or such as 1.5s [default: 0]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = time::any)]
    from: Option<i32>,

    /// The world time to stop before [default: when the file's animation has played once]
    #[arg(long, value_name = "TIME", allow_hyphen_values = true, value_parser = time::any)]
    to: Option<i32>,

    /// Frames a second [default: 30, or 25 for a GIF]
    #[arg(long, value_name = "N")]
    pub fps: Option<FrameRate>,

    /// Go once round the model
    #[arg(long, conflicts_with_all = ["as_stored", "camera"])]
    pub turntable: bool,
}

impl Motion {
    pub fn span(&self, model: &Model) -> Result<Range<i32>> {
        let from = self.from.unwrap_or(0);
        let length = model.animation_length();
        let to = match (self.to, length) {
            (Some(to), _) if to <= from => {
                return Err(Failure::usage(format_args!(
                    "--to {to} is not after the first frame, at {from}"
                )));
            }
            (Some(to), _) => to,
            (None, Some(length)) if length > m3g::MAX_EXPORT_DURATION => {
                let minutes = length / 60_000;
                return Err(Failure::usage(format_args!(
                    "the animation lasts {minutes} minutes; say with --to where to stop"
                )));
            }
            // Whole plays, so that the turn and the animation loop together.
            (None, length) if self.turntable => from.saturating_add_unsigned(
                SHORTEST_TURN_MS.next_multiple_of(length.map_or(1, i32::unsigned_abs)),
            ),
            (None, Some(length)) if length <= from => {
                return Err(Failure::usage(format_args!(
                    "the animation has played once by {length} ms; give --to to go on from {from}"
                )));
            }
            (None, Some(length)) => length,
            (None, None) => from,
        };
        if length.is_none() {
            let warning = match (how_to_play(model), from == to) {
                (Some(help), true) => {
                    Some(format!("nothing moves, so there is one frame ({help})"))
                }
                (Some(help), false) => Some(format!("nothing in the model moves ({help})")),
                (None, true) => Some(
                    "nothing moves, so there is one frame (--turntable goes round the model)"
                        .to_owned(),
                ),
                (None, false) => None,
            };
            input::warn_about(model, warning.as_slice());
        }
        Ok(from..to)
    }
}
