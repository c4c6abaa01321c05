//! Images, and the running machine with its keys, its picture and its sound.

use serde::{Deserialize, Serialize};
use zxski_driver::{
    Backend, BuildRequest, Error, Image, Lang, Result, build,
    emulator::{Emulator, EmulatorRequest, File, Recording},
    target_named,
};
use zxski_emulator::{Button, Format, Key, KeyEvent, Machine, PcKeyboard};

use crate::{catalogue::formats, text::EditorText};

/// What to build or to run, and for which machine.
#[derive(Deserialize)]
pub struct Boot {
    load: Load,
    target: Option<String>,
    backend: Option<Backend>,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Load {
    Program(EditorText),
    Prompt(Option<Lang>),
    /// The name of a tape or a snapshot.
    Image(String),
}

impl Boot {
    pub fn build(self, name: String, extension: &str, screen: Option<File>) -> Result<Image> {
        let mut request = BuildRequest::default();
        match self.load {
            Load::Program(text) => {
                (request.source, request.lang, request.io) =
                    (Some(text.source()?), text.lang, text.io);
            }
            Load::Prompt(lang) => request.lang = lang,
            Load::Image(name) => return Err(Error::usage(format!("{name} is built already"))),
        }
        request.target = self.target.as_deref().map(target_named).transpose()?;
        (request.output, request.name) = (format!("{name}.{extension}"), Some(name));
        (request.screen, request.backend) = (screen, self.backend);
        build(request)
    }
}

/// What the user has done since the last frames.
#[derive(Deserialize)]
pub struct Controls {
    events: Vec<Event>,
    key_mode: KeyMode,
    /// Whether the machine is running faster than a real one.
    hurry: bool,
    /// The keys and the stick on the screen.
    half_rows: [u8; 8],
    stick: u8,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "snake_case")]
enum KeyMode {
    Typing,
    Game,
    Stick,
}

/// A key is named by the `code` of its `KeyboardEvent`.
#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
enum Event {
    Down(String),
    Up(String),
    Text(char),
    Paste(String),
    ReleaseAll,
}

#[derive(Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum DeckButton {
    Play,
    Stop,
    Rewind,
    Back,
    Forward,
}

#[derive(Serialize)]
pub struct Television {
    width: usize,
    height: usize,
    text: String,
    deck: Option<Deck>,
    problem: Option<Error>,
}

#[derive(Serialize)]
struct Deck {
    block: usize,
    blocks: usize,
    is_playing: bool,
}

pub struct Spectrum {
    emulator: Emulator,
    keyboard: PcKeyboard,
    sample_rate: u32,
    /// What has stopped the machine for good.
    problem: Option<Error>,
}

/// Tab moves the focus on a page, so Control takes its place as the stick's button.
fn key_of(code: &str, mode: KeyMode) -> Key {
    match code.trim_start_matches("Key").trim_start_matches("Digit").trim_start_matches("Numpad") {
        "ControlLeft" | "ControlRight" if mode == KeyMode::Stick => Key::Tab,
        "ControlLeft" | "ControlRight" => Key::Control,
        "ShiftLeft" | "ShiftRight" => Key::Shift,
        "AltLeft" | "AltRight" => Key::Alt,
        "Enter" => Key::Enter,
        "Backspace" | "Delete" => Key::Delete,
        "Escape" => Key::Escape,
        "F1" => Key::Function(1),
        "ArrowLeft" => Key::Left,
        "ArrowDown" => Key::Down,
        "ArrowUp" => Key::Up,
        "ArrowRight" => Key::Right,
        "Space" => Key::Marked(' '),
        mark if mark.len() == 1 => Key::Marked(char::from(mark.as_bytes()[0].to_ascii_lowercase())),
        // Any other key only types, and needs a mark that tells it from the rest.
        other => {
            let hash = other.bytes().fold(0, |hash, byte| (hash * 31 + u32::from(byte)) % 0xFFF1);
            Key::Marked(char::from_u32(0xF0000 + hash).expect("it is a character for private use"))
        }
    }
}

/// Types as much of `text` as the machine has keys for.
fn paste(text: &str, machine: &mut Machine) {
    for character in text.replace("\r\n", "\n").replace('λ', "\\").chars() {
        machine.type_text(character.encode_utf8(&mut [0; 4])).ok();
    }
}

