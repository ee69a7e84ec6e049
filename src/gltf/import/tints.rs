//! Base colours that are animated.
//!
//! A Material holds the colour of a lit surface without vertex colours. That of any other lies in
//! its vertices, so it gets a mesh to itself, whose default colour or alpha factor can be animated.

use std::collections::BTreeMap;

use super::buffers::Geometry;
use super::channel::Channel;
use super::conversion::Conversion;
use super::shape::{Piece, Shape, Surface};
use super::{Import, Result};
use crate::gltf::WarningKind;
use crate::gltf::pointer::{Field, Holder};
use crate::{Handle, Material, Node, Property, VertexBuffer};

/// A mesh whose vertices hold an animated base colour.
#[derive(Clone)]
pub(super) enum Tinted {
    /// As the default colour of its buffer and its morph targets.
    Uniform(Vec<Handle<VertexBuffer>>),
    /// Multiplied into vertex colours, but for the alpha.
    Colored(Handle<Node>),
    /// Beside other colours, on a skin that cannot be taken apart.
    Mixed,
}

impl Surface {
    /// The material, if its base colour is animated and lies in the vertices.
    fn tint(&self) -> Option<usize> {
        let is_in_vertices = !self.is_lit || self.has_colors;
        self.look
            .index
            .filter(|_| self.look.is_tinted && is_in_vertices)
    }
}

impl Shape {
    /// One shape for each animated colour in its vertices, and one for the rest.
    pub fn split_tints(self) -> Vec<Shape> {
        let key = |piece: &Piece| {
            piece
                .surface
                .tint()
                .map(|it| (it, piece.surface.has_colors))
        };
        if self
            .pieces
            .iter()
            .all(|piece| key(piece) == key(&self.pieces[0]))
        {
            return vec![self];
        }
        let (mut parts, mut places) = (Vec::<Shape>::new(), BTreeMap::new());
        for piece in &self.pieces {
            let place = *places.entry(key(piece)).or_insert(parts.len());
            parts.resize_with(parts.len().max(place + 1), Shape::default);
            let (part, span) = (&mut parts[place], super::split::span(piece));
            let (first, offset) = (span.start as u32, part.vertices.len() as u32);
            part.vertices.extend(&self.vertices[span.clone()]);
            part.targets.resize(self.targets.len(), Vec::new());
            for (own, whole) in part.targets.iter_mut().zip(&self.targets) {
                own.extend(&whole[span.clone()]);
            }
            part.pieces.push(Piece {
                surface: piece.surface.clone(),
                indices: piece.indices.iter().map(|it| it - first + offset).collect(),
                ..*piece
            });
        }
        parts
    }
}

impl Import<'_> {
    /// Notes `mesh` with the materials whose animated colour its vertices hold.
    pub(super) fn note_tints(&mut self, mesh: Handle<Node>, geometry: &Geometry) {
        let surfaces = || geometry.submeshes.iter().map(|(_, surface)| surface);
        let Some((first, material)) = surfaces().find_map(|it| Some((it, it.tint()?))) else {
            return;
        };
        let samplers = |material| self.pointers.samplers(Field::BaseColor.at(material));
        let is_alike = |other: &Surface| {
            other
                .tint()
                .is_some_and(|it| it == material || samplers(it) == samplers(material))
                && (other.has_colors, other.look.base_color)
                    == (first.has_colors, first.look.base_color)
        };
        let tinted = match (surfaces().all(is_alike), first.has_colors) {
            (false, _) => Tinted::Mixed,
            (true, true) => Tinted::Colored(mesh),
            (true, false) => {
                Tinted::Uniform([&[geometry.vertices], &geometry.targets[..]].concat())
            }
        };
        self.pointers
            .made
            .tinted
            .entry(material)
            .or_default()
            .push(tinted);
    }

    pub(super) fn drive_base_color(
        &mut self,
        index: usize,
        given: &Channel,
        title: &str,
    ) -> Result<()> {
        let Some((look, _)) = self.pointers.made.appearances.get(&index).cloned() else {
            return Ok(());
        };
        let (color, alpha) = (Conversion::Srgb(1.0), look.opacity.map(Conversion::Alpha));
        let materials = self.holders(Holder::Material, index).into_iter();
        let mut materials = Vec::from_iter(materials.filter_map(Handle::downcast::<Material>));
        materials.retain(|&it| !self.scene[it].is_vertex_color_tracking_enabled());
        self.add_driver(materials.clone(), Property::DiffuseColor, color);
        if !look.is_ours {
            self.add_driver(materials.clone(), Property::AmbientColor, color);
        }

        let (mut buffers, mut meshes, mut losses) = (Vec::new(), Vec::new(), Vec::new());
        for tinted in self.pointers.made.tinted.remove(&index).unwrap_or_default() {
            match tinted {
                Tinted::Uniform(own) => buffers.extend(own),
                Tinted::Colored(mesh) => meshes.push(mesh),
                Tinted::Mixed => losses.push("M3G cannot animate the colour of a part of a skinned mesh, if that is unlit or has vertex colours"),
            }
        }
        let keeps_color = |(_, value): &(_, Vec<f32>)| {
            look.base_color
                .truncate()
                .abs_diff_eq(glam::Vec3::from_slice(value), 1e-3)
        };
        if !meshes.is_empty() && !given.keys.iter().all(keeps_color) {
            losses.push(
                "M3G cannot tint vertex colours, so only the alpha of their material is animated",
            );
        }
        self.add_driver(buffers.clone(), Property::Color, color);
        if let Some(alpha) = alpha {
            for &mesh in &meshes {
                self.scene[mesh].set_alpha_factor(look.base_color.w.clamp(0.0, 1.0))?;
            }
            if meshes.iter().any(|&mesh| self.holds_meshes(mesh)) {
                losses.push("fading a skinned mesh with vertex colours also fades the other meshes on its joints");
            }
            self.add_driver(materials, Property::Alpha, alpha);
            self.add_driver(buffers, Property::Alpha, alpha);
            self.add_driver(meshes, Property::Alpha, alpha);
        }
        for loss in losses {
            self.warn(WarningKind::Animation, title, loss);
        }
        Ok(())
    }
}
