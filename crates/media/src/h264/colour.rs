//! Colour conversion: BT.709 in limited range, as the stream's tags say.

use parapara_core::Rgba;

/// Luma, blue difference and red difference. The differences are centred on 0, not on 128.
pub(super) fn to_ycbcr([red, green, blue, _]: Rgba) -> [f32; 3] {
    let [red, green, blue] = [red, green, blue].map(|channel| f32::from(channel) / 255.0);
    let luma = 0.2126 * red + 0.7152 * green + 0.0722 * blue;
    [16.0 + 219.0 * luma, 224.0 * (blue - luma) / 1.8556, 224.0 * (red - luma) / 1.5748]
}

/// What a player shows, in red, green and blue from 0 to 255.
pub(super) fn to_rgb([luma, blue, red]: [f32; 3]) -> [f32; 3] {
    let (luma, blue, red) = ((luma - 16.0) / 219.0, blue * 1.8556 / 224.0, red * 1.5748 / 224.0);
    let green = luma - (0.0722 * blue + 0.2126 * red) / 0.7152;
    [luma + red, green, luma + blue].map(|channel| 255.0 * channel.clamp(0.0, 1.0))
}
