//! Models as games ship them: without textures, lying down, in kits, under skies and in archives.

use m3g::glam::{Mat4, Quat, Vec2, Vec3};
use m3g::*;

use crate::bytes::{folder, jar, png, textured_square};
use crate::{files_in, picture, run};

/// A file of the roots that `build` makes.
fn file(build: impl FnOnce(&mut Scene) -> Result<Vec<Handle<Node>>>) -> Vec<u8> {
    let mut scene = Scene::new();
    let roots = build(&mut scene).unwrap();
    Saver::new().to_bytes(&scene, &roots).unwrap()
}

fn solid(scene: &mut Scene, shape: &MeshData, look: Appearance) -> Result<Handle<Node>> {
    let look = scene.add(look);
    let mesh = shape.to_mesh(scene, look)?;
    Ok(scene.add(mesh).into())
}

/// A file of plain meshes, with the user IDs 101, 102 and so on.
fn plain(shapes: &[MeshData]) -> Vec<u8> {
    file(|scene| {
        let mesh = |(shape, id)| {
            solid(scene, shape, Appearance::new()).inspect(|&it| scene[it].set_user_id(id))
        };
        shapes.iter().zip(101..).map(mesh).collect()
    })
}

fn ball(color: Color, radius: f32, at: Vec3) -> MeshData {
    shapes::sphere(radius, 16)
        .with_color(color)
        .transformed(Mat4::from_translation(at))
}

/// A glowing ball whose texture is 2×2 of these greys.
fn ball_with_greys(greys: [u8; 4]) -> Vec<u8> {
    file(|scene| {
        let image = scene.add(Image2D::new(ImageFormat::Luminance, 2, 2, greys)?);
        let texture = scene.add(Texture2D::new(scene, image)?);
        let material = scene.add(Material::new().with_emissive(Color::WHITE));
        Ok(vec![solid(
            scene,
            &shapes::sphere(1.0, 16),
            Appearance::new()
                .with_texture(texture)
                .with_material(material),
        )?])
    })
}

const STAND_IN: [u8; 4] = [103, 90, 84, 87];
const GREEN: [u8; 3] = [0, 255, 0];

/// What `render` made, and said.
struct Rendered(Image2D, String);

fn render(here: &tempfile::TempDir, args: &[&str]) -> Rendered {
    let ended = run(
        here,
        &[&["render", "--size", "96x72", "-o", "out.png"], args].concat(),
    )
    .succeeds();
    Rendered(picture(here.path().join("out.png")), ended.err)
}

impl Rendered {
    /// Where the hue of a primary colour is, from 0 to 1.
    fn places(&self, primary: Color) -> Vec<Vec2> {
        let (size, primary) = (
            Vec2::new(self.0.width() as f32, self.0.height() as f32),
            primary.to_vec3(),
        );
        let has_hue =
            |color: Color| color.to_vec3().dot(primary) > 0.2 + color.to_vec3().dot(1.0 - primary);
        let places = self
            .0
            .colors()
            .zip(0..)
            .filter(|&(color, _)| has_hue(color));
        places
            .map(|(_, at)| {
                Vec2::new((at % self.0.width()) as f32, (at / self.0.width()) as f32) / size
            })
            .collect()
    }

    fn share(&self, primary: Color) -> f32 {
        self.places(primary).len() as f32 / self.0.colors().len() as f32
    }

    fn centre(&self, primary: Color) -> Vec2 {
        let places = self.places(primary);
        places.iter().sum::<Vec2>() / places.len() as f32
    }

    fn is_shaded(&self) -> bool {
        let levels = self
            .0
            .colors()
            .filter(|&it| Some(it) != self.0.pixel(0, 0))
            .map(|it| it.g);
        let levels = Vec::from_iter(levels);
        levels.iter().any(|&it| it > 180) && levels.iter().any(|&it| it < 140)
    }

