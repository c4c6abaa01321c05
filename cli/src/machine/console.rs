//! A machine's host at the command line: standard input and output, as text or as JSON.

use std::{
    collections::VecDeque,
    io::{self, BufRead, BufWriter, IsTerminal, Read, Write},
    sync::atomic::{AtomicBool, Ordering},
};

use zxski_core::{
    Error, ErrorKind, Result,
    machine::{Channel, Host, Moment, State},
    spec::Fault,
};

use crate::{json::Envelope, options::RunOptions, progress::Progress, report::Failure};

/// How much of a term one step shows.
const STEP_WIDTH: usize = 2000;
/// The most text that is held back, for `--json` or `--verbose`.
const HELD_BYTES: usize = 1 << 26;

pub struct Console<'a> {
    pub out: BufWriter<Progress>,
    /// With `--json`, the object, and all that the program has put.
    pub json: Option<(Envelope, Vec<u8>)>,
    /// The results that have been held back, a line each.
    pub results: Vec<u8>,
    /// The channel whose last line lacks its newline.
    open_line: Option<Channel>,
    /// If the input is a terminal: the rest of the line that was typed.
    typed: Option<VecDeque<u8>>,
    verbose: bool,
    /// The most bytes of results, and how many there have been.
    pub max_result: u64,
    result_bytes: u64,
    stop: &'a AtomicBool,
    /// What went wrong with standard input or output.
    trouble: Option<io::Error>,
}

impl<'a> Console<'a> {
    pub fn open(run: &RunOptions, stop: &'a AtomicBool) -> io::Result<Self> {
        let mut out = BufWriter::new(Progress::start());
        let json = Envelope::of(run, &mut out)?.map(|envelope| (envelope, Vec::new()));
        let typed = io::stdin().is_terminal().then(VecDeque::new);
        Ok(Console {
            out,
            json,
            results: Vec::new(),
            open_line: None,
            typed,
            verbose: run.verbose,
            max_result: u64::MAX,
            result_bytes: 0,
            stop,
            trouble: None,
        })
    }

    /// Ends the last line, and tells of any failure to read or write.
    pub fn finish(&mut self) -> std::result::Result<(), Failure> {
        if let Some(trouble) = self.trouble.take() {
            return Err(trouble.into());
        }
        self.out.get_ref().hide();
        self.end_line()?;
        Ok(self.out.flush()?)
    }

    fn end_line(&mut self) -> io::Result<()> {
        self.open_line.take().map_or(Ok(()), |_| self.out.write_all(b"\n"))
    }

    fn print(&mut self, channel: Channel, byte: u8) -> io::Result<()> {
        // What a program puts while its result is being printed stays in the result's line.
        if channel == Channel::Result && self.open_line == Some(Channel::Output) {
            self.end_line()?;
        }
        self.open_line = (byte != b'\n').then(|| self.open_line.unwrap_or(channel));
        self.out.write_all(&[byte])
    }

    /// A result is printed after the steps that led to it.
    fn print_results(&mut self) -> io::Result<()> {
        let results = std::mem::take(&mut self.results);
        results.into_iter().try_for_each(|byte| self.print(Channel::Result, byte))
    }

    fn print_step(&mut self, state: &State) -> io::Result<()> {
        let step = format!("{}: {}", state.reductions(), state.term(STEP_WIDTH));
        match &mut self.json {
            Some((envelope, _)) => envelope.step(&mut self.out, &step),
            None => self.end_line().and_then(|()| writeln!(self.out, "{step}")),
        }
    }

    fn next_byte(&mut self) -> io::Result<Option<u8>> {
        self.out.flush()?;
        let mut stdin = io::stdin().lock();
        let Some(typed) = &mut self.typed else { return stdin.bytes().next().transpose() };
        if typed.is_empty() {
            self.out.get_ref().hide();
            if wait_for_a_line(self.stop) {
                typed.extend(stdin.fill_buf()?);
                stdin.consume(typed.len());
            }
        }
        Ok(typed.pop_front())
    }

    /// Ends the run if `done` failed, or if Ctrl-C was pressed.
    fn check<T>(&mut self, done: io::Result<T>) -> Result<T> {
        match done.map_err(|trouble| self.trouble = Some(trouble)) {
            Ok(value) if !self.stop.load(Ordering::Relaxed) => Ok(value),
            _ => Err(Fault::Break.error()),
        }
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

fn hold(text: &mut Vec<u8>, byte: u8) -> Result<()> {
    if text.len() == HELD_BYTES {
        let message = format!("there is more than {} MB of text to hold", HELD_BYTES >> 20);
        let help = "without --json and --verbose, text is printed as it comes";
        return Err(Error::new(ErrorKind::Limit, message).with_help(help));
    }
    text.push(byte);
    Ok(())
}

impl Host for Console<'_> {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        self.result_bytes += u64::from(channel == Channel::Result);
        if self.result_bytes > self.max_result {
            let message = format!("the result is over the limit of {} bytes", self.max_result);
            return Err(
                Error::new(ErrorKind::Limit, message).with_help("--max N allows N bytes too")
            );
        }
        let done = match (&mut self.json, channel) {
            (Some((_, output)), Channel::Output) => Ok(hold(output, byte)?),
            (Some(_), _) => Ok(hold(&mut self.results, byte)?),
            (None, Channel::Result) if self.verbose => {
                hold(&mut self.results, byte)?;
                if byte == b'\n' { self.print_results() } else { Ok(()) }
            }
            (None, _) => self.print(channel, byte),
        };
        self.check(done)
    }

    fn read(&mut self) -> Result<Option<u8>> {
        let byte = self.next_byte();
        self.check(byte)
    }

    fn watch(&mut self, moment: Moment, state: &State) -> Result<()> {
        let done = match moment {
            Moment::Step if self.verbose => self.print_step(state),
            Moment::Step => self.out.flush().map(|()| self.out.get_ref().tick(state.reductions())),
            _ => Ok(()),
        };
        self.check(done)
    }
}
