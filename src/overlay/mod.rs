//! Sprites, text, particles and other things drawn around a scene.
