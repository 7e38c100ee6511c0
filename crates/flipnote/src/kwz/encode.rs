//! Writes a layer's bit stream, with the smallest type for each tile. Saved layouts count on these very bytes.

use super::layer::{COMMON_LINES, SECOND_ROWS, STORED_ORDER, Tile, Tiles, two_lines};

const LONGEST_SKIP: usize = 32;

/// The number of the line whose first pen has these pixels. The second pen's count twice.
static NUMBERS: [u16; 256] = {
    let (mut numbers, mut step) = ([0; 256], 0);
    while step < 8 * 256 {
        let (pixels, x) = (step / 8, step % 8);
        numbers[pixels] += (pixels >> x & 1) as u16 * 3_u16.pow(7 - (x ^ 1) as u32);
        step += 1;
    }
    numbers
};

#[derive(Clone, Copy)]
struct Line {
    pens: [u8; 2],
    number: u16,
    short_code: Option<usize>,
}

impl Line {
    fn of(tile: Tile, row: u32) -> Self {
        let pens = tile.map(|pen| (pen >> (8 * row)) as u8);
        let number = NUMBERS[usize::from(pens[0])] + 2 * NUMBERS[usize::from(pens[1])];
        Self { pens, number, short_code: COMMON_LINES.iter().position(|&common| common == number) }
    }

    fn is_common(self) -> bool {
        self.short_code.is_some()
    }
}

#[derive(Default)]
struct Bits {
    bytes: Vec<u8>,
    waiting: u32,
    count: u32,
}

impl Bits {
    fn put(&mut self, value: usize, width: u32) {
        self.waiting |= (value as u32) << self.count;
        self.count += width;
        if self.count >= 16 {
            self.bytes.extend((self.waiting as u16).to_le_bytes());
            (self.waiting, self.count) = (self.waiting >> 16, self.count - 16);
        }
    }

    fn line(&mut self, line: Line, short: bool) {
        match line.short_code.filter(|_| short) {
            Some(code) => self.put(code, 5),
            None => self.put(line.number.into(), 13),
        }
    }

    /// One line takes 8 or 16 bits, two take 16 or 32, and eight take at least 51, so the first that fits is best.
    fn tile(&mut self, tile: Tile) {
        let first = Line::of(tile, 0);
        let turned = first.pens.map(|pen| pen.rotate_right(1));
        if let Some(kind) = [0, SECOND_ROWS[0]].iter().position(|&rows| two_lines(first.pens, turned, rows) == tile) {
            self.put(2 * kind + usize::from(!first.is_common()), 3);
            return self.line(first, true);
        }
        for (pattern, rows) in SECOND_ROWS.into_iter().enumerate() {
            let second = Line::of(tile, rows.trailing_zeros() / 8);
            if two_lines(first.pens, second.pens, rows) == tile {
                let short = first.is_common() && second.is_common();
                self.put(7, 3);
                self.put((pattern + 4 - usize::from(short)) % 4, 2);
                self.put(short.into(), 1);
                self.line(first, short);
                return self.line(second, short);
            }
        }
        let lines: [Line; 8] = std::array::from_fn(|row| Line::of(tile, row as u32));
        self.put(4, 3);
        lines.iter().for_each(|line| self.put(line.is_common().into(), 1));
        lines.iter().for_each(|&line| self.line(line, true));
    }
}

/// How to store tiles that have not changed. The default is the smallest way; some real notes use longer ones.
#[derive(Debug, Clone, Default)]
pub(super) struct SkipOptions {
    /// A bit for each tile, or empty. Those that it marks are drawn even if they are unchanged.
    pub redrawn: Vec<u8>,
    /// Whether each tile that is kept has a skip of its own.
    pub skips_singly: bool,
}

/// The stream that turns `before` into `tiles`, and whether it is whole, which is to say that it keeps no tile.
pub(super) fn encode(tiles: &Tiles, before: Option<&Tiles>, skip_options: &SkipOptions) -> (Vec<u8>, bool) {
    let is_kept = |&place: &u16| {
        let place = usize::from(place);
        before.is_some_and(|before| before[place] == tiles[place])
            && skip_options.redrawn.get(place / 8).is_none_or(|marks| marks >> (place % 8) & 1 == 0)
    };
    let longest_skip = if skip_options.skips_singly { 1 } else { LONGEST_SKIP };
    let (mut bits, mut is_whole, mut rest) = (Bits::default(), true, &STORED_ORDER[..]);
    while let Some(&place) = rest.first() {
        let kept = rest.iter().take(longest_skip).take_while(|place| is_kept(place)).count();
        if kept == 0 {
            bits.tile(tiles[usize::from(place)]);
        } else {
            bits.put(5 | (kept - 1) << 3, 8);
            is_whole = false;
        }
        rest = &rest[kept.max(1)..];
    }
    bits.put(0, 15);
    (bits.bytes, is_whole)
}
