//! Writes what each firmware should, rendered with `std` and the CPU's widest vectors.

use dspkit_firmware::{Block, acid, suite};
use std::{env, error::Error, fs, path::PathBuf};

fn main() -> Result<(), Box<dyn Error>> {
    let folder = PathBuf::from(env::args_os().nth(1).ok_or("usage: desktop FOLDER")?);
    let (mut line, mut rest) = (Vec::new(), Vec::new());
    let bytes = |block: &Block| block.map(f32::to_le_bytes).into_iter().flatten();
    acid::play(|block| line.extend(bytes(block)))?;
    suite::play(|block| rest.extend(bytes(block)))?;
    for (name, samples) in [("acid", line), ("suite", rest)] {
        assert!(samples.iter().any(|&byte| byte != 0), "{name} is silent");
        fs::write(folder.join(name).with_extension("desktop"), samples)?;
    }
    Ok(())
}
