//! Scenes of M3G 2.0, out to glTF and back: each draws the same, or a warning says what is lost.

use m3g::glam::Vec3;
use m3g::gltf::Warning;
use m3g::*;

use crate::{Model, assert_warns, export, posed};

const CORNERS: [[f32; 3]; 4] = [
    [-0.75, -0.625, 0.0],
    [0.5, -0.75, 0.0],
    [-0.5, 0.75, 0.0],
    [0.625, 0.5, 0.0],
];
const TIMES: [i32; 4] = [0, 400, 1250, 3500];

/// A quadrilateral of four colours before a camera that sees from −2 to 2.
struct Set {
    scene: Scene,
    world: Handle<World>,
    camera: Handle<Camera>,
    buffer: Handle<VertexBuffer>,
    look: Handle<Appearance>,
    mesh: Handle<Mesh>,
    roots: Vec<Handle<Object3D>>,
}

type Change = fn(&mut Set) -> Result<()>;

impl Set {
    fn new(change: Change) -> Result<Self> {
        let mut scene = Scene::new();
        let world = scene.add(World::new());
        let camera = Camera::parallel(4.0, 1.0, 1.0, 9.0)?.with_translation(Vec3::Z * 5.0);
        let camera = scene.spawn(world, camera)?;
        scene[world].set_active_camera(camera);
        let (buffer, look) = (scene.add(VertexBuffer::new()), scene.add(Appearance::new()));
        let colors = [[255_u8, 0, 0], [0, 200, 0], [0, 30, 255], [255, 255, 90]];
        let colors = scene.add(VertexArray::from_vertices(&colors)?);
        scene.set_colors(buffer, colors)?;
        let triangles = scene.add(IndexBuffer::strips(PrimitiveType::Triangles, 0..4, [4])?);
        let mesh = scene.spawn(world, Mesh::new(buffer, triangles, look))?;
        let roots = vec![world.erase()];
        let mut set = Self {
            scene,
            world,
            camera,
            buffer,
            look,
            mesh,
            roots,
        };
        set.positions(&CORNERS.map(|it| it.map(|x| (x * 8.0) as i8)), 0.125)?;
        change(&mut set).map(|()| set)
    }

    fn array<T: Component, const N: usize>(
        &mut self,
        values: &[[T; N]],
        scale: f32,
    ) -> ScaledArray {
        let array = self.scene.add(VertexArray::from_vertices(values).unwrap());
        ScaledArray::new(array, scale, Vec3::ZERO)
    }

    fn positions<T: Component, const N: usize>(
        &mut self,
        values: &[[T; N]],
        scale: f32,
    ) -> Result<()> {
        let array = self.array(values, scale);
        self.scene.set_positions(self.buffer, array)
    }

    fn primitives(&mut self, indices: Result<IndexBuffer>) -> Result<()> {
        let indices = self.scene.add(indices?);
        self.scene[self.mesh].set_index_buffer(0, indices)
    }

    fn lines(&mut self, mode: PolygonMode) -> Result<()> {
        let mode = self.scene.add(mode.with_line_width(3.0)?);
        self.scene[self.look].set_polygon_mode(mode);
        self.primitives(IndexBuffer::strips(PrimitiveType::Lines, 0..4, [4]))
    }

    fn points(&mut self) -> Result<()> {
        self.scene[self.buffer].set_default_point_size(9.0)?;
        self.primitives(IndexBuffer::list(PrimitiveType::PointSprites, 0..4))
    }

    /// Of 5 by 3 texels, laid on more than twice.
    fn texture(&mut self) -> Result<&mut Texture2D> {
        let texel = |x, y| Color::rgb(255 - 50 * x as u8, 255 - 100 * y as u8, 255);
        let image = self
            .scene
            .add(Image2D::from_fn(ImageFormat::Rgb, 5, 3, texel)?);
        let texture = self.scene.add(Texture2D::new(&self.scene, image)?);
        let coordinates = self.array(&CORNERS.map(|[x, y, _]| [x, y].map(Half::from_f32)), 2.0);
        self.scene.set_tex_coords(self.buffer, 0, coordinates)?;
        self.scene[self.look].set_texture(0, texture)?;
        Ok(&mut self.scene[texture])
    }

