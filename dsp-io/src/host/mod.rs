//! Adapters for other people's audio callbacks. None of them allocates, frees or locks in one.
//!
//! | The host | Use |
//! |---|---|
//! | wants interleaved frames | [`render_interleaved`], [`process_interleaved`] |
//! | has its controls on another thread | [`Controlled`] and its [`Remote`] |
//! | is rodio | `RodioSource`, with the `rodio` feature |

mod interleave;
mod remote;
#[cfg(feature = "rodio")]
mod rodio;

#[cfg(feature = "rodio")]
pub use self::rodio::RodioSource;
pub use interleave::{process_interleaved, render_interleaved, render_interleaved_as};
pub use remote::{Controlled, Remote, RemoteError};
