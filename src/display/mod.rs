//! What the screens show around the 3D picture: capture, layers and fades.
