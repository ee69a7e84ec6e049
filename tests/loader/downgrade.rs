//! Saving what M3G 2.0 added: it is converted and draws as before, or a warning names it.

use m3g::glam::{Mat4, Quat, Vec3};
use m3g::*;

use crate::{load, mutant, seeds};

const SIDE: u32 = 64;
const TIMES: [i32; 3] = [0, 400, 900];

/// A world that shows a bumpy, coloured grid, all of it in the terms of 1.1 but for its numbers.
struct Rig {
    scene: Scene,
    world: Handle<World>,
    mesh: Handle<Mesh>,
    vertices: Handle<VertexBuffer>,
    appearance: Handle<Appearance>,
    clock: Handle<AnimationController>,
    points: Vec<[f32; 3]>,
}

/// Changes the rig, and returns the object that a warning is to be about.
type Change = fn(&mut Rig) -> Result<Handle<Object3D>>;

impl Rig {
    /// Of `side` vertices each way.
    fn new(side: u32) -> Result<Self> {
        let mut scene = Scene::new();
        let world = scene.add(World::new());
        let camera = scene.spawn(
            world,
            Camera::perspective(45.0, 1.0, 1.0, 9.0)?.with_translation(Vec3::Z * 4.0),
        )?;
        scene[world].set_active_camera(Some(camera));
        let points = Vec::from_iter((0..side * side).map(|at| {
            let [x, y] =
                [at % side, at / side].map(|step| 2.1 * step as f32 / (side - 1) as f32 - 1.03);
            [x, y, 0.3 * x * y]
        }));
        let corners = (0..side * (side - 1)).filter(|at| at % side < side - 1);
        let corners =
            corners.flat_map(|at| [at, at + 1, at + side, at + side, at + 1, at + side + 1]);
        let triangles = scene.add(IndexBuffer::list(PrimitiveType::Triangles, corners)?);
        let (vertices, appearance) = (scene.add(VertexBuffer::new()), scene.add(Appearance::new()));
        let mesh = scene.spawn(
            world,
            Mesh::new(vertices, triangles, appearance).with_user_id(7),
        )?;
        let clock = scene.add(AnimationController::new());
        let mut rig = Self {
            scene,
            world,
            mesh,
            vertices,
            appearance,
            clock,
            points,
        };
        rig.place(|point| point)?;
        let colors = rig.array(|[x, y, _]| [0.5 + 0.4 * x, 0.5 + 0.4 * y, 0.9])?;
        rig.scene.set_colors(vertices, colors)?;
        Ok(rig)
    }

    fn array<T: Component, const N: usize>(
        &mut self,
        value: impl Fn([f32; 3]) -> [T; N],
    ) -> Result<Handle<VertexArray>> {
        let values = Vec::from_iter(self.points.iter().copied().map(value));
        Ok(self.scene.add(VertexArray::from_vertices(&values)?))
    }

    fn place<T: Component, const N: usize>(
        &mut self,
        value: impl Fn([f32; 3]) -> [T; N],
    ) -> Result<Handle<Object3D>> {
        let positions = ScaledArray::new(self.array(value)?, 0.9, Vec3::X * 0.1);
        self.scene.set_positions(self.vertices, positions)?;
        Ok(self.vertices.erase())
    }

    /// Has channel 1 of a sequence, whose channel 0 is all zeros, take `property` from 0 to `end`.
    fn drive(
        &mut self,
        target: Handle<Object3D>,
        property: Property,
        end: &[f32],
    ) -> Result<Handle<KeyframeSequence>> {
        let mut keys = KeyframeSequence::with_channels(2, 2, end.len(), Interpolation::Linear)?
            .with_duration(1000)?;
        keys.set_keyframe_time(1, 1000)?;
        keys.set_keyframe_value(1, 1, end)?;
        let keys = self.scene.add(keys);
        let track = self.scene.add(
            AnimationTrack::new(&self.scene, keys, property)?.with_controller(Some(self.clock)),
        );
        self.scene.add_animation_channel(target, track, 1)?;
        Ok(keys)
    }

    fn replace_mesh(&mut self, mesh: Handle<Mesh>) -> Result<Handle<Object3D>> {
        self.scene.detach(std::mem::replace(&mut self.mesh, mesh))?;
        self.scene.add_child(self.world, mesh)?;
        Ok(mesh.erase())
    }

