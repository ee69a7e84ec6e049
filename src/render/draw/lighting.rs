//! Choosing the lights of a mesh.

use glam::{Mat4, Vec3, Vec4};

use crate::gles::{self, MAX_LIGHTS, Spot};
use crate::render::Lights;
use crate::render::cache::Memo;
use crate::{Light, LightMode, Result, Scene};

/// The enabled lights of one render call in eye space, and the sets of them that meshes use.
#[derive(Debug, Default)]
pub(super) struct LightSets {
    /// Each with its scope.
    ambient: Vec<(u32, Vec3)>,
    direct: Vec<(u32, gles::Light)>,
    by_scope: Memo<u32, SetId>,
    sets: Memo<Set, Set>,
}

/// Equal for scopes that come to the same lights, so that their meshes can share a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SetId(u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Set {
    /// The bits of the sum of the ambient lights, which take none of the core's eight places.
    ambient: [u32; 3],
    direct: [Option<usize>; MAX_LIGHTS],
}

impl LightSets {
    /// A light that has been removed from the scene, or whose place is not finite, counts as
    /// switched off.
    pub fn begin(&mut self, scene: &Scene, lights: &Lights, world_to_eye: &Mat4) {
        self.ambient.clear();
        self.direct.clear();
        self.by_scope.clear();
        self.sets.clear();
        for (light, to_world) in lights.iter().filter(|(_, to_world)| to_world.is_finite()) {
            let Some(light) = scene
                .get(light)
                .filter(|light| light.is_rendering_enabled())
            else {
                continue;
            };
            let energy = light.color().to_vec3() * light.intensity();
            match light.mode() {
                LightMode::Ambient => self.ambient.push((light.scope(), energy)),
                _ => self.direct.push((
                    light.scope(),
                    direct_light(light, energy, &(*world_to_eye * to_world)),
                )),
            }
        }
    }

    #[inline]
    pub fn for_scope(&mut self, scope: u32) -> Result<SetId> {
        let number = self.by_scope.number(scope, || {
            let ambient: Vec3 = self
                .ambient
                .iter()
                .filter(|light| light.0 & scope != 0)
                .map(|light| light.1)
                .sum();
            let mut direct = (0..self.direct.len()).filter(|&n| self.direct[n].0 & scope != 0);
            let set = Set {
                ambient: ambient.to_array().map(f32::to_bits),
                direct: std::array::from_fn(|_| direct.next()),
            };
            self.sets.number(set, || Ok(set)).map(SetId)
        })?;
        Ok(self.by_scope[number])
    }

    /// The lights of a set, with the default material.
    pub fn lighting(&self, set: SetId) -> gles::Lighting {
        let set = &self.sets[set.0];
        gles::Lighting {
            ambient: set.ambient.map(f32::from_bits).into(),
            lights: set
                .direct
                .map(|number| number.map(|number| self.direct[number].1)),
            ..gles::Lighting::default()
        }
    }
}

fn direct_light(light: &Light, energy: Vec3, to_eye: &Mat4) -> gles::Light {
    let mut direct = gles::Light {
        diffuse: energy,
        specular: energy,
        ..gles::Light::default()
    };
    if light.mode() == LightMode::Directional {
        direct.position = to_eye.z_axis * Vec4::new(1.0, 1.0, 1.0, 0.0);
    } else {
        let attenuation = light.attenuation();
        direct.position = to_eye.w_axis;
        direct.attenuation = [
            attenuation.constant,
            attenuation.linear,
            attenuation.quadratic,
        ];
    }
    if light.mode() == LightMode::Spot {
        direct.spot = Some(Spot::new(
            -to_eye.z_axis.truncate(),
            light.spot_angle(),
            light.spot_exponent(),
        ));
    }
    direct
}
