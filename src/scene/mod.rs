//! The object arena and the data of every class.
