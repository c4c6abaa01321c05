//! The console's control codes and the devices: on a Z80 against the twin, and against what is known.

use fastrand::Rng;
use zxski_core::spec::Device;
use zxski_driver::{
    BuildRequest, Evaluation, Settings, Source, Target, build,
    diff::{DiffRequest, diff},
    emulator::{Emulator, EmulatorRequest, File, Recording},
    eval,
};
use zxski_emulator::Picture;

const SPECTRUMS: [Target; 4] =
    [Target::Spectrum48, Target::Spectrum16, Target::Spectrum128, Target::Next];

/// The term that calls `device`, and goes on with `rest`.
fn call(device: Device, operands: &[i16], rest: &str) -> String {
    let last = format!("device {} (K ({rest}))", device as usize);
    operands.iter().rfold(last, |rest, operand| format!("operand {operand} ({rest})"))
}

/// Makes a term from the name of the one that is to follow it.
type Step = Box<dyn Fn(&str) -> String>;

/// The program that takes these steps in turn.
fn program(steps: Vec<Step>) -> Source {
    let line = |(index, step): (usize, &Step)| {
        format!("s{index} = {}\n", step(&format!("s{}", index + 1)))
    };
    let lines: String = steps.iter().enumerate().map(line).collect();
    Source::new("steps.graph", format!("{lines}s{} = P I 256\ns0 .style text", steps.len()))
}

