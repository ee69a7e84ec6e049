//! Choosing which animations play.

use m3g::player::Model;

use crate::failure::Result;

#[derive(Debug, clap::Args)]
pub struct Play {
    /// Play only the animation with this name, or the controller with this user ID; may be repeated, and those that move the same thing are blended
    #[arg(long = "play", value_name = "NAME", allow_negative_numbers = true)]
    names: Vec<String>,
}

impl Play {
    /// Switches the chosen controllers on, and the others off.
    pub fn choose(&self, mut model: Model) -> Result<Model> {
        if !self.names.is_empty() {
            model.play_only(&self.names)?;
        }
        Ok(model)
    }
}
