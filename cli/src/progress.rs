//! A sign of life during a long run: one line on standard error, redrawn in place.
//!
//! It appears only on a terminal, only once the run has been silent for a while, and only on a row
//! of its own. It is wiped before anything else is written.

use std::{
    cell::Cell,
    env, fmt, fs,
    io::{self, IsTerminal, Write},
    sync::mpsc::{self, RecvTimeoutError},
    thread,
    time::{Duration, Instant},
};

use indicatif::HumanCount;

/// How long a run is silent before the line appears, and how often it is then redrawn.
const FIRST_SILENCE: Duration = Duration::from_secs(1);
const PERIOD: Duration = Duration::from_millis(200);
const WIPE: &str = "\r\x1b[K";

/// The line of one run. It is also standard output, for a run that prints as it goes.
pub struct Progress {
    start: Instant,
    /// When the line is next drawn. `None` is never.
    due: Cell<Option<Instant>>,
    is_drawn: Cell<bool>,
    /// Whether standard output is the terminal, and whether it has left the cursor in mid-row.
    shares_screen: bool,
    is_mid_row: bool,
}

impl Progress {
    pub fn start() -> Progress {
        let (start, shares_screen) = (Instant::now(), io::stdout().is_terminal());
        // The reader of a pipe may be writing to this very terminal.
        let is_wanted = io::stderr().is_terminal()
            && env::var_os("TERM").is_none_or(|name| name != "dumb")
            && (shares_screen || fs::metadata("/dev/stdout").is_ok_and(|file| file.is_file()));
        let due = Cell::new(is_wanted.then_some(start + FIRST_SILENCE));
        Progress { start, due, is_drawn: Cell::new(false), shares_screen, is_mid_row: false }
    }

    /// Draws the line, if it is time to.
    pub fn tick(&self, reductions: u64) {
        self.say(format_args!("{} reductions", HumanCount(reductions)));
    }

    fn say(&self, news: fmt::Arguments) {
        let Some(due) = self.due.get().filter(|_| !self.is_mid_row) else { return };
        let now = Instant::now();
        if now >= due {
            let seconds = (now - self.start).as_secs();
            draw(&format!("{WIPE}{seconds} s, {news}"));
            self.is_drawn.set(true);
            self.due.set(Some(now + PERIOD));
        }
    }

    /// Wipes the line, and waits for another silence.
    pub fn hide(&self) {
        if self.is_drawn.replace(false) {
            draw(WIPE);
        }
        self.due.set(self.due.get().map(|_| Instant::now() + FIRST_SILENCE));
    }
}

/// Shows the seconds that pass during `work`, which prints nothing and keeps no count.
pub fn waiting<T>(work: impl FnOnce() -> T) -> T {
    let (progress, (alive, end)) = (Progress::start(), mpsc::channel::<()>());
    if progress.due.get().is_none() {
        return work();
    }
    thread::scope(|scope| {
        let _alive = alive;
        scope.spawn(move || {
            while end.recv_timeout(PERIOD) == Err(RecvTimeoutError::Timeout) {
                progress.say(format_args!("looking for a normal form"));
            }
        });
        work()
    })
}

/// Progress that cannot be shown is no reason to stop.
fn draw(text: &str) {
    _ = anstream::AutoStream::always(io::stderr()).write_all(text.as_bytes());
}

impl Write for Progress {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(&last) = bytes.last().filter(|_| self.shares_screen) {
            self.hide();
            self.is_mid_row = last != b'\n';
        }
        io::stdout().write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.hide();
    }
}