    fn composite(&mut self, mode: CompositingMode) -> Result<()> {
        let mode = self.scene.add(mode);
        self.scene[self.look].set_compositing_mode(mode);
        Ok(())
    }

    fn background(&mut self) -> &mut Background {
        let background = self.scene.add(Background::new());
        self.scene[self.world].set_background(background);
        &mut self.scene[background]
    }

    fn light(&mut self) -> Result<()> {
        let normals = self.array(&[[0.0, 0.6_f32, 0.8]; 4], 1.0).array;
        self.scene.set_normals(self.buffer, normals)?;
        let material = self.scene.add(Material::new());
        self.scene[self.look].set_material(material);
        self.scene.spawn(self.world, Light::new()).map(drop)
    }

    fn twin(&mut self, shift: Vec3) -> Result<Handle<Mesh>> {
        let twin = Mesh::from_submeshes(self.buffer, self.scene[self.mesh].submeshes())?;
        self.scene.spawn(self.world, twin.with_translation(shift))
    }

    fn play(
        &mut self,
        node: Handle<Mesh>,
        property: Property,
        keys: KeyframeSequence,
        speed: f32,
    ) -> Result<Handle<AnimationTrack>> {
        let clock = self.scene.add(AnimationController::new().with_speed(speed));
        self.scene.add_animation(node, property, keys, clock)
    }

    /// Each lap of a second moves the mesh a quarter to the right.
    fn walk(&mut self, how: Interpolation, speed: f32) -> Result<()> {
        let keys = [
            (0, Vec3::ZERO),
            (500, Vec3::Y * 0.625),
            (1000, Vec3::X * 0.25),
        ];
        let keys =
            KeyframeSequence::from_keys(how, keys)?.with_repeat_mode(RepeatMode::AdditiveLoop);
        self.play(self.mesh, Property::Translation, keys, speed)
            .map(drop)
    }

    /// Moves the last corner and the first, in that order.
    fn morphing(&mut self) -> Result<Morphing> {
        let target = self.scene.add(VertexBuffer::new());
        let moved = self.array(&[[14_i8, 12, 0], [-12, -15, 0]], 0.125);
        self.scene.set_positions(target, moved)?;
        let mut morphing = Morphing::new([target])?.with_weights(&[0.5])?;
        morphing.set_subset(&[3, 0]).map(|()| morphing)
    }

    /// Puts `mesh` in the place of the plain one, and takes its weight to 1.
    fn morph(&mut self, mesh: Handle<Mesh>) -> Result<()> {
        self.scene.detach(self.mesh)?;
        self.scene.add_child(self.world, mesh)?;
        let keys = KeyframeSequence::from_keys(Interpolation::Linear, [(0, [0.5]), (800, [1.0])])?;
        self.play(mesh, Property::MorphWeights, keys, 1.0).map(drop)
    }

    fn export(&self, name: &str) -> (Vec<Warning>, Model) {
        export(&self.scene, &self.roots, name)
    }
}

fn pictures(scene: &Scene, world: Handle<World>) -> [Vec<Color>; 4] {
    TIMES.map(|time| {
        let (scene, mut frame) = (
            posed(scene, &[world.erase()], time),
            Frame::new(64, 64).unwrap(),
        );
        Graphics3D::new()
            .bind(&mut frame)
            .render_world(&scene, world)
            .unwrap();
        (0..64 * 64)
            .map(|at| frame.pixel(at % 64, at / 64).unwrap())
            .collect()
    })
}

