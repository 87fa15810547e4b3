//! The sound card, for `--play`. No other file knows how sound is played.

pub(super) use card::{Player, device_rate};

#[cfg(feature = "playback")]
mod card {
    use crate::console;
    use anyhow::{Result, anyhow};
    use dspkit::SampleRate;
    use dspkit::io::playback::{Device, Error, Queue};

    /// The rate that the default device runs at.
    pub(crate) fn device_rate() -> Result<SampleRate> {
        Ok(open()?.sample_rate())
    }

    fn open() -> Result<Device> {
        Device::open().map_err(|error| match error {
            Error::Unavailable { .. } => anyhow!("{error} with -o in place of --play"),
            _ => error.into(),
        })
    }

    /// An open sound card.
    #[derive(Debug)]
    pub(crate) struct Player(Queue);

    impl Player {
        pub(crate) fn open(rate: SampleRate) -> Result<Self> {
            let device = open()?;
            let queue = device.queue(rate)?;
            console::note(format_args!("playing on {device} at {} Hz; Ctrl-C stops", rate.get()));
            Ok(Self(queue))
        }

        /// Queues a block, waiting while the card is behind.
        pub(crate) fn write(&mut self, channels: [&[f32]; 2]) -> Result<()> {
            Ok(self.0.write(channels)?)
        }

        /// Waits for the last block to be heard.
        pub(crate) fn finish(self) -> Result<()> {
            let dropouts = self.0.finish()?.dropouts;
            if dropouts > 0 {
                console::warn(format_args!(
                    "the sound came too late for the card (gaps: {dropouts}); use a release \
                     build, or write a file with -o and play that"
                ));
            }
            Ok(())
        }
    }
}

#[cfg(not(feature = "playback"))]
mod card {
    use anyhow::{Result, bail};
    use dspkit::SampleRate;

    const NO_PLAYBACK: &str = "this dspkit was built without playback; install it with \
                               `--features playback`, or write a file with -o and play that";

    pub(crate) fn device_rate() -> Result<SampleRate> {
        bail!(NO_PLAYBACK)
    }

    /// Without playback there can be none.
    #[derive(Debug)]
    pub(crate) enum Player {}

    impl Player {
        pub(crate) fn open(_rate: SampleRate) -> Result<Self> {
            bail!(NO_PLAYBACK)
        }

        pub(crate) fn write(&mut self, _channels: [&[f32]; 2]) -> Result<()> {
            match *self {}
        }

        pub(crate) fn finish(self) -> Result<()> {
            match self {}
        }
    }
}
