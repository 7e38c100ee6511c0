//! Sequences of cells, played.

use parapara_core::{Animation, ErrorKind, Result};
use parapara_nitro::graphics::*;

fn sequence(mode: PlayMode, frames: Vec<Step>) -> Sequence {
    Sequence { mode, element: Element::Transformed, loop_start: 0, multi_cell: false, user: None, frames }
}

type Point = [usize; 2];

/// The canvas's size, and where each frame shows the one dot, which is at 2, 0 of an 8x8 cell.
fn dots(steps: Vec<Step>) -> Result<(Point, Vec<Vec<Point>>)> {
    let tiles = Tiles::new(Depth::Four, (0..64).map(|at| u8::from(at == 2)).collect());
    let cell = Cell { objects: vec![Object { size: [8, 8], ..Object::default() }], ..Cell::default() };
    let cells = Cells::new(Mapping::Units32, vec![cell]);
    let mut playback =
        Playback::new(&sequence(PlayMode::Once, steps), &cells, &tiles, &Palette::default(), false)?.unwrap();
    let info = playback.info().clone();
    let frames = (0..info.durations.len()).map(|index| {
        let pixels = playback.frame(index).unwrap().pixels;
        (0..pixels.len()).filter(|&at| pixels[at] != 0).map(|at| [at % info.width, at / info.width]).collect()
    });
    Ok(([info.width, info.height], frames.collect()))
}

#[test]
fn play_modes_order_the_steps() {
    let steps = vec![Step::new(0, 1), Step::new(9, 0), Step::new(1, 1), Step::new(2, 1)];
    let order = |mode| sequence(mode, steps.clone()).shown().iter().map(|step| step.cell).collect::<Vec<_>>();
    assert_eq!(order(PlayMode::Loop), [0, 1, 2]);
    assert_eq!(order(PlayMode::ThereAndBack), [0, 1, 2, 1, 0]);
    assert_eq!(order(PlayMode::ThereAndBackLoop), [0, 1, 2, 1]);
}

#[test]
fn steps_move_turn_and_scale_on_one_canvas() {
    let plain = Step::new(0, 1);
    let steps = vec![
        plain,
        Step { offset: [3, 1], ..plain },
        Step { angle: 0x4000, ..plain },
        Step { scale: [-8192, 4096], ..plain },
    ];
    let expected = vec![vec![[18, 0]], vec![[21, 1]], vec![[15, 2]], vec![[10, 0], [11, 0]]];
    assert_eq!(dots(steps).unwrap(), ([27, 9], expected));
}

#[test]
fn a_huge_scale_is_refused() {
    let steps = vec![Step { scale: [i32::MAX, i32::MIN], ..Step::new(0, 1) }];
    assert_eq!(dots(steps).unwrap_err().kind(), ErrorKind::OverLimit);
}
