//! T-states, frames, the Next's speeds, and the delays that the ULA imposes.

/// T-states in a frame at 3.5 MHz.
pub(crate) const FRAME: u64 = 69_888;
pub(crate) const HERTZ: u64 = 3_500_000;
/// How long the ULA holds INT low at the start of a frame. The Next counts it at the processor's
/// speed, so a short handler is not interrupted again at 28 MHz.
const INTERRUPT_LENGTH: u64 = 32;
pub(crate) const LINE: u64 = 224;
pub(crate) const LINES: usize = (FRAME / LINE) as usize;
/// The first line of the frame that is not border.
pub(crate) const TOP_LINE: usize = 64;
const FIRST_CONTENDED: u64 = TOP_LINE as u64 * LINE - 1;

#[derive(Default)]
pub(crate) struct Clock {
    /// The processor's T-states since power-on.
    pub now: u64,
    pub frames: u64,
    /// T-states that the current frame had used at `frame_origin`.
    frame_used: u64,
    frame_origin: u64,
    /// The processor runs at 3.5 MHz times two to this power.
    speed: u8,
}

impl Clock {
    /// The processor's T-states since the frame began.
    fn in_frame(&self) -> u64 {
        self.now - self.frame_origin + self.frame_used
    }

    /// Time since power-on, in T-states of 3.5 MHz.
    pub fn ula_time(&self) -> u64 {
        self.frames * FRAME + self.beam()
    }

    /// The same since the frame began.
    pub fn beam(&self) -> u64 {
        self.in_frame() >> self.speed
    }

    /// Lets time pass until the beam is at `beam`, if it is not yet there.
    pub fn wait_for(&mut self, beam: u64) {
        self.now += (beam << self.speed).saturating_sub(self.in_frame());
    }

    /// Lets this frame's interrupt go by, so that a program starts with its own first instruction.
    pub fn pass_interrupt(&mut self) {
        self.wait_for(INTERRUPT_LENGTH);
    }

    /// The line of the screen, and the T-state within it, that the ULA is reading `later` from now.
    pub fn fetching(&self, later: u64) -> Option<(u64, u64)> {
        let t = (self.in_frame() + later).wrapping_sub(FIRST_CONTENDED);
        (t < 192 * LINE && t % LINE < 128).then_some((t / LINE, t % LINE))
    }

    pub fn frame_end(&self) -> u64 {
        self.frame_origin + (FRAME << self.speed).saturating_sub(self.frame_used)
    }

    pub fn start_frame(&mut self) {
        self.frame_used = self.in_frame() - (FRAME << self.speed);
        self.frame_origin = self.now;
        self.frames += 1;
    }

    pub fn interrupt_is_raised(&self) -> bool {
        self.in_frame() < INTERRUPT_LENGTH
    }

    pub fn speed(&self) -> u8 {
        self.speed
    }

    pub fn set_speed(&mut self, speed: u8) {
        self.frame_used = self.in_frame() << speed >> self.speed;
        self.frame_origin = self.now;
        self.speed = speed;
    }

    /// Waits until the ULA lets go of the bus.
    pub fn contend(&mut self) {
        if let Some((_, t)) = self.fetching(0) {
            self.now += 6u64.saturating_sub(t % 8);
        }
    }
}
