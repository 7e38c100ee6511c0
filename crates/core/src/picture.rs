//! Pictures whose pixels are palette indices.

/// Red, green, blue and opacity.
pub type Rgba = [u8; 4];

/// A picture of at most 256 colours.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Picture {
    /// Pixels in a row.
    pub width: usize,
    /// Rows.
    pub height: usize,
    /// One index into `palette` for each pixel, row by row.
    pub pixels: Vec<u8>,
    /// The colours. Each is opaque or fully transparent.
    pub palette: Vec<Rgba>,
}
