//! Packets to samples: Opus by `opus-pure`, Vorbis in surround by `lewton`, and the rest by Symphonia.

mod aac;
mod opus;
mod vorbis;

pub(super) use {aac::config as aac_config, opus::pre_skip_s};

use super::fault::{contained, explain};
use super::packet::{Coding, Packet};
use super::pcm::PcmFormat;
use super::stream::Layout;
use super::{Format, Problem, Warning};
use dsp_core::stereo::SpeakerMask;
use symphonia::core::audio::Channels;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder, well_known as codec};
use symphonia::core::errors::Error;

enum Kind {
    Pcm(PcmFormat),
    Opus(Box<opus::Opus>),
    Surround(Box<vorbis::Surround>),
    Symphonia(Box<dyn AudioDecoder>),
}

pub(super) struct Codec {
    kind: Kind,
    pub(super) rate_hz: u32,
    /// The length of the last good packet.
    pub(super) last_frames: u64,
    /// For AAC, until it is known whether there is a high band.
    high_band: Option<aac::HighBand>,
}

impl Codec {
    pub(super) fn new(coding: &Coding, format: Format) -> Result<Self, Problem> {
        let mut high_band = None;
        let kind = match coding {
            Coding::Pcm(pcm) => pcm.layout.check(format).map(|()| Kind::Pcm(pcm.clone()))?,
            Coding::Opus(head) => Kind::Opus(opus::Opus::new(head, format)?.into()),
            Coding::Aac(config) => {
                let (params, band) = aac::core(config, format)?;
                high_band = Some(band);
                symphonia(&params, format)?
            }
            Coding::Other(params) => {
                let headers =
                    params.extra_data.as_deref().filter(|_| params.codec == codec::CODEC_ID_VORBIS);
                match contained(|| Ok(headers.and_then(vorbis::Surround::new))) {
                    Ok(Some(surround)) => Kind::Surround(surround.into()),
                    _ => symphonia(params, format)?,
                }
            }
        };
        let rate_hz = match &kind {
            Kind::Pcm(pcm) => pcm.layout.rate_hz,
            Kind::Opus(_) => opus::RATE_HZ,
            Kind::Surround(vorbis) => vorbis.rate_hz(),
            Kind::Symphonia(decoder) => decoder.codec_params().sample_rate.unwrap_or(0),
        };
        Ok(Self { kind, rate_hz, last_frames: 0, high_band })
    }

    /// `None` for a packet that does not decode.
    pub(super) fn decode(&mut self, packet: Packet, block: &mut Vec<Vec<f32>>) -> Option<Layout> {
        self.high_band.iter_mut().for_each(|band| band.watch(&packet.data));
        let Packet { data, mut trim, frames } = packet;
        let decoded = contained(|| match &mut self.kind {
            Kind::Pcm(pcm) => Ok(pcm.decode(&data, block)),
            Kind::Opus(opus) => opus.decode(&data, block).ok_or(Error::DecodeError("Opus")),
            Kind::Surround(vorbis) => {
                vorbis.decode(&data, block).ok_or(Error::DecodeError("Vorbis"))
            }
            Kind::Symphonia(decoder) => {
                let mut packet = symphonia::core::packet::Packet::new(
                    0,
                    0.into(),
                    frames.unwrap_or(0).into(),
                    data,
                );
                // Only this decoder knows that its first packet gives nothing.
                if decoder.codec_params().codec == codec::CODEC_ID_VORBIS {
                    [packet.trim_start, packet.trim_end] =
                        std::mem::take(&mut trim).map(Into::into);
                }
                let audio = decoder.decode(&packet)?;
                audio.copy_to_vecs_planar(block);
                let speakers = match audio.spec().channels() {
                    Channels::Positioned(positions) => SpeakerMask(positions.bits()),
                    _ => SpeakerMask::default(),
                };
                Ok(Layout { rate_hz: audio.spec().rate(), channels: block.len(), speakers })
            }
        });
        let layout = decoded.ok()?;
        for plane in block.iter_mut() {
            self.last_frames = plane.len() as u64;
            plane.truncate(self.last_frames.saturating_sub(trim[1]) as usize);
            plane.drain(..trim[0].min(plane.len() as u64) as usize);
        }
        Some(layout)
    }

    pub(super) fn take_warning(&mut self) -> Option<Warning> {
        self.high_band.take_if(|band| band.is_there()).map(|_| Warning::HighBandMissing)
    }
}

fn symphonia(params: &AudioCodecParameters, format: Format) -> Result<Kind, Problem> {
    let codecs = symphonia::default::get_codecs();
    match contained(|| codecs.make_audio_decoder(params, &Default::default())) {
        Ok(decoder) => Ok(Kind::Symphonia(decoder)),
        Err(Error::Unsupported(_)) => {
            Err(Problem::Unsupported(format!("the codec in this {format} file")))
        }
        Err(error) => Err(explain(error, format)),
    }
}
