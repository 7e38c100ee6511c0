//! A key file, and signing with what it holds.

#![no_main]

use parapara::flipnote::ppm::{Draft, Frame};
use parapara::flipnote::{ConsoleId, Note, PrivateKey, PublicKey, Signature, Timestamp};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let Ok(public) = PublicKey::from_bytes(data) else { return assert!(PrivateKey::from_bytes(data).is_err()) };
    let mut draft = Draft::new("Fuzz", ConsoleId(0x5123_4560_00AB_CDEF), Timestamp(0)).unwrap();
    draft.push(Frame::default());
    if let Ok(signed) = PrivateKey::from_bytes(data).and_then(|key| draft.to_signed_bytes(&key)) {
        assert_eq!(Note::parse(&signed).unwrap().signature(Some(&public)), Signature::Valid);
    } else {
        let mut forged = draft.to_bytes().unwrap();
        let in_signature = forged.len() - 64;
        forged[in_signature] = 1;
        assert_eq!(Note::parse(&forged).unwrap().signature(Some(&public)), Signature::Invalid);
    }
});
