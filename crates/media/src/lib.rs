//! Everyday picture, video and sound formats, tuned for pixel art.
