//! Lights, materials and normals.

use m3g::glam::{Mat4, Vec3, Vec4};
use m3g::gles::*;
use m3g_mesa::Api;

use crate::harness::Harness;
use crate::models::{dome, noise};
use m3g_test_scenes::geometry::normalized;
use m3g_test_scenes::rng::Random;
use m3g_test_scenes::variants::NORMAL_LENGTHS;
use m3g_test_scenes::{TestDraw, TestScene, array};

fn lighting(figure: &mut TestDraw) -> &mut Lighting {
    figure.state.lighting.as_mut().unwrap()
}

fn light(figure: &mut TestDraw) -> &mut Light {
    lighting(figure).lights[0].as_mut().unwrap()
}

fn shiny_dome() -> TestDraw {
    dome().with(|dome| {
        let material = &mut lighting(dome).material;
        (material.specular, material.shininess) = (Vec3::splat(0.35), 10.0);
    })
}

fn lamp_lit_dome() -> TestDraw {
    shiny_dome().with(|dome| light(dome).position = Vec4::new(0.5, 0.8, -1.0, 1.0))
}

#[test]
fn each_term_of_the_material() {
    let (mut harness, tint) = (Harness::es(), Vec3::new(0.3, 0.1, 0.2));
    harness.toggle("emission", &dome(), |dome| {
        lighting(dome).material.emission = tint
    });
    harness.toggle("ambient", &dome(), |dome| {
        lighting(dome).material.ambient = tint * 3.0
    });
    harness.toggle("diffuse", &dome(), |dome| {
        lighting(dome).material.diffuse = tint.extend(0.3)
    });
    harness.toggle("specular", &dome(), |dome| {
        lighting(dome).material.specular = tint
    });
    harness.toggle("scene ambient", &dome(), |dome| {
        lighting(dome).ambient = tint * 4.0
    });
    harness.sweep(
        "shininess",
        &shiny_dome(),
        &[0.0, 0.5, 5.0, 30.0, 128.0],
        |dome, value| lighting(dome).material.shininess = value,
    );
}

#[test]
fn each_kind_of_light() {
    let mut harness = Harness::es();
    let positions = [
        Vec4::Z,
        Vec4::new(2.0, 1.0, 1.0, 0.0),
        Vec4::new(0.5, 0.8, -1.0, 1.0),
        Vec4::new(0.5, 0.8, -1.0, 2.0),
    ];
    harness.sweep("position", &shiny_dome(), &positions, |dome, position| {
        light(dome).position = position
    });
    let terms = [
        [1.0, 0.0, 0.0],
        [3.0, 0.0, 0.0],
        [1.0, 0.6, 0.0],
        [1.0, 0.0, 2.0],
    ];
    harness.sweep("attenuation", &lamp_lit_dome(), &terms, |dome, terms| {
        light(dome).attenuation = terms
    });
    harness.sweep(
        "spot",
        &lamp_lit_dome(),
        &[(90.0, 0.0), (25.0, 0.0), (90.0, 8.0), (90.0, 128.0)],
        |dome, (cutoff, exponent)| {
            light(dome).spot = Some(Spot::new(Vec3::new(-1.0, -1.0, -3.0), cutoff, exponent));
        },
    );
    harness.toggle("light ambient", &lamp_lit_dome(), |dome| {
        light(dome).ambient = Vec3::X * 0.3 + Vec3::Z
    });
}

#[test]
fn eight_lights_add_up() {
    Harness::es().sweep(
        "lights",
        &dome(),
        &[1, 2, 3, 4, 5, 6, 7, 8],
        |dome, count| {
            let mut rng = Random::new(3);
            for slot in &mut lighting(dome).lights[..count] {
                let light = slot.insert(Light::default());
                (light.diffuse, light.position) = (
                    rng.vec3(0.12..0.18),
                    (rng.direction() + Vec3::Z * 2.0).extend(0.0),
                );
            }
        },
    );
}

