//! Sampling against ES 3.7.7, at every scale. Large and small triangles, and magnified textures,
//! each take a way of their own.

use m3g::glam::{DVec2, DVec3, Vec4};

use super::*;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{HEIGHT, WIDTH};

/// A texture over the whole picture, in perspective.
struct Mapping {
    size: [usize; 2],
    texels: Vec<u8>,
    wraps: [Wrap; 2],
    /// s/w, t/w and 1/w, each as its slopes over the picture and its value at the corner.
    planes: [DVec3; 3],
}

impl Mapping {
    fn random(rng: &mut Random) -> Self {
        let size = [(); 2].map(|()| rng.pick(&[1, 2, 5, 8, 16, 31]));
        let texels_a_pixel = rng.pick(&[0.01, 0.05, 0.1, 0.15, 0.25, 1.0]);
        let [s, t] = size.map(|side| {
            (rng.vec3(-1.0..1.0).truncate() * texels_a_pixel / side as f32)
                .extend(rng.within(-1.5..1.5))
        });
        let inverse_w = (rng.vec3(-0.004..0.004).truncate() * rng.pick(&[0.0, 1.0])).extend(1.0);
        Self {
            size,
            texels: rng.bytes(size[0] * size[1] * 4),
            wraps: [(); 2].map(|()| rng.pick(&[Wrap::Repeat, Wrap::ClampToEdge])),
            planes: [s, t, inverse_w].map(|plane| plane.as_dvec3()),
        }
    }

    /// The texture coordinates and w at a place in the picture.
    fn at(&self, place: DVec2) -> (DVec2, f64) {
        let [s, t, inverse_w] = self.planes.map(|plane| plane.dot(place.extend(1.0)));
        (DVec2::new(s, t) / inverse_w, inverse_w.recip())
    }

    fn in_texels(&self, place: Vec2) -> DVec2 {
        self.at(place.as_dvec2()).0 * DVec2::from(self.size.map(|side| side as f64))
    }

    fn texel(&self, texel: DVec2) -> Vec4 {
        let [x, y] = [0, 1].map(|axis| match (self.wraps[axis], self.size[axis] as f64) {
            (Wrap::Repeat, side) => texel[axis].rem_euclid(side) as usize,
            (_, side) => texel[axis].clamp(0.0, side - 1.0) as usize,
        });
        Vec4::from(self.texels.as_chunks().0[y * self.size[0] + x].map(f32::from))
    }

    /// The picture, from square cells of so many pixels.
    fn drawn(&self, filter: Filter, cell: u32) -> Picture {
        let cells =
            (0..HEIGHT.div_ceil(cell)).flat_map(|y| (0..WIDTH.div_ceil(cell)).map(move |x| (x, y)));
        let corners = cells.flat_map(|(x, y)| {
            [(0, 0), (1, 0), (0, 1), (0, 1), (1, 0), (1, 1)].map(|(right, down)| {
                DVec2::new(f64::from(x + right), f64::from(y + down)) * f64::from(cell)
            })
        });
        let positions = corners.clone().map(|place| {
            (place.extend(0.0).extend(1.0) * self.at(place).1)
                .as_vec4()
                .to_array()
        });
        let texture = Texture::new(
            self.size[0] as u32,
            self.size[1] as u32,
            PixelFormat::Rgba8,
            &self.texels,
        )
        .unwrap();
        let mut unit = TextureUnit::new(texture);
        (unit.mag_filter, unit.min_filter, [unit.wrap_s, unit.wrap_t]) =
            (filter, filter, self.wraps);
        drawn(
            TestDraw::new(Primitive::Triangles, array(positions)).with(|draw| {
                draw.vertices.tex_coords[0] = Some(array(
                    corners.map(|place| self.at(place).0.as_vec2().to_array()),
                ));
                (draw.state.projection, draw.state.textures[0]) = (in_pixels(), Some(unit));
            }),
        )
    }
}

/// Checks each pixel for which `expected` has a colour.
fn assert_samples(filter: Filter, slack: f32, expected: impl Fn(&Mapping, DVec2) -> Option<Vec4>) {
    let mut checked = 0;
    for seed in crate::seeds(150) {
        let mapping = Mapping::random(&mut Random::new(seed));
        for cell in [6, 96] {
            for (place, pixel) in mapping.drawn(filter, cell).placed() {
                let Some(color) = expected(&mapping, mapping.in_texels(place)) else {
                    continue;
                };
                let got = Vec4::from(pixel.map(f32::from));
                assert!(
                    got.abs_diff_eq(color, slack),
                    "seed {seed}, cells of {cell}, at {place}: {got} should be {color}"
                );
                checked += 1;
            }
        }
    }
    assert!(checked > crate::seeds(150).count() * (WIDTH * HEIGHT) as usize);
}

#[test]
fn the_nearest_texel_is_the_one_under_the_pixels_centre() {
    assert_samples(Filter::Nearest, 0.0, |mapping, point| {
        let is_on_a_border = (point - point.round()).abs().min_element() < 1e-3;
        (!is_on_a_border).then(|| mapping.texel(point.floor()))
    });
}

#[test]
fn a_linear_sample_is_within_two_levels_of_the_weighted_mean() {
    assert_samples(Filter::Linear, 2.0, |mapping, point| {
        let (first, weights) = ((point - 0.5).floor(), (point - 0.5).fract_gl().as_vec2());
        let row = |y: f64| {
            mapping
                .texel(first + DVec2::new(0.0, y))
                .lerp(mapping.texel(first + DVec2::new(1.0, y)), weights.x)
        };
        Some(row(0.0).lerp(row(1.0), weights.y))
    });
}
