//! Key files and signing, with keys made here.

use chacha20::ChaCha8Rng;
use parapara_flipnote::ppm::Draft;
use parapara_flipnote::{Note, PrivateKey, PublicKey, Signature};
use rsa::pkcs1::{EncodeRsaPrivateKey, EncodeRsaPublicKey};
use rsa::pkcs8::{EncodePrivateKey, EncodePublicKey, LineEnding};
use rsa::rand_core::SeedableRng;

use crate::support::*;

fn generate(bits: usize) -> rsa::PrivateKey {
    rsa::PrivateKey::new_unchecked(&mut ChaCha8Rng::seed_from_u64(1), bits).unwrap()
}

fn pem(key: &rsa::PrivateKey) -> String {
    key.to_pkcs8_pem(LineEnding::LF).unwrap().to_string()
}

#[test]
fn every_form_of_a_key_signs_and_verifies() {
    let key = generate(1024);
    let text = format!("\u{FEFF}My key\r\n{}\r\n\r\n", *key.to_pkcs1_pem(LineEnding::CRLF).unwrap());
    let private = [
        pem(&key).into_bytes(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.into_bytes(),
        key.to_pkcs1_der().unwrap().as_bytes().to_vec(),
        key.to_pkcs8_der().unwrap().as_bytes().to_vec(),
    ];
    let key = key.to_public_key();
    let public = [
        key.to_public_key_pem(LineEnding::LF).unwrap().into_bytes(),
        key.to_pkcs1_pem(LineEnding::LF).unwrap().into_bytes(),
        key.to_public_key_der().unwrap().into_vec(),
        key.to_pkcs1_der().unwrap().into_vec(),
        private[0].clone(),
    ];
    for file in &private {
        let signed = draft_of([numbered_frame(0)]).to_signed_bytes(&PrivateKey::from_bytes(file).unwrap()).unwrap();
        let note = Note::parse(&signed).unwrap();
        assert_eq!(note.signature(None), Signature::Invalid);
        for file in &public {
            assert_eq!(note.signature(Some(&PublicKey::from_bytes(file).unwrap())), Signature::Valid);
        }
    }
    assert!(PrivateKey::from_bytes(&public[0]).unwrap_err().to_string().contains("this is a public key"));
}

#[test]
fn a_signature_lasts_as_long_as_what_it_signed() {
    let key = PrivateKey::from_bytes(pem(&generate(1024)).as_bytes()).unwrap();
    let mut signed = draft_of([numbered_frame(0)]).to_signed_bytes(&key).unwrap();
    let judge = |file: &[u8]| Note::parse(file).unwrap().signature(Some(&key.public_key()));
    let mut draft = Draft::from_bytes(&signed).unwrap();
    draft.set_locked(true);
    assert_eq!(judge(&draft.to_bytes().unwrap()), Signature::Absent);
    draft.set_locked(false);
    assert_eq!(judge(&draft.to_bytes().unwrap()), Signature::Valid);
    signed[0x10] = 1;
    assert_eq!(judge(&signed), Signature::Invalid);
}

#[test]
fn a_wrong_key_gets_a_clear_error() {
    let text = pem(&generate(1280));
    let error = draft_of([numbered_frame(0)]).to_signed_bytes(&PrivateKey::from_bytes(text.as_bytes()).unwrap());
    assert_eq!(error.unwrap_err().values(), Some(("1024 bits", "1280")));
    let problem = |file: &str| PrivateKey::from_bytes(file.as_bytes()).unwrap_err().to_string();
    assert!(problem("").starts_with("not an RSA key"));
    assert!(problem(&text[..200]).contains("cut short"));
    assert!(problem(&text.replace("PRIVATE", "ENCRYPTED PRIVATE")).contains("passphrase"));
}