    /// A target that pulls the vertices right of `edge` further right, as a subset.
    fn morphing(&mut self, edge: f32) -> Result<Morphing> {
        let (subset, moved): (Vec<u32>, Vec<_>) = (0..)
            .zip(&self.points)
            .filter(|(_, point)| point[0] > edge)
            .map(|(at, &[x, y, z])| (at, [x + 0.4, y, z]))
            .unzip();
        let (target, moved) = (
            self.scene.add(VertexBuffer::new()),
            self.scene.add(VertexArray::from_vertices(&moved)?),
        );
        self.scene
            .set_positions(target, ScaledArray::new(moved, 1.0, Vec3::ZERO))?;
        Morphing::new([target])?.with_subset(&subset)
    }

    fn morph(&mut self) -> Result<Handle<Object3D>> {
        let mesh = MorphingMesh::with_morphing(self.scene[self.mesh].clone(), self.morphing(0.0)?);
        let mesh = self.scene.add(mesh);
        self.drive(mesh.erase(), Property::MorphWeights, &[1.0])?;
        self.replace_mesh(mesh.into())
    }

    /// The left follows a still bone, the right a rising one, and the middle both.
    fn skin(&mut self, morphing: Option<Morphing>) -> Result<Handle<Object3D>> {
        let indices = self.array(|_| [1_i8, 0])?;
        let weights = self.array(|[x, ..]| {
            [
                (0.5 - 2.0 * x).clamp(0.0, 1.0),
                (0.5 + 2.0 * x).clamp(0.0, 1.0),
            ]
        })?;
        self.scene
            .set_bone_influences(self.vertices, (indices, weights))?;
        let skeleton = self.scene.add(Group::new());
        let arm = self.scene.spawn(
            skeleton,
            Group::new()
                .with_translation(Vec3::X)
                .with_rotation(Quat::from_rotation_z(1.0)),
        )?;
        let hand = self.scene.spawn(arm, Group::new())?;
        let mesh = self
            .scene
            .add_skinned_mesh(self.scene[self.mesh].clone(), skeleton)?;
        self.scene.set_bones(mesh, &[hand, skeleton])?;
        self.drive(hand.erase(), Property::Translation, &[0.4, 0.3, 0.0])?;
        if morphing.is_some() {
            self.scene[mesh].set_morphing(morphing);
            self.drive(mesh.erase(), Property::MorphWeights, &[1.0])?;
        }
        self.replace_mesh(mesh.into())
    }

    /// Covers the grid with a few repeats of an image of two gradients.
    fn texture(
        &mut self,
        format: ImageFormat,
        [width, height]: [u32; 2],
        wraps: [Wrap; 2],
    ) -> Result<Handle<Texture2D>> {
        let image = Image2D::from_fn(format, width, height, |x, y| {
            Color::rgb(
                ((2 * x + 1) * 127 / width) as u8,
                ((2 * y + 1) * 127 / height) as u8,
                200,
            )
        })?;
        let image = self.scene.add(image);
        let texture = Texture2D::new(&self.scene, image)?
            .with_wrapping(wraps[0], wraps[1])
            .with_translation(Vec3::new(0.3, 0.4, 0.0));
        let texture = self
            .scene
            .add(texture.with_filtering(LevelFilter::BaseLevel, ImageFilter::Linear));
        let coordinates = ScaledArray::new(self.array(|[x, y, _]| [x, y])?, 1.5, Vec3::ZERO);
        self.scene.set_tex_coords(self.vertices, 0, coordinates)?;
        self.scene[self.appearance].set_texture(0, texture)?;
        Ok(texture)
    }

    fn plain_texture(&mut self) -> Result<Handle<Texture2D>> {
        self.texture(ImageFormat::Rgb, [16, 16], [Wrap::Repeat; 2])
    }

    fn composite(&mut self, mode: CompositingMode) -> Result<Handle<Object3D>> {
        let mode = self.scene.add(mode);
        self.scene[self.appearance].set_compositing_mode(Some(mode));
        Ok(mode.erase())
    }

    fn background(&mut self, background: Background) -> Result<Handle<Object3D>> {
        let background = self.scene.add(background);
        self.scene[self.world].set_background(Some(background));
        Ok(background.erase())
    }

