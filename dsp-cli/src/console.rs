//! Results go to standard output, and all else to standard error. Nothing here panics on a closed
//! pipe, as `println!` does.

use anyhow::Context;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use std::{
    fmt::Display,
    io::{self, ErrorKind, Write},
    sync::LazyLock,
};

/// Every progress bar, so that a message can get past them. It draws only on a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Prints lines of a result. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    let text = text.to_string();
    match BARS.suspend(|| writeln!(io::stdout(), "{}", text.trim_end_matches('\n'))) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Says what was done.
pub(crate) fn note(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = BARS.suspend(|| writeln!(io::stderr(), "{message}"));
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Reports a failure with all its causes.
pub(crate) fn error(error: &anyhow::Error) {
    note(format_args!("error: {error:#}"));
}

/// A bar for `total` steps, which threads may share. It clears itself when dropped.
pub(crate) fn progress(label: impl Display, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>4}");
    let bar = BARS.add(ProgressBar::new(total));
    bar.with_style(style.expect("the template is valid"))
        .with_message(label.to_string())
        .with_finish(ProgressFinish::AndClear)
}
