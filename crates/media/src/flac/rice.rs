//! A residual as Rice codes, in partitions that each have their own parameter.

use super::bits::Bits;

/// At most `2 ^ MAX_ORDER` partitions.
const MAX_ORDER: u32 = 6;
const MAX_PARAMETER: u32 = 14;
const PARAMETER_BITS: u32 = 4;
/// The coding method, and the order of the partitions.
const HEADER_BITS: u32 = 6;

/// Signed values as the unsigned ones that are coded: 0, -1, 1, -2 and so on.
#[inline(always)]
pub fn fold(value: i32) -> u32 {
    (value << 1 ^ value >> 31) as u32
}

pub struct Plan {
    order: u32,
    parameters: [u8; 1 << MAX_ORDER],
    /// Never less than what is written by more than half a bit for each value.
    pub bits: u64,
}

/// The best parameter for `count` values that add up to `sum`, and about how many bits they then take.
fn parameter_for(sum: u64, count: u64) -> (u8, u64) {
    let bits = |parameter: u32| {
        // The low bits that are cut off are half of their range on average.
        let cut = count * ((1 << parameter) - 1) / 2;
        count * u64::from(parameter + 1) + (sum.saturating_sub(cut) >> parameter)
    };
    let near = (sum.max(1).ilog2().saturating_sub(count.max(1).ilog2() + 1)).min(MAX_PARAMETER - 1);
    let (low, high) = (bits(near), bits(near + 1));
    if low <= high { (near as u8, low) } else { (near as u8 + 1, high) }
}

impl Plan {
    /// `values` are folded, and below `2 ^ 25`. The first `warm_up` of them are zeros, which are not coded.
    pub fn new(values: &[u32], warm_up: usize) -> Self {
        let fits = |&order: &u32| values.len().is_multiple_of(1 << order) && values.len() >> order > warm_up;
        let finest = (0..=MAX_ORDER).rev().find(fits).unwrap_or(0);
        let mut sums = [0_u64; 1 << MAX_ORDER];
        for (sum, part) in sums.iter_mut().zip(values.chunks(values.len() >> finest)) {
            // Sums of 32 bits are twice as fast, and so few values cannot overflow one.
            *sum = part.chunks(128).map(|few| u64::from(few.iter().sum::<u32>())).sum();
        }
        let mut best = Self { order: 0, parameters: [0; _], bits: u64::MAX };
        for order in (0..=finest).rev() {
            let mut plan = Self { order, parameters: [0; _], bits: (HEADER_BITS + (PARAMETER_BITS << order)).into() };
            for (at, (parameter, &sum)) in plan.parameters.iter_mut().zip(&sums[..1 << order]).enumerate() {
                let (count, bits) = ((values.len() >> order) - if at == 0 { warm_up } else { 0 }, &mut plan.bits);
                let (chosen, own) = parameter_for(sum, count as u64);
                (*parameter, *bits) = (chosen, *bits + own);
            }
            best = if plan.bits <= best.bits { plan } else { best };
            (0..1 << order >> 1).for_each(|at| sums[at] = sums[2 * at] + sums[2 * at + 1]);
        }
        best
    }

    pub fn write(&self, values: &[u32], warm_up: usize, out: &mut Bits) {
        out.put(self.order.into(), HEADER_BITS);
        for (at, (part, &parameter)) in values.chunks(values.len() >> self.order).zip(&self.parameters).enumerate() {
            out.put(parameter.into(), PARAMETER_BITS);
            out.put_rice(&part[if at == 0 { warm_up } else { 0 }..], parameter.into());
        }
    }
}
