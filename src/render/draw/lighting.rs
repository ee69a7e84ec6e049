//! Choosing the lights of a mesh.

use glam::{Mat4, Vec3, Vec4};

use crate::gles::{self, MAX_LIGHTS, Spot};
use crate::render::Lights;
use crate::render::cache::Memo;
use crate::{Light, LightMode, Result, Scene};

/// The enabled lights of one render call in eye space, and the sets of them that meshes use.
#[derive(Debug, Default)]
pub(super) struct LightSets {
    /// Each with its scope. Only those that are among the first on some bit of it: no other can be
    /// among the first for any mesh, and so choosing takes a bounded time however many there are.
    sources: Vec<(u32, Source)>,
    by_scope: Memo<u32, SetId>,
    sets: Memo<Set, Set>,
}

/// Equal for scopes that come to the same lights, so that their meshes can share a state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SetId(u32);

/// The numbers of the sources that shine. As on phones, ambient ones take up places too.
type Set = [Option<usize>; MAX_LIGHTS];

#[derive(Clone, Copy, Debug)]
enum Source {
    Ambient(Vec3),
    Direct(gles::Light),
}

impl LightSets {
    /// A light that has been removed from the scene, or whose place is not finite, counts as
    /// switched off.
    pub fn begin(&mut self, scene: &Scene, lights: &Lights, world_to_eye: &Mat4) {
        self.sources.clear();
        self.by_scope.clear();
        self.sets.clear();
        // Entry n has the bits that more than n sources have.
        let mut taken = [0; MAX_LIGHTS];
        for (light, to_world) in lights.iter().filter(|(_, to_world)| to_world.is_finite()) {
            let Some(light) = scene.get(light).filter(|light| {
                light.is_rendering_enabled() && light.scope() & !taken[MAX_LIGHTS - 1] != 0
            }) else {
                continue;
            };
            let mut carried = light.scope();
            for bits in &mut taken {
                (*bits, carried) = (*bits | carried, *bits & carried);
            }
            let energy = light.color().to_vec3() * light.intensity();
            let source = match light.mode() {
                LightMode::Ambient => Source::Ambient(energy),
                _ => Source::Direct(direct_light(light, energy, &(*world_to_eye * to_world))),
            };
            self.sources.push((light.scope(), source));
        }
    }

    #[inline]
    pub fn for_scope(&mut self, scope: u32) -> Result<SetId> {
        let number = self.by_scope.number(scope, || {
            let mut shining = (0..self.sources.len()).filter(|&n| self.sources[n].0 & scope != 0);
            let set = std::array::from_fn(|_| shining.next());
            self.sets.number(set, || Ok(set)).map(SetId)
        })?;
        Ok(self.by_scope[number])
    }

    /// The lights of a set, with the default material.
    pub fn lighting(&self, set: SetId) -> gles::Lighting {
        let mut lighting = gles::Lighting {
            ambient: Vec3::ZERO,
            lights: [None; MAX_LIGHTS],
            ..gles::Lighting::default()
        };
        for (place, number) in self.sets[set.0].into_iter().flatten().enumerate() {
            match self.sources[number].1 {
                Source::Ambient(energy) => lighting.ambient += energy,
                Source::Direct(light) => lighting.lights[place] = Some(light),
            }
        }
        lighting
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
