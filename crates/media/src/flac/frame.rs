//! One frame: its header, a subframe for each channel, and its checksum.

use crc::{CRC_8_SMBUS, CRC_16_UMTS, Crc, Table};

use super::BLOCK;
use super::bits::Bits;
use super::predict::{self, Correlation, Estimate, PRECISION};
use super::rice::{Plan, fold};

static HEADER_CRC: Crc<u8> = Crc::<u8>::new(&CRC_8_SMBUS);
static FRAME_CRC: Crc<u16, Table<16>> = Crc::<u16, Table<16>>::new(&CRC_16_UMTS);

const SYNC: u64 = 0xFFF8;
const SAMPLE_BITS: u32 = 16;
/// What a Rice code takes for each sample beyond an [`Estimate`]'s bits.
const UNCOUNTED_BITS: f64 = 2.4;
/// The header's code for 16 bits, and the reserved bit after it.
const SAMPLE_BITS_CODE: u64 = 0b1000;
/// The header's codes for a block of [`BLOCK`] samples, and for one whose length follows.
const BLOCK_CODES: [u64; 2] = [12, 7];
/// The header's codes for a rate that only the file's header has, and for one that follows in hertz or in tens.
const RATE_CODES: [u64; 3] = [0, 13, 14];

// The kinds of subframe. The last two are added to their order.
const CONSTANT: u64 = 0;
const VERBATIM: u64 = 1;
const FIXED: u64 = 8;
const PREDICTED: u64 = 31;

// Where the four ways to see a stereo block are kept.
const LEFT: usize = 0;
const RIGHT: usize = 1;
const SIDE: usize = 2;
const MID: usize = 3;
/// The header's code for each pair that can be coded.
const STEREO_PAIRS: [(u64, [usize; 2]); 4] =
    [(1, [LEFT, RIGHT]), (8, [LEFT, SIDE]), (9, [SIDE, RIGHT]), (10, [MID, SIDE])];

pub struct FrameEncoder {
    rate: u32,
    channels: usize,
    number: u32,
    signals: Vec<Vec<i32>>,
    window: Vec<f32>,
    windowed: Vec<f32>,
    subframes: SubframeEncoder,
    out: Bits,
}

impl FrameEncoder {
    pub fn new(rate: u32, channels: usize) -> Self {
        // Nothing is coded that is estimated to be longer than the samples, and the estimate is close.
        let out = Bits::with_room(3 * BLOCK * channels);
        let (signals, subframes) = (vec![Vec::new(); channels.max(MID + 1)], SubframeEncoder::default());
        Self { rate, channels, number: 0, signals, window: Vec::new(), windowed: Vec::new(), subframes, out }
    }

    /// The next frame, of up to [`BLOCK`] interleaved samples of each channel.
    pub fn encode(&mut self, samples: &[i16]) -> &[u8] {
        let length = samples.len() / self.channels;
        if self.window.len() != length {
            self.window = predict::window(length);
        }
        let (code, chosen) = if self.channels == 2 { self.choose_stereo(samples) } else { self.take_apart(samples) };
        self.write_header(length, code);
        for (signal, estimate) in chosen {
            let bits = SAMPLE_BITS + u32::from(self.channels == 2 && signal == SIDE);
            self.subframes.write(&mut self.signals[signal], bits, &estimate, &mut self.out);
        }
        let checksum = FRAME_CRC.checksum(self.out.aligned());
        self.out.put(checksum.into(), 16);
        self.number += 1;
        self.out.aligned()
    }

    fn correlation(&mut self, signal: usize) -> Correlation {
        predict::correlate(&self.signals[signal], &self.window, &mut self.windowed)
    }

    /// Each channel by itself. Gives the header's code for that, and the signals with their estimates.
    fn take_apart(&mut self, samples: &[i16]) -> (u64, Vec<(usize, Estimate)>) {
        let (channels, length) = (self.channels, self.window.len());
        let one = |channel: usize| {
            self.signals[channel].clear();
            self.signals[channel].extend(samples[channel..].iter().step_by(channels).map(|&sample| i32::from(sample)));
            (channel, Estimate::new(&self.correlation(channel), length))
        };
        (channels as u64 - 1, (0..channels).map(one).collect())
    }

    /// As [`FrameEncoder::take_apart`], for the two of left, right, side and mid that promise to be shortest.
    fn choose_stereo(&mut self, samples: &[i16]) -> (u64, Vec<(usize, Estimate)>) {
        fn fill(signal: &mut Vec<i32>, samples: &[i16], mix: impl Fn(i32, i32) -> i32) {
            signal.clear();
            signal.extend(samples.as_chunks().0.iter().map(|&[left, right]| mix(left.into(), right.into())));
        }
        fill(&mut self.signals[LEFT], samples, |left, _| left);
        fill(&mut self.signals[RIGHT], samples, |_, right| right);
        fill(&mut self.signals[SIDE], samples, |left, right| left - right);
        let [left, right, side] = [LEFT, RIGHT, SIDE].map(|signal| self.correlation(signal));
        // (l + r)² + (l - r)² is 2l² + 2r² at every lag, which spares the fourth pass.
        let mid = std::array::from_fn(|lag| (2.0 * (left[lag] + right[lag]) - side[lag]) / 4.0);
        let estimates = [left, right, side, mid].map(|correlation| Estimate::new(&correlation, self.window.len()));
        // Noise is stored as it is, so no signal costs more than that.
        let at_most =
            |signal| (f64::from(SAMPLE_BITS + u32::from(signal == SIDE)) - UNCOUNTED_BITS) * self.window.len() as f64;
        let bits = |(_, pair): &(u64, [usize; 2])| {
            pair.iter().map(|&signal| estimates[signal].bits.min(at_most(signal))).sum::<f64>()
        };
        let (code, pair) = STEREO_PAIRS.into_iter().min_by(|a, b| bits(a).total_cmp(&bits(b))).expect("there are four");
        if pair[0] == MID {
            fill(&mut self.signals[MID], samples, |left, right| (left + right) >> 1);
        }
        (code, pair.map(|signal| (signal, estimates[signal])).into())
    }

