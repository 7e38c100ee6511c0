//! The 4x4 transform and its scaling, exactly as a decoder does them (H.264 section 8.5).

/// Sixteen values, row by row.
pub(super) type Block = [i32; 16];

/// The position of each coefficient in scan order.
pub(super) const ZIGZAG: [usize; 16] = [0, 1, 4, 8, 5, 2, 3, 6, 9, 12, 13, 10, 7, 11, 14, 15];

/// What turns levels into coefficients at one quantisation parameter.
#[derive(Debug, Clone)]
pub(super) struct Scaling {
    /// What one level adds to the coefficient at each position.
    pub steps: Block,
}

impl Scaling {
    pub fn new(qp: u8) -> Self {
        const NORMS: [[i32; 3]; 6] =
            [[10, 13, 16], [11, 14, 18], [13, 16, 20], [14, 18, 23], [16, 20, 25], [18, 23, 29]];
        let norm = |position: usize| NORMS[usize::from(qp % 6)][position % 2 + position / 4 % 2];
        Self { steps: std::array::from_fn(|position| norm(position) << (qp / 6)) }
    }

    /// The DC coefficients of a macroblock's four blocks in one chroma plane.
    pub fn chroma_dc(&self, levels: [i32; 4]) -> [i32; 4] {
        hadamard_2x2(levels).map(|sum| (sum * self.steps[0]) >> 1)
    }

    /// The DC coefficients of an Intra 16x16 macroblock's luma blocks.
    pub fn luma_dc(&self, levels: Block) -> Block {
        hadamard_4x4(levels).map(|sum| (sum * self.steps[0] + 2) >> 2)
    }
}

/// Rounds halves away from zero. `f32::round` is a library call on baseline x86-64.
pub(super) fn nearest(value: f32) -> i32 {
    (value + 0.5_f32.copysign(value)) as i32
}

pub(super) fn hadamard_2x2([a, b, c, d]: [i32; 4]) -> [i32; 4] {
    [a + b + c + d, a - b + c - d, a + b - c - d, a - b - c + d]
}

pub(super) fn hadamard_4x4(block: Block) -> Block {
    separable(block, |[a, b, c, d]| [a + b + c + d, a + b - c - d, a - b - c + d, a - b + c - d])
}

/// The coefficients that [`inverse`] would turn into `residual`, before any rounding.
pub(super) fn forward(residual: Block) -> [f32; 16] {
    let sums =
        separable(residual, |[a, b, c, d]| [a + b + c + d, 2 * (a - d) + b - c, a - b - c + d, a - d - 2 * (b - c)]);
    std::array::from_fn(|position| sums[position] as f32 * [4.0, 3.2, 2.56][position % 2 + position / 4 % 2])
}

pub(super) fn inverse(coefficients: Block) -> Block {
    let line = |[a, b, c, d]: [i32; 4]| {
        let (outer, inner) = (b + (d >> 1), (b >> 1) - d);
        [a + c + outer, a - c + inner, a - c - inner, a + c - outer]
    };
    separable(coefficients, line).map(|value| (value + 32) >> 6)
}

/// Rows first, then columns.
#[inline]
fn separable(block: Block, line: impl Fn([i32; 4]) -> [i32; 4]) -> Block {
    let rows: [[i32; 4]; 4] = std::array::from_fn(|y| line(block.as_chunks().0[y]));
    let columns: [[i32; 4]; 4] = std::array::from_fn(|x| line(rows.map(|row| row[x])));
    std::array::from_fn(|position| columns[position % 4][position / 4])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn inverse_undoes_forward() {
        let residual: Block = std::array::from_fn(|n| (n as i32 * 73) % 401 - 200);
        assert_eq!(inverse(forward(residual).map(nearest)), residual);
    }
}
