//! Bounds on what a file may ask for.

use std::fmt;

/// Bounds on what loading may consume, far above what real files need.
///
/// A few bytes of a file can ask for gigabytes, so each bound is tested before the memory is
/// taken. The counts cover a file together with everything that it refers to.
///
/// ```
/// let mut limits = m3g::Limits::default();
/// limits.image_side = 1024;
/// let loader = m3g::Loader::new().with_limits(limits);
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Limits {
    /// Bytes read, inflated and decoded, in total. The default is 256 MiB.
    pub bytes: u64,
    /// Width or height of an image, in pixels. The default is 32,768.
    pub image_side: u32,
    /// Number of objects. The default is 1,000,000.
    pub objects: u32,
    /// Levels of nodes within nodes. The default is 4,096.
    pub depth: u32,
    /// Number of external references followed. The default is 4,096.
    pub referenced_files: u32,
    /// Width or height of a picture to be written, in pixels. The default is 8,192. Loading
    /// writes none: pass a size that comes from outside to [`Limits::check`].
    pub output_side: u32,
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            bytes: 256 << 20,
            image_side: 32_768,
            objects: 1_000_000,
            depth: 4096,
            referenced_files: 4096,
            output_side: 8192,
        }
    }
}

impl Limits {
    /// Tests an amount against one of the limits.
    ///
    /// # Errors
    ///
    /// If the amount is greater than the limit.
    pub fn check(&self, limit: Limit, amount: u64) -> Result<(), LimitExceeded> {
        let allowed = match limit {
            Limit::Bytes => self.bytes,
            Limit::ImageSide => self.image_side.into(),
            Limit::Objects => self.objects.into(),
            Limit::Depth => self.depth.into(),
            Limit::ReferencedFiles => self.referenced_files.into(),
            Limit::OutputSide => self.output_side.into(),
        };
        if amount > allowed {
            return Err(LimitExceeded {
                limit,
                amount,
                allowed,
            });
        }
        Ok(())
    }
}

/// Names one field of [`Limits`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Limit {
    /// [`Limits::bytes`].
    Bytes,
    /// [`Limits::image_side`].
    ImageSide,
    /// [`Limits::objects`].
    Objects,
    /// [`Limits::depth`].
    Depth,
    /// [`Limits::referenced_files`].
    ReferencedFiles,
    /// [`Limits::output_side`].
    OutputSide,
}

impl fmt::Display for Limit {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Bytes => "total bytes read, inflated and decoded",
            Self::ImageSide => "image side",
            Self::Objects => "object count",
            Self::Depth => "nesting depth",
            Self::ReferencedFiles => "referenced files",
            Self::OutputSide => "output size",
        })
    }
}

/// An amount was greater than one of the [`Limits`] allows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("over the limit on {limit}: {amount}, where {allowed} is allowed")]
#[non_exhaustive]
pub struct LimitExceeded {
    /// Which limit.
    pub limit: Limit,
    /// How much had been asked for when the work stopped.
    pub amount: u64,
    /// The value of the limit.
    pub allowed: u64,
}

/// What one load has used of its limits so far.
#[derive(Debug)]
pub(crate) struct Budget {
    pub limits: Limits,
    /// What images may take before they count as bytes.
    pub image_allowance: u64,
    bytes: u64,
    objects: u64,
    files: u64,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        Self {
            limits,
            image_allowance: 0,
            bytes: 0,
            objects: 0,
            files: 0,
        }
    }

    pub fn bytes_left(&self) -> u64 {
        self.limits.bytes.saturating_sub(self.bytes)
    }

    pub fn spend_bytes(&mut self, count: u64) -> Result<(), LimitExceeded> {
        self.bytes = self.bytes.saturating_add(count);
        self.limits.check(Limit::Bytes, self.bytes)
    }

    /// The error for data of unknown length that turned out longer than [`Self::bytes_left`].
    pub fn bytes_exhausted(&self) -> LimitExceeded {
        let allowed = self.limits.bytes;
        LimitExceeded {
            limit: Limit::Bytes,
            amount: allowed.saturating_add(1),
            allowed,
        }
    }

    /// Charges four bytes a pixel whatever the format, which is what drawing the image takes.
    pub fn spend_image(&mut self, width: u32, height: u32) -> Result<(), LimitExceeded> {
        self.limits
            .check(Limit::ImageSide, width.max(height).into())?;
        let size = (u64::from(width) * u64::from(height)).saturating_mul(4);
        let allowed = size.min(self.image_allowance);
        self.image_allowance -= allowed;
        self.spend_bytes(size - allowed)
    }

    pub fn spend_object(&mut self) -> Result<(), LimitExceeded> {
        self.objects += 1;
        self.limits.check(Limit::Objects, self.objects)
    }

    pub fn spend_file(&mut self) -> Result<(), LimitExceeded> {
        self.files += 1;
        self.limits.check(Limit::ReferencedFiles, self.files)
    }
}
