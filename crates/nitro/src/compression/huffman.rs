//! Huffman streams: a tree, then codes in 32-bit words that are read from their top bit.

use parapara_core::{Error, Reader, Result};

use super::huffman_tree::{self, OFFSET, SYMBOL};
use super::{Decoded, lz};

/// One look-up decodes all the codes that lie within this many bits.
const QUICK_BITS: usize = 11;
/// Eight bytes hold 57 bits from any bit of the first. They are read one look-up early, and serve this many more.
const LOOK_UPS: usize = 4;
/// The most bits of content that one look-up gives.
const MAX_AT_ONCE: usize = 48;
const ROOT: usize = 1;

pub(super) fn encode(data: &[u8], symbol_bits: u32, out: &mut Vec<u8>) -> Result<()> {
    let symbols = || {
        let parts = if symbol_bits == 4 { 2 } else { 1 };
        data.iter()
            .flat_map(move |&byte| if parts == 2 { [byte & 15, byte >> 4] } else { [byte, 0] }.into_iter().take(parts))
    };
    let mut counts = [0; 256];
    symbols().for_each(|symbol| counts[usize::from(symbol)] += 1);
    let (tree, codes) = huffman_tree::build(&counts)?;
    out.extend(tree);
    let (mut pending, mut count) = (0_u128, 0);
    symbols().for_each(|symbol| {
        let (code, length) = codes[usize::from(symbol)];
        (pending, count) = (pending << length | u128::from(code), count + length);
        while count >= 32 {
            count -= 32;
            out.extend(((pending >> count) as u32).to_le_bytes());
        }
    });
    if count > 0 {
        out.extend(((pending << (32 - count)) as u32).to_le_bytes());
    }
    Ok(())
}

/// A stored tree. Its first byte is its size, and its root comes next.
struct Tree<'a, const SYMBOL_BITS: usize>(&'a [u8]);

impl<const SYMBOL_BITS: usize> Tree<'_, SYMBOL_BITS> {
    fn symbol(&self, leaf: usize) -> Option<u8> {
        self.0.get(leaf).map(|byte| byte & u8::MAX >> (8 - SYMBOL_BITS))
    }

    /// The position of a node's child, which may lie outside, and whether that is a symbol.
    #[inline]
    fn child(&self, node: usize, bit: usize) -> Option<(usize, bool)> {
        let byte = *self.0.get(node)?;
        Some(((node & !1) + 2 * usize::from(byte & OFFSET) + 2 + bit, byte & SYMBOL[bit] != 0))
    }

    /// The steps for every number of bits: those for `n` bits start at `1 << n`. A step is one code in front of a step
    /// for fewer bits.
    fn steps(&self) -> [Step; 2 << QUICK_BITS] {
        let mut steps = [Step::NONE; 2 << QUICK_BITS];
        for bits in 1..=QUICK_BITS {
            let (shorter, own) = steps.split_at_mut(1 << bits);
            self.tabulate(&mut own[..1 << bits], shorter, ROOT, 0);
        }
        steps
    }

    /// Fills in `steps`, which are for all the bits that can follow the `depth` that lead to `node`.
    fn tabulate(&self, steps: &mut [Step], shorter: &[Step], node: usize, depth: u8) {
        if let [step] = steps {
            *step = if usize::from(depth) == QUICK_BITS { Step::stuck_at(node) } else { Step::NONE };
            return;
        }
        let (zero, one) = steps.split_at_mut(steps.len() / 2);
        for (bit, half) in [zero, one].into_iter().enumerate() {
            match self.child(node, bit).and_then(|(child, is_symbol)| Some((child, self.symbol(child)?, is_symbol))) {
                Some((_, symbol, true)) => {
                    for (rest, step) in shorter[half.len()..].iter().zip(half) {
                        *step = rest.after::<SYMBOL_BITS>(symbol, depth + 1);
                    }
                }
                Some((child, _, false)) => self.tabulate(half, shorter, child, depth + 1),
                None => {}
            }
        }
    }
}

/// What one look-up gives. From its lowest byte: the bits used, the bits of content, and the content.
#[derive(Clone, Copy)]
struct Step(u64);

impl Step {
    const NONE: Self = Self(0);

    /// The first code is longer than a look-up. In place of symbols, this has the node that its start leads to.
    fn stuck_at(node: usize) -> Self {
        Self((node as u64) << 16)
    }

    /// These symbols behind one more. If there is no room for them, they are left to the next look-up.
    fn after<const SYMBOL_BITS: usize>(self, symbol: u8, bits: u8) -> Self {
        let rest = if self.content_bits() < MAX_AT_ONCE { self.0 } else { 0 };
        Self(
            (rest >> 16 << SYMBOL_BITS | u64::from(symbol)) << 16
                | ((rest & 0xFFFF) + 0x100 * SYMBOL_BITS as u64 + u64::from(bits)),
        )
    }

    fn bits(self) -> usize {
        usize::from(self.0 as u8)
    }

