//! Flipnote Studio formats.