    /// Makes the mesh's appearance blend, over a colour, with alphas from 0 to 1.
    fn translucent(&mut self, mode: CompositingMode) -> Result<Handle<Object3D>> {
        let colors =
            self.array(|[x, y, _]| [0.9, 0.5 + 0.4 * y, 0.2, if x < 0.0 { 0.4 } else { 0.8 }])?;
        self.scene.set_colors(self.vertices, colors)?;
        self.background(Background::new().with_color(Color::BLUE))?;
        self.composite(mode)
    }
}

fn dump(scene: &Scene) -> String {
    let dumps = scene
        .iter::<Object3D>()
        .map(|(object, _)| Dump::new(scene, object).with_bulk_data(true));
    serde_json::to_string(&Vec::from_iter(dumps)).unwrap()
}

/// Saves, which must leave the scene alone, and loads as a strict reader of 1.0 does.
fn save<T>(scene: &Scene, roots: &[Handle<T>]) -> (Scene, Loaded, Vec<SaveWarning>) {
    let before = dump(scene);
    let saved = Saver::new()
        .with_compression(false)
        .save(scene, roots)
        .unwrap();
    assert!(dump(scene) == before);
    let (again, loaded) = load(
        &Loader::new().with_version(Version::V1),
        &Source::from_bytes("saved", saved.bytes),
    )
    .unwrap();
    (again, loaded, saved.warnings)
}

fn frames(mut scene: Scene, world: Handle<World>) -> [Frame; 3] {
    let mut g3d = Graphics3D::new();
    TIMES.map(|time| {
        let mut frame = Frame::new(SIDE, SIDE).unwrap();
        scene.animate(world, time).unwrap();
        scene.align(world).unwrap();
        g3d.bind(&mut frame).render_world(&scene, world).unwrap();
        frame
    })
}

/// How many pixels differ by more than rounding and resampling explain.
fn differing(a: &Frame, b: &Frame) -> usize {
    let is_far = |&at: &u32| {
        let [a, b] = [a, b].map(|frame| frame.pixel(at % SIDE, at / SIDE).unwrap().to_array());
        (0..3).any(|channel| a[channel].abs_diff(b[channel]) > 6)
    };
    (0..SIDE * SIDE).filter(is_far).count()
}

/// Asserts that the changed rig shows something new, and that its file shows the same.
fn assert_converted(
    name: &str,
    side: u32,
    change: Change,
    warning: Option<&str>,
) -> (Scene, Loaded) {
    /// An edge may cross the centre of a pixel when vertices are rounded.
    const STRAY_PIXELS: usize = 6;
    println!("{name}");
    let mut rig = Rig::new(side).unwrap();
    let plain = frames(rig.scene.clone(), rig.world);
    change(&mut rig).unwrap();
    let (scene, loaded, warnings) = save(&rig.scene, &[rig.world]);
    assert_eq!(warnings.len(), warning.iter().len(), "{warnings:?}");
    assert!(
        warning.is_none_or(|words| warnings[0].message().contains(words)),
        "{warnings:?}"
    );
    let (before, after) = (
        frames(rig.scene, rig.world),
        frames(scene.clone(), loaded.find_root().unwrap()),
    );
    assert!(
        differing(&plain[2], &before[2]) > 10 * STRAY_PIXELS,
        "the change does not show"
    );
    for (before, after) in before.iter().zip(&after) {
        let count = differing(before, after);
        assert!(count <= STRAY_PIXELS, "{count} pixels differ");
    }
    (scene, loaded)
}

