//! Which glTF properties follow animated M3G ones. They are noted as the scene is written.

use std::collections::HashSet;

use glam::{IVec4, UVec2};

use super::context::Export;
use super::formula::{Formula, Product};
use super::material::Surface;
use super::motion::Source;
use super::texture::Mapping;
use crate::gltf::pointer::{Field, Holder, Part, Pointer, Slot};
use crate::{Handle, Node, Object3D, Property, Result};

#[derive(Default)]
pub(super) struct Bindings {
    /// What has a track in any clip.
    pub animated: HashSet<Source>,
    pub list: Vec<(Pointer, Formula)>,
    /// The animated factors of every [`Factor`], each with the place of the next one above.
    chains: Vec<(Source, Option<usize>)>,
}

/// The product of a property over a node and those above it.
#[derive(Clone, Copy)]
pub(super) struct Factor {
    /// Of the nodes on which it is not animated.
    pub steady: f32,
    pub chain: Option<usize>,
}

impl Factor {
    pub const ONE: Self = Self {
        steady: 1.0,
        chain: None,
    };
}

impl Bindings {
    /// `above`, times the `value` that `source` has at time 0 or whatever it is animated to.
    pub fn multiply(&mut self, above: Factor, source: Source, value: f32) -> Factor {
        if !self.animated.contains(&source) {
            return Factor {
                steady: above.steady * value,
                ..above
            };
        }
        self.chains.push((source, above.chain));
        Factor {
            chain: Some(self.chains.len() - 1),
            ..above
        }
    }

    pub fn moves(&self, formula: &Formula) -> bool {
        let sources = formula.sources();
        sources.iter().any(|source| self.animated.contains(source))
    }

    /// Does nothing unless the formula depends on a track.
    pub fn bind(&mut self, pointer: Pointer, formula: Formula) {
        if self.moves(&formula) {
            self.list.push((pointer, formula));
        }
    }

    pub fn bind_state(&mut self, index: usize, holder: Holder, object: Handle<Object3D>) {
        for (field, formula) in state(holder, object) {
            self.bind(field.at(index), formula);
        }
    }
}

fn state(holder: Holder, object: Handle<Object3D>) -> impl Iterator<Item = (Field, Formula)> {
    let properties = holder.properties().iter();
    properties.map(move |&it| (Field::State(holder, it), Formula::Copy((object, it))))
}

