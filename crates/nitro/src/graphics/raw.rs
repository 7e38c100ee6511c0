//! What can be told of graphics that have no Nitro header.

use super::Depth;

/// Guesses the depth of raw tiles. A pixel tends to equal the one below it, which lies 4 bytes further on at 4 bits a
/// pixel, and 8 bytes further on at 8.
pub fn likely_depth(data: &[u8]) -> Depth {
    let repeats = |distance| data.iter().zip(data.iter().skip(distance)).filter(|(a, b)| a == b).count();
    // Dithering repeats every second row, which looks like 8 bits. But only at 4 bits are a byte's halves often equal.
    let drawn = || data.iter().filter(|&&byte| byte != 0);
    let has_pairs = 6 * drawn().filter(|&&byte| byte >> 4 == byte & 15).count() > drawn().count();
    let has_many_values = || {
        drawn()
            .fold([0_u128; 2], |mut seen, &byte| {
                seen[usize::from(byte >> 7)] |= 1 << (byte & 127);
                seen
            })
            .iter()
            .map(|bits| bits.count_ones())
            .sum::<u32>()
            > 32
    };
    let is_eight = data.len().is_multiple_of(64) && repeats(8) > repeats(4) && !(has_pairs && has_many_values());
    if is_eight { Depth::Eight } else { Depth::Four }
}

/// The few bytes that some games put before raw data: three letters, a zero, and a count.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum SmallHeader {
    /// `NCL`, then 32 bits for the number of colours.
    Palette,
    /// `NCG`, then 16 bits for the number of tiles and 16 more. The depth follows from the file's size.
    Tiles(Depth),
    /// `NSC`, then 16 bits for the number of entries and 16 more, the width and the height in tiles, and 16 more bits.
    Screen { columns: u8 },
}

impl SmallHeader {
    /// The header of a file of `size` bytes that starts with `head`, if its count is right for that size.
    pub fn of(head: &[u8], size: u64) -> Option<Self> {
        let count = u64::from(u16::from_le_bytes(*head.get(4..)?.first_chunk()?));
        let candidates = match head.get(..4)? {
            b"NCL\0" => vec![(Self::Palette, 2)],
            b"NCG\0" => vec![(Self::Tiles(Depth::Four), 32), (Self::Tiles(Depth::Eight), 64)],
            b"NSC\0" => vec![(Self::Screen { columns: *head.get(8).filter(|&&columns| columns > 0)? }, 2)],
            _ => return None,
        };
        let fits = |&(header, each): &(Self, u64)| count > 0 && size == header.size() as u64 + count * each;
        candidates.into_iter().find(fits).map(|(header, _)| header)
    }

    /// Its length in bytes.
    pub fn size(self) -> usize {
        if matches!(self, Self::Screen { .. }) { 12 } else { 8 }
    }

    /// `data` behind the header of `old`, if that has one, with the count made right.
    pub fn rejoin(old: &[u8], data: &[u8]) -> Vec<u8> {
        let header = Self::of(old, old.len() as u64);
        let mut file = [&old[..header.map_or(0, Self::size)], data].concat();
        if let Some(Self::Tiles(depth)) = header {
            file[4..6].copy_from_slice(&((depth.pixels_in(data.len()) / 64) as u16).to_le_bytes());
        }
        file
    }

    /// The header of `data` if it has one, and the rest.
    pub fn split(data: &[u8]) -> (Option<Self>, &[u8]) {
        let header = Self::of(data, data.len() as u64);
        (header, &data[header.map_or(0, Self::size)..])
    }
}
