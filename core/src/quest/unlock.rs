//! What a solved quest adds to the inventory.

use super::{Inventory, Quest, Verdict};
use crate::term::Term;

impl Inventory {
    /// Moves past `quest`, and adds what it unlocks if `verdict` is a pass. A name keeps any meaning
    /// that it has.
    pub fn unlock(&mut self, quest: &Quest, verdict: Option<&Verdict>) {
        let Some(name) = &quest.unlock else { return };
        self.names.extend(self.withheld.take(name));
        let Some(verdict) = verdict.filter(|verdict| verdict.passed()) else { return };
        let built_in = name.len() == 1 && "SKIBCW+".contains(name);
        if self.names.insert(name.clone()) && !built_in {
            self.env.bind(name, Term::eager(name, verdict.solution.unfold()));
        }
    }
}
