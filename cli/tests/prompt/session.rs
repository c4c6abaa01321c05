//! Somebody at a prompt: types, waits, and reads what was printed.

use zxski_core::compile::Style;
use zxski_emulator::{FONT, Machine, Model, Stop};
use zxski_z80_target::{
    Built, Options,
    format::{Format, Target},
};

pub const TARGETS: [Target; 4] =
    [Target::Spectrum16, Target::Spectrum48, Target::Next, Target::Cpm];

/// The T-states of a 48K's frame.
pub const FRAME: u64 = 69_888;

/// How long any line here may take.
const PATIENCE: u64 = 20_000 * FRAME;

pub struct Session {
    pub machine: Machine,
    pub built: Built,
    /// What has gone through `put_char` since it was last taken.
    pub printed: String,
    /// How the machine last stopped.
    pub stop: Stop,
    put_char: u16,
}

impl Session {
    /// A prompt that has just been loaded into junk, and waits for its first key.
    pub fn new(target: Target, style: Style) -> Session {
        Session::on_junk(target, style, 0)
    }

    pub fn on_junk(target: Target, style: Style, seed: u64) -> Session {
        use zxski_emulator::Format as Loaded;
        let built = Built::prompt(style, &Options::new(target)).unwrap();
        let (model, saved, loaded) = match target {
            Target::Spectrum16 => (Model::Spectrum16, Format::Tap, Loaded::Tap),
            Target::Next => (Model::Next, Format::Nex, Loaded::Nex),
            Target::Cpm => (Model::Cpm, Format::Com, Loaded::Com),
            _ => (Model::Spectrum48, Format::Tap, Loaded::Tap),
        };
        let mut machine = Machine::with_junk(model, seed);
        machine.load(loaded, &built.save(saved, "test", &FONT).unwrap()).unwrap();
        machine.record_writes();
        let put_char = built.assembly().symbol("put_char").unwrap();
        machine.set_breakpoint(put_char);
        let mut session =
            Session { machine, built, printed: String::new(), stop: Stop::Budget, put_char };
        assert!(session.run(PATIENCE), "no prompt on {target:?}");
        session
    }

    pub fn symbol(&self, name: &str) -> u16 {
        self.built.assembly().symbol(name).unwrap_or_else(|| panic!("no symbol {name}"))
    }

    /// Runs for `budget` T-states. True if it stopped sooner: to wait for a key, at somebody
    /// else's breakpoint, or for good.
    pub fn run(&mut self, budget: u64) -> bool {
        let end = self.machine.t_states() + budget;
        while self.machine.t_states() < end {
            self.stop = self.machine.run(FRAME.min(end - self.machine.t_states()));
            match self.stop {
                Stop::Breakpoint(at) if at == self.put_char => {
                    self.printed.push(self.machine.registers().af.to_be_bytes()[0].into());
                }
                Stop::Budget if self.machine.idle_frames() < 4 => {}
                _ => return true,
            }
        }
        false
    }

    /// Types `keys`, and gives all that is printed until the next key is wanted.
    pub fn press(&mut self, keys: &str) -> String {
        self.printed.clear();
        self.machine.type_text(keys).unwrap();
        assert!(self.run(PATIENCE), "still busy after {keys:?}");
        self.printed.clone()
    }

    /// Types a line, and gives the rows between its echo and the next prompt.
    pub fn enter(&mut self, line: &str) -> Vec<String> {
        self.press(line);
        let printed = self.press("\n");
        assert!(printed.ends_with("> "), "{line:?} gave no prompt: {printed:?}");
        rows(&printed[..printed.len() - 2])
    }

    /// The result of a line that has one.
    pub fn result(&mut self, line: &str) -> String {
        let rows = self.enter(line);
        let [.., result, counts] = &rows[..] else { panic!("{line:?} gave {rows:?}") };
        assert!(counts.ends_with(" free"), "{line:?} gave {rows:?}");
        result.clone()
    }

    /// Starts a line that never ends, and gives what it has printed after some seconds.
    pub fn start(&mut self, line: &str) -> String {
        self.press(line);
        self.printed.clear();
        self.machine.type_text("\n").unwrap();
        assert!(!self.run(200 * FRAME), "{line:?} ended: {:?}", self.printed);
        self.printed.clone()
    }

    /// Presses BREAK, which must bring the prompt back.
    pub fn interrupt(&mut self) {
        self.printed.clear();
        self.machine.type_text("").unwrap(); // which ends its count of idle frames
        self.machine.press_break();
        assert!(self.run(400 * FRAME), "BREAK did not stop it");
        assert!(self.printed.replace('\n', "").ends_with("BREAK> "), "{:?}", self.printed);
    }

    /// The text in the editor.
    pub fn line(&self) -> String {
        let bytes = self.machine.memory()[self.symbol("LINE").into()..].iter();
        bytes.take_while(|&&byte| byte != 0).map(|&byte| char::from(byte)).collect()
    }
}

/// The rows of `printed` that are not empty.
pub fn rows(printed: &str) -> Vec<String> {
    printed.lines().filter(|row| !row.is_empty()).map(String::from).collect()
}
