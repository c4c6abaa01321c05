//! Holds the built-in loader and ROM to Sinclair's, on random loaders and tapes.
//!
//! ```sh
//! cargo run --release --example loaders -- 48.rom COUNT [FIRST_SEED]
//! ```
//!
//! Each tape runs on two machines. Whenever its BASIC calls code, every byte of RAM that the first
//! machine claims to know must be the same in the second, and so must the registers. If the first
//! comes to an end, the screens must be the same. The first may give up at any point.

mod generate;

use std::{collections::BTreeMap, env, error::Error, fs, process::ExitCode};

use generate::{Case, depends_on_time};
use zxski_emulator::{FONT, Format, Machine, Model, Registers, Stop};

/// A snapshot of the ROM, just as it has begun to obey `LOAD ""`.
fn waiting_for_tape(model: Model, rom: &[u8]) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut machine = Machine::new(model);
    machine.set_rom(rom)?;
    machine.type_text("j\"\"\n")?;
    machine.set_breakpoint(0x0556);
    (0..1000).find(|_| machine.run_frame() != Stop::Budget).ok_or("the ROM does not load")?;
    Ok(machine.save(Format::Z80)?)
}

/// Runs until something happens, or until the program has long waited for a key.
fn run(machine: &mut Machine) -> Stop {
    let mut frames = (0..3000).map(|_| (machine.run_frame(), machine.idle_frames()));
    let last = frames.find(|&(stop, idle)| stop != Stop::Budget || idle > 60);
    last.map_or(Stop::Budget, |last| last.0)
}

fn compare(
    ours: &Machine,
    real: &Machine,
    addresses: impl Iterator<Item = u16>,
) -> Result<(), String> {
    let bytes = |address: u16| [ours, real].map(|machine| machine.memory()[usize::from(address)]);
    let mut known = addresses.filter(|&address| ours.knows(address) && !depends_on_time(address));
    match known.find(|&address| bytes(address)[0] != bytes(address)[1]) {
        Some(address) => Err(format!("0x{address:04X} differs: {:02X?}", bytes(address))),
        None => Ok(()),
    }
}

/// Says how the built-in loader ended, or how it differed.
fn check(case: &Case, rom: &[u8], snapshot: &[u8]) -> Result<&'static str, Box<dyn Error>> {
    let [mut ours, mut real] = [case.model; 2].map(Machine::new);
    if ours.load(Format::Tap, &case.tape).is_err() {
        return Ok("were refused at once");
    }
    real.set_rom(rom)?;
    real.load(Format::Z80, snapshot)?;
    real.insert_tape(Format::Tap, &case.tape)?;
    for &(entry, _) in &case.entries {
        ours.set_breakpoint(entry);
        real.set_breakpoint(entry);
    }
    for _ in 0..20 {
        let stop = run(&mut ours);
        if matches!(stop, Stop::Failed | Stop::NoSuchRoutine(_)) {
            return Ok("were stopped later");
        }
        let expected = if stop == Stop::Exited { [Stop::Budget, Stop::Halted] } else { [stop; 2] };
        let real_stop = run(&mut real);
        if !expected.contains(&real_stop) {
            return Err(format!("ours gives {stop:?}, and the ROM {real_stop:?}").into());
        }
        let Stop::Breakpoint(address) = stop else {
            compare(&ours, &real, 0x4000..0x5B00)?;
            let [a, b] = [&mut ours, &mut real].map(|machine| {
                (0..2).for_each(|_| _ = machine.run_frame());
                machine.picture().pixels[0]
            });
            return if a == b {
                Ok("ended with the same screen")
            } else {
                Err("the border differs".into())
            };
        };
        compare(&ours, &real, 0x4000..=0xFFFF)?;
        let shared = |machine: &Machine| Registers { af2: 0, bc2: 0, r: 0, ..machine.registers() };
        if shared(&ours) != shared(&real) {
            return Err(format!("{:04X?} is not {:04X?}", shared(&ours), shared(&real)).into());
        }
        for &(_, key) in case.entries.iter().filter(|entry| entry.0 == address) {
            ours.type_text(&String::from_iter(key))?;
            real.type_text(&String::from_iter(key))?;
        }
    }
    Ok("were the same for 20 calls")
}

fn main() -> Result<ExitCode, Box<dyn Error>> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let [path, count, rest @ ..] = &arguments[..] else {
        return Err("usage: loaders ROM COUNT [FIRST_SEED]".into());
    };
    let first: u64 = rest.first().map_or(Ok(0), |seed| seed.parse())?;
    // With the same font, the screens can be compared pixel for pixel.
    let mut rom = fs::read(path)?;
    rom.splice(rom.len().saturating_sub(FONT.len()).., FONT);
    let small = waiting_for_tape(Model::Spectrum16, &rom)?;
    let large = waiting_for_tape(Model::Spectrum48, &rom)?;
    let mut endings = BTreeMap::new();
    for seed in (first..).take(count.parse()?) {
        let case = generate::case(seed);
        let snapshot = if case.model == Model::Spectrum16 { &small } else { &large };
        let ending = check(&case, &rom, snapshot).unwrap_or_else(|difference| {
            println!("seed {seed}: {difference}\n{}", case.listing);
            "differed"
        });
        *endings.entry(ending).or_insert(0) += 1;
    }
    endings.iter().for_each(|(ending, count)| println!("{count} {ending}"));
    Ok(if endings.contains_key("differed") { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}
