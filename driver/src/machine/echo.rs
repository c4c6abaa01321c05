//! Watches a Z80's console, to see that it is sent all that the host is told of, and the messages.
//!
//! Consoles wrap their rows differently, so texts are compared with each run of newlines as one,
//! and with no spaces after a tab.

use zxski_core::spec::Fault;
use zxski_emulator::{Machine, Stop};
use zxski_z80_target::Built;

/// What starts an error's message, on a row of its own.
const WARNING: &[u8] = b"\nError:\n";
/// No message takes this many T-states, with every row scrolling the screen.
const LONGEST_MESSAGE: u64 = 3_000_000;
/// Black on white.
const PLAIN: u8 = 0x38;

#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// The host is told of a byte that the program writes, of one of a result, or of `fail`.
    Written,
    Emitted,
    Failing,
    /// The console is sent a byte, or asked to start a row.
    Sent,
    FreshLine,
    /// The message has been given.
    Recovered,
}

const PLACES: [(&str, Place); 7] = [
    ("put_char", Place::Sent),
    ("fresh_line", Place::FreshLine),
    ("recover", Place::Recovered),
    ("emit", Place::Emitted),
    ("write_byte", Place::Written),
    ("write_error_byte", Place::Written),
    ("start_message", Place::Failing),
];

pub(super) struct Echo {
    places: Vec<(u16, Place)>,
    expected: Vec<u8>,
    sent: Vec<u8>,
    /// Whether the next byte of a result is its first, and so starts a row.
    is_new_result: bool,
    /// Where the console keeps its colours, if a program can change them.
    attribute: Option<u16>,
    /// Whether the next byte to be sent starts a message, and so should be black on white.
    is_new_message: bool,
}

impl Echo {
    /// There is none for a runtime whose console has other routines.
    pub fn new(built: &Built, machine: &mut Machine) -> Option<Echo> {
        let places = PLACES.map(|(name, place)| Some((built.assembly().symbol(name)?, place)));
        for (address, _) in places[..3].iter().copied().collect::<Option<Vec<_>>>()? {
            machine.set_breakpoint(address);
        }
        Some(Echo {
            places: places.into_iter().flatten().collect(),
            expected: vec![b'\n'],
            sent: vec![b'\n'],
            is_new_result: true,
            attribute: built.assembly().symbol("text_attribute"),
            is_new_message: false,
        })
    }

    fn place(&self, stop: Stop) -> Option<Place> {
        self.places.iter().find(|place| stop == Stop::Breakpoint(place.0)).map(|place| place.1)
    }

    /// Takes note of where `machine` has stopped, and says whether that concerns nobody else.
    pub fn hear(&mut self, stop: Stop, machine: &Machine) -> bool {
        let (place, byte) = (self.place(stop), machine.registers().af.to_be_bytes()[0]);
        match place {
            Some(Place::Written) => add(&mut self.expected, &[byte]),
            Some(Place::Emitted) => {
                let start = std::mem::replace(&mut self.is_new_result, byte == b'\n');
                add(&mut self.expected, &[b'\n', byte][usize::from(!start)..]);
            }
            Some(Place::Failing) => self.expect_message(WARNING),
            Some(Place::Sent) => {
                let attribute = self.attribute.map(|at| machine.memory()[usize::from(at)]);
                if std::mem::take(&mut self.is_new_message) && attribute.unwrap_or(PLAIN) != PLAIN {
                    add(&mut self.sent, b"(in colour)");
                }
                add(&mut self.sent, &[byte]);
            }
            Some(Place::FreshLine) => add(&mut self.sent, b"\n"),
            Some(Place::Recovered) | None => {}
        }
        matches!(place, Some(Place::Sent | Place::FreshLine))
    }

    fn expect_message(&mut self, start: &[u8]) {
        add(&mut self.expected, start);
        self.is_new_message = true;
    }

    /// Runs a machine that has stopped, with this fault and its message or with none, until it has
    /// said so. It gives the text that was expected, and the text that was sent.
    pub fn finish(mut self, machine: &mut Machine, end: Option<(Fault, &str)>) -> [Vec<u8>; 2] {
        if let Some((fault, message)) = end {
            self.expect_message(if fault == Fault::Break { b"\n" } else { WARNING });
            add(&mut self.expected, format!("{message}\n").as_bytes());
        }
        let deadline = machine.t_states() + LONGEST_MESSAGE;
        loop {
            let stop = machine.run(deadline.saturating_sub(machine.t_states()));
            match self.place(stop) {
                Some(Place::Sent | Place::FreshLine) => _ = self.hear(stop, machine),
                Some(Place::Emitted) => {}
                Some(Place::Recovered) => break,
                _ => break add(&mut self.sent, b"(and then it is lost)"),
            }
        }
        [self.expected, self.sent]
    }
}

fn add(text: &mut Vec<u8>, bytes: &[u8]) {
    for &byte in bytes {
        if !matches!((text.last(), byte), (Some(b'\n'), b'\n') | (Some(b'\t'), b' ')) {
            text.push(byte);
        }
    }
}
