//! EGL: loading Mesa, and its contexts and surfaces.

#![allow(unsafe_code)]

use std::ffi::c_void;
use std::sync::OnceLock;
use std::{env, fmt};

use khronos_egl as egl;
use m3g::gles::{ColorFormat, Config, Samples};
use rustc_hash::FxHashMap;

use crate::Error;
use crate::gl::Gl;

const PLATFORM_SURFACELESS: egl::Enum = 0x31dd;

/// What llvmpipe is set up for. It reads that from the environment, once in a process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tuning {
    /// Many tiny frames, each with a state of its own, where compiling shaders is all the cost.
    Judge,
    /// The fastest frames that so many threads can give.
    Speed {
        /// The threads that rasterise. With 1 that is the caller's.
        threads: usize,
    },
}

impl Tuning {
    fn variables(self) -> Vec<(&'static str, String)> {
        let mut variables = vec![
            ("LIBGL_ALWAYS_SOFTWARE", "1".into()),
            ("GALLIUM_DRIVER", "llvmpipe".into()),
        ];
        variables.extend(match self {
            Self::Judge => [
                ("LP_NUM_THREADS", "0".into()),
                ("GALLIVM_PERF", "nopt".into()),
            ],
            Self::Speed { threads } => [
                (
                    "LP_NUM_THREADS",
                    if threads == 1 { 0 } else { threads }.to_string(),
                ),
                ("MESA_NO_ERROR", "1".into()),
            ],
        });
        variables
    }
}

/// The kind of context.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Api {
    /// OpenGL ES 1.1.
    Es,
    /// Desktop OpenGL's compatibility profile, which clamps lit colours and has a local viewer.
    Desktop,
}

/// The system's EGL, with a surfaceless display.
pub struct Driver {
    egl: egl::DynamicInstance<egl::EGL1_5>,
    display: egl::Display,
}

// SAFETY: EGL is thread-safe, and a display is a handle that any thread may use.
unsafe impl Send for Driver {}
// SAFETY: As above.
unsafe impl Sync for Driver {}

impl Driver {
    /// Loads Mesa. Only the first call in a process has a say in the tuning.
    ///
    /// # Errors
    /// If Mesa is not installed.
    pub fn load(tuning: Tuning) -> Result<&'static Self, Error> {
        static DRIVER: OnceLock<Result<Driver, Error>> = OnceLock::new();
        let driver = DRIVER.get_or_init(|| {
            for (name, value) in tuning.variables() {
                // SAFETY: Rust's own access to the environment is locked. The only other code here
                // that reads it is Mesa, which no thread can reach until this closure returns.
                unsafe { env::set_var(name, value) };
            }
            Self::open().map_err(|error| Error::Missing(error.to_string()))
        });
        driver.as_ref().map_err(Error::clone)
    }

    fn open() -> Result<Self, Box<dyn std::error::Error>> {
        // SAFETY: The system's libEGL implements EGL.
        let egl = unsafe { egl::DynamicInstance::<egl::EGL1_5>::load_required() }?;
        // SAFETY: The surfaceless platform takes no native display.
        let display = unsafe {
            egl.get_platform_display(
                PLATFORM_SURFACELESS,
                egl::DEFAULT_DISPLAY,
                &[egl::ATTRIB_NONE],
            )
        }?;
        egl.initialize(display)?;
        Ok(Self { egl, display })
    }

    /// The configuration with exactly these buffers. Mesa has no stencil without depth.
    fn choose(&self, config: Config) -> Result<egl::Config, Error> {
        let (red, alpha) = match config.color {
            ColorFormat::Rgba8 => (8, 8),
            ColorFormat::Rgb565 => (5, 0),
            _ => (8, 0),
        };
        let wanted = [
            (egl::RED_SIZE, red),
            (egl::ALPHA_SIZE, alpha),
            (
                egl::DEPTH_SIZE,
                if config.depth || config.stencil {
                    24
                } else {
                    0
                },
            ),
            (egl::STENCIL_SIZE, if config.stencil { 8 } else { 0 }),
            (
                egl::SAMPLES,
                if config.samples == Samples::One { 0 } else { 4 },
            ),
        ];
        let mut configs = Vec::with_capacity(self.egl.get_config_count(self.display)?);
        self.egl.get_configs(self.display, &mut configs)?;
        let has = |config, (name, value)| {
            self.egl.get_config_attrib(self.display, config, name) == Ok(value)
        };
        let found = configs
            .into_iter()
            .find(|&config| wanted.iter().all(|&attribute| has(config, attribute)));
        found.ok_or(Error::Unsupported("on a surface with these buffers"))
    }
}

impl fmt::Debug for Driver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Driver").finish_non_exhaustive()
    }
}

/// The size and the buffers of what is drawn on.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Target {
    pub width: u32,
    pub height: u32,
    pub config: Config,
}

/// A context, and a pixel buffer for each target that it has drawn on.
pub(crate) struct Context {
    driver: &'static Driver,
    handle: egl::Context,
    surfaces: FxHashMap<Target, egl::Surface>,
}

impl Context {
    /// A context that is current, with no surface yet.
    pub fn new(driver: &'static Driver, api: Api) -> Result<Self, Error> {
        let Driver { egl, display } = driver;
        egl.bind_api(match api {
            Api::Es => egl::OPENGL_ES_API,
            Api::Desktop => egl::OPENGL_API,
        })?;
        // SAFETY: Null is `EGL_NO_CONFIG_KHR`, which makes a context fit for any surface.
        let any_config = unsafe { egl::Config::from_ptr(std::ptr::null_mut::<c_void>()) };
        let handle = egl.create_context(
            *display,
            any_config,
            None,
            &[egl::CONTEXT_MAJOR_VERSION, 1, egl::NONE],
        )?;
        egl.make_current(*display, None, None, Some(handle))?;
        Ok(Self {
            driver,
            handle,
            surfaces: FxHashMap::default(),
        })
    }

    pub fn functions(&self) -> Result<Gl, Error> {
        // SAFETY: `eglGetProcAddress` gives the function of the name asked for.
        unsafe { Gl::load(|name| self.driver.egl.get_proc_address(name)) }
    }

    pub fn is_current(&self) -> bool {
        self.driver.egl.get_current_context() == Some(self.handle)
    }

    pub fn make_current(&mut self, target: Target) -> Result<(), Error> {
        let Driver { egl, display } = self.driver;
        if !self.surfaces.contains_key(&target) {
            let size = [
                egl::WIDTH,
                target.width as i32,
                egl::HEIGHT,
                target.height as i32,
                egl::NONE,
            ];
            let surface =
                egl.create_pbuffer_surface(*display, self.driver.choose(target.config)?, &size)?;
            self.surfaces.insert(target, surface);
        }
        let surface = Some(self.surfaces[&target]);
        Ok(egl.make_current(*display, surface, surface, Some(self.handle))?)
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        let Driver { egl, display } = self.driver;
        // Nothing could be done about a failure here.
        if self.is_current() {
            let _ = egl.make_current(*display, None, None, None);
        }
        for &surface in self.surfaces.values() {
            let _ = egl.destroy_surface(*display, surface);
        }
        let _ = egl.destroy_context(*display, self.handle);
    }
}
