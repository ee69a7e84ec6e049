//! Choosing which animations play.

use m3g::AnimationController;
use m3g::gltf::Importer;

use crate::failure::Result;
use crate::input::Model;

#[derive(Debug, clap::Args)]
pub struct Play {
    /// Play only the animation with this name, or the controller with this user ID; may be repeated
    #[arg(long = "play", value_name = "NAME", allow_negative_numbers = true)]
    names: Vec<String>,
}

impl Play {
    /// Gives the chosen controllers weight 1, and the others 0.
    pub fn choose(&self, mut model: Model) -> Result<Model> {
        if self.names.is_empty() {
            return Ok(model);
        }
        let all = model.scene.iter::<AnimationController>();
        let all = all.map(|(handle, it)| (handle, it.user_id(), model.loaded.name(it.user_id())));
        let all = Vec::from_iter(all.filter(|&(.., name)| name != Some(Importer::REST_POSE)));
        let is_called =
            |wanted: &str, id: i32, name| name == Some(wanted) || wanted.parse() == Ok(id);
        if let Some(unknown) = self
            .names
            .iter()
            .find(|it| !all.iter().any(|&(_, id, name)| is_called(it, id, name)))
        {
            return Err(model.failure(format_args!(
                "it has no animation \"{unknown}\" (`m3g info` lists them)"
            )));
        }
        for (controller, id, name) in all {
            let is_chosen = self.names.iter().any(|it| is_called(it, id, name));
            let set = model.scene[controller].set_weight(is_chosen.into());
            set.map_err(|error| model.failure(error))?;
        }
        Ok(model)
    }
}