#[test]
fn color_material() {
    let mut harness = Harness::es();
    let tinted = dome().with(|dome| dome.color = Vec4::new(0.1, 0.7, 0.3, 0.5));
    harness.toggle("one colour", &tinted, |dome| {
        lighting(dome).color_material = true
    });
    let mut rng = Random::new(4);
    let painted = dome().with(|dome| {
        dome.vertices.colors = Some(array((0..81).map(|_| (rng.color() * 0.8).to_array())))
    });
    harness.toggle("vertex colours", &painted, |dome| {
        lighting(dome).color_material = true
    });
}

#[test]
fn two_sided_lighting() {
    for shading in [Shading::Smooth, Shading::Flat] {
        let from_behind = shiny_dome().with(|dome| {
            dome.modelview *= Mat4::from_rotation_y(2.4);
            (dome.state.shading, dome.state.depth_test) =
                (shading, Some(DepthTest::new(Compare::Less)));
        });
        Harness::es().toggle("two sides", &from_behind, |dome| {
            lighting(dome).two_sided = true
        });
    }
}

#[test]
fn normals_are_rescaled_or_normalized() {
    let shrunk = dome().with(|dome| {
        let halved = Vec::from_iter(
            dome.vertices
                .normals
                .as_ref()
                .unwrap()
                .values()
                .map(|value| value * 0.5),
        );
        dome.vertices.normals = Some(Array::new(3, &halved).unwrap());
        dome.modelview *= Mat4::from_scale(Vec3::new(1.3, 1.1, 1.5));
    });
    Harness::es().sweep("normals", &shrunk, NORMAL_LENGTHS, |dome, normals| {
        lighting(dome).normals = normals
    });
}

#[test]
fn normals_of_every_type_or_none() {
    let (mut harness, values) = (
        Harness::es(),
        Vec::from_iter(dome().vertices.normals.unwrap().values()),
    );
    for component_type in [
        ComponentType::Byte,
        ComponentType::Short,
        ComponentType::Fixed,
    ] {
        let dome = dome()
            .with(|dome| dome.vertices.normals = Some(normalized(component_type, 3, &values)));
        harness.agree(&format!("{component_type:?} normals"), &TestScene::of(dome));
    }
    let without = dome().with(|dome| dome.vertices.normals = None);
    harness.toggle("current normal", &without, |dome| {
        dome.state.normal = Vec3::new(0.8, 0.0, 0.6)
    });
}

/// Mesa's ES context does not clamp lit colours, as ES requires. Its desktop context does.
#[test]
fn overbright_colors_are_clamped_before_texturing() {
    let textured = dome().with(|dome| {
        dome.vertices.tex_coords[0] = Some(dome.vertices.positions.clone());
        dome.state.textures[0] = Some(noise(1, PixelFormat::Rgb8));
    });
    Harness::new(Api::Desktop).sweep(
        "overbright",
        &textured,
        &[1.0, 2.5, 20.0, -1.0],
        |dome, strength| light(dome).diffuse = Vec3::splat(strength),
    );
}

#[test]
fn local_viewer() {
    Harness::new(Api::Desktop).toggle("local viewer", &lamp_lit_dome(), |dome| {
        lighting(dome).local_viewer = true
    });
}

/// Mesa has no matrix palette, so it is given vertices that `m3g_mesa` has skinned.
#[test]
fn matrix_palette() {
    Harness::es().toggle("palette", &shiny_dome(), |dome| {
        dome.palette = vec![
            Mat4::from_rotation_y(0.5),
            Mat4::from_scale(Vec3::new(1.0, 1.2, 2.0)),
            Mat4::from_translation(Vec3::X * 0.3),
        ];
        dome.vertices.skin = Some(Skin::new((0..81_u8).map(|n| {
            let (across, up) = (f32::from(n % 9) / 8.0, f32::from(n / 9) / 8.0);
            let weights = [
                (0, across * up),
                (1, 1.0 - across),
                (2, across * (1.0 - up)),
                (0, 0.0),
            ];
            weights.map(|(matrix, weight)| Influence { matrix, weight })
        })));
    });
}
