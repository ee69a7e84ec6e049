//! Choosing levels of detail.
//!
//! A group keeps the scale that it last chose by, not a child, so that children can come and go
//! and change their resolutions. The cache switches off those that the scale does not select.

use std::collections::HashMap;

use glam::Mat4;

use super::class::sealed::View;
use super::paths::Paths;
use super::{Camera, Group, Handle, Node, Result, Scene};

/// The groups with a level of detail below each node that `select_lod` has been called on.
#[derive(Debug, Default)]
pub(super) struct LodGroups {
    structure: u64,
    below: HashMap<Handle<Node>, Vec<Handle<Group>>>,
    paths: Paths,
}

/// The resolutions of a group's children that lie on either side of a scale.
#[derive(Clone, Copy)]
struct Level {
    /// The greatest that is no more than the scale.
    shown: Option<f32>,
    /// The least that is more.
    next: Option<f32>,
}

impl Scene {
    /// Chooses the [level of detail](crate::LevelOfDetail) of every group in the subtree of `top`,
    /// as `camera` sees it in a viewport that is `height` pixels high.
    ///
    /// Rendering does not choose, so call this after animating. A group's scale is measured at its
    /// origin, along the axis that is stretched most.
    ///
    /// # Errors
    /// If the camera is in another tree, or its transform has no inverse.
    #[doc(alias = "selectLOD")]
    pub fn select_lod(
        &mut self,
        top: impl Into<Handle<Node>>,
        camera: Handle<Camera>,
        height: u32,
    ) -> Result<()> {
        let top = top.into();
        let (view, projection) = (
            self.affine_to(top, camera.into())?,
            self[camera].projection().matrix()?,
        );
        self.select_lod_in_view(top, &view.into(), &projection, height);
        Ok(())
    }

    /// `view` leads from `top`, which must be in the scene, to the camera.
    pub(crate) fn select_lod_in_view(
        &mut self,
        top: Handle<Node>,
        view: &Mat4,
        projection: &Mat4,
        height: u32,
    ) {
        let structure = self.revision().structure;
        let mut lists = std::mem::take(&mut self.lod_groups);
        if std::mem::replace(&mut lists.structure, structure) != structure {
            lists.below.clear();
        }
        self.prune(&mut lists.below, top);
        let groups = lists.below.entry(top).or_insert_with(|| {
            let groups = self.subtree(top).filter_map(Handle::downcast::<Group>);
            groups
                .filter(|&group| self[group].lod().is_some())
                .collect()
        });
        lists.paths.begin(&self.arena);
        for &group in &*groups {
            let [from, to] =
                [group.slot(), top.slot()].map(|slot| lists.paths.place(&self.arena, slot));
            let model_view = *view * Mat4::from(lists.paths.transform(&self.arena, from, to));
            let stretch = (0..3)
                .map(|axis| model_view.col(axis).length())
                .fold(0.0, f32::max);
            let w = projection.row(3).dot(model_view.w_axis);
            self.choose_level(
                group,
                (stretch * projection.y_axis.y * height as f32 / (2.0 * w)).abs(),
            );
        }
        self.lod_groups = lists;
    }

    /// The child of `group` that its level of detail shows, or the first of several. `None` if
    /// the group has no level of detail, or is too small for any child.
    #[doc(alias = "getLODChild")]
    pub fn lod_child(&self, group: impl Into<Handle<Group>>) -> Option<Handle<Node>> {
        let group = group.into();
        self.get(group)?.lod()?;
        let is_shown = self.shown_levels(group);
        self.children(group).find(|&child| is_shown(&self[child]))
    }

    /// How far `group` has grown, from 0 to 1, from the resolution of the level that it shows to
    /// that of the next finer one: for fading that in. It is 0 at the finest level.
    #[doc(alias = "getLODBlendFactor")]
    pub fn lod_blend_factor(&self, group: impl Into<Handle<Group>>) -> f32 {
        let group = group.into();
        let Some([chosen, latest]) = self.get(group).and_then(|group| group.lod_scales) else {
            return 0.0;
        };
        let Level { shown, next } = self.level_at(group, chosen);
        let shown = shown.unwrap_or(0.0);
        next.filter(|next| next.is_finite()).map_or(0.0, |next| {
            ((latest - shown) / (next - shown)).clamp(0.0, 1.0)
        })
    }

    /// Tells which children of `group` its level of detail lets show.
    pub(crate) fn shown_levels(&self, group: Handle<Group>) -> impl Fn(&Node) -> bool + use<> {
        let scale = self[group]
            .lod_scales
            .map_or(f32::INFINITY, |[chosen, _]| chosen);
        let level = self[group].lod().map(|_| self.level_at(group, scale));
        move |child| level.is_none_or(|level| level.shown == Some(child.lod_resolution()))
    }

    fn level_at(&self, group: Handle<Group>, scale: f32) -> Level {
        let resolutions = self
            .children(group)
            .map(|child| self[child].lod_resolution());
        Level {
            shown: resolutions
                .clone()
                .filter(|&it| it <= scale)
                .reduce(f32::max),
            next: resolutions.filter(|&it| it > scale).reduce(f32::min),
        }
    }

    fn choose_level(&mut self, group: Handle<Group>, scale: f32) {
        let Some(lod) = self[group].lod() else { return };
        // Flattened to nothing and at the eye, or not finite: no size to speak of.
        let scale = (scale * libm::exp2f(lod.offset())).max(0.0);
        let kept = self[group]
            .lod_scales
            .map(|[chosen, _]| chosen)
            .filter(|&chosen| {
                let Level { shown, next } = self.level_at(group, chosen);
                shown.is_none_or(|shown| shown * (1.0 - lod.hysteresis()) <= scale)
                    && next.is_none_or(|next| scale < next * (1.0 + lod.hysteresis()))
            });
        // While the level stays, the cache need not hear of it.
        let group = match kept {
            Some(_) => self.arena.object_mut(group).and_then(Group::view_mut),
            None => self.values_mut(group),
        };
        if let Some(group) = group {
            group.lod_scales = Some([kept.unwrap_or(scale), scale]);
        }
    }
}
