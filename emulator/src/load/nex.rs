//! The Next's `.nex` files, as far as they use the 48K's three banks.

use crate::reader::{Reader, word};
use crate::{Error, Machine, Model, Registers, basic, bus::NEXT_SPEED, machine::Rom};

/// The banks in the order of the file, and where each is paged in.
const BANKS: [(usize, u16); 3] = [(5, 0x4000), (2, 0x8000), (0, 0xC000)];
/// The sizes of the loading screens, by their bit in the header.
const SCREENS: [usize; 5] = [49_152, 6_912, 12_288, 12_288, 12_288];
/// The second of them is an ordinary screen. Those after it are in two halves, each of which is
/// loaded at one of these addresses.
const SCREEN_HALVES: [u16; 2] = [0x4000, 0x6000];
/// NEXLOAD leaves the processor at 28 MHz.
const FULL_SPEED: u8 = 3;

pub(super) fn load(machine: &mut Machine, bytes: &[u8]) -> Result<(), Error> {
    let mut file = Reader::new(bytes);
    file.signature(b"Next", "a .nex file starts with \"Next\"")?;
    file.take(508)?;
    let (screens, border, has_bank, entry_bank) =
        (bytes[10], bytes[11], &bytes[18..130], bytes[139]);
    let other = (0..has_bank.len()).find(|&n| has_bank[n] != 0 && BANKS.iter().all(|b| b.0 != n));
    if let Some(bank) = other.or((entry_bank != 0).then_some(entry_bank.into())) {
        return Err(Error::Unsuitable(format!(
            "the program uses the Next's bank {bank}, and only banks 5, 2 and 0 are emulated"
        )));
    }
    if screens & 0x60 != 0 {
        return Err(Error::Unsuitable("the loading screen is newer than .nex V1.2".into()));
    }
    file.part = "the loading screen".into();
    let has_palette = screens & 0x80 == 0 && screens & 0b101 != 0;
    file.take(if has_palette { 512 } else { 0 })?;
    if machine.rom == Rom::BuiltIn {
        basic::start(&mut machine.bus.memory);
    }
    for n in (0..SCREENS.len()).filter(|n| screens >> n & 1 != 0) {
        let screen = file.take(SCREENS[n])?;
        let part = if n == 1 { screen.len() } else { screen.len() / 2 };
        // The first kind lies in banks that are not emulated.
        for (address, bytes) in SCREEN_HALVES.into_iter().zip(screen.chunks(part)).filter(|_| n > 0)
        {
            machine.bus.memory.place(address, bytes)?;
        }
    }
    for (bank, address) in BANKS.into_iter().filter(|bank| has_bank[bank.0] != 0) {
        file.part = format!("bank {bank}");
        machine.bus.memory.place(address, file.take(0x4000)?)?;
    }
    machine.bus.border.paint(border);
    let (sp, pc) = (word(bytes, 12), word(bytes, 14));
    machine.set_registers(&Registers { sp, pc, ..Registers::of_basic() });
    if machine.model() == Model::Next {
        machine.bus.write_next_register(NEXT_SPEED, FULL_SPEED);
    }
    Ok(())
}
