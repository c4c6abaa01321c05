//! A Z80's screen and devices, with the host standing in for the player.

use zxski_core::{
    devices::{Controls, SCREEN_BYTES},
    spec::{Call, Device, END_OF_TEXT, MAX_OPERANDS},
};
use zxski_emulator::{Machine, Model, Registers, Stop};
use zxski_z80_target::Built;

/// The T-states that any operation may take, and that a frame lasts at the most, at 28 MHz.
const LONGEST_DRAWING: u64 = 200_000_000;
const LONGEST_FRAME: u64 = 600_000;
/// The attribute that changes during a run, and what it is at the end.
const PULSE: (usize, u8) = (0x181F, 0x38);

/// What a machine that stands at `call_device` asks for.
pub(super) fn call(machine: &Machine, built: &Built) -> Option<Call> {
    let device = Device::ALL.get(usize::from(machine.registers().af >> 8))?;
    let start = usize::from(built.assembly().symbol("device_operands")?);
    let words = machine.memory().get(start..start + 2 * MAX_OPERANDS)?.as_chunks().0;
    let operands: Vec<_> = words.iter().copied().map(u16::from_le_bytes).collect();
    Some(Call::new(*device, &operands))
}

/// Runs the routine of `call`, with `input` held down, and gives its result if it comes back.
pub(super) fn perform(
    machine: &mut Machine,
    built: &Built,
    call: Call,
    input: Option<u8>,
) -> Option<u16> {
    let (done, controls) = (built.assembly().symbol("device_done")?, Controls::of(input));
    if call.device == Device::WaitKey {
        let hl = input.map_or(END_OF_TEXT, u16::from);
        machine.set_registers(&Registers { pc: done, hl, ..machine.registers() });
        return Some(hl);
    }
    let frames = if call.device == Device::Pause { call.operands[0] } else { 0 };
    let deadline = machine.t_states() + LONGEST_DRAWING + LONGEST_FRAME * u64::from(frames);
    machine.hold_matrix(controls.matrix);
    machine.set_stick(controls.stick);
    machine.set_breakpoint(done);
    loop {
        match machine.run(deadline.saturating_sub(machine.t_states())) {
            Stop::Breakpoint(at) if at == done => break,
            Stop::Breakpoint(_) => {}
            _ => return None,
        }
    }
    machine.clear_breakpoint(done);
    machine.hold_matrix(0);
    machine.set_stick(0);
    Some(machine.registers().hl)
}

/// A Spectrum's screen and border, without the sign of life in its corner.
pub(super) fn screen(machine: &Machine, built: &Built) -> Option<([u8; SCREEN_BYTES], u8)> {
    let mut screen = *Some(machine).filter(|it| it.model() != Model::Cpm)?.screen();
    let is_coloured = built.assembly().symbol("is_coloured");
    if is_coloured.is_none_or(|flag| machine.memory()[usize::from(flag)] == 0) {
        screen[PULSE.0] = PULSE.1;
    }
    Some((screen, machine.border()))
}
