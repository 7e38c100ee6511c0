//! Finds the printed lines of lined and squared paper, and takes them out.

use super::field::{Field, percentile};
use super::light::BLACK;

/// Lines are followed through strips of this many pixels, which are too short for a curled page to bend them.
const STRIP: usize = 32;
/// The most pixels that a line may rise or fall in one strip, which is 10 degrees.
const STEEPEST: isize = 6;
/// The rows along an edge in which such a line can leave the picture.
const RIM: usize = 4;
/// So many pixels of a line may be missing in a strip, and so many if it goes on from a whole one. A line cannot be seen
/// on the edge of a shadow.
const GAPS: [usize; 2] = [2, 12];
/// A strip of ruled paper has at least this many lines.
const FEWEST_LINES: usize = 6;
/// Lines that are deeper than this may be the drawing itself, unless something else is clearly deeper.
const SURELY_PRINTED: i16 = BLACK / 4;

/// A straight line through one strip.
struct Piece {
    strip: usize,
    /// Where it starts. It covers this row and the next.
    y: usize,
    rise: isize,
    depth: i16,
    is_whole: bool,
}

/// How far down a line that falls by `rise` has come at column `x` of its strip.
fn fall(rise: isize, x: usize) -> isize {
    (rise * x as isize + STRIP as isize / 2).div_euclid(STRIP as isize)
}

/// The last strip overlaps the one before it, if the width is no multiple of a strip's.
fn left_of(strip: usize, width: usize) -> usize {
    (strip * STRIP).min(width - STRIP)
}

impl Piece {
    fn places(&self, width: usize) -> impl Iterator<Item = usize> + use<> {
        let (y, rise, left) = (self.y, self.rise, left_of(self.strip, width));
        (0..STRIP).map(move |x| y.wrapping_add_signed(fall(rise, x)) * width + left + x)
    }

    /// Whether it goes on where a whole piece ends.
    fn continues(&self, other: &Self) -> bool {
        let (left, right) = if self.strip < other.strip { (self, other) } else { (other, self) };
        let is_joined = left.strip + 1 == right.strip && (left.y as isize + left.rise).abs_diff(right.y as isize) <= 1;
        is_joined && other.is_whole && self.rise.abs_diff(other.rise) <= 1
    }

    /// Whether every strip has a piece on the straight line through this one.
    fn crosses_the_page(&self, pieces: &[Self], width: usize) -> bool {
        (0..width / STRIP).all(|strip| {
            let distance = strip as isize - self.strip as isize;
            let is_in_line = |other: &Self| {
                (self.y as isize + distance * self.rise).abs_diff(other.y as isize) <= 2 + distance.unsigned_abs()
            };
            pieces.iter().any(|other| other.strip == strip && is_in_line(other))
        })
    }
}

/// Takes any rulings out of `lines`, and gives their depth. `floor` is the least depth that is not grain.
pub(super) fn remove(lines: &mut Field, floor: i16) -> Option<i16> {
    let ways = [lines.clone(), lines.transposed()].map(|field| (pieces(&field, floor), field));
    let depths = ways.each_ref().map(|(pieces, field)| usual_depth(pieces, field.width));
    let depth = depths.into_iter().flatten().max()?;
    let [level, upright] = [0, 1].map(|way| {
        let (pieces, field) = &ways[way];
        let is_printed = |piece: &&Piece| match depths[way] {
            Some(usual) => piece.depth <= usual + usual * 2 / 5,
            // Lined paper may have a margin.
            None => piece.depth <= 2 * depth && piece.crosses_the_page(pieces, field.width),
        };
        printed(field, pieces.iter().filter(is_printed), depths[way])
    });
    let all = lines.values.iter().zip(level.values).zip(upright.transposed().values);
    let cleaned = lines.with(all.map(|((&all, level), upright)| match all - level - upright {
        // A slanting ruling leaves a little where it changes rows.
        left if level + upright > 0 && left < depth * 2 / 5 => 0,
        left => left,
    }));
    let is_drawn_deeper = cleaned.values.iter().filter(|&&left| left > depth).count() > STRIP;
    (depth <= SURELY_PRINTED || is_drawn_deeper).then(|| {
        *lines = cleaned;
        depth
    })
}

