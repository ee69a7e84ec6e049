//! The Rust column of the table in `docs/porting.md`, as code.

use crate::support::*;

/// Has the compiler check each expression, and keeps its text in `COMPILED`.
macro_rules! compiled {
    (given($($parameters:tt)+) $($call:expr;)+) => {
        pub const COMPILED: &[&str] = &[$(stringify!($call)),+];

        #[allow(dead_code, clippy::too_many_arguments, reason = "it only has to compile")]
        fn calls($($parameters)+) -> Result<(), Box<dyn std::error::Error>> {
            $(_ = $call;)+
            Ok(())
        }
    };
}

compiled! {
    given(
        scene: &mut Scene, g3d: &mut Graphics3D, mut target: BoundTarget<'_>, mut frame: Frame,
        hit: RayIntersection, rect: gles::Rect, color: Color, on: bool, quaternion: Quat,
        [matrix, other]: [Mat4; 2], rows: [f32; 16],
        [origin, direction, axis, scale, offset, bias]: [Vec3; 6],
        [speed, position, weight, alpha, degrees, exponent, aspect, near, far]: [f32; 9],
        [time, start, end, layer, id]: [i32; 5], [argb, scope, width, height]: [u32; 4],
        [index, unit, first, last, count, stride]: [usize; 6], [bytes, palette]: [&[u8]; 2],
        shorts: &[i16], floats: &[f32], words: &mut [u32], targets: &[Handle<VertexBuffer>],
        controller: Handle<AnimationController>, track: Handle<AnimationTrack>,
        appearance: Handle<Appearance>, background: Handle<Background>, camera: Handle<Camera>,
        compositing: Handle<CompositingMode>, fog: Handle<Fog>, group: Handle<Group>,
        image: Handle<Image2D>, triangles: Handle<IndexBuffer>, keys: Handle<KeyframeSequence>,
        light: Handle<Light>, material: Handle<Material>, mesh: Handle<Mesh>,
        morphing: Handle<MorphingMesh>, node: Handle<Node>, object: Handle<Object3D>,
        polygons: Handle<PolygonMode>, skinned: Handle<SkinnedMesh>, sprite: Handle<Sprite3D>,
        texture: Handle<Texture2D>, array: Handle<VertexArray>, vertices: Handle<VertexBuffer>,
        world: Handle<World>,
    )
    scene.add(AnimationController::new());
    scene[controller].set_active_interval(start..end)?;
    scene[controller].active_interval();
    scene[controller].set_speed(speed, time);
    scene[controller].speed();
    scene[controller].set_position(position, time);
    scene[controller].position(time);
    scene[controller].ref_world_time();
    scene[controller].set_weight(weight)?;
    scene[controller].weight();
    AnimationTrack::new(scene, keys, Property::Translation)?;
    scene[track].set_controller(controller);
    scene[track].controller();
    scene[track].sequence();
    scene[track].property();
    Appearance::new();
    scene[appearance].set_layer(layer)?;
    scene[appearance].layer();
    scene[appearance].set_fog(fog);
    scene[appearance].fog();
    scene[appearance].set_polygon_mode(polygons);
    scene[appearance].polygon_mode();
    scene[appearance].set_compositing_mode(compositing);
    scene[appearance].compositing_mode();
    scene[appearance].set_texture(unit, texture)?;
    scene[appearance].texture(unit);
    scene[appearance].set_material(material);
    scene[appearance].material();
    Background::new();
    scene[background].set_color_clear_enabled(on);
    scene[background].is_color_clear_enabled();
    scene[background].set_depth_clear_enabled(on);
    scene[background].is_depth_clear_enabled();
    scene[background].set_color(Color::from_argb(argb));
    scene[background].color().to_argb();
    scene.set_background_image(background, image)?;
    scene[background].image();
    scene[background].set_image_mode(ImageMode::Repeat, ImageMode::Border);
    scene[background].image_mode_x();
    scene[background].image_mode_y();
    scene[background].set_crop(Crop::new(0, 0, 176, 220))?;
    scene[background].crop();
    Camera::new();
    scene[camera].set_parallel(2.0, aspect, near, far)?;
    scene[camera].set_perspective(degrees, aspect, near, far)?;
    scene[camera].set_generic(matrix);
    scene[camera].projection().matrix()?;
    scene[camera].projection();
    CompositingMode::new();
    scene[compositing].set_blending(Blending::Alpha);
    scene[compositing].blending();
    scene[compositing].set_alpha_threshold(alpha)?;
    scene[compositing].alpha_threshold();
    scene[compositing].set_alpha_write_enabled(on);
    scene[compositing].is_alpha_write_enabled();
    scene[compositing].set_color_write_enabled(on);
    scene[compositing].is_color_write_enabled();
    scene[compositing].set_depth_write_enabled(on);
    scene[compositing].is_depth_write_enabled();
    scene[compositing].set_depth_test_enabled(on);
    scene[compositing].is_depth_test_enabled();
    scene[compositing].set_depth_offset(-1.0, -1.0);
    scene[compositing].depth_offset_factor();
    scene[compositing].depth_offset_units();
    Fog::new();
    scene[fog].set_mode(FogMode::Exponential);
    scene[fog].mode();
    scene[fog].set_linear(near, far);
    scene[fog].near_distance();
    scene[fog].far_distance();
    scene[fog].set_density(0.1)?;
    scene[fog].density();
    scene[fog].set_color(color);
    scene[fog].color();
    Graphics3D::new();
    g3d.bind(&mut frame);
    g3d.bind(Target::xrgb32(words, width, height, stride)?);
    g3d.bind_with(&mut frame, BindOptions::new().with_antialias(on));
    g3d.render_to_image(scene, image, BindOptions::new(), |target, scene|
        target.render_world(scene, world))?;
    (target.width(), target.height());
    target.options();
    target.set_viewport(rect)?;
    target.viewport();
    target.set_clip_rect(rect);
    g3d.set_depth_range(near, far)?;
    g3d.depth_range();
    target.clear(scene, background)?;
    target.render_world(scene, world)?;
    target.render_node(scene, node, matrix)?;
    target.render_submesh(scene, vertices, triangles, appearance, matrix)?;
    target.render_submesh_in_scope(scene, vertices, triangles, appearance, matrix, scope)?;
    g3d.set_camera(camera, matrix)?;
    g3d.camera();
    g3d.lights_mut().add(light, matrix);
    g3d.lights_mut().set(index, light, matrix)?;
    g3d.lights().get(index);
    g3d.lights_mut().clear();
    g3d.lights().len();
    Graphics3D::properties().max_lights;
    Group::new();
    scene.add_child(group, node)?;
    scene.spawn(group, Light::new())?;
    scene.remove_child(group, node)?;
    scene.child_count(group);
    scene.children(group).nth(index);
    scene.cast_ray(group, scope, Ray::new(origin, direction))?;
    scene.pick(group, scope, Vec2::new(0.5, 0.5), camera)?;
    scene[image].to_format(ImageFormat::Alpha);
    Image2D::from_fn(ImageFormat::Rgb, width, height, |_, _| color)?;
    Image2D::new(ImageFormat::Rgba, width, height, bytes)?;
    Image2D::paletted(ImageFormat::Rgb, width, height, bytes, palette)?;
    Image2D::mutable(ImageFormat::Rgb, width, height)?;
    scene[image].set(0, 0, width, height, bytes)?;
    scene[image].is_mutable();
    scene[image].format();
    scene[image].width();
    scene[image].height();
    scene[triangles].index_count();
    scene[triangles].triangle_indices();
    KeyframeSequence::new(count, 3, Interpolation::Spline)?;
    scene[keys].component_count();
    scene[keys].keyframe_count();
    scene[keys].interpolation();
    scene[keys].set_keyframe(index, time, floats)?;
    scene[keys].keyframe(index);
    scene[keys].set_valid_range(first, last)?;
    scene[keys].valid_range();
    scene[keys].set_duration(time)?;
    scene[keys].duration();
    scene[keys].set_repeat_mode(RepeatMode::Loop);
    scene[keys].repeat_mode();
    Light::new();
    scene[light].set_mode(LightMode::Spot);
    scene[light].mode();
    scene[light].set_intensity(2.0);
    scene[light].intensity();
    scene[light].set_color(color);
    scene[light].color();
    scene[light].set_spot_angle(degrees)?;
    scene[light].spot_angle();
    scene[light].set_spot_exponent(exponent)?;
    scene[light].spot_exponent();
    scene[light].set_attenuation(1.0, 0.1, 0.0)?;
    scene[light].attenuation();
    Loader::new().load_file(scene, "car.m3g")?.roots();
    Loader::new().load_bytes(scene, &bytes[first..])?.roots();
    Material::new();
    scene[material].set_diffuse(color);
    scene[material].diffuse();
    scene[material].set_shininess(exponent)?;
    scene[material].shininess();
    scene[material].set_vertex_color_tracking_enabled(on);
    scene[material].is_vertex_color_tracking_enabled();
    Mesh::new(vertices, triangles, appearance);
    Mesh::from_submeshes(vertices, [Submesh::new(triangles, appearance)])?;
    scene[mesh].set_appearance(index, appearance)?;
    scene[mesh].appearance(index);
    scene[mesh].submeshes()[index].index_buffer;
    scene[mesh].submeshes().len();
    scene[mesh].vertex_buffer();
    MorphingMesh::new(Mesh::new(vertices, triangles, appearance), targets)?;
    scene[morphing].targets();
    scene[morphing].set_weights(floats)?;
    scene[morphing].weights();
    scene[node].set_rendering_enabled(on);
    scene[node].is_rendering_enabled();
    scene[node].set_picking_enabled(on);
    scene[node].is_picking_enabled();
    scene[node].set_scope(Node::ALL_SCOPES);
    scene[node].scope();
    scene[node].set_alpha_factor(alpha)?;
    scene[node].alpha_factor();
    scene.parent(node);
    scene.transform_to(node, camera)?;
    scene.align(node)?;
    scene.align_to(node, camera)?;
    scene.set_alignment(node, Alignment::to(AlignmentTarget::Origin, camera), None)?;
    scene[node].z_alignment();
    scene[node].y_alignment();
    scene.animate(object, time)?;
    scene.duplicate(object)?;
    scene.find::<Object3D>(object, id);
    scene.references(object);
    scene[object].set_user_id(id);
    scene[object].user_id();
    scene[object].set_user_object(id);
    scene[object].user_object::<i32>();
    scene[object].user_parameters();
    scene.add_animation_track(object, track)?;
    scene[object].remove_animation_track(track);
    scene[object].animation_tracks();
    PolygonMode::new();
    scene[polygons].set_culling(Culling::None);
    scene[polygons].culling();
    scene[polygons].set_winding(Winding::Clockwise);
    scene[polygons].winding();
    scene[polygons].set_shading(Shading::Flat);
    scene[polygons].shading();
    scene[polygons].set_two_sided_lighting_enabled(on);
    scene[polygons].is_two_sided_lighting_enabled();
    scene[polygons].set_local_camera_lighting_enabled(on);
    scene[polygons].is_local_camera_lighting_enabled();
    g3d.set_local_camera_lighting_enabled(on);
    scene[polygons].set_perspective_correction_enabled(on);
    scene[polygons].is_perspective_correction_enabled();
    None::<RayIntersection>;
    hit.node();
    hit.ray();
    hit.distance();
    hit.submesh();
    hit.tex_coords(unit);
    hit.normal();
    scene.add_skinned_mesh(Mesh::new(vertices, triangles, appearance), group)?;
    scene[skinned].skeleton();
    scene.add_bone(skinned, node, 1, first..first + count)?;
    scene[skinned].bone_transform(node);
    scene[skinned].bone_vertices(node);
    Sprite3D::scaled(scene, image, appearance)?;
    Sprite3D::unscaled(scene, image, appearance)?;
    scene[sprite].is_scaled();
    scene[sprite].set_appearance(appearance);
    scene[sprite].appearance();
    scene.set_sprite_image(sprite, image)?;
    scene[sprite].image();
    scene[sprite].set_crop(Crop::new(0, 0, -16, 16))?;
    scene[sprite].crop();
    Texture2D::new(scene, image)?;
    scene.set_texture_image(texture, image)?;
    scene[texture].image();
    scene[texture].set_filtering(LevelFilter::Nearest, ImageFilter::Linear);
    scene[texture].level_filter();
    scene[texture].image_filter();
    scene[texture].set_wrapping(Wrap::Clamp, Wrap::Repeat);
    scene[texture].wrap_s();
    scene[texture].wrap_t();
    scene[texture].set_blending(TextureFunction::Decal);
    scene[texture].blending();
    scene[texture].set_blend_color(color);
    scene[texture].blend_color();
    Transform::IDENTITY;
    other;
    Transform::from_rows_array(&rows);
    matrix.to_rows_array();
    matrix.invert()?;
    matrix.transpose();
    matrix * other;
    matrix.post_scale(scale);
    matrix.post_translate(offset);
    matrix.post_rotate(degrees, axis)?;
    matrix.post_rotate_quat(quaternion)?;
    matrix.transform_array(&scene[array], 1.0)?;
    matrix * Vec4::W;
    scene[node].set_orientation(degrees, axis)?;
    scene[node].orientation();
    scene[node].pre_rotate(degrees, axis)?;
    scene[node].post_rotate(degrees, axis)?;
    scene[node].set_scale(scale);
    scene[node].scale_by(scale);
    scene[node].scale();
    scene[node].set_translation(offset);
    scene[node].translate(offset);
    scene[node].translation();
    scene[node].set_transform(matrix)?;
    scene[node].transform();
    scene[node].composite_transform();
    TriangleStripArray::implicit(0, [4, 3])?;
    TriangleStripArray::new([0, 1, 3, 2], [4])?;
    VertexArray::new(count, 3, ComponentType::Short)?;
    scene[array].set(first, shorts)?;
    scene[array].set(first, bytes)?;
    scene[array].get::<i16>(first..first + count)?;
    scene[array].get::<i8>(first..first + count)?;
    scene[array].vertex_count();
    scene[array].component_count();
    scene[array].component_type();
    VertexBuffer::new();
    scene[vertices].vertex_count();
    scene.set_positions(vertices, ScaledArray::new(array, 0.01, bias))?;
    scene[vertices].positions();
    scene.set_tex_coords(vertices, unit, ScaledArray::new(array, 0.01, bias))?;
    scene[vertices].tex_coords(unit);
    scene.set_normals(vertices, array)?;
    scene[vertices].normals();
    scene.set_colors(vertices, array)?;
    scene[vertices].colors();
    scene[vertices].set_default_color(color);
    scene[vertices].default_color();
    World::new();
    scene[world].set_background(background);
    scene[world].background();
    scene[world].set_active_camera(camera);
    scene[world].active_camera();
    target.release();
}
