//! The parameter sets and slice headers (H.264 section 7.3): High profile, CAVLC, one slice a picture, no deblocking.

use super::Grid;
use super::bits::BitWriter;
use super::transform::ZIGZAG;

const HIGH_PROFILE: u32 = 100;
const FRAME_NUMBER_BITS: u32 = 8;
const ORDER_BITS: u32 = 16;

/// The quantisation that a whole stream shares.
#[derive(Debug, Clone)]
pub(super) struct Quantisation {
    /// What each slice starts with.
    pub qp: u8,
    /// What each chroma plane adds to it.
    pub chroma_offsets: [u8; 2],
    /// The scaling matrices of luma and both chroma planes, if they are not flat.
    pub weights: Option<[[u8; 16]; 3]>,
}

pub(super) fn sequence_parameters((width, height): (usize, usize), references: usize, level: u8) -> Vec<u8> {
    let grid = Grid::covering(width, height);
    let mut bits = BitWriter::default();
    bits.put((0x67, 8));
    bits.put((HIGH_PROFILE << 16 | u32::from(level), 24));
    for value in [0, 1, 0, 0] {
        bits.unsigned(value); // its number, 4:2:0, 8 bits, 8 bits
    }
    bits.put((0, 2)); // no transform bypass, no matrices here
    for value in [FRAME_NUMBER_BITS - 4, 0, ORDER_BITS - 4, references as u32] {
        bits.unsigned(value);
    }
    bits.flag(false); // no gaps in frame numbers
    bits.unsigned(grid.columns as u32 - 1);
    bits.unsigned(grid.rows as u32 - 1);
    bits.put((0b11, 2)); // frames only, 8x8 inference
    let crop = [0, grid.columns * 16 - width, 0, grid.rows * 16 - height];
    bits.flag(crop != [0; 4]);
    if crop != [0; 4] {
        crop.into_iter().for_each(|pixels| bits.unsigned(pixels as u32 / 2));
    }
    bits.flag(true);
    usability(&mut bits, references);
    finish(bits)
}

fn usability(bits: &mut BitWriter, references: usize) {
    bits.put((1 << 8 | 1, 9)); // square pixels
    bits.flag(false); // nothing on overscan
    bits.put((0b11_0101, 6)); // signal type: unspecified format, limited range, with a colour description
    bits.put((0x01_01_01, 24)); // BT.709 primaries, transfer and matrix
    bits.flag(true);
    bits.unsigned(1); // chroma is sited at the centre of its four pixels
    bits.unsigned(1);
    bits.put((0, 4)); // no timing, buffer model or picture structure
    bits.put((0b11, 2)); // restrictions follow; vectors may leave the picture
    // No reordering, so a player shows each picture at once instead of holding some back.
    for value in [0, 0, 15, 15, 0, references as u32] {
        bits.unsigned(value);
    }
}

pub(super) fn picture_parameters(quantisation: &Quantisation) -> Vec<u8> {
    let mut bits = BitWriter::default();
    bits.put((0x68, 8));
    bits.unsigned(0); // its number, and its sequence's
    bits.unsigned(0);
    bits.put((0, 2)); // CAVLC, no field order
    for value in [0, 0, 0] {
        bits.unsigned(value); // one slice group, one reference in each list
    }
    bits.put((0, 3)); // no weighted prediction
    for value in [i32::from(quantisation.qp) - 26, 0, quantisation.chroma_offsets[0].into()] {
        bits.signed(value);
    }
    bits.put((0b1000, 4)); // deblocking can be turned off; no constrained intra, redundancy or 8x8 transform
    bits.flag(quantisation.weights.is_some());
    // Once for intra blocks and once for predicted ones.
    for matrix in quantisation.weights.iter().flat_map(|matrices| matrices.iter().chain(matrices)) {
        bits.flag(true);
        ZIGZAG.iter().fold(8, |previous: u8, &position| {
            bits.signed((matrix[position].wrapping_sub(previous) as i8).into());
            matrix[position]
        });
    }
    bits.signed(quantisation.chroma_offsets[1].into());
    finish(bits)
}

fn finish(mut bits: BitWriter) -> Vec<u8> {
    let mut unit = Vec::new();
    bits.finish_unit(&mut unit);
    unit
}

/// How a picture stands to the others.
#[derive(Debug, Clone, Copy)]
pub(super) enum PictureKind {
    /// It needs no other, and decoding can start at it.
    Key,
    Predicted {
        /// How many earlier pictures it may use.
        references: usize,
        /// The age of the one that is moved to the front of the list; 0 is the newest.
        preferred: usize,
        /// Whether later pictures may use it. A repeat is not kept, so that it does not push others out.
        kept: bool,
    },
}

/// Numbers the pictures of a stream.
#[derive(Debug, Default)]
pub(super) struct Numbering {
    keys: u32,
    kept_since_key: u32,
    shown_since_key: u32,
}

impl Numbering {
    pub fn write_slice_header(&mut self, bits: &mut BitWriter, kind: PictureKind) {
        let (unit_header, slice_type, kept) = match kind {
            PictureKind::Key => (0x65, 7, true),
            PictureKind::Predicted { kept, .. } => (if kept { 0x41 } else { 0x01 }, 5, kept),
        };
        if let PictureKind::Key = kind {
            *self = Self { keys: self.keys + 1, ..Self::default() };
        }
        bits.put((unit_header, 8));
        for value in [0, slice_type, 0] {
            bits.unsigned(value);
        }
        bits.put((self.kept_since_key % (1 << FRAME_NUMBER_BITS), FRAME_NUMBER_BITS));
        if let PictureKind::Key = kind {
            bits.unsigned(self.keys % 2);
        }
        bits.put((2 * self.shown_since_key % (1 << ORDER_BITS), ORDER_BITS));
        match kind {
            PictureKind::Key => bits.put((0, 2)), // earlier pictures are still shown; not a long-term reference
            PictureKind::Predicted { references, preferred, kept } => {
                bits.flag(true);
                bits.unsigned(references as u32 - 1);
                bits.flag(preferred > 0);
                if preferred > 0 {
                    [0, preferred as u32, 3].into_iter().for_each(|value| bits.unsigned(value));
                }
                if kept {
                    bits.flag(false); // the oldest reference makes room
                }
            }
        }
        bits.signed(0);
        bits.unsigned(1); // deblocking would blur the pixels' edges
        self.kept_since_key += u32::from(kept);
        self.shown_since_key += 1;
    }
}