/// The lines that run nearly level through a whole strip.
fn pieces(lines: &Field, floor: i16) -> Vec<Piece> {
    let (width, height) = (lines.width, lines.height());
    if width < STRIP {
        return Vec::new();
    }
    // A thin line lies in one row or is shared between two, and their sum is the same.
    let pairs: Vec<i16> = lines.values.iter().zip(&lines.values[width..]).map(|(a, b)| a + b).collect();
    let mut candidates: Vec<(i32, Piece)> = Vec::new();
    for strip in 0..width.div_ceil(STRIP) {
        // A bit for each column, so that a line's gaps are counted a row at a time.
        let bits = |is_set: &dyn Fn(usize) -> bool| (0..STRIP).fold(0u32, |bits, x| bits | u32::from(is_set(x)) << x);
        let marked: Vec<u32> =
            pairs.chunks(width).map(|row| bits(&|x| row[left_of(strip, width) + x] >= floor)).collect();
        for rise in -STEEPEST..=STEEPEST {
            let steps: Vec<_> =
                (rise.min(0)..=rise.max(0)).map(|down| (down, bits(&|x| fall(rise, x) == down))).collect();
            for y in (0..height - 1).filter(|y| y.checked_add_signed(rise).is_some_and(|end| end < height - 1)) {
                let seen =
                    steps.iter().fold(0, |seen, &(down, columns)| seen | marked[y.wrapping_add_signed(down)] & columns);
                let gaps = seen.count_zeros() as usize;
                if gaps <= GAPS[1] {
                    let piece = Piece { strip, y, rise, depth: 0, is_whole: gaps <= GAPS[0] };
                    let depths = || piece.places(width).map(|at| pairs[at]);
                    // Strokes that it touches must not draw it away from the ruling.
                    let depth = percentile(depths(), 50);
                    candidates.push((depths().map(|own| i32::from(own.min(depth))).sum(), Piece { depth, ..piece }));
                }
            }
        }
    }
    candidates.sort_by_key(|(sum, piece)| (!piece.is_whole, -sum));
    let mut found: Vec<Piece> = Vec::new();
    for (_, piece) in candidates {
        let middle = |piece: &Piece| 2 * piece.y as isize + piece.rise;
        let is_new = found.iter().all(|other| other.strip != piece.strip || middle(other).abs_diff(middle(&piece)) > 5);
        if is_new && (piece.is_whole || found.iter().any(|other| piece.continues(other))) {
            found.push(piece);
        }
    }
    found.sort_by_key(|piece| piece.strip);
    found
}

/// The depth of the rulings, if at least half of the strips have many lines of about one depth.
fn usual_depth(pieces: &[Piece], width: usize) -> Option<i16> {
    let depth = percentile(pieces.iter().map(|piece| piece.depth), 50);
    let is_usual = |piece: &&Piece| piece.is_whole && (depth / 2..=depth + depth / 2).contains(&piece.depth);
    let strips = pieces.chunk_by(|a, b| a.strip == b.strip);
    let ruled = strips.filter(|strip| strip.iter().filter(is_usual).count() >= FEWEST_LINES).count();
    (2 * ruled >= width.div_ceil(STRIP)).then_some(depth)
}

/// The depth that `pieces` give each pixel. Only what runs along one counts, so a stroke that crosses it stays whole.
fn printed<'a>(lines: &Field, pieces: impl Iterator<Item = &'a Piece>, usual: Option<i16>) -> Field {
    let (along, width, area) = (lines.opened([2, 0]), lines.width, lines.values.len());
    let mut printed = lines.with(std::iter::repeat_n(0, area));
    for piece in pieces {
        let band = piece.places(width).flat_map(|at| [at.wrapping_sub(width), at, at + width, at + 2 * width]);
        band.filter(|&at| at < area).for_each(|at| printed.values[at] = along.values[at].clamp(1, piece.depth));
    }
    // A ruling that slants out of the picture crosses no whole strip.
    let rim = area.min(RIM * width);
    for (at, usual) in (0..rim).chain(area - rim..area).filter_map(|at| Some((at, usual?))) {
        printed.values[at] = along.values[at].clamp(1, usual);
    }
    printed
}