/// The name of a scene, the words of its warning if it has one, and how it is made.
const KEPT: &[(&str, &str, Change)] = &[
    ("float", "", |it| it.positions(&CORNERS, 1.7)),
    ("half", "", |it| {
        it.positions(&CORNERS.map(|v| v.map(Half::from_f32)), 1.7)
    }),
    ("fixed", "", |it| {
        it.positions(&CORNERS.map(|v| v.map(Fixed::from_f32)), 1.7)
    }),
    ("two-components", "", |it| {
        it.positions(&CORNERS.map(|[x, y, _]| [x, y]), 1.7)
    }),
    ("four-components", "", |it| {
        it.positions(&CORNERS.map(|[x, y, z]| [x, y, z, 0.5]), 1.0)
    }),
    ("float-colors", "", |it| {
        let colors = it.array(&[[1.0, 0.2, 0.6_f32]; 4], 1.0).array;
        it.scene.set_colors(it.buffer, colors)
    }),
    ("float-normals", "", Set::light),
    ("lines", "no line widths", |it| it.lines(PolygonMode::new())),
    ("flat-lines", "no line widths", |it| {
        it.lines(PolygonMode::new().with_shading(Shading::Flat))
    }),
    ("lines-have-no-back", "no line widths", |it| {
        it.light()?;
        it.lines(
            PolygonMode::new()
                .with_culling(Culling::Front)
                .with_two_sided_lighting_enabled(true),
        )
    }),
    ("points", "no point sizes", Set::points),
    ("point-sizes", "no point sizes", |it| {
        let sizes = it.array(&[[3.0_f32], [6.0], [11.0], [14.0]], 1.0).array;
        it.scene.set_point_sizes(it.buffer, sizes)?;
        it.points()
    }),
    ("point-sprites", "no point sizes", |it| {
        let mode = PointSpriteMode::new()
            .with_attenuation(0.0, 0.0, 0.01)?
            .with_size_range(2.0, 16.0)?;
        let mode = it.scene.add(mode);
        it.scene[it.look].set_point_sprite_mode(mode);
        it.texture()?;
        it.points()
    }),
    ("mirrored-texture", "", |it| {
        it.texture()
            .map(|it| it.set_wrapping(Wrap::Mirror, Wrap::Mirror))
    }),
    ("morph-subset", "", |it| {
        let mesh = Mesh::from_submeshes(it.buffer, it.scene[it.mesh].submeshes())?;
        let mesh = MorphingMesh::with_morphing(mesh, it.morphing()?);
        let mesh = it.scene.add(mesh);
        it.morph(mesh.into())
    }),
    ("morphing-bone-table", "", |it| {
        let skeleton = it.scene.add(Group::new());
        let bone = it.scene.spawn(skeleton, Group::new())?;
        let indices = it.array(&[[0_u8, 1], [1, 2], [2, 0], [0, 0]], 1.0).array;
        let weights = it
            .array(&[[255_u8, 0], [60, 60], [100, 100], [0, 0]], 1.0)
            .array;
        it.scene
            .set_bone_influences(it.buffer, (indices, weights))?;
        let mesh = Mesh::from_submeshes(it.buffer, it.scene[it.mesh].submeshes())?;
        let (mesh, morphing) = (it.scene.add_skinned_mesh(mesh, skeleton)?, it.morphing()?);
        it.scene.set_bones(mesh, &[skeleton, bone, bone])?;
        it.scene[mesh].set_morphing(morphing);
        it.scene[bone].set_translation(Vec3::X * 0.5);
        it.morph(mesh.into())
    }),
    ("channels", "", |it| {
        let mut keys = KeyframeSequence::with_channels(2, 2, 3, Interpolation::Linear)?;
        keys.set_keyframe(1, 800, &[1.0, 0.0, 0.0])?;
        keys.set_keyframe_value(1, 1, &[-1.0, 1.0, 0.0])?;
        let track = it.play(
            it.mesh,
            Property::Translation,
            keys.with_duration(800)?,
            1.0,
        )?;
        let twin = it.twin(Vec3::ZERO)?;
        it.scene.add_animation_channel(twin, track, 1)
    }),
    ("additive", "no additive loops", |it| {
        it.walk(Interpolation::Linear, 1.0)
    }),
    ("additive-steps", "no additive loops", |it| {
        it.walk(Interpolation::Step, 1.0)
    }),
    ("additive-beside-a-longer-loop", "no additive loops", |it| {
        let keys = [(0, [1.0]), (1000, [0.5]), (2000, [1.0])];
        let keys = KeyframeSequence::from_keys(Interpolation::Step, keys)?;
        it.play(
            it.mesh,
            Property::Scale,
            keys.with_repeat_mode(RepeatMode::Loop),
            1.0,
        )?;
        it.walk(Interpolation::Linear, -1.0)
    }),
    ("animation-switched-off", "", |it| {
        it.twin(Vec3::X)?;
        it.scene[it.mesh].set_animation_enabled(false);
        it.walk(Interpolation::Linear, 1.0)
    }),
    ("chosen-level", "no levels of detail", |it| {
        let (levels, fine) = (it.scene.spawn(it.world, Group::new())?, it.twin(Vec3::X)?);
        for (mesh, resolution) in [(it.mesh, 1.0), (fine, 2.0)] {
            it.scene.detach(mesh)?;
            it.scene.add_child(levels, mesh)?;
            it.scene[mesh].set_lod_resolution(resolution)?;
        }
        it.scene[levels].set_lod(LevelOfDetail::new(0.0)?);
        it.scene.select_lod(it.world, it.camera, 64)
    }),
    ("packed-texels", "", |it| {
        let image = it.texture()?.image();
        it.scene[image] = it.scene[image].to_format(ImageFormat::Rgb565);
        Ok(())
    }),
    ("morphing-points", "no point sizes", |it| {
        let (sizes, grown) = (
            it.array(&[[4.0_f32]; 4], 1.0),
            it.array(&[[8.0_f32], [12.0]], 1.0),
        );
        it.points()?;
        it.scene.set_point_sizes(it.buffer, sizes.array)?;
        let morphing = it.morphing()?;
        it.scene
            .set_point_sizes(morphing.targets()[0], grown.array)?;
        let mesh = Mesh::from_submeshes(it.buffer, it.scene[it.mesh].submeshes())?;
        let mesh = it.scene.add(MorphingMesh::with_morphing(mesh, morphing));
        it.morph(mesh.into())
    }),
    ("depth-sorting", "", |it| {
        it.scene[it.look].set_depth_sort_enabled(true);
        it.scene[it.mesh].set_alpha_factor(0.6)?;
        let twin = it.twin(Vec3::new(0.5, 0.25, -1.0))?;
        it.scene[twin].set_alpha_factor(0.6)?;
        it.composite(CompositingMode::new().with_blending(Blending::Alpha))
    }),
    ("add", "additive or multiplying", |it| {
        it.twin(Vec3::new(0.5, 0.25, 1.0))?;
        it.composite(CompositingMode::new().with_blending(Blending::Add))
    }),
    ("squared-fog", "no fog", |it| {
        let fog = it
            .scene
            .add(Fog::exponential(0.15)?.with_mode(FogMode::ExponentialSquared));
        it.scene[it.look].set_fog(fog);
        Ok(())
    }),
    ("screen-camera", "no such projection", |it| {
        it.scene[it.camera].set_translation(Vec3::ZERO);
        it.scene[it.camera].set_screen(-1.0, -1.0, 4.0, 2.0)
    }),
];

