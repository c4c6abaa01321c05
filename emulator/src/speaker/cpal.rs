//! Sound on Windows and macOS.

use cpal::traits::{DeviceTrait, HostTrait, StreamTrait};

pub(super) use cpal::Stream;

/// Starts playing the samples that `next` gives.
pub(super) fn open(
    rate: u32,
    mut next: impl FnMut() -> f32 + Send + 'static,
) -> Result<Stream, String> {
    let words = |error: cpal::Error| error.to_string();
    let device = cpal::default_host().default_output_device().ok_or("the system lists none")?;
    let config: cpal::StreamConfig = device.default_output_config().map_err(words)?.into();
    // The device has a rate of its own, so each of its samples is drawn between two of ours.
    let step = rate as f32 / config.sample_rate as f32;
    let (channels, mut pair, mut between) = (usize::from(config.channels), [0.0; 2], 0.0);
    let fill = move |buffer: &mut [f32], _: &_| {
        for moment in buffer.chunks_mut(channels) {
            between += step;
            while between >= 1.0 {
                (pair, between) = ([pair[1], next()], between - 1.0);
            }
            moment.fill(pair[0] + (pair[1] - pair[0]) * between);
        }
    };
    let stream = device.build_output_stream(config, fill, drop, None).map_err(words)?;
    stream.play().map_err(words)?;
    Ok(stream)
}
