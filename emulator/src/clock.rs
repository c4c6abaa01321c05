//! T-states, frames, the Next's speeds, and the delays that the ULA imposes.

use crate::model::Ula;

#[derive(Clone, Copy)]
pub(crate) struct Clock {
    pub ula: Ula,
    /// The processor's T-states since power-on.
    pub now: u64,
    pub frames: u64,
    /// T-states that the current frame had used at `frame_origin`.
    frame_used: u64,
    frame_origin: u64,
    /// The processor runs at the ULA's speed times two to this power.
    speed: u8,
}

impl Clock {
    pub fn new(ula: Ula) -> Self {
        Clock { ula, now: 0, frames: 0, frame_used: 0, frame_origin: 0, speed: 0 }
    }

    /// The processor's T-states since the frame began.
    fn in_frame(&self) -> u64 {
        self.now - self.frame_origin + self.frame_used
    }

    /// Time since power-on, in the ULA's T-states.
    pub fn ula_time(&self) -> u64 {
        self.frames * self.ula.frame + self.beam()
    }

    /// The same since the frame began.
    pub fn beam(&self) -> u64 {
        self.in_frame() >> self.speed
    }

    /// The line of the frame that the beam is on.
    pub fn line(&self) -> usize {
        (self.beam() / self.ula.line) as usize
    }

    /// Lets time pass until the beam is at `beam`, if it is not yet there.
    pub fn wait_for(&mut self, beam: u64) {
        self.now += (beam << self.speed).saturating_sub(self.in_frame());
    }

    /// Lets this frame's interrupt go by, so that a program starts with its own first instruction.
    pub fn pass_interrupt(&mut self) {
        self.wait_for(self.ula.interrupt);
    }

    /// The line of the screen, and the T-state within it, that the ULA is reading now.
    #[inline]
    pub fn fetching(&self) -> Option<(u64, u64)> {
        let t = self.in_frame().wrapping_sub(self.ula.first_contended);
        let place = |line| (t < 192 * line && t % line < 128).then_some((t / line, t % line));
        // Dividing by a constant is much the faster.
        if self.ula.line == Ula::OF_48K.line {
            place(Ula::OF_48K.line)
        } else {
            place(Ula::OF_128K.line)
        }
    }

    /// Whether an instruction that starts now ends before the ULA next reads the screen.
    #[inline]
    pub fn is_in_border(&self) -> bool {
        const LONGEST_INSTRUCTION: u64 = 23;
        let t = (self.in_frame() + LONGEST_INSTRUCTION).wrapping_sub(self.ula.first_contended);
        t >= 192 * self.ula.line + LONGEST_INSTRUCTION
    }

    pub fn frame_end(&self) -> u64 {
        self.frame_origin + (self.ula.frame << self.speed).saturating_sub(self.frame_used)
    }

    pub fn start_frame(&mut self) {
        self.frame_used = self.in_frame() - (self.ula.frame << self.speed);
        self.frame_origin = self.now;
        self.frames += 1;
    }

    pub fn interrupt_is_raised(&self) -> bool {
        self.in_frame() < self.ula.interrupt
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
        if let Some((_, t)) = self.fetching() {
            self.now += 6u64.saturating_sub(t % 8);
        }
    }
}
