use super::{Object3D, TestFunction};
use crate::scene::macros::{constants, extends, property};

/// A test of each fragment against the eight bits that its pixel has in the stencil buffer, and what
/// becomes of those. Without a [stencil buffer](crate::BindOptions::stencil_buffer), all pass.
#[derive(Clone, Debug)]
pub struct Stencil {
    object: Object3D,
    front: StencilFace,
    back: StencilFace,
}

extends!(Stencil, object: Object3D);

constants! {
    /// An update of a stencil value.
    StencilOperation {} since_2 {
        /// Zero.
        Zero = 64,
        /// No change.
        Keep = 65,
        /// The reference.
        Replace = 66,
        /// One more, stopping at 255.
        Increment = 67,
        /// One less, stopping at 0.
        Decrement = 68,
        /// Every bit flipped.
        Invert = 69,
        /// One more, going from 255 to 0.
        IncrementWrap = 70,
        /// One less, going from 0 to 255.
        DecrementWrap = 71,
    }
}

/// The part of a [`Stencil`] for one side of triangles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize)]
#[non_exhaustive]
pub struct StencilFace {
    /// How the reference must compare with the stored value.
    pub function: TestFunction,
    /// The reference.
    pub reference: u8,
    /// The bits that are compared.
    pub read_mask: u8,
    /// The bits that may change.
    #[doc(alias = "setStencilWriteMask")]
    pub write_mask: u8,
    /// The update where this test fails.
    pub on_fail: StencilOperation,
    /// The update where this test passes and the depth test fails.
    pub on_depth_fail: StencilOperation,
    /// The update where both pass.
    pub on_pass: StencilOperation,
}

impl StencilFace {
    /// A test of all bits that changes none.
    pub const fn new(function: TestFunction, reference: u8) -> Self {
        let keep = StencilOperation::Keep;
        Self {
            function,
            reference,
            read_mask: u8::MAX,
            write_mask: u8::MAX,
            on_fail: keep,
            on_depth_fail: keep,
            on_pass: keep,
        }
    }

    /// Sets [`on_pass`](Self::on_pass).
    #[must_use]
    pub const fn with_on_pass(self, on_pass: StencilOperation) -> Self {
        Self { on_pass, ..self }
    }
}

impl Default for StencilFace {
    fn default() -> Self {
        Self::new(TestFunction::Always, 0)
    }
}

impl Stencil {
    /// A stencil that passes everything and changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// One that treats front and back faces alike.
    pub fn both(face: StencilFace) -> Self {
        Self::new().with_front(face).with_back(face)
    }

    property! {
        /// The test of front faces, lines, point sprites and sprites.
        front -> StencilFace, set_front, with_front; "getStencilFunc", "setStencilFunc"
    }

    property! {
        /// The test of back faces.
        back -> StencilFace, set_back, with_back; "getStencilOps", "setStencilOps"
    }
}

impl Default for Stencil {
    fn default() -> Self {
        Self {
            object: Object3D::new(),
            front: StencilFace::default(),
            back: StencilFace::default(),
        }
    }
}
