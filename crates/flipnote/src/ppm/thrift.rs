//! Spends the console's memory meter well, by leaving alone the dots of a dithered picture that need not change.
//!
//! A frame stores each run of eight pixels that differs from the frame before, and four more bytes for each line that has
//! any. So a run is changed only once its wrong dots have mattered enough, and a line only if that is worth its cost.

use super::draft::MEMORY_METER;
use super::encode::Coding;
use super::layer::Row;
use super::{Frame, HEIGHT, Layer, WIDTH};
use crate::AnyFrame;

const RUNS: usize = WIDTH / 8;
/// How much a wrong dot matters in each frame, by its firmness from 1. One of firmness 0 never does.
const WEIGHTS: [u32; 3] = [1, 3, 8];
/// What starting a line costs, in runs.
const LINE_COST: u32 = 3;

/// How much each pixel of a frame matters, from 0 to 3, as a layer for each bit.
#[derive(Debug, Clone)]
pub struct Firmness([Layer; 2]);

impl Firmness {
    /// `None` unless there is a value for each pixel of a DSi's frame.
    pub fn new(values: &[u8]) -> Option<Box<Self>> {
        let plane = |bit: u8| Layer::from_pixels(values, |value| value >> bit & 1);
        (values.len() == WIDTH * HEIGHT).then(|| Box::new(Self([0, 1].map(plane))))
    }
}

/// Follows the frames of one note. A 3DS's frames pass through it unchanged.
#[derive(Debug, Clone)]
pub struct Thrift {
    /// How much a run's wrong dots must have mattered before it is changed.
    patience: u8,
    shown: Option<Frame>,
    overdue: Vec<[u8; RUNS]>,
}

impl Thrift {
    /// The bytes of frames at which the console's memory meter is full.
    pub const MEMORY_METER: usize = MEMORY_METER;
    /// From a patience whose effect is hard to see, to one that leaves faint trails behind what moves.
    pub const PATIENCES: [u8; 3] = [2, 6, 16];

    /// With no `patience`, nothing is left alone.
    pub fn new(patience: u8) -> Self {
        Self { patience, shown: None, overdue: vec![[0; RUNS]; HEIGHT] }
    }

    /// How many bytes of the memory meter `frame` takes after the frame `before`.
    pub fn cost<F: AnyFrame>(frame: &F, before: Option<&F>) -> usize {
        let before = before.and_then(F::as_dsi).map(|before| &before.layers);
        frame.as_dsi().map_or(0, |frame| Coding::smallest_size(frame, before))
    }

    /// Undoes those of `frame`'s changes that can wait. With no `firmness`, none can.
    pub fn spare(&mut self, frame: &mut impl AnyFrame, firmness: Option<&Firmness>) {
        let Some(frame) = frame.as_dsi_mut() else { return };
        let alike = self.shown.take().filter(|shown| shown.colours() == frame.colours() && self.patience > 0);
        let spared = alike.zip(firmness).and_then(|(shown, firmness)| {
            let spared = self.spared(&shown.layers, &frame.layers, firmness);
            // Where nearly all changes, the exact picture as a key frame is no larger.
            Coding::is_difference_smaller(&spared, &shown.layers, &frame.layers).then_some(spared)
        });
        match spared {
            Some(spared) => frame.layers = spared,
            None => self.overdue.fill([0; RUNS]),
        }
        self.shown = Some(frame.clone());
    }

    fn spared(&mut self, shown: &[Layer; 2], wanted: &[Layer; 2], Firmness(firmness): &Firmness) -> [Layer; 2] {
        let mut spared = shown.clone();
        for (y, overdue) in self.overdue.iter_mut().enumerate() {
            let [[top, bottom], [new_top, new_bottom], [low, high]] =
                [shown, wanted, firmness].map(|layers| layers.each_ref().map(|layer| bytes_of(&layer.rows[y])));
            // The lower layer matters only where the upper one leaves it bare.
            let lower_wrong: [u8; RUNS] = std::array::from_fn(|run| (bottom[run] ^ new_bottom[run]) & !new_top[run]);
            let mut gain = 0;
            for (run, overdue) in overdue.iter_mut().enumerate() {
                let wrong = top[run] ^ new_top[run] | lower_wrong[run];
                let classes = [low[run] & !high[run], high[run] & !low[run], high[run] & low[run]];
                let weight: u32 =
                    classes.iter().zip(WEIGHTS).map(|(class, weight)| (wrong & class).count_ones() * weight).sum();
                *overdue = if weight == 0 { 0 } else { overdue.saturating_add(weight as u8) };
                gain += if *overdue >= self.patience { u32::from(*overdue) } else { 0 };
            }
            if gain < LINE_COST * u32::from(self.patience) {
                continue;
            }
            for run in (0..RUNS).filter(|&run| overdue[run] >= self.patience).collect::<Vec<_>>() {
                let lower = if lower_wrong[run] == 0 { bottom[run] } else { new_bottom[run] };
                for (layer, change) in spared.iter_mut().zip([top[run] ^ new_top[run], bottom[run] ^ lower]) {
                    layer.rows[y][run / 8] ^= u64::from(change) << (8 * (run % 8));
                }
                overdue[run] = 0;
            }
        }
        spared
    }
}

fn bytes_of(row: &Row) -> [u8; RUNS] {
    let words = row.map(u64::to_le_bytes);
    std::array::from_fn(|run| words[run / 8][run % 8])
}
