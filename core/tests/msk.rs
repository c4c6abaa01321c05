//! No text makes the `msk` reader panic or mislead. `ZXSKI_FUZZ` multiplies the rounds.

#[allow(dead_code, reason = "random terms are for other tests")]
#[path = "support/terms.rs"]
mod terms;

use fastrand::Rng;
use terms::{mutate, rounds};
use zxski_core::{
    ErrorKind, Result,
    compile::compile,
    machine::{self, Channel, Host, Options},
    notation::Lang,
    spec::Fault,
};

const SEEDS: [&str; 5] = [
    "(((S K) K) S) ; the identity\n@@@+I4200 54",
    "@@@@$plus #2 #3 @@+I 1 0",
    "@@P @G I '; @@@<I'a z",
    "@Y @@B G P",
    "@@@/ @@C F J 32767 0",
];
const WORDS: [&str; 20] = [
    "@",
    "(",
    ")",
    "'",
    "#",
    "#7",
    "$",
    "$hd",
    "$nope",
    ";",
    "\n",
    "32768",
    "99999999999",
    "#99999999999",
    "λ",
    "\u{a0}",
    "\0",
    "=",
    "Z",
    "'é",
];

/// The start of what is printed. A few steps can make a shared result that is all but endless.
#[derive(Debug, Default, PartialEq)]
struct Start(Vec<(Channel, u8)>);

impl Host for Start {
    fn write(&mut self, channel: Channel, byte: u8) -> Result<()> {
        self.0.push((channel, byte));
        if self.0.len() < 2000 { Ok(()) } else { Err(Fault::Break.error()) }
    }

    fn read(&mut self) -> Result<Option<u8>> {
        Ok(None)
    }
}

/// What `text` prints, and how it ends, within a few steps and cells.
fn behaviour(text: &str) -> Result<(Start, Result<()>)> {
    let (mut options, mut transcript) = (Options::default(), Start::default());
    (options.max_steps, options.max_cells) = (Some(200), Some(2000));
    let outcome = machine::run(&compile(text, Lang::Msk)?, &options, &mut transcript).outcome;
    Ok((transcript, outcome))
}

#[test]
fn a_mutated_text_runs_or_is_refused_at_a_place() {
    let (mut read, mut refused) = (0, 0);
    for seed in 0..rounds(5000) {
        let mut rng = Rng::with_seed(seed);
        let text = mutate(&mut rng, SEEDS[seed as usize % SEEDS.len()], &WORDS);
        match behaviour(&text) {
            Ok(ran) => {
                read += 1;
                // `(` is `@`, and `)` is a space, except after a quote.
                if !text.contains("'(") && !text.contains("')") {
                    let plain = text.replace('(', "@").replace(')', " ");
                    assert_eq!(behaviour(&plain), Ok(ran), "{text:?}");
                }
            }
            Err(error) => {
                refused += 1;
                let is_placed = error.span().is_some_and(|span| text.get(span).is_some());
                assert!(is_placed || error.to_string().contains("empty"), "{text:?}: {error}");
                if error.kind() == ErrorKind::Unfinished {
                    let finished = format!("{text}\n{}", " I".repeat(2 * text.len()));
                    assert!(compile(&finished, Lang::Msk).is_ok(), "{text:?}");
                }
            }
        }
    }
    assert!(read > refused / 10 && refused > read / 10, "{read} read, {refused} refused");
}
