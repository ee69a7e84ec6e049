//! Lights.
//!
//! glTF's lights are physical and always fade with the square of the distance. Each is made as
//! bright as the M3G light is at the middle of the scene.

use gltf_json::Index;
use gltf_json::extensions::scene::khr_lights_punctual::{self as punctual, Spot, Type};
use gltf_json::validation::Checked::Valid;

use super::context::Export;
use super::formula::{Falloff, Formula, cone};
use super::tree::{Inherited, Tree};
use crate::gltf::pointer::{Field, Holder};
use crate::gltf::state::{LightState, NodeState};
use crate::gltf::{WarningKind, color};
use crate::{Handle, Light, LightMode, Node, Property};

impl Export<'_> {
    pub(super) fn add_light(
        &mut self,
        node: Handle<Node>,
        light: &Light,
        inherited: &Inherited,
        tree: &Tree<'_>,
        json: &mut gltf_json::Node,
        state: &mut NodeState,
    ) {
        state.light = Some(LightState::of(light));
        let kind = match light.mode() {
            LightMode::Directional if light.intensity() >= 0.0 => Type::Directional,
            LightMode::Omni if light.intensity() >= 0.0 => Type::Point,
            LightMode::Spot if light.intensity() >= 0.0 => Type::Spot,
            _ => {
                let message =
                    "glTF has no ambient or negative light; only this engine reads it back";
                return self.warn(WarningKind::Light, node, message);
            }
        };
        let mut falloff = Falloff {
            attenuation: 1.0,
            squared_distance: 1.0,
        };
        if kind != Type::Directional {
            let to_middle = inherited
                .to_world
                .w_axis
                .truncate()
                .distance(tree.focus.center());
            let distance = Some(to_middle.max(tree.focus.radius() / 2.0))
                .filter(|it| it.is_normal())
                .unwrap_or(1.0);
            let fading = light.attenuation();
            falloff.squared_distance = distance * distance;
            falloff.attenuation = fading.constant
                + fading.linear * distance
                + fading.quadratic * falloff.squared_distance;
            self.warn(
                WarningKind::Light,
                node,
                "in glTF it fades with the square of the distance",
            );
        }
        let [inner_cone_angle, outer_cone_angle] = cone(light.spot_angle(), light.spot_exponent());
        let punctual = punctual::Light {
            name: Some(self.name(node)),
            type_: Valid(kind),
            color: color::to_linear(light.color()).truncate().into(),
            intensity: falloff.physical(light.intensity()),
            spot: (kind == Type::Spot).then_some(Spot {
                inner_cone_angle,
                outer_cone_angle,
            }),
            range: None,
            extensions: None,
            extras: None,
        };
        self.document.uses("KHR_lights_punctual");
        let all = self
            .document
            .root
            .extensions
            .get_or_insert_default()
            .khr_lights_punctual
            .get_or_insert_default();
        let light = Index::push(&mut all.lights, punctual);
        json.extensions.get_or_insert_default().khr_lights_punctual =
            Some(punctual::KhrLightsPunctual { light });

        let [color, intensity, angle, exponent] = [
            Property::Color,
            Property::Intensity,
            Property::SpotAngle,
            Property::SpotExponent,
        ]
        .map(|property| (node.erase(), property));
        let mut bind = |field: Field, formula| self.bindings.bind(field.at(light.value()), formula);
        bind(Field::LightColor, Formula::Color(color));
        bind(Field::Intensity, Formula::Intensity(intensity, falloff));
        if kind == Type::Spot {
            bind(Field::InnerCone, Formula::InnerCone { angle, exponent });
            bind(Field::OuterCone, Formula::outer_cone(angle));
        }
    }

    /// The light comes back from `M3G_state`, and so its tracks must too.
    pub(super) fn bind_light_state(&mut self, node: Handle<Node>, json: Index<gltf_json::Node>) {
        self.bindings
            .bind_state(json.value(), Holder::Light, node.erase());
    }
}
