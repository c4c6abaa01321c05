//! Sound, and recordings of sound and of pictures.

use std::io::Cursor;

use zxski_emulator::{Machine, Model, PictureRecorder, SoundRecorder};

const RATE: u32 = 44_100;

/// Half a second of a program, read back from its `.wav`.
fn recording(model: Model, code: &[u8]) -> Vec<i16> {
    let (mut machine, mut recorder) = (Machine::new(model), SoundRecorder::new(RATE));
    machine.load_code(0x8000, code).unwrap();
    machine.start_sound(RATE);
    for _ in 0..25 {
        machine.run_frame();
        recorder.add(&machine.take_sound());
    }
    let file = hound::WavReader::new(Cursor::new(recorder.finish())).unwrap();
    assert!((f64::from(file.duration()) / f64::from(RATE) - machine.seconds()).abs() < 1e-4);
    file.into_samples().map(Result::unwrap).collect()
}

/// The frequency of a square wave, from its first and its last rise.
fn pitch(samples: &[i16]) -> f64 {
    let rises: Vec<_> =
        (4000..samples.len()).filter(|&n| samples[n - 1] < 0 && samples[n] >= 0).collect();
    (rises.len() - 1) as f64 * f64::from(RATE) / (rises[rises.len() - 1] - rises[0]) as f64
}

/// Sets the sound chip's registers, and then waits for ever.
fn chip(registers: &[(u8, u8)]) -> Vec<u8> {
    let set = |&(register, value): &(u8, u8)| {
        [0x01, 0xFD, 0xFF, 0x3E, register, 0xED, 0x79, 0x06, 0xBF, 0x3E, value, 0xED, 0x79]
    };
    registers.iter().flat_map(set).chain([0x18, 0xFE]).collect()
}

#[test]
fn a_beep_has_the_pitch_of_its_loop() {
    for (model, hertz) in [(Model::Spectrum48, 3_500_000.0), (Model::Spectrum128, 3_546_900.0)] {
        for turns in [30, 100, 250] {
            // di : xor 0x10 : out (0xFE),a : ld b,turns : djnz $ : jr $-8
            let code = [0xF3, 0xEE, 0x10, 0xD3, 0xFE, 0x06, turns, 0x10, 0xFE, 0x18, 0xF6];
            let wanted = hertz / 2.0 / (32.0 + 13.0 * f64::from(turns));
            let heard = pitch(&recording(model, &code));
            assert!((heard / wanted - 1.0).abs() < 0.01, "{heard} for {wanted}");
        }
    }
}

#[test]
fn each_channel_of_the_chip_has_the_pitch_of_its_period() {
    for (channel, period) in [(0, 252u16), (1, 1000), (2, 37)] {
        let [low, high] = period.to_le_bytes();
        let code = chip(&[
            (2 * channel, low),
            (2 * channel + 1, high),
            (7, !(1 << channel)),
            (8 + channel, 15),
        ]);
        let (heard, wanted) =
            (pitch(&recording(Model::Spectrum128, &code)), 1_773_450.0 / 16.0 / f64::from(period));
        assert!((heard / wanted - 1.0).abs() < 0.001, "{heard} for {wanted}");
        assert!(recording(Model::Spectrum48, &code).iter().all(|&sample| sample == 0));
    }
}

#[test]
fn the_envelope_has_its_own_pitch_and_noise_has_none() {
    let saw = recording(Model::Spectrum128, &chip(&[(7, 0xFF), (8, 16), (11, 50), (13, 8)]));
    assert!((pitch(&saw) / (1_773_450.0 / 256.0 / 50.0) - 1.0).abs() < 0.001);
    // Noise changes at random, so it rises at a quarter of its 1,773,450 / 16 / 31 steps a second.
    let noise = recording(Model::Spectrum128, &chip(&[(6, 31), (7, 0xF7), (8, 15)]));
    assert!((700.0..1000.0).contains(&pitch(&noise)));
}

#[test]
fn an_animation_has_each_picture_for_as_long_as_it_was_shown() {
    let mut machine = Machine::new(Model::Spectrum48);
    let (mut recorder, mut pictures) =
        (PictureRecorder::new(machine.picture(), 2), vec![machine.picture()]);
    for (address, attribute) in [(0x5821, 0x50), (0x5821, 0x50), (0x5821, 0x50), (0x5AFF, 0x08)] {
        machine.poke(address, &[attribute]);
        recorder.add(machine.picture());
        pictures.push(machine.picture());
    }
    let mut options = gif::DecodeOptions::new();
    options.set_color_output(gif::ColorOutput::RGBA);
    let mut file = options.read_info(Cursor::new(recorder.finish())).unwrap();
    let (mut canvas, mut shown) = (vec![0; 320 * 240], Vec::new());
    while let Some(frame) = file.read_next_frame().unwrap() {
        for (n, &[r, g, b, _]) in frame.buffer.as_chunks().0.iter().enumerate() {
            let [left, top, width] = [frame.left, frame.top, frame.width].map(usize::from);
            canvas[(top + n / width) / 2 * 320 + (left + n % width) / 2] =
                u32::from_be_bytes([0, r, g, b]);
        }
        shown.extend(vec![canvas.clone(); usize::from(frame.delay / 2)]);
    }
    assert!(shown.iter().eq(pictures.iter().map(|picture| &picture.pixels)));
}
