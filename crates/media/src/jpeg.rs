//! Baseline JPEG, which 3DS notes hold as their thumbnails.

use image::ExtendedColorType;
use image::codecs::jpeg::JpegEncoder;
use parapara_core::{Error, Result};

const QUALITY: u8 = 90;

/// Encodes three bytes for each pixel, row by row.
pub fn encode(width: usize, height: usize, rgb: &[u8]) -> Result<Vec<u8>> {
    let (Ok(across), Ok(down)) = (u16::try_from(width), u16::try_from(height)) else {
        return Err(Error::over_limit("the picture is too large for a JPEG"));
    };
    if rgb.len() as u64 != 3 * u64::from(across) * u64::from(down) {
        return Err(Error::request("the pixels do not match the picture's size"));
    }
    let mut file = Vec::new();
    JpegEncoder::new_with_quality(&mut file, QUALITY)
        .encode(rgb, across.into(), down.into(), ExtendedColorType::Rgb8)
        .map_err(|error| Error::request(format!("the picture cannot become a JPEG: {error}")))?;
    Ok(file)
}
