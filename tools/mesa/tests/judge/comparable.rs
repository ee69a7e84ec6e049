//! A random test scene, less what Mesa cannot judge.
//!
//! Each thing taken out here has a test against the formula in `tests/gles`, or has no one right
//! answer.

use m3g::gles::*;
use m3g_mesa::Api;

use crate::harness::APPROXIMATE;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::variants::{CONSTANT_FACTORS, PRIMITIVES};
use m3g_test_scenes::{TestDraw, TestScene};

/// Twice the limit of a directed case: scales, DOT3 and layers of blending magnify rounding.
const LIMIT: f64 = 1.0;

pub struct ComparableScene {
    pub scene: TestScene,
    pub api: Api,
    /// The percentage of pixels that may be off.
    pub limit: f64,
}

impl ComparableScene {
    /// Seeds from here on use the extension pack.
    pub const FIRST_EXTENDED_SEED: u64 = 2000;

    pub fn new(seed: u64) -> Self {
        let mut rng = Random::new(seed);
        let TestScene {
            mut config,
            mut draws,
            clear,
        } = if seed < Self::FIRST_EXTENDED_SEED {
            rng.scene()
        } else {
            rng.extended_scene()
        };
        let needs_desktop = draws
            .iter()
            .filter_map(|figure| figure.state.lighting.as_ref())
            .any(is_beyond_mesas_es)
            || draws
                .iter()
                .any(|figure| needs_desktop_state(&figure.state));
        let api = if needs_desktop { Api::Desktop } else { Api::Es };
        for figure in &mut draws {
            // Mesa draws multisampled points as squares of whole pixels.
            if figure.indices.primitive() == Primitive::Points {
                config.samples = Samples::One;
            }
            if matches!(figure.state.blend, Blend::Logic(_)) {
                config.color = ColorFormat::Rgba8;
                make_colors_exact(figure);
            }
            avoid_mesas_faults(figure, api, config);
            avoid_what_es_leaves_open(figure, config);
        }
        let limit = draws.iter().map(limit).fold(0.0, f64::max);
        Self {
            scene: TestScene {
                config,
                draws,
                clear,
            },
            api,
            limit,
        }
    }
}

/// Whether it has a local viewer, or lights that may add up to more than 1.
fn is_beyond_mesas_es(lighting: &Lighting) -> bool {
    let lights = lighting
        .lights
        .iter()
        .flatten()
        .map(|light| light.ambient + light.diffuse + light.specular);
    let brightest = lights.fold(
        lighting.ambient + lighting.material.emission,
        |sum, light| sum + light,
    );
    lighting.local_viewer || brightest.max_element() > 1.0
}

fn needs_desktop_state(state: &State) -> bool {
    let has_constant = matches!(state.blend, Blend::Separate { color, alpha, .. }
        if [color, alpha].iter().any(|function| CONSTANT_FACTORS.contains(&function.source)));
    let generates = state
        .textures
        .iter()
        .flatten()
        .any(|unit| unit.generation.is_some());
    has_constant || generates || state.back_stencil_test.is_some()
}

fn limit(figure: &TestDraw) -> f64 {
    let mipmapped = figure
        .state
        .textures
        .iter()
        .flatten()
        .filter(|unit| unit.texture.level_count() > 1);
    let level_filters = Vec::from_iter(mipmapped.filter_map(|unit| unit.mipmap_filter));
    if level_filters.contains(&Filter::Nearest) {
        // Near the boundary between two levels, the least difference becomes a whole level.
        2.0 * APPROXIMATE
    } else if !level_filters.is_empty() || PRIMITIVES[1..4].contains(&figure.indices.primitive()) {
        APPROXIMATE
    } else {
        LIMIT
    }
}

/// A logic operation turns a difference in the last bit into one in the first.
fn make_colors_exact(figure: &mut TestDraw) {
    let state = &mut figure.state;
    (state.lighting, state.fog, state.textures) = Default::default();
    (state.shading, figure.alpha_scale) = (Shading::Flat, 1.0);
}

fn avoid_mesas_faults(
    TestDraw {
        state,
        vertices,
        indices,
        ..
    }: &mut TestDraw,
    api: Api,
    config: Config,
) {
    // Its multisampled draws pass the scissor by half a pixel.
    if config.samples != Samples::One {
        (state.scissor, state.viewport) = (None, None);
    }
    // It offsets points and lines as it does triangles, and cuts wide ones off at the viewport.
    if !PRIMITIVES[4..].contains(&indices.primitive()) {
        state.polygon_offset = None;
        state.scissor = [state.scissor, state.viewport]
            .into_iter()
            .flatten()
            .reduce(Rect::intersection);
    }
    // After some draws it shows points whose centres are out of view, which planes prevent.
    if indices.primitive() == Primitive::Points {
        let [x, y, _, w] = [0, 1, 2, 3].map(|row| state.projection.row(row));
        state.clip_planes[..4].copy_from_slice(&[w - x, w + x, w - y, w + y].map(Some));
    }
    // It takes 0⁰ in a highlight as 0.
    if let Some(Lighting { material, .. }) = &mut state.lighting {
        material.shininess = material.shininess.max(0.5);
    }
    // It attenuates by the distance along z, and neither attenuates nor clamps an array of sizes.
    state.points.attenuation[1..].fill(0.0);
    vertices.point_sizes.take_if(|_| api == Api::Desktop);
    if vertices.point_sizes.is_some() {
        (state.points.attenuation[0], state.points.size_range) = (1.0, [0.0, 64.0]);
    }
    // With multisampling off it keeps depth and stencil for one sample only.
    state.multisample.enabled = true;
    // It tests alpha before setting it to 1.
    state.multisample.alpha_to_one &= state.alpha_test.is_none();
}

fn avoid_what_es_leaves_open(
    TestDraw {
        state, vertices, ..
    }: &mut TestDraw,
    config: Config,
) {
    // Such a surface sets no precision for alpha to be equal in.
    let tests_equality =
        |test: &mut AlphaTest| matches!(test.compare, Compare::Equal | Compare::NotEqual);
    state
        .alpha_test
        .take_if(|test| config.color == ColorFormat::Rgb565 && tests_equality(test));
    (
        state.dither,
        state.multisample.alpha_to_coverage,
        state.lines.smooth,
    ) = (false, false, false);
    state.lines.width = state.lines.width.max(1.0);
    if state.points.shape == PointShape::Smooth {
        state.points.shape = PointShape::Square;
    }
    // Such triangles all lie in one plane, where rounding alone settles which is nearer.
    if let Some(test) = state
        .depth_test
        .as_mut()
        .filter(|_| vertices.positions.components() == 2)
    {
        test.write = false;
    }
    for unit in state.textures.iter_mut().flatten() {
        if unit.function == TextureFunction::Decal
            && !matches!(unit.texture.format(), BaseFormat::Rgb | BaseFormat::Rgba)
        {
            unit.function = TextureFunction::Modulate;
        }
    }
}
