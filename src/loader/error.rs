//! What is wrong with a file, and where.

use std::{fmt, io};

use super::format::RecordType;
use super::{Escaped, Limit, LimitExceeded};
use crate::scene::{Class, Version};

/// The kind of fault behind a [`LoadError`] or a [`LoadWarning`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LoadErrorKind {
    /// A file could not be read.
    Io(io::ErrorKind),
    /// The data does not start with the M3G identifier.
    NotM3g,
    /// The data is neither binary glTF nor JSON that says it is glTF.
    NotGltf,
    /// A glTF file requires an extension that is not implemented, or a file has a shader.
    Unsupported,
    /// The header gives a version other than 1.0 and 2.0, or for glTF 2.
    Version,
    /// The data ends inside a section.
    Truncated,
    /// A checksum does not match the data.
    Checksum,
    /// Sections or objects are out of place, or their lengths do not add up.
    Structure,
    /// A field holds a value that it may not.
    Value,
    /// A field refers to an object that it may not.
    Reference,
    /// An external reference leads out of the root.
    OutsideRoot,
    /// An external reference is a URL.
    Url,
    /// Files refer to each other in a cycle.
    Cycle,
    /// A PNG or JPEG image cannot be decoded.
    Image,
    /// A JAR cannot be read.
    Archive,
    /// The file asks for more than one of the [`Limits`](crate::Limits) allows.
    Limit(Limit),
}

/// A byte of a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct BytePosition {
    /// The offset from the start of the file, or from the start of the inflated section.
    pub offset: usize,
    /// The number of the compressed section that `offset` counts in. The header's is 0.
    pub inflated_section: Option<usize>,
}

impl BytePosition {
    pub(super) fn in_file(offset: usize) -> Self {
        Self {
            offset,
            inflated_section: None,
        }
    }

    pub(super) fn plus(self, bytes: usize) -> Self {
        Self {
            offset: self.offset + bytes,
            ..self
        }
    }
}

impl fmt::Display for BytePosition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "byte {:#x}", self.offset)?;
        match self.inflated_section {
            Some(section) => write!(f, " of inflated section {section}"),
            None => Ok(()),
        }
    }
}

/// Why a file cannot be loaded, and where in it the fault lies.
///
/// It displays as one line that is safe for a terminal:
///
/// ```text
/// car.m3g: object 14 (Texture2D), byte 0x2f1: image refers to object 901, but only 13 come before it
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadError(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: LoadErrorKind,
    message: String,
    file: String,
    object: Option<(u32, RecordType, Version)>,
    field: Option<&'static str>,
    position: Option<BytePosition>,
}

impl LoadError {
    pub(crate) fn new(kind: LoadErrorKind, message: impl fmt::Display) -> Self {
        Self(Box::new(Details {
            kind,
            message: message.to_string(),
            file: String::new(),
            object: None,
            field: None,
            position: None,
        }))
    }

    /// Names the file, unless a file further down the chain of references is already named.
    pub(crate) fn in_file(mut self, file: impl fmt::Display) -> Self {
        if self.0.file.is_empty() {
            self.0.file = file.to_string();
        }
        self
    }

    /// Says where in a file without numbered objects the fault lies.
    #[cfg(feature = "gltf")]
    pub(crate) fn within(mut self, place: impl fmt::Display) -> Self {
        self.0.message = format!("{place}: {}", self.0.message);
        self
    }

    pub(super) fn in_object(mut self, index: u32, record: RecordType, version: Version) -> Self {
        self.0.object = Some((index, record, version));
        self
    }

    /// An error at the same place as this one, with the kind and message of `cause`.
    pub(super) fn replace_cause(&self, cause: impl Into<Self>) -> Self {
        let Details { kind, message, .. } = *cause.into().0;
        Self(Box::new(Details {
            kind,
            message,
            file: self.0.file.clone(),
            ..*self.0
        }))
    }

    pub(crate) fn in_field(mut self, field: &'static str) -> Self {
        self.0.field = Some(field);
        self
    }

    pub(super) fn at(mut self, position: BytePosition) -> Self {
        self.0.position = Some(position);
        self
    }

    /// The kind of fault.
    pub fn kind(&self) -> LoadErrorKind {
        self.0.kind
    }

    /// The name of the file that holds the fault, which may be one that the loaded file refers to.
    pub fn file(&self) -> &str {
        &self.0.file
    }

    /// The number of the faulty object within its file. The header is 1.
    pub fn object(&self) -> Option<u32> {
        self.0.object.map(|(index, ..)| index)
    }

    /// The class of the faulty object, unless it is the header or an external reference.
    pub fn class(&self) -> Option<Class> {
        match self.0.object? {
            (_, RecordType::Object(class), _) => Some(class),
            _ => None,
        }
    }

    /// The name of the faulty field.
    pub fn field(&self) -> Option<&str> {
        self.0.field
    }

    /// Where the faulty field, object or section starts.
    pub fn position(&self) -> Option<BytePosition> {
        self.0.position
    }

    pub(crate) fn is_limit(&self) -> bool {
        matches!(self.kind(), LoadErrorKind::Limit(_))
    }
}

impl fmt::Display for LoadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Details {
            message,
            file,
            object,
            position,
            ..
        } = &*self.0;
        if !file.is_empty() {
            write!(f, "{}: ", Escaped(file))?;
        }
        if let Some((index, record, version)) = object {
            let separator = if position.is_some() { "," } else { ":" };
            // The layouts differ, so a wrong version in the header shows as a fault in an object.
            match version {
                Version::V1 => write!(f, "object {index} ({record}){separator} ")?,
                _ => write!(f, "object {index} ({record} of M3G {version}){separator} ")?,
            }
        }
        if let Some(position) = position {
            write!(f, "{position}: ")?;
        }
        write!(f, "{}", Escaped(message))
    }
}

impl std::error::Error for LoadError {}

impl From<LimitExceeded> for LoadError {
    fn from(error: LimitExceeded) -> Self {
        Self::new(LoadErrorKind::Limit(error.limit), error)
    }
}

impl From<crate::scene::Error> for LoadError {
    fn from(error: crate::scene::Error) -> Self {
        Self::new(LoadErrorKind::Value, error)
    }
}

impl From<io::Error> for LoadError {
    fn from(error: io::Error) -> Self {
        Self::new(LoadErrorKind::Io(error.kind()), error)
    }
}

/// A fault that a lenient [`Loader`](crate::Loader) repaired, or something that any loader skips.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LoadWarning {
    pub(super) fault: LoadError,
    pub(super) repair: String,
}

impl LoadWarning {
    /// The error that a strict loader would have returned, or what is [not supported](LoadErrorKind::Unsupported).
    pub fn fault(&self) -> &LoadError {
        &self.fault
    }

    /// What was done about it.
    pub fn repair(&self) -> &str {
        &self.repair
    }
}

impl fmt::Display for LoadWarning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}; {}", self.fault, Escaped(&self.repair))
    }
}