impl Spectrum {
    /// An empty `rom` is the built-in one.
    pub fn switch_on(boot: Boot, rom: &[u8], image: &[u8], sample_rate: u32) -> Result<Spectrum> {
        let file = |name: &str, bytes: &[u8]| Some(File { name: name.into(), bytes: bytes.into() });
        let mut request = EmulatorRequest::default();
        match boot.load {
            Load::Program(text) => {
                let image = Boot { load: Load::Program(text), target: boot.target.clone(), ..boot };
                let target = target_named(boot.target.as_deref().unwrap_or("48k"))?;
                let image = image.build("program".into(), &formats(target)[0], None)?;
                request.file = file(&image.output, &image.contents);
            }
            Load::Prompt(lang) => request.lang = lang,
            Load::Image(name) => request.file = file(&name, image),
        }
        request.target = boot.target.as_deref().map(target_named).transpose()?;
        request.rom = file("the ROM", rom).filter(|_| !rom.is_empty());
        let mut emulator = Emulator::new(&request)?;
        emulator.machine_mut().start_sound(sample_rate);
        Ok(Spectrum { emulator, keyboard: PcKeyboard::default(), sample_rate, problem: None })
    }

    /// Runs for `frames`. It adds to `out` the picture as RGBA, and then the sound as 32-bit floats.
    pub fn run(&mut self, frames: u64, controls: Controls, out: &mut Vec<u8>) -> Television {
        self.obey(controls);
        let mut sound = Vec::new();
        // While it is being recorded, only a frame's sound is kept.
        for _ in 0..frames {
            if self.problem.is_none() {
                self.problem = self.emulator.advance(1).err();
                sound.extend(self.emulator.take_sound());
            }
        }
        let machine = self.emulator.machine();
        let picture = machine.picture();
        out.extend(picture.pixels.iter().flat_map(|rgb| (rgb << 8 | 0xFF).to_be_bytes()));
        out.extend(sound.iter().flat_map(|sample| sample.to_le_bytes()));
        Television {
            width: picture.width,
            height: picture.height,
            text: machine.screen_text().join("\n"),
            deck: machine.deck().map(|deck| Deck {
                block: deck.block,
                blocks: deck.blocks,
                is_playing: deck.is_playing,
            }),
            problem: self.problem.clone(),
        }
    }

    fn obey(&mut self, Controls { events, key_mode, hurry, half_rows, stick }: Controls) {
        let (keyboard, machine) = (&mut self.keyboard, self.emulator.machine_mut());
        keyboard.game_keys = key_mode != KeyMode::Typing;
        keyboard.stick = key_mode == KeyMode::Stick;
        for event in events {
            match event {
                Event::Down(code) => {
                    keyboard.handle(KeyEvent::Down(key_of(&code, key_mode)), machine)
                }
                Event::Up(code) => keyboard.handle(KeyEvent::Up(key_of(&code, key_mode)), machine),
                Event::Text(character) => keyboard.handle(KeyEvent::Character(character), machine),
                Event::Paste(text) => paste(&text, machine),
                Event::ReleaseAll => keyboard.release_all(),
            }
        }
        keyboard.hold(machine, hurry);
        if half_rows != [0; 8] {
            machine.hold_matrix(u64::from_le_bytes(half_rows));
        }
        if stick != 0 {
            machine.set_stick(stick);
        }
    }

    pub fn press_deck(&mut self, button: DeckButton) {
        self.emulator.machine_mut().press_deck(match button {
            DeckButton::Play => Button::Play,
            DeckButton::Stop => Button::Stop,
            DeckButton::Rewind => Button::Rewind,
            DeckButton::Back => Button::Back,
            DeckButton::Forward => Button::Forward,
        });
    }

    /// Starts to record a `wav`, or else a `gif`.
    pub fn record(&mut self, extension: &str) {
        let what =
            if extension == "wav" { Recording::Sound } else { Recording::Picture { scale: 2 } };
        self.emulator.start_recording(what, self.sample_rate);
    }

    /// A snapshot, the recording, which that ends, or for any other extension a PNG of the screen.
    pub fn save(&mut self, extension: &str) -> Result<Vec<u8>> {
        if matches!(extension, "wav" | "gif") {
            return self
                .emulator
                .finish_recording()
                .ok_or_else(|| Error::usage("nothing is being recorded"));
        }
        let machine = self.emulator.machine();
        match Format::from_extension(extension) {
            Some(format) => machine.save(format).map_err(|error| Error::fault(error.to_string())),
            None => Ok(machine.picture().to_png(2)),
        }
    }
}
