//! Random lights, fog and texture units.

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::gles::*;

use super::default_with;
use super::geometry::{DISTANCE, RADIUS};
use super::rng::Random;
use super::variants::*;

impl Random {
    /// Three times in four, no lit colour can pass 1.
    pub fn lighting(&mut self) -> Lighting {
        let mut lighting = Lighting::default();
        let share = self.pick(&[15, 30, 90]);
        let on = lighting.lights.map(|_| self.chance(share));
        let strength = if self.chance(75) {
            0.8 / on.iter().filter(|&&on| on).count() as f32
        } else {
            2.0
        };
        lighting.lights = on.map(|on| on.then(|| self.light(strength)));
        lighting.ambient = self.vec3(0.0..0.1);
        let material = &mut lighting.material;
        (material.ambient, material.diffuse) = (
            self.vec3(0.0..1.0),
            self.vec3(0.4..1.0).extend(self.color().w),
        );
        material.specular = self.maybe(60, |rng| rng.vec3(0.3..1.0)).unwrap_or_default();
        (material.emission, material.shininess) =
            (self.vec3(0.0..0.1), self.pick(&[0.0, 1.0, 2.5, 8.0, 30.0]));
        (lighting.color_material, lighting.two_sided) = (self.chance(35), self.chance(30));
        (lighting.local_viewer, lighting.normals) = (self.chance(10), self.pick(NORMAL_LENGTHS));
        lighting
    }

    fn light(&mut self, strength: f32) -> Light {
        default_with(|light: &mut Light| {
            light.ambient = self.vec3(0.0..0.1) * strength;
            light.diffuse = self.vec3(0.3..0.6) * strength;
            light.specular = self.vec3(0.1..0.3) * strength;
            light.position = (self.direction() + Vec3::Z * 0.5).extend(0.0);
            if self.chance(60) {
                let offset = self.direction() * self.within(150.0..300.0);
                light.position =
                    (offset - Vec3::Z * DISTANCE).extend(1.0) * self.pick(&[1.0, 1.0, 2.0]);
                light.attenuation =
                    self.pick(&[[1.0, 0.0, 0.0], [1.0, 0.002, 0.0], [1.1, 0.001, 0.00001]]);
                light.spot = self.maybe(40, |rng| {
                    Spot::new(-offset, rng.within(15.0..90.0), rng.pick(&[0.0, 1.0, 6.5]))
                });
            }
        })
    }

    pub fn fog(&mut self) -> Fog {
        let density = self.within(0.001..0.006);
        let linear = FogMode::Linear {
            start: self.within(50.0..200.0),
            end: self.within(260.0..500.0),
        };
        Fog::new(
            self.pick(&[linear, FogMode::Exp { density }, FogMode::Exp2 { density }]),
            self.color().truncate(),
        )
    }

    pub fn texture_unit(&mut self) -> TextureUnit {
        let mipmapped = self.chance(20);
        let mut unit = TextureUnit::new(if mipmapped {
            self.mipmapped_texture()
        } else {
            self.texture()
        });
        let (scale, turn) = (
            Vec3::splat(self.within(0.3..1.0) / RADIUS),
            Quat::from_axis_angle(self.direction(), self.within(0.0..1.0)),
        );
        unit.matrix = Mat4::from_scale_rotation_translation(scale, turn, self.vec3(0.0..1.0));
        if self.chance(15) {
            unit.matrix.x_axis.w = self.within(-0.4..0.4) / RADIUS;
        }
        (unit.mag_filter, unit.min_filter) = (self.pick(FILTERS), self.pick(FILTERS));
        unit.mipmap_filter = self.maybe(80, |rng| rng.pick(FILTERS));
        (unit.wrap_s, unit.wrap_t) = (self.pick(WRAPS), self.pick(WRAPS));
        unit.function = if self.chance(35) {
            TextureFunction::Combine {
                color: self.combiner(OPERATIONS),
                alpha: self.combiner(&OPERATIONS[..6]),
            }
        } else {
            self.pick(TEXTURE_FUNCTIONS)
        };
        (unit.color, unit.sprite_coordinates) = (self.color(), self.chance(70));
        unit.coordinates = self.vec3(-RADIUS..RADIUS).extend(1.0);
        unit
    }

    fn combiner(&mut self, operations: &[Operation]) -> Combiner {
        let mut combiner = Combiner::new(self.pick(operations), Source::Texture, Source::Previous);
        combiner.operands = [(); 3].map(|()| (self.pick(SOURCES), self.pick(OPERANDS)));
        combiner.scale = if self.chance(70) {
            Scale::One
        } else {
            self.pick(SCALES)
        };
        combiner
    }
}