#[test]
fn what_has_a_form_draws_the_same_without_a_warning() {
    let changes: [(&str, Change); _] = [
        ("floats", |r| r.place(|[x, y, z]| [x + 0.3, y, z])),
        ("fixed point", |r| {
            r.place(|[x, y, z]| [y, -x, z].map(Fixed::from_f32))
        }),
        ("halves", |r| {
            r.place(|[x, y, z]| [y, -x, z].map(Half::from_f32))
        }),
        ("two coordinates", |r| {
            r.place(|[x, y, _]| [x * 1.9, y * 1.9].map(|it| it as i8))
        }),
        ("lit normals", |r| {
            let (normals, material) = (
                r.array(|[x, y, _]| [3.0 * x, 3.0 * y, 2.0])?,
                r.scene.add(Material::new()),
            );
            r.scene.set_normals(r.vertices, normals)?;
            r.scene[r.appearance].set_material(Some(material));
            Ok(r.scene.spawn(r.world, Light::directional())?.erase())
        }),
        ("strips of the base class", |r| {
            let strips = r.scene.add(IndexBuffer::strips(
                PrimitiveType::Triangles,
                [0, 8, 36, 44, 40, 44, 80],
                [4, 3],
            )?);
            r.scene[r.mesh]
                .set_index_buffer(0, strips)
                .map(|()| strips.erase())
        }),
        ("channels", |r| {
            Ok(
                r.drive(r.mesh.erase(), Property::Translation, &[0.5, 0.2, 0.0])?
                    .erase(),
            )
        }),
        ("a morph subset", Rig::morph),
        ("a bone table", |r| r.skin(None)),
        ("a morphing part of a skin that follows one bone", |r| {
            let morphing = r.morphing(0.7)?;
            r.skin(Some(morphing))
        }),
        ("16-bit pixels", |r| {
            Ok(r.texture(ImageFormat::Rgb565, [16, 8], [Wrap::Repeat; 2])?
                .erase())
        }),
        ("mirrored both ways", |r| {
            Ok(
                r.texture(ImageFormat::Rgba4444, [16, 8], [Wrap::Mirror; 2])?
                    .erase(),
            )
        }),
        ("mirrored one way", |r| {
            Ok(
                r.texture(ImageFormat::Rgb, [8, 16], [Wrap::Clamp, Wrap::Mirror])?
                    .erase(),
            )
        }),
        ("no mipmaps", |r| {
            let texture = r.plain_texture()?;
            let image = r.scene[texture].image();
            r.scene[texture].set_filtering(LevelFilter::Nearest, ImageFilter::Linear);
            r.scene[texture].set_scale(Vec3::splat(5.0));
            r.scene[image].set_mipmapped(false);
            // Whole coordinates, since rounding them would show at the image's sharp edges.
            let coordinates = ScaledArray::new(
                r.array(|[x, y, _]| [x, y].map(|it| (it * 100.0) as i8))?,
                0.01,
                Vec3::ZERO,
            );
            r.scene.set_tex_coords(r.vertices, 0, coordinates)?;
            r.place(|point| point.map(|it| (it * 1.9) as i8))
        }),
        ("a screen camera", |r| {
            let camera = r
                .scene
                .spawn(r.world, Camera::screen(-1.5, -0.5, 4.0, 3.0)?)?;
            r.scene[r.world].set_active_camera(Some(camera));
            Ok(camera.erase())
        }),
        ("a blender that is a mode", |r| {
            let formula = BlenderFormula::new(
                BlenderFunction::Add,
                BlenderFactor::SourceAlpha,
                BlenderFactor::One,
            );
            let blender = r
                .scene
                .add(Blender::new().with_color(formula).with_alpha(formula));
            r.translucent(CompositingMode::new().with_blender(Some(blender)))
        }),
        ("a strict alpha test", |r| {
            r.translucent(
                CompositingMode::new()
                    .with_alpha_test(TestFunction::Greater)
                    .with_alpha_threshold(0.4)?,
            )
        }),
        ("tests that always pass", |r| {
            let mode = CompositingMode::new()
                .with_alpha_test(TestFunction::Always)
                .with_depth_test(TestFunction::Always);
            r.translucent(mode.with_alpha_threshold(0.6)?)
        }),
    ];
    for (name, change) in changes {
        assert_converted(name, 9, change, None);
    }
}

#[test]
fn what_has_a_near_form_draws_nearly_the_same_with_a_warning() {
    let changes: [(&str, Change); _] = [
        ("resized from 24x12", |r| {
            Ok(
                r.texture(ImageFormat::Rgb, [24, 12], [Wrap::Mirror, Wrap::Clamp])?
                    .erase(),
            )
        }),
        ("fourth coordinate", |r| r.place(|[x, y, z]| [x, y, z, 1.5])),
        ("skin and morph", |r| {
            let morphing = r.morphing(-0.1)?;
            r.skin(Some(morphing))
        }),
    ];
    for (words, change) in changes {
        assert_converted(words, 9, change, Some(words));
    }
}

