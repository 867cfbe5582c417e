//! The `builtins` layer.
