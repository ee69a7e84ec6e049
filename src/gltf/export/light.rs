//! Lights.
//!
//! glTF's lights are physical and always fade with the square of the distance. Each is made as
//! bright as the M3G light is at the middle of the scene.

use std::f32::consts::{FRAC_PI_2, PI};

use gltf_json::Index;
use gltf_json::extensions::scene::khr_lights_punctual::{self as punctual, Spot, Type};
use gltf_json::validation::Checked::Valid;

use super::context::Export;
use super::tree::{Inherited, Tree};
use crate::gltf::state::{LightState, NodeState};
use crate::gltf::{WarningKind, color};
use crate::{Handle, Light, LightMode, Node};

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
        let (mut brightness, mut spread) = (light.intensity(), 1.0);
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
            spread = distance * distance;
            brightness /= fading.constant + fading.linear * distance + fading.quadratic * spread;
            self.warn(
                WarningKind::Light,
                node,
                "in glTF it fades with the square of the distance",
            );
        }
        let punctual = punctual::Light {
            name: Some(self.name(node)),
            type_: Valid(kind),
            color: color::to_linear(light.color()).truncate().into(),
            // A white surface is at full brightness under π lux.
            intensity: (PI * color::decode(brightness) * spread).min(f32::MAX),
            spot: (kind == Type::Spot).then(|| cone(light)),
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
    }
}

/// The inner cone ends where the exponent has taken a tenth of the light.
fn cone(light: &Light) -> Spot {
    let outer = light
        .spot_angle()
        .to_radians()
        .clamp(1e-3, FRAC_PI_2.next_down());
    let inner = libm::acosf(libm::powf(0.9, light.spot_exponent().recip()));
    Spot {
        inner_cone_angle: inner.min(outer * 0.99),
        outer_cone_angle: outer,
    }
}
