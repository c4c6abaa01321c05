//! The keyboard, the screen and the line editor.

use zxski_core::compile::Style;
use zxski_emulator::{FONT, Machine, Model, Stop};
use zxski_z80_target::format::{Format, Target};

use crate::{
    one_of, seeds,
    session::{FRAME, Session},
};

fn spectrum() -> Session {
    Session::new(Target::Spectrum48, Style::Msk)
}

/// Holds each set of keys for so many T-states, and then lets go.
fn play(session: &mut Session, chords: &[(&str, u64)]) {
    for &(keys, t_states) in chords.iter().chain(&[("", 10 * FRAME)]) {
        session.machine.hold_keys(keys).unwrap();
        let end = session.machine.t_states() + t_states;
        while session.machine.t_states() < end {
            session.machine.run(end - session.machine.t_states());
        }
    }
}

#[test]
fn every_character_can_be_typed_and_is_shown() {
    let all: String = (' '..='~').collect();
    for target in [Target::Spectrum16, Target::Spectrum48] {
        let mut session = Session::new(target, Style::Msk);
        session.press(&all);
        assert_eq!(session.line(), all);
        assert_eq!(session.machine.screen_text()[2..6].concat(), format!("> {all}"));
    }
}

#[test]
fn symbol_shift_gives_the_brackets_without_extended_mode() {
    let mut session = spectrum();
    for key in ["[", "]", "~", "|", "\\", "{", "}"] {
        play(&mut session, &[(key, 4 * FRAME)]);
    }
    assert_eq!(session.line(), "[]~|\\{}");
}

#[test]
fn keys_roll_over_bounce_and_repeat() {
    let mut session = spectrum();
    let held = 3 * FRAME;
    play(&mut session, &[("a", held), ("ab", held), ("abc", held), ("c", held), ("de", held)]);
    assert_eq!(session.line(), "abcde");

    let bounce = [("x", 5_000), ("", 5_000)].repeat(3);
    play(&mut session, &[&bounce[..], &[("x", held)], &bounce].concat());
    assert_eq!(session.line(), "abcdex");

    play(&mut session, &[("z", 75 * FRAME)]);
    assert!((10..25).contains(&session.line().matches('z').count()), "{}", session.line());
}

#[test]
fn caps_lock_turns_the_case_of_letters_round() {
    let mut session = spectrum();
    // CAPS SHIFT with 2: the capital, held on from before, lends its shift.
    play(&mut session, &[("Q", 3 * FRAME), ("Q2", 3 * FRAME)]);
    session.press("sK1");
    assert_eq!(session.line(), "QSk1");
}

#[test]
fn a_key_that_comes_and_goes_while_the_screen_scrolls_is_kept() {
    let mut session = spectrum();
    session.press(&"\n".repeat(24));
    session.press("a b c");
    play(&mut session, &[("\n", 3 * FRAME), ("", FRAME), ("k", 4 * FRAME), ("", 30 * FRAME)]);
    assert_eq!(session.line(), "k");
}

#[test]
fn keys_that_are_typed_during_a_run_are_kept_for_the_prompt() {
    let tap = |session: &mut Session, keys: &str| {
        let held = session.machine.hertz() / 12;
        let taps = (0..keys.len()).flat_map(|at| [(&keys[at..=at], held), ("", held)]);
        play(session, &taps.collect::<Vec<_>>());
    };
    // The Next is eight times as fast. All three collect, and the 16K keeps only 15 keys.
    for (target, laps, kept) in [
        (Target::Spectrum16, "@#3@#40@#40@#40I", "keep  Bb"),
        (Target::Spectrum48, "@#3@#200@#200I", "keep  Bb+all"),
        (Target::Next, "@#24@#200@#200I", "keep  Bb+all"),
    ] {
        let mut session = Session::new(target, Style::Msk);
        session.start(&format!("@{laps}a"));
        tap(&mut session, "@@Kqr\n keep  Bb+all");
        assert!(!session.printed.contains("'a"), "{target:?} has finished too soon");
        let printed = session.press("");
        assert!(printed.contains("\n'q\n"), "{target:?}: {printed}");
        assert_eq!(session.line().trim(), kept, "{target:?}");
    }

    let mut session = spectrum();
    session.start("@YI");
    tap(&mut session, "lost\x03");
    session.press("new");
    assert_eq!(session.line(), "new");
}

