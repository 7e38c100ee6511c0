//! Whole games' pictures: what is found without a hint, how sure it is, and how choices are kept.

mod finding;
mod kept;
mod shipped;

use parapara::media::import;
use parapara::nitro::graphics::*;

use crate::support::Desk;

type Pixels = Vec<[u8; 4]>;

/// Smooth rings in the colours 1 to 15. Each `seed` gives another picture.
pub struct Art {
    pub width: usize,
    pub height: usize,
    pub indices: Vec<u8>,
    pub colours: Vec<Colour>,
}

impl Art {
    pub fn new(width: usize, height: usize, seed: usize) -> Self {
        let (centre_x, centre_y) = ((seed * 11 + 9) % width, (seed * 7 + 13) % height);
        // Each picture numbers its shades in its own order, so that no other's palette suits it.
        let number = |shade: usize| (shade * [1, 2, 4, 7, 8, 11, 13, 14][seed % 8] + seed) % 15 + 1;
        let index = |at: usize| {
            let distance = ((at % width).abs_diff(centre_x) as f32).hypot((at / width).abs_diff(centre_y) as f32);
            number((distance as usize / 3 % 28).abs_diff(14)) as u8
        };
        let mut colours = vec![Colour(0); 16];
        for shade in 0..15 {
            let channels = [2 * shade + 1, shade + seed % 16, 30 - shade];
            let [red, green, blue] = [0, 1, 2].map(|at| channels[(at + seed) % 3] as u16);
            colours[number(shade)] = Colour(red | green << 5 | blue << 10);
        }
        Self { width, height, indices: (0..width * height).map(index).collect(), colours }
    }

    /// With no size of their own.
    pub fn tiles(&self) -> Tiles {
        let columns = self.width / 8;
        let pixel = |at: usize| {
            let (tile, inside) = (at / 64, at % 64);
            self.indices[(tile / columns * 8 + inside / 8) * self.width + tile % columns * 8 + inside % 8]
        };
        Tiles::new(Depth::Four, (0..self.indices.len()).map(pixel).collect())
    }

    pub fn ncgr(&self) -> Vec<u8> {
        self.tiles().to_bytes().unwrap()
    }

    /// Its colours come after `row` blank rows.
    pub fn nclr(&self, row: usize) -> Vec<u8> {
        Palette::new(Depth::Four, [vec![Colour(0); 16 * row], self.colours.clone()].concat()).to_bytes().unwrap()
    }

    pub fn screen(&self, first_tile: u16, row: u8) -> Screen {
        let mut screen = Screen::new(self.width as u16, self.height as u16, ColourMode::Sixteens, ScreenKind::Text);
        for (tile, entry) in (first_tile..).zip(&mut screen.entries) {
            (entry.tile, entry.palette) = (tile, row);
        }
        screen
    }

    pub fn nscr(&self) -> Vec<u8> {
        self.screen(0, 0).to_bytes().unwrap()
    }

    #[track_caller]
    pub fn assert_is(&self, desk: &Desk, name: &str) {
        let picture = import::picture(&desk.read(name)).unwrap();
        assert_eq!((picture.width, picture.height), (self.width, self.height), "{name}");
        let own = |&index: &u8| if index == 0 { None } else { Some(self.colours[usize::from(index)]) };
        let shown = |&pixel: &[u8; 4]| (pixel[3] > 0).then(|| Colour::from_rgba(pixel));
        assert!(picture.pixels.iter().map(shown).eq(self.indices.iter().map(own)), "{name} is another picture");
    }
}

fn pixels(desk: &Desk, name: &str) -> Pixels {
    import::picture(&desk.read(name)).unwrap().pixels
}

/// Screens of different sizes and looks.
fn arts(count: usize) -> Vec<Art> {
    (0..count).map(|seed| Art::new(64 + 16 * (seed % 3), 48 + 8 * (seed % 2), seed)).collect()
}
