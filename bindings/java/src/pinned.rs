//! A Java array, used where it lies.

#![allow(unsafe_code)]

use std::ptr;

use jni::Env;
use jni::objects::JIntArray;

use crate::exception::{Kind, Result};

/// Lends the elements of an array, which the collector cannot move meanwhile. The `jni` crate's own
/// guard calls into the virtual machine before it lets them go, which JNI forbids.
///
/// # Safety
/// `work` must not call into Java, nor wait for a thread that does. No other Rust code may be using the
/// array, and `work` must not depend on its values for safety, since Java may change them.
pub unsafe fn with_pinned<T>(
    env: &Env<'_>,
    array: &JIntArray<'_>,
    work: impl FnOnce(&mut [u32]) -> Result<T>,
) -> Result<T> {
    struct Release<F: FnMut()>(F);

    impl<F: FnMut()> Drop for Release<F> {
        fn drop(&mut self) {
            self.0();
        }
    }

    let length = array.len(env)?;
    let (env, array) = (env.get_raw(), array.as_raw());
    // SAFETY: this is the thread's environment, and `len` has refused null.
    let first = unsafe { ((**env).v1_2.GetPrimitiveArrayCritical)(env, array, ptr::null_mut()) };
    if first.is_null() {
        return Err(Kind::OutOfMemory.because("pinning the target's pixels"));
    }
    // SAFETY: this gives back what was got above, once, even after a panic.
    let _release = Release(|| unsafe {
        ((**env).v1_2.ReleasePrimitiveArrayCritical)(env, array, first, 0);
    });
    // SAFETY: the array has so many aligned words, and the caller vouches that they are ours.
    work(unsafe { std::slice::from_raw_parts_mut(first.cast(), length) })
}
