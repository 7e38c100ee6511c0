//! A plane of numbers, and the filters that tell thin marks from wide areas.

#[derive(Clone)]
pub(super) struct Field {
    pub width: usize,
    /// Row by row.
    pub values: Vec<i16>,
}

/// How far a filter reaches to either side of a pixel: across, and down.
pub(super) type Reach = [usize; 2];

impl Field {
    pub fn height(&self) -> usize {
        self.values.len() / self.width
    }

    pub fn with(&self, values: impl Iterator<Item = i16>) -> Self {
        Self { width: self.width, values: values.collect() }
    }

    pub fn transposed(&self) -> Self {
        let columns = (0..self.width).flat_map(|x| self.values[x..].iter().step_by(self.width));
        Self { width: self.height(), values: columns.copied().collect() }
    }

    /// The places of a pixel and of those that touch it.
    pub fn around(&self, at: usize) -> impl Iterator<Item = usize> + use<> {
        let (width, near) = (self.width, |middle: usize, end: usize| middle.saturating_sub(1)..end.min(middle + 2));
        let columns = near(at % width, width);
        near(at / width, self.height()).flat_map(move |y| columns.clone().map(move |x| y * width + x))
    }

    /// Without the peaks that are narrower than the filter. Steps stay where they are.
    pub fn opened(&self, reach: Reach) -> Self {
        self.padded(reach.map(|side| 2 * side)).picked(reach, i16::min).picked(reach, i16::max)
    }

    /// Without the troughs that are narrower than the filter.
    pub fn closed(&self, reach: Reach) -> Self {
        self.padded(reach.map(|side| 2 * side)).picked(reach, i16::max).picked(reach, i16::min)
    }

    /// The greatest value beside each pixel or on it.
    pub fn peaks(&self) -> Self {
        self.padded([1, 1]).picked([1, 1], i16::max)
    }

    /// With the edges repeated outwards, so that a shadow which is cut off by one does not look narrow.
    fn padded(&self, [across, down]: Reach) -> Self {
        let width = self.width + 2 * across;
        let mut values = Vec::with_capacity(width * (self.height() + 2 * down));
        for y in 0..self.height() + 2 * down {
            let row = &self.values[y.saturating_sub(down).min(self.height() - 1) * self.width..][..self.width];
            values.resize(values.len() + across, row[0]);
            values.extend_from_slice(row);
            values.resize(values.len() + across, row[self.width - 1]);
        }
        Self { width, values }
    }

    /// The value that `pick` prefers among those within reach, for each pixel that has all of them.
    fn picked(self, [across, down]: Reach, pick: impl Fn(i16, i16) -> i16 + Copy) -> Self {
        let (width, padded_width, mut padded) = (self.width - 2 * across, self.width, self.values);
        // Each pass doubles the stretch that a value stands for.
        let mut next = Vec::with_capacity(padded.len());
        for (reach, stride) in [(across, 1), (down, padded_width)] {
            let mut covered = 1;
            while covered <= 2 * reach {
                let step = covered.min(2 * reach + 1 - covered);
                next.clear();
                next.extend(padded.iter().zip(&padded[step * stride..]).map(|(&a, &b)| pick(a, b)));
                std::mem::swap(&mut padded, &mut next);
                covered += step;
            }
        }
        next.clear();
        padded.chunks(padded_width).for_each(|row| next.extend_from_slice(&row[..width]));
        Self { width, values: next }
    }
}

/// The value that `percent` of `values` do not pass, or 0 if there are none.
pub(super) fn percentile(values: impl Iterator<Item = i16>, percent: usize) -> i16 {
    let mut values: Vec<_> = values.collect();
    let place = values.len().saturating_sub(1) * percent / 100;
    if values.is_empty() { 0 } else { *values.select_nth_unstable(place).1 }
}
