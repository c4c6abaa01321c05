//! A window on a machine, which keeps it to the pace of a real one.

#[cfg(all(unix, not(target_vendor = "apple")))]
mod digit_row;
mod keys;

use std::{
    sync::mpsc::{self, Receiver, Sender},
    thread,
    time::{Duration, Instant},
};

use minifb::{InputCallback, Key, ScaleMode, WindowOptions};

use crate::{Error, KeyEvent, Machine, PcKeyboard};

/// A machine that falls further behind than this does not try to catch up.
const MOST_LATE: Duration = Duration::from_millis(100);

/// Polling loses keys that go down and up within a frame. The callbacks see them all.
struct Listener(Sender<KeyEvent>);

impl InputCallback for Listener {
    fn add_char(&mut self, code: u32) {
        if let Some(character) = char::from_u32(code) {
            self.0.send(KeyEvent::Character(character)).ok();
        }
    }

    fn set_key_state(&mut self, key: Key, is_down: bool) {
        if let Some(key) = keys::translate(key) {
            self.0.send(if is_down { KeyEvent::Down(key) } else { KeyEvent::Up(key) }).ok();
        }
    }
}

/// A window that shows a machine and gives it the keyboard.
///
/// The keys are those of a [`PcKeyboard`].
pub struct Window {
    window: minifb::Window,
    events: Receiver<KeyEvent>,
    #[cfg(all(unix, not(target_vendor = "apple")))]
    digit_row: digit_row::DigitRow,
    keyboard: PcKeyboard,
    name: String,
    title: String,
    has_focus: bool,
    is_hurrying: bool,
    /// When the frame that is being shown should end.
    due: Instant,
    drawn: Instant,
}

impl Window {
    /// Opens a window in which each of the machine's pixels is `scale` wide and high.
    ///
    /// # Errors
    /// If there is no display.
    pub fn open(name: &str, machine: &Machine, scale: u8) -> Result<Window, Error> {
        let (picture, scale) = (machine.picture(), usize::from(scale.max(1)));
        let name = name.replace(char::is_control, "?");
        let scale_mode = ScaleMode::AspectRatioStretch;
        let options = WindowOptions { resize: true, scale_mode, ..WindowOptions::default() };
        let (width, height) = (picture.width * scale, picture.height * scale);
        let mut window = minifb::Window::new(&name, width, height, options).map_err(no_display)?;
        let (sender, events) = mpsc::channel();
        window.set_input_callback(Box::new(Listener(sender)));
        window.set_target_fps(0);
        let (title, keyboard, now) = (name.clone(), PcKeyboard::default(), Instant::now());
        Ok(Window {
            window,
            events,
            #[cfg(all(unix, not(target_vendor = "apple")))]
            digit_row: Default::default(),
            keyboard,
            name,
            title,
            has_focus: false,
            is_hurrying: false,
            due: now,
            drawn: now,
        })
    }

    /// Call this after each [`Machine::run_frame`]. It shows the frame, waits until the next is due
    /// and passes on the keys. It returns `false` once the user has closed the window.
    ///
    /// # Errors
    /// If the display fails.
    pub fn show(&mut self, machine: &mut Machine) -> Result<bool, Error> {
        let (now, frame_time) = (Instant::now(), Duration::from_secs_f64(machine.frame_seconds()));
        // A loader that cannot be handed its blocks is hurried through them instead.
        let is_playing = machine.is_loading() && machine.deck().is_some_and(|deck| deck.is_playing);
        let hurry = self.keyboard.full_speed || (is_playing && !machine.bus.deck.by_pulses);
        self.is_hurrying = hurry;
        self.due = if hurry || now > self.due + MOST_LATE { now } else { self.due + frame_time };
        let since_drawn = now - self.drawn;
        if if hurry { since_drawn < frame_time } else { now > self.due && since_drawn < MOST_LATE }
        {
            return Ok(true);
        }

        let picture = machine.picture();
        let drawn = self.window.update_with_buffer(&picture.pixels, picture.width, picture.height);
        drawn.map_err(no_display)?;
        self.drawn = Instant::now();
        self.events.try_iter().for_each(|event| self.keyboard.handle(event, machine));
        if self.window.is_active() != self.has_focus {
            self.has_focus = !self.has_focus;
            self.keyboard.release_all();
        }
        #[cfg(all(unix, not(target_vendor = "apple")))]
        for event in self.digit_row.changes(self.has_focus && self.keyboard.game_keys) {
            self.keyboard.handle(event, machine);
        }
        self.keyboard.hold(machine, hurry);
        self.update_title(machine);
        thread::sleep(self.due.saturating_duration_since(Instant::now()));
        Ok(self.window.is_open())
    }

    /// Whether the machine is running faster than a real one, so that its sound is of no use.
    pub fn is_hurrying(&self) -> bool {
        self.is_hurrying
    }

    /// Whether the user has pressed the key for a snapshot since the last call.
    pub fn wants_snapshot(&mut self) -> bool {
        std::mem::take(&mut self.keyboard.wants_snapshot)
    }

    fn update_title(&mut self, machine: &Machine) {
        let speed = if self.keyboard.full_speed { "full speed" } else { "real speed" };
        let keys = if self.keyboard.game_keys { "game keys" } else { "typing" };
        let arrows = if self.keyboard.stick { "stick" } else { "arrows" };
        let mut title =
            format!("{} - Esc: BREAK - F2: {keys} - F3: {arrows} - F5: {speed}", self.name);
        if let Some(deck) = machine.deck().filter(|deck| deck.block <= deck.blocks) {
            let motor = if deck.is_playing {
                "playing"
            } else if deck.is_stopped {
                "stopped at"
            } else {
                "ready at"
            };
            title += &format!(" - F6: tape {motor} {}/{}", deck.block, deck.blocks);
        } else if machine.waits_for_tape() {
            title += " - F9: rewind the tape";
        }
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }
}

fn no_display(error: minifb::Error) -> Error {
    Error::NoDisplay(match error {
        minifb::Error::WindowCreate(why) | minifb::Error::UpdateFailed(why) => why,
        other => other.to_string(),
    })
}
