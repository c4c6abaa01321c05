//! The terms that a player may use, and a quest's `allow`, which narrows or widens them.

use std::collections::BTreeSet;

use super::{Quest, format::within};
use crate::{
    Error, ErrorKind, Result,
    notation::{
        Lang,
        ski::{Env, Rules},
    },
    term::{Combinator, View},
};

/// The terms that a player has: by default `S K I B C W`.
#[derive(Clone)]
pub struct Inventory {
    pub(super) env: Env,
    pub(super) names: BTreeSet<String>,
    /// Those that the player gets on passing the quest that unlocks them, solved or not.
    pub(super) withheld: BTreeSet<String>,
}

impl Default for Inventory {
    fn default() -> Self {
        let names = "SKIBCW".chars().map(String::from).collect();
        Inventory { env: Env::default(), names, withheld: BTreeSet::new() }
    }
}

impl Inventory {
    /// The inventory that an index lists: names of combinators, and definitions.
    pub fn new(items: &[String]) -> Result<Inventory> {
        let mut inventory = Inventory { names: BTreeSet::new(), ..Inventory::default() };
        let rules = Rules { eager: true, ..Rules::default() };
        for item in items {
            let term = inventory.env.parse_under(item, Lang::Ski, &rules);
            let name = term.and_then(|term| match term.view() {
                View::Combinator(_) | View::Name(..) => Ok(term.to_string()),
                _ => Err(Error::new(ErrorKind::Name, "expected a combinator or a definition")),
            });
            let name = name.map_err(|error| within(&format!("inventory `{item}`"), &error))?;
            inventory.names.insert(name);
        }
        Ok(inventory)
    }

    /// The default, less any of `B`, `C` and `W` that one of `quests` asks the player to build.
    pub fn before<'a>(quests: impl IntoIterator<Item = &'a Quest>) -> Inventory {
        let unlocked = quests.into_iter().filter_map(|quest| quest.unlock.clone());
        let withheld = unlocked.filter(|name| matches!(&**name, "B" | "C" | "W")).collect();
        Inventory { names: &Inventory::default().names - &withheld, withheld, env: Env::default() }
    }

    /// The names that are left by `allow`: a list that replaces them, in which `+` starts names
    /// to add, `-` names to take away, and `=` a new list.
    pub(super) fn allowed(&self, allow: &str) -> Result<BTreeSet<String>> {
        let (mut names, mut mode) = (self.names.clone(), '=');
        let mut rest = allow.trim_start();
        while let Some(first) = rest.chars().next() {
            let word = |c: char| matches!(c, 'a'..='z' | '0'..='9' | '_');
            let length = match first {
                '=' | '+' | '-' | 'A'..='Z' => 1,
                'a'..='z' | '_' => rest.len() - rest.trim_start_matches(word).len(),
                _ => {
                    let message = format!("`allow` has a stray `{}`", first.escape_debug());
                    return Err(Error::new(ErrorKind::Syntax, message));
                }
            };
            let name = rest[..length].to_owned();
            match (first, mode) {
                ('=' | '+' | '-', _) => mode = first,
                (_, '=') => (names, mode) = ([name].into(), '+'),
                (_, '+') => _ = names.insert(name),
                _ => _ = names.remove(&name),
            }
            rest = rest[length..].trim_start();
        }
        names.retain(|name| name != "+" && self.knows(name));
        Ok(names)
    }

    fn knows(&self, name: &str) -> bool {
        self.names.contains(name) || Combinator::of_name(name).is_some()
    }
}
