//! T-states by routine.

use std::cmp::Reverse;

use crate::{Machine, memory::per_address};

impl Machine {
    /// Starts counting T-states for each address, from zero.
    pub fn start_profile(&mut self) {
        self.profile = Some(per_address(0));
    }

    /// T-states by routine since [`Machine::start_profile`], the most costly first.
    ///
    /// An address belongs to the nearest symbol at or below it. Addresses below every symbol are
    /// grouped by their 256-byte page. Symbols that have one name are one routine.
    pub fn profile(&self, symbols: &[(String, u16)]) -> Vec<(String, u64)> {
        let mut symbols: Vec<_> = symbols.iter().collect();
        symbols.sort_by_key(|symbol| symbol.1);
        symbols.dedup_by_key(|symbol| symbol.1);
        let mut routines: Vec<(String, u64)> = Vec::new();
        let counts = self.profile.iter().flat_map(|counts| (0..=u16::MAX).zip(counts.iter()));
        for (address, &t_states) in counts.filter(|count| *count.1 > 0) {
            let name = match symbols.partition_point(|symbol| symbol.1 <= address) {
                0 => format!("0x{:02X}xx", address >> 8),
                n => symbols[n - 1].0.clone(),
            };
            match routines.iter_mut().rfind(|routine| routine.0 == name) {
                Some((_, total)) => *total += t_states,
                None => routines.push((name, t_states)),
            }
        }
        routines.sort_by_key(|routine| Reverse(routine.1));
        routines
    }
}
