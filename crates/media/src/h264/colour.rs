//! Colour conversion: BT.709 in limited range, as the stream's tags say.

use parapara_core::Rgba;

/// Luma, blue difference and red difference. The differences are centred on 0, not on 128.
pub(super) fn to_ycbcr([red, green, blue, _]: Rgba) -> [f32; 3] {
    let [red, green, blue] = [red, green, blue].map(|channel| f32::from(channel) / 255.0);
    let luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    [16.0 + 219.0 * luma, 224.0 * (blue - luma) / 1.8556, 224.0 * (red - luma) / 1.5748]
}
