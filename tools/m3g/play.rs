//! Choosing which animations play.

use m3g::player::Model;

use crate::failure::Result;

#[derive(Debug, clap::Args)]
pub struct Play {
    /// Play only the animation with this name, or the controller with this user ID; may be repeated
    #[arg(long = "play", value_name = "NAME", allow_negative_numbers = true)]
    names: Vec<String>,
}

impl Play {
    /// Gives the chosen controllers weight 1, and the others 0.
    pub fn choose(&self, mut model: Model) -> Result<Model> {
        if !self.names.is_empty() {
            model.play_only(&self.names)?;
        }
        Ok(model)
    }
}
