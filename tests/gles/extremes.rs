//! Numbers that make no sense draw something, or nothing, and the same everywhere. They never panic.

use m3g::glam::{Mat4, Vec2, Vec3, Vec4};
use m3g::gles::*;

use crate::Picture;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::{TestDraw, array};

const EXTREMES: &[f32] = &[
    f32::NAN,
    f32::INFINITY,
    f32::NEG_INFINITY,
    f32::MAX,
    f32::MIN,
    1e20,
    -3e9,
    1e-40,
    0.0,
    -0.0,
    -1.0,
];

/// Replaces a share of the numbers that it is shown.
struct Corrupter(Random, u8);

impl Corrupter {
    fn all<'a>(&mut self, values: impl IntoIterator<Item = &'a mut f32>) {
        for value in values {
            *value = self
                .0
                .maybe(self.1, |rng| rng.pick(EXTREMES))
                .unwrap_or(*value);
        }
    }

    fn vectors<'a, const N: usize, T: AsMut<[f32; N]> + 'a>(
        &mut self,
        vectors: impl IntoIterator<Item = &'a mut T>,
    ) {
        self.all(vectors.into_iter().flat_map(AsMut::as_mut));
    }

    fn rect(&mut self, rect: &mut Option<Rect>) {
        if self.0.chance(self.1) {
            let [x, y] = [(); 2].map(|()| self.0.pick(&[i32::MIN, -40_000, 0, 5, i32::MAX]));
            let [width, height] = [(); 2].map(|()| self.0.pick(&[0, 1, 80_000, u32::MAX]));
            *rect = Some(Rect::new(x, y, width, height));
        }
    }

    fn figure(&mut self, figure: &mut TestDraw) {
        let Vertices {
            positions,
            normals,
            colors,
            tex_coords,
            point_sizes,
            ..
        } = &mut figure.vertices;
        for array in [normals, colors, point_sizes]
            .into_iter()
            .chain(tex_coords)
            .flatten()
            .chain([positions])
        {
            let mut values = Vec::from_iter(array.values());
            self.all(&mut values);
            array.write(0, &values).unwrap();
        }
        self.vectors(figure.palette.iter_mut().chain([&mut figure.modelview]));
        self.all(
            figure
                .color
                .as_mut()
                .iter_mut()
                .chain([&mut figure.alpha_scale]),
        );
        self.state(&mut figure.state);
    }

    fn state(&mut self, state: &mut State) {
        self.rect(&mut state.viewport);
        self.rect(&mut state.scissor);
        self.vectors([&mut state.projection]);
        self.vectors(state.clip_planes.iter_mut().flatten());
        self.all(state.depth_range.iter_mut().chain(state.normal.as_mut()));
        self.all(
            state
                .polygon_offset
                .iter_mut()
                .flat_map(|offset| [&mut offset.factor, &mut offset.units]),
        );
        self.all(state.alpha_test.iter_mut().map(|test| &mut test.reference));
        let points = &mut state.points;
        self.all(points.attenuation.iter_mut().chain(&mut points.size_range));
        self.all([
            &mut points.size,
            &mut points.fade_threshold,
            &mut state.lines.width,
            &mut state.multisample.coverage,
        ]);
        for unit in state.textures.iter_mut().flatten() {
            self.vectors([&mut unit.matrix]);
            self.vectors([&mut unit.color, &mut unit.coordinates]);
        }
        if let Some(fog) = &mut state.fog {
            self.vectors([&mut fog.color]);
            match &mut fog.mode {
                FogMode::Linear { start, end } => self.all([start, end]),
                FogMode::Exp { density } | FogMode::Exp2 { density } => self.all([density]),
                _ => {}
            }
        }
        state
            .lighting
            .iter_mut()
            .for_each(|lighting| self.lighting(lighting));
    }

    fn lighting(
        &mut self,
        Lighting {
            lights,
            ambient,
            material,
            ..
        }: &mut Lighting,
    ) {
        self.vectors([
            ambient,
            &mut material.ambient,
            &mut material.specular,
            &mut material.emission,
        ]);
        self.all(
            material
                .diffuse
                .as_mut()
                .iter_mut()
                .chain([&mut material.shininess]),
        );
        for light in lights.iter_mut().flatten() {
            self.vectors([&mut light.ambient, &mut light.diffuse, &mut light.specular]);
            self.all(
                light
                    .position
                    .as_mut()
                    .iter_mut()
                    .chain(&mut light.attenuation),
            );
            if let Some(spot) = &mut light.spot {
                self.all(
                    spot.direction
                        .as_mut()
                        .iter_mut()
                        .chain([&mut spot.cutoff, &mut spot.exponent]),
                );
            }
        }
    }
}

