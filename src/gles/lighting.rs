//! The lighting equation.

use glam::Vec3;

use crate::gles::simd::*;
use crate::gles::{Light, Lighting, MAX_LIGHTS, NormalLength};

/// The spot cutoff that makes a light no spot, whatever its direction and exponent.
const NO_CUTOFF: f32 = 180.0;

/// Lighting with every product that does not depend on the vertex worked out.
///
/// With colour material, `ambient` and each light's `ambient` and `diffuse` still lack the
/// material's factor.
#[derive(Clone)]
pub(super) struct LightingTerms {
    lights: [LightTerms; MAX_LIGHTS],
    count: usize,
    emission: Vec3,
    ambient: Vec3,
    shininess: f32,
    local_viewer: bool,
    has_highlights: bool,
    pub(super) alpha: f32,
    pub(super) color_material: bool,
    pub(super) two_sided: bool,
    pub(super) normals: NormalLength,
    pub(super) needs_position: bool,
}

#[derive(Clone, Copy, Default)]
struct LightTerms {
    /// The unit vector toward it, unless it is `positional`.
    position: Vec3,
    positional: bool,
    /// Halfway between a distant light and a distant eye.
    halfway: Vec3,
    attenuation: Option<[f32; 3]>,
    cone: Option<Cone>,
    /// Only where it differs from vertex to vertex; otherwise it is part of the sum of all.
    ambient: Option<Vec3>,
    diffuse: Vec3,
    specular: Option<Vec3>,
}

#[derive(Clone, Copy)]
struct Cone {
    /// The unit vector against the light's direction.
    back: Vec3,
    least_cosine: f32,
    exponent: f32,
}

/// Sixteen vertices in eye space.
#[derive(Clone, Copy)]
pub(super) struct SurfacePoints<S: Simd> {
    pub position: Triples<S>,
    pub normal: Triples<S>,
    pub color: Triples<S>,
}

impl LightingTerms {
    pub fn new(lighting: &Lighting) -> Self {
        let material = &lighting.material;
        let (ambient, diffuse) = if lighting.color_material {
            (Vec3::ONE, Vec3::ONE)
        } else {
            (material.ambient, material.diffuse.truncate())
        };
        let mut all = Self {
            lights: Default::default(),
            count: 0,
            emission: material.emission,
            ambient: lighting.ambient * ambient,
            shininess: material.shininess.clamp(0.0, 128.0),
            local_viewer: lighting.local_viewer,
            has_highlights: false,
            alpha: material.diffuse.w,
            color_material: lighting.color_material,
            two_sided: lighting.two_sided,
            normals: lighting.normals,
            needs_position: lighting.local_viewer,
        };
        for light in lighting.lights.iter().flatten() {
            all.add(
                light,
                light.ambient * ambient,
                light.diffuse * diffuse,
                light.specular * material.specular,
            );
        }
        all
    }

    fn add(&mut self, light: &Light, ambient: Vec3, diffuse: Vec3, specular: Vec3) {
        let unless_black = |color: Vec3| (color != Vec3::ZERO).then_some(color);
        let (direction, positional) = (light.position.truncate(), light.position.w != 0.0);
        let position = if positional {
            direction / light.position.w
        } else {
            unit_vector(direction)
        };
        let mut terms = LightTerms {
            position,
            positional,
            halfway: (position + Vec3::Z).normalize_or_zero(),
            attenuation: Some(light.attenuation)
                .filter(|&terms| positional && terms != [1.0, 0.0, 0.0]),
            cone: light
                .spot
                .filter(|spot| spot.cutoff != NO_CUTOFF)
                .map(|spot| Cone {
                    back: -unit_vector(spot.direction),
                    least_cosine: libm::cosf(spot.cutoff.to_radians()),
                    exponent: spot.exponent.clamp(0.0, 128.0),
                }),
            ambient: unless_black(ambient),
            diffuse,
            specular: unless_black(specular),
        };
        if terms.attenuation.is_none() && terms.cone.is_none() {
            self.ambient += terms.ambient.take().unwrap_or_default();
        }
        if terms.ambient.is_some() || terms.specular.is_some() || diffuse != Vec3::ZERO {
            self.needs_position |= positional;
            self.has_highlights |= terms.specular.is_some();
            self.lights[self.count] = terms;
            self.count += 1;
        }
    }

    /// The colours of the vertices, not yet clamped.
    #[inline(always)]
    pub(super) fn light<S: Simd>(&self, simd: S, points: SurfacePoints<S>) -> Triples<S> {
        let zero = 0f32.splat(simd);
        let mut scattered = Triples::splat(simd, self.ambient);
        let mut own = Triples::splat(simd, self.emission);
        let mut to_eye = Triples::splat(simd, Vec3::Z);
        if self.local_viewer && self.has_highlights {
            to_eye = Triples([zero; 3]).minus(points.position).normalized();
        }
        for terms in &self.lights[..self.count] {
            let (to_light, strength) = terms.incidence(simd, points.position);
            if let Some(ambient) = terms.ambient {
                scattered = scattered.plus(Triples::splat(simd, ambient).scaled(strength));
            }
            let cosine = points.normal.dot(to_light);
            let facing = cosine.simd_gt(0.0);
            if !facing.any_true() {
                continue;
            }
            scattered = scattered.plus(
                Triples::splat(simd, terms.diffuse).scaled(facing.select(cosine * strength, zero)),
            );
            if let Some(specular) = terms.specular {
                let alignment = if terms.positional || self.local_viewer {
                    let halfway = to_light.plus(to_eye);
                    points.normal.dot(halfway) * halfway.inverse_length()
                } else {
                    points.normal.dot(Triples::splat(simd, terms.halfway))
                };
                let highlight = facing.select(power(alignment, self.shininess) * strength, zero);
                own = own.plus(Triples::splat(simd, specular).scaled(highlight));
            }
        }
        own.plus(if self.color_material {
            scattered.times(points.color)
        } else {
            scattered
        })
    }
}

/// Also right for a vector whose squared length leaves the range of floats.
fn unit_vector(vector: Vec3) -> Vec3 {
    if vector.length_squared().is_normal() {
        vector.normalize()
    } else {
        vector.as_dvec3().normalize_or_zero().as_vec3()
    }
}

impl LightTerms {
    /// The unit vector to the light from each point, and the fraction of its light that arrives.
    #[inline(always)]
    fn incidence<S: Simd>(&self, simd: S, points: Triples<S>) -> (Triples<S>, Floats<S>) {
        let (mut direction, mut strength) = (Triples::splat(simd, self.position), 1f32.splat(simd));
        if self.positional {
            let offset = direction.minus(points);
            let (squared, inverse_distance) = (offset.dot(offset), offset.inverse_length());
            direction = offset.scaled(inverse_distance);
            if let Some([constant, linear, quadratic]) = self.attenuation {
                strength /= squared * (inverse_distance * linear + quadratic) + constant;
            }
        }
        if let Some(cone) = &self.cone {
            let cosine = direction.dot(Triples::splat(simd, cone.back));
            strength = cosine
                .simd_ge(cone.least_cosine)
                .select(strength * power(cosine, cone.exponent), 0f32.splat(simd));
        }
        (direction, strength)
    }
}