#[test]
fn scenes_draw_the_same_after_a_round_trip() -> Result<()> {
    let plain = Set::new(|_| Ok(()))?;
    let (plain, mut faults) = (pictures(&plain.scene, plain.world), Vec::new());
    for &(name, words, change) in KEPT {
        let set = Set::new(change)?;
        let (wanted, (warnings, back)) = (pictures(&set.scene, set.world), set.export(name));
        let shows = |picture: &Vec<Color>| picture.iter().any(|&pixel| pixel != picture[0]);
        assert!(
            wanted != plain && wanted.iter().all(shows),
            "{name} shows nothing new"
        );
        match words {
            "" => assert_eq!(warnings, [], "{name}"),
            _ => assert_warns(&warnings, words),
        }
        let found = pictures(&back.scene, back.world());
        // Floats that are rounded another way may move a shade by one step.
        let is_off = |(a, b): &(&Color, &Color)| !a.to_vec4().abs_diff_eq(b.to_vec4(), 1.5 / 255.0);
        for ((found, wanted), time) in found.iter().zip(&wanted).zip(TIMES) {
            let off = found.iter().zip(wanted).filter(is_off).count();
            faults.extend((off > 0).then_some((name, time, off)));
        }
    }
    assert_eq!(faults, []);
    Ok(())
}

#[test]
fn an_additive_loop_is_named_as_lost_in_version_1() -> Result<()> {
    let set = Set::new(|it| it.walk(Interpolation::Linear, 1.0))?;
    Model::round_trip(&set.scene, &set.roots).warns("M3G 1.1 has no additive loops");
    Ok(())
}

