// Written by scripts/pin_api.py. A line that no longer compiles is a broken promise: do not edit it.

/// Stands for a program's own type.
struct Own;
same!(parapara::Error = parapara_core::Error);
same!(parapara::ErrorKind = parapara_core::ErrorKind);

call!(fn() -> impl Send + Sync + Unpin + Iterator<Item = parapara::Format> = parapara::Format::all);
value!(fn(parapara::Format) -> &'static str = parapara::Format::name);
value!(fn(parapara::Format) -> &'static str = parapara::Format::title);
implements!([] parapara::Format: Send + Sync + Unpin + Clone + Copy + PartialEq + Eq + Debug + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara::Found = parapara::Found::Input { 0: parapara::Input });
fields!(parapara::Found = parapara::Found::PassedOver { 0: std::path::PathBuf, 1: &'static str });
fields!(parapara::Found = parapara::Found::Failed { 0: std::path::PathBuf, 1: parapara_core::Error });
implements!([] parapara::Found: Send + Sync + Unpin + Debug);

call!(fn(a: impl AsRef<std::path::Path>) -> parapara_core::Result<parapara::Input> = parapara::Input::open);
call!(fn(a: impl AsRef<std::path::Path>, b: parapara::Format) -> parapara_core::Result<parapara::Input> = parapara::Input::open_as);
value!(for<'s> fn(&'s parapara::Input) -> &'s std::path::Path = parapara::Input::path);
value!(fn(&parapara::Input) -> parapara::Format = parapara::Input::format);
value!(fn(&parapara::Input) -> u64 = parapara::Input::size);
value!(fn(&parapara::Input) -> Option<parapara_nitro::compression::Codec> = parapara::Input::compression);
implements!([] parapara::Input: Send + Sync + Unpin + Debug + Clone);

fields!(parapara::Inputs = parapara::Inputs { paths: Vec<std::path::PathBuf>, list: Option<std::path::PathBuf>, format: Option<parapara::Format>, recursive: bool } ..);
call!(fn(a: impl IntoIterator<Item = impl Into<std::path::PathBuf>>) -> parapara::Inputs = parapara::Inputs::new);
call!(fn(a: &parapara::Inputs) -> impl Send + Unpin + Iterator<Item = parapara::Found> + Send + use<> = parapara::Inputs::walk);
implements!([] parapara::Inputs: Send + Sync + Unpin + Debug + Clone + Default);

fields!(parapara::Output = parapara::Output { path: Option<std::path::PathBuf>, replace: bool } ..);
call!(fn(a: impl Into<std::path::PathBuf>) -> parapara::Output = parapara::Output::at);
value!(fn(&parapara::Output) -> bool = parapara::Output::is_standard_output);
implements!([] parapara::Output: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);
same!([T, E] parapara::Result<T, E> = parapara_core::Result<T, E>);

value!(fn() = parapara::abandon_unfinished_outputs);

exists!(parapara::card);

fields!(parapara::card::AddOptions = parapara::card::AddOptions { console: Option<parapara_flipnote::ConsoleId>, folder: Option<String> } ..);
implements!([] parapara::card::AddOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::card::Catalogue = parapara::card::Catalogue { notes: Vec<parapara::card::Record>, left_out: usize, lone_gifs: Vec<std::path::PathBuf>, other_files: usize, failures: Vec<(std::path::PathBuf, parapara_core::Error)> } ..);
value!(fn(&mut parapara::card::Catalogue, &[parapara::card::SortKey]) = parapara::card::Catalogue::sort);
implements!([] parapara::card::Catalogue: Send + Sync + Unpin + Debug + Clone + Default);

fields!(parapara::card::Filter = parapara::card::Filter { authors: Vec<String>, ids: Vec<String>, since: Option<parapara_flipnote::Timestamp>, until: Option<parapara_flipnote::Timestamp>, stickers: Vec<parapara_flipnote::card::Sticker>, folders: Vec<String> } ..);
value!(fn(&parapara::card::Filter) -> bool = parapara::card::Filter::is_empty);
value!(fn(&parapara::card::Filter, &parapara::card::Record) -> bool = parapara::card::Filter::accepts);
value!(fn(&str) -> parapara_core::Result<std::ops::RangeInclusive<parapara_flipnote::Timestamp>> = parapara::card::Filter::period);
implements!([] parapara::card::Filter: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

call!(['s] fn(a: &'s parapara::card::Plan) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = &'s parapara::card::Step> = parapara::card::Plan::steps);
value!(for<'s> fn(&'s parapara::card::Plan) -> &'s [parapara_core::Error] = parapara::card::Plan::warnings);
call!(fn(a: parapara::card::Plan, b: impl FnMut(&parapara::card::Step)) -> parapara_core::Result<()> = parapara::card::Plan::apply);
implements!([] parapara::card::Plan: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Default);

fields!(parapara::card::Record = parapara::card::Record { path: std::path::PathBuf, format: parapara::Format, size: u64, metadata: parapara_flipnote::Metadata, folder: String, folder_kind: Option<parapara_flipnote::card::FolderKind>, region: Option<parapara_flipnote::Region>, stickers: Vec<parapara_flipnote::card::Sticker>, duplicate_of: Option<std::path::PathBuf>, gifs: Vec<std::path::PathBuf> } ..);
implements!([] parapara::card::Record: Send + Sync + Unpin + Debug + Clone);

value!(parapara::card::SortKey = parapara::card::SortKey::Author);
value!(parapara::card::SortKey = parapara::card::SortKey::Id);
value!(parapara::card::SortKey = parapara::card::SortKey::Date);
value!(parapara::card::SortKey = parapara::card::SortKey::Length);
value!(parapara::card::SortKey = parapara::card::SortKey::Folder);
value!(parapara::card::SortKey = parapara::card::SortKey::Path);
implements!([] parapara::card::SortKey: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara::card::Step = parapara::card::Step::Note { from: std::path::PathBuf, to: std::path::PathBuf });
fields!(parapara::card::Step = parapara::card::Step::List { path: std::path::PathBuf, added: usize, removed: usize, backup: Option<std::path::PathBuf> });
implements!([] parapara::card::Step: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

implements!([] parapara::card::Template: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + std::str::FromStr<Err = parapara_core::Error>);

value!(fn(&std::path::Path, &parapara::Inputs, &parapara::card::AddOptions) -> parapara_core::Result<parapara::card::Plan> = parapara::card::add);

value!(fn(&parapara::Inputs, &parapara::card::Filter) -> parapara::card::Catalogue = parapara::card::catalogue);

value!(fn(&std::path::Path) -> parapara_core::Result<parapara::card::Plan> = parapara::card::reindex);

value!(fn(&[parapara::card::Record], &[parapara_flipnote::card::Sticker], &[parapara_flipnote::card::Sticker]) -> parapara_core::Result<parapara::card::Plan> = parapara::card::set_stickers);

exists!(parapara::compress);

fields!(parapara::compress::Options = parapara::compress::Options { effort: parapara_nitro::compression::Effort, pad: bool, raw_start: usize } ..);
implements!([] parapara::compress::Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

value!(fn(&std::path::Path, parapara_nitro::compression::Codec, &parapara::Output, &parapara::compress::Options) -> parapara_core::Result<std::path::PathBuf> = parapara::compress::compress);

value!(fn(&std::path::Path, Option<parapara_nitro::compression::Codec>, &parapara::Output) -> parapara_core::Result<std::path::PathBuf> = parapara::compress::decompress);

exists!(parapara::convert);

fields!(parapara::convert::Companions = parapara::convert::Companions { palette: Option<std::path::PathBuf>, tiles: Option<std::path::PathBuf>, cells: Option<std::path::PathBuf>, depth: Option<parapara_nitro::graphics::Depth>, width: Option<usize> } ..);
implements!([] parapara::convert::Companions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Started { is_batch: bool });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Chose { input: &'a std::path::Path, companions: &'a str });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Wrote { input: &'a std::path::Path, output: &'a std::path::Path });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Skipped { input: &'a std::path::Path, output: &'a std::path::Path });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::PassedOver { input: &'a std::path::Path, what: &'static str });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Warning { input: &'a std::path::Path, warning: &'a parapara_core::Error });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Failed { input: &'a std::path::Path, error: &'a parapara_core::Error });
fields!(['a] parapara::convert::Event<'a> = parapara::convert::Event::Finished { input: &'a std::path::Path });
implements!(['a] parapara::convert::Event<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy);

value!(parapara::convert::Only = parapara::convert::Only::Notes);
value!(parapara::convert::Only = parapara::convert::Only::Pictures);
value!(parapara::convert::Only = parapara::convert::Only::Sound);
implements!([] parapara::convert::Only: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara::convert::Options = parapara::convert::Options { to: Option<parapara::convert::Target>, only: Option<parapara::convert::Only>, scale: Option<usize>, loops: Option<u32>, frames: Option<std::ops::RangeInclusive<usize>>, layer: Option<usize>, thumbnail: bool, track: Option<parapara_flipnote::Track>, salvage: bool, crop: bool, height: Option<usize>, sound_as_stored: bool, sound: parapara::convert::SoundOptions, filter: parapara::card::Filter, name: Option<parapara::card::Template>, companions: parapara::convert::Companions, cell: Option<usize>, animation: Option<usize>, sheet: bool, opaque: bool, parts: bool } ..);
implements!([] parapara::convert::Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::convert::SoundOptions = parapara::convert::SoundOptions { sequence: Option<String>, wave: Option<usize>, effects: bool, length: Option<std::time::Duration>, fade: Option<std::time::Duration>, stems: bool, tracks: Vec<u8>, interpolation: parapara_nitro::sound::Interpolation, bank: Option<std::path::PathBuf>, waves: Vec<std::path::PathBuf> } ..);
implements!([] parapara::convert::SoundOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::convert::Summary = parapara::convert::Summary { written: usize, skipped: usize, failed: usize, passed_over: std::collections::BTreeMap<&'static str, usize>, stopped: bool } ..);
implements!([] parapara::convert::Summary: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + std::fmt::Display);

value!(parapara::convert::Target = parapara::convert::Target::Mp4);
value!(parapara::convert::Target = parapara::convert::Target::Mkv);
value!(parapara::convert::Target = parapara::convert::Target::Webm);
value!(parapara::convert::Target = parapara::convert::Target::Gif);
value!(parapara::convert::Target = parapara::convert::Target::Apng);
value!(parapara::convert::Target = parapara::convert::Target::Png);
value!(parapara::convert::Target = parapara::convert::Target::Wav);
value!(parapara::convert::Target = parapara::convert::Target::Flac);
value!(parapara::convert::Target = parapara::convert::Target::Midi);
value!(parapara::convert::Target = parapara::convert::Target::Sf2);
value!(parapara::convert::Target = parapara::convert::Target::Rgb);
value!(parapara::convert::Target = parapara::convert::Target::Pal);
value!(parapara::convert::Target = parapara::convert::Target::Gpl);
value!(parapara::convert::Target = parapara::convert::Target::Ppm);
value!(parapara::convert::Target = parapara::convert::Target::Kwz);
call!(fn() -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = parapara::convert::Target> = parapara::convert::Target::all);
value!(fn(parapara::convert::Target) -> &'static str = parapara::convert::Target::name);
value!(fn(parapara::convert::Target) -> &'static str = parapara::convert::Target::extension);
implements!([] parapara::convert::Target: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);

call!(fn(a: &parapara::Inputs, b: &parapara::Output, c: &parapara::convert::Options, d: impl Fn(parapara::convert::Event<'_>) + Sync) -> parapara_core::Result<parapara::convert::Summary> = parapara::convert::run);
exists!(parapara::core);
exists!(parapara::core::Animation);
same!(parapara::core::AnimationInfo = parapara_core::AnimationInfo);
same!(parapara::core::Error = parapara_core::Error);
same!(parapara::core::ErrorKind = parapara_core::ErrorKind);
same!(parapara::core::Fault = parapara_core::Fault);
same!(parapara::core::Faults = parapara_core::Faults);
same!(['a] parapara::core::Frame<'a> = parapara_core::Frame<'a>);
same!(parapara::core::Pcm = parapara_core::Pcm);
same!(parapara::core::Picture = parapara_core::Picture);
same!(parapara::core::Rate = parapara_core::Rate);
same!([T, E] parapara::core::Result<T, E> = parapara_core::Result<T, E>);
same!(parapara::core::Rgba = parapara_core::Rgba);
same!(parapara::core::Severity = parapara_core::Severity);
same!(parapara::core::Slideshow = parapara_core::Slideshow);
same!(parapara::core::Soundtrack = parapara_core::Soundtrack);
exists!(parapara::core::Source);
exists!(parapara::core::TICKS_PER_SECOND);
same!(parapara::core::Voice = parapara_core::Voice);
exists!(parapara::flipnote);
same!(parapara::flipnote::Author = parapara_flipnote::Author);
same!(parapara::flipnote::Authors = parapara_flipnote::Authors);
same!(parapara::flipnote::ConsoleId = parapara_flipnote::ConsoleId);
same!(parapara::flipnote::Metadata = parapara_flipnote::Metadata);
same!(['a] parapara::flipnote::Note<'a> = parapara_flipnote::Note<'a>);
same!(parapara::flipnote::NoteKind = parapara_flipnote::NoteKind);
same!(parapara::flipnote::PrivateKey = parapara_flipnote::PrivateKey);
same!(parapara::flipnote::PublicKey = parapara_flipnote::PublicKey);
same!(parapara::flipnote::Region = parapara_flipnote::Region);
same!([D] parapara::flipnote::Salvage<D> = parapara_flipnote::Salvage<D>);
same!(parapara::flipnote::Selection = parapara_flipnote::Selection);
same!(parapara::flipnote::Signature = parapara_flipnote::Signature);
same!(parapara::flipnote::Speed = parapara_flipnote::Speed);
same!(parapara::flipnote::Timestamp = parapara_flipnote::Timestamp);
same!(parapara::flipnote::Track = parapara_flipnote::Track);
same!(parapara::flipnote::Verdict = parapara_flipnote::Verdict);
exists!(parapara::flipnote::card);
same!(parapara::flipnote::card::Entry = parapara_flipnote::card::Entry);
same!(parapara::flipnote::card::FolderKind = parapara_flipnote::card::FolderKind);
same!(parapara::flipnote::card::List = parapara_flipnote::card::List);
same!(parapara::flipnote::card::ListKind = parapara_flipnote::card::ListKind);
same!(parapara::flipnote::card::Options = parapara_flipnote::card::Options);
same!(parapara::flipnote::card::Setting = parapara_flipnote::card::Setting);
same!(parapara::flipnote::card::Sticker = parapara_flipnote::card::Sticker);
exists!(parapara::flipnote::card::app_folder);
exists!(parapara::flipnote::card::app_region);
exists!(parapara::flipnote::hatena);
same!(parapara::flipnote::hatena::Embedded = parapara_flipnote::hatena::Embedded);
same!(parapara::flipnote::hatena::Field = parapara_flipnote::hatena::Field);
same!(parapara::flipnote::hatena::Image = parapara_flipnote::hatena::Image);
same!(parapara::flipnote::hatena::ImageKind = parapara_flipnote::hatena::ImageKind);
exists!(parapara::flipnote::hatena::MAGIC);
same!(parapara::flipnote::hatena::Menu = parapara_flipnote::hatena::Menu);
same!(parapara::flipnote::hatena::Preview = parapara_flipnote::hatena::Preview);
same!(parapara::flipnote::hatena::Row = parapara_flipnote::hatena::Row);
exists!(parapara::flipnote::kwz);
same!(parapara::flipnote::kwz::Colour = parapara_flipnote::kwz::Colour);
same!(parapara::flipnote::kwz::Draft = parapara_flipnote::kwz::Draft);
same!(parapara::flipnote::kwz::Frame = parapara_flipnote::kwz::Frame);
exists!(parapara::flipnote::kwz::HEIGHT);
same!(parapara::flipnote::kwz::Id = parapara_flipnote::kwz::Id);
same!(parapara::flipnote::kwz::JpegEncoder = parapara_flipnote::kwz::JpegEncoder);
same!(parapara::flipnote::kwz::Layer = parapara_flipnote::kwz::Layer);
exists!(parapara::flipnote::kwz::MAGIC);
exists!(parapara::flipnote::kwz::PALETTE);
exists!(parapara::flipnote::kwz::SAMPLE_RATE);
exists!(parapara::flipnote::kwz::WIDTH);
exists!(parapara::flipnote::kwz::kind_of);
exists!(parapara::flipnote::ppm);
same!(parapara::flipnote::ppm::Draft = parapara_flipnote::ppm::Draft);
same!(parapara::flipnote::ppm::Frame = parapara_flipnote::ppm::Frame);
exists!(parapara::flipnote::ppm::HEIGHT);
same!(parapara::flipnote::ppm::Layer = parapara_flipnote::ppm::Layer);
exists!(parapara::flipnote::ppm::MAGIC);
exists!(parapara::flipnote::ppm::PALETTE);
same!(parapara::flipnote::ppm::Paper = parapara_flipnote::ppm::Paper);
same!(parapara::flipnote::ppm::Pen = parapara_flipnote::ppm::Pen);
exists!(parapara::flipnote::ppm::SAMPLE_RATE);
exists!(parapara::flipnote::ppm::WIDTH);

exists!(parapara::import);

fields!(parapara::import::Imported = parapara::import::Imported { files: Vec<std::path::PathBuf>, remarks: Vec<String> } ..);
implements!([] parapara::import::Imported: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::import::Options = parapara::import::Options { into: Option<std::path::PathBuf>, cell: Option<usize>, companions: parapara::convert::Companions, nearest: bool, to: Option<parapara::Format>, graphics: parapara_nitro::graphics::import::Options, fps: Option<f64>, once: bool, recording: parapara::import::RecordingOptions } ..);
implements!([] parapara::import::Options: Send + Sync + Unpin + Debug + Clone + Default);

fields!(parapara::import::RecordingOptions = parapara::import::RecordingOptions { encoding: Option<parapara_nitro::sound::Encoding>, rate: Option<u32>, repeat: Option<(usize, Option<usize>)>, wave: Option<usize> } ..);
implements!([] parapara::import::RecordingOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

call!(fn(a: &[std::path::PathBuf], b: &parapara::Output, c: &parapara::import::Options, d: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<parapara::import::Imported> = parapara::import::run);

exists!(parapara::inspect);

fields!(parapara::inspect::CheckOptions = parapara::inspect::CheckOptions { console: Option<parapara_flipnote::ConsoleId>, key: Option<parapara_flipnote::PublicKey> } ..);
implements!([] parapara::inspect::CheckOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::inspect::Description = parapara::inspect::Description { fields: serde_json::Map<String, serde_json::Value>, lines: Vec<(String, String)> } ..);
implements!([] parapara::inspect::Description: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::inspect::Report = parapara::inspect::Report { faults: parapara_core::Faults, console_objections: Option<Vec<parapara_core::Error>>, signature: Option<parapara_flipnote::Signature> } ..);
value!(fn(&parapara::inspect::Report) -> bool = parapara::inspect::Report::plays);
implements!([] parapara::inspect::Report: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + From<parapara_core::Faults>);

value!(fn(&parapara::Input, &parapara::inspect::CheckOptions) -> parapara_core::Result<parapara::inspect::Report> = parapara::inspect::check);

value!(fn(&parapara::Input, &parapara::inspect::CheckOptions) -> parapara_core::Result<parapara::inspect::Description> = parapara::inspect::describe);
exists!(parapara::media);
exists!(parapara::media::apng);
exists!(parapara::media::apng::write);
exists!(parapara::media::flac);
exists!(parapara::media::flac::write);
exists!(parapara::media::gif);
exists!(parapara::media::gif::write);
exists!(parapara::media::import);
same!(parapara::media::import::Bitmap = parapara_media::import::Bitmap);
same!(parapara::media::import::Dither = parapara_media::import::Dither);
same!(parapara::media::import::Fit = parapara_media::import::Fit);
same!(parapara::media::import::Reduced = parapara_media::import::Reduced);
same!(parapara::media::import::Reducer = parapara_media::import::Reducer);
exists!(parapara::media::import::frames);
exists!(parapara::media::import::is_picture);
exists!(parapara::media::import::picture);
exists!(parapara::media::jpeg);
exists!(parapara::media::jpeg::encode);
exists!(parapara::media::mp4);
same!(parapara::media::mp4::Options = parapara_media::mp4::Options);
exists!(parapara::media::mp4::sample_rate_for);
exists!(parapara::media::mp4::write);
exists!(parapara::media::png);
exists!(parapara::media::png::write);
exists!(parapara::media::png::write_rgba);
exists!(parapara::media::recording);
exists!(parapara::media::recording::is_recording);
exists!(parapara::media::recording::read);
exists!(parapara::media::recording::read_mono);
exists!(parapara::media::rgb);
exists!(parapara::media::rgb::write);
exists!(parapara::media::sound);
same!(parapara::media::sound::Clip = parapara_media::sound::Clip);
same!(['a] parapara::media::sound::Mix<'a> = parapara_media::sound::Mix<'a>);
same!(parapara::media::sound::Piece = parapara_media::sound::Piece);
exists!(parapara::media::wav);
exists!(parapara::media::wav::write);
exists!(parapara::media::wav::write_mix);
exists!(parapara::media::wav::write_pcm);
exists!(parapara::nitro);
same!(parapara::nitro::Framing = parapara_nitro::Framing);
same!(parapara::nitro::Residue = parapara_nitro::Residue);
exists!(parapara::nitro::archive);
same!(parapara::nitro::archive::Banner = parapara_nitro::archive::Banner);
same!(parapara::nitro::archive::Extent = parapara_nitro::archive::Extent);
same!(parapara::nitro::archive::Folder = parapara_nitro::archive::Folder);
same!(parapara::nitro::archive::Icon = parapara_nitro::archive::Icon);
same!(parapara::nitro::archive::IconAnimation = parapara_nitro::archive::IconAnimation);
same!(parapara::nitro::archive::Item = parapara_nitro::archive::Item);
same!(parapara::nitro::archive::Layout = parapara_nitro::archive::Layout);
same!(parapara::nitro::archive::NameTable = parapara_nitro::archive::NameTable);
same!(parapara::nitro::archive::Narc = parapara_nitro::archive::Narc);
same!(['a] parapara::nitro::archive::Original<'a> = parapara_nitro::archive::Original<'a>);
same!(parapara::nitro::archive::Overlay = parapara_nitro::archive::Overlay);
same!(parapara::nitro::archive::Pak = parapara_nitro::archive::Pak);
same!(parapara::nitro::archive::PakVersion = parapara_nitro::archive::PakVersion);
same!(['a] parapara::nitro::archive::Piece<'a> = parapara_nitro::archive::Piece<'a>);
same!(parapara::nitro::archive::Rom = parapara_nitro::archive::Rom);
same!(['a] parapara::nitro::archive::RomContent<'a> = parapara_nitro::archive::RomContent<'a>);
same!(parapara::nitro::archive::RomPart = parapara_nitro::archive::RomPart);
same!(parapara::nitro::archive::Step = parapara_nitro::archive::Step);
exists!(parapara::nitro::archive::fit_arm9);
exists!(parapara::nitro::compression);
same!(parapara::nitro::compression::Codec = parapara_nitro::compression::Codec);
same!(parapara::nitro::compression::Effort = parapara_nitro::compression::Effort);
exists!(parapara::nitro::compression::blz_with_raw_start);
exists!(parapara::nitro::compression::detect);
exists!(parapara::nitro::graphics);
same!(parapara::nitro::graphics::Animations = parapara_nitro::graphics::Animations);
same!(parapara::nitro::graphics::Cell = parapara_nitro::graphics::Cell);
same!(parapara::nitro::graphics::Cells = parapara_nitro::graphics::Cells);
same!(parapara::nitro::graphics::Colour = parapara_nitro::graphics::Colour);
same!(parapara::nitro::graphics::ColourMode = parapara_nitro::graphics::ColourMode);
same!(parapara::nitro::graphics::Depth = parapara_nitro::graphics::Depth);
same!(parapara::nitro::graphics::Drawing = parapara_nitro::graphics::Drawing);
same!(parapara::nitro::graphics::Element = parapara_nitro::graphics::Element);
same!(parapara::nitro::graphics::Entry = parapara_nitro::graphics::Entry);
same!(parapara::nitro::graphics::Labels = parapara_nitro::graphics::Labels);
same!(parapara::nitro::graphics::Mapping = parapara_nitro::graphics::Mapping);
same!(parapara::nitro::graphics::Object = parapara_nitro::graphics::Object);
same!(parapara::nitro::graphics::Painting = parapara_nitro::graphics::Painting);
same!(parapara::nitro::graphics::Palette = parapara_nitro::graphics::Palette);
same!(parapara::nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode);
same!(['a] parapara::nitro::graphics::Playback<'a> = parapara_nitro::graphics::Playback<'a>);
same!(parapara::nitro::graphics::Screen = parapara_nitro::graphics::Screen);
same!(parapara::nitro::graphics::ScreenKind = parapara_nitro::graphics::ScreenKind);
same!(parapara::nitro::graphics::Sequence = parapara_nitro::graphics::Sequence);
same!(parapara::nitro::graphics::Sprite = parapara_nitro::graphics::Sprite);
same!(parapara::nitro::graphics::Step = parapara_nitro::graphics::Step);
same!(parapara::nitro::graphics::Tiles = parapara_nitro::graphics::Tiles);
exists!(parapara::nitro::graphics::import);
same!(['a] parapara::nitro::graphics::import::Artwork<'a> = parapara_nitro::graphics::import::Artwork<'a>);
same!(parapara::nitro::graphics::import::Made = parapara_nitro::graphics::import::Made);
same!(parapara::nitro::graphics::import::Options = parapara_nitro::graphics::import::Options);
same!(parapara::nitro::graphics::import::Sprites = parapara_nitro::graphics::import::Sprites);
exists!(parapara::nitro::graphics::import::screen);
exists!(parapara::nitro::graphics::import::sheet);
exists!(parapara::nitro::sound);
same!(parapara::nitro::sound::Bank = parapara_nitro::sound::Bank);
same!(parapara::nitro::sound::BankRecord = parapara_nitro::sound::BankRecord);
same!([T] parapara::nitro::sound::Converted<T> = parapara_nitro::sound::Converted<T>);
same!(parapara::nitro::sound::Effect = parapara_nitro::sound::Effect);
same!(parapara::nitro::sound::Encoding = parapara_nitro::sound::Encoding);
same!(parapara::nitro::sound::Group = parapara_nitro::sound::Group);
same!(parapara::nitro::sound::GroupItem = parapara_nitro::sound::GroupItem);
same!(parapara::nitro::sound::Instrument = parapara_nitro::sound::Instrument);
same!(parapara::nitro::sound::Interpolation = parapara_nitro::sound::Interpolation);
same!(parapara::nitro::sound::Length = parapara_nitro::sound::Length);
same!(parapara::nitro::sound::Loop = parapara_nitro::sound::Loop);
same!([T] parapara::nitro::sound::Named<T> = parapara_nitro::sound::Named<T>);
same!(parapara::nitro::sound::Player = parapara_nitro::sound::Player);
same!(parapara::nitro::sound::Playing = parapara_nitro::sound::Playing);
same!(parapara::nitro::sound::Program = parapara_nitro::sound::Program);
same!(parapara::nitro::sound::Region = parapara_nitro::sound::Region);
same!(['a] parapara::nitro::sound::Render<'a> = parapara_nitro::sound::Render<'a>);
same!(parapara::nitro::sound::RenderOptions = parapara_nitro::sound::RenderOptions);
exists!(parapara::nitro::sound::SAMPLE_RATE);
same!(parapara::nitro::sound::Sdat = parapara_nitro::sound::Sdat);
same!(parapara::nitro::sound::SdatLayout = parapara_nitro::sound::SdatLayout);
same!(parapara::nitro::sound::Sequence = parapara_nitro::sound::Sequence);
same!(parapara::nitro::sound::SequenceArchive = parapara_nitro::sound::SequenceArchive);
same!(parapara::nitro::sound::SequenceArchiveRecord = parapara_nitro::sound::SequenceArchiveRecord);
same!(parapara::nitro::sound::SequenceRecord = parapara_nitro::sound::SequenceRecord);
same!(parapara::nitro::sound::Song = parapara_nitro::sound::Song);
same!(parapara::nitro::sound::Stream = parapara_nitro::sound::Stream);
same!(parapara::nitro::sound::StreamPlayer = parapara_nitro::sound::StreamPlayer);
same!(parapara::nitro::sound::StreamRecord = parapara_nitro::sound::StreamRecord);
same!(parapara::nitro::sound::Timing = parapara_nitro::sound::Timing);
same!(parapara::nitro::sound::Tone = parapara_nitro::sound::Tone);
same!(parapara::nitro::sound::Wave = parapara_nitro::sound::Wave);
same!(parapara::nitro::sound::WaveArchive = parapara_nitro::sound::WaveArchive);
same!(parapara::nitro::sound::WaveArchiveRecord = parapara_nitro::sound::WaveArchiveRecord);

exists!(parapara::notes);

fields!(parapara::notes::Authorship = parapara::notes::Authorship { name: Option<String>, id: Option<String>, from: Option<std::path::PathBuf>, date: Option<parapara_flipnote::Timestamp> } ..);
implements!([] parapara::notes::Authorship: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

implements!([] parapara::notes::Colours: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara::notes::CreateOptions = parapara::notes::CreateOptions { fps: Option<f64>, split: bool, kind: Option<parapara_flipnote::NoteKind>, settings: parapara::notes::Settings } ..);
implements!([] parapara::notes::CreateOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::notes::EditOptions = parapara::notes::EditOptions { speed: Option<parapara_flipnote::Speed>, frames: Vec<std::ops::RangeInclusive<usize>>, paper: Option<parapara::notes::Ink>, pens: Vec<(usize, Vec<parapara::notes::Ink>)>, layers_visible: Vec<(usize, bool)>, trim: Option<std::ops::RangeInclusive<usize>>, delete: Vec<std::ops::RangeInclusive<usize>>, insert: Vec<(usize, std::path::PathBuf)>, append: Vec<std::path::PathBuf>, reverse: bool, remove_tracks: Vec<parapara_flipnote::Track>, settings: parapara::notes::Settings, set: Vec<(String, String)> } ..);
implements!([] parapara::notes::EditOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::notes::Finish = parapara::notes::Finish { key: Option<parapara_flipnote::PrivateKey>, ignore_limits: bool } ..);
implements!([] parapara::notes::Finish: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

value!(parapara::notes::Ink = parapara::notes::Ink::White);
value!(parapara::notes::Ink = parapara::notes::Ink::Black);
value!(parapara::notes::Ink = parapara::notes::Ink::Red);
value!(parapara::notes::Ink = parapara::notes::Ink::Yellow);
value!(parapara::notes::Ink = parapara::notes::Ink::Green);
value!(parapara::notes::Ink = parapara::notes::Ink::Blue);
value!(parapara::notes::Ink = parapara::notes::Ink::None);
value!(parapara::notes::Ink = parapara::notes::Ink::Inverse);
implements!([] parapara::notes::Ink: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara::notes::Look = parapara::notes::Look { fit: parapara_media::import::Fit, dither: parapara_media::import::Dither, colours: parapara::notes::Colours } ..);
implements!([] parapara::notes::Look: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

value!(parapara::notes::Music = parapara::notes::Music::Own);
value!(parapara::notes::Music = parapara::notes::Music::Silence);
fields!(parapara::notes::Music = parapara::notes::Music::File { 0: std::path::PathBuf });
implements!([] parapara::notes::Music: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara::notes::RepairOptions = parapara::notes::RepairOptions { drop_lost: bool, finish: parapara::notes::Finish } ..);
implements!([] parapara::notes::RepairOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

fields!(parapara::notes::Repaired = parapara::notes::Repaired { path: std::path::PathBuf, frame_count: usize, frames_saved: usize, losses: Vec<parapara_core::Error>, corrections: Vec<parapara_core::Error> } ..);
implements!([] parapara::notes::Repaired: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara::notes::Settings = parapara::notes::Settings { looping: Option<bool>, locked: Option<bool>, thumbnail_frame: Option<usize>, music: parapara::notes::Music, effects: Vec<(parapara_flipnote::Track, std::path::PathBuf)>, triggers: Vec<(parapara_flipnote::Track, Vec<std::ops::RangeInclusive<usize>>)>, look: parapara::notes::Look, author: parapara::notes::Authorship, console: Option<parapara_flipnote::ConsoleId>, finish: parapara::notes::Finish } ..);
implements!([] parapara::notes::Settings: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

call!(fn(a: &[impl AsRef<std::path::Path>], b: &parapara::Output, c: &parapara::notes::CreateOptions, d: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<Vec<std::path::PathBuf>> = parapara::notes::create);

call!(fn(a: &parapara::Input, b: &parapara::Output, c: &parapara::notes::EditOptions, d: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<std::path::PathBuf> = parapara::notes::edit);

value!(fn(&std::path::Path) -> parapara_core::Result<parapara::Input> = parapara::notes::open_damaged);

value!(fn(&str) -> parapara_core::Result<parapara_flipnote::Timestamp> = parapara::notes::parse_date);

value!(fn(&std::path::Path) -> parapara_core::Result<parapara_flipnote::PrivateKey> = parapara::notes::read_private_key);

value!(fn(&std::path::Path) -> parapara_core::Result<parapara_flipnote::PublicKey> = parapara::notes::read_public_key);

call!(fn(a: &parapara::Input, b: &parapara::Output, c: &parapara::notes::RepairOptions, d: impl Fn(&parapara_core::Error)) -> parapara_core::Result<parapara::notes::Repaired> = parapara::notes::repair);

call!(fn(a: impl std::fmt::Display) -> String = parapara::printable);

exists!(parapara::recover);

fields!(['a] parapara::recover::Event<'a> = parapara::recover::Event::Found { 0: &'a parapara::recover::Finding });
fields!(['a] parapara::recover::Event<'a> = parapara::recover::Event::Warning { 0: &'a parapara_core::Error });
fields!(['a] parapara::recover::Event<'a> = parapara::recover::Event::Searched { 0: u64, 1: u64 });
implements!(['a] parapara::recover::Event<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug);

fields!(parapara::recover::Finding = parapara::recover::Finding { name: String, state: parapara::recover::State, method: parapara::recover::Method, offset: Option<u64>, size: u64, fragments: usize, source: Option<std::path::PathBuf>, path: Option<std::path::PathBuf>, existed: bool, remarks: Vec<String> } ..);
implements!([] parapara::recover::Finding: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

value!(parapara::recover::Method = parapara::recover::Method::File);
value!(parapara::recover::Method = parapara::recover::Method::Deleted);
value!(parapara::recover::Method = parapara::recover::Method::Carved);
value!(fn(parapara::recover::Method) -> &'static str = parapara::recover::Method::name);
implements!([] parapara::recover::Method: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

value!(parapara::recover::State = parapara::recover::State::Intact);
value!(parapara::recover::State = parapara::recover::State::Unsigned);
value!(parapara::recover::State = parapara::recover::State::Partial);
value!(parapara::recover::State = parapara::recover::State::Lost);
value!(fn(parapara::recover::State) -> &'static str = parapara::recover::State::name);
implements!([] parapara::recover::State: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord);

fields!(parapara::recover::Summary = parapara::recover::Summary { duplicates: usize, existing: usize, unreadable: Vec<std::ops::Range<u64>> } ..);
value!(fn(&parapara::recover::Summary, parapara::recover::State) -> usize = parapara::recover::Summary::count);
value!(fn(&parapara::recover::Summary) -> usize = parapara::recover::Summary::saved);
implements!([] parapara::recover::Summary: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + std::fmt::Display);

call!(fn(a: &std::path::Path, b: &parapara::Output, c: impl Fn(parapara::recover::Event<'_>)) -> parapara_core::Result<parapara::recover::Summary> = parapara::recover::run);

exists!(parapara::unpacked);

fields!(parapara::unpacked::PackOptions = parapara::unpacked::PackOptions { finish: parapara::notes::Finish, format: Option<parapara::Format>, base: Option<std::path::PathBuf> } ..);
implements!([] parapara::unpacked::PackOptions: Send + Sync + Unpin + Debug + Clone + Default);

fields!(parapara::unpacked::UnpackOptions = parapara::unpacked::UnpackOptions { recursive: bool } ..);
implements!([] parapara::unpacked::UnpackOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

call!(fn(a: &std::path::Path, b: &parapara::Output, c: &parapara::unpacked::PackOptions, d: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<std::path::PathBuf> = parapara::unpacked::pack);

call!(fn(a: &parapara::Input, b: &std::path::Path, c: &std::path::Path, d: &parapara::Output, e: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<std::path::PathBuf> = parapara::unpacked::replace);

call!(fn(a: &parapara::Input, b: &parapara::Output, c: &parapara::unpacked::UnpackOptions, d: impl Fn(&parapara_core::Error) + Sync) -> parapara_core::Result<std::path::PathBuf> = parapara::unpacked::unpack);

exists!(parapara::viewer);

fields!(parapara::viewer::Gallery = parapara::viewer::Gallery { notes: usize, converted: usize, failures: Vec<(std::path::PathBuf, parapara_core::Error)>, removed: usize } ..);
implements!([] parapara::viewer::Gallery: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default);

value!(fn(&std::path::Path, u16) -> parapara_core::Result<parapara::viewer::Server> = parapara::viewer::Server::bind);
value!(fn(&parapara::viewer::Server) -> String = parapara::viewer::Server::url);
value!(fn(&parapara::viewer::Server) -> ! = parapara::viewer::Server::run);
implements!([] parapara::viewer::Server: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

call!(fn(a: &std::path::Path, b: &parapara::card::Filter, c: &parapara::Output, d: impl Fn(usize) + Sync) -> parapara_core::Result<parapara::viewer::Gallery> = parapara::viewer::gallery);

implementable!(parapara_core::Animation { fn info(self: &Self) -> &parapara_core::AnimationInfo; fn frame(self: &mut Self, _: usize) -> parapara_core::Result<parapara_core::Frame<'_>>; });
value!(Option<&dyn parapara_core::Animation> = None);
value!(for<'s> fn(&'s Own) -> &'s parapara_core::AnimationInfo = <Own as parapara_core::Animation>::info);
value!(for<'s> fn(&'s mut Own, usize) -> parapara_core::Result<parapara_core::Frame<'s>> = <Own as parapara_core::Animation>::frame);

fields!(parapara_core::AnimationInfo = parapara_core::AnimationInfo { width: usize, height: usize, palette: Vec<parapara_core::Rgba>, durations: Vec<u32>, looping: bool });
value!(fn(&parapara_core::AnimationInfo) -> u64 = parapara_core::AnimationInfo::ticks);
implements!([] parapara_core::AnimationInfo: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

call!(fn(a: parapara_core::ErrorKind, b: impl Into<String>) -> parapara_core::Error = parapara_core::Error::new);
call!(fn(a: impl Into<String>) -> parapara_core::Error = parapara_core::Error::malformed);
call!(fn(a: impl Into<String>) -> parapara_core::Error = parapara_core::Error::unsupported);
call!(fn(a: impl Into<String>) -> parapara_core::Error = parapara_core::Error::over_limit);
call!(fn(a: impl Into<String>) -> parapara_core::Error = parapara_core::Error::request);
call!(fn(a: parapara_core::Error, b: impl Into<String>, c: usize) -> parapara_core::Error = parapara_core::Error::at);
call!(fn(a: parapara_core::Error, b: impl std::fmt::Display, c: impl std::fmt::Display) -> parapara_core::Error = parapara_core::Error::expected);
call!(fn(a: parapara_core::Error, b: impl Into<String>) -> parapara_core::Error = parapara_core::Error::advising);
call!(fn(a: parapara_core::Error, b: impl std::fmt::Display) -> parapara_core::Error = parapara_core::Error::within);
value!(fn(&parapara_core::Error) -> parapara_core::ErrorKind = parapara_core::Error::kind);
value!(for<'s> fn(&'s parapara_core::Error) -> Option<(&'s str, u64)> = parapara_core::Error::field);
value!(for<'s> fn(&'s parapara_core::Error) -> Option<(&'s str, &'s str)> = parapara_core::Error::values);
implements!([] parapara_core::Error: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + std::fmt::Display + std::error::Error + From<std::io::Error>);

value!(parapara_core::ErrorKind = parapara_core::ErrorKind::Malformed);
value!(parapara_core::ErrorKind = parapara_core::ErrorKind::Unsupported);
value!(parapara_core::ErrorKind = parapara_core::ErrorKind::OverLimit);
value!(parapara_core::ErrorKind = parapara_core::ErrorKind::Request);
fields!(parapara_core::ErrorKind = parapara_core::ErrorKind::Io { 0: std::io::ErrorKind });
implements!([] parapara_core::ErrorKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_core::Fault = parapara_core::Fault { severity: parapara_core::Severity, error: parapara_core::Error } ..);
implements!([] parapara_core::Fault: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

call!(['s] fn(a: &'s parapara_core::Faults) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = &'s parapara_core::Fault> = parapara_core::Faults::iter);
value!(fn(&parapara_core::Faults) -> bool = parapara_core::Faults::is_damaged);
value!(for<'s> fn(&'s parapara_core::Faults) -> Option<&'s parapara_core::Error> = parapara_core::Faults::first_fatal);
implements!([] parapara_core::Faults: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(['a] parapara_core::Frame<'a> = parapara_core::Frame { pixels: &'a [u8], changed_rows: std::ops::Range<usize>, shift: (i32, i32) });
implements!(['a] parapara_core::Frame<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara_core::Pcm = parapara_core::Pcm { rate: u32, channels: u16, samples: Vec<i16> });
implements!([] parapara_core::Pcm: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_core::Picture = parapara_core::Picture { width: usize, height: usize, pixels: Vec<u8>, palette: Vec<parapara_core::Rgba> });
implements!([] parapara_core::Picture: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_core::Rate = parapara_core::Rate { samples: u32, seconds: u32 });
call!(const fn(a: u32) -> parapara_core::Rate = parapara_core::Rate::hertz);
value!(fn(parapara_core::Rate) -> f64 = parapara_core::Rate::as_f64);
implements!([] parapara_core::Rate: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

same!([T, E] parapara_core::Result<T, E> = std::result::Result<T, E>);

same!(parapara_core::Rgba = [u8; 4]);

value!(parapara_core::Severity = parapara_core::Severity::Warning);
value!(parapara_core::Severity = parapara_core::Severity::Damage);
value!(parapara_core::Severity = parapara_core::Severity::Fatal);
value!(fn(parapara_core::Severity) -> &'static str = parapara_core::Severity::name);
implements!([] parapara_core::Severity: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_core::Slideshow = parapara_core::Slideshow { info: parapara_core::AnimationInfo, frames: Vec<Vec<u8>> });
implements!([] parapara_core::Slideshow: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + parapara_core::Animation);

fields!(parapara_core::Soundtrack = parapara_core::Soundtrack { voices: Vec<parapara_core::Voice>, window: std::ops::Range<u64> });
implements!([] parapara_core::Soundtrack: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

implementable!(parapara_core::Source { fn size(self: &Self) -> u64; fn read_at(self: &Self, _: u64, _: &mut [u8]) -> parapara_core::Result<()>; });
value!(Option<&dyn parapara_core::Source> = None);
value!(fn(&Own) -> u64 = <Own as parapara_core::Source>::size);
value!(fn(&Own, u64, &mut [u8]) -> parapara_core::Result<()> = <Own as parapara_core::Source>::read_at);
value!(fn(&Own, &std::ops::Range<u64>, &str) -> parapara_core::Result<()> = <Own as parapara_core::Source>::check_range);
value!(fn(&Own, std::ops::Range<u64>, &str) -> parapara_core::Result<Vec<u8>> = <Own as parapara_core::Source>::read_range);
implements!([T: AsRef<[u8]> + Sync] T: parapara_core::Source);

constant!(u32 = parapara_core::TICKS_PER_SECOND);

fields!(parapara_core::Voice = parapara_core::Voice { samples: Vec<i16>, rate: parapara_core::Rate, starts: Vec<u64> });
implements!([] parapara_core::Voice: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_flipnote::Author = parapara_flipnote::Author { name: String, id: String, region: Option<parapara_flipnote::Region>, filename: String } ..);
value!(fn(&parapara_flipnote::Author) -> String = parapara_flipnote::Author::display_name);
implements!([] parapara_flipnote::Author: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_flipnote::Authors = parapara_flipnote::Authors { root: parapara_flipnote::Author, parent: parapara_flipnote::Author, current: parapara_flipnote::Author });
implements!([] parapara_flipnote::Authors: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_flipnote::ConsoleId = parapara_flipnote::ConsoleId { 0: u64 });
value!(fn(parapara_flipnote::ConsoleId) -> Option<parapara_flipnote::Region> = parapara_flipnote::ConsoleId::region);
implements!([] parapara_flipnote::ConsoleId: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);
implements!([] parapara_flipnote::kwz::Id: From<parapara_flipnote::ConsoleId>);

fields!(parapara_flipnote::Metadata = parapara_flipnote::Metadata { kind: parapara_flipnote::NoteKind, width: usize, height: usize, frame_count: usize, speed: parapara_flipnote::Speed, bgm_speed: parapara_flipnote::Speed, looping: bool, locked: bool, layers_visible: Vec<bool>, thumbnail_frame: usize, authors: parapara_flipnote::Authors, dsi_authors: Option<parapara_flipnote::Authors>, created: Option<parapara_flipnote::Timestamp>, modified: parapara_flipnote::Timestamp, tracks: Vec<(parapara_flipnote::Track, usize)> } ..);
value!(fn(&parapara_flipnote::Metadata) -> [usize; 4] = parapara_flipnote::Metadata::drawn_area);
value!(fn(&parapara_flipnote::Metadata) -> f64 = parapara_flipnote::Metadata::seconds);
implements!([] parapara_flipnote::Metadata: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(['a] fn(&'a [u8]) -> parapara_core::Result<parapara_flipnote::Note<'a>> = parapara_flipnote::Note::parse);
value!(['a] fn(&dyn parapara_core::Source) -> parapara_core::Result<parapara_flipnote::Metadata> = parapara_flipnote::Note::read_metadata);
value!(['a] fn(&[u8]) -> parapara_core::Faults = parapara_flipnote::Note::check);
value!(['a] fn(parapara_flipnote::Note<'a>) -> parapara_flipnote::Note<'a> = parapara_flipnote::Note::with_sound_as_stored);
value!(['a] for<'s> fn(&'s parapara_flipnote::Note<'a>) -> Option<&'s [u8]> = parapara_flipnote::Note::thumbnail_jpeg);
value!(['a] for<'s> fn(&'s parapara_flipnote::Note<'a>) -> &'s parapara_flipnote::Metadata = parapara_flipnote::Note::metadata);
value!(['a] for<'s> fn(&'s parapara_flipnote::Note<'a>) -> &'s parapara_core::Faults = parapara_flipnote::Note::faults);
call!(['s, 'a] fn(a: &'s parapara_flipnote::Note<'a>, b: &parapara_flipnote::Selection) -> parapara_core::Result<impl Unpin + parapara_core::Animation + 's> = parapara_flipnote::Note::animation);
value!(['a] fn(&parapara_flipnote::Note<'a>) -> parapara_core::Picture = parapara_flipnote::Note::thumbnail);
value!(['a] fn(&parapara_flipnote::Note<'a>, parapara_flipnote::Track) -> Option<parapara_core::Pcm> = parapara_flipnote::Note::track);
call!(['a] fn(a: &parapara_flipnote::Note<'a>, b: parapara_flipnote::Track) -> impl Send + Sync + Unpin + Iterator<Item = usize> = parapara_flipnote::Note::effect_frames);
value!(['a] fn(&parapara_flipnote::Note<'a>, &parapara_flipnote::Selection) -> parapara_core::Result<parapara_core::Soundtrack> = parapara_flipnote::Note::soundtrack);
value!(['a] fn(&parapara_flipnote::Note<'a>, Option<&parapara_flipnote::PublicKey>) -> parapara_flipnote::Signature = parapara_flipnote::Note::signature);
value!(['a] fn(&parapara_flipnote::Note<'a>, Option<&str>, Option<parapara_flipnote::ConsoleId>, Option<&parapara_flipnote::PublicKey>) -> parapara_flipnote::Verdict = parapara_flipnote::Note::verdict);
implements!(['a] parapara_flipnote::Note<'a>: Send + Sync + Unpin);

value!(parapara_flipnote::NoteKind = parapara_flipnote::NoteKind::Ppm);
value!(parapara_flipnote::NoteKind = parapara_flipnote::NoteKind::Kwz);
value!(parapara_flipnote::NoteKind = parapara_flipnote::NoteKind::Comment);
value!(parapara_flipnote::NoteKind = parapara_flipnote::NoteKind::Icon);
implements!([] parapara_flipnote::NoteKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::PrivateKey> = parapara_flipnote::PrivateKey::from_bytes);
value!(fn(&parapara_flipnote::PrivateKey) -> parapara_flipnote::PublicKey = parapara_flipnote::PrivateKey::public_key);
implements!([] parapara_flipnote::PrivateKey: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::PublicKey> = parapara_flipnote::PublicKey::from_bytes);
value!(fn(&parapara_flipnote::PublicKey) -> usize = parapara_flipnote::PublicKey::bits);
implements!([] parapara_flipnote::PublicKey: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

value!(parapara_flipnote::Region = parapara_flipnote::Region::Japan);
value!(parapara_flipnote::Region = parapara_flipnote::Region::Americas);
value!(parapara_flipnote::Region = parapara_flipnote::Region::Europe);
value!(fn(parapara_flipnote::Region) -> &'static str = parapara_flipnote::Region::name);
implements!([] parapara_flipnote::Region: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!([D] parapara_flipnote::Salvage<D> = parapara_flipnote::Salvage { draft: D, frame_count: usize, lost_frames: Vec<std::ops::Range<usize>>, losses: Vec<parapara_core::Error>, corrections: Vec<parapara_core::Error> } ..);
implements!([D: Send] parapara_flipnote::Salvage<D>: Send);
implements!([D: Sync] parapara_flipnote::Salvage<D>: Sync);
implements!([D: Unpin] parapara_flipnote::Salvage<D>: Unpin);
implements!([D: UnwindSafe] parapara_flipnote::Salvage<D>: UnwindSafe);
implements!([D: RefUnwindSafe] parapara_flipnote::Salvage<D>: RefUnwindSafe);
implements!([D: Debug] parapara_flipnote::Salvage<D>: Debug);
implements!([D: Clone] parapara_flipnote::Salvage<D>: Clone);

fields!(parapara_flipnote::Selection = parapara_flipnote::Selection { frames: Option<std::ops::Range<usize>>, layers: Option<Vec<usize>>, transparent_paper: bool, crop: bool } ..);
implements!([] parapara_flipnote::Selection: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

value!(parapara_flipnote::Signature = parapara_flipnote::Signature::Valid);
value!(parapara_flipnote::Signature = parapara_flipnote::Signature::Invalid);
value!(parapara_flipnote::Signature = parapara_flipnote::Signature::Absent);
complete!(parapara_flipnote::Signature = parapara_flipnote::Signature::Valid | parapara_flipnote::Signature::Invalid | parapara_flipnote::Signature::Absent);
value!(fn(parapara_flipnote::Signature) -> &'static str = parapara_flipnote::Signature::name);
implements!([] parapara_flipnote::Signature: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

constant!([parapara_flipnote::Speed; 8] = parapara_flipnote::Speed::DSI);
constant!([parapara_flipnote::Speed; 11] = parapara_flipnote::Speed::THREE_DS);
value!(fn(parapara_flipnote::Speed) -> f64 = parapara_flipnote::Speed::fps);
value!(fn(parapara_flipnote::Speed) -> u32 = parapara_flipnote::Speed::ticks);
implements!([] parapara_flipnote::Speed: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_flipnote::Timestamp = parapara_flipnote::Timestamp { 0: u32 });
implements!([] parapara_flipnote::Timestamp: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord);

value!(parapara_flipnote::Track = parapara_flipnote::Track::Bgm);
value!(parapara_flipnote::Track = parapara_flipnote::Track::Se1);
value!(parapara_flipnote::Track = parapara_flipnote::Track::Se2);
value!(parapara_flipnote::Track = parapara_flipnote::Track::Se3);
value!(parapara_flipnote::Track = parapara_flipnote::Track::Se4);
complete!(parapara_flipnote::Track = parapara_flipnote::Track::Bgm | parapara_flipnote::Track::Se1 | parapara_flipnote::Track::Se2 | parapara_flipnote::Track::Se3 | parapara_flipnote::Track::Se4);
constant!([parapara_flipnote::Track; 5] = parapara_flipnote::Track::ALL);
value!(fn(parapara_flipnote::Track) -> &'static str = parapara_flipnote::Track::name);
implements!([] parapara_flipnote::Track: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + PartialOrd + Ord + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara_flipnote::Verdict = parapara_flipnote::Verdict { signature: parapara_flipnote::Signature, objections: Vec<parapara_core::Error> } ..);
implements!([] parapara_flipnote::Verdict: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

exists!(parapara_flipnote::card);

call!(fn(a: impl Into<Vec<u8>>) -> parapara_core::Result<parapara_flipnote::card::Entry> = parapara_flipnote::card::Entry::new);
value!(fn(&parapara_flipnote::card::Entry) -> String = parapara_flipnote::card::Entry::text);
implements!([] parapara_flipnote::card::Entry: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);

value!(parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::Numbered);
value!(parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::User);
value!(parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::Backup);
value!(parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::Gif);
value!(parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::Console);
value!(fn(&str) -> parapara_flipnote::card::FolderKind = parapara_flipnote::card::FolderKind::of);
value!(fn(parapara_flipnote::card::FolderKind) -> &'static str = parapara_flipnote::card::FolderKind::name);
implements!([] parapara_flipnote::card::FolderKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_flipnote::card::List = parapara_flipnote::card::List { entries: Vec<parapara_flipnote::card::Entry>, size: usize, open_ended: bool, wrong_checksum: Option<u16>, padding: Vec<u8> } ..);
value!(fn(parapara_flipnote::card::ListKind) -> parapara_flipnote::card::List = parapara_flipnote::card::List::new);
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::card::List> = parapara_flipnote::card::List::parse);
value!(fn(&parapara_flipnote::card::List) -> u16 = parapara_flipnote::card::List::checksum);
value!(fn(&parapara_flipnote::card::List, Option<parapara_flipnote::card::ListKind>) -> parapara_core::Faults = parapara_flipnote::card::List::faults);
value!(fn(&parapara_flipnote::card::List) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::card::List::to_bytes);
implements!([] parapara_flipnote::card::List: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(parapara_flipnote::card::ListKind = parapara_flipnote::card::ListKind::Folder);
fields!(parapara_flipnote::card::ListKind = parapara_flipnote::card::ListKind::Sticker { 0: parapara_flipnote::card::Sticker });
value!(parapara_flipnote::card::ListKind = parapara_flipnote::card::ListKind::Recent);
value!(parapara_flipnote::card::ListKind = parapara_flipnote::card::ListKind::Console);
call!(fn() -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = parapara_flipnote::card::ListKind> = parapara_flipnote::card::ListKind::all);
value!(fn(&str) -> Option<parapara_flipnote::card::ListKind> = parapara_flipnote::card::ListKind::named);
value!(fn(parapara_flipnote::card::ListKind) -> &'static str = parapara_flipnote::card::ListKind::file_name);
value!(fn(parapara_flipnote::card::ListKind) -> usize = parapara_flipnote::card::ListKind::size);
implements!([] parapara_flipnote::card::ListKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::fmt::Display);

fields!(parapara_flipnote::card::Options = parapara_flipnote::card::Options { wrong_checksum: Option<u16> } ..);
constant!(&str = parapara_flipnote::card::Options::FILE_NAME);
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::card::Options> = parapara_flipnote::card::Options::parse);
value!(fn(&parapara_flipnote::card::Options) -> u16 = parapara_flipnote::card::Options::checksum);
value!(fn(&parapara_flipnote::card::Options) -> parapara_flipnote::ConsoleId = parapara_flipnote::card::Options::id);
call!(fn(a: &parapara_flipnote::card::Options) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = (&'static str, parapara_flipnote::card::Setting)> = parapara_flipnote::card::Options::settings);
value!(fn(&mut parapara_flipnote::card::Options, &str, &str) -> parapara_core::Result<()> = parapara_flipnote::card::Options::set);
value!(fn(&parapara_flipnote::card::Options) -> parapara_core::Faults = parapara_flipnote::card::Options::faults);
value!(fn(&parapara_flipnote::card::Options) -> Vec<u8> = parapara_flipnote::card::Options::to_bytes);
implements!([] parapara_flipnote::card::Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_flipnote::card::Setting = parapara_flipnote::card::Setting::Switch { 0: bool });
fields!(parapara_flipnote::card::Setting = parapara_flipnote::card::Setting::Number { 0: u8 });
fields!(parapara_flipnote::card::Setting = parapara_flipnote::card::Setting::Text { 0: String });
fields!(parapara_flipnote::card::Setting = parapara_flipnote::card::Setting::Unknown { 0: Vec<u8> });
implements!([] parapara_flipnote::card::Setting: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + std::fmt::Display);

value!(parapara_flipnote::card::Sticker = parapara_flipnote::card::Sticker::Heart);
value!(parapara_flipnote::card::Sticker = parapara_flipnote::card::Sticker::Crown);
value!(parapara_flipnote::card::Sticker = parapara_flipnote::card::Sticker::Music);
value!(parapara_flipnote::card::Sticker = parapara_flipnote::card::Sticker::Skull);
complete!(parapara_flipnote::card::Sticker = parapara_flipnote::card::Sticker::Heart | parapara_flipnote::card::Sticker::Crown | parapara_flipnote::card::Sticker::Music | parapara_flipnote::card::Sticker::Skull);
constant!([parapara_flipnote::card::Sticker; 4] = parapara_flipnote::card::Sticker::ALL);
value!(fn(parapara_flipnote::card::Sticker) -> &'static str = parapara_flipnote::card::Sticker::name);
implements!([] parapara_flipnote::card::Sticker: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

value!(fn(parapara_flipnote::Region) -> &'static str = parapara_flipnote::card::app_folder);

value!(fn(&str) -> Option<parapara_flipnote::Region> = parapara_flipnote::card::app_region);

exists!(parapara_flipnote::hatena);

fields!(parapara_flipnote::hatena::Embedded = parapara_flipnote::hatena::Embedded { extension: &'static str, bytes: Vec<u8> });
implements!([] parapara_flipnote::hatena::Embedded: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_flipnote::hatena::Field = parapara_flipnote::hatena::Field::Plain { 0: String });
fields!(parapara_flipnote::hatena::Field = parapara_flipnote::hatena::Field::Label { 0: String });
complete!(parapara_flipnote::hatena::Field = parapara_flipnote::hatena::Field::Plain | parapara_flipnote::hatena::Field::Label);
value!(for<'s> fn(&'s parapara_flipnote::hatena::Field) -> &'s str = parapara_flipnote::hatena::Field::text);
implements!([] parapara_flipnote::hatena::Field: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(fn(&[u8], parapara_flipnote::hatena::ImageKind) -> parapara_core::Result<parapara_flipnote::hatena::Image> = parapara_flipnote::hatena::Image::parse);
value!(fn(&parapara_flipnote::hatena::Image) -> usize = parapara_flipnote::hatena::Image::stored_pixels);
value!(fn(&parapara_flipnote::hatena::Image, Option<usize>, Option<usize>) -> (usize, usize) = parapara_flipnote::hatena::Image::size);
value!(fn(&parapara_flipnote::hatena::Image, usize, usize) -> parapara_core::Result<Vec<parapara_core::Rgba>> = parapara_flipnote::hatena::Image::cropped);
value!(fn(parapara_flipnote::hatena::ImageKind, usize, &[parapara_core::Rgba]) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::hatena::Image::encode);
implements!([] parapara_flipnote::hatena::Image: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(parapara_flipnote::hatena::ImageKind = parapara_flipnote::hatena::ImageKind::Ntft);
value!(parapara_flipnote::hatena::ImageKind = parapara_flipnote::hatena::ImageKind::Npf);
value!(parapara_flipnote::hatena::ImageKind = parapara_flipnote::hatena::ImageKind::Nbf);
implements!([] parapara_flipnote::hatena::ImageKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

constant!(&[u8; 4] = parapara_flipnote::hatena::MAGIC);

fields!(parapara_flipnote::hatena::Menu = parapara_flipnote::hatena::Menu { rows: Vec<parapara_flipnote::hatena::Row>, files: Option<Vec<parapara_flipnote::hatena::Embedded>>, padding: Vec<Vec<u8>> });
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::hatena::Menu> = parapara_flipnote::hatena::Menu::parse);
value!(fn(&parapara_flipnote::hatena::Menu) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::hatena::Menu::to_bytes);
call!(['s] fn(a: &'s parapara_flipnote::hatena::Menu, b: u8) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = &'s [parapara_flipnote::hatena::Field]> = parapara_flipnote::hatena::Menu::rows_of);
implements!([] parapara_flipnote::hatena::Menu: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_flipnote::hatena::Preview = parapara_flipnote::hatena::Preview { frame_count: usize, locked: bool, thumbnail_frame: usize, authors: parapara_flipnote::Authors, modified: parapara_flipnote::Timestamp, thumbnail: parapara_core::Picture } ..);
constant!(usize = parapara_flipnote::hatena::Preview::SIZE);
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::hatena::Preview> = parapara_flipnote::hatena::Preview::parse);
implements!([] parapara_flipnote::hatena::Preview: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

same!(parapara_flipnote::hatena::Row = Vec<parapara_flipnote::hatena::Field>);

exists!(parapara_flipnote::kwz);

value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::White);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::Black);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::Red);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::Yellow);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::Green);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::Blue);
value!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::None);
complete!(parapara_flipnote::kwz::Colour = parapara_flipnote::kwz::Colour::White | parapara_flipnote::kwz::Colour::Black | parapara_flipnote::kwz::Colour::Red | parapara_flipnote::kwz::Colour::Yellow | parapara_flipnote::kwz::Colour::Green | parapara_flipnote::kwz::Colour::Blue | parapara_flipnote::kwz::Colour::None);
constant!([parapara_flipnote::kwz::Colour; 7] = parapara_flipnote::kwz::Colour::ALL);
implements!([] parapara_flipnote::kwz::Colour: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::Authors = parapara_flipnote::kwz::Draft::authors);
value!(fn(&mut parapara_flipnote::kwz::Draft, &parapara_flipnote::Authors) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_authors);
value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::Timestamp = parapara_flipnote::kwz::Draft::created);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Timestamp) = parapara_flipnote::kwz::Draft::set_created);
value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::Timestamp = parapara_flipnote::kwz::Draft::modified);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Timestamp) = parapara_flipnote::kwz::Draft::set_modified);
value!(fn(&mut parapara_flipnote::kwz::Draft, &str, parapara_flipnote::kwz::Id, parapara_flipnote::Timestamp) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::save_as);
value!(fn(&mut parapara_flipnote::kwz::Draft, u64) = parapara_flipnote::kwz::Draft::rename);
value!(fn(&parapara_flipnote::kwz::Draft) -> String = parapara_flipnote::kwz::Draft::name_on_disk);
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::kwz::Draft> = parapara_flipnote::kwz::Draft::from_bytes);
value!(fn(&[u8], bool) -> parapara_core::Result<parapara_flipnote::Salvage<parapara_flipnote::kwz::Draft>> = parapara_flipnote::kwz::Draft::salvage);
value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::Speed = parapara_flipnote::kwz::Draft::bgm_speed);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Speed) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_bgm_speed);
value!(fn(&parapara_flipnote::kwz::Draft, parapara_flipnote::Track) -> Option<parapara_core::Pcm> = parapara_flipnote::kwz::Draft::track);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Track, &[i16]) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_track);
value!(fn(&parapara_flipnote::kwz::Draft, parapara_flipnote::kwz::JpegEncoder) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::kwz::Draft::to_bytes);
value!(fn(&parapara_flipnote::kwz::Draft) -> bool = parapara_flipnote::kwz::Draft::is_unchanged);
value!(fn(&parapara_flipnote::kwz::Draft, &parapara_flipnote::PrivateKey, parapara_flipnote::kwz::JpegEncoder) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::kwz::Draft::to_signed_bytes);
constant!(usize = parapara_flipnote::kwz::Draft::MOST_FRAMES);
value!(fn(&str, parapara_flipnote::kwz::Id, parapara_flipnote::Timestamp) -> parapara_core::Result<parapara_flipnote::kwz::Draft> = parapara_flipnote::kwz::Draft::new);
value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::NoteKind = parapara_flipnote::kwz::Draft::kind);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::NoteKind) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_kind);
value!(fn(&parapara_flipnote::kwz::Draft) -> parapara_flipnote::Speed = parapara_flipnote::kwz::Draft::speed);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Speed) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_speed);
value!(fn(&parapara_flipnote::kwz::Draft) -> bool = parapara_flipnote::kwz::Draft::looping);
value!(fn(&mut parapara_flipnote::kwz::Draft, bool) = parapara_flipnote::kwz::Draft::set_looping);
value!(fn(&parapara_flipnote::kwz::Draft) -> bool = parapara_flipnote::kwz::Draft::locked);
value!(fn(&mut parapara_flipnote::kwz::Draft, bool) = parapara_flipnote::kwz::Draft::set_locked);
value!(fn(&parapara_flipnote::kwz::Draft) -> [bool; 3] = parapara_flipnote::kwz::Draft::layers_visible);
value!(fn(&mut parapara_flipnote::kwz::Draft, [bool; 3]) = parapara_flipnote::kwz::Draft::set_layers_visible);
value!(fn(&parapara_flipnote::kwz::Draft) -> usize = parapara_flipnote::kwz::Draft::thumbnail_frame);
value!(fn(&mut parapara_flipnote::kwz::Draft, usize) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::set_thumbnail_frame);
value!(for<'s> fn(&'s parapara_flipnote::kwz::Draft) -> &'s [parapara_flipnote::kwz::Frame] = parapara_flipnote::kwz::Draft::frames);
value!(for<'s> fn(&'s mut parapara_flipnote::kwz::Draft) -> &'s mut [parapara_flipnote::kwz::Frame] = parapara_flipnote::kwz::Draft::frames_mut);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::kwz::Frame) = parapara_flipnote::kwz::Draft::push);
call!(fn(a: &mut parapara_flipnote::kwz::Draft, b: usize, c: impl IntoIterator<Item = parapara_flipnote::kwz::Frame>) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::insert);
value!(fn(&mut parapara_flipnote::kwz::Draft, std::ops::Range<usize>) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::delete);
value!(fn(&mut parapara_flipnote::kwz::Draft, std::ops::Range<usize>) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::trim);
value!(fn(&mut parapara_flipnote::kwz::Draft) = parapara_flipnote::kwz::Draft::trim_music);
value!(fn(&mut parapara_flipnote::kwz::Draft) = parapara_flipnote::kwz::Draft::reverse);
value!(fn(&mut parapara_flipnote::kwz::Draft, parapara_flipnote::Track) -> parapara_core::Result<()> = parapara_flipnote::kwz::Draft::remove_track);
value!(fn(&parapara_flipnote::kwz::Draft) -> Vec<parapara_core::Error> = parapara_flipnote::kwz::Draft::over_limits);
value!(fn(&mut parapara_flipnote::kwz::Draft) -> parapara_core::Result<Option<parapara_flipnote::kwz::Draft>> = parapara_flipnote::kwz::Draft::take_part);
implements!([] parapara_flipnote::kwz::Draft: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara_flipnote::kwz::Frame = parapara_flipnote::kwz::Frame { paper: parapara_flipnote::kwz::Colour, pens: [[parapara_flipnote::kwz::Colour; 2]; 3], layers: [parapara_flipnote::kwz::Layer; 3], depths: [u8; 3], effects: [bool; 4] });
value!(fn(&parapara_flipnote::kwz::Frame, [bool; 3]) -> Vec<u8> = parapara_flipnote::kwz::Frame::compose);
implements!([] parapara_flipnote::kwz::Frame: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + Default);

constant!(usize = parapara_flipnote::kwz::HEIGHT);

value!(fn(parapara_flipnote::kwz::Id) -> Option<parapara_flipnote::ConsoleId> = parapara_flipnote::kwz::Id::dsi);
implements!([] parapara_flipnote::kwz::Id: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + From<parapara_flipnote::ConsoleId> + std::str::FromStr<Err = parapara_core::Error> + std::fmt::Display);

same!(parapara_flipnote::kwz::JpegEncoder = fn(usize, usize, &[u8]) -> parapara_core::Result<Vec<u8>>);

call!(fn(a: impl FnMut(usize, usize) -> u8) -> parapara_flipnote::kwz::Layer = parapara_flipnote::kwz::Layer::from_fn);
value!(fn(&parapara_flipnote::kwz::Layer, usize, usize) -> u8 = parapara_flipnote::kwz::Layer::get);
implements!([] parapara_flipnote::kwz::Layer: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + PartialEq + Eq + std::hash::Hash + Default + Debug);

constant!(&[u8; 4] = parapara_flipnote::kwz::MAGIC);

constant!([parapara_core::Rgba; 6] = parapara_flipnote::kwz::PALETTE);

constant!(u32 = parapara_flipnote::kwz::SAMPLE_RATE);

constant!(usize = parapara_flipnote::kwz::WIDTH);

value!(fn(&[u8]) -> Option<parapara_flipnote::NoteKind> = parapara_flipnote::kwz::kind_of);

exists!(parapara_flipnote::ppm);

value!(fn(&parapara_flipnote::ppm::Draft) -> parapara_flipnote::Authors = parapara_flipnote::ppm::Draft::authors);
value!(fn(&mut parapara_flipnote::ppm::Draft, &parapara_flipnote::Authors) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::set_authors);
value!(fn(&parapara_flipnote::ppm::Draft) -> parapara_flipnote::Timestamp = parapara_flipnote::ppm::Draft::modified);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::Timestamp) = parapara_flipnote::ppm::Draft::set_modified);
value!(fn(&mut parapara_flipnote::ppm::Draft, &str, parapara_flipnote::ConsoleId, parapara_flipnote::Timestamp) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::save_as);
value!(fn(&mut parapara_flipnote::ppm::Draft, u64) = parapara_flipnote::ppm::Draft::rename);
value!(fn(&parapara_flipnote::ppm::Draft, Option<parapara_flipnote::ConsoleId>) -> String = parapara_flipnote::ppm::Draft::name_on_disk);
value!(fn(&parapara_flipnote::ppm::Draft) -> usize = parapara_flipnote::ppm::Draft::thumbnail_frame);
value!(fn(&mut parapara_flipnote::ppm::Draft, usize) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::set_thumbnail_frame);
value!(for<'s> fn(&'s parapara_flipnote::ppm::Draft) -> &'s [parapara_flipnote::ppm::Frame] = parapara_flipnote::ppm::Draft::frames);
value!(for<'s> fn(&'s mut parapara_flipnote::ppm::Draft) -> &'s mut [parapara_flipnote::ppm::Frame] = parapara_flipnote::ppm::Draft::frames_mut);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::ppm::Frame) = parapara_flipnote::ppm::Draft::push);
call!(fn(a: &mut parapara_flipnote::ppm::Draft, b: usize, c: impl IntoIterator<Item = parapara_flipnote::ppm::Frame>) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::insert);
value!(fn(&mut parapara_flipnote::ppm::Draft, std::ops::Range<usize>) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::delete);
value!(fn(&mut parapara_flipnote::ppm::Draft, std::ops::Range<usize>) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::trim);
value!(fn(&mut parapara_flipnote::ppm::Draft) = parapara_flipnote::ppm::Draft::trim_music);
value!(fn(&mut parapara_flipnote::ppm::Draft) = parapara_flipnote::ppm::Draft::reverse);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::Track) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::remove_track);
constant!(usize = parapara_flipnote::ppm::Draft::MOST_FRAMES);
value!(fn(&parapara_flipnote::ppm::Draft) -> Vec<parapara_core::Error> = parapara_flipnote::ppm::Draft::over_limits);
value!(fn(parapara_flipnote::ppm::Draft) -> parapara_core::Result<Vec<parapara_flipnote::ppm::Draft>> = parapara_flipnote::ppm::Draft::split);
value!(fn(&mut parapara_flipnote::ppm::Draft) -> parapara_core::Result<Option<parapara_flipnote::ppm::Draft>> = parapara_flipnote::ppm::Draft::take_part);
value!(fn(&mut parapara_flipnote::ppm::Draft) = parapara_flipnote::ppm::Draft::forget_layout);
value!(fn(&[u8]) -> parapara_core::Result<parapara_flipnote::ppm::Draft> = parapara_flipnote::ppm::Draft::from_bytes);
value!(fn(&[u8], bool) -> parapara_core::Result<parapara_flipnote::Salvage<parapara_flipnote::ppm::Draft>> = parapara_flipnote::ppm::Draft::salvage);
value!(fn(&parapara_flipnote::ppm::Draft) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::ppm::Draft::to_bytes);
value!(fn(&parapara_flipnote::ppm::Draft) -> bool = parapara_flipnote::ppm::Draft::is_unchanged);
value!(fn(&parapara_flipnote::ppm::Draft, &parapara_flipnote::PrivateKey) -> parapara_core::Result<Vec<u8>> = parapara_flipnote::ppm::Draft::to_signed_bytes);
value!(fn(&str, parapara_flipnote::ConsoleId, parapara_flipnote::Timestamp) -> parapara_core::Result<parapara_flipnote::ppm::Draft> = parapara_flipnote::ppm::Draft::new);
value!(fn(&parapara_flipnote::ppm::Draft) -> parapara_flipnote::Speed = parapara_flipnote::ppm::Draft::speed);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::Speed) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::set_speed);
value!(fn(&parapara_flipnote::ppm::Draft) -> parapara_flipnote::Speed = parapara_flipnote::ppm::Draft::bgm_speed);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::Speed) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::set_bgm_speed);
value!(fn(&parapara_flipnote::ppm::Draft) -> bool = parapara_flipnote::ppm::Draft::looping);
value!(fn(&mut parapara_flipnote::ppm::Draft, bool) = parapara_flipnote::ppm::Draft::set_looping);
value!(fn(&parapara_flipnote::ppm::Draft) -> bool = parapara_flipnote::ppm::Draft::locked);
value!(fn(&mut parapara_flipnote::ppm::Draft, bool) = parapara_flipnote::ppm::Draft::set_locked);
value!(fn(&parapara_flipnote::ppm::Draft) -> [bool; 2] = parapara_flipnote::ppm::Draft::layers_visible);
value!(fn(&mut parapara_flipnote::ppm::Draft, [bool; 2]) = parapara_flipnote::ppm::Draft::set_layers_visible);
value!(fn(&parapara_flipnote::ppm::Draft, parapara_flipnote::Track) -> Option<parapara_core::Pcm> = parapara_flipnote::ppm::Draft::track);
value!(fn(&mut parapara_flipnote::ppm::Draft, parapara_flipnote::Track, &[i16]) -> parapara_core::Result<()> = parapara_flipnote::ppm::Draft::set_track);
implements!([] parapara_flipnote::ppm::Draft: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara_flipnote::ppm::Frame = parapara_flipnote::ppm::Frame { paper: parapara_flipnote::ppm::Paper, pens: [parapara_flipnote::ppm::Pen; 2], layers: [parapara_flipnote::ppm::Layer; 2], effects: [bool; 3] });
value!(fn(&parapara_flipnote::ppm::Frame) -> [u8; 3] = parapara_flipnote::ppm::Frame::colours);
value!(fn(&parapara_flipnote::ppm::Frame, [bool; 2]) -> Vec<u8> = parapara_flipnote::ppm::Frame::compose);
implements!([] parapara_flipnote::ppm::Frame: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + Default);

constant!(usize = parapara_flipnote::ppm::HEIGHT);

constant!(parapara_flipnote::ppm::Layer = parapara_flipnote::ppm::Layer::BLANK);
call!(fn(a: impl FnMut(usize, usize) -> bool) -> parapara_flipnote::ppm::Layer = parapara_flipnote::ppm::Layer::from_fn);
value!(fn(&parapara_flipnote::ppm::Layer, usize, usize) -> bool = parapara_flipnote::ppm::Layer::get);
value!(fn(&mut parapara_flipnote::ppm::Layer, usize, usize, bool) = parapara_flipnote::ppm::Layer::set);
implements!([] parapara_flipnote::ppm::Layer: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + PartialEq + Eq + std::hash::Hash + Default + Debug);

constant!(&[u8; 4] = parapara_flipnote::ppm::MAGIC);

constant!([parapara_core::Rgba; 4] = parapara_flipnote::ppm::PALETTE);

value!(parapara_flipnote::ppm::Paper = parapara_flipnote::ppm::Paper::White);
value!(parapara_flipnote::ppm::Paper = parapara_flipnote::ppm::Paper::Black);
complete!(parapara_flipnote::ppm::Paper = parapara_flipnote::ppm::Paper::White | parapara_flipnote::ppm::Paper::Black);
implements!([] parapara_flipnote::ppm::Paper: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq);

value!(parapara_flipnote::ppm::Pen = parapara_flipnote::ppm::Pen::Inverse);
value!(parapara_flipnote::ppm::Pen = parapara_flipnote::ppm::Pen::Red);
value!(parapara_flipnote::ppm::Pen = parapara_flipnote::ppm::Pen::Blue);
complete!(parapara_flipnote::ppm::Pen = parapara_flipnote::ppm::Pen::Inverse | parapara_flipnote::ppm::Pen::Red | parapara_flipnote::ppm::Pen::Blue);
const _: () = assert!(parapara_flipnote::ppm::Pen::Inverse as i128 == 1);
implements!([] parapara_flipnote::ppm::Pen: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq);

constant!(u32 = parapara_flipnote::ppm::SAMPLE_RATE);

constant!(usize = parapara_flipnote::ppm::WIDTH);

exists!(parapara_media::apng);

call!(fn(a: impl std::io::Write, b: &mut dyn parapara_core::Animation, c: usize) -> parapara_core::Result<()> = parapara_media::apng::write);

exists!(parapara_media::flac);

call!(fn(a: impl std::io::Write, b: &parapara_media::sound::Piece, c: impl FnMut(&mut Vec<i16>) -> bool) -> parapara_core::Result<()> = parapara_media::flac::write);

exists!(parapara_media::gif);

call!(fn(a: impl std::io::Write, b: &mut dyn parapara_core::Animation, c: usize) -> parapara_core::Result<()> = parapara_media::gif::write);

exists!(parapara_media::import);

fields!(parapara_media::import::Bitmap = parapara_media::import::Bitmap { width: usize, height: usize, pixels: Vec<parapara_core::Rgba> });
implements!([] parapara_media::import::Bitmap: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(parapara_media::import::Dither = parapara_media::import::Dither::Auto);
value!(parapara_media::import::Dither = parapara_media::import::Dither::Threshold);
value!(parapara_media::import::Dither = parapara_media::import::Dither::Ordered);
value!(parapara_media::import::Dither = parapara_media::import::Dither::Diffusion);
implements!([] parapara_media::import::Dither: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

value!(parapara_media::import::Fit = parapara_media::import::Fit::Fit);
value!(parapara_media::import::Fit = parapara_media::import::Fit::Fill);
value!(parapara_media::import::Fit = parapara_media::import::Fit::Stretch);
implements!([] parapara_media::import::Fit: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + std::str::FromStr<Err = parapara_core::Error>);

fields!(parapara_media::import::Reduced = parapara_media::import::Reduced { inks: Vec<u8>, pixels: Vec<u8> } ..);
implements!([] parapara_media::import::Reduced: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(fn(usize, usize, &[parapara_core::Rgba], Vec<Vec<u8>>, parapara_media::import::Fit, parapara_media::import::Dither) -> parapara_media::import::Reducer = parapara_media::import::Reducer::new);
value!(fn(&mut parapara_media::import::Reducer, &parapara_media::import::Bitmap) -> parapara_core::Result<parapara_media::import::Reduced> = parapara_media::import::Reducer::reduce);
implements!([] parapara_media::import::Reducer: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug);

call!(['s] fn(a: &'s [u8]) -> parapara_core::Result<impl Unpin + Iterator<Item = parapara_core::Result<(parapara_media::import::Bitmap, Option<std::time::Duration>)>> + 's> = parapara_media::import::frames);

value!(fn(&[u8]) -> bool = parapara_media::import::is_picture);

value!(fn(&[u8]) -> parapara_core::Result<parapara_media::import::Bitmap> = parapara_media::import::picture);

exists!(parapara_media::jpeg);

value!(fn(usize, usize, &[u8]) -> parapara_core::Result<Vec<u8>> = parapara_media::jpeg::encode);

exists!(parapara_media::mp4);

fields!(parapara_media::mp4::Options = parapara_media::mp4::Options { scale: usize, created: Option<i64> } ..);
implements!([] parapara_media::mp4::Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + Default);

value!(fn(&parapara_core::Soundtrack) -> u32 = parapara_media::mp4::sample_rate_for);

call!(fn(a: impl std::io::Write + std::io::Seek, b: &mut dyn parapara_core::Animation, c: Option<&mut parapara_media::sound::Mix<'_>>, d: &parapara_media::mp4::Options) -> parapara_core::Result<()> = parapara_media::mp4::write);

exists!(parapara_media::png);

call!(fn(a: impl std::io::Write, b: &parapara_core::Picture, c: usize) -> parapara_core::Result<()> = parapara_media::png::write);

call!(fn(a: impl std::io::Write, b: usize, c: &[parapara_core::Rgba], d: usize) -> parapara_core::Result<()> = parapara_media::png::write_rgba);

exists!(parapara_media::recording);

value!(fn(&[u8]) -> bool = parapara_media::recording::is_recording);

value!(fn(&[u8]) -> parapara_core::Result<parapara_media::sound::Clip> = parapara_media::recording::read);

call!(fn(a: impl std::io::Read + std::io::Seek + Send + Sync + 'static, b: u32) -> parapara_core::Result<Vec<i16>> = parapara_media::recording::read_mono);

exists!(parapara_media::rgb);

call!(fn(a: impl std::io::Write, b: &mut dyn parapara_core::Animation, c: usize) -> parapara_core::Result<()> = parapara_media::rgb::write);

exists!(parapara_media::sound);

fields!(parapara_media::sound::Clip = parapara_media::sound::Clip { pcm: parapara_core::Pcm, repeat: Option<std::ops::Range<usize>> });
value!(fn(&parapara_media::sound::Clip) -> usize = parapara_media::sound::Clip::length);
implements!([] parapara_media::sound::Clip: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(['a] fn(&'a parapara_core::Soundtrack, u32, u32) -> parapara_media::sound::Mix<'a> = parapara_media::sound::Mix::new);
value!(['a] fn(&parapara_media::sound::Mix<'a>) -> u32 = parapara_media::sound::Mix::rate);
value!(['a] fn(&parapara_media::sound::Mix<'a>) -> u64 = parapara_media::sound::Mix::sample_count);
value!(['a] fn(&mut parapara_media::sound::Mix<'a>, &mut [f32]) -> usize = parapara_media::sound::Mix::read);
implements!(['a] parapara_media::sound::Mix<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug);

fields!(parapara_media::sound::Piece = parapara_media::sound::Piece { rate: u32, channels: u16, length: u64, title: Option<String>, repeat: Option<std::ops::Range<u64>> } ..);
value!(fn(u32, u16, u64) -> parapara_media::sound::Piece = parapara_media::sound::Piece::new);
implements!([] parapara_media::sound::Piece: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

exists!(parapara_media::wav);

call!(fn(a: impl std::io::Write, b: &parapara_media::sound::Piece, c: impl FnMut(&mut Vec<i16>) -> bool) -> parapara_core::Result<()> = parapara_media::wav::write);

call!(fn(a: impl std::io::Write, b: &mut parapara_media::sound::Mix<'_>) -> parapara_core::Result<()> = parapara_media::wav::write_mix);

call!(fn(a: impl std::io::Write, b: &parapara_core::Pcm) -> parapara_core::Result<()> = parapara_media::wav::write_pcm);

fields!(parapara_nitro::Framing = parapara_nitro::Framing { version: u16 } ..);
value!(fn(&parapara_nitro::Framing) -> parapara_core::Faults = parapara_nitro::Framing::faults);
implements!([] parapara_nitro::Framing: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize + Default);
implements!(['de] parapara_nitro::Framing: serde::Deserialize<'de>);

value!(fn(&parapara_nitro::Residue) -> bool = parapara_nitro::Residue::is_empty);
implements!([] parapara_nitro::Residue: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::Residue: serde::Deserialize<'de>);

exists!(parapara_nitro::archive);

fields!(parapara_nitro::archive::Banner = parapara_nitro::archive::Banner { version: u16, icon: parapara_nitro::archive::Icon, titles: Vec<String>, animation: Option<parapara_nitro::archive::IconAnimation>, residue: parapara_nitro::Residue });
constant!([&str; 8] = parapara_nitro::archive::Banner::LANGUAGES);
value!(fn(&[u8]) -> bool = parapara_nitro::archive::Banner::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::archive::Banner> = parapara_nitro::archive::Banner::parse);
value!(fn(&parapara_nitro::archive::Banner) -> Vec<String> = parapara_nitro::archive::Banner::titles);
value!(fn(&[u8]) -> parapara_core::Faults = parapara_nitro::archive::Banner::check);
value!(fn(&parapara_nitro::archive::Banner) -> parapara_core::Result<Vec<u8>> = parapara_nitro::archive::Banner::to_bytes);
value!(fn(&parapara_nitro::archive::Banner) -> parapara_core::Slideshow = parapara_nitro::archive::Banner::slideshow);
implements!([] parapara_nitro::archive::Banner: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

same!(parapara_nitro::archive::Extent = parapara_core::Result<std::ops::Range<u64>>);

fields!(parapara_nitro::archive::Folder = parapara_nitro::archive::Folder { first_file: usize, items: Vec<parapara_nitro::archive::Item> });
call!(['s] fn(a: &'s parapara_nitro::archive::Folder) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = (usize, &'s [u8])> = parapara_nitro::archive::Folder::files);
call!(['s] fn(a: &'s parapara_nitro::archive::Folder) -> impl Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Iterator<Item = (usize, &'s [u8])> = parapara_nitro::archive::Folder::folders);
implements!([] parapara_nitro::archive::Folder: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::archive::Icon = parapara_nitro::archive::Icon { pixels: [u8; 1024], palette: [parapara_nitro::graphics::Colour; 16] });
value!(fn(&parapara_nitro::archive::Icon) -> parapara_core::Picture = parapara_nitro::archive::Icon::picture);
implements!([] parapara_nitro::archive::Icon: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_nitro::archive::IconAnimation = parapara_nitro::archive::IconAnimation { icons: Box<[parapara_nitro::archive::Icon; 8]>, steps: Vec<parapara_nitro::archive::Step> });
implements!([] parapara_nitro::archive::IconAnimation: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_nitro::archive::Item = parapara_nitro::archive::Item { name: Vec<u8>, folder: Option<usize> });
implements!([] parapara_nitro::archive::Item: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(for<'s> fn(&'s parapara_nitro::archive::Layout) -> &'s [std::ops::Range<u64>] = parapara_nitro::archive::Layout::gaps);
implements!([] parapara_nitro::archive::Layout: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::archive::Layout: serde::Deserialize<'de>);

value!(fn(Vec<parapara_nitro::archive::Folder>, usize) -> parapara_core::Result<parapara_nitro::archive::NameTable> = parapara_nitro::archive::NameTable::new);
value!(for<'s> fn(&'s parapara_nitro::archive::NameTable) -> &'s [parapara_nitro::archive::Folder] = parapara_nitro::archive::NameTable::folders);
value!(fn(&parapara_nitro::archive::NameTable) -> bool = parapara_nitro::archive::NameTable::is_empty);
value!(fn(&mut parapara_nitro::archive::NameTable, usize, &[u8], usize) -> parapara_core::Result<usize> = parapara_nitro::archive::NameTable::add_folder);
value!(fn(&mut parapara_nitro::archive::NameTable, usize, &[u8], usize) -> parapara_core::Result<usize> = parapara_nitro::archive::NameTable::add_file);
value!(fn(&mut parapara_nitro::archive::NameTable, usize) = parapara_nitro::archive::NameTable::remove_file);
value!(fn(&mut parapara_nitro::archive::NameTable, usize) -> bool = parapara_nitro::archive::NameTable::remove_folder);
implements!([] parapara_nitro::archive::NameTable: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + Default);

fields!(parapara_nitro::archive::Narc = parapara_nitro::archive::Narc { members: Vec<parapara_nitro::archive::Extent>, names: parapara_nitro::archive::NameTable, faults: parapara_core::Faults } ..);
value!(fn(&dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::archive::Narc> = parapara_nitro::archive::Narc::parse);
value!(fn(&parapara_nitro::archive::Narc, &dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::archive::Layout> = parapara_nitro::archive::Narc::layout);
value!(fn(&parapara_nitro::archive::NameTable, &[parapara_nitro::archive::Piece<'_>], Option<parapara_nitro::archive::Original<'_>>, &mut dyn std::io::Write) -> parapara_core::Result<()> = parapara_nitro::archive::Narc::write);
implements!([] parapara_nitro::archive::Narc: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(['a] parapara_nitro::archive::Original<'a> = parapara_nitro::archive::Original { layout: &'a parapara_nitro::archive::Layout, gaps: &'a dyn parapara_core::Source });
implements!(['a] parapara_nitro::archive::Original<'a>: Send + Sync + Unpin + Clone + Copy);

fields!(parapara_nitro::archive::Overlay = parapara_nitro::archive::Overlay { id: u32, address: u32, size: u32, bss_size: u32, initialisers: [u32; 2], file: u32, compressed_size: u32, flags: u8 });
value!(fn(&parapara_nitro::archive::Overlay) -> bool = parapara_nitro::archive::Overlay::is_compressed);
value!(fn(&mut parapara_nitro::archive::Overlay, &[u8]) -> parapara_core::Result<()> = parapara_nitro::archive::Overlay::fit);
implements!([] parapara_nitro::archive::Overlay: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::archive::Overlay: serde::Deserialize<'de>);

fields!(parapara_nitro::archive::Pak = parapara_nitro::archive::Pak { version: parapara_nitro::archive::PakVersion, members: Vec<parapara_nitro::archive::Extent>, flags: Vec<u32>, faults: parapara_core::Faults } ..);
constant!(u32 = parapara_nitro::archive::Pak::FLAG);
value!(fn(&dyn parapara_core::Source, parapara_nitro::archive::PakVersion) -> parapara_core::Result<parapara_nitro::archive::Pak> = parapara_nitro::archive::Pak::parse);
value!(fn(&parapara_nitro::archive::Pak, usize) -> Option<parapara_nitro::compression::Codec> = parapara_nitro::archive::Pak::codec);
value!(fn(&parapara_nitro::archive::Pak, &dyn parapara_core::Source) -> parapara_core::Result<parapara_core::Faults> = parapara_nitro::archive::Pak::check);
value!(fn(&parapara_nitro::archive::Pak, &dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::archive::Layout> = parapara_nitro::archive::Pak::layout);
value!(fn(parapara_nitro::archive::PakVersion, &[(parapara_nitro::archive::Piece<'_>, u32)], Option<parapara_nitro::archive::Original<'_>>, &mut dyn std::io::Write) -> parapara_core::Result<()> = parapara_nitro::archive::Pak::write);
implements!([] parapara_nitro::archive::Pak: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

value!(parapara_nitro::archive::PakVersion = parapara_nitro::archive::PakVersion::Plain);
value!(parapara_nitro::archive::PakVersion = parapara_nitro::archive::PakVersion::V201);
implements!([] parapara_nitro::archive::PakVersion: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(['a] parapara_nitro::archive::Piece<'a> = parapara_nitro::archive::Piece { content: &'a dyn parapara_core::Source, was: Option<std::ops::Range<u64>> });
value!(['a] fn(&'a dyn parapara_core::Source) -> parapara_nitro::archive::Piece<'a> = parapara_nitro::archive::Piece::new);
implements!(['a] parapara_nitro::archive::Piece<'a>: Send + Sync + Unpin + Clone);

fields!(parapara_nitro::archive::Rom = parapara_nitro::archive::Rom { header: Vec<u8>, parts: Vec<(parapara_nitro::archive::RomPart, parapara_nitro::archive::Extent)>, files: Vec<parapara_nitro::archive::Extent>, names: parapara_nitro::archive::NameTable, overlays: [Vec<parapara_nitro::archive::Overlay>; 2], is_arm9_compressed: bool, faults: parapara_core::Faults } ..);
value!(fn(&parapara_nitro::archive::Rom, &dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::archive::Layout> = parapara_nitro::archive::Rom::layout);
value!(fn(parapara_nitro::archive::RomContent<'_>, Option<parapara_nitro::archive::Original<'_>>, &mut dyn std::io::Write) -> parapara_core::Result<()> = parapara_nitro::archive::Rom::write);
value!(fn(&dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::archive::Rom> = parapara_nitro::archive::Rom::parse);
value!(fn(&parapara_nitro::archive::Rom) -> String = parapara_nitro::archive::Rom::title);
value!(fn(&parapara_nitro::archive::Rom) -> String = parapara_nitro::archive::Rom::game_code);
value!(fn(&parapara_nitro::archive::Rom) -> String = parapara_nitro::archive::Rom::maker_code);
value!(fn(&parapara_nitro::archive::Rom) -> u8 = parapara_nitro::archive::Rom::unit_code);
value!(fn(&parapara_nitro::archive::Rom) -> u64 = parapara_nitro::archive::Rom::chip_size);
value!(fn(&parapara_nitro::archive::Rom) -> u64 = parapara_nitro::archive::Rom::used_size);
implements!([] parapara_nitro::archive::Rom: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(['a] parapara_nitro::archive::RomContent<'a> = parapara_nitro::archive::RomContent { header: &'a [u8], parts: &'a [(parapara_nitro::archive::RomPart, parapara_nitro::archive::Piece<'a>)], files: &'a [parapara_nitro::archive::Piece<'a>], names: &'a parapara_nitro::archive::NameTable, overlays: &'a [Vec<parapara_nitro::archive::Overlay>; 2] });
implements!(['a] parapara_nitro::archive::RomContent<'a>: Send + Sync + Unpin + Clone + Copy);

value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Arm9);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Arm9Footer);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Arm7);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Banner);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Signature);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Arm9i);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::Arm7i);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::SectorHashes);
value!(parapara_nitro::archive::RomPart = parapara_nitro::archive::RomPart::BlockHashes);
constant!(&[parapara_nitro::archive::RomPart] = parapara_nitro::archive::RomPart::ALL);
value!(fn(parapara_nitro::archive::RomPart) -> &'static str = parapara_nitro::archive::RomPart::name);
implements!([] parapara_nitro::archive::RomPart: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_nitro::archive::Step = parapara_nitro::archive::Step { duration: u8, icon: u8, palette: u8, flips: [bool; 2] });
implements!([] parapara_nitro::archive::Step: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::archive::Step: serde::Deserialize<'de>);

value!(fn(&[u8], &[u8]) -> Vec<u8> = parapara_nitro::archive::fit_arm9);

exists!(parapara_nitro::compression);

value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Lz10);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Lz11);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Lz77);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Rle);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Huff4);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Huff8);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Blz);
value!(parapara_nitro::compression::Codec = parapara_nitro::compression::Codec::Lzss);
constant!(&[parapara_nitro::compression::Codec] = parapara_nitro::compression::Codec::ALL);
value!(fn(parapara_nitro::compression::Codec) -> &'static str = parapara_nitro::compression::Codec::name);
value!(fn(parapara_nitro::compression::Codec, &[u8], parapara_nitro::compression::Effort) -> parapara_core::Result<Vec<u8>> = parapara_nitro::compression::Codec::compress);
value!(fn(parapara_nitro::compression::Codec, &[u8]) -> parapara_core::Result<Vec<u8>> = parapara_nitro::compression::Codec::decompress);
implements!([] parapara_nitro::compression::Codec: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error>);

value!(parapara_nitro::compression::Effort = parapara_nitro::compression::Effort::Shortest);
value!(parapara_nitro::compression::Effort = parapara_nitro::compression::Effort::Fast);
value!(parapara_nitro::compression::Effort = parapara_nitro::compression::Effort::Nearest);
value!(parapara_nitro::compression::Effort = parapara_nitro::compression::Effort::Farthest);
implements!([] parapara_nitro::compression::Effort: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq);

value!(fn(&[u8], usize, parapara_nitro::compression::Effort) -> parapara_core::Result<Vec<u8>> = parapara_nitro::compression::blz_with_raw_start);

value!(fn(&[u8]) -> Option<(parapara_nitro::compression::Codec, Vec<u8>)> = parapara_nitro::compression::detect);

exists!(parapara_nitro::graphics);

fields!(parapara_nitro::graphics::Animations = parapara_nitro::graphics::Animations { animations: Vec<parapara_nitro::graphics::Sequence>, labels: Option<parapara_nitro::graphics::Labels>, framing: parapara_nitro::Framing } ..);
value!(fn(&[u8]) -> bool = parapara_nitro::graphics::Animations::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::graphics::Animations> = parapara_nitro::graphics::Animations::parse);
value!(fn(&parapara_nitro::graphics::Animations) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Animations::to_bytes);
implements!([] parapara_nitro::graphics::Animations: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Animations: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Cell = parapara_nitro::graphics::Cell { attributes: u16, bounds: Option<[i16; 4]>, transfer: Option<[u32; 2]>, user: Option<u32>, objects: Vec<parapara_nitro::graphics::Object> });
value!(fn(&parapara_nitro::graphics::Cell) -> Option<[i32; 4]> = parapara_nitro::graphics::Cell::area);
implements!([] parapara_nitro::graphics::Cell: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Cell: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Cells = parapara_nitro::graphics::Cells { mapping: parapara_nitro::graphics::Mapping, cells: Vec<parapara_nitro::graphics::Cell>, labels: Option<parapara_nitro::graphics::Labels>, framing: parapara_nitro::Framing } ..);
value!(fn(parapara_nitro::graphics::Mapping, Vec<parapara_nitro::graphics::Cell>) -> parapara_nitro::graphics::Cells = parapara_nitro::graphics::Cells::new);
value!(fn(&[u8]) -> bool = parapara_nitro::graphics::Cells::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::graphics::Cells> = parapara_nitro::graphics::Cells::parse);
value!(fn(&parapara_nitro::graphics::Cells) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Cells::to_bytes);
implements!([] parapara_nitro::graphics::Cells: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Cells: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Colour = parapara_nitro::graphics::Colour { 0: u16 });
value!(fn(parapara_core::Rgba) -> parapara_nitro::graphics::Colour = parapara_nitro::graphics::Colour::from_rgba);
value!(fn(parapara_nitro::graphics::Colour) -> parapara_core::Rgba = parapara_nitro::graphics::Colour::to_rgba);
implements!([] parapara_nitro::graphics::Colour: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + std::hash::Hash + serde::Serialize + std::fmt::Display + std::str::FromStr<Err = parapara_core::Error> + std::convert::TryFrom<String, Error = parapara_core::Error>);
implements!(['de] parapara_nitro::graphics::Colour: serde::Deserialize<'de>);
implements!([] String: From<parapara_nitro::graphics::Colour>);

value!(parapara_nitro::graphics::ColourMode = parapara_nitro::graphics::ColourMode::Sixteens);
value!(parapara_nitro::graphics::ColourMode = parapara_nitro::graphics::ColourMode::Single);
value!(parapara_nitro::graphics::ColourMode = parapara_nitro::graphics::ColourMode::Extended);
complete!(parapara_nitro::graphics::ColourMode = parapara_nitro::graphics::ColourMode::Sixteens | parapara_nitro::graphics::ColourMode::Single | parapara_nitro::graphics::ColourMode::Extended);
implements!([] parapara_nitro::graphics::ColourMode: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::ColourMode: serde::Deserialize<'de>);

value!(parapara_nitro::graphics::Depth = parapara_nitro::graphics::Depth::Four);
value!(parapara_nitro::graphics::Depth = parapara_nitro::graphics::Depth::Eight);
complete!(parapara_nitro::graphics::Depth = parapara_nitro::graphics::Depth::Four | parapara_nitro::graphics::Depth::Eight);
const _: () = assert!(parapara_nitro::graphics::Depth::Four as i128 == 4);
const _: () = assert!(parapara_nitro::graphics::Depth::Eight as i128 == 8);
value!(fn(parapara_nitro::graphics::Depth) -> usize = parapara_nitro::graphics::Depth::colours);
implements!([] parapara_nitro::graphics::Depth: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize + std::convert::TryFrom<u8, Error = parapara_core::Error>);
implements!(['de] parapara_nitro::graphics::Depth: serde::Deserialize<'de>);
implements!([] u8: From<parapara_nitro::graphics::Depth>);

fields!(parapara_nitro::graphics::Drawing = parapara_nitro::graphics::Drawing { width: usize, height: usize, corner: [i32; 2] } ..);
value!(fn(&parapara_nitro::graphics::Tiles, Option<usize>) -> parapara_core::Result<parapara_nitro::graphics::Drawing> = parapara_nitro::graphics::Drawing::sheet);
value!(fn(&parapara_nitro::graphics::Screen, &parapara_nitro::graphics::Tiles) -> parapara_core::Result<parapara_nitro::graphics::Drawing> = parapara_nitro::graphics::Drawing::screen);
value!(fn(&parapara_nitro::graphics::Cell, parapara_nitro::graphics::Mapping, &parapara_nitro::graphics::Tiles, bool) -> Option<parapara_nitro::graphics::Drawing> = parapara_nitro::graphics::Drawing::cell);
value!(fn(&parapara_nitro::graphics::Drawing, &parapara_nitro::graphics::Tiles) -> parapara_nitro::graphics::Painting = parapara_nitro::graphics::Drawing::paint);
implements!([] parapara_nitro::graphics::Drawing: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(parapara_nitro::graphics::Element = parapara_nitro::graphics::Element::Cell);
value!(parapara_nitro::graphics::Element = parapara_nitro::graphics::Element::Transformed);
value!(parapara_nitro::graphics::Element = parapara_nitro::graphics::Element::Moved);
complete!(parapara_nitro::graphics::Element = parapara_nitro::graphics::Element::Cell | parapara_nitro::graphics::Element::Transformed | parapara_nitro::graphics::Element::Moved);
const _: () = assert!(parapara_nitro::graphics::Element::Cell as i128 == 0);
const _: () = assert!(parapara_nitro::graphics::Element::Transformed as i128 == 1);
const _: () = assert!(parapara_nitro::graphics::Element::Moved as i128 == 2);
implements!([] parapara_nitro::graphics::Element: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + PartialOrd + Ord + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Element: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Entry = parapara_nitro::graphics::Entry { tile: u16, flips: [bool; 2], palette: u8 });
implements!([] parapara_nitro::graphics::Entry: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + From<u16>);

fields!(parapara_nitro::graphics::Labels = parapara_nitro::graphics::Labels { names: Vec<String>, extra: Option<u32> });
implements!([] parapara_nitro::graphics::Labels: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Labels: serde::Deserialize<'de>);

value!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Units32);
value!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Units64);
value!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Units128);
value!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Units256);
value!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Sheet);
complete!(parapara_nitro::graphics::Mapping = parapara_nitro::graphics::Mapping::Units32 | parapara_nitro::graphics::Mapping::Units64 | parapara_nitro::graphics::Mapping::Units128 | parapara_nitro::graphics::Mapping::Units256 | parapara_nitro::graphics::Mapping::Sheet);
constant!([parapara_nitro::graphics::Mapping; 5] = parapara_nitro::graphics::Mapping::ALL);
implements!([] parapara_nitro::graphics::Mapping: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Mapping: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Object = parapara_nitro::graphics::Object { x: i16, y: i8, size: [u8; 2], tile: u16, palette: u8, flips: [bool; 2], matrix: Option<u8>, double_or_hidden: bool, priority: u8, mode: u8, mosaic: bool, eight_bit: bool });
constant!([[u8; 2]; 12] = parapara_nitro::graphics::Object::SIZES);
value!(fn(&parapara_nitro::graphics::Object) -> [i32; 4] = parapara_nitro::graphics::Object::area);
implements!([] parapara_nitro::graphics::Object: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Object: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Painting = parapara_nitro::graphics::Painting { width: usize, height: usize, depth: parapara_nitro::graphics::Depth, colours: Vec<u16>, lacks_tiles: bool } ..);
value!(fn(&parapara_nitro::graphics::Painting, &[Option<parapara_nitro::graphics::Colour>]) -> bool = parapara_nitro::graphics::Painting::lacks_colours);
value!(fn(&parapara_nitro::graphics::Painting, &[Option<parapara_nitro::graphics::Colour>], bool) -> Option<parapara_core::Picture> = parapara_nitro::graphics::Painting::picture);
value!(fn(&parapara_nitro::graphics::Painting, &[Option<parapara_nitro::graphics::Colour>], bool) -> Vec<parapara_core::Rgba> = parapara_nitro::graphics::Painting::rgba);
implements!([] parapara_nitro::graphics::Painting: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_nitro::graphics::Palette = parapara_nitro::graphics::Palette { depth: parapara_nitro::graphics::Depth, extended: bool, slots: Option<Vec<u16>>, colours: Vec<parapara_nitro::graphics::Colour>, framing: parapara_nitro::Framing } ..);
value!(fn(parapara_nitro::graphics::Depth, Vec<parapara_nitro::graphics::Colour>) -> parapara_nitro::graphics::Palette = parapara_nitro::graphics::Palette::new);
value!(fn(&[u8]) -> bool = parapara_nitro::graphics::Palette::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::graphics::Palette> = parapara_nitro::graphics::Palette::parse);
value!(fn(&parapara_nitro::graphics::Palette) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Palette::to_bytes);
value!(fn(&[u8]) -> parapara_nitro::graphics::Palette = parapara_nitro::graphics::Palette::from_raw);
value!(fn(&parapara_nitro::graphics::Palette) -> Vec<u8> = parapara_nitro::graphics::Palette::to_raw);
value!(fn(&parapara_nitro::graphics::Palette) -> Vec<Option<parapara_nitro::graphics::Colour>> = parapara_nitro::graphics::Palette::placed);
implements!([] parapara_nitro::graphics::Palette: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Palette: serde::Deserialize<'de>);

value!(parapara_nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode::Once);
value!(parapara_nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode::Loop);
value!(parapara_nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode::ThereAndBack);
value!(parapara_nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode::ThereAndBackLoop);
complete!(parapara_nitro::graphics::PlayMode = parapara_nitro::graphics::PlayMode::Once | parapara_nitro::graphics::PlayMode::Loop | parapara_nitro::graphics::PlayMode::ThereAndBack | parapara_nitro::graphics::PlayMode::ThereAndBackLoop);
const _: () = assert!(parapara_nitro::graphics::PlayMode::Once as i128 == 1);
const _: () = assert!(parapara_nitro::graphics::PlayMode::Loop as i128 == 2);
const _: () = assert!(parapara_nitro::graphics::PlayMode::ThereAndBack as i128 == 3);
const _: () = assert!(parapara_nitro::graphics::PlayMode::ThereAndBackLoop as i128 == 4);
implements!([] parapara_nitro::graphics::PlayMode: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::PlayMode: serde::Deserialize<'de>);

value!(['a] fn(&parapara_nitro::graphics::Sequence, &'a parapara_nitro::graphics::Cells, &'a parapara_nitro::graphics::Tiles, &parapara_nitro::graphics::Palette, bool) -> parapara_core::Result<Option<parapara_nitro::graphics::Playback<'a>>> = parapara_nitro::graphics::Playback::new);
value!(['a] fn(&parapara_nitro::graphics::Playback<'a>) -> bool = parapara_nitro::graphics::Playback::lacks_tiles);
value!(['a] fn(&parapara_nitro::graphics::Playback<'a>) -> bool = parapara_nitro::graphics::Playback::lacks_colours);
implements!(['a] parapara_nitro::graphics::Playback<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);
implements!([] parapara_nitro::graphics::Playback<'_>: parapara_core::Animation);

fields!(parapara_nitro::graphics::Screen = parapara_nitro::graphics::Screen { width: u16, height: u16, colour_mode: parapara_nitro::graphics::ColourMode, kind: parapara_nitro::graphics::ScreenKind, entries: Vec<parapara_nitro::graphics::Entry>, framing: parapara_nitro::Framing } ..);
value!(fn(u16, u16, parapara_nitro::graphics::ColourMode, parapara_nitro::graphics::ScreenKind) -> parapara_nitro::graphics::Screen = parapara_nitro::graphics::Screen::new);
value!(fn(&[u8]) -> bool = parapara_nitro::graphics::Screen::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::graphics::Screen> = parapara_nitro::graphics::Screen::parse);
value!(fn(&parapara_nitro::graphics::Screen) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Screen::to_bytes);
value!(fn(&[u8], u16, parapara_nitro::graphics::ColourMode) -> parapara_nitro::graphics::Screen = parapara_nitro::graphics::Screen::from_raw);
value!(fn(&parapara_nitro::graphics::Screen) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Screen::to_raw);
value!(fn(&parapara_nitro::graphics::Screen, usize, usize) -> usize = parapara_nitro::graphics::Screen::index_of);
implements!([] parapara_nitro::graphics::Screen: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Screen: serde::Deserialize<'de>);

value!(parapara_nitro::graphics::ScreenKind = parapara_nitro::graphics::ScreenKind::Text);
value!(parapara_nitro::graphics::ScreenKind = parapara_nitro::graphics::ScreenKind::Affine);
value!(parapara_nitro::graphics::ScreenKind = parapara_nitro::graphics::ScreenKind::Extended);
complete!(parapara_nitro::graphics::ScreenKind = parapara_nitro::graphics::ScreenKind::Text | parapara_nitro::graphics::ScreenKind::Affine | parapara_nitro::graphics::ScreenKind::Extended);
implements!([] parapara_nitro::graphics::ScreenKind: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::ScreenKind: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Sequence = parapara_nitro::graphics::Sequence { mode: parapara_nitro::graphics::PlayMode, element: parapara_nitro::graphics::Element, loop_start: u16, multi_cell: bool, user: Option<u32>, frames: Vec<parapara_nitro::graphics::Step> });
value!(fn(&parapara_nitro::graphics::Sequence) -> Vec<parapara_nitro::graphics::Step> = parapara_nitro::graphics::Sequence::shown);
value!(fn(&parapara_nitro::graphics::Sequence) -> bool = parapara_nitro::graphics::Sequence::loops);
implements!([] parapara_nitro::graphics::Sequence: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Sequence: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Sprite = parapara_nitro::graphics::Sprite { corner: [i32; 2], painting: parapara_nitro::graphics::Painting } ..);
value!(fn(&parapara_nitro::graphics::Cell, parapara_nitro::graphics::Mapping, &parapara_nitro::graphics::Tiles, bool) -> Option<parapara_nitro::graphics::Sprite> = parapara_nitro::graphics::Sprite::of);
value!(fn(&parapara_nitro::graphics::Sprite) -> [i32; 4] = parapara_nitro::graphics::Sprite::area);
value!(fn(&parapara_nitro::graphics::Sprite, &parapara_nitro::graphics::Step) -> parapara_core::Result<Option<parapara_nitro::graphics::Sprite>> = parapara_nitro::graphics::Sprite::posed);
implements!([] parapara_nitro::graphics::Sprite: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!(parapara_nitro::graphics::Step = parapara_nitro::graphics::Step { cell: u16, duration: u16, angle: u16, scale: [i32; 2], offset: [i16; 2], user: Option<u32> });
value!(fn(u16, u16) -> parapara_nitro::graphics::Step = parapara_nitro::graphics::Step::new);
implements!([] parapara_nitro::graphics::Step: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Step: serde::Deserialize<'de>);

fields!(parapara_nitro::graphics::Tiles = parapara_nitro::graphics::Tiles { depth: parapara_nitro::graphics::Depth, size: Option<[u16; 2]>, mapping: u32, linear: bool, transferred: bool, position: Option<[u16; 4]>, pixels: Vec<u8>, framing: parapara_nitro::Framing } ..);
value!(fn(parapara_nitro::graphics::Depth, Vec<u8>) -> parapara_nitro::graphics::Tiles = parapara_nitro::graphics::Tiles::new);
value!(fn(&[u8]) -> bool = parapara_nitro::graphics::Tiles::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::graphics::Tiles> = parapara_nitro::graphics::Tiles::parse);
value!(fn(&parapara_nitro::graphics::Tiles) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Tiles::to_bytes);
value!(fn(&[u8], parapara_nitro::graphics::Depth) -> parapara_nitro::graphics::Tiles = parapara_nitro::graphics::Tiles::from_raw);
value!(fn(&parapara_nitro::graphics::Tiles) -> parapara_core::Result<Vec<u8>> = parapara_nitro::graphics::Tiles::to_raw);
value!(fn(&parapara_nitro::graphics::Tiles) -> usize = parapara_nitro::graphics::Tiles::count);
value!(fn(&parapara_nitro::graphics::Tiles) -> Option<usize> = parapara_nitro::graphics::Tiles::columns);
implements!([] parapara_nitro::graphics::Tiles: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::graphics::Tiles: serde::Deserialize<'de>);

exists!(parapara_nitro::graphics::import);

fields!(['a] parapara_nitro::graphics::import::Artwork<'a> = parapara_nitro::graphics::import::Artwork { width: usize, height: usize, pixels: &'a [parapara_core::Rgba], indexed: Option<&'a parapara_core::Picture> });
implements!(['a] parapara_nitro::graphics::import::Artwork<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy);

fields!(parapara_nitro::graphics::import::Made = parapara_nitro::graphics::import::Made { palette: parapara_nitro::graphics::Palette, tiles: parapara_nitro::graphics::Tiles, is_exact: bool } ..);
implements!([] parapara_nitro::graphics::import::Made: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara_nitro::graphics::import::Options = parapara_nitro::graphics::import::Options { depth: Option<parapara_nitro::graphics::Depth>, palettes: Option<usize>, exact: bool, transparent: Option<parapara_nitro::graphics::Colour>, most_tiles: Option<usize>, merge_similar: bool, plain_rows: bool } ..);
implements!([] parapara_nitro::graphics::import::Options: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default);

value!(fn(&parapara_nitro::graphics::import::Options) -> parapara_nitro::graphics::import::Sprites = parapara_nitro::graphics::import::Sprites::new);
value!(fn(&mut parapara_nitro::graphics::import::Sprites, &parapara_nitro::graphics::import::Artwork<'_>, usize) -> parapara_core::Result<()> = parapara_nitro::graphics::import::Sprites::add);
value!(fn(parapara_nitro::graphics::import::Sprites, &str, parapara_nitro::graphics::PlayMode) -> parapara_core::Result<(parapara_nitro::graphics::import::Made, parapara_nitro::graphics::Cells, parapara_nitro::graphics::Animations)> = parapara_nitro::graphics::import::Sprites::finish);
implements!([] parapara_nitro::graphics::import::Sprites: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

value!(fn(&parapara_nitro::graphics::import::Artwork<'_>, &parapara_nitro::graphics::import::Options) -> parapara_core::Result<(parapara_nitro::graphics::import::Made, parapara_nitro::graphics::Screen)> = parapara_nitro::graphics::import::screen);

value!(fn(&parapara_nitro::graphics::import::Artwork<'_>, &parapara_nitro::graphics::import::Options) -> parapara_core::Result<parapara_nitro::graphics::import::Made> = parapara_nitro::graphics::import::sheet);

exists!(parapara_nitro::sound);

fields!(parapara_nitro::sound::Bank = parapara_nitro::sound::Bank { programs: Vec<Option<parapara_nitro::sound::Program>> } ..);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::Bank::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::Bank> = parapara_nitro::sound::Bank::parse);
value!(fn(&parapara_nitro::sound::Bank) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::Bank::to_bytes);
value!(for<'s> fn(&'s parapara_nitro::sound::Bank, usize, u8) -> Option<&'s parapara_nitro::sound::Instrument> = parapara_nitro::sound::Bank::instrument);
implements!([] parapara_nitro::sound::Bank: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Bank: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::BankRecord = parapara_nitro::sound::BankRecord { file: u32, wave_archives: [Option<u16>; 4] });
implements!([] parapara_nitro::sound::BankRecord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::BankRecord: serde::Deserialize<'de>);

fields!([T] parapara_nitro::sound::Converted<T> = parapara_nitro::sound::Converted { value: T, losses: Vec<parapara_core::Error> } ..);
implements!([T: Send] parapara_nitro::sound::Converted<T>: Send);
implements!([T: Sync] parapara_nitro::sound::Converted<T>: Sync);
implements!([T: Unpin] parapara_nitro::sound::Converted<T>: Unpin);
implements!([T: UnwindSafe] parapara_nitro::sound::Converted<T>: UnwindSafe);
implements!([T: RefUnwindSafe] parapara_nitro::sound::Converted<T>: RefUnwindSafe);
implements!([T: Debug] parapara_nitro::sound::Converted<T>: Debug);
implements!([T: Clone] parapara_nitro::sound::Converted<T>: Clone);
implements!([T: PartialEq] parapara_nitro::sound::Converted<T>: PartialEq);
implements!([T: Eq] parapara_nitro::sound::Converted<T>: Eq);

fields!(parapara_nitro::sound::Effect = parapara_nitro::sound::Effect { start: Option<u32>, playing: parapara_nitro::sound::Playing });
implements!([] parapara_nitro::sound::Effect: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

value!(parapara_nitro::sound::Encoding = parapara_nitro::sound::Encoding::Pcm8);
value!(parapara_nitro::sound::Encoding = parapara_nitro::sound::Encoding::Pcm16);
value!(parapara_nitro::sound::Encoding = parapara_nitro::sound::Encoding::Adpcm);
complete!(parapara_nitro::sound::Encoding = parapara_nitro::sound::Encoding::Pcm8 | parapara_nitro::sound::Encoding::Pcm16 | parapara_nitro::sound::Encoding::Adpcm);
implements!([] parapara_nitro::sound::Encoding: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Encoding: serde::Deserialize<'de>);

same!(parapara_nitro::sound::Group = Vec<parapara_nitro::sound::GroupItem>);

fields!(parapara_nitro::sound::GroupItem = parapara_nitro::sound::GroupItem { kind: u8, load: u8, index: u32 });
implements!([] parapara_nitro::sound::GroupItem: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::GroupItem: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Instrument = parapara_nitro::sound::Instrument { tone: parapara_nitro::sound::Tone, wave: u16, slot: u16, root_key: u8, envelope: [u8; 4], pan: u8 });
implements!([] parapara_nitro::sound::Instrument: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Instrument: serde::Deserialize<'de>);

value!(parapara_nitro::sound::Interpolation = parapara_nitro::sound::Interpolation::None);
value!(parapara_nitro::sound::Interpolation = parapara_nitro::sound::Interpolation::Cubic);
implements!([] parapara_nitro::sound::Interpolation: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::Length = parapara_nitro::sound::Length::Loops { 0: u32, 1: std::time::Duration });
fields!(parapara_nitro::sound::Length = parapara_nitro::sound::Length::Exactly { 0: std::time::Duration });
implements!([] parapara_nitro::sound::Length: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq);

fields!(parapara_nitro::sound::Loop = parapara_nitro::sound::Loop { ticks: std::ops::Range<u64>, samples: std::ops::Range<u64> } ..);
implements!([] parapara_nitro::sound::Loop: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

fields!([T] parapara_nitro::sound::Named<T> = parapara_nitro::sound::Named { name: Option<String>, record: Option<T> });
implements!([T: Send] parapara_nitro::sound::Named<T>: Send);
implements!([T: Sync] parapara_nitro::sound::Named<T>: Sync);
implements!([T: Unpin] parapara_nitro::sound::Named<T>: Unpin);
implements!([T: UnwindSafe] parapara_nitro::sound::Named<T>: UnwindSafe);
implements!([T: RefUnwindSafe] parapara_nitro::sound::Named<T>: RefUnwindSafe);
implements!([T: Debug] parapara_nitro::sound::Named<T>: Debug);
implements!([T: Clone] parapara_nitro::sound::Named<T>: Clone);
implements!([T: PartialEq] parapara_nitro::sound::Named<T>: PartialEq);
implements!([T: Eq] parapara_nitro::sound::Named<T>: Eq);
implements!([T: serde::Serialize] parapara_nitro::sound::Named<T>: serde::Serialize);
implements!(['de, T: serde::Deserialize<'de>] parapara_nitro::sound::Named<T>: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Player = parapara_nitro::sound::Player { sequences: u8, channels: u16, heap: u32 });
implements!([] parapara_nitro::sound::Player: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Player: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Playing = parapara_nitro::sound::Playing { bank: u16, volume: u8, channel_priority: u8, player_priority: u8, player: u8 });
implements!([] parapara_nitro::sound::Playing: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize + Default);
implements!(['de] parapara_nitro::sound::Playing: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Program = parapara_nitro::sound::Program::Single { 0: parapara_nitro::sound::Instrument });
fields!(parapara_nitro::sound::Program = parapara_nitro::sound::Program::Drums { lowest_key: u8, keys: Vec<parapara_nitro::sound::Instrument> });
fields!(parapara_nitro::sound::Program = parapara_nitro::sound::Program::Split { 0: Vec<parapara_nitro::sound::Region> });
complete!(parapara_nitro::sound::Program = parapara_nitro::sound::Program::Single | parapara_nitro::sound::Program::Drums | parapara_nitro::sound::Program::Split);
implements!([] parapara_nitro::sound::Program: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Program: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Region = parapara_nitro::sound::Region { up_to: u8, instrument: parapara_nitro::sound::Instrument });
implements!([] parapara_nitro::sound::Region: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Region: serde::Deserialize<'de>);

value!(['a] fn(&'a parapara_nitro::sound::Song, &parapara_nitro::sound::RenderOptions) -> parapara_core::Result<parapara_nitro::sound::Render<'a>> = parapara_nitro::sound::Render::new);
value!(['a] fn(&parapara_nitro::sound::Render<'a>) -> u64 = parapara_nitro::sound::Render::sample_count);
value!(['a] fn(&parapara_nitro::sound::Render<'a>) -> Option<std::ops::Range<u64>> = parapara_nitro::sound::Render::repeat);
value!(['a] fn(&parapara_nitro::sound::Render<'a>) -> Vec<parapara_core::Error> = parapara_nitro::sound::Render::problems);
value!(['a] fn(&mut parapara_nitro::sound::Render<'a>, &mut Vec<i16>) -> bool = parapara_nitro::sound::Render::read);
implements!(['a] parapara_nitro::sound::Render<'a>: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe);

fields!(parapara_nitro::sound::RenderOptions = parapara_nitro::sound::RenderOptions { length: parapara_nitro::sound::Length, interpolation: parapara_nitro::sound::Interpolation, tracks: u16 } ..);
implements!([] parapara_nitro::sound::RenderOptions: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + Default);

constant!(u32 = parapara_nitro::sound::SAMPLE_RATE);

fields!(parapara_nitro::sound::Sdat = parapara_nitro::sound::Sdat { has_names: bool, sequences: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::SequenceRecord>>, sequence_archives: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::SequenceArchiveRecord>>, banks: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::BankRecord>>, wave_archives: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::WaveArchiveRecord>>, players: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::Player>>, groups: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::Group>>, stream_players: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::StreamPlayer>>, streams: Vec<parapara_nitro::sound::Named<parapara_nitro::sound::StreamRecord>>, files: Vec<std::ops::Range<u64>>, faults: parapara_core::Faults } ..);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::Sdat::recognises);
value!(fn(&dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::sound::Sdat> = parapara_nitro::sound::Sdat::parse);
value!(fn(&parapara_nitro::sound::Sdat, u32) -> parapara_core::Result<std::ops::Range<u64>> = parapara_nitro::sound::Sdat::file);
value!(fn(&parapara_nitro::sound::Sdat, &dyn parapara_core::Source) -> parapara_core::Result<parapara_nitro::sound::SdatLayout> = parapara_nitro::sound::Sdat::layout);
value!(fn(&parapara_nitro::sound::Sdat, &parapara_nitro::sound::SdatLayout, &[&dyn parapara_core::Source], &mut dyn std::io::Write) -> parapara_core::Result<()> = parapara_nitro::sound::Sdat::write);
implements!([] parapara_nitro::sound::Sdat: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Sdat: serde::Deserialize<'de>);

implements!([] parapara_nitro::sound::SdatLayout: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize + Default);
implements!(['de] parapara_nitro::sound::SdatLayout: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Sequence = parapara_nitro::sound::Sequence { commands: Vec<u8>, residue: parapara_nitro::Residue } ..);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::Converted<parapara_nitro::sound::Sequence>> = parapara_nitro::sound::Sequence::from_midi);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::Sequence::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::Sequence> = parapara_nitro::sound::Sequence::parse);
value!(fn(&parapara_nitro::sound::Sequence) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::Sequence::to_bytes);
value!(fn(&parapara_nitro::sound::Sequence) -> String = parapara_nitro::sound::Sequence::to_text);
value!(fn(&str) -> parapara_core::Result<parapara_nitro::sound::Sequence> = parapara_nitro::sound::Sequence::from_text);
implements!([] parapara_nitro::sound::Sequence: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::SequenceArchive = parapara_nitro::sound::SequenceArchive { effects: Vec<parapara_nitro::sound::Effect>, commands: Vec<u8>, residue: parapara_nitro::Residue } ..);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::SequenceArchive::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::SequenceArchive> = parapara_nitro::sound::SequenceArchive::parse);
value!(fn(&parapara_nitro::sound::SequenceArchive) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::SequenceArchive::to_bytes);
value!(fn(&parapara_nitro::sound::SequenceArchive) -> String = parapara_nitro::sound::SequenceArchive::to_text);
value!(fn(&str) -> parapara_core::Result<parapara_nitro::sound::SequenceArchive> = parapara_nitro::sound::SequenceArchive::from_text);
implements!([] parapara_nitro::sound::SequenceArchive: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::SequenceArchiveRecord = parapara_nitro::sound::SequenceArchiveRecord { file: u32, effect_names: Option<Vec<Option<String>>> });
implements!([] parapara_nitro::sound::SequenceArchiveRecord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::SequenceArchiveRecord: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::SequenceRecord = parapara_nitro::sound::SequenceRecord { file: u32, playing: parapara_nitro::sound::Playing });
implements!([] parapara_nitro::sound::SequenceRecord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::SequenceRecord: serde::Deserialize<'de>);

value!(fn(&[u8], parapara_nitro::sound::Bank, Vec<Vec<Option<parapara_nitro::sound::Wave>>>) -> parapara_nitro::sound::Song = parapara_nitro::sound::Song::new);
value!(fn(&parapara_nitro::sound::Sdat, &dyn parapara_core::Source, u16) -> parapara_nitro::sound::Song = parapara_nitro::sound::Song::of_bank);
value!(fn(&parapara_nitro::sound::Sdat, &dyn parapara_core::Source, usize) -> parapara_core::Result<parapara_nitro::sound::Song> = parapara_nitro::sound::Song::of_sequence);
value!(fn(&parapara_nitro::sound::Song, &parapara_nitro::sound::SequenceArchive, &parapara_nitro::sound::Effect, Option<&parapara_nitro::sound::Sdat>) -> Option<parapara_nitro::sound::Song> = parapara_nitro::sound::Song::with_effect);
value!(fn(parapara_nitro::sound::Song, &[u8], usize, parapara_nitro::sound::Playing, Option<&parapara_nitro::sound::Sdat>) -> parapara_nitro::sound::Song = parapara_nitro::sound::Song::with_commands);
value!(for<'s> fn(&'s parapara_nitro::sound::Song) -> &'s [parapara_core::Error] = parapara_nitro::sound::Song::problems);
value!(for<'s> fn(&'s parapara_nitro::sound::Song) -> &'s parapara_nitro::sound::Bank = parapara_nitro::sound::Song::bank);
value!(for<'s> fn(&'s parapara_nitro::sound::Song, u16, u16) -> Option<&'s parapara_nitro::sound::Wave> = parapara_nitro::sound::Song::wave);
value!(fn(&parapara_nitro::sound::Song) -> parapara_nitro::sound::Timing = parapara_nitro::sound::Song::timing);
value!(fn(&parapara_nitro::sound::Song, Option<&str>, &parapara_nitro::sound::RenderOptions) -> parapara_core::Result<parapara_nitro::sound::Converted<Vec<u8>>> = parapara_nitro::sound::Song::to_midi);
value!(fn(&parapara_nitro::sound::Song, &str) -> parapara_core::Result<parapara_nitro::sound::Converted<Vec<u8>>> = parapara_nitro::sound::Song::to_soundfont);
implements!([] parapara_nitro::sound::Song: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone);

fields!(parapara_nitro::sound::Stream = parapara_nitro::sound::Stream { encoding: parapara_nitro::sound::Encoding, looping: bool, channels: u8, rate: u16, timer: u16, loop_start: u32, sample_count: u32, block_count: u32, block: [u32; 2], last_block: [u32; 2], data: Vec<u8>, residue: parapara_nitro::Residue } ..);
value!(fn(&parapara_core::Pcm, parapara_nitro::sound::Encoding, Option<usize>) -> parapara_core::Result<parapara_nitro::sound::Stream> = parapara_nitro::sound::Stream::encode);
value!(fn(&parapara_nitro::sound::Stream) -> u32 = parapara_nitro::sound::Stream::played_rate);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::Stream::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::Stream> = parapara_nitro::sound::Stream::parse);
value!(fn(&parapara_nitro::sound::Stream) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::Stream::to_bytes);
value!(fn(&parapara_nitro::sound::Stream) -> parapara_core::Pcm = parapara_nitro::sound::Stream::pcm);
implements!([] parapara_nitro::sound::Stream: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::StreamPlayer = parapara_nitro::sound::StreamPlayer { channels: Vec<u8> });
implements!([] parapara_nitro::sound::StreamPlayer: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::StreamPlayer: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::StreamRecord = parapara_nitro::sound::StreamRecord { file: u32, flags: u8, volume: u8, priority: u8, player: u8 });
implements!([] parapara_nitro::sound::StreamRecord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::StreamRecord: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Timing = parapara_nitro::sound::Timing { samples: u64, ticks: u64, repeat: Option<parapara_nitro::sound::Loop>, tracks: u16, problems: Vec<parapara_core::Error> } ..);
value!(fn(&parapara_nitro::sound::Timing) -> f64 = parapara_nitro::sound::Timing::seconds);
implements!([] parapara_nitro::sound::Timing: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq);

value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Empty);
value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Sample);
value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Square);
value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Noise);
value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Address);
value!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Silent);
complete!(parapara_nitro::sound::Tone = parapara_nitro::sound::Tone::Empty | parapara_nitro::sound::Tone::Sample | parapara_nitro::sound::Tone::Square | parapara_nitro::sound::Tone::Noise | parapara_nitro::sound::Tone::Address | parapara_nitro::sound::Tone::Silent);
implements!([] parapara_nitro::sound::Tone: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Copy + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::Tone: serde::Deserialize<'de>);

fields!(parapara_nitro::sound::Wave = parapara_nitro::sound::Wave { encoding: parapara_nitro::sound::Encoding, looping: bool, rate: u16, timer: u16, loop_words: u16, data: Vec<u8>, residue: parapara_nitro::Residue } ..);
value!(fn(&parapara_core::Pcm, parapara_nitro::sound::Encoding, Option<usize>) -> parapara_core::Result<parapara_nitro::sound::Wave> = parapara_nitro::sound::Wave::encode);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::Wave::recognises);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::Wave> = parapara_nitro::sound::Wave::parse);
value!(fn(&parapara_nitro::sound::Wave) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::Wave::to_bytes);
value!(fn(&parapara_nitro::sound::Wave) -> Vec<i16> = parapara_nitro::sound::Wave::samples);
value!(fn(&parapara_nitro::sound::Wave) -> usize = parapara_nitro::sound::Wave::sample_count);
value!(fn(&parapara_nitro::sound::Wave) -> Option<usize> = parapara_nitro::sound::Wave::loop_start);
implements!([] parapara_nitro::sound::Wave: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::WaveArchive = parapara_nitro::sound::WaveArchive { waves: Vec<parapara_nitro::sound::Wave>, residue: parapara_nitro::Residue } ..);
value!(fn(&[u8]) -> bool = parapara_nitro::sound::WaveArchive::recognises);
value!(fn(&[u8]) -> parapara_core::Result<Vec<parapara_core::Result<parapara_nitro::sound::Wave>>> = parapara_nitro::sound::WaveArchive::each);
value!(fn(&[u8]) -> parapara_core::Result<parapara_nitro::sound::WaveArchive> = parapara_nitro::sound::WaveArchive::parse);
value!(fn(&parapara_nitro::sound::WaveArchive) -> parapara_core::Result<Vec<u8>> = parapara_nitro::sound::WaveArchive::to_bytes);
implements!([] parapara_nitro::sound::WaveArchive: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + Default + PartialEq + Eq);

fields!(parapara_nitro::sound::WaveArchiveRecord = parapara_nitro::sound::WaveArchiveRecord { file: u32, flags: u8 });
implements!([] parapara_nitro::sound::WaveArchiveRecord: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Debug + Clone + PartialEq + Eq + serde::Serialize);
implements!(['de] parapara_nitro::sound::WaveArchiveRecord: serde::Deserialize<'de>);
