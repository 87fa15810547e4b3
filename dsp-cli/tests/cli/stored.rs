//! Files as users stored them, which must always open, and the sound that they make.
//!
//! Never edit a file under `tests/stored`: a new version of a format gets a folder of its own. A
//! hash that changes means that a seed's sound has changed, and the commit must say why.

use crate::folder::Folder;
use dspkit::testing::fingerprint;
use std::{fs, path::Path};

/// A file, the command that renders it, and the hash of that render. Agents hear through an FFT
/// that rounds differently on each CPU, so a script has no hash.
const STORED: [(&str, &str, Option<u64>); 7] = [
    ("1/track.json", "track --bars 1", Some(0x7c71_0a41_8f0f_0add)),
    ("1/rack.json", "rack --seconds 2", Some(0x3014_de0c_d5a0_c7fd)),
    ("1/generator.json", "generator --seconds 1", Some(0xaac4_b05e_2047_bc42)),
    ("1/gesture.json", "gesture", Some(0x5e5b_69b6_90cd_465b)),
    ("1/particles.json", "particles", Some(0xe7d5_fcb1_97c8_42e2)),
    ("1/tags.json", "moments", Some(0x565e_dc10_56d8_c203)),
    ("1/life.rhai", "life", None),
];

#[test]
fn every_stored_file_opens_without_a_warning_and_sounds_as_it_did() {
    let (stored, folder) =
        (Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored"), Folder::new());
    let hashes = STORED.map(|(file, command, expected)| {
        let name = file.replace('/', "-");
        folder.write(&name, fs::read(stored.join(file)).unwrap());
        assert_eq!(folder.json(&format!("check {name}"))["warnings"], serde_json::json!([]));

        folder.ok(&format!("{command} {name} --seed 5 --bits 32 -o out.wav"));
        let samples = folder.wav("out.wav").1.concat();
        assert!(dspkit::block::peak(&samples) > 0.01, "{file} is silent");
        (file, expected.map(|_| fingerprint(&samples)))
    });
    assert_eq!(hashes, STORED.map(|(file, _, hash)| (file, hash)), "{hashes:#x?}");
}
