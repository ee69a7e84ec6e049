//! Keyframe sampling, controller time, blending, and applying values to properties.
