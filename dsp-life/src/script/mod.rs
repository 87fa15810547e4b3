//! Scenarios written in [Rhai](https://rhai.rs).
//!
//! A script runs once, before any sound, and leaves a [`Scenario`]. It cannot reach files, the
//! clock or anything else outside itself, and its work and memory are bounded.
//!
//! ```
//! use dsp_life::script::Script;
//!
//! let script = Script::run("create(harmonic, 3).place(consonance(220)).free(); wait(10);")?;
//! assert_eq!(script.scenario.duration_s(), 10.0);
//!
//! let error = Script::run("wait(1);\nwait(-1);").unwrap_err();
//! assert_eq!(error.line, Some(2));
//! # Ok::<(), dsp_life::script::Diagnostic>(())
//! ```

mod built_in;
mod diagnostic;
mod knobs;
mod sandbox;
mod stage;
mod timeline;

pub use built_in::{BUILT_INS, BuiltIn};
pub use diagnostic::Diagnostic;

use crate::Scenario;
use alloc::vec::Vec;
use rhai::{Module, Scope};
use stage::Stage;

/// What a script leaves behind.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Script {
    /// What there is to play.
    pub scenario: Scenario,
    /// What was clamped, dropped or ignored: once for each place, and 100 at most.
    pub warnings: Vec<Diagnostic>,
    /// The first 100 lines that it printed.
    pub printed: Vec<alloc::string::String>,
}

impl Script {
    /// Runs `source`. This allocates and may take a second, so keep it out of an audio callback.
    ///
    /// # Errors
    /// If the script is wrong, passes a limit, or lets no time pass.
    pub fn run(source: &str) -> Result<Self, Diagnostic> {
        Self::run_while(source, || true)
    }

    /// As [`run`](Self::run), and gives up once `keep_going` is false, as a host with a clock may
    /// want. It is asked many times a second.
    ///
    /// # Errors
    /// As `run`, or if it was given up.
    pub fn run_while(
        source: &str,
        keep_going: impl Fn() -> bool + 'static,
    ) -> Result<Self, Diagnostic> {
        let stage = Stage::default();
        let mut engine = sandbox::engine(&stage, keep_going);
        knobs::register(&mut engine, &stage);
        timeline::register(&mut engine, &stage);

        // A closure can capture only what is in scope, and a function sees only what is global.
        let (mut scope, mut globals) = (Scope::new(), Module::new());
        for (name, preset) in knobs::presets() {
            scope.push(name, preset);
            globals.set_var(name, preset);
        }
        engine.register_global_module(globals.into());

        let source = source.trim_start_matches('\u{feff}');
        engine.run_with_scope(&mut scope, source).map_err(|error| Diagnostic::of(&error))?;
        stage.finish()
    }
}
