//! A whole glTF scene to a level file.