const LOST: &[(&str, Change)] = &[
    ("no cube maps", |it| {
        let image = it
            .scene
            .add(ImageCube::from_fn(ImageFormat::Rgb, 2, |_| Color::WHITE)?);
        let texture = it.scene.add(TextureCube::new(image));
        it.scene[it.look].set_cube_texture(0, texture)
    }),
    ("no texture combiners", |it| {
        let combiner = it.scene.add(TextureCombiner::new());
        it.texture().map(|it| it.set_combiner(combiner))
    }),
    ("no anisotropic", |it| {
        it.texture()
            .map(|it| it.set_filtering(LevelFilter::Linear, ImageFilter::Anisotropic))
    }),
    ("no stored mipmaps", |it| {
        let image = it.texture()?.image();
        it.scene[image].set_level(1, Image2D::new(ImageFormat::Rgb, 2, 1, [9; 6])?)
    }),
    ("no fourth texture coordinate", |it| {
        it.texture()?;
        let coordinates = it.array(&CORNERS.map(|[x, y, _]| [x, y, 0.0, 2.0 + x]), 1.0);
        it.scene.set_tex_coords(it.buffer, 0, coordinates)
    }),
    ("blender", |it| {
        let blender = it.scene.add(Blender::new());
        it.composite(CompositingMode::new().with_blender(blender))
    }),
    ("stencil", |it| {
        let stencil = it.scene.add(Stencil::new());
        it.composite(CompositingMode::new().with_stencil(stencil))
    }),
    ("test functions", |it| {
        it.composite(CompositingMode::new().with_depth_test(TestFunction::Never))
    }),
    ("mask for single colours", |it| {
        let mut mask = ChannelMask::ALL;
        mask.green = false;
        it.composite(CompositingMode::new().with_color_write_mask(mask))
    }),
    ("uncleared", |it| {
        let mut mask = ChannelMask::ALL;
        mask.green = false;
        it.background().set_color_clear_mask(mask);
        Ok(())
    }),
    ("values that it clears to", |it| {
        it.background().set_depth(0.5)
    }),
    ("no levels of detail", |it| {
        let coarse = it.twin(Vec3::X)?;
        it.scene[coarse].set_lod_resolution(1.0)?;
        it.scene[it.world].set_lod(LevelOfDetail::new(0.0)?);
        Ok(())
    }),
    ("no bounding volumes", |it| {
        it.scene[it.mesh].set_bounding_sphere(BoundingSphere::new(Vec3::ZERO, 2.0))
    }),
    ("or collisions", |it| {
        let shape = CollisionShape::from_box(Bounds::around([Vec3::ZERO, Vec3::ONE]))?;
        it.scene[it.mesh].set_collision_shape(shape);
        Ok(())
    }),
    ("the motion starts afresh", |it| {
        let keys = [(0, [0.0, 0.0, 0.0, 1.0]), (100, [0.0, 0.0, 0.1, 1.0])];
        let keys = KeyframeSequence::from_keys(Interpolation::Linear, keys)?;
        let keys = keys.with_repeat_mode(RepeatMode::AdditiveLoop);
        it.play(it.mesh, Property::Orientation, keys, 1.0).map(drop)
    }),
    ("no animation events", |it| {
        let mut keys = KeyframeSequence::from_keys(Interpolation::Step, [(0, [1.0]), (9, [2.0])])?;
        keys.add_event(5, 1)?;
        it.play(it.mesh, Property::Scale, keys, 1.0).map(drop)
    }),
    ("cannot animate the PointSize", |it| {
        let keys = KeyframeSequence::from_keys(Interpolation::Step, [(0, [1.0]), (9, [2.0])])?;
        let clock = it.scene.add(AnimationController::new());
        it.scene
            .add_animation(it.buffer, Property::PointSize, keys, clock)
            .map(drop)
    }),
    ("RenderPass", |it| {
        let pass = it
            .scene
            .add(RenderPass::new().with_scene(Some(it.world.into())));
        it.roots.push(pass.erase());
        Ok(())
    }),
];

#[test]
fn what_gltf_cannot_hold_is_named_and_the_rest_comes_back() -> Result<()> {
    for &(words, change) in LOST {
        let (warnings, back) = Set::new(change)?.export(words);
        assert_warns(&warnings, words);
        assert!(back.points(0).contains(&CORNERS[0].into()), "{words}");
    }
    Ok(())
}
