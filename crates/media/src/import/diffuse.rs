//! Floyd-Steinberg error diffusion that remembers the frame before.

use super::mixture::{Key, MAX_INKS, Mixer, Mixture, WHOLE};

#[derive(Debug, Clone, Default)]
pub(super) struct Diffuser {
    /// Each pixel's mixture in the frame before, and the place of the ink that it got.
    mixtures: Vec<Mixture>,
    inks: Vec<u8>,
}

/// For each ink, an amount for each pixel of a row, in 16ths of a share. The error that is carried to later pixels is a
/// debt: how much of each ink is still to be drawn.
type Rows<const INKS: usize> = [Vec<i16>; INKS];
const DOT: i16 = WHOLE as i16 * 16;
/// Keeps an ink from being picked, whatever is owed.
const BARRED: i16 = -8 * DOT;
const NO_INK: u8 = u8::MAX;

impl Diffuser {
    /// Makes the next frame the first.
    pub fn forget(&mut self) {
        self.mixtures.clear();
        self.inks.clear();
    }

    pub fn diffuse(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) -> Vec<u8> {
        self.mixtures.resize(keys.len(), Mixture::NONE);
        self.inks.resize(keys.len(), NO_INK);
        // The debts of a DSi's three inks stay in ordinary registers, which is quicker than a vector.
        match mixer.inks.len() {
            ..=3 => self.diffuse_among::<3>(keys, width, mixer),
            _ => self.diffuse_among::<MAX_INKS>(keys, width, mixer),
        }
        mixer.palette_indices(&self.inks)
    }

    /// Each pixel waits for the one before it. So all else is done a row and an ink at a time, which vectorises.
    fn diffuse_among<const INKS: usize>(&mut self, keys: &[Key], width: usize, mixer: &mut Mixer) {
        let rows = |length| -> Rows<INKS> { std::array::from_fn(|_| vec![0; length]) };
        let (mut owed, mut favour, mut left) = (rows(width), rows(width), rows(width + 2));
        let mut mixtures = vec![Mixture::NONE; width];
        let memory = self.mixtures.chunks_exact_mut(width).zip(self.inks.chunks_exact_mut(width));
        for (y, (keys, (last_mixtures, inks))) in keys.chunks_exact(width).zip(memory).enumerate() {
            mixtures.iter_mut().zip(keys).for_each(|(mixture, &key)| *mixture = mixer.mix(key));
            for (ink, (owed, favour)) in (0..).zip(owed.iter_mut().zip(&mut favour)) {
                let pixels = mixtures.iter().zip(&*last_mixtures).zip(&*inks);
                for ((owed, favour), ((mixture, last), &last_ink)) in owed.iter_mut().zip(favour).zip(pixels) {
                    let share = mixture.share_of(ink);
                    *owed += 16 * share;
                    // Only the mixture's own inks may be used, so that no debt lands on clean paper.
                    let is_barred = (share == 0) | (mixture == last) & (ink != last_ink);
                    *favour = if is_barred { BARRED } else { i16::from(ink == last_ink) * DOT / 2 };
                }
            }
            last_mixtures.copy_from_slice(&mixtures);

            // Rows alternate in direction, which breaks up diagonal streaks.
            let is_forwards = y % 2 == 0;
            settle_row(&owed, &favour, is_forwards, inks, &mut left);

            let [first, middle, third] = if is_forwards { [1, 5, 3] } else { [3, 5, 1] };
            for (owed, above) in owed.iter_mut().zip(&left) {
                for (below, ((&a, &b), &c)) in owed.iter_mut().zip(above.iter().zip(&above[1..]).zip(&above[2..])) {
                    *below = part(a, first) + part(b, middle) + part(c, third);
                }
            }
        }
    }
}

/// Picks the ink of each pixel in turn, and notes what each has `left` for the row below, after one empty place.
fn settle_row<const INKS: usize>(
    owed: &Rows<INKS>,
    favour: &Rows<INKS>,
    is_forwards: bool,
    inks: &mut [u8],
    left: &mut Rows<INKS>,
) {
    const { assert!(INKS <= 8) };
    let (width, dot) = (inks.len(), i32::from(DOT));
    let [owed, favour] = [owed, favour].map(|rows| rows.each_ref().map(|row| &row[..width]));
    let (left, mut debt) = (left.each_mut().map(|row| &mut row[1..][..width]), [0; INKS]);
    for step in 0..width {
        let x = if is_forwards { step } else { width - 1 - step };
        // The last of equal claims wins, and the ink comes out of the largest with no branch.
        let mut best = i32::MIN;
        for ink in 0..INKS {
            debt[ink] = (7 * debt[ink] + 8 + 16 * i32::from(owed[ink][x])) >> 4;
            best = best.max(8 * debt[ink] + (8 * i32::from(favour[ink][x]) + ink as i32));
        }
        let chosen = best as usize % 8;
        inks[x] = chosen as u8;
        for ink in 0..INKS {
            let [kept, paid] = [debt[ink], debt[ink] - dot].map(|debt| debt.clamp(-3 * dot / 2, 3 * dot / 2));
            debt[ink] = std::hint::select_unpredictable(ink == chosen, paid, kept);
            left[ink][x] = debt[ink] as i16;
        }
    }
}

#[inline(always)]
fn part(debt: i16, sixteenths: i16) -> i16 {
    (debt * sixteenths + 8) >> 4
}
