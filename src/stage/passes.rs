//! The render passes of a file, which draw the images that its models show.

use std::collections::BTreeSet;

use super::{Stage, StageWarning};
use crate::{Graphics3D, Handle, Node, Object3D, RenderPass, Result, Scene};

/// Each is a whole frame's work, and a small file can hold any number.
const MOST_PASSES: usize = 16;

/// The trees that the passes among `roots` draw. Those that are drawn on the screen come first.
pub(super) fn scenes(
    scene: &Scene,
    roots: &[Handle<Object3D>],
) -> impl Iterator<Item = Handle<Node>> + use<> {
    let passes = roots
        .iter()
        .filter_map(|root| scene.get(root.downcast::<RenderPass>()?));
    let trees =
        passes.filter_map(|pass| Some((pass.target().is_some(), scene.root(pass.scene()?))));
    let (trees, mut seen) = (BTreeSet::from_iter(trees), BTreeSet::new());
    trees
        .into_iter()
        .map(|(_, top)| top)
        .filter(move |&top| seen.insert(top))
}

/// The passes among `roots` that have a target and can be drawn.
pub(super) fn usable(
    scene: &mut Scene,
    roots: &[Handle<Object3D>],
    g3d: &mut Graphics3D,
    warnings: &mut Vec<StageWarning>,
) -> Vec<Handle<RenderPass>> {
    let passes = roots
        .iter()
        .filter_map(|root| root.downcast::<RenderPass>());
    let mut passes = Vec::from_iter(passes.filter(|&pass| scene[pass].target().is_some()));
    if passes.len() > MOST_PASSES {
        warnings.push(StageWarning::TooManyPasses(passes.len() - MOST_PASSES));
        passes.truncate(MOST_PASSES);
    }
    passes.retain(|&pass| {
        let drawn = g3d.render_pass(scene, pass);
        drawn
            .map_err(|cause| warnings.push(StageWarning::BrokenPass { pass, cause }))
            .is_ok()
    });
    passes
}

impl Stage {
    /// Does what M3G 2.0 leaves to do between [animating](Self::animate) and rendering: chooses
    /// the levels of detail for a picture `height` pixels high, and draws the file's render passes.
    /// It does nothing for a file that has neither.
    ///
    /// # Errors
    /// Those of [`Scene::select_lod`] and [`Graphics3D::render_pass`].
    pub fn prepare(&self, scene: &mut Scene, g3d: &mut Graphics3D, height: u32) -> Result<()> {
        if self.has_lod {
            scene.select_lod(self.world, self.camera, height)?;
        }
        self.passes
            .iter()
            .try_for_each(|&pass| g3d.render_pass(scene, pass))
    }

    /// Whether the target that it is drawn on needs a [stencil buffer](crate::BindOptions::stencil_buffer).
    pub fn needs_stencil_buffer(&self) -> bool {
        self.has_stencil
    }
}
