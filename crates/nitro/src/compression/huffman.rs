//! Huffman streams: a tree, then codes in 32-bit words that are read from their top bit.

use parapara_core::{Error, Reader, Result};

use super::huffman_tree::{self, OFFSET, SYMBOL};
use super::{Decoded, lz};

/// One look-up decodes all the codes that lie within this many bits.
const QUICK_BITS: usize = 11;
/// Eight bytes hold at least 57 bits from any bit of the first, which is this many look-ups.
const LOOK_UPS: usize = 5;
const MOST_AT_ONCE: usize = 6;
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
struct Tree<'a>(&'a [u8]);

impl Tree<'_> {
    /// The position of a node's child, which may lie outside, and whether that is a symbol.
    #[inline]
    fn child(&self, node: usize, bit: usize) -> Option<(usize, bool)> {
        let byte = *self.0.get(node)?;
        Some(((node & !1) + 2 * usize::from(byte & OFFSET) + 2 + bit, byte & SYMBOL[bit] != 0))
    }

    /// Fills in `steps`, which are for all the bits that can follow those that `so_far` has used and `depth` more,
    /// which lead to `node`.
    fn tabulate(&self, steps: &mut [Step], so_far: Step, node: usize, depth: u8) {
        if steps.len() == 1 || usize::from(so_far.count) == MOST_AT_ONCE {
            return steps.fill(if so_far.count == 0 { Step::stuck_at(node) } else { so_far });
        }
        for (bit, half) in steps.chunks_mut(steps.len() / 2).enumerate() {
            match self.child(node, bit).filter(|&(child, _)| child < self.0.len()) {
                Some((child, true)) => self.tabulate(half, so_far.and(self.0[child], depth + 1), ROOT, 0),
                Some((child, false)) => self.tabulate(half, so_far, child, depth + 1),
                None => half.fill(so_far),
            }
        }
    }
}

/// What one look-up gives.
#[derive(Clone, Copy, Default)]
#[repr(C)]
struct Step {
    symbols: [u8; MOST_AT_ONCE],
    count: u8,
    bits: u8,
}

impl Step {
    /// The first code is longer than a look-up. In place of symbols, this has the node that its start leads to.
    fn stuck_at(node: usize) -> Self {
        Self { symbols: [node as u8, (node >> 8) as u8, 0, 0, 0, 0], ..Self::default() }
    }

    fn and(mut self, symbol: u8, bits: u8) -> Self {
        self.symbols[usize::from(self.count)] = symbol;
        Self { count: self.count + 1, bits: self.bits + bits, ..self }
    }
}

/// The codes, and the place of the next in them.
struct Codes {
    /// With the first bit at the top of the first byte.
    bytes: Vec<u8>,
    bit: usize,
}

impl Codes {
    /// Decodes into `symbols` from `done` on, until the end of either is near or a code is too long. Gives the new
    /// `done`, and the node from which the next code goes on.
    fn run(&mut self, steps: &[Step; 1 << QUICK_BITS], symbols: &mut [u8], mut done: usize) -> (usize, usize) {
        const ROOM: usize = LOOK_UPS * MOST_AT_ONCE + 8;
        let mut bit = self.bit;
        while let (Some(&ahead), Some(room)) =
            (self.bytes[bit / 8..].first_chunk(), symbols[done..].first_chunk_mut::<ROOM>())
        {
            let (mut ahead, mut count, mut step) = (u64::from_be_bytes(ahead) << (bit % 8), 0, &steps[0]);
            for _ in 0..LOOK_UPS {
                step = &steps[(ahead >> (64 - QUICK_BITS)) as usize];
                room[count % 32..][..MOST_AT_ONCE].copy_from_slice(&step.symbols);
                (count, bit, ahead) =
                    (count + usize::from(step.count), bit + usize::from(step.bits), ahead << step.bits);
            }
            done += count;
            if step.count == 0 {
                let node = usize::from(u16::from_le_bytes([step.symbols[0], step.symbols[1]]));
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

pub(super) fn decode(stream: &[u8], start: usize, size: usize, symbol_bits: u32) -> Result<Decoded> {
    if size == 0 {
        return Ok(Decoded { content: Vec::new(), end: start, overshot: false });
    }
    let tree_size = 2 * (usize::from(Reader::at(stream, start).u8("tree size")?) + 1);
    let tree = Tree(Reader::at(stream, start).bytes(tree_size, "tree")?);
    let mut steps = [Step::default(); 1 << QUICK_BITS];
    tree.tabulate(&mut steps, Step::default(), ROOT, 0);
    let words = stream[start + tree_size..].as_chunks::<4>().0.iter();
    let swapped: Vec<_> = words.map(|&word| u32::from_le_bytes(word).to_be_bytes()).collect();
    let mut codes = Codes { bytes: swapped.into_flattened(), bit: 0 };
    let offset_of = |bit: usize| start + tree_size + bit / 32 * 4;

    let (mut symbols, mut done) = (vec![0; size * 8 / symbol_bits as usize], 0);
    while done < symbols.len() {
        let (mut node, mut is_symbol);
        ((done, node), is_symbol) = (codes.run(&steps, &mut symbols, done), false);
        let outside = |bit| Error::malformed("it leads outside the tree").at("code", offset_of(bit));
        while !is_symbol {
            let cut_short = || lz::cut_short(stream.len(), done * symbol_bits as usize / 8, size);
            let bit = codes.next_bit().ok_or_else(cut_short)?;
            (node, is_symbol) = tree.child(node, bit).ok_or_else(|| outside(codes.bit - 1))?;
        }
        symbols[done] = *tree.0.get(node).ok_or_else(|| outside(codes.bit))?;
        done += 1;
    }
    if symbol_bits == 4 {
        let joined = |&pair| u16::from_le_bytes(pair) & 0x0F0F;
        symbols = symbols.as_chunks().0.iter().map(joined).map(|pair| (pair | pair >> 4) as u8).collect();
    }
    Ok(Decoded { content: symbols, end: offset_of(codes.bit.next_multiple_of(32)), overshot: false })
}
