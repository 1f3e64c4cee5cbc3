//! Collision with meshes, levels and the ground, and a body that walks.