#[test]
fn a_full_row_leaves_no_blank_one_and_old_rows_scroll_away() {
    for target in [Target::Spectrum16, Target::Spectrum48] {
        let mut session = Session::new(target, Style::Msk);
        session.press(&(200..212).map(|n| format!("{n}\n")).collect::<String>());
        session.enter("@@@#5#2@@CP'x@@PI10");
        let screen = session.machine.screen_text();
        assert_eq!([&screen[1], &screen[2], &screen[17]], ["> 206", "206", "211"]);
        assert_eq!(screen[20..22], ["x".repeat(32), "I".into()]);
        assert_eq!(screen[23], ">");
    }
}

#[test]
fn the_editor_keeps_to_a_model_of_it() {
    for seed in seeds(3) {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut session = spectrum();
        session.enter("; the last line");
        let (mut line, mut at) = (String::new(), 0);
        let mut keys = String::new();
        for _ in 0..120 {
            let is_rare = random.u32(..25) == 0;
            let key =
                one_of(&mut random, if is_rare { "↑↓\x07" } else { "abcxyz@1abc←←←→\x08\x08" });
            keys.push(key);
            match key {
                '←' => at -= usize::from(at > 0),
                '→' => at += usize::from(at < line.len()),
                '↓' => (line, at) = (String::new(), 0),
                '↑' | '\x07' => (line, at) = ("; the last line".into(), 15),
                '\x08' if at == 0 => {}
                '\x08' => {
                    at -= 1;
                    line.remove(at);
                }
                _ => {
                    line.insert(at, key);
                    at += 1;
                }
            }
        }
        session.press(&keys);
        assert_eq!(session.line(), line, "seed {seed}");
        let shown = format!("> {line}");
        assert_eq!(session.machine.screen_text()[3..].concat(), shown.trim_end(), "seed {seed}");
    }
}

#[test]
fn a_line_holds_255_characters_and_can_be_edited_at_its_start() {
    let mut session = Session::new(Target::Spectrum16, Style::Msk);
    session.press(&"\n".repeat(24));
    let line = format!("{}a", "@I".repeat(127));
    session.press(&format!("{line}overflow"));
    assert_eq!(session.result(""), "'a");
    session.press("↑");
    assert_eq!(session.line(), line);
    session.press(&format!("{}\x08K", "←".repeat(253)));
    assert_eq!(session.machine.screen_text()[15..].concat(), format!("> @K{}", &line[2..]));
    assert!(session.result("").starts_with("(K (I (I "));
}

#[test]
fn a_line_is_recalled_with_its_cursor_at_the_error() {
    let mut session = spectrum();
    assert_eq!(session.enter("@@?ab"), ["Error at column 3:", "stray character"]);
    session.enter("");
    assert_eq!(session.result("↑→\x08K"), "'a");
    session.press("junk\x03");
    assert_eq!(session.result("↑\x08c←←→\x08z"), "'z");
}

#[test]
fn a_long_run_shows_a_sign_of_life_and_leaves_no_trace() {
    let mut session = spectrum();
    let corner = usize::from(session.symbol("PULSE"));
    let plain = session.machine.memory()[corner];
    session.start("@@@SII@@SII");
    let mut colours = std::collections::HashSet::new();
    for _ in 0..100 {
        session.run(FRAME);
        colours.insert(session.machine.memory()[corner]);
    }
    assert_eq!(colours.len(), 4);
    session.interrupt();
    assert_eq!(session.machine.memory()[corner], plain);
}

