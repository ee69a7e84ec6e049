//! Faults planted on our side, to show that the random cases can fail.

use m3g::glam::{Mat4, Vec3};
use m3g::gles::*;
use m3g_mesa::Api;

use crate::harness::Harness;

use crate::comparable::ComparableScene;
use m3g_test_scenes::{HEIGHT, WIDTH};

/// A quarter of the random cases must be enough to find each.
const SEEDS: u64 = 500;

type Fault = (&'static str, fn(&mut State));

fn units(state: &mut State) -> impl Iterator<Item = &mut TextureUnit> {
    state.textures.iter_mut().flatten()
}

const FAULTS: &[Fault] = &[
    ("pixel centres are an eighth of a pixel out", |state| {
        let shift = Vec3::new(0.25 / WIDTH as f32, 0.25 / HEIGHT as f32, 0.0);
        state.projection = Mat4::from_translation(shift) * state.projection;
    }),
    ("texel centres are an eighth of a texel out", |state| {
        for unit in units(state) {
            unit.matrix.w_axis.x += 0.125 / unit.texture.width() as f32;
        }
    }),
    ("trilinear filtering takes one level", |state| {
        units(state)
            .filter_map(|unit| unit.mipmap_filter.as_mut())
            .for_each(|filter| *filter = Filter::Nearest);
    }),
    ("t wraps as s does", |state| {
        units(state).for_each(|unit| unit.wrap_t = unit.wrap_s)
    }),
    ("DOT3 ignores the scale of alpha", |state| {
        for unit in units(state) {
            if let TextureFunction::Combine { color, alpha } = &mut unit.function
                && color.operation == Operation::Dot3Rgba
            {
                alpha.scale = color.scale;
            }
        }
    }),
    ("fog is 5% too thick", |state| {
        if let Some(FogMode::Exp { density } | FogMode::Exp2 { density }) =
            state.fog.as_mut().map(|fog| &mut fog.mode)
        {
            *density *= 1.05;
        }
    }),
    ("back faces are lit as front faces", |state| {
        state
            .lighting
            .iter_mut()
            .for_each(|lighting| lighting.two_sided = false)
    }),
    ("normals are never rescaled", |state| {
        let rescaling = state
            .lighting
            .iter_mut()
            .filter(|lighting| lighting.normals == NormalLength::Rescale);
        rescaling.for_each(|lighting| lighting.normals = NormalLength::AsTransformed);
    }),
    ("the stencil write mask is ignored", |state| {
        state
            .stencil_test
            .iter_mut()
            .for_each(|test| test.write_mask = 0xff)
    }),
    ("polygon offset ignores the slope", |state| {
        state
            .polygon_offset
            .iter_mut()
            .for_each(|offset| offset.factor = 0.0)
    }),
    ("the last clip plane is ignored", |state| {
        state.clip_planes[MAX_CLIP_PLANES - 1] = None
    }),
    ("line widths are rounded down", |state| {
        state.lines.width = state.lines.width.floor()
    }),
];

#[test]
fn each_planted_fault_fails_a_random_case() {
    let mut courts = [Api::Es, Api::Desktop].map(Harness::new);
    for (name, plant) in FAULTS {
        let is_found = (0..SEEDS).any(|seed| {
            let ComparableScene { scene, api, limit } = ComparableScene::new(seed);
            let mut faulty = scene.clone();
            faulty
                .draws
                .iter_mut()
                .for_each(|figure| plant(&mut figure.state));
            if faulty
                .draws
                .iter()
                .zip(&scene.draws)
                .all(|(a, b)| a.state == b.state)
            {
                return false;
            }
            let harness = &mut courts[usize::from(api == Api::Desktop)];
            let pictures = faulty.pictures(&mut harness.context);
            harness
                .frame_pairs(&scene)
                .iter()
                .zip(pictures)
                .any(|(pair, faulty)| {
                    let passes = |ours: &[u8]| pair.difference(ours).passes(limit);
                    passes(&pair.ours) && !passes(&faulty)
                })
        });
        assert!(is_found, "no case fails when {name}");
    }
}