#[test]
fn a_mesh_of_too_many_vertices_is_split() {
    let changes: [(&str, Change); _] = [
        ("plain", |r| {
            r.scene[r.mesh].set_scale(Vec3::splat(0.8));
            Ok(
                r.drive(r.mesh.erase(), Property::Translation, &[0.5, 0.2, 0.0])?
                    .erase(),
            )
        }),
        ("morphing", Rig::morph),
        ("skinned", |r| r.skin(None)),
    ];
    for (name, change) in changes {
        let (scene, loaded) = assert_converted(name, 257, change, None);
        let meshes = Vec::from_iter(scene.iter::<Mesh>().flat_map(|(_, mesh)| mesh.submeshes()));
        let triangles = meshes
            .iter()
            .map(|part| scene[part.index_buffer].triangle_count());
        assert_eq!((meshes.len(), triangles.sum()), (2, 2 * 256 * 256));
        assert!(scene.find::<Node>(loaded.roots()[0], 7).is_some());
    }
}

#[test]
fn bones_and_alignments_follow_a_mesh_that_is_split() {
    let change: Change = |r| {
        let bone = r.scene[r.mesh]
            .clone()
            .with_scale(Vec3::splat(0.5))
            .with_translation(Vec3::new(-1.0, 1.0, 0.5));
        let (bone, skeleton) = (r.scene.add(bone), r.scene.add(Group::new()));
        r.scene.add_child(skeleton, bone)?;
        let mesh = r
            .scene
            .add_skinned_mesh(r.scene[r.mesh].clone(), skeleton)?;
        r.scene.add_bone(mesh, bone, 1, 30_000..r.points.len())?;
        r.drive(bone.erase(), Property::Translation, &[0.5, 0.2, 0.0])?;
        let camera = r.scene[r.world].active_camera().unwrap();
        r.scene
            .set_alignment(camera, None, Alignment::to(AlignmentTarget::Origin, bone))?;
        r.scene[camera].set_translation(Vec3::new(0.0, -4.0, 0.0));
        r.scene[camera].set_transform(Mat4::from_translation(Vec3::new(0.0, 4.0, 4.0)))?;
        r.replace_mesh(mesh.into())
    };
    assert_converted("a bone", 257, change, None);
}

#[test]
fn a_table_of_more_bones_than_phones_take_is_split() {
    let change: Change = |r| {
        let numbers = Vec::from_iter((0..r.points.len() as i16).map(|bone| [bone]));
        let (indices, weights) = (
            r.scene.add(VertexArray::from_vertices(&numbers)?),
            r.array(|_| [1.0])?,
        );
        r.scene
            .set_bone_influences(r.vertices, (indices, weights))?;
        let skeleton = r.scene.add(Group::new());
        let bones = numbers
            .iter()
            .map(|_| r.scene.spawn(skeleton, Group::new()))
            .collect::<Result<Vec<_>>>()?;
        let mesh = r
            .scene
            .add_skinned_mesh(r.scene[r.mesh].clone(), skeleton)?;
        r.scene.set_bones(mesh, &bones)?;
        for (bone, [x, y, _]) in bones.into_iter().zip(r.points.clone()) {
            r.drive(
                bone.erase(),
                Property::Translation,
                &[0.4 * y * y, 0.3 * x, 0.0],
            )?;
        }
        r.replace_mesh(mesh.into())
    };
    let (scene, _) = assert_converted("400 bones", 20, change, None);
    assert!(
        scene
            .iter::<SkinnedMesh>()
            .all(|(_, mesh)| mesh.bones().len() <= 256)
    );
}