#[test]
fn a_tap_on_break_stops_a_loop_and_gives_one_prompt() {
    let mut session = spectrum();
    for line in ["@@@SII@@SII", "@YI", "@Yx", "@Y@@CP'x"] {
        for frames in [0, 333] {
            session.start(line);
            session.run(frames * FRAME);
            play(&mut session, &[("\x03", 4 * FRAME), ("", 20 * FRAME)]);
            let screen = session.machine.screen_text().join("\n");
            assert!(screen.trim_end().ends_with("\nBREAK\n>"), "{line}: {screen}");
        }
    }
}

#[test]
fn a_next_runs_at_28_megahertz() {
    assert_eq!(Session::new(Target::Next, Style::Ski).machine.hertz(), 28_000_000);
}

#[test]
fn cpm_knows_a_terminal_s_keys() {
    let mut session = Session::new(Target::Cpm, Style::Ski);
    session.press("ac\x1b[Db\x1b[H\tx\x7f\x1bOF\x1b[15~d\x01\x06\x06e\x05\x02f");
    assert_eq!(session.line(), " aebcfd");
    session.machine.push_input(b"\r\nK x y\n");
    let printed = session.press("\x1b[A");
    assert_eq!(printed.matches("> ").count(), 2, "{printed}");
    assert_eq!(session.line(), "K x y");
}

#[test]
fn cpm_keeps_what_is_typed_during_a_run() {
    let mut session = Session::new(Target::Cpm, Style::Ski);
    let name = "n".repeat(200);
    let printed = session.press(&format!("5 5 I a\n{name}\nI {name}\n"));
    assert!(printed.contains(&format!("\n{name}\n1 reduction,")), "{printed}");
}

#[test]
fn cpm_is_left_by_quit_by_ctrl_c_and_at_the_end_of_input() {
    for style in [Style::Msk, Style::Ski] {
        for keys in ["!quit\n", "\x03", "junk\x03\x03", "\x1a", "\x04"] {
            let mut session = Session::new(Target::Cpm, style);
            session.press(keys);
            assert_eq!(session.stop, Stop::Exited, "{keys:?}");
        }
        let mut session = Session::new(Target::Cpm, style);
        session.machine.close_input();
        assert!(session.press("4254").contains("\n4254\n"));
        assert_eq!(session.stop, Stop::Exited);
    }
}

#[test]
fn a_tap_on_break_stops_any_kind_of_run() {
    let mut session = Session::new(Target::Spectrum48, Style::Ski);
    for line in ["60000 + 0", "60000 I x", "60000 f x", "WWW"] {
        // Looks come at a steady pace, so one tap could be lucky.
        for delay in 0..6 {
            session.start(line);
            session.run(delay * FRAME);
            play(&mut session, &[("\x03", 5 * FRAME)]);
            let screen = session.machine.screen_text().join(" ");
            assert!(screen.trim_end().ends_with("BREAK >"), "{line}: {screen}");
        }
    }
}

#[test]
fn a_16k_says_that_it_is_too_small_for_the_48ks_image() {
    let cartridge = spectrum().built.save(Format::Rom, "test", &FONT).unwrap();
    let mut machine = Machine::new(Model::Spectrum16);
    machine.set_rom(&cartridge).unwrap();
    machine.run(50 * FRAME);
    assert_eq!(machine.screen_text()[0], "This needs a 48K Spectrum");
}

#[test]
fn cpm_runs_in_56k_of_tpa_or_more_and_refuses_less() {
    let com = Session::new(Target::Cpm, Style::Ski).built.save(Format::Com, "test", &FONT).unwrap();
    for (top, said) in [(0xDF06, "This needs 56K of TPA"), (0xE006, "\nb a"), (0xFE06, "\nb a")] {
        let mut machine = Machine::new(Model::Cpm);
        machine.set_tpa_top(top);
        machine.load(zxski_emulator::Format::Com, &com).unwrap();
        machine.push_input(b"T a b\r");
        machine.close_input();
        assert_eq!(machine.run(1000 * FRAME), Stop::Exited);
        assert!(String::from_utf8_lossy(&machine.take_output()).contains(said), "{top:X}");
    }
}