    /// Whether green is straight above red.
    fn is_upright(&self) -> bool {
        let down = self.centre(Color::RED) - self.centre(Color::GREEN);
        down.y > 0.25 && down.x.abs() < 0.05
    }
}

#[test]
fn a_stand_in_is_seen_through_and_the_likeliest_image_is_named_first() {
    let game = jar(&[
        ("3d/ball.m3g", &ball_with_greys(STAND_IN)),
        ("a/icon.png", &png(16, GREEN)),
        ("a/logo.png", &png(100, GREEN)),
        ("z/big.png", &png(64, GREEN)),
    ]);
    let here = folder(&[
        ("a.jar", &game),
        ("black.m3g", &ball_with_greys([0; 4])),
        ("chequered.m3g", &ball_with_greys([0, 255, 255, 0])),
    ]);
    let seen = render(&here, &["a.jar"]);
    assert!(
        seen.is_shaded()
            && seen
                .1
                .contains("try 'a.jar!/z/big.png' or 'a.jar!/a/icon.png')"),
        "{}",
        seen.1
    );
    assert!(render(&here, &["black.m3g"]).is_shaded());
    assert!(
        render(&here, &["chequered.m3g"])
            .0
            .colors()
            .any(|color| color == Color::BLACK)
    );
}

#[test]
fn a_texture_reaches_stand_ins_and_placeholders_in_every_command() {
    for model in [ball_with_greys(STAND_IN), textured_square("lost.png")] {
        let here = folder(&[("a.m3g", &model), ("skin.png", &png(8, GREEN))]);
        assert!(render(&here, &["a.m3g", "--texture", "skin.png"]).share(Color::GREEN) > 0.1);
        run(
            &here,
            &["convert", "a.m3g", "b.glb", "--texture", "skin.png"],
        )
        .succeeds();
        assert!(render(&here, &["b.glb"]).share(Color::GREEN) > 0.1);
        run(&here, &["sheet", "a.m3g", "--texture", "skin.png"]).succeeds();
        assert!(
            Rendered(picture(here.path().join("sheet.png")), String::new()).share(Color::GREEN)
                > 0.1
        );
    }
}

#[test]
fn an_image_of_the_models_name_is_put_on_unless_it_is_a_picture_of_it() {
    let model = ball_with_greys(STAND_IN);
    let here = folder(&[
        ("ball.m3g", &model),
        ("art/Ball.PNG", &png(8, GREEN)),
        ("out.m3g", &model),
    ]);
    let seen = render(&here, &["ball.m3g"]);
    assert!(seen.share(Color::GREEN) > 0.1 && seen.1.contains("Ball.PNG"));
    for _ in 0..2 {
        run(
            &here,
            &["render", "out.m3g", "--size", "64x64", "-o", "out.png"],
        )
        .warns("stand-in");
    }
}

#[test]
fn an_unlit_model_shows_its_shape_and_a_clear_one_shows() {
    let clear = file(|scene| {
        let blended = scene.add(CompositingMode::new().with_blending(Blending::Alpha));
        Ok(vec![solid(
            scene,
            &ball(Color::rgba(255, 0, 0, 0), 1.0, Vec3::ZERO),
            Appearance::new().with_compositing_mode(blended),
        )?])
    });
    let here = folder(&[
        ("plain.m3g", &plain(&[shapes::sphere(1.0, 16)])),
        ("clear.m3g", &clear),
    ]);
    assert!(render(&here, &["plain.m3g"]).is_shaded());
    assert!(render(&here, &["clear.m3g"]).share(Color::RED) > 0.1);
}