#[test]
fn each_loss_is_named_at_its_object() {
    fn mode() -> CompositingMode {
        CompositingMode::new()
    }
    fn primitives(r: &mut Rig, kind: PrimitiveType) -> Result<Handle<Object3D>> {
        let indices = r.scene.add(IndexBuffer::list(kind, [0, 1])?);
        r.scene[r.mesh]
            .set_index_buffer(0, indices)
            .map(|()| r.mesh.erase())
    }
    fn edit<T: ObjectType>(
        r: &mut Rig,
        object: Handle<T>,
        change: impl Fn(&mut T) -> Result<()>,
    ) -> Result<Handle<Object3D>> {
        change(&mut r.scene[object]).map(|()| object.erase())
    }
    fn set<T: ObjectType>(
        r: &mut Rig,
        object: Handle<T>,
        change: impl Fn(&mut T),
    ) -> Result<Handle<Object3D>> {
        change(&mut r.scene[object]);
        Ok(object.erase())
    }
    const NO_GREEN: ChannelMask = ChannelMask {
        green: false,
        ..ChannelMask::ALL
    };
    const BOX: Bounds = Bounds {
        min: Vec3::NEG_ONE,
        max: Vec3::ONE,
    };
    let changes: [(&str, Change); _] = [
        ("lines", |r| primitives(r, PrimitiveType::Lines)),
        ("points", |r| primitives(r, PrimitiveType::PointSprites)),
        ("blending", |r| {
            r.composite(mode().with_blending(Blending::AlphaDarken))
        }),
        ("depth test", |r| {
            r.composite(mode().with_depth_test(TestFunction::Greater))
        }),
        ("alpha test", |r| {
            r.composite(mode().with_alpha_test(TestFunction::Less))
        }),
        ("single colours", |r| {
            r.composite(mode().with_color_write_mask(NO_GREEN))
        }),
        ("stencil", |r| {
            let stencil = r.scene.add(Stencil::new());
            r.composite(mode().with_stencil(Some(stencil)))
        }),
        ("depth sorting", |r| {
            r.composite(mode().with_blending(Blending::Alpha))?;
            set(r, r.appearance, |it| it.set_depth_sort_enabled(true))
        }),
        ("squared fog", |r| {
            let fog = r
                .scene
                .add(Fog::new().with_mode(FogMode::ExponentialSquared));
            set(r, r.appearance, |it| it.set_fog(Some(fog))).and(Ok(fog.erase()))
        }),
        ("mask for clearing", |r| {
            r.background(Background::new().with_color_clear_mask(NO_GREEN))
        }),
        ("depth to clear", |r| {
            r.background(Background::new().with_depth(0.5)?)
        }),
        ("cube maps", |r| {
            let cube = r.scene.add(ImageCube::mutable(ImageFormat::Rgb, 2)?);
            let cube = r.scene.add(TextureCube::new(cube));
            edit(r, r.appearance, |it| it.set_cube_texture(0, cube))
        }),
        ("combiners", |r| {
            let combiner = r.scene.add(
                TextureCombiner::new().with_color(CombineFormula::new(CombineFunction::Dot3Rgb)),
            );
            r.plain_texture()
                .and_then(|texture| set(r, texture, |it| it.set_combiner(Some(combiner))))
        }),
        ("anisotropic", |r| {
            let texture = r.plain_texture()?;
            set(r, texture, |it| {
                it.set_filtering(LevelFilter::Linear, ImageFilter::Anisotropic)
            })
        }),
        ("supplied mipmaps", |r| {
            let image = r.plain_texture().map(|texture| r.scene[texture].image())?;
            edit(r, image, |it| {
                it.set_level(4, Image2D::new(ImageFormat::Rgb, 1, 1, [0; 3])?)
            })
        }),
        ("moving texture", |r| {
            let texture = r
                .texture(ImageFormat::Rgb, [2, 2], [Wrap::Mirror; 2])?
                .erase();
            r.drive(texture, Property::Translation, &[1.0; 3])
                .and(Ok(texture))
        }),
        ("bounding volumes", |r| {
            edit(r, r.mesh, |it| it.set_bounding_box(BOX))
        }),
        ("bounding volumes", |r| {
            edit(r, r.mesh, |it| {
                it.set_bounding_sphere(BoundingSphere::new(Vec3::ZERO, 2.0))
            })
        }),
        ("collisions", |r| {
            r.scene
                .generate_collision_shape(r.mesh, Orientations::AXES)
                .and(Ok(r.mesh.erase()))
        }),
        ("collisions", |r| {
            set(r, r.mesh, |it| it.set_collision_enabled(false))
        }),
        ("levels of detail", |r| {
            set(r, r.world, |it| it.set_lod(LevelOfDetail::default()))
        }),
        ("switch for animation", |r| {
            set(r, r.mesh, |it| it.set_animation_enabled(false))
        }),
        ("PointSize", |r| {
            r.drive(r.vertices.erase(), Property::PointSize, &[2.0])
                .and(Ok(r.vertices.erase()))
        }),
        ("AnimationSpeed", |r| {
            r.drive(r.mesh.erase(), Property::Alpha, &[1.0])?;
            let driven =
                std::mem::replace(&mut r.clock, r.scene.add(AnimationController::new())).erase();
            r.drive(driven, Property::AnimationSpeed, &[2.0])
                .and(Ok(driven))
        }),
        ("additive loops", |r| {
            let keys = r.drive(r.mesh.erase(), Property::Alpha, &[1.0])?;
            set(r, keys, |it| it.set_repeat_mode(RepeatMode::AdditiveLoop))
        }),
        ("events", |r| {
            let keys = r.drive(r.mesh.erase(), Property::Alpha, &[1.0])?;
            edit(r, keys, |it| it.add_event(5, 1))
        }),
    ];
    for (words, change) in changes {
        println!("{words}");
        let mut rig = Rig::new(2).unwrap();
        let object = change(&mut rig).unwrap();
        let (scene, loaded, warnings) = save(&rig.scene, &[rig.world]);
        assert!(
            matches!(&warnings[..], [it] if it.object() == object && it.message().contains(words)),
            "{warnings:?}"
        );
        frames(scene, loaded.find_root().unwrap());
    }
}

