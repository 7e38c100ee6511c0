//! Reads what FFmpeg prints about a file.

use parapara_media::import::Transfer;

use crate::storage::{Streams, Video};

/// Reads the header of FFmpeg's `framecrc` listing.
pub(super) fn streams_in(listing: &str) -> Streams {
    let pair = |key: &str| {
        let (first, second) = listing.lines().find_map(|line| line.strip_prefix(key))?.split_once(['/', 'x'])?;
        let number = |text: &str| text.trim().parse::<u32>().ok().filter(|&number| number > 0).map(f64::from);
        number(first).zip(number(second))
    };
    let has_sound = listing.lines().any(|line| line.starts_with("#media_type") && line.ends_with("audio"));
    let is_still = !has_sound && listing.lines().filter(|line| line.starts_with("0,")).count() == 1;
    let pixel_aspect = pair("#sar 0:").map_or(1.0, |(across, down)| across / down);
    let video = pair("#dimensions 0:").zip(pair("#tb 0:")).map(|((width, height), (seconds, frames))| Video {
        width: width * pixel_aspect,
        height,
        fps: frames / seconds,
        is_still,
    });
    Streams { video, has_sound }
}

/// Whether the file that FFmpeg describes is an MP4, a QuickTime, a Matroska or a WebM file, which list their key frames.
pub(super) fn has_index(description: &str) -> bool {
    let format = description.lines().find_map(|line| line.strip_prefix("Input #0, "));
    format.is_some_and(|format| format.starts_with("mov,") || format.starts_with("matroska,"))
}

/// What a video needs in order to come out in its true colours.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Colouring {
    pub transfer: Option<Transfer>,
    /// WebM keeps transparency beside the frames, where FFmpeg's own decoders do not look. This decoder does.
    pub decoder_for_alpha: Option<&'static str>,
}

/// Reads the description of the first video that is no cover picture, from what FFmpeg prints of its input.
pub(super) fn colouring_in(description: &str) -> Colouring {
    let is_stream = |line: &str| line.starts_with("Stream #0:");
    let is_the_video = |line: &str| is_stream(line) && line.contains(": Video: ") && !line.contains("(attached pic)");
    let mut lines = description.lines().map(str::trim).skip_while(|line| !is_the_video(line));
    let stream = lines.next().unwrap_or_default();
    let has_alpha = lines.take_while(|line| !is_stream(line)).any(|line| {
        line.split_once(':')
            .is_some_and(|(key, value)| key.trim().eq_ignore_ascii_case("alpha_mode") && value.trim() == "1")
    });
    let transfers = [("arib-std-b67", Transfer::Hlg), ("smpte2084", Transfer::Pq)];
    let decoders = [("Video: vp9", "libvpx-vp9"), ("Video: vp8", "libvpx")];
    Colouring {
        transfer: transfers.into_iter().find_map(|(name, transfer)| stream.contains(name).then_some(transfer)),
        decoder_for_alpha: decoders
            .into_iter()
            .find_map(|(codec, name)| (has_alpha && stream.contains(codec)).then_some(name)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_listing_gives_the_shown_size_and_the_rate() {
        let listing = "#tb 0: 1/25\n#media_type 0: video\n#dimensions 0: 720x576\n#sar 0: 2/1\n#media_type 1: audio\n";
        let video = Some(Video { width: 1440.0, height: 576.0, fps: 25.0, is_still: false });
        assert_eq!(streams_in(listing), Streams { video, has_sound: true });
        assert_eq!(streams_in("#tb 0: 1/8000\n#media_type 0: audio\n").video, None);
    }

    #[test]
    fn only_the_videos_own_lines_say_how_it_is_coloured() {
        let cover = "  title : smpte2084\n  Stream #0:0: Video: png, rgb24(pc, smpte2084) (attached pic)\n";
        let video = "  Stream #0:1: Video: vp9, yuv420p10le(tv, bt2020nc/bt2020/arib-std-b67)\n";
        let (alpha, sound) = ("    ALPHA_MODE      : 1\n", "  Stream #0:2: Audio: opus\n");
        let found = colouring_in(&[cover, video, alpha, sound].concat());
        assert_eq!(found, Colouring { transfer: Some(Transfer::Hlg), decoder_for_alpha: Some("libvpx-vp9") });
        assert_eq!(colouring_in(&[cover, video, sound, alpha].concat()).decoder_for_alpha, None);
        assert_eq!(colouring_in(cover), Colouring::default());
    }
}
