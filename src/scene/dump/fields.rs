//! The fields of each class.
#![allow(
    non_camel_case_types,
    reason = "a record's field names double as their types"
)]

use serde::ser::SerializeMap;

use crate::scene::*;

/// Writes `name: value` entries to a map; `name` alone stands for the getter of that name.
macro_rules! fields {
    ($map:ident, $object:ident: $($name:ident $(= $value:expr)?),+ $(,)?) => {{
        $($map.serialize_entry(stringify!($name), &fields!(@value $object $name $($value)?))?;)+
    }};
    (@value $object:ident $name:ident) => { $object.$name() };
    (@value $object:ident $name:ident $value:expr) => { $value };
}

/// An anonymous struct that serialises.
macro_rules! record {
    ($($name:ident: $value:expr),+ $(,)?) => {{
        #[derive(serde::Serialize)]
        struct Record<$($name),+> { $($name: $name),+ }
        Record { $($name: $value),+ }
    }};
}

impl Dump<'_> {
    pub(super) fn write_inherited<M: SerializeMap>(
        &self,
        map: &mut M,
        object: ObjectRef,
    ) -> Result<(), M::Error> {
        let (scene, base) = (self.scene, object.base());
        let channels = Some(Vec::from_iter(base.animation_channels()));
        fields!(map, base:
            class = object.class(),
            user_id, user_parameters,
            animation_tracks = self.links(base.animation_tracks()),
            animation_channels = channels.filter(|all| all.iter().any(|&channel| channel > 0)),
            animation_enabled = base.is_animation_enabled(),
        );
        if let Some(it) = self
            .object
            .downcast::<Transformable>()
            .map(|handle| &scene[handle])
        {
            let (angle, axis) = it.orientation();
            fields!(map, it:
                translation, scale,
                orientation = record!(angle: angle, axis: axis),
                transform = it.transform().to_rows_array(),
            );
        }
        if let Some(handle) = self.object.downcast::<Node>() {
            let it = &scene[handle];
            let alignment =
                |it: Alignment| record!(target: it.target, reference: self.maybe(it.reference));
            fields!(map, it:
                parent = self.maybe(scene.parent(handle)),
                rendering_enabled = it.is_rendering_enabled(),
                picking_enabled = it.is_picking_enabled(),
                alpha_factor, scope,
                z_alignment = it.z_alignment().map(alignment),
                y_alignment = it.y_alignment().map(alignment),
                bounding_box = it.bounding_box().map(|it| record!(min: it.min, max: it.max)),
                bounding_sphere, collision_shape, lod_resolution,
                collision_enabled = it.is_collision_enabled(),
            );
        }
        if let Some(group) = self.object.downcast::<Group>() {
            let it = &scene[group];
            fields!(map, it: children = self.links(scene.children(group)), lod);
        }
        if let Some(it) = self.object.downcast::<Mesh>().map(|handle| &scene[handle]) {
            let submesh = |it: &Submesh| {
                let (triangles, appearance) =
                    (self.link(it.index_buffer), self.maybe(it.appearance));
                record!(index_buffer: triangles, appearance: appearance)
            };
            fields!(map, it:
                vertex_buffer = self.link(it.vertex_buffer()),
                submeshes = Vec::from_iter(it.submeshes().iter().map(submesh)),
            );
        }
        if let Some(it) = self
            .object
            .downcast::<Mesh>()
            .and_then(|mesh| scene.morphing(mesh))
        {
            fields!(map, it:
                targets = self.links(it.targets().iter().copied()),
                weights,
                morph_subset_size = it.subset().len(),
            );
            if self.has_bulk_data {
                fields!(map, it: morph_subset = it.subset());
            }
        }
        if let Some(it) = self
            .object
            .downcast::<IndexBuffer>()
            .map(|handle| &scene[handle])
        {
            fields!(map, it:
                primitive_type, primitive_count, triangle_count, strip_count = it.lengths().len(),
            );
            if self.has_bulk_data {
                fields!(map, it: strip_lengths = it.lengths(), indices = Vec::from_iter(it.vertices()));
            }
        }
        Ok(())
    }

    pub(super) fn write_own<M: SerializeMap>(
        &self,
        map: &mut M,
        object: ObjectRef,
    ) -> Result<(), M::Error> {
        let scaled =
            |it: ScaledArray| record!(array: self.link(it.array), scale: it.scale, bias: it.bias);
        match object {
            ObjectRef::AnimationController(it) => {
                fields!(map, it:
                    speed, weight, active_interval, ref_sequence_time, ref_world_time,
                )
            }
            ObjectRef::AnimationTrack(it) => fields!(map, it:
                sequence = self.link(it.sequence()),
                controller = self.maybe(it.controller()),
                property,
            ),
            ObjectRef::Appearance(it) => fields!(map, it:
                layer,
                compositing_mode = self.maybe(it.compositing_mode()),
                fog = self.maybe(it.fog()),
                polygon_mode = self.maybe(it.polygon_mode()),
                material = self.maybe(it.material()),
                textures = Vec::from_iter(it.textures().iter().map(|&unit| self.maybe(unit))),
                cube_textures = Vec::from_iter(it.cube_textures().iter().map(|&unit| self.maybe(unit))),
                point_sprite_mode = self.maybe(it.point_sprite_mode()),
                depth_sort_enabled = it.is_depth_sort_enabled(),
            ),
            ObjectRef::Background(it) => fields!(map, it:
                color,
                image = self.maybe(it.image()),
                image_mode_x, image_mode_y, crop,
                color_clear_enabled = it.is_color_clear_enabled(),
                depth_clear_enabled = it.is_depth_clear_enabled(),
                color_clear_mask, depth, stencil, stencil_clear_mask,
            ),
            ObjectRef::Blender(it) => fields!(map, it: color, alpha, blend_color),
            ObjectRef::Camera(it) => match it.projection() {
                Projection::Generic(matrix) => {
                    fields!(map, it: projection = "Generic", matrix = matrix.to_rows_array())
                }
                Projection::Screen {
                    x,
                    y,
                    width,
                    height,
                } => fields!(map, it:
                    projection = "Screen", x = x, y = y, width = width, height = height,
                ),
                Projection::Parallel {
                    height,
                    aspect,
                    near,
                    far,
                } => fields!(map, it:
                    projection = "Parallel",
                    height = height,
                    aspect = aspect,
                    near = near,
                    far = far,
                ),
                Projection::Perspective {
                    fovy,
                    aspect,
                    near,
                    far,
                } => fields!(map, it:
                    projection = "Perspective",
                    fovy = fovy,
                    aspect = aspect,
                    near = near,
                    far = far,
                ),
            },
            ObjectRef::CompositingMode(it) => fields!(map, it:
                blending, alpha_threshold, depth_offset_factor, depth_offset_units,
                depth_test_enabled = it.is_depth_test_enabled(),
                depth_write_enabled = it.is_depth_write_enabled(),
                color_write_enabled = it.is_color_write_enabled(),
                alpha_write_enabled = it.is_alpha_write_enabled(),
                color_write_mask, depth_test, alpha_test,
                blender = self.maybe(it.blender()),
                stencil = self.maybe(it.stencil()),
            ),
            ObjectRef::Fog(it) => {
                fields!(map, it: mode, color, density, near_distance, far_distance)
            }
            ObjectRef::Group(_)
            | ObjectRef::IndexBuffer(_)
            | ObjectRef::Mesh(_)
            | ObjectRef::MorphingMesh(_)
            | ObjectRef::TriangleStripArray(_) => {}
            ObjectRef::Image2D(it) => fields!(map, it:
                format, width, height,
                mutable = it.is_mutable(),
                paletted = it.palette().is_some(),
                mipmapped = it.is_mipmapped(),
                supplied_levels = Vec::from_iter(it.supplied_levels().map(|(level, _)| level)),
            ),
            ObjectRef::ImageCube(it) => fields!(map, it: format, side),
            ObjectRef::KeyframeSequence(it) => fields!(map, it:
                interpolation, repeat_mode, duration, valid_range, component_count, keyframe_count,
                channel_count, events,
            ),
            ObjectRef::Light(it) => {
                fields!(map, it: mode, color, intensity, attenuation, spot_angle, spot_exponent)
            }
            ObjectRef::Material(it) => fields!(map, it:
                ambient, diffuse, emissive, specular, shininess,
                vertex_color_tracking_enabled = it.is_vertex_color_tracking_enabled(),
            ),
            ObjectRef::PointSpriteMode(it) => {
                fields!(map, it: attenuation, size_range, fade_threshold)
            }
            ObjectRef::PolygonMode(it) => fields!(map, it:
                culling, winding, shading,
                two_sided_lighting_enabled = it.is_two_sided_lighting_enabled(),
                local_camera_lighting_enabled = it.is_local_camera_lighting_enabled(),
                perspective_correction_enabled = it.is_perspective_correction_enabled(),
                line_width,
            ),
            ObjectRef::RenderPass(it) => fields!(map, it:
                scene = self.maybe(it.scene()),
                camera = self.maybe(it.camera()),
                background = self.maybe(it.background()),
                target = self.maybe(it.target()),
                viewport, depth_range, has_depth_buffer, has_stencil_buffer,
                antialiased = it.is_antialiased(),
            ),
            ObjectRef::RenderTarget(it) => {
                let face = match it.image() {
                    TargetImage::Face(_, face) => Some(face),
                    _ => None,
                };
                fields!(map, it: image = self.link(it.image_handle()), face = face, level);
            }
            ObjectRef::SkinnedMesh(it) => {
                let bone = |it: &Bone| {
                    let rest = it.rest_transform().to_rows_array();
                    record!(node: self.link(it.node()), rest_transform: rest)
                };
                fields!(map, it:
                    skeleton = self.link(it.skeleton()),
                    bones = Vec::from_iter(it.bones().iter().map(bone)),
                    binding_count = it.bindings().len(),
                    has_bone_table,
                );
            }
            ObjectRef::Sprite3D(it) => fields!(map, it:
                scaled = it.is_scaled(),
                image = self.link(it.image()),
                appearance = self.maybe(it.appearance()),
                crop,
            ),
            ObjectRef::Texture2D(it) => fields!(map, it:
                image = self.link(it.image()),
                blending, blend_color, wrap_s, wrap_t, level_filter, image_filter,
                blend_alpha, combiner = self.maybe(it.combiner()),
            ),
            ObjectRef::TextureCombiner(it) => fields!(map, it: color, alpha),
            ObjectRef::TextureCube(it) => fields!(map, it:
                image = self.link(it.image()),
                direction, blending, blend_color, level_filter, image_filter,
                combiner = self.maybe(it.combiner()),
            ),
            ObjectRef::Stencil(it) => fields!(map, it: front, back),

            ObjectRef::VertexArray(it) => {
                fields!(map, it: vertex_count, component_count, component_type)
            }
            ObjectRef::VertexBuffer(it) => fields!(map, it:
                vertex_count, default_color,
                positions = it.positions().map(scaled),
                normals = self.maybe(it.normals()),
                colors = self.maybe(it.colors()),
                tex_coords = Vec::from_iter(
                    (0..TEXTURE_UNITS).map(|unit| it.tex_coords(unit).map(scaled))
                ),
                default_point_size,
                point_sizes = self.maybe(it.point_sizes()),
                bone_indices = self.maybe(it.bone_indices()),
                bone_weights = self.maybe(it.bone_weights()),
            ),
            ObjectRef::World(it) => fields!(map, it:
                active_camera = self.maybe(it.active_camera()),
                background = self.maybe(it.background()),
            ),
        }
        Ok(())
    }

    pub(super) fn write_bulk<M: SerializeMap>(
        &self,
        map: &mut M,
        object: ObjectRef,
    ) -> Result<(), M::Error> {
        match object {
            ObjectRef::Image2D(it) => fields!(map, it:
                palette, pixels,
                level_pixels = Vec::from_iter(it.supplied_levels().map(|(_, level)| level.pixels())),
            ),
            ObjectRef::ImageCube(it) => {
                fields!(map, it: faces = CubeFace::ALL.map(|face| it.face(face).pixels()))
            }
            ObjectRef::KeyframeSequence(it) => fields!(map, it:
                keyframes = Vec::from_iter(
                    it.keyframes_of_all_channels().map(|(time, value)| record!(time: time, value: value))
                ),
            ),
            ObjectRef::SkinnedMesh(it) => {
                let binding = |it: &BoneBinding| {
                    let vertices = it.vertices.clone();
                    record!(bone: self.link(it.bone), weight: it.weight, vertices: vertices)
                };
                fields!(map, it: bindings = Vec::from_iter(it.bindings().iter().map(binding)));
            }

            ObjectRef::VertexArray(it) => fields!(map, it: data),
            _ => {}
        }
        Ok(())
    }
}
