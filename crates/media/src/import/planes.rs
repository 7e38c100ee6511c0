//! Pictures as brightness and two colour differences, and holding them steady from frame to frame.

use parapara_core::Rgba;

/// Samples have this many fractional bits, so that a running average can creep.
pub(super) const FRACTION: u32 = 4;
/// A change of more than this is movement, and is followed at once.
const JUMP: i16 = 26 << FRACTION;
/// The same on plain paper, which has little noise, and on which a faint line that lingers would show.
const CLEAN_JUMP: i16 = 8 << FRACTION;
/// A smaller change is followed once the running average has gone this far.
const DRIFT: i16 = 7 << FRACTION;
/// Noise cancels out over this many samples, so a faint change that they share is followed at once too.
const RUN: usize = 16;

/// Brightness, blue less brightness, and red less brightness, with `FRACTION` bits below the point.
#[inline]
pub(super) fn split(pixel: Rgba) -> [i16; 3] {
    // Shifts of one word vectorise, where loads of single bytes do not.
    let word = u32::from_le_bytes(pixel);
    let (red, green, blue) = (word as u16 & 255, word as u16 >> 8, (word >> 16) as u16 & 255);
    let luma = ((77 * red + 150 * green + 29 * blue) >> (8 - FRACTION)) as i16;
    [luma, (blue << FRACTION) as i16 - luma, (red << FRACTION) as i16 - luma]
}

/// Green less brightness, from the other two differences that [`split`] gives.
#[inline]
pub(super) fn green_difference(blue: i16, red: i16) -> i16 {
    -((77 * i32::from(red) + 29 * i32::from(blue)) / 150) as i16
}

/// One plane for each value of [`split`].
pub(super) type Planes = [Vec<i16>; 3];

/// A picture in which a sample moves only when the source really changes, so that noise does not reach the dither.
#[derive(Debug, Clone, Default)]
pub(super) struct Denoiser {
    pub held: Planes,
    average: Planes,
    pub latest: Planes,
    /// Whether a fifth of the latest frame is new, as when another photograph follows.
    pub has_changed_much: bool,
}

impl Denoiser {
    /// Makes the next frame the first.
    pub fn forget(&mut self) {
        self.held.iter_mut().for_each(Vec::clear);
    }

    /// Takes in a frame, and says whether it starts a new scene. It `is_clean` if the frame before was on plain paper.
    pub fn update(&mut self, pixels: &[Rgba], is_clean: bool) -> bool {
        let jump = if is_clean { CLEAN_JUMP } else { JUMP };
        self.latest.iter_mut().for_each(|plane| plane.resize(pixels.len(), 0));
        let [luma, blue, red] = &mut self.latest;
        for (((luma, blue), red), &pixel) in luma.iter_mut().zip(blue).zip(red).zip(pixels) {
            [*luma, *blue, *red] = split(pixel);
        }
        let jumps = if self.held[0].len() == pixels.len() { self.jumps() } else { pixels.len() };
        self.has_changed_much = jumps > pixels.len() / 5;
        if jumps > pixels.len() / 2 {
            self.held.clone_from(&self.latest);
            self.average.clone_from(&self.latest);
            return true;
        }
        for ((held, average), latest) in self.held.iter_mut().zip(&mut self.average).zip(&self.latest) {
            let ((held, held_rest), (average, average_rest)) =
                (held.as_chunks_mut::<RUN>(), average.as_chunks_mut::<RUN>());
            let (latest, latest_rest) = latest.as_chunks::<RUN>();
            for ((held, average), latest) in held.iter_mut().zip(average).zip(latest) {
                // Copies tell the compiler that the three do not overlap.
                let (mut new_held, mut new_average) = (*held, *average);
                follow(&mut new_held, &mut new_average, latest, jump);
                (*held, *average) = (new_held, new_average);
            }
            follow(held_rest, average_rest, latest_rest, jump);
        }
        false
    }

    fn jumps(&self) -> usize {
        let pairs = self.latest[0].iter().zip(&self.average[0]);
        pairs.map(|(latest, average)| u32::from((latest - average).abs() > JUMP)).sum::<u32>() as usize
    }

    /// Whether the latest frame has no colour, but for noise.
    pub fn is_grey(&self) -> bool {
        let strongest = |plane: &Vec<i16>| plane.iter().fold(0, |most, value| value.abs().max(most));
        self.latest[1..].iter().all(|plane| strongest(plane) <= 12 << FRACTION)
    }

    /// Takes out the colour that is left over from earlier frames.
    pub fn drop_colour(&mut self) {
        self.held[1..].iter_mut().chain(&mut self.average[1..]).for_each(|plane| plane.fill(0));
    }
}

/// Moves a run of at most `RUN` samples towards the latest frame.
#[inline(always)]
fn follow(held: &mut [i16], average: &mut [i16], latest: &[i16], jump: i16) {
    let mut shared = 0;
    for at in 0..latest.len() {
        shared += (latest[at] - average[at]).clamp(-JUMP, JUMP);
    }
    let jump = if shared.abs() > RUN as i16 * (9 << FRACTION) { DRIFT } else { jump };
    for (at, &latest) in latest.iter().enumerate() {
        let (held, average) = (&mut held[at], &mut average[at]);
        let change = latest - *average;
        *average = if change.abs() > jump { latest } else { *average + ((change + 2) >> 2) };
        *held = if (*average - *held).abs() > DRIFT { *average } else { *held };
    }
}
