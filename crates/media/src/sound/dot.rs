//! The dot products of a filter, in floats and in 16 bits.

use wide::{f32x4, i16x8, i32x4};

use super::FULL_SCALE;

/// What a filter takes as input, and keeps its coefficients as.
pub(super) trait Sample: Copy {
    /// A dot product as partial sums.
    type Lanes: Copy;

    /// Appends `row`, scaled so that it passes a steady level unchanged.
    fn add_row(row: &[f32], coefficients: &mut Vec<Self>);

    /// Of a multiple of eight samples and as many coefficients.
    fn dot(samples: &[Self], coefficients: &[Self]) -> Self::Lanes;

    /// The sums of four products, as shares of full scale.
    fn totals(products: [Self::Lanes; 4]) -> f32x4;
}

impl Sample for f32 {
    type Lanes = [f32; 4];

    fn add_row(row: &[f32], coefficients: &mut Vec<Self>) {
        let scale = row.iter().sum::<f32>().recip();
        coefficients.extend(row.iter().map(|value| value * scale));
    }

    /// It is in lanes, because the compiler may not reorder a float sum to vectorise it.
    #[inline(always)]
    fn dot(samples: &[Self], coefficients: &[Self]) -> [f32; 4] {
        // Adding to -0.0 is free; adding to 0.0 is not.
        let mut lanes = [-0.0; 8];
        for (a, b) in samples.as_chunks::<8>().0.iter().zip(coefficients.as_chunks::<8>().0) {
            lanes = std::array::from_fn(|lane| lanes[lane] + a[lane] * b[lane]);
        }
        std::array::from_fn(|lane| lanes[lane] + lanes[lane + 4])
    }

    #[inline(always)]
    fn totals(products: [[f32; 4]; 4]) -> f32x4 {
        let [a, b, c, d] = f32x4::transpose(products.map(f32x4::new));
        (a + b) + (c + d)
    }
}

/// The 16-bit coefficient that stands for 1.0. A higher one could overflow the sum of the loudest sound.
const UNITY: f32 = 16384.0;

/// A processor multiplies and adds eight of these at once. The noise of rounding the coefficients lies below what the
/// filter lets through anyway.
impl Sample for i16 {
    type Lanes = i32x4;

    fn add_row(row: &[f32], coefficients: &mut Vec<Self>) {
        let (start, scale) = (coefficients.len(), UNITY / row.iter().sum::<f32>());
        coefficients.extend(row.iter().map(|&value| (value * scale + 0.5_f32.copysign(value)) as i16));
        let sum = coefficients[start..].iter().copied().fold(0, i16::wrapping_add);
        coefficients[start + row.len() / 2] += UNITY as i16 - sum;
    }

    #[inline(always)]
    fn dot(samples: &[Self], coefficients: &[Self]) -> i32x4 {
        let pairs = samples.as_chunks().0.iter().zip(coefficients.as_chunks().0);
        pairs.fold(i32x4::ZERO, |lanes, (a, b)| lanes + i16x8::new(*a).dot(i16x8::new(*b)))
    }

    #[inline(always)]
    fn totals(products: [i32x4; 4]) -> f32x4 {
        let [a, b, c, d] = i32x4::transpose(products);
        (a + b + c + d).round_float() * (UNITY * FULL_SCALE).recip()
    }
}
