//! The examples that use `import Spectrum`.

use std::{collections::VecDeque, fs};

use zxski_core::{
    Error, ErrorKind, Result,
    compile::compile_core,
    devices::{Controls, Devices},
    machine::{self, Channel, Host, Options},
    spec::{Call, Device},
};
use zxski_driver::{
    Budget, BuildRequest, IntBits, Run, Settings, Source, Status, Target, build,
    diff::{Diff, DiffRequest, diff},
};
use zxski_emulator::{FONT, Format, Machine, Model, Picture};

const ATTRIBUTES: usize = 6144;
/// The attributes that Snake gives its grass, its body and its fruit.
const LAWN: u8 = 71;
const SKIN: u8 = 68;
const FRUIT: [u8; 2] = [66, 195];

fn example(name: &str) -> Source {
    let path = format!("{}/../examples/{name}", env!("CARGO_MANIFEST_DIR"));
    Source::new(name, fs::read_to_string(path).unwrap())
}

/// Plays Snake on the twin: one garden by the keys, one by the stick, and then not at all.
struct Player {
    devices: Devices,
    head: usize,
    /// The input that has the same effect, and all that the game has printed.
    script: Vec<u8>,
    text: String,
    gardens: usize,
    beeps: usize,
}

impl Player {
    /// The first step of the shortest way to a fruit: right, left, down or up.
    fn way(&self) -> Option<usize> {
        let mut field = self.devices.screen()[ATTRIBUTES..].to_vec();
        let mut paths = VecDeque::from([(self.head, None)]);
        while let Some((place, first)) = paths.pop_front() {
            for (way, next) in
                [place + 1, place - 1, place + 32, place - 32].into_iter().enumerate()
            {
                match std::mem::take(&mut field[next]) {
                    LAWN => paths.push_back((next, first.or(Some(way)))),
                    colours if FRUIT.contains(&colours) => return first.or(Some(way)),
                    _ => {}
                }
            }
        }
        None
    }
}

impl Host for Player {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        self.devices.write(channel, byte);
        self.text.push(byte.into());
        Ok(())
    }

    fn read(&mut self) -> Result<Option<u8>> {
        Ok(None)
    }

    fn perform(&mut self, call: Call) -> Result<u16> {
        let [a, b, _, glyph, ..] = call.operands.map(usize::from);
        match call.device {
            Device::Tile if (144..148).contains(&glyph) => self.head = 32 * a + b,
            Device::Control if a == 12 => self.gardens += 1,
            Device::Beep => self.beeps += 1,
            Device::Keys if self.text.contains("GAME  OVER") || self.script.len() > 20_000 => {
                return Err(Error::new(ErrorKind::Interrupted, "enough"));
            }
            _ => {}
        }
        let input = Controls::are_read_by(call).then(|| match (self.gardens, call.device) {
            (1, _) => b' ',
            (2, Device::Keys) => self.way().map_or(b'.', |way| b"poaq"[way]),
            (3, Device::Stick) => self.way().map_or(b'.', |way| b"RLDU"[way]),
            _ => b'.',
        });
        self.script.extend(input);
        Ok(self.devices.perform(call, input).unwrap())
    }
}

#[test]
fn snake_is_played_to_its_end_and_the_twin_has_the_same_screen() {
    let source = example("snake.hs");
    let compiled = zxski_haskell::compile(&source.text, IntBits::Sixteen, &[]).unwrap();
    let (devices, (script, text)) = (Devices::new(&FONT), Default::default());
    let mut player = Player { devices, head: 0, script, text, gardens: 0, beeps: 0 };
    machine::run(
        &compile_core(compiled.core, compiled.main).unwrap(),
        &Options::default(),
        &mut player,
    );
    let last_score = player.text.rsplit("Score ").next().unwrap();
    let score: u32 =
        last_score.split(|c: char| !c.is_ascii_digit()).next().unwrap().parse().unwrap();
    assert!(score > 160 && player.beeps > 60, "a score of {score}, and {} beeps", player.beeps);
    assert!(player.text.contains("GAME  OVER") && player.text.ends_with(&format!("Best {score}")));

    for target in [Target::Spectrum48, Target::Spectrum128] {
        let mut request = DiffRequest::program(source.clone());
        (request.target, request.max_steps) = (Some(target), Some(u64::MAX / 2));
        let mut comparison = Diff::new(request);
        comparison.give_input(&player.script);
        // A difference would finish it.
        assert_eq!(
            comparison.advance(Budget::UNLIMITED),
            Status::NeedsInput,
            "{:?}",
            comparison.finish()
        );
    }
}

