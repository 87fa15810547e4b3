//! Results go to standard output, and all else to standard error. Nothing here panics on a closed
//! pipe, as `println!` does.
//!
//! All text for the terminal passes through here, and its control codes are spelt out, so a file
//! or its name cannot move the cursor or retitle the window. A warning or an error is one line.

use anyhow::Context;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use std::{
    env,
    ffi::OsString,
    fmt::Display,
    io::{self, ErrorKind, Write},
    process,
    sync::LazyLock,
};

/// Every progress bar, so that a message can get past them. It draws only on a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

/// Prints lines of a result. A reader that has left, as `head` does, is no failure.
pub(crate) fn print(text: impl Display) -> anyhow::Result<()> {
    let text = lines(text);
    match BARS.suspend(|| writeln!(io::stdout(), "{}", text.trim_end_matches('\n'))) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Says what was done.
pub(crate) fn note(message: impl Display) {
    // There is nowhere left to report a failure of standard error.
    let _ = BARS.suspend(|| writeln!(io::stderr(), "{}", lines(message)));
}

pub(crate) fn warn(message: impl Display) {
    note(format_args!("warning: {}", one_line(message)));
}

/// Reports a failure with all its causes.
pub(crate) fn error(error: &anyhow::Error) {
    note(format_args!("error: {}", one_line(format_args!("{error:#}"))));
}

/// Exits with help or a complaint about the arguments, which a shell may have made of file names.
pub(crate) fn exit_with_usage(error: &clap::Error) -> ! {
    let has_codes = |arg: OsString| arg.to_string_lossy().contains(char::is_control);
    if error.use_stderr() && env::args_os().any(has_codes) {
        // Without colour, clap drops whole escape sequences, but not every control code.
        note(error.render().to_string().trim_end());
        process::exit(error.exit_code());
    }
    error.exit()
}

/// A bar for `total` steps, which threads may share. It clears itself when dropped.
pub(crate) fn progress(label: impl Display, total: u64) -> ProgressBar {
    let style = ProgressStyle::with_template("{msg} {wide_bar} {percent:>3}% {eta:>4}");
    let bar = BARS.add(ProgressBar::new(total));
    bar.with_style(style.expect("the template is valid"))
        .with_message(one_line(label))
        .with_finish(ProgressFinish::AndClear)
}

/// `text` with every control code spelt out, line ends too.
pub(crate) fn one_line(text: impl Display) -> String {
    spell_out(text, &[])
}

/// `text` with its line ends, which may be those of Windows, and its tabs.
fn lines(text: impl Display) -> String {
    spell_out(text.to_string().replace("\r\n", "\n"), &['\n', '\t'])
}

/// Writes control codes as JSON does, so that a line of JSON keeps its meaning.
fn spell_out(text: impl Display, kept: &[char]) -> String {
    let mut shown = String::new();
    for c in text.to_string().chars() {
        if c.is_control() && !kept.contains(&c) {
            shown += &format!("\\u{:04x}", u32::from(c));
        } else {
            shown.push(c);
        }
    }
    shown
}
