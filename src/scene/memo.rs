//! A place on the scene for what a module above it derives and wants to keep.

use std::any::Any;

/// Holds one value of a type that the scene need not know.
#[derive(Default)]
pub(crate) struct Memo(Option<Box<dyn Any + Send + Sync>>);

impl Memo {
    /// Takes the value out, or makes a new one.
    pub fn take<T: Any + Default>(&mut self) -> Box<T> {
        self.0
            .take()
            .and_then(|value| (value as Box<dyn Any>).downcast().ok())
            .unwrap_or_default()
    }

    pub fn put<T: Any + Send + Sync>(&mut self, value: Box<T>) {
        self.0 = Some(value);
    }
}
