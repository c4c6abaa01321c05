//! Why a machine stops running.

/// Why [`Machine::run`](crate::Machine::run) returned.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stop {
    /// The T-states are used up.
    Budget,
    /// The instruction at this breakpoint is next. Running again executes it.
    Breakpoint(u16),
    /// A CP/M program waits for console input. Running again repeats its call.
    NeedsInput,
    /// The program has ended: a tape's BASIC has run out, or bare code or a CP/M program has
    /// returned or jumped to 0.
    Exited,
    /// The processor is halted with interrupts off.
    Halted,
    /// The program jumped to an address at which the built-in ROM, or CP/M, has no routine.
    NoSuchRoutine(u16),
    /// The machine cannot do what a real one would, and goes no further.
    /// [`Machine::failure`](crate::Machine::failure) says why.
    Failed,
}
