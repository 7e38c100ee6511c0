//! Draws the demo note: a bird that hops along a wire, to a tune of its own.
//!
//! `cargo run --example demo -- demo.ppm`. The result is kept as `examples/demo.ppm`, which the README converts.

use std::error::Error;
use std::f64::consts::{PI, TAU};
use std::io::Write;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use parapara_flipnote::ppm::{Draft, Frame, Layer, Pen, SAMPLE_RATE};
use parapara_flipnote::{ConsoleId, Speed, Timestamp, Track};

const FPS: usize = 20;
const FRAMES_PER_HOP: usize = 10;
const HOPS: usize = 8;
const FRAMES: usize = HOPS * FRAMES_PER_HOP;
/// The hop that is a somersault, with a chirp.
const BIG_HOP: usize = 5;
const WIRE: f64 = 138.0;
/// How far the scenery moves in one loop: one pole to the next.
const LAP: f64 = 320.0;

type Point = (f64, f64);

/// Draws on a layer in coordinates that are stretched, turned and moved.
struct Brush<'a> {
    layer: &'a mut Layer,
    origin: Point,
    scale: Point,
    turn: f64,
}

impl<'a> Brush<'a> {
    fn at(layer: &'a mut Layer, origin: Point) -> Self {
        Self { layer, origin, scale: (1.0, 1.0), turn: 0.0 }
    }

    /// Inks or erases the points, at most `reach` from the origin, for which `inside` holds.
    fn fill(&mut self, reach: f64, ink: bool, inside: impl Fn(f64, f64) -> bool) {
        let (sin, cos) = self.turn.sin_cos();
        let span = |centre: f64| (centre - reach).max(0.0) as usize..=(centre + reach) as usize;
        let (columns, rows) = (span(self.origin.0), span(self.origin.1));
        for (x, y) in rows.flat_map(|y| columns.clone().map(move |x| (x, y))) {
            let (right, down) = (x as f64 - self.origin.0, y as f64 - self.origin.1);
            if inside((right * cos + down * sin) / self.scale.0, (down * cos - right * sin) / self.scale.1) {
                self.layer.set(x, y, ink);
            }
        }
    }

    fn oval(&mut self, (cx, cy): Point, (rx, ry): Point, ink: bool) {
        self.fill(1.5 * (cx.hypot(cy) + rx.max(ry)), ink, |x, y| ((x - cx) / rx).hypot((y - cy) / ry) <= 1.0);
    }