#[test]
fn anywhere_in_a_draw() {
    let contexts = SimdLevel::available().map(|level| {
        let mut context = Context::new();
        context.set_simd_level(level).map(|()| context).unwrap()
    });
    let mut contexts = Vec::from_iter(contexts);
    let mut differing = Vec::new();
    for seed in crate::seeds(500) {
        let mut corrupter = Corrupter(Random::new(seed), [1, 2, 5, 20][seed as usize % 4]);
        let mut scene = corrupter.0.scene();
        scene
            .draws
            .iter_mut()
            .for_each(|figure| corrupter.figure(figure));
        if let Some(clear) = &mut scene.clear {
            corrupter.rect(&mut clear.scissor);
            corrupter.all(
                clear
                    .color
                    .iter_mut()
                    .flat_map(Vec4::as_mut)
                    .chain(&mut clear.depth),
            );
        }
        let expected = scene.pictures(&mut contexts[0]);
        for context in &mut contexts[1..] {
            differing.extend(
                (scene.pictures(context) != expected).then(|| (seed, context.simd_level())),
            );
        }
    }
    assert!(differing.is_empty(), "{differing:?}");
}

#[test]
fn a_vertex_that_is_not_finite_drops_only_its_own_primitives() {
    let good = [
        [-0.5, -0.5, 0.0],
        [0.5, -0.4, 0.0],
        [0.1, 0.6, 0.0],
        [-0.6, 0.3, 0.0],
        [0.2, 0.1, 0.0],
        [0.7, 0.7, 0.0],
    ];
    for primitive in [Primitive::Points, Primitive::Lines, Primitive::Triangles] {
        let expected = Picture::of(Config::default(), &[TestDraw::new(primitive, array(good))]);
        assert!(expected.pixels().contains(&[255; 4]));
        for (extreme, axis) in EXTREMES[..3]
            .iter()
            .flat_map(|&extreme| Vec3::AXES.map(|axis| (extreme, axis)))
        {
            let spoiled = good.map(|vertex| {
                Vec3::select(axis.cmpeq(Vec3::ONE), Vec3::splat(extreme), vertex.into()).to_array()
            });
            let both = TestDraw::new(primitive, array(spoiled.into_iter().chain(good)));
            assert!(
                Picture::of(Config::default(), &[both]).pixels() == expected.pixels(),
                "{primitive:?}, {extreme} on {axis}"
            );
        }
    }
}

#[test]
fn a_blit_with_no_finite_place_draws_nothing() {
    let mut state = State::default();
    state.textures[0] = Some(TextureUnit::new(Random::new(1).texture()));
    for &extreme in &EXTREMES[..3] {
        let picture = Picture::new(Config::default(), |pass| {
            pass.draw_texture(&state, Blit::new(Vec2::splat(extreme), Vec2::splat(20.0)))
                .unwrap();
            pass.draw_texture(&state, Blit::new(Vec2::ONE, Vec2::splat(extreme)))
                .unwrap();
            TestDraw::full_screen(0.0, Vec4::ONE)
                .with(|quad| quad.modelview = Mat4::ZERO)
                .record(pass);
        });
        assert!(
            picture.pixels().iter().all(|&pixel| pixel == [0; 4]),
            "{extreme}"
        );
    }
}
