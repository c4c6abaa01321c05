//! Which globals a program reaches, and how they are used. Whatever it does not reach is left out
//! by every pass and by every back end.

use rustc_hash::{FxHashMap, FxHashSet};

use super::tree::{Core, Id, Var, deep};

/// A global that nests deeper is not optimised: the passes take much stack, and on a chain of
/// compositions, quadratic time.
const OPTIMISED_DEPTH: u32 = 5_000;

#[derive(Default)]
pub(crate) struct Survey {
    /// Each comes after those that it uses, as far as cycles allow.
    pub(crate) order: Vec<Var>,
    /// How often each is mentioned.
    pub(crate) uses: FxHashMap<Var, u32>,
    /// One of each cycle.
    pub(crate) recursive: FxHashSet<Var>,
}

impl Core {
    pub(crate) fn survey(&self, root: Var) -> Survey {
        let mut survey = Survey::default();
        survey.visit(self, root, &mut FxHashMap::default());
        survey
    }

    pub(crate) fn is_shallow(&self, id: Id) -> bool {
        self.depth(id) <= OPTIMISED_DEPTH
    }

    /// Replaces the value of each shallow global that `root` reaches by what `pass` makes of it.
    pub(crate) fn improve(&mut self, root: Var, mut pass: impl FnMut(&mut Core, Var, Id) -> Id) {
        for var in self.survey(root).order {
            if self.is_shallow(self.globals[&var]) {
                let value = pass(self, var, self.globals[&var]);
                self.globals.insert(var, value);
            }
        }
    }
}

impl Survey {
    fn visit(&mut self, core: &Core, var: Var, done: &mut FxHashMap<Var, bool>) {
        done.insert(var, false);
        for used in core.mentions(core.globals[&var]).filter(|var| core.globals.contains_key(var)) {
            *self.uses.entry(used).or_default() += 1;
            match done.get(&used) {
                None => deep(|| self.visit(core, used, done)),
                Some(false) => _ = self.recursive.insert(used),
                Some(true) => {}
            }
        }
        done.insert(var, true);
        self.order.push(var);
    }
}
