//! Compiles a line of Faust for this machine, and loads it. Nothing that Faust makes is kept.

use crate::{Work, work::BLOCK};
use libloading::Library;
use std::{fs, hint::black_box, io::ErrorKind, path::Path, process::Command};

pub(crate) type Block = [f32; BLOCK];

/// The C++ around Faust's class. Its loop over the blocks is in C++ too, where it can be inlined.
const HOST: &str = r#"
#include <faust/dsp/dsp.h>
#include <faust/gui/UI.h>
#include <faust/gui/meta.h>
#include "unit.h"
static mydsp unit;
extern "C" float run(int frames, int block, float* samples) {
    static bool is_ready = (unit.init(48000), true);
    float *inputs[8], *outputs[2];
    for (int start = 0; start < block; start += frames) {
        for (int i = 0; i < unit.getNumOutputs(); i++) outputs[i] = samples + i * block + start;
        for (int i = 0; i < unit.getNumInputs(); i++) inputs[i] = samples + (2 + i) * block + start;
        unit.compute(frames, inputs, outputs);
        asm volatile("" ::: "memory");
    }
    return samples[block - 1];
}
"#;

/// The scalar and the vector code of `process`. `None` without `faust` and `clang++`.
pub(crate) fn compile(process: &str, inputs: Vec<Block>) -> Option<Work<'static>> {
    let [scalar, vector] = [&[][..], &["-vec", "-vs", "64"]].map(|flags| {
        let folder = tempfile::tempdir().expect("there is a temporary folder");
        let write =
            |name, text| fs::write(folder.path().join(name), text).expect("it can be written");
        write("unit.dsp", format!("import(\"stdfaust.lib\"); process = {process};"));
        write("host.cpp", HOST.into());
        run(folder.path(), "faust", &[flags, &["unit.dsp", "-o", "unit.h"]].concat())?;
        let flags = ["-O3", "-march=native", "-ffast-math", "-fPIC", "-c", "host.cpp"];
        run(folder.path(), "clang++", &flags)?;
        // Linked with -ffast-math, it would flush subnormal floats for the whole process.
        run(folder.path(), "clang++", &["-shared", "host.o", "-o", "unit.so"])?;
        Some(load(&folder.path().join("unit.so"), &inputs))
    });
    Some(scalar?.or(vector?))
}

fn run(folder: &Path, program: &str, args: &[&str]) -> Option<()> {
    match Command::new(program).args(args).current_dir(folder).output() {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        Ok(output) if output.status.success() => Some(()),
        failure => panic!("{program} failed: {failure:?}"),
    }
}

#[expect(unsafe_code)]
fn load(library: &Path, inputs: &[Block]) -> Work<'static> {
    // SAFETY: the library is `HOST`, whose `run` has this type and stays within the two outputs
    // and the inputs, of which it has at most eight. It is never unloaded.
    let run: unsafe extern "C" fn(i32, i32, *mut f32) -> f32 = unsafe {
        let library = Box::leak(Box::new(Library::new(library).expect("it has just been built")));
        *library.get(b"run").expect("it has that function")
    };
    let mut samples = [[0.0; BLOCK]; 10];
    samples[2..][..inputs.len()].copy_from_slice(inputs);
    // SAFETY: as above.
    Work::in_blocks(BLOCK, move |frames| unsafe {
        run(frames as i32, BLOCK as i32, black_box(samples.as_mut_ptr().cast()))
    })
}