    fn content_bits(self) -> usize {
        usize::from((self.0 >> 8) as u8)
    }

    fn content(self) -> u64 {
        self.0 >> 16
    }
}

/// The codes, and the place of the next in them.
struct Codes {
    /// With the first bit at the top of the first byte.
    bytes: Vec<u8>,
    bit: usize,
}

impl Codes {
    /// Decodes into `content` from bit `done` on, until the end of either is near or a code is too long. Gives the new
    /// `done`, and the node from which the next code goes on.
    fn run<const SYMBOL_BITS: usize>(
        &mut self,
        steps: &[Step; 2 << QUICK_BITS],
        content: &mut [u8],
        mut done: usize,
    ) -> (usize, usize) {
        const ROOM: usize = (LOOK_UPS * MAX_AT_ONCE / 8).next_power_of_two() + 8;
        let word_at = |bytes: &[u8], bit: usize| {
            bytes[bit / 8..].first_chunk().map_or(0, |&word| u64::from_be_bytes(word) << (bit % 8))
        };
        let mut bit = self.bit;
        let (mut ahead, mut half_byte) = (word_at(&self.bytes, bit), u64::from(begun_byte(content, done)));
        while let (Some(near), Some(room)) =
            (self.bytes[bit / 8..].first_chunk::<16>(), content[done / 8..].first_chunk_mut::<ROOM>())
        {
            let (mut used, mut count) = (bit % 8, done % 8);
            let mut look_up = |ahead: u64| {
                let step = steps[(1 << QUICK_BITS) + (ahead >> (64 - QUICK_BITS)) as usize];
                let mut word = step.content();
                if SYMBOL_BITS == 4 {
                    word = word << (count % 8) | half_byte;
                    half_byte = word >> ((count % 8 + step.content_bits()) & 56);
                }
                room[count / 8 % 32..][..8].copy_from_slice(&word.to_le_bytes());
                count += step.content_bits();
                step
            };
            for _ in 1..LOOK_UPS {
                let bits = look_up(ahead).bits();
                (used, ahead) = (used + bits, ahead << bits);
            }
            // Each look-up waits for the one before. The next read does not wait for the last.
            let step = look_up(ahead);
            (ahead, used) = (word_at(near, used % 64) << step.bits(), used + step.bits());
            bit = bit / 8 * 8 + used;
            done = done / 8 * 8 + count;
            if step.content_bits() == 0 {
                let node = step.content() as usize;
                self.bit = if node == 0 { bit } else { bit + QUICK_BITS };
                return (done, node.max(ROOT));
            }
        }
        self.bit = bit;
        (done, ROOT)
    }

    fn next_bit(&mut self) -> Option<usize> {
        let bit = self.bytes.get(self.bit / 8)? >> (7 - self.bit % 8) & 1;
        self.bit += 1;
        Some(bit.into())
    }
}

/// What is decoded of the byte in which bit `done` lies. A look-up may have left anything above that.
fn begun_byte(content: &[u8], done: usize) -> u8 {
    content[done / 8] & !(u8::MAX << (done % 8))
}

pub(super) fn decode<const SYMBOL_BITS: usize>(stream: &[u8], start: usize, size: usize) -> Result<Decoded> {
    if size == 0 {
        return Ok(Decoded { content: Vec::new(), end: start, overshot: false });
    }
    let tree_size = 2 * (usize::from(Reader::at(stream, start).u8("tree size")?) + 1);
    let tree = Tree::<SYMBOL_BITS>(Reader::at(stream, start).bytes(tree_size, "tree")?);
    let steps = tree.steps();
    let words = stream[start + tree_size..].as_chunks::<4>().0.iter();
    let swapped: Vec<_> = words.map(|&word| u32::from_le_bytes(word).to_be_bytes()).collect();
    let mut codes = Codes { bytes: swapped.into_flattened(), bit: 0 };
    let offset_of = |bit: usize| start + tree_size + bit / 32 * 4;

    let (mut content, mut done) = (vec![0; size], 0);
    while done / 8 < size {
        let (mut node, mut is_symbol);
        ((done, node), is_symbol) = (codes.run::<SYMBOL_BITS>(&steps, &mut content, done), false);
        let outside = |bit| Error::malformed("it leads outside the tree").at("code", offset_of(bit));
        while !is_symbol {
            let cut_short = || lz::cut_short(stream.len(), done / 8, size);
            let bit = codes.next_bit().ok_or_else(cut_short)?;
            (node, is_symbol) = tree.child(node, bit).ok_or_else(|| outside(codes.bit - 1))?;
        }
        let symbol = tree.symbol(node).ok_or_else(|| outside(codes.bit))?;
        content[done / 8] = begun_byte(&content, done) | symbol << (done % 8);
        done += SYMBOL_BITS;
    }
    Ok(Decoded { content, end: offset_of(codes.bit.next_multiple_of(32)), overshot: false })
}
