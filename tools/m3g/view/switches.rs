//! Which controllers play.

use std::collections::BTreeMap;

use m3g::{AnimationController, Handle, Scene};

use crate::input::Model;

type Controller = Handle<AnimationController>;

/// The user's choices. Any other controller is on if the file gives it a weight.
#[derive(Clone, Debug, Default)]
pub struct Switches(pub BTreeMap<Controller, bool>);

impl Switches {
    pub fn is_on(&self, stored: &Scene, controller: Controller) -> bool {
        self.0
            .get(&controller)
            .copied()
            .unwrap_or_else(|| stored[controller].weight() > 0.0)
    }

    /// A copy of the model that plays what is on. A controller stored without weight gets 1.
    pub fn applied_to(&self, model: &Model) -> m3g::Result<Model> {
        let mut model = model.clone();
        for (&controller, &is_on) in &self.0 {
            let controller = &mut model.scene[controller];
            if is_on != (controller.weight() > 0.0) {
                controller.set_weight(is_on.into())?;
            }
        }
        Ok(model)
    }

    pub fn all_on(stored: &Scene) -> Self {
        Self(
            stored
                .iter()
                .map(|(controller, _)| (controller, true))
                .collect(),
        )
    }
}