#[test]
fn only_the_finest_level_of_detail_shows_whatever_the_tracks_say() -> Result<()> {
    let mut rig = Rig::new(2)?;
    let expected = frames(rig.scene.clone(), rig.world);
    let levels = rig
        .scene
        .spawn(rig.world, Group::new().with_lod(LevelOfDetail::default()))?;
    let coarse = rig.scene[rig.mesh]
        .clone()
        .with_translation(Vec3::X)
        .with_lod_resolution(1.0)?;
    let coarse = rig.scene.spawn(levels, coarse)?;
    rig.drive(coarse.erase(), Property::Visibility, &[2.0])?;
    rig.scene.detach(rig.mesh)?;
    rig.scene.add_child(levels, rig.mesh)?;
    rig.scene[rig.mesh].set_lod_resolution(2.0)?;
    let (scene, loaded, _) = save(&rig.scene, &[rig.world]);
    assert!(differing(&frames(scene, loaded.find_root().unwrap())[2], &expected[2]) < 6);
    Ok(())
}

#[test]
fn roots_are_converted_replaced_or_left_out() -> Result<()> {
    let mut rig = Rig::new(2)?;
    let pass = rig
        .scene
        .add(RenderPass::new().with_scene(Some(rig.mesh.into())))
        .erase();
    let stencil = rig.scene.add(Stencil::new()).erase();
    let triangle = rig
        .scene
        .add(IndexBuffer::list(PrimitiveType::Triangles, 0..3)?)
        .erase();
    let spare = rig.scene.add(Group::new()).erase();
    let keys = rig.drive(spare, Property::Alpha, &[0.5])?.erase();
    let (scene, loaded, warnings) = save(&rig.scene, &[pass, stencil, triangle, keys]);
    assert_eq!(
        Vec::from_iter(warnings.iter().map(SaveWarning::object)),
        [pass, stencil]
    );
    let mut classes = Vec::from_iter(loaded.roots().iter().map(|root| root.class().to_string()));
    classes.sort();
    assert_eq!(
        classes,
        [
            "KeyframeSequence",
            "KeyframeSequence",
            "TriangleStripArray",
            "World"
        ]
    );
    let ends = scene
        .iter::<KeyframeSequence>()
        .map(|(_, keys)| keys.keyframe(1).unwrap().1[0]);
    assert_eq!(Vec::from_iter(ends), [0.0, 0.5]);
    assert!(Saver::new().save(&rig.scene, &[stencil]).is_err());

    // A track that nothing uses yet keeps all its channels too.
    let track = rig.scene[spare].animation_tracks().next().unwrap();
    let (scene, loaded, warnings) = save(&rig.scene, &[track]);
    assert_eq!(
        (
            scene.iter::<KeyframeSequence>().count(),
            loaded.roots().len(),
            warnings
        ),
        (2, 2, vec![])
    );
    Ok(())
}

#[test]
fn a_saved_file_has_nothing_more_to_lose() {
    for (name, file) in seeds::all() {
        let (scene, loaded) = load(
            &Loader::new(),
            &mutant::among_neighbours(file.bytes()).unwrap(),
        )
        .unwrap();
        let (scene, loaded, _) = save(&scene, loaded.roots());
        assert_eq!(save(&scene, loaded.roots()).2, [], "{name}");
    }
}
