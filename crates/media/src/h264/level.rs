//! Chooses the lowest level whose limits a stream meets (H.264 annex A).

use parapara_core::{Error, Result};

use super::Grid;

/// A coded picture's size in bytes and how long it is shown.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Load {
    pub bytes: usize,
    pub seconds: f64,
}

struct Level {
    number: u8,
    macroblock_rate: usize,
    picture_macroblocks: usize,
    stored_macroblocks: usize,
    kilobit_rate: usize,
    buffer_kilobits: usize,
    least_compression: usize,
}

const fn level(
    number: u8,
    [rate, picture, stored, kilobit_rate, buffer_kilobits, least_compression]: [usize; 6],
) -> Level {
    Level {
        number,
        macroblock_rate: rate,
        picture_macroblocks: picture,
        stored_macroblocks: stored,
        kilobit_rate,
        buffer_kilobits,
        least_compression,
    }
}

/// Levels below 3.1 are left out: they allow shorter motion vectors than the encoder uses.
const LEVELS: [Level; 11] = [
    level(31, [108_000, 3600, 18_000, 14_000, 14_000, 4]),
    level(32, [216_000, 5120, 20_480, 20_000, 20_000, 4]),
    level(40, [245_760, 8192, 32_768, 20_000, 25_000, 4]),
    level(41, [245_760, 8192, 32_768, 50_000, 62_500, 2]),
    level(42, [522_240, 8704, 34_816, 50_000, 62_500, 2]),
    level(50, [589_824, 22_080, 110_400, 135_000, 135_000, 2]),
    level(51, [983_040, 36_864, 184_320, 240_000, 240_000, 2]),
    level(52, [2_073_600, 36_864, 184_320, 240_000, 240_000, 2]),
    level(60, [4_177_920, 139_264, 696_320, 240_000, 240_000, 2]),
    level(61, [8_355_840, 139_264, 696_320, 480_000, 480_000, 2]),
    level(62, [16_711_680, 139_264, 696_320, 800_000, 800_000, 2]),
];

/// The Main profile's bits in a "kilobit" of the table.
const KILOBIT: f64 = 1000.0;
const RAW_MACROBLOCK_BYTES: f64 = 384.0;

impl Level {
    fn holds(&self, grid: Grid, references: usize) -> bool {
        grid.count() <= self.picture_macroblocks
            && grid.columns.max(grid.rows).pow(2) <= 8 * self.picture_macroblocks
            && grid.count() * references <= self.stored_macroblocks
    }

    fn keeps_up(&self, grid: Grid, mut pictures: impl Iterator<Item = Load>) -> bool {
        let buffer = self.buffer_kilobits as f64 * KILOBIT;
        let mut buffered = buffer;
        // How many macroblocks a decoder has had time for since the picture before.
        let mut allowance = (grid.count() as f64).max(self.macroblock_rate as f64 / 172.0);
        pictures.all(|picture| {
            let fits = grid.count() as f64 <= allowance + 1e-6
                && picture.bytes as f64 <= RAW_MACROBLOCK_BYTES * allowance / self.least_compression as f64
                && picture.bytes as f64 * 8.0 <= buffered;
            let arriving = self.kilobit_rate as f64 * KILOBIT * picture.seconds;
            buffered = (buffered - picture.bytes as f64 * 8.0 + arriving).min(buffer);
            allowance = self.macroblock_rate as f64 * picture.seconds;
            fits
        })
    }
}

/// How many pictures may be kept for prediction: what level 4, which every phone plays, has room for. A larger picture
/// needs a higher level anyway, and each of those has room for four.
pub(super) fn most_references(grid: Grid) -> usize {
    (LEVELS[2].stored_macroblocks / grid.count()).max(4)
}

/// The `level_idc` of a stream. With no pictures, it tells whether any level holds a picture of this size.
pub(super) fn choose(grid: Grid, references: usize, pictures: impl Iterator<Item = Load> + Clone) -> Result<u8> {
    let found = LEVELS.iter().find(|level| level.holds(grid, references) && level.keeps_up(grid, pictures.clone()));
    found.map(|level| level.number).ok_or_else(|| {
        Error::over_limit("the video is too large for H.264; use a smaller scale, or a canvas with narrower bars")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const XGA: Grid = Grid { columns: 64, rows: 48 };

    #[test]
    fn the_level_rises_with_references_rate_and_size() {
        let pictures = |bytes, fps: f64| std::iter::repeat_n(Load { bytes, seconds: 1.0 / fps }, 600);
        assert_eq!(choose(XGA, 5, pictures(1000, 30.0)).unwrap(), 31);
        assert_eq!(choose(XGA, 8, pictures(1000, 30.0)).unwrap(), 40);
        assert_eq!(choose(XGA, 1, pictures(1000, 60.0)).unwrap(), 32);
        assert_eq!(choose(XGA, 1, pictures(200_000, 30.0)).unwrap(), 41);
        assert_eq!(choose(XGA, 1, pictures(400_000, 1.0).take(1)).unwrap(), 41);
        assert!(choose(Grid { columns: 512, rows: 384 }, 1, std::iter::empty()).is_err());
    }
}
