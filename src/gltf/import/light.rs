//! Lights.
//!
//! glTF's lights are in lux and candela, and mean nothing without an exposure: exporters differ by
//! factors of a thousand. M3G has none. So the lights keep their proportions, and the one that is
//! brightest at the middle of the scene gets intensity 1 there.

use gltf_json::extensions::scene::khr_lights_punctual::{Spot, Type};

use super::names::Label;
use super::{Import, Result, item, known};
use crate::gltf::pointer::Field;
use crate::gltf::state::NodeState;
use crate::gltf::{WarningKind, color};
use crate::{Handle, Light, LightMode, Node, World};

/// Stands in for the light from the surroundings, which glTF viewers add.
const AMBIENT: f32 = 0.25;

/// A light that awaits its exposure.
pub(super) struct PendingLight {
    light: Handle<Light>,
    /// In lux or candela.
    intensity: f32,
    /// Its place in the file.
    index: usize,
}

impl Import<'_> {
    pub(super) fn light(
        &mut self,
        (index, node): (usize, &gltf_json::Node),
        label: &Label,
        state: &NodeState,
        lamps: &mut Vec<PendingLight>,
    ) -> Result<Option<Handle<Node>>> {
        if let Some(exact) = &state.light {
            let light = self.scene.add(exact.restore()?);
            self.pointers.made.exact_lights.insert(index, light);
            return Ok(Some(light.into()));
        }
        let Some(link) = node
            .extensions
            .as_ref()
            .and_then(|it| it.khr_lights_punctual.as_ref())
        else {
            return Ok(None);
        };
        let all = self
            .document
            .root
            .extensions
            .as_ref()
            .and_then(|it| it.khr_lights_punctual.as_ref());
        let json = item(
            all.map_or(&[][..], |it| &it.lights),
            "lights",
            link.light.value(),
        )?;
        let light = match known(&json.type_, "the light's type")? {
            Type::Directional => Light::directional(),
            Type::Point => Light::omni(),
            Type::Spot => json.spot.as_ref().map_or(Ok(Light::spot()), spot)?,
        };
        if json.range.is_some() {
            self.warn(
                WarningKind::Light,
                &label.title,
                "the light's range is ignored",
            );
        }
        let light = self
            .scene
            .add(light.with_color(color::from_linear_rgb(json.color)));
        lamps.push(PendingLight {
            light,
            intensity: json.intensity.clamp(0.0, f32::MAX),
            index: link.light.value(),
        });
        Ok(Some(light.into()))
    }

    pub(super) fn expose(&mut self, world: Handle<World>, lamps: &[PendingLight]) -> Result<()> {
        if lamps.is_empty() {
            return Ok(());
        }
        let focus = self.scene.bounds(world)?;
        let (mut shares, mut brightest) = (Vec::new(), f64::MIN_POSITIVE);
        for lamp in lamps {
            let mut share = 1.0;
            if self.scene[lamp.light].mode() != LightMode::Directional {
                let distance = self
                    .scene
                    .world_position(lamp.light)?
                    .distance(focus.center())
                    .max(focus.radius() / 2.0);
                let distance = if distance.recip().is_normal() {
                    distance
                } else {
                    1.0
                };
                // The inverse square, as sRGB shows it, is close to the plain inverse.
                self.scene[lamp.light].set_attenuation(0.0, distance.recip(), 0.0)?;
                share /= f64::from(distance) * f64::from(distance);
            }
            brightest = brightest.max(f64::from(self.peak(lamp)?) * share);
            shares.push(share);
        }
        for (lamp, share) in lamps.iter().zip(shares) {
            let (level, gain) = (
                f64::from(lamp.intensity) * share,
                (share / brightest) as f32,
            );
            self.pointers
                .made
                .lights
                .entry(lamp.index)
                .or_default()
                .push((lamp.light, gain.min(f32::MAX)));
            self.scene[lamp.light].set_intensity(color::encode((level / brightest) as f32));
        }
        self.scene
            .spawn(world, Light::ambient().with_intensity(AMBIENT))?;
        Ok(())
    }

    /// The greatest intensity that any animation gives it, so that a light which fades in has room to.
    fn peak(&mut self, lamp: &PendingLight) -> Result<f32> {
        let mut peak = lamp.intensity;
        for [_, input, output] in self
            .pointers
            .samplers(Field::Intensity.at(lamp.index))
            .to_vec()
        {
            // A faulty accessor is reported with its channel.
            let arrays =
                [input, output].map(|it| self.floats(it, &[gltf_json::accessor::Type::Scalar]));
            if let [Ok(times), Ok(array)] = arrays {
                self.spend(array.count(), 1)?;
                // A spline has a tangent on either side of each value.
                let stride = if array.count() > times.count() { 3 } else { 1 };
                peak = array
                    .values
                    .iter()
                    .copied()
                    .skip(stride / 2)
                    .step_by(stride)
                    .fold(peak, f32::max);
            }
        }
        Ok(peak)
    }
}

fn spot(cone: &Spot) -> crate::Result<Light> {
    Light::spot()
        .with_spot_angle(cone.outer_cone_angle.to_degrees().clamp(0.0, 90.0))?
        .with_spot_exponent(exponent(cone.inner_cone_angle, cone.outer_cone_angle))
}

/// The exponent halves the light midway between the inner cone and the outer.
pub(super) fn exponent(inner: f32, outer: f32) -> f32 {
    let exponent = libm::logf(color::encode(0.5)) / libm::logf(libm::cosf((inner + outer) / 2.0));
    let has_soft_edge = inner < 0.9 * outer;
    if has_soft_edge && exponent > 0.0 {
        exponent.min(128.0)
    } else {
        0.0
    }
}
