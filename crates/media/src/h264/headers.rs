//! The parameter sets and slice headers (H.264 section 7.3): Main profile, CABAC, one slice a picture, no deblocking.

use super::Grid;
use super::bits::{self, BitWriter};
use super::cabac::PREDICTED_TABLE;

/// The profile, and the flag that says again that its limits are kept.
const MAIN_PROFILE: u32 = 0x4D40;
const FRAME_NUMBER_BITS: u32 = 8;
const ORDER_BITS: u32 = 16;

/// The quantisation that a whole stream shares. It has no scaling matrices, which OpenH264 can overflow on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Quantisation {
    /// What slices state their own QP against.
    pub base_qp: u8,
    /// How much lower chroma's QP is than luma's.
    pub chroma_finer_by: u8,
}

impl Quantisation {
    pub fn change_to(self, qp: u8) -> i32 {
        i32::from(qp) - i32::from(self.base_qp)
    }
}

pub(super) fn sequence_parameters((width, height): (usize, usize), references: usize, level: u8) -> Vec<u8> {
    let grid = Grid::covering(width, height);
    let mut unit = Vec::new();
    let mut bits = BitWriter::new(&mut unit);
    bits.put(0x67, 8);
    bits.put(MAIN_PROFILE << 8 | u32::from(level), 24);
    bits.unsigned(0); // its number
    for value in [FRAME_NUMBER_BITS - 4, 0, ORDER_BITS - 4, references as u32] {
        bits.unsigned(value);
    }
    bits.flag(false); // no gaps in frame numbers
    bits.unsigned(grid.columns as u32 - 1);
    bits.unsigned(grid.rows as u32 - 1);
    bits.put(0b11, 2); // frames only, 8x8 inference
    let crop = [0, grid.columns * 16 - width, 0, grid.rows * 16 - height];
    bits.flag(crop != [0; 4]);
    if crop != [0; 4] {
        crop.into_iter().for_each(|pixels| bits.unsigned(pixels as u32 / 2));
    }
    bits.flag(true);
    usability(&mut bits, references);
    bits.stop();
    escaped(&unit)
}

fn usability(bits: &mut BitWriter<'_>, references: usize) {
    bits.put(1 << 8 | 1, 9); // square pixels
    bits.flag(false); // nothing on overscan
    bits.put(0b11_0101, 6); // signal type: unspecified format, limited range, with a colour description
    bits.put(0x01_01_01, 24); // BT.709 primaries, transfer and matrix
    bits.flag(true);
    bits.unsigned(1); // chroma is sited at the centre of its four pixels
    bits.unsigned(1);
    bits.put(0, 4); // no timing, buffer model or picture structure
    bits.put(0b11, 2); // restrictions follow; vectors may leave the picture
    // No reordering, so a player shows each picture at once instead of holding some back.
    for value in [0, 0, 15, 15, 0, references as u32] {
        bits.unsigned(value);
    }
}

pub(super) fn picture_parameters(quantisation: Quantisation) -> Vec<u8> {
    let mut unit = Vec::new();
    let mut bits = BitWriter::new(&mut unit);
    bits.put(0x68, 8);
    bits.unsigned(0); // its number, and its sequence's
    bits.unsigned(0);
    bits.put(0b10, 2); // CABAC, no field order
    for value in [0, 0, 0] {
        bits.unsigned(value); // one slice group, one reference in each list
    }
    bits.put(0, 3); // no weighted prediction
    for value in [i32::from(quantisation.base_qp) - 26, 0, -i32::from(quantisation.chroma_finer_by)] {
        bits.signed(value);
    }
    bits.put(0b100, 3); // deblocking can be turned off; no constrained intra or redundancy
    bits.stop();
    escaped(&unit)
}

/// A message that decoders pass over, as x264 and Apple's encoder put before key pictures.
///
/// It keeps a key sample from starting with a length of 256 to 511, whose first bytes are those of a start code. FFmpeg
/// would take a track that begins so for a raw stream, and copy it out without its parameter sets.
pub(super) fn user_data() -> Vec<u8> {
    const UNREGISTERED: u8 = 5;
    /// Chosen at random, as the standard asks.
    const OWNER: u128 = 0x06DB_CD81_14CE_48B6_BB16_9597_63F2_5E76;
    let payload = [&OWNER.to_be_bytes()[..], b"parapara\0"].concat();
    escaped(&[&[0x06, UNREGISTERED, payload.len() as u8], &payload[..], &[0x80]].concat())
}

fn escaped(unit: &[u8]) -> Vec<u8> {
    let mut out = Vec::new();
    bits::escape(unit, &mut out);
    out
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
        /// Whether later pictures may use it. See [`Numbering::must_keep`].
        kept: bool,
    },
}

/// Numbers the pictures of a stream.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Numbering {
    keys: u32,
    kept_since_key: u32,
    shown_since_key: u32,
    last_was_dropped: bool,
}

impl Numbering {
    /// A repeat is best not kept, so that it does not push another picture out. But after two such pictures in a row,
    /// Android's software decoder has no buffer left, and freezes until the next key picture.
    pub fn must_keep(&self) -> bool {
        self.last_was_dropped
    }

    pub fn write_slice_header(&mut self, bits: &mut BitWriter<'_>, kind: PictureKind, qp_change: i32) {
        let (unit_header, slice_type, kept) = match kind {
            PictureKind::Key => (0x65, 7, true),
            PictureKind::Predicted { kept, .. } => (if kept { 0x41 } else { 0x01 }, 5, kept),
        };
        if let PictureKind::Key = kind {
            *self = Self { keys: self.keys + 1, ..Self::default() };
        }
        bits.put(unit_header, 8);
        for value in [0, slice_type, 0] {
            bits.unsigned(value);
        }
        bits.put(self.kept_since_key % (1 << FRAME_NUMBER_BITS), FRAME_NUMBER_BITS);
        if let PictureKind::Key = kind {
            bits.unsigned(self.keys % 2);
        }
        bits.put(2 * self.shown_since_key % (1 << ORDER_BITS), ORDER_BITS);
        match kind {
            PictureKind::Key => bits.put(0, 2), // earlier pictures are still shown; not a long-term reference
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
                bits.unsigned(PREDICTED_TABLE);
            }
        }
        bits.signed(qp_change);
        bits.unsigned(1); // deblocking would blur the pixels' edges
        self.kept_since_key += u32::from(kept);
        self.shown_since_key += 1;
        self.last_was_dropped = !kept;
    }
}
