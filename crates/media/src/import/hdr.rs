//! Brings video of a high dynamic range down to ordinary colours, by the curves and levels of ITU-R BT.2100 and BT.2408.

use parapara_core::Rgba;

/// How a video of a high dynamic range codes its light.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Transfer {
    /// Hybrid log-gamma, which phones record.
    Hlg,
    /// The perceptual quantiser of HDR10.
    Pq,
}

const LEVELS: usize = 1 << 12;
/// Each of BT.709's primaries as a mixture of BT.2020's.
const TO_BT709: [[f32; 3]; 3] = [[1.6605, -0.5876, -0.0728], [-0.1246, 1.1329, -0.0083], [-0.0182, -0.1006, 1.1187]];

/// Turns 16-bit pixels with the primaries of BT.2020 into ordinary ones.
pub struct ToneMap {
    /// The light of each level, where paper is 1.
    light: Vec<f32>,
    /// The ordinary value for each level of the light's square root, which has finer steps in the dark.
    coded: Vec<u8>,
}

impl ToneMap {
    /// A map for video that is coded with `transfer`.
    pub fn new(transfer: Transfer) -> Self {
        let levels = || (0..LEVELS).map(|level| level as f32 / (LEVELS - 1) as f32);
        // Each has a signal for white paper. Only lamps, glints and the sky are brighter.
        let (light, paper): (fn(f32) -> f32, _) =
            if transfer == Transfer::Hlg { (of_hlg, 0.75) } else { (of_pq, 0.58) };
        Self {
            light: levels().map(|signal| light(signal) / light(paper)).collect(),
            coded: levels().map(|root| (255.0 * root.powf(2.0 / 2.4)).round() as u8).collect(),
        }
    }

    /// Maps one pixel, whose last value is its opacity.
    pub fn map(&self, pixel: [u16; 4]) -> Rgba {
        let wide = [0, 1, 2].map(|channel| self.light[usize::from(pixel[channel] >> 4)]);
        let light = TO_BT709.map(|row| (row[0] * wide[0] + row[1] * wide[1] + row[2] * wide[2]).max(0.0));
        // What is brighter than paper keeps its hue, and pales as it nears the brightest.
        let peak = light.into_iter().fold(1.0, f32::max);
        let pallor = (1.0 - 1.0 / peak).powi(2);
        let [red, green, blue] = light.map(|value| {
            let shown = pallor + (1.0 - pallor) * value / peak;
            self.coded[((shown.sqrt() * (LEVELS - 1) as f32) as usize).min(LEVELS - 1)]
        });
        [red, green, blue, (pixel[3] >> 8) as u8]
    }
}

/// The light of the scene, so that the result is what an ordinary camera would have recorded.
fn of_hlg(signal: f32) -> f32 {
    let above_half = || (((signal - 0.559_910_7) / 0.178_832_77).exp() + 0.284_668_92) / 12.0;
    if signal <= 0.5 { signal * signal / 3.0 } else { above_half() }
}

/// The light of the display, as a share of the brightest.
fn of_pq(signal: f32) -> f32 {
    let root = signal.powf(1.0 / 78.84375);
    ((root - 0.835_937_5).max(0.0) / (18.851_563 - 18.6875 * root)).powf(1.0 / 0.159_301_76)
}
