//! Sound through a PulseAudio server, or through PipeWire, which speaks the same protocol.

use std::{fs, os::unix::net::UnixStream};

use pulseaudio::{
    AsPlaybackSource, Client, PlaybackStream,
    protocol::{
        ChannelMap, PlaybackStreamParams, SampleFormat, SampleSpec,
        stream::{BufferAttr, StreamFlags},
    },
};

pub(super) type Stream = (Client, PlaybackStream);

fn connect() -> Option<Client> {
    let socket = UnixStream::connect(pulseaudio::socket_path_from_env()?).ok()?;
    // A server that wants no cookie still insists on one of the right length.
    let cookie = pulseaudio::cookie_path_from_env().and_then(|path| fs::read(path).ok());
    Client::new_unix(c"zxski", socket, Some(cookie.unwrap_or_else(|| vec![0; 256]))).ok()
}

/// Starts playing the samples that `next` gives.
pub(super) fn open(
    rate: u32,
    mut next: impl FnMut() -> f32 + Send + 'static,
) -> Result<Stream, String> {
    let client = connect().ok_or("no PulseAudio or PipeWire server answers")?;
    // The server keeps a twenty-fifth of a second in hand.
    let target_length = rate / 25 * size_of::<f32>() as u32;
    let parameters = PlaybackStreamParams {
        sample_spec: SampleSpec { format: SampleFormat::Float32Le, channels: 1, sample_rate: rate },
        channel_map: ChannelMap::mono(),
        buffer_attr: BufferAttr { target_length, ..BufferAttr::default() },
        flags: StreamFlags { adjust_latency: true, ..StreamFlags::default() },
        ..PlaybackStreamParams::default()
    };
    let fill = move |buffer: &mut [u8]| {
        let (samples, _) = buffer.as_chunks_mut();
        samples.fill_with(|| next().to_le_bytes());
        size_of_val(samples)
    };
    let stream =
        pollster::block_on(client.create_playback_stream(parameters, fill.as_playback_source()));
    stream.map(|stream| (client, stream)).map_err(|error| error.to_string())
}
