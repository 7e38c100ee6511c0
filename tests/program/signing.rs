//! `--key`, with keys made here.

use chacha20::ChaCha8Rng;
use rsa::pkcs8::{EncodePrivateKey, LineEnding};
use rsa::rand_core::SeedableRng;

use crate::create::{drawing, png};
use crate::support::*;

pub fn key(bits: usize, seed: u64) -> String {
    let key = rsa::PrivateKey::new_unchecked(&mut ChaCha8Rng::seed_from_u64(seed), bits).unwrap();
    key.to_pkcs8_pem(LineEnding::LF).unwrap().to_string()
}

#[test]
fn a_note_is_valid_only_under_the_key_that_signed_it_last() {
    let desk = Desk::new();
    desk.put("a.png", png(&drawing(0), 1)).put("one.pem", key(1024, 1)).put("two.pem", key(1024, 2));
    let verdicts = || {
        ["--key one.pem", "--key two.pem", ""]
            .map(|key| desk.run(&format!("info a.ppm {key} --json")).json()["signature"].clone())
    };
    desk.run("create a.png --key one.pem");
    assert_eq!(verdicts(), ["valid", "invalid", "invalid"]);
    desk.run("edit a.ppm --no-loop --key two.pem --in-place");
    assert_eq!(verdicts(), ["invalid", "valid", "invalid"]);
    desk.run("edit a.ppm --loop --in-place");
    assert_eq!(verdicts(), ["absent"; 3]);
}

#[test]
fn a_key_of_the_wrong_size_is_named() {
    let desk = Desk::new();
    desk.put("a.png", png(&drawing(0), 1)).put("b.ppm", note(1)).put("big.pem", key(1280, 1));
    for command in ["create a.png", "edit b.ppm --in-place"] {
        desk.exits(1, &format!("{command} --key big.pem")).says("big.pem: the key has the wrong size");
    }
}