    fn line(&mut self, from: Point, to: Point, radius: f64) {
        let (dx, dy) = (to.0 - from.0, to.1 - from.1);
        self.fill(1.5 * (from.0.hypot(from.1).max(to.0.hypot(to.1)) + radius), true, |x, y| {
            let along = (((x - from.0) * dx + (y - from.1) * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
            (x - from.0 - along * dx).hypot(y - from.1 - along * dy) <= radius
        });
    }

    /// The outline of ovals that overlap, with the inside erased.
    fn outline(&mut self, ovals: &[(Point, Point)]) {
        ovals.iter().for_each(|&(centre, (rx, ry))| self.oval(centre, (rx + 2.0, ry + 2.0), true));
        ovals.iter().for_each(|&(centre, radii)| self.oval(centre, radii, false));
    }
}

/// The blue layer: clouds, hills, poles and the wire, sliding by at their own paces. `time` runs from 0 to 1.
fn scenery(time: f64) -> Layer {
    let slid = |x: f64, period: f64| (x - time * period + 40.0).rem_euclid(period) - 40.0;
    let mut layer = Layer::from_fn(|x, y| {
        let along = (x as f64 + time * 160.0) / 160.0 * TAU;
        let depth = y as f64 - (168.0 + 7.0 * along.sin() + 3.0 * (2.0 * along + 1.0).sin());
        let sag = y as f64 - wire_height(x as f64, time);
        sag.abs() < 1.0 || (0.0..2.0).contains(&depth) || (depth > 0.0 && y % 2 == 0 && (x + y) % 4 == 0)
    });
    for (x, y, size) in [(40.0, 34.0, 1.0), (205.0, 58.0, 0.8)] {
        let mut brush = Brush::at(&mut layer, (x + 6.0 * (time * TAU + x).sin(), y));
        brush.scale = (size, size);
        brush.outline(&[((0.0, 4.0), (28.0, 7.0)), ((-9.0, -3.0), (10.0, 9.0)), ((7.0, -6.0), (13.0, 12.0))]);
    }
    let mut pole = Brush::at(&mut layer, (slid(0.0, LAP).round(), WIRE));
    pole.line((0.0, 0.0), (0.0, 56.0), 2.5);
    pole.line((-11.0, 9.0), (11.0, 9.0), 1.5);
    pole.outline(&[((0.0, -1.0), (2.5, 2.5))]);
    layer
}

fn wire_height(x: f64, time: f64) -> f64 {
    WIRE + 12.0 * ((x / LAP + time) * PI).sin().abs()
}

/// The red layer: the bird and its song. They erase the scenery behind them.
fn bird(index: usize, scenery: &mut Layer) -> Layer {
    let time = index as f64 / FRAMES as f64;
    let phase = (index % FRAMES_PER_HOP) as f64 / FRAMES_PER_HOP as f64;
    let big = index / FRAMES_PER_HOP == BIG_HOP;
    let lift = 4.0 * phase * (1.0 - phase);
    let squash = 1.0 + 0.16 * (1.0 - lift).powi(3) - 0.05 * lift;
    let origin = (112.0, wire_height(112.0, time) - 29.0 / squash - lift * if big { 66.0 } else { 22.0 });
    let (scale, turn) = ((squash, 1.0 / squash), if big { -TAU * phase } else { 0.15 * (phase * TAU).sin() });

    Brush { layer: scenery, origin, scale, turn }.oval((0.0, 0.0), (24.0, 22.0), false);
    let mut layer = Layer::BLANK;
    let mut brush = Brush { layer: &mut layer, origin, scale, turn };
    for foot in [-6.0, 5.0] {
        brush.line((foot, 18.0), (foot - 4.0 * lift, 27.0), 1.1);
        brush.line((foot - 4.0 * lift, 27.0), (foot - 4.0 * lift + 5.0, 27.0 + 2.0 * lift), 1.1);
    }
    for spread in [-1.0, 0.0, 1.0] {
        brush.line((-18.0, 3.0), (-33.0, -3.0 + 6.0 * spread + 5.0 * lift), 2.2);
        brush.line((2.0, -19.0), (-1.0 + 5.0 * spread - 3.0 * lift, -27.0), 1.1);
    }
    brush.line((20.0, -4.0), (30.0, -3.0 - 3.0 * lift), 1.6);
    brush.line((20.0, 0.0), (29.0, -2.0 + 4.0 * lift), 1.6);
    brush.oval((0.0, 0.0), (22.0, 20.0), true);
    brush.oval((6.0, 9.5), (11.0, 8.0), false);
    brush.oval((11.0, -7.0), (5.5, 5.5), false);
    if big || index % 40 == 24 {
        brush.line((8.0, -6.0), (11.0, -8.5), 1.0);
        brush.line((11.0, -8.5), (14.0, -6.0), 1.0);
    } else {
        brush.oval((12.5, -7.0), (2.6, 3.0), true);
    }
    let wing = ((-10.0 - 6.0 * lift, 2.0 - 10.0 * lift), (9.0 + 3.0 * lift, 4.5));
    brush.oval(wing.0, (wing.1.0 + 1.6, wing.1.1 + 1.6), false);
    brush.oval(wing.0, wing.1, true);

    for note in 0..2 {
        let age = (time * 4.0 + f64::from(note) / 2.0).fract();
        let mut brush = Brush::at(&mut layer, (154.0 + 26.0 * age + 5.0 * (age * TAU).sin(), 100.0 - 70.0 * age));
        let size = (age * PI).sin().sqrt().max(0.2);
        (brush.scale, brush.turn) = ((size, size), 0.3 * (age * TAU).cos());
        brush.oval((-3.0, 6.0), (4.5, 3.5), true);
        brush.line((0.5, 6.0), (0.5, -8.0), 1.0);
        brush.line((0.5, -8.0), (6.0, -4.0), 1.3);
    }
    layer
}

fn synthesise(seconds: f64, wave: impl Fn(f64) -> f64) -> Vec<i16> {
    let rate = f64::from(SAMPLE_RATE);
    (0..(seconds * rate) as usize).map(|n| (wave(n as f64 / rate) * 9000.0) as i16).collect()
}

/// A plucked melody of two notes to a hop, over a bass of one, in semitones from middle C.
fn tune() -> Vec<i16> {
    const MELODY: [i32; 2 * HOPS] = [12, 7, 9, 7, 12, 16, 14, 9, 17, 14, 16, 19, 14, 11, 12, 7];
    const BASS: [i32; HOPS] = [-12, -5, -3, -7, -10, -12, -5, -12];
    let seconds = FRAMES as f64 / FPS as f64;
    let play = |notes: &[i32], time: f64| {
        let length = seconds / notes.len() as f64;
        let (note, age) = (notes[(time / length) as usize], time % length);
        let angle = TAU * 261.63 * (f64::from(note) / 12.0).exp2() * age;
        (angle.sin() + 0.25 * (2.0 * angle).sin()) * (age * 200.0).min(1.0) * (1.0 - age / length).powi(2)
    };
    synthesise(seconds, |time| play(&MELODY, time) + 0.7 * play(&BASS, time))
}

/// Three rising whistles.
fn chirp() -> Vec<i16> {
    synthesise(0.36, |time| {
        let age = time % 0.12;
        0.8 * (TAU * (1100.0 * age + 3500.0 * age * age)).sin() * (PI * age / 0.12).sin().powi(2)
    })
}

fn demo() -> Result<Vec<u8>, Box<dyn Error>> {
    let mut draft = Draft::new("parapara", ConsoleId(0x1000_0000_0000_0001), Timestamp(851_169_600))?;
    draft.set_speed(Speed::DSI[6])?;
    for index in 0..FRAMES {
        let mut scenery = scenery(index as f64 / FRAMES as f64);
        let layers = [bird(index, &mut scenery), scenery];
        let effects = [index == BIG_HOP * FRAMES_PER_HOP, false, false];
        draft.push(Frame { pens: [Pen::Red, Pen::Blue], layers, effects, ..Frame::default() });
    }
    draft.set_thumbnail_frame(3)?;
    draft.set_track(Track::Bgm, &tune())?;
    draft.set_track(Track::Se1, &chirp())?;
    Ok(draft.to_bytes()?)
}

fn save(path: &Path) -> Result<(), Box<dyn Error>> {
    let note = demo()?;
    if path.exists() {
        let same = fs::metadata(path)?.len() == note.len() as u64 && fs::read(path)? == note;
        return if same { Ok(()) } else { Err("something else has this name; it was left as it is".into()) };
    }
    let written = fs::File::create_new(path)?.write_all(&note);
    if written.is_err() {
        fs::remove_file(path)?;
    }
    Ok(written?)
}

fn main() -> ExitCode {
    let path = PathBuf::from(env::args_os().nth(1).unwrap_or_else(|| "demo.ppm".into()));
    match save(&path) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{}: {error}", path.display());
            ExitCode::FAILURE
        }
    }
}