    fn write_header(&mut self, length: usize, channel_code: u64) {
        let (out, in_tens) = (&mut self.out, self.rate.is_multiple_of(10).then_some(self.rate / 10));
        let (rate_code, rate) = match (u16::try_from(self.rate), in_tens.map(u16::try_from)) {
            (Ok(hertz), _) => (RATE_CODES[1], Some(hertz)),
            (_, Some(Ok(tens))) => (RATE_CODES[2], Some(tens)),
            _ => (RATE_CODES[0], None),
        };
        out.clear();
        out.put(SYNC, 16);
        out.put(
            BLOCK_CODES[usize::from(length != BLOCK)] << 12 | rate_code << 8 | channel_code << 4 | SAMPLE_BITS_CODE,
            16,
        );
        // The number is coded as UTF-8 codes a character: six bits in each further byte.
        let (number, width) = (u64::from(self.number), u32::BITS - self.number.leading_zeros());
        let further = if width <= 7 { 0 } else { (width - 2) / 5 };
        let lead = if further == 0 { 0 } else { 0xFF << (7 - further) & 0xFF };
        out.put(lead | number >> (6 * further), 8);
        (0..further).rev().for_each(|byte| out.put(0x80 | number >> (6 * byte) & 0x3F, 8));
        if length != BLOCK {
            out.put(length as u64 - 1, 16);
        }
        rate.into_iter().for_each(|rate| out.put(rate.into(), 16));
        let checksum = HEADER_CRC.checksum(out.aligned());
        out.put(checksum.into(), 8);
    }
}

#[derive(Default)]
struct SubframeEncoder {
    pairs: Vec<i32>,
    predicted: Vec<u32>,
    differences: Vec<u32>,
}

impl SubframeEncoder {
    /// Writes `samples` of `bits` each in the shortest of three ways: predicted, as differences, or as they are.
    fn write(&mut self, samples: &mut [i32], bits: u32, estimate: &Estimate, out: &mut Bits) {
        /// Larger residuals would overflow the plan's sums, and are of no use.
        const MAX_RESIDUAL: u32 = 1 << 25;
        let (set, changing) = samples.iter().fold((0, 0), |(set, other), own| (set | own, other | (own ^ samples[0])));
        if changing == 0 {
            out.put(CONSTANT << 1, 8);
            return out.put_signed(samples[0], bits);
        }
        // Sound that was made from 8 bits has zeros below them.
        let (unused, bits) = (set.trailing_zeros(), bits - set.trailing_zeros());
        if unused > 0 {
            samples.iter_mut().for_each(|sample| *sample >>= unused);
        }
        let start = |kind: u64, stored: usize, out: &mut Bits| {
            out.put(kind << 1 | u64::from(unused > 0), 8);
            (unused > 0).then(|| out.put(1, unused));
            samples[..stored].iter().for_each(|&sample| out.put_signed(sample, bits));
        };
        // The console holds each sample for a while, so that many differences are exactly zero. No estimate shows that.
        self.differences.clear();
        self.differences.push(0);
        self.differences.extend(samples.iter().zip(&samples[1..]).map(|(early, late)| fold(late - early)));
        let by_differences = Plan::new(&self.differences, 1);
        let plain_bits = u64::from(bits) * samples.len() as u64;

        if let Some(predictor) = estimate.rounded() {
            predictor.residual(samples, &mut self.pairs, &mut self.predicted);
            let is_usable = self.predicted.iter().fold(0, |all, value| all | value) < MAX_RESIDUAL;
            let (order, plan) = (predictor.order, is_usable.then(|| Plan::new(&self.predicted, predictor.order)));
            let side_bits = order as u64 * u64::from(bits + PRECISION);
            if let Some(plan) = plan.filter(|plan| plan.bits + side_bits < by_differences.bits.min(plain_bits)) {
                start(PREDICTED + order as u64, order, out);
                out.put(u64::from((PRECISION - 1) << 5 | predictor.shift), 9);
                predictor.coefficients[..order].iter().for_each(|&weight| out.put_signed(weight.into(), PRECISION));
                return plan.write(&self.predicted, order, out);
            }
        }
        if by_differences.bits + u64::from(bits) < plain_bits {
            start(FIXED + 1, 1, out);
            by_differences.write(&self.differences, 1, out);
        } else {
            start(VERBATIM, samples.len(), out);
        }
    }
}