impl Export<'_> {
    fn product(&mut self, factor: Factor) -> Result<Product> {
        let chains = &self.bindings.chains;
        let links = std::iter::successors(factor.chain, |&link| chains[link].1);
        let factors = Vec::from_iter(links.map(|link| chains[link].0));
        let cause = "too many nodes that fade or blink lie inside one another";
        self.budget.spend_steps(factors.len(), 1, cause)?;
        Ok(Product {
            steady: factor.steady,
            factors,
        })
    }

    pub(super) fn bind_visibility(&mut self, node: usize, shown: Factor) -> Result<()> {
        let formula = Formula::Visible(self.product(shown)?);
        self.bindings.bind(Field::Visible.at(node), formula);
        Ok(())
    }

    /// The alpha factor and the visibility of `node`, times those `above` it.
    pub(super) fn factors(&mut self, node: Handle<Node>, above: [Factor; 2]) -> [Factor; 2] {
        let (bindings, object) = (&mut self.bindings, &self.scene[node]);
        let placement = self.scene.snapshot().placement(node.slot());
        let (alpha, visibility) = [Property::Alpha, Property::Visibility]
            .map(|property| (node.erase(), property))
            .into();
        let is_enabled = object.is_rendering_enabled();
        let mut shown = bindings.multiply(above[1], visibility, is_enabled.into());
        // A level of detail that is not chosen stays hidden.
        if is_enabled && !placement.is_rendering_enabled {
            shown.steady = 0.0;
        }
        [
            bindings.multiply(above[0], alpha, object.alpha_factor()),
            shown,
        ]
    }

    /// What is animated of the material for `surface`.
    pub(super) fn material_formulas(
        &mut self,
        surface: &Surface<'_>,
    ) -> Result<Vec<(Field, Formula)>> {
        let Some(appearance) = surface.appearance.and_then(|it| self.scene.get(it)) else {
            return Ok(Vec::new());
        };
        let material = surface.material.and(appearance.material());
        let is_tracking = surface
            .material
            .is_some_and(|it| it.is_vertex_color_tracking_enabled());
        let buffer = surface.buffer.filter(|_| surface.uniform_color.is_some());
        let color = match material.filter(|_| !is_tracking) {
            Some(material) => Some((material.erase(), Property::DiffuseColor)),
            None => buffer.map(|buffer| (buffer.erase(), Property::Color)),
        };
        let mut alpha = self.product(surface.fade)?;
        alpha
            .factors
            .extend(color.map(|(object, _)| (object, Property::Alpha)));
        if surface.hides_alpha() {
            (alpha.steady, alpha.factors) = (1.0, Vec::new());
        }
        let color = color.filter(|_| !surface.hides_color());
        let mut formulas = vec![(Field::BaseColor, Formula::BaseColor { color, alpha })];

        let mut glows = false;
        if let Some(material) = material.filter(|_| surface.is_lit()) {
            let emissive = (material.erase(), Property::EmissiveColor);
            glows = self.bindings.animated.contains(&emissive)
                || self.scene[material].emissive() != crate::Color::BLACK;
            formulas.push((Field::Emissive, Formula::Color(emissive)));
            let ambient = Field::State(Holder::Material, Property::AmbientColor);
            let own = state(Holder::Material, material.erase());
            formulas.extend(own.filter(|it| !is_tracking || it.0 != ambient));
            let tracked = color.filter(|_| is_tracking);
            formulas.extend(tracked.map(|color| (ambient, Formula::Copy(color))));
        }
        if let Some(fog) = appearance.fog() {
            formulas.extend(state(Holder::Fog, fog.erase()));
        }
        for (number, unit) in surface.units.iter().enumerate() {
            let texture = unit.texture.map(Handle::erase);
            formulas.extend(
                texture
                    .into_iter()
                    .flat_map(|it| state(Holder::Unit(number), it)),
            );
        }
        if let Some(sprite) = surface.sprite {
            let (image, crop) = (
                &self.scene[self.scene[sprite].image()],
                self.scene[sprite].crop(),
            );
            formulas.extend([Part::Offset, Part::Scale].map(|part| {
                let formula = Formula::Crop {
                    crop: (sprite.erase(), Property::Crop),
                    first: IVec4::new(crop.x, crop.y, crop.width, crop.height).as_vec4(),
                    size: UVec2::new(image.width(), image.height()).as_vec2(),
                    part,
                };
                (Field::Texture(Slot::BaseColor, part), formula)
            }));
        }
        formulas.retain(|(_, formula)| self.bindings.moves(formula));

        for (number, unit) in surface.units.iter().enumerate() {
            let (Some(texture), Mapping::Planar(_)) = (unit.texture, unit.mapping) else {
                continue;
            };
            let formula = |part| Formula::Texture {
                components: [
                    Property::Translation,
                    Property::Orientation,
                    Property::Scale,
                ]
                .map(|property| (texture.erase(), property)),
                matrix: self.scene[texture].transform(),
                part,
            };
            let slots: &[Slot] = match (number, glows) {
                _ if !self.bindings.moves(&formula(Part::Offset)) => &[],
                (0, false) => &[Slot::BaseColor],
                (0, true) => &[Slot::BaseColor, Slot::Emissive],
                _ => &[Slot::Second],
            };
            // The parts that keep still are written too, since all three must agree on the angle.
            for &slot in slots {
                formulas.extend(Part::ALL.map(|part| (Field::Texture(slot, part), formula(part))));
            }
        }
        Ok(formulas)
    }
}
