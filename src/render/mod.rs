//! Turns a scene into draws.
