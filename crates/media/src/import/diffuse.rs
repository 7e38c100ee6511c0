//! Floyd-Steinberg error diffusion that remembers the frame before.

use super::mixture::{Key, MAX_INKS, Mixer, Mixture, WHOLE};

#[derive(Debug, Clone, Default)]
pub(super) struct Diffuser {
    /// Each pixel's mixture in the frame before, and the place of the ink that it got.
    mixtures: Vec<Mixture>,
    inks: Vec<u8>,
}

/// The error that is carried to later pixels: how much of each ink is still to be drawn, in 16ths of a share.
type Debt<const INKS: usize> = [i16; INKS];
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
        let rows = |length| -> [Vec<i16>; INKS] { std::array::from_fn(|_| vec![0; length]) };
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
            let (own_owed, own_favour) =
                (owed.each_ref().map(|row| &row[..width]), favour.each_ref().map(|row| &row[..width]));
            let (mut own_left, mut debt) = (left.each_mut().map(|row| &mut row[1..][..width]), [0; INKS]);
            let mut step = |x: usize| {
                let due: Debt<INKS> = std::array::from_fn(|ink| own_owed[ink][x] + part(debt[ink], 7));
                (inks[x], debt) = settle(due, std::array::from_fn(|ink| own_favour[ink][x]));
                own_left.iter_mut().zip(debt).for_each(|(row, debt)| row[x] = debt);
            };
            if is_forwards {
                (0..width).for_each(&mut step)
            } else {
                (0..width).rev().for_each(&mut step)
            }

            let [first, middle, third] = if is_forwards { [1, 5, 3] } else { [3, 5, 1] };
            for (owed, above) in owed.iter_mut().zip(&left) {
                for (below, ((&a, &b), &c)) in owed.iter_mut().zip(above.iter().zip(&above[1..]).zip(&above[2..])) {
                    *below = part(a, first) + part(b, middle) + part(c, third);
                }
            }
        }
    }
}

/// Picks a pixel's ink, and gives what is still owed.
#[inline(always)]
fn settle<const INKS: usize>(due: Debt<INKS>, favour: [i16; INKS]) -> (u8, Debt<INKS>) {
    const { assert!(INKS <= 8) };
    // The last of equal claims wins, and the ink comes out of the largest with no branch.
    let claims = (0..INKS).map(|ink| i32::from(due[ink] + favour[ink]) << 3 | ink as i32);
    let ink = claims.fold(i32::MIN, i32::max) as usize % 8;
    (ink as u8, std::array::from_fn(|at| (due[at] - i16::from(at == ink) * DOT).clamp(-3 * DOT / 2, 3 * DOT / 2)))
}

#[inline(always)]
fn part(debt: i16, sixteenths: i16) -> i16 {
    (debt * sixteenths + 8) >> 4
}
