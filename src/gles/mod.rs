//! The software OpenGL ES 1.1 core.
