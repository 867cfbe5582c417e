//! The `semantic` layer.
