//! Reading and writing `.m3g` files.
