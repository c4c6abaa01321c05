//! The emulator in its window, with its sound.

use std::{
    io::{self, Write},
    path::{Path, PathBuf},
};

use zxski_driver::{
    Error, Status,
    emulator::{Emulator, SAMPLE_RATE},
};
use zxski_emulator::{Speaker, Window};

use super::{Args, save_snapshot};
use crate::text::printable;

/// The sound device is not opened until a sample is this loud, since most programs are silent.
const AUDIBLE: f32 = 0.05;
const _: () = assert!(SAMPLE_RATE == Speaker::RATE, "a recording is also played");

pub fn open(emulator: &Emulator, args: &Args) -> Result<Window, Error> {
    let path = args.file.as_deref().unwrap_or(Path::new("the prompt"));
    let title = format!("zxski: {}", path.file_name().unwrap_or_default().display());
    let scale = args.scale.unwrap_or((1000 / emulator.machine().picture().width) as u8);
    Window::open(&title, emulator.machine(), scale).map_err(|error| {
        Error::fault(error.to_string())
            .with_help("with no display, use --headless, and --text or --screenshot")
    })
}

/// Runs a frame at a time, until the script is over or the window is closed.
pub fn show(emulator: &mut Emulator, mut window: Window, args: &Args) -> Result<(), Error> {
    let mut speaker = None;
    if !args.mute {
        emulator.machine_mut().start_sound(Speaker::RATE);
    }
    while emulator.advance(1)? == Status::Running {
        let sound = emulator.take_sound();
        let is_wanted = speaker.is_some() || sound.iter().any(|sample| sample.abs() > AUDIBLE);
        if is_wanted
            && !args.mute
            && !window.is_hurrying()
            && let Some(speaker) = speaker.get_or_insert_with(open_speaker)
        {
            speaker.play(&sound);
        }
        let shown = window.show(emulator.machine_mut());
        if !shown.map_err(|error| Error::fault(error.to_string()))? {
            break;
        }
        if window.wants_snapshot() {
            // A snapshot that cannot be saved must not end the game.
            let path = args.snapshot.clone().unwrap_or_else(|| unused_name(args));
            match save_snapshot(emulator, &path) {
                Ok(()) => remark(&format!("saved {}", path.display())),
                Err(failure) => remark(&failure.error.message),
            }
        }
    }
    emulator.close()
}

fn remark(message: &str) {
    _ = writeln!(io::stderr(), "note: {}", printable(message));
}

fn open_speaker() -> Option<Speaker> {
    Speaker::open().inspect_err(|error| remark(&format!("{error}, so the window is silent"))).ok()
}

/// A name for a snapshot in the working folder, such as `game-1.z80`.
fn unused_name(args: &Args) -> PathBuf {
    let stem = args.file.as_deref().and_then(Path::file_stem).unwrap_or("zxski".as_ref());
    let mut names = (1..).map(|n: u64| PathBuf::from(format!("{}-{n}.z80", stem.display())));
    names.find(|name| !name.exists()).unwrap_or_default()
}
