//! `--play`, with ALSA's `file` device for a sound card.

use crate::folder::Folder;

#[cfg(not(feature = "playback"))]
#[test]
fn without_the_feature_it_says_how_to_get_it() {
    let folder = Folder::new();
    folder.fails("track acid --play", "--features playback");
    folder.fails("track acid --play --rate 44100 -o acid.wav", "--features playback");
}

/// Runs a command with `pcm` as ALSA's default device. The PCM `tape` is standard output.
#[cfg(all(feature = "playback", target_os = "linux"))]
fn with_card(folder: &Folder, pcm: &str, args: &str) -> std::process::Child {
    use std::process::Stdio;
    let tape = "pcm.tape { type file file 1 format raw slave.pcm { type null } }";
    folder.write("alsa.conf", format!("{tape}\npcm.default {pcm}\n"));
    let mut command = folder.command(args);
    command.env("ALSA_CONFIG_PATH", folder.path("alsa.conf"));
    command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

#[cfg(all(feature = "playback", target_os = "linux"))]
#[test]
fn the_card_gets_the_samples_of_the_file() {
    let folder = Folder::new();
    let args = "track acid --bars 2 --rate 8000 --bits 32 --play -o acid.wav";
    let output = with_card(&folder, "tape", args).wait_with_output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));

    // This card has no clock and outruns any writer, so the gaps are left out of the comparison.
    let sounds = |x: &f32| *x != 0.0;
    let samples = output.stdout.as_chunks().0.iter().copied().map(f32::from_ne_bytes);
    let (_, [left, right]) = folder.wav("acid.wav");
    let saved = left.into_iter().zip(right).flat_map(<[f32; 2]>::from);
    let saved: Vec<_> = saved.filter(sounds).collect();
    assert!(saved.len() > 16_000);
    assert!(samples.filter(sounds).take(saved.len()).eq(saved));
}

#[cfg(all(feature = "playback", target_os = "linux"))]
#[test]
fn it_writes_no_file_unasked_and_says_what_to_do_without_a_card() {
    let folder = Folder::new();
    for (pcm, code, message) in [("{ type null }", 0, "at 48000 Hz"), ("nothing", 1, "with -o")] {
        let child = with_card(&folder, pcm, "track acid --bars 1 --play");
        let output = child.wait_with_output().unwrap();
        let stderr = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(code) && stderr.contains(message), "{stderr}");
        assert_eq!(folder.files(), ["alsa.conf"]);
    }
}
