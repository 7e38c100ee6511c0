//! Frames out of a note, and arrays into the files that the engine makes notes from.

use std::path::PathBuf;
use std::sync::{Mutex, PoisonError};

use parapara::core::{Animation, AnimationInfo, Pcm, TICKS_PER_SECOND, Within};
use parapara::flipnote::{Note, Selection};
use parapara::media::rgb::Screen;
use parapara::media::{png, wav};
use parapara::{Error, Result};
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyBytes;
use self_cell::self_cell;

use crate::messages::Command;

const CREATE: Command = Command("create");

self_cell!(
    struct OwnedNote {
        owner: Vec<u8>,
        #[covariant]
        dependent: Note,
    }
);

type Decoder<'a> = Box<dyn Animation + Send + 'a>;

self_cell!(
    struct OwnedDecoder {
        owner: OwnedNote,
        #[not_covariant]
        dependent: Decoder,
    }
);

struct State {
    decoder: OwnedDecoder,
    screen: Screen,
}

/// Decodes the frames of one note, in any order.
#[pyclass(frozen, module = "parapara._native")]
pub(crate) struct Player {
    path: PathBuf,
    info: AnimationInfo,
    state: Mutex<State>,
}

impl Player {
    /// `layer` is counted from 1.
    pub fn new(file: Vec<u8>, path: PathBuf, layer: Option<usize>, crop: bool) -> Result<Self> {
        let mut part = Selection::default();
        (part.layers, part.transparent_paper, part.crop) =
            (layer.map(|layer| vec![layer.wrapping_sub(1)]), layer.is_some(), crop);
        let note = OwnedNote::try_new(file, |file| Note::parse(file))?;
        let decoder = OwnedDecoder::try_new(note, |note| Ok(Box::new(note.borrow_dependent().animation(&part)?)));
        let decoder = decoder.map_err(|error: Error| error.within(path.display()))?;
        let info = decoder.with_dependent(|_, decoder| decoder.info().clone());
        Ok(Self { path, state: Mutex::new(State { decoder, screen: Screen::new(&info, 1)? }), info })
    }
}

#[pymethods]
impl Player {
    /// The width, the height, the number of frames, and the frames a second.
    #[getter]
    fn layout(&self) -> (usize, usize, usize, f64) {
        let AnimationInfo { width, height, durations, .. } = &self.info;
        (*width, *height, durations.len(), f64::from(TICKS_PER_SECOND) / f64::from(durations[0]))
    }

    /// Red, green, blue and opacity for each index.
    #[getter]
    fn palette(&self) -> &[u8] {
        self.info.palette.as_flattened()
    }

    /// A frame as RGB, and as indices into the palette.
    fn frame<'py>(&self, py: Python<'py>, index: usize) -> PyResult<(Bound<'py, PyBytes>, Bound<'py, PyBytes>)> {
        // A frame takes microseconds, so it is not worth another thread. The guard cannot leave the closure, so the bytes
        // are made inside it.
        let decoded = py.detach(|| {
            let State { decoder, screen } = &mut *self.state.lock().unwrap_or_else(PoisonError::into_inner);
            decoder.with_dependent_mut(|_, decoder| {
                let frame = decoder.frame(index)?;
                let rgb = screen.show(&frame)?;
                Ok(Python::attach(|py| [rgb, frame.pixels].map(|bytes| PyBytes::new(py, bytes).unbind())))
            })
        });
        let decoded: Result<_> = decoded;
        let [rgb, indices] =
            decoded.within(self.path.display()).map_err(|error| Command("convert").error(py, &error))?;
        Ok((rgb.into_bound(py), indices.into_bound(py)))
    }
}

/// A PNG of rows of `width` pixels, which have 1 to 4 bytes each: grey, grey and opacity, RGB or RGBA.
#[pyfunction]
pub fn encode_picture(py: Python<'_>, pixels: PyBackedBytes, width: usize, channels: usize) -> PyResult<Vec<u8>> {
    let rgba = |pixel: &[u8]| match *pixel {
        [grey] => [grey, grey, grey, u8::MAX],
        [grey, opacity] => [grey, grey, grey, opacity],
        [red, green, blue] => [red, green, blue, u8::MAX],
        _ => std::array::from_fn(|at| pixel[at]),
    };
    let encode = || {
        let (pixels, mut file): (Vec<_>, _) = (pixels.chunks_exact(channels).map(rgba).collect(), Vec::new());
        png::write_rgba(&mut file, width, &pixels, 1).map(|()| file)
    };
    py.detach(encode).map_err(|error| CREATE.error(py, &error))
}

/// A WAV of interleaved samples of 16 bits.
#[pyfunction]
pub fn encode_sound(py: Python<'_>, samples: PyBackedBytes, rate: u32, channels: u16) -> PyResult<Vec<u8>> {
    let encode = || {
        let samples = samples.as_chunks().0.iter().map(|&bytes| i16::from_ne_bytes(bytes)).collect();
        let mut file = Vec::new();
        wav::write_pcm(&mut file, &Pcm { rate, channels, samples }).map(|()| file)
    };
    py.detach(encode).map_err(|error| CREATE.error(py, &error))
}
