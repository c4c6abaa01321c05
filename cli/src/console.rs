//! A run's standard input and output.

use std::{
    io::{self, BufRead, IsTerminal, Write},
    sync::atomic::{AtomicBool, Ordering},
    time::{Duration, Instant},
};

use zxski_driver::{Budget, Lines, Piece, Run, Status};

use crate::{ansi::Ansi, answer::Answer, progress::Progress, report::warn, text::has_colour};

/// The steps between two looks at the clock, and the longest that text waits in the buffer.
const STRIDE: u64 = 1 << 14;
const FLUSH_PERIOD: Duration = Duration::from_millis(20);

/// Advances `run` to its end, giving it standard input and printing its text. The JSON's text, but
/// for its steps, is left in the run. Each note is printed after the text that it is about.
pub fn attend(
    run: &mut Run,
    answer: &mut Answer<Progress>,
    shows_steps: bool,
    ends_line: bool,
    lang_option: &str,
    stop: &AtomicBool,
) -> io::Result<()> {
    warn(run.notes(), lang_option);
    let mut noted = run.notes().len();
    let budget = Budget::Steps(if shows_steps { 1 } else { STRIDE });
    let (mut lines, mut input, mut flushed) = (Lines::default(), Input::default(), Instant::now());
    let mut ansi = io::stdout().is_terminal().then(|| Ansi::new(has_colour()));
    loop {
        let status = run.advance_unless(budget, stop);
        if answer.is_json {
            run.take_steps().iter().try_for_each(|step| answer.step(step))?;
        } else {
            for mut piece in run.take_text() {
                if let (Piece::Output(bytes), Some(ansi)) = (&mut piece, &mut ansi) {
                    *bytes = ansi.translate(bytes);
                }
                print(&piece, &mut lines, &mut answer.out)?;
            }
        }
        if run.notes().len() > noted && lines.is_ended() {
            answer.out.flush()?;
            answer.out.get_ref().hide();
            warn(&run.notes()[noted..], lang_option);
            noted = run.notes().len();
        }
        match status {
            Status::Running if flushed.elapsed() < FLUSH_PERIOD => {}
            Status::Running => {
                answer.out.flush()?;
                answer.out.get_ref().tick(run.steps());
                flushed = Instant::now();
            }
            Status::NeedsInput => {
                answer.out.flush()?;
                answer.out.get_ref().hide();
                input.lend(run, stop)?;
            }
            Status::Finished => break,
        }
    }
    input.take_back(run.unread_input());
    answer.out.get_ref().hide();
    answer.out.write_all(ansi.map_or(b"", Ansi::finish))?;
    if ends_line {
        lines.end(&mut answer.out)?;
    }
    answer.out.flush()?;
    warn(&run.notes()[noted..], lang_option);
    Ok(())
}

fn print(piece: &Piece, lines: &mut Lines, out: &mut impl Write) -> io::Result<()> {
    match piece {
        Piece::ErrorOutput(bytes) => out.flush().map(|()| _ = io::stderr().write_all(bytes)),
        _ => lines.write(piece, out),
    }
}

/// How much of standard input's buffer the run has been given. What it does not read is left there,
/// since it may be the REPL's next lines.
#[derive(Default)]
struct Input {
    lent: usize,
}

impl Input {
    fn lend(&mut self, run: &mut Run, stop: &AtomicBool) -> io::Result<()> {
        let mut stdin = io::stdin().lock();
        stdin.consume(std::mem::take(&mut self.lent));
        if stdin.is_terminal() && !wait_for_a_line(stop) {
            return Ok(());
        }
        let bytes = stdin.fill_buf()?;
        self.lent = bytes.len();
        if bytes.is_empty() {
            run.end_input()
        } else {
            run.give_input(bytes)
        }
        Ok(())
    }

    /// The rest of a line that was typed for the program is not for the REPL.
    fn take_back(self, unread: usize) {
        let mut stdin = io::stdin().lock();
        let kept = if stdin.is_terminal() { 0 } else { unread };
        stdin.consume(self.lent.saturating_sub(kept));
    }
}

/// Says whether a line was typed before `stop` was set. A read would sleep through Ctrl-C.
fn wait_for_a_line(stop: &AtomicBool) -> bool {
    #[cfg(unix)]
    {
        use rustix::{
            event::{PollFd, PollFlags, Timespec, poll},
            io::Errno,
        };
        let (stdin, moment) = (io::stdin(), Timespec { tv_sec: 0, tv_nsec: 50_000_000 });
        let mut files = [PollFd::new(&stdin, PollFlags::IN)];
        while !stop.load(Ordering::Relaxed)
            && matches!(poll(&mut files, Some(&moment)), Ok(0) | Err(Errno::INTR))
        {}
    }
    !stop.load(Ordering::Relaxed)
}
