//! Choosing which animations play. Each controller is one clip.

use std::collections::{BTreeMap, HashSet};

use super::error::{Error, ErrorKind, Result};
use super::model::Model;
use crate::gltf::Importer;
use crate::{AnimationController, Handle, Scene};

pub(super) type Clip = Handle<AnimationController>;

/// The user's choices. Any other clip is on if the file gives it a weight.
#[derive(Clone, Debug, Default)]
pub(super) struct ClipSwitches(pub BTreeMap<Clip, bool>);

impl ClipSwitches {
    /// The chosen clips on and the others off, except the one that glTF's actions rely on.
    pub fn only(model: &Model, is_chosen: impl Fn(Clip) -> bool) -> Self {
        Self(
            model
                .clips()
                .map(|(clip, ..)| (clip, is_chosen(clip)))
                .collect(),
        )
    }

    pub fn is_on(&self, stored: &Scene, clip: Clip) -> bool {
        let is_stored_on = || stored.get(clip).is_some_and(|it| it.weight() > 0.0);
        self.0.get(&clip).copied().unwrap_or_else(is_stored_on)
    }

    /// A clip that is switched on, and stored without weight, gets 1.
    pub fn apply(&self, scene: &mut Scene) -> crate::Result<()> {
        for (&clip, &is_on) in &self.0 {
            if let Some(controller) = scene
                .get_mut(clip)
                .filter(|it| is_on != (it.weight() > 0.0))
            {
                controller.set_weight(is_on.into())?;
            }
        }
        Ok(())
    }
}

impl Model {
    /// Gives weight 1 to the animations with these names or user IDs, and 0 to the others.
    ///
    /// # Errors
    /// If one of them does not exist. Nothing is changed then.
    pub fn play_only(&mut self, names: &[impl AsRef<str>]) -> Result {
        let mut chosen = HashSet::new();
        for wanted in names.iter().map(AsRef::as_ref) {
            let mut called = self
                .clips()
                .filter(|&(_, id, name)| name == Some(wanted) || wanted.parse() == Ok(id))
                .peekable();
            if called.peek().is_none() {
                let cause = format_args!("it has no animation \"{wanted}\"");
                return Err(Error::in_file(
                    ErrorKind::UnknownClip,
                    self.source.name(),
                    cause,
                ));
            }
            chosen.extend(called.map(|(clip, ..)| clip));
        }
        // Switching all off first forgets the stored weights.
        [
            ClipSwitches::only(self, |_| false),
            ClipSwitches::only(self, |clip| chosen.contains(&clip)),
        ]
        .iter()
        .try_for_each(|switches| switches.apply(&mut self.scene))
        .map_err(|error| self.error(error))
    }

    /// Each clip that a user may choose, with its user ID and name.
    fn clips(&self) -> impl Iterator<Item = (Clip, i32, Option<&str>)> {
        let all = self.scene.iter::<AnimationController>();
        all.map(|(clip, it)| (clip, it.user_id(), self.loaded.name(it.user_id())))
            .filter(|&(.., name)| name != Some(Importer::REST_POSE))
    }
}
