//! Pictures in, graphics out: an edit put back where it came from, or new files from any picture.

mod edited;
mod repaint;
mod shade;

pub use edited::Edited;
pub use repaint::{Repainted, repaint, repaint_nearest};
