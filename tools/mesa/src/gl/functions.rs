//! The entry points. Those that take values or references of a fixed size are safe to call.

#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_void};

use crate::Error;

type Pointer = *const c_void;

macro_rules! functions {
    ($($field:ident = $name:literal: $signature:ty,)*) => {
        pub(crate) struct Gl {
            $(pub $field: $signature,)*
        }

        impl Gl {
            /// # Safety
            /// `find` must give the OpenGL function of each name.
            #[allow(clippy::useless_transmute, reason = "some functions take nothing")]
            pub unsafe fn load(find: impl Fn(&str) -> Option<extern "system" fn()>) -> Result<Self, Error> {
                Ok(Self {$(
                    $field: {
                        let found = find($name).ok_or_else(|| Error::Missing(format!("no {}", $name)))?;
                        // SAFETY: The signature is that of the Khronos headers.
                        unsafe { std::mem::transmute::<extern "system" fn(), $signature>(found) }
                    },
                )*})
            }
        }
    };
}

functions! {
    active_texture = "glActiveTexture": extern "system" fn(u32),
    alpha_func = "glAlphaFunc": extern "system" fn(u32, f32),
    bind_buffer = "glBindBuffer": extern "system" fn(u32, u32),
    bind_framebuffer = "glBindFramebufferOES": extern "system" fn(u32, u32),
    bind_texture = "glBindTexture": extern "system" fn(u32, u32),
    blend_color = "glBlendColor": extern "system" fn(f32, f32, f32, f32),
    blend_equation = "glBlendEquationSeparateOES": extern "system" fn(u32, u32),
    blend_func = "glBlendFuncSeparateOES": extern "system" fn(u32, u32, u32, u32),
    clear = "glClear": extern "system" fn(u32),
    clear_color = "glClearColor": extern "system" fn(f32, f32, f32, f32),
    clear_depth = "glClearDepthf": extern "system" fn(f32),
    clear_stencil = "glClearStencil": extern "system" fn(i32),
    client_active_texture = "glClientActiveTexture": extern "system" fn(u32),
    clip_plane = "glClipPlanef": extern "system" fn(u32, &[f32; 4]),
    clip_plane_desktop = "glClipPlane": extern "system" fn(u32, &[f64; 4]),
    color = "glColor4f": extern "system" fn(f32, f32, f32, f32),
    color_mask = "glColorMask": extern "system" fn(bool, bool, bool, bool),
    copy_tex_image = "glCopyTexImage2D": extern "system" fn(u32, i32, u32, i32, i32, i32, i32, i32),
    copy_tex_sub_image = "glCopyTexSubImage2D": extern "system" fn(u32, i32, i32, i32, i32, i32, i32, i32),
    cull_face = "glCullFace": extern "system" fn(u32),
    depth_func = "glDepthFunc": extern "system" fn(u32),
    depth_mask = "glDepthMask": extern "system" fn(bool),
    depth_range = "glDepthRangef": extern "system" fn(f32, f32),
    disable = "glDisable": extern "system" fn(u32),
    disable_client_state = "glDisableClientState": extern "system" fn(u32),
    draw_tex = "glDrawTexfOES": extern "system" fn(f32, f32, f32, f32, f32),
    enable = "glEnable": extern "system" fn(u32),
    enable_client_state = "glEnableClientState": extern "system" fn(u32),
    finish = "glFinish": extern "system" fn(),
    fog = "glFogfv": extern "system" fn(u32, &[f32; 4]),
    framebuffer_texture = "glFramebufferTexture2DOES": extern "system" fn(u32, u32, u32, u32, i32),
    front_face = "glFrontFace": extern "system" fn(u32),
    frustum = "glFrustumf": extern "system" fn(f32, f32, f32, f32, f32, f32),
    get_error = "glGetError": extern "system" fn() -> u32,
    get_floats = "glGetFloatv": extern "system" fn(u32, &mut [f32; 16]),
    light = "glLightfv": extern "system" fn(u32, u32, &[f32; 4]),
    light_model = "glLightModelfv": extern "system" fn(u32, &[f32; 4]),
    line_width = "glLineWidth": extern "system" fn(f32),
    load_matrix = "glLoadMatrixf": extern "system" fn(&[f32; 16]),
    logic_op = "glLogicOp": extern "system" fn(u32),
    material = "glMaterialfv": extern "system" fn(u32, u32, &[f32; 4]),
    matrix_mode = "glMatrixMode": extern "system" fn(u32),
    mult_matrix = "glMultMatrixf": extern "system" fn(&[f32; 16]),
    multi_tex_coord = "glMultiTexCoord4f": extern "system" fn(u32, f32, f32, f32, f32),
    normal = "glNormal3f": extern "system" fn(f32, f32, f32),
    ortho = "glOrthof": extern "system" fn(f32, f32, f32, f32, f32, f32),
    pixel_store = "glPixelStorei": extern "system" fn(u32, i32),
    point_parameter = "glPointParameterfv": extern "system" fn(u32, &[f32; 4]),
    point_size = "glPointSize": extern "system" fn(f32),
    polygon_offset = "glPolygonOffset": extern "system" fn(f32, f32),
    pop_matrix = "glPopMatrix": extern "system" fn(),
    push_matrix = "glPushMatrix": extern "system" fn(),
    rotate = "glRotatef": extern "system" fn(f32, f32, f32, f32),
    sample_coverage = "glSampleCoverage": extern "system" fn(f32, bool),
    scale = "glScalef": extern "system" fn(f32, f32, f32),
    scissor = "glScissor": extern "system" fn(i32, i32, i32, i32),
    shade_model = "glShadeModel": extern "system" fn(u32),
    stencil_func = "glStencilFunc": extern "system" fn(u32, i32, u32),
    stencil_func_separate = "glStencilFuncSeparate": extern "system" fn(u32, u32, i32, u32),
    stencil_mask = "glStencilMask": extern "system" fn(u32),
    stencil_mask_separate = "glStencilMaskSeparate": extern "system" fn(u32, u32),
    stencil_op = "glStencilOp": extern "system" fn(u32, u32, u32),
    stencil_op_separate = "glStencilOpSeparate": extern "system" fn(u32, u32, u32, u32),
    tex_env = "glTexEnvfv": extern "system" fn(u32, u32, &[f32; 4]),
    tex_gen = "glTexGeni": extern "system" fn(u32, u32, i32),
    tex_parameter = "glTexParameteriv": extern "system" fn(u32, u32, &[i32; 4]),
    translate = "glTranslatef": extern "system" fn(f32, f32, f32),
    viewport = "glViewport": extern "system" fn(i32, i32, i32, i32),

    buffer_data = "glBufferData": unsafe extern "system" fn(u32, isize, Pointer, u32),
    color_pointer = "glColorPointer": unsafe extern "system" fn(i32, u32, i32, Pointer),
    compressed_tex_image = "glCompressedTexImage2D": unsafe extern "system" fn(u32, i32, u32, i32, i32, i32, i32, Pointer),
    delete_buffers = "glDeleteBuffers": unsafe extern "system" fn(i32, *const u32),
    delete_textures = "glDeleteTextures": unsafe extern "system" fn(i32, *const u32),
    draw_arrays = "glDrawArrays": unsafe extern "system" fn(u32, i32, i32),
    draw_elements = "glDrawElements": unsafe extern "system" fn(u32, i32, u32, Pointer),
    get_string = "glGetString": unsafe extern "system" fn(u32) -> *const c_char,
    normal_pointer = "glNormalPointer": unsafe extern "system" fn(u32, i32, Pointer),
    point_size_pointer = "glPointSizePointerOES": unsafe extern "system" fn(u32, i32, Pointer),
    read_pixels = "glReadPixels": unsafe extern "system" fn(i32, i32, i32, i32, u32, u32, *mut c_void),
    tex_coord_pointer = "glTexCoordPointer": unsafe extern "system" fn(i32, u32, i32, Pointer),
    tex_image = "glTexImage2D": unsafe extern "system" fn(u32, i32, i32, i32, i32, i32, u32, u32, Pointer),
    tex_sub_image = "glTexSubImage2D": unsafe extern "system" fn(u32, i32, i32, i32, i32, i32, u32, u32, Pointer),
    vertex_pointer = "glVertexPointer": unsafe extern "system" fn(i32, u32, i32, Pointer),
}

impl Gl {
    pub fn string(&self, name: u32) -> String {
        // SAFETY: The result is null, or a string that lasts as long as the context.
        let text = unsafe {
            (self.get_string)(name)
                .as_ref()
                .map(|start| CStr::from_ptr(start))
        };
        text.unwrap_or_default().to_string_lossy().into_owned()
    }

    /// The lower left corner of the surface as RGBA, from the bottom row up.
    pub fn pixels(&self, width: u32, height: u32) -> Vec<u8> {
        use super::constants::{RGBA, UNSIGNED_BYTE};
        let mut pixels = vec![0_u8; width as usize * height as usize * 4];
        // SAFETY: Rows of four-byte pixels need no padding, so the vector is exactly large enough.
        unsafe {
            (self.read_pixels)(
                0,
                0,
                width as i32,
                height as i32,
                RGBA,
                UNSIGNED_BYTE,
                pixels.as_mut_ptr().cast(),
            )
        };
        pixels
    }
}