fn calls(calls: &[(Device, &'static [i16])]) -> Source {
    let step = |&(device, operands): &(Device, &'static [i16])| {
        Box::new(move |rest: &str| call(device, operands, rest)) as _
    };
    program(calls.iter().map(step).collect())
}

fn random_text(random: &mut Rng) -> Vec<u8> {
    match random.u32(..12) {
        0 | 1 => vec![random.u8(16..=21), random.u8(..9) >> random.u32(..3)],
        2 => vec![22, random.u8(18..25), random.u8(..33)],
        3 => vec![23, random.u8(..), 0],
        4 => random
            .choice(['£', '©', '▚', '▛', '█', '▁', 'é', '\u{85}', '\u{92}', '😀'])
            .unwrap()
            .to_string()
            .into(),
        5 => vec![random.u8(0x7F..0xA5)],
        6 => vec![random.u8(..), random.u8(..)],
        7 => vec![b'\t'],
        8 | 9 => vec![b'\n'],
        _ => vec![random.u8(32..127)],
    }
}

fn random_operands(random: &mut Rng, device: Device) -> Vec<i16> {
    use Device::*;
    let operand = |index| match (device, index, random.u32(..8)) {
        (Pause, ..) | (Beep, 1, _) => random.i16(-1..3),
        (Draw | Circle, _, 0) => random.i16(-600..600),
        (Draw, ..) => random.i16(-60..60) >> random.u32(..5),
        // Other ports belong to the Next's registers, or to a sound chip.
        (PortIn | PortOut, 0, _) => {
            random.i16(..) & !0xFF | random.choice([0xFE, 0x1F, 0xFC]).unwrap()
        }
        (Beep | Seed | Random, ..) | (Graphic, 1.., _) => random.i16(..),
        (_, _, 0) if device != Circle => random.i16(..),
        (Control, 0, _) => random.i16(11..25),
        (Control, ..) => random.i16(0..32) >> random.u32(..5),
        (Peek | Poke, 0, 1) => {
            random.choice([0x3CFF, 0x3D00, 0x3FFF, 0x4000, 0x5AFF, 0x5B00]).unwrap()
        }
        (Peek | Poke, 0, _) => random.i16(0x3C00..0x5C00),
        (Tile | Graphic, 0, _) | (Tile, 1, _) => random.i16(-1..33),
        (Circle, 2, _) => random.i16(-1..90) >> random.u32(..6),
        _ => random.i16(-9..265),
    };
    (0..device.operands()).map(operand).collect()
}

#[test]
fn random_text_and_calls_leave_the_same_screen_as_on_the_twin() {
    for seed in 0..std::env::var("ZXSKI_FUZZ").map_or(1, |it| it.parse().unwrap()) * 48 {
        let (mut random, target) = (Rng::with_seed(seed), SPECTRUMS[seed as usize % 4]);
        let is_small = target == Target::Spectrum16;
        let mut devices = Device::ALL.to_vec();
        devices.retain(|it| !is_small || !matches!(it, Device::Beep | Device::Pause));
        random.shuffle(&mut devices);
        // Images differ by the operations that they hold, and a third have none.
        devices.truncate(if is_small { [0, 2, 4] } else { [0, 4, 99] }[seed as usize / 4 % 3]);
        let step = |_| match random.choice(&devices).filter(|_| random.bool()) {
            Some(&device) => {
                let operands = random_operands(&mut random, device);
                Box::new(move |rest: &str| call(device, &operands, rest)) as _
            }
            None => {
                let text = random_text(&mut random);
                Box::new(move |rest: &str| {
                    text.iter().rfold(rest.into(), |rest, c| format!("P ({rest}) {c}"))
                }) as _
            }
        };
        let mut request =
            DiffRequest::program(program((0..if is_small { 70 } else { 300 }).map(step).collect()));
        (request.target, request.lockstep) = (Some(target), seed % 5 == 0);
        let input: Vec<_> = (0..40).filter_map(|_| random.choice(*b"aQ0 \nmRLDUF.\x1D")).collect();
        let report = diff(request, &input);
        assert!(report.same == Some(true) && report.ending.is_none(), "seed {seed}: {report:?}");
    }
}

#[test]
fn a_wrong_pixel_or_result_is_a_difference() {
    let source = calls(&[(Device::Circle, &[99, 99, 30]), (Device::Random, &[1000])]);
    for (name, from, to, words) in [
        ("devices/drawing.asm", "_next:  inc de", "_next:  inc de\n inc de", "the screen's byte"),
        ("devices/random.asm", "xor e", "or e", "the result of `random 1000`"),
    ] {
        let sources = zxski_driver::runtime_sources(&[]).unwrap();
        let text = &sources.iter().find(|source| source.name == name).unwrap().text;
        let mut request = DiffRequest::program(source.clone());
        request.runtime = vec![Source::new(name, text.replace(from, to))];
        assert!(diff(request, b"").difference.unwrap().to_string().contains(words), "{name}");
    }
}

fn run(source: Source, on: &str) -> Evaluation {
    let mut settings = Settings::default();
    (settings.on, settings.screenshot) = (on.parse().ok(), Some(1));
    eval(source, &settings, b"")
}

fn emulator(source: Source, target: Target, edit: impl FnOnce(&mut EmulatorRequest)) -> Emulator {
    let mut request = EmulatorRequest::default();
    request.file = Some(File { name: source.name, bytes: source.text.into() });
    (request.target, request.headless) = (Some(target), true);
    edit(&mut request);
    Emulator::new(&request).unwrap()
}

#[test]
fn every_spectrum_and_twin_takes_the_same_screenshot() {
    let text =
        r#"main = at 1 2 ++ ink red ++ paper yellow ++ block 3 ++ tab 5 ++ bright true ++ "█""#;
    let shot = |on| run(Source::new("a.fun", text), on).screenshot.unwrap();
    let picture = Picture::from_png(&shot("native")).unwrap();
    let pixel = |column: usize, line: usize| picture.pixels[(24 + line) * 320 + 32 + 8 * column];
    let expected = [0xD7D7D7, 0xD70000, 0xD7D700, 0xD7D700, 0xFF0000];
    assert_eq!([pixel(1, 8), pixel(2, 8), pixel(2, 12), pixel(4, 8), pixel(5, 15)], expected);
    assert!(["native16", "48k", "16k", "128k", "next"].iter().all(|on| shot(on) == shot("native")));
}

#[test]
fn a_circle_is_round_and_a_line_straight() {
    let source = calls(&[
        (Device::Circle, &[60, 100, 50]),
        (Device::Plot, &[130, 10]),
        (Device::Draw, &[120, 45]),
    ]);
    let picture = Picture::from_png(&run(source, "48k").screenshot.unwrap()).unwrap();
    let ink = (0..picture.pixels.len()).filter(|&n| picture.pixels[n] == 0);
    let (ring, line): (Vec<_>, Vec<_>) =
        ink.map(|n| ((n % 320 - 32) as f64, (215 - n / 320) as f64)).partition(|it| it.0 < 120.0);
    assert!(
        ring.len() > 270
            && ring.iter().all(|(x, y)| ((x - 60.0).hypot(y - 100.0) - 50.0).abs() < 1.0)
    );
    assert!(
        line.len() == 121
            && line.iter().all(|(x, y)| ((x - 130.0) * 0.375 + 10.0 - y).abs() <= 0.5)
    );
}

#[test]
fn a_recorded_beep_has_its_pitch_and_its_length() {
    for target in [Target::Spectrum48, Target::Spectrum128, Target::Next] {
        for operands in [&[131, 1000], &[1047, 1000], &[1760, 1000], &[8372, 1000], &[16744, 1000]]
        {
            let record = |request: &mut EmulatorRequest| request.record = Some(Recording::Sound);
            let mut emulator = emulator(calls(&[(Device::Beep, operands)]), target, record);
            emulator.advance(u64::MAX).unwrap();
            let wav = emulator.finish_recording().unwrap();
            let field = |at: usize| f64::from(u16::from_le_bytes([wav[at], wav[at + 1]]));
            let samples = wav[44..].as_chunks().0.iter().step_by(field(22) as usize);
            let samples: Vec<_> = samples.map(|&it| i32::from(i16::from_le_bytes(it))).collect();
            // Each rising edge is where a run of steep steps starts.
            let steps: Vec<_> = samples.windows(2).map(|pair| pair[1] - pair[0]).collect();
            let steep = steps.iter().max().unwrap() / 3;
            let edges: Vec<_> =
                (1..steps.len()).filter(|&n| steps[n] > steep && steps[n - 1] <= steep).collect();
            let seconds = (edges[edges.len() - 1] - edges[0]) as f64 / field(24);
            let (pitch, wanted) =
                ((edges.len() - 1) as f64 / seconds, f64::from(operands[0]) / 4.0);
            println!("{target:?}: {pitch} Hz for {wanted}, over {seconds} s");
            assert!((pitch / wanted - 1.0).abs() < 0.005 && (seconds - 1.0).abs() < 0.05);
        }
    }
}

#[test]
fn a_pause_counts_frames_and_every_wait_answers_break() {
    for target in [Target::Spectrum48, Target::Spectrum128, Target::Next] {
        let seconds = |operands| {
            let mut emulator = emulator(calls(&[(Device::Pause, operands)]), target, |_| ());
            emulator.advance(u64::MAX).unwrap();
            emulator.machine().seconds()
        };
        assert!((seconds(&[101]) - seconds(&[1]) - 2.0).abs() < 0.01, "{target:?}");
        for wait in
            [(Device::Pause, &[30000][..]), (Device::Beep, &[1000, 30000]), (Device::WaitKey, &[])]
        {
            let mut emulator = emulator(calls(&[wait]), target, |request| {
                (request.lines, request.until) = (vec!["\\x03\\c".into()], Some("BREAK".into()));
            });
            emulator.advance(u64::MAX).unwrap();
            assert!(emulator.machine().seconds() < 3.0, "{wait:?} on {target:?}");
        }
    }
}

#[test]
fn a_key_is_waited_for_at_the_keyboard_and_is_not_printed() {
    let text = "import Spectrum\nmain = sequence [waitKey, waitKey, waitKey] >>= print";
    for target in SPECTRUMS {
        let mut emulator = emulator(Source::new("a.hs", text), target, |request| {
            request.lines = vec!["aA?\\c".into()];
        });
        emulator.advance(u64::MAX).unwrap();
        assert_eq!(emulator.machine().screen_text()[0], "\"aA?\"", "{target:?}");
    }
}

#[test]
fn a_full_screen_scrolls_in_under_30_ms() {
    let seconds = |rows: usize| {
        let text = format!("main = concat (replicate {rows} (at 23 31 ++ \"ab\"))");
        let unscrolled = text.replace("at 23", "at 22");
        let time = |text| run(Source::new("a.fun", text), "48k").stats.unwrap().seconds.unwrap();
        (time(text) - time(unscrolled)) / rows as f64
    };
    let scroll = seconds(50);
    println!("a scroll takes {scroll} s");
    assert!((0.02..0.03).contains(&scroll));
}

#[test]
fn a_target_refuses_a_device_that_it_lacks() {
    for (device, target, output) in
        [(Device::Plot, Target::Cpm, "a.com"), (Device::Pause, Target::Spectrum16, "a.tap")]
    {
        let mut request = BuildRequest::new(calls(&[(device, &[1, 1])]), output);
        request.target = Some(target);
        assert!(build(request).unwrap_err().message.contains(&format!("`{}`", device.name())));
    }
    let error = run(calls(&[(Device::PortIn, &[-3])]), "native").error.unwrap();
    assert_eq!(error.message, "only a Z80 has the port 0xFFFD");
}

#[test]
fn a_128k_has_more_cells_and_starts_from_each_of_its_files() {
    let source = Source::new("a.fun", "main = let xs = range 1 4000 in show (length xs + last xs)");
    assert!(run(source.clone(), "48k").error.is_some());
    for (output, target, row) in [
        ("a.tap", Some(Target::Spectrum128), "8000"),
        ("a.tzx", None, "This needs a 128K Spectrum"),
        ("a.z80", None, "8000"),
        ("a.sna", None, "8000"),
    ] {
        let mut request = BuildRequest::new(source.clone(), output);
        request.target = Some(Target::Spectrum128);
        let mut loading = EmulatorRequest::default();
        loading.file = Some(File { name: output.into(), bytes: build(request).unwrap().contents });
        loading.target = target;
        (loading.headless, loading.until) = (true, Some(row.into()));
        Emulator::new(&loading).unwrap().advance(u64::MAX).unwrap();
    }
}

#[test]
fn a_tape_carries_a_loading_screen_from_either_kind_of_file() {
    let screen: [u8; 6912] = std::array::from_fn(|at| if at < 6144 { at as u8 } else { 0x0A });
    let tape = |output: &str, name: &str, bytes: &[u8]| {
        let mut request = BuildRequest::new(Source::new("a.fun", "main = \"loaded\""), output);
        request.screen = Some(File { name: name.into(), bytes: bytes.into() });
        build(request).map(|image| image.contents).map_err(|error| error.message)
    };
    let picture = Picture::of_screen(&screen, 0);
    for (name, bytes) in [("a.scr", screen.to_vec()), ("a.png", picture.to_png(2))] {
        let bytes = tape("a.tap", name, &bytes).unwrap();
        let start = bytes.windows(3).position(|it| it == [0x02, 0x1B, 0xFF]).unwrap() + 3;
        assert!(Picture::of_screen(bytes[start..].first_chunk().unwrap(), 0) == picture, "{name}");
        let mut loading = EmulatorRequest::default();
        loading.file = Some(File { name: "a.tap".into(), bytes });
        (loading.headless, loading.until) = (true, Some("loaded".into()));
        Emulator::new(&loading).unwrap().advance(u64::MAX).unwrap();
    }
    assert!(tape("a.z80", "a.scr", &screen).unwrap_err().contains("for a tape"));
    assert!(tape("a.tap", "a.scr", &screen[1..]).unwrap_err().contains("neither"));
    assert!(tape("a.tap", "a.png", &picture.to_png(1)[..99]).unwrap_err().contains("a.png"));
}
