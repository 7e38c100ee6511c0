//! Joins a stroke across a short gap. A thin line cannot be seen where it crosses a ruling or the edge of a shadow.

use super::field::Field;
use crate::import::strokes::Mark;

/// The furthest that two ends may be apart, in pixels.
const WIDEST: f32 = 8.0;
/// So many pixels of a stroke give the direction of its end. A shorter stroke is a dot or a part of a letter.
const TAIL: usize = 6;
/// The cosine of the widest angle between an end's direction and the way to the other end.
const STRAIGHT: f32 = 0.85;

type Point = [f32; 2];

fn minus(a: Point, b: Point) -> Point {
    [a[0] - b[0], a[1] - b[1]]
}

fn length([x, y]: Point) -> f32 {
    x.hypot(y)
}

/// Inks the gap between each two ends of strokes that point at each other, if a part of it `is_hidden`. `inked` are the
/// places of the strokes.
pub(super) fn bridge(field: &Field, inked: &[usize], marks: &mut [Mark], is_hidden: impl Fn(usize) -> bool) {
    let point = |at: usize| [at % field.width, at / field.width].map(|value| value as f32);
    let direction = |start: usize| {
        let touching = field.around(start).filter(|&near| marks[near] == Mark::Ink).count();
        let (mut tail, mut reached) = (vec![start], 0);
        // Anywhere but at an end, the stroke goes on to two sides, and the middle of the tail is near the start.
        for _ in 0..if touching <= 4 { TAIL } else { 0 } {
            let newest = std::mem::replace(&mut reached, tail.len())..tail.len();
            for near in newest.flat_map(|nth| field.around(tail[nth])).collect::<Vec<_>>() {
                tail.extend(Some(near).filter(|near| marks[*near] == Mark::Ink && !tail.contains(near)));
            }
        }
        let middle = [0, 1].map(|axis| tail.iter().map(|&at| point(at)[axis]).sum::<f32>() / tail.len() as f32);
        let way = minus(point(start), middle);
        (length(way) >= 0.45 * TAIL as f32).then(|| way.map(|part| part / length(way)))
    };
    let ends: Vec<(Point, Point)> = inked.iter().filter_map(|&at| Some((point(at), direction(at)?))).collect();
    // An end that is one pixel short of another stroke has been cut off where they cross.
    for &(from, heading) in &ends {
        let [x, y] = [0, 1].map(|axis| (from[axis] + heading[axis]).round() as usize);
        let ahead = y.min(field.height() - 1) * field.width + x.min(field.width - 1);
        let is_beyond = |near: usize| marks[near] == Mark::Ink && length(minus(point(near), from)) >= 2.0;
        if is_hidden(ahead) && field.around(ahead).any(is_beyond) {
            marks[ahead] = Mark::Ink;
        }
    }
    for (&(from, heading), &(to, other_heading)) in ends.iter().flat_map(|a| ends.iter().map(move |b| (a, b))) {
        let gap = minus(to, from);
        let along = |way: Point| (way[0] * gap[0] + way[1] * gap[1]) / length(gap);
        if from < to && length(gap) <= WIDEST && along(heading) >= STRAIGHT && along(other_heading) <= -STRAIGHT {
            let steps = gap[0].abs().max(gap[1].abs());
            let place = |step: usize| {
                let [x, y] = [0, 1].map(|axis| (from[axis] + gap[axis] * step as f32 / steps).round() as usize);
                y * field.width + x
            };
            if (1..steps as usize).map(place).any(&is_hidden) {
                (1..steps as usize).for_each(|step| marks[place(step)] = Mark::Ink);
            }
        }
    }
}