#[test]
fn a_blank_moment_names_one_that_shows() {
    let late = file(|scene| {
        let (ball, clock) = (
            solid(scene, &ball(Color::RED, 1.0, Vec3::ZERO), Appearance::new())?,
            scene.add(AnimationController::new()),
        );
        let keys = KeyframeSequence::from_keys(
            Interpolation::Step,
            [(0, [0.0]), (800, [1.0]), (1600, [1.0])],
        )?;
        scene.add_animation(ball, Property::Visibility, keys, clock)?;
        Ok(vec![ball])
    });
    let here = folder(&[("a.m3g", &late)]);
    assert!(render(&here, &["a.m3g"]).1.contains("(--time 800)"));
    run(&here, &["sheet", "a.m3g"]).succeeds();
    assert!(
        Rendered(picture(here.path().join("sheet.png")), String::new()).share(Color::RED) > 0.1
    );
}

#[test]
fn skies_and_strays_do_not_decide_the_framing_but_a_large_body_does() {
    let level = [0.0, 3.0, 6.0].map(|x| ball(Color::RED, 1.0, Vec3::X * x));
    let mut sky = shapes::cube(400.0).with_color(Color::BLUE);
    sky.triangles
        .iter_mut()
        .for_each(|corners| corners.reverse());
    let body = shapes::cube(400.0).with_color(Color::BLUE);
    for (other, is_left_out) in [
        (sky, true),
        (ball(Color::BLUE, 1.0, Vec3::Y * -900.0), true),
        (body, false),
    ] {
        let here = folder(&[("a.m3g", &plain(&[&level[..], &[other]].concat()))]);
        let seen = render(&here, &["a.m3g"]);
        assert_eq!(
            (
                seen.share(Color::RED) > 0.05,
                seen.1.contains("fitted without")
            ),
            (is_left_out, is_left_out)
        );
    }
}

#[test]
fn parts_stay_together_until_one_is_asked_for() {
    let kit = plain(&[
        ball(Color::RED, 0.1, Vec3::ZERO),
        shapes::torus(1.0, 0.2, 16).with_color(Color::GREEN),
    ]);
    let here = folder(&[("a.m3g", &kit)]);
    let whole = render(&here, &["a.m3g"]);
    assert!(
        whole
            .centre(Color::RED)
            .distance(whole.centre(Color::GREEN))
            < 0.1
    );
    run(&here, &["convert", "a.m3g", "part.glb", "--node", "101"]).succeeds();
    let number = run(&here, &["info", "a.m3g"])
        .out
        .split("Mesh ")
        .nth(1)
        .unwrap()
        .split(' ')
        .next()
        .unwrap()
        .to_owned();
    for args in [
        &["a.m3g", "--node", "101"][..],
        &["a.m3g", "--node", &number],
        &["part.glb"],
    ] {
        let part = render(&here, args);
        assert!(
            part.share(Color::RED) > 0.2 && part.share(Color::GREEN) == 0.0,
            "{args:?}"
        );
    }
    run(&here, &["render", "a.m3g", "--node", "wheel"]).fails(1, "no node \"wheel\"");
    run(&here, &["sheet", "a.m3g", "--parts", "--columns", "2"]).succeeds();
    let sheet = Rendered(picture(here.path().join("sheet.png")), String::new());
    assert!(sheet.centre(Color::RED).x < 0.3 && sheet.centre(Color::GREEN).x > 0.7);
}

