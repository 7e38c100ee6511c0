//! How the filenames in a note's header lead to its parent and its root.
//!
//! A DSi's name is `MMMMMM_TTTTTTTTTTTTT_EEE`: the end of the console's address, a clock, and a count of edits. Of the
//! root's name only the first ten digits of the clock are kept. A 3DS's name encodes an ID, the time of starting, and
//! the time of the last edit. In both, the first 20 characters stay when a note is edited and saved over itself.

const UNCHANGING_LENGTH: usize = 20;
/// The length of `MMMMMM_TTTTTTTTTT`.
const DSI_ROOT_LENGTH: usize = 17;

// A DSi reads its clock anew for each of a new note's three names, so they can differ. These are the gaps allowed, in
// steps of the tenth digit, of which a second has 128. The widest gap to a root's name in real notes was 283.
const MAX_PARENT_GAP: u64 = 1;
const MAX_ROOT_GAP: u64 = 512;

/// The part of `filename` that all versions of one note share.
pub(super) fn unversioned(filename: &str) -> &str {
    filename.get(..UNCHANGING_LENGTH).unwrap_or(filename)
}

/// The part of a root's `filename` that all of its family have, whatever their format.
pub(super) fn family_name(filename: &str) -> &str {
    filename.get(..DSI_ROOT_LENGTH).filter(|_| dsi_parts(filename).is_some()).unwrap_or(unversioned(filename))
}

/// Whether a header's `parent` and `current` names stand for the same note, as in one that is based on no other.
pub(super) fn is_own_parent(parent: &str, current: &str) -> bool {
    is_same_note(parent, current, MAX_PARENT_GAP)
}

/// Whether a header's `parent` and `root` names stand for the same note.
pub(super) fn is_root(parent: &str, root: &str) -> bool {
    is_same_note(parent, root, MAX_ROOT_GAP)
}

fn is_same_note(one: &str, other: &str, max_gap: u64) -> bool {
    match dsi_parts(one).zip(dsi_parts(other)) {
        Some((one, other)) => one.0 == other.0 && one.1.abs_diff(other.1) <= max_gap,
        None => unversioned(one) == unversioned(other),
    }
}

/// The address and the clock in a DSi's name.
fn dsi_parts(filename: &str) -> Option<(&str, u64)> {
    let (address, clock) = filename.get(..DSI_ROOT_LENGTH)?.split_once('_')?;
    Some((address, u64::from_str_radix(clock, 16).ok()?))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_are_one_note_across_edits_and_a_tick_of_the_clock() {
        let name = "ABCDEF_0A13BC9F69FBF_002";
        for same in ["ABCDEF_0A13BC9F69FBF_000", "ABCDEF_0A13BC9F69FBE_000", "ABCDEF_0A13BC9F69", "ABCDEF_0A13BC9F6A"] {
            assert!(is_own_parent(name, same), "{same}");
        }
        for other in ["ABCDE0_0A13BC9F69FBF_002", "ABCDEF_0A13BCAF69FBF_002", "cmfjordvegbalksnthpyxquiz012", ""] {
            assert!(!is_root(name, other), "{other}");
        }
        assert!(is_root(name, "ABCDEF_0A13BCA084") && !is_own_parent(name, "ABCDEF_0A13BCA084000_000"));
        assert!(is_root("cmfjordvegbalksnthpyxquiz012", "cmfjordvegbalksnthpyxccccccc"));
        assert!(!is_root("cmfjordvegbalksnthpyxquiz012", "cmfjordvegbalksnthpcxquiz012"));
        assert_eq!(family_name(name), family_name("ABCDEF_0A13BC9F69"));
    }
}