#[test]
fn snake_makes_ten_moves_a_second_on_a_48k() {
    let mut machine = Machine::with_junk(Model::Spectrum48, 0);
    let tape = build(BuildRequest::new(example("snake.hs"), "snake.tap")).unwrap();
    machine.load(Format::Tap, &tape.contents).unwrap();
    let mut seconds_until = |keys, is_done: &dyn Fn(&Machine) -> bool| {
        machine.hold_keys(keys).unwrap();
        while !is_done(&machine) {
            machine.run_frame();
            assert!(machine.seconds() < 30.0);
        }
        machine.seconds()
    };
    let reaches =
        |column: usize| move |it: &Machine| it.screen()[ATTRIBUTES + 21 * 32 + column] == SKIN;
    seconds_until(" ", &|machine| machine.screen_text()[0].starts_with("Score 0"));
    let (start, end) = (seconds_until("p", &reaches(5)), seconds_until("p", &reaches(30)));
    println!("{} moves a second", 25.0 / (end - start));
    assert!((10.0..14.0).contains(&(25.0 / (end - start))));
}

/// The pixels of a run that has been given `input`, and has ended or waits for more.
fn pixels(name: &str, input: &[u8]) -> impl Fn(usize, usize) -> u32 + use<> {
    let mut settings = Settings::default();
    (settings.screenshot, settings.skip_peak) = (Some(1), true);
    let mut run = Run::new(example(name), &settings);
    run.give_input(input);
    run.advance(Budget::UNLIMITED);
    assert_eq!(run.error(), None);
    let picture = Picture::from_png(&run.finish().screenshot.unwrap()).unwrap();
    move |x, y| picture.pixels[(24 + y) * 320 + 32 + x]
}

#[test]
fn life_keeps_conways_rule_across_the_edges() {
    let world = |generations| {
        let pixel = pixels("life.hs", &vec![b'.'; generations]);
        (0..768).map(|place| pixel(place % 32 * 8 + 4, place / 32 * 8 + 4) != 0).collect::<Vec<_>>()
    };
    let next = |world: Vec<bool>, _| {
        let at = |place: usize, n: usize| {
            world[(place / 32 + 23 + n / 3) % 24 * 32 + (place + 31 + n % 3) % 32]
        };
        let block = |place| (0..9).filter(|&n| at(place, n)).count();
        (0..768).map(|place| block(place) == 3 || block(place) == 4 && world[place]).collect()
    };
    let later = world(20);
    assert!(later.iter().filter(|&&is_alive| is_alive).count() > 50);
    assert_eq!(later, (0..20).fold(world(0), next));
}

#[test]
fn the_fractal_is_black_where_floating_point_says() {
    let pixel = pixels("fractal.hs", b"");
    let is_wrong = |&n: &usize| {
        let c = (((n % 256) as f64 * 1.5 - 284.0) / 128.0, (95.5 - (n / 256) as f64) * 1.5 / 128.0);
        let orbit =
            std::iter::successors(Some(c), |(x, y)| Some((x * x - y * y + c.0, 2.0 * x * y + c.1)));
        orbit.take(20).all(|(x, y)| x.hypot(y) < 2.0) != (pixel(n % 256, n / 256) == 0)
    };
    let wrong = (0..256 * 192).filter(is_wrong).count();
    assert!(wrong < 256 * 192 / 50, "{wrong} pixels are wrong");
}

#[test]
fn life_and_the_fractal_are_the_same_on_a_48k() {
    for name in ["life.hs", "fractal.hs"] {
        let mut request = DiffRequest::program(example(name));
        request.max_steps = Some(400_000);
        let report = diff(request, b"..a");
        assert_eq!(report.same, Some(true), "{report:?}");
    }
}
