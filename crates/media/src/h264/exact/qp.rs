//! The quantisation parameters that luma and chroma are both worked out from.

use crate::h264::headers::Quantisation;

/// The QP of a macroblock that does more than swap the two greys. One luma level is less than one sample value.
pub(super) const FINE_QP: u8 = 14;

pub(in crate::h264) const QUANTISATION: Quantisation = Quantisation { base_qp: 26, chroma_finer_by: 12 };
