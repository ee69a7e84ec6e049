//! How much a loader lets pass.

/// Which faults of a file a [`Loader`](crate::Loader) lets pass. Each takes all that those before it take.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Strictness {
    /// None: the file must be valid.
    #[default]
    Strict,
    /// Those that Nokia's phones let pass. As on them, a reference that leads nowhere is an error,
    /// which games count on.
    Phone,
    /// All that have one sensible reading. A placeholder stands in for a missing image.
    Lenient,
}