#[test]
fn up_is_guessed_or_given() {
    let figure = |turn: Quat, feet: Vec3, up: Vec3| {
        file(|scene| {
            let group = scene.add(Group::new().with_rotation(turn));
            for (color, height) in [(Color::RED, 1.0), (Color::GREEN, 3.0)] {
                let part = solid(
                    scene,
                    &ball(color, 1.0, feet + up * height),
                    Appearance::new(),
                )?;
                scene.add_child(group, part)?;
            }
            Ok(vec![group.into()])
        })
    };
    let (away, level) = (Vec3::splat(9.0), Quat::IDENTITY);
    for (model, said) in [
        (
            figure(Quat::from_rotation_x(90_f32.to_radians()), away, Vec3::Y),
            Some("turned"),
        ),
        (figure(level, Vec3::ZERO, Vec3::Z), Some("stands on")),
        (figure(level, Vec3::ZERO, Vec3::Y), None),
    ] {
        let seen = render(&folder(&[("a.m3g", &model)]), &["a.m3g"]);
        assert!(
            seen.is_upright() && seen.1.contains(said.unwrap_or("+Z")) == said.is_some(),
            "{}",
            seen.1
        );
    }
    let here = folder(&[("a.m3g", &figure(level, away, Vec3::NEG_X))]);
    assert!(
        !render(&here, &["a.m3g"]).is_upright()
            && render(&here, &["a.m3g", "--up", "-x"]).is_upright()
    );
    for name in ["b.glb", "b.m3g"] {
        run(&here, &["convert", "a.m3g", name, "--up", "-x"]).succeeds();
        assert!(render(&here, &[name]).is_upright());
    }
}

#[test]
fn archives_inside_archives_open_to_four_levels() {
    let model = plain(&[ball(Color::RED, 1.0, Vec3::ZERO)]);
    let nested = |levels| {
        (1..levels).fold(jar(&[("a.m3g", &model)]), |inner, _| {
            jar(&[("in.jar", &inner)])
        })
    };
    let here = folder(&[
        ("4.zip", &nested(4)),
        ("5.zip", &nested(5)),
        ("other.jar", &jar(&[("car.mbac", b"MB\x05\0\0\0")])),
    ]);
    for name in [
        "4.zip",
        "4.zip!/in.jar",
        "5.zip!/in.jar!/in.jar!/in.jar!/in.jar!/a.m3g",
    ] {
        assert!(render(&here, &[name]).share(Color::RED) > 0.1, "{name}");
    }
    run(&here, &["render", "5.zip"]).fails(1, "more than 4 deep");
    run(&here, &["info", "other.jar"]).fails(1, "Mascot Capsule");
}

#[test]
fn embedded_images_come_out() {
    let here = folder(&[
        ("a.m3g", &ball_with_greys([1, 2, 3, 4])),
        ("bare.m3g", &plain(&[shapes::cube(1.0)])),
    ]);
    run(&here, &["extract", "a.m3g", "--images", "-o", "out"]).succeeds();
    let [name] = &files_in(here.path().join("out"))[..] else {
        panic!("there should be one file")
    };
    assert!(
        picture(here.path().join("out").join(name))
            .colors()
            .eq([1, 2, 3, 4].map(|it| Color::rgb(it, it, it)))
    );
    run(&here, &["extract", "bare.m3g", "--images", "-o", "none"]).fails(1, "no image");
}

#[test]
fn the_colour_under_a_stand_in_that_replaces_it_does_not_count() {
    let model = file(|scene| {
        let image = scene.add(Image2D::new(ImageFormat::Luminance, 2, 2, STAND_IN)?);
        let texture =
            scene.add(Texture2D::new(scene, image)?.with_blending(TextureFunction::Replace));
        Ok(vec![solid(
            scene,
            &ball(Color::BLACK, 1.0, Vec3::ZERO),
            Appearance::new().with_texture(texture),
        )?])
    });
    assert!(render(&folder(&[("a.m3g", &model)]), &["a.m3g"]).is_shaded());
}

#[test]
fn a_download_is_found_in_its_archive_with_what_it_refers_to() {
    let obj = b"mtllib a.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nusemtl leaf\nf 1 2 3\n";
    let archive = jar(&[
        ("model/a.obj", obj),
        ("model/a.mtl", b"newmtl leaf\nKd 0 1 0\n"),
        ("__MACOSX/model/._a.glb", &[0; 9]),
        ("main.obj", &[0x64, 0x86]),
    ]);
    let here = folder(&[("a.zip", &archive)]);
    assert!(render(&here, &["a.zip"]).share(Color::GREEN) > 0.1);
    run(&here, &["validate", "a.zip"])
        .prints("valid")
        .succeeds();
}
