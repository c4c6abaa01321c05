//! What the plain rules cost on a Z80, which is what a compiler weighs them by.

use super::Rule;

impl Rule {
    /// Roughly the T-states that a 48K spends on a plain rule, and on unwinding its arguments. A
    /// test measures each on the image, and holds this figure to that.
    pub fn t_states(self) -> Option<usize> {
        use Rule::*;
        let (arity, cells) = (self.arity(), self.body()?.size());
        let own = match self {
            // These are written by hand, and the others are generated.
            I => 90,
            K | F | J => 190,
            B | C | R | Pair | Just => 260,
            S => 330,
            BStar | CPrime | SPrime | Cons | Tuple3 => 400,
            _ => 70 + 95 * arity + 70 * cells,
        };
        Some(own + 40 * arity)
    }
}
