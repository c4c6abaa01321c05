//! The reducer keeps the stack pointer among the cells, so no interrupt may reach it.

use zxski_core::{
    compile::{Style, compile},
    notation::Lang,
};
use zxski_emulator::{Registers, Stop};
use zxski_z80_target::{
    Built, Options,
    format::{Format, Target},
};

use crate::load;

const BDOS: u16 = 5;
const T_STATES: u64 = 400_000_000;
/// One example prints for minutes, so only this much is compared.
const MOST_TEXT: usize = 600;

fn image(text: &str, lang: Lang, target: Target) -> Built {
    Built::program(&compile(text, lang).unwrap(), &Options::new(target)).unwrap()
}

/// What a CP/M image prints, which must be the same with no timer, and at 50 and 500 Hz.
fn printed_at_every_rate(built: &Built, input: &str) -> String {
    let [calm, others @ ..] = [0, 50, 500].map(|hertz| {
        let (mut machine, mut output) = (load(built, Format::Com, hertz), Vec::new());
        machine.push_input(input.as_bytes());
        machine.close_input();
        let mut stop = Stop::Budget;
        while stop == Stop::Budget && output.len() < MOST_TEXT && machine.t_states() < T_STATES {
            stop = machine.run(1_000_000);
            output.extend(machine.take_output());
        }
        assert!(stop == Stop::Exited || output.len() >= MOST_TEXT, "{stop:?} at {hertz} Hz");
        assert_eq!(machine.interrupts() > 0, hertz > 0);
        output.truncate(MOST_TEXT);
        String::from_utf8(output).unwrap()
    });
    assert_eq!(others, [calm.clone(), calm.clone()]);
    calm
}

#[test]
fn the_examples_print_the_same_under_a_timer() {
    for (text, lang, input, piece) in [
        (include_str!("../../../examples/sierpinski.fun"), Lang::Fun, "", "* * * * * * * * *"),
        (include_str!("../../../examples/queens.fun"), Lang::Fun, "", "Q"),
        (include_str!("../../../examples/primes.fun"), Lang::Fun, "", " 491"),
        (include_str!("../../../examples/nim.fun"), Lang::Fun, "3 5\r2 3\r", "I win!"),
        (include_str!("../../../examples/fibonacci.lam"), Lang::Lam, "", "222521294125"),
        (include_str!("../../../examples/church.ski"), Lang::Ski, "", "42"),
    ] {
        let printed = printed_at_every_rate(&image(text, lang, Target::Cpm), input);
        assert!(printed.contains(piece), "{printed}");
    }
}

#[test]
fn the_prompts_answer_the_same_under_a_timer() {
    // Each collects, and shows steps, which keeps its stack in the free cells.
    for (style, lines, answers) in [
        (Style::Ski, "$times 6 7 + 0\r14 2 I x\r", ["\n42\r", "\nx\r"]),
        (Style::Msk, "@@@+I4200 54\r@@@#14#2Ia\r", ["\n4254\r", "\n'a\r"]),
    ] {
        let built = Built::prompt(style, &Options::new(Target::Cpm)).unwrap();
        let stepped = if style == Style::Ski { "SKKx" } else { "@@@SKKx" };
        let printed = printed_at_every_rate(&built, &format!("{lines}!step {stepped}\r  !quit\r"));
        assert!(
            answers.iter().chain(&["\n2 reductions"]).all(|it| printed.contains(it)),
            "{printed}"
        );
    }
}

#[test]
fn cpm_has_its_interrupts_as_it_left_them_in_each_call_and_at_the_end() {
    let built = image("show (sum (range 1 200))", Lang::Fun, Target::Cpm);
    let unwind = built.assembly().symbol("unwind").unwrap();
    for were_on in [true, false] {
        let mut machine = load(&built, Format::Com, 500);
        machine.set_registers(&Registers { iff1: were_on, iff2: were_on, ..machine.registers() });
        let (mut calls, mut unwinds) = (0, 0);
        for address in [BDOS, unwind] {
            machine.set_breakpoint(address);
        }
        loop {
            let (stop, are_on) = (machine.run(T_STATES), machine.registers().iff1);
            let is_reducing = stop == Stop::Breakpoint(unwind);
            assert_eq!(are_on, were_on && !is_reducing, "at {stop:?}");
            match stop {
                Stop::Breakpoint(BDOS) => calls += 1,
                Stop::Breakpoint(_) => unwinds += 1,
                _ => break assert_eq!(stop, Stop::Exited),
            }
        }
        assert!(calls > 10 && unwinds > 100, "{calls} calls, {unwinds} unwinds");
        assert_eq!(machine.take_output(), b"20100\r\n");
    }
}

#[test]
fn a_spectrum_takes_no_interrupt_even_if_its_loader_leaves_them_on() {
    for (target, format) in [
        (Target::Next, Format::Nex),
        (Target::Next, Format::Tap),
        (Target::Spectrum48, Format::Rom),
        (Target::Spectrum16, Format::Rom),
        (Target::Spectrum48, Format::Tap),
    ] {
        let built = image("show (sum (range 1 9000) / 7)", Lang::Fun, target);
        let mut machine = load(&built, format, 0);
        // A cartridge has no loader: it starts from a reset, which turns them off.
        let on = format != Format::Rom;
        machine.set_registers(&Registers { iff1: on, iff2: on, ..machine.registers() });
        let [start, stopped] =
            ["start", "stopped"].map(|name| built.assembly().symbol(name).unwrap());
        if machine.registers().pc != start {
            machine.set_breakpoint(start);
            assert_eq!(machine.run(T_STATES), Stop::Breakpoint(start), "{format}");
        }
        let before = machine.interrupts();
        machine.set_breakpoint(stopped);
        assert_eq!(machine.run(T_STATES), Stop::Breakpoint(stopped), "{format}");
        assert!(machine.seconds() > 0.2, "too short to meet an interrupt");
        assert!(machine.interrupts() - before <= 1, "one may come before the first instruction");
        let sum = (1..=9000).fold(0, i16::wrapping_add) / 7;
        assert!(machine.screen_text()[0].starts_with(&sum.to_string()), "{format}");
    }
}
