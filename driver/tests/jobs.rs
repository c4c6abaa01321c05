//! The driver as a front end uses it: a little at a time, and through JSON.

use serde::{Serialize, de::DeserializeOwned};
use serde_json::json;
use zxski_driver::{
    Budget, BuildRequest, ErrorKind, Evaluation, Limit, On, Piece, Run, Settings, Source, Status,
    build,
    diff::{Diff, DiffRequest, diff},
    eval,
    quest::Progress,
    runtime_sources,
};

fn settings(fields: serde_json::Value) -> Settings {
    serde_json::from_value(fields).unwrap()
}

fn on(machine: On) -> Settings {
    settings(json!({ "on": machine }))
}

/// Runs with `budget` at a time, and gives each byte of `input` only when it is asked for.
fn in_slices(mut run: Run, budget: Budget, input: &[u8]) -> (Evaluation, u32) {
    let (mut input, mut pauses) = (input.chunks(1), 0);
    loop {
        match (run.advance(budget), &mut input) {
            (Status::Running, _) => pauses += 1,
            (Status::NeedsInput, input) => match input.next() {
                Some(byte) => run.give_input(byte),
                None => run.end_input(),
            },
            (Status::Finished, _) => return (run.finish(), pauses),
        }
    }
}

#[test]
fn the_budget_changes_nothing_about_a_result() {
    let sum = "app app (lam f app f f) (lam f lam n app app app app if app app gt n 0 \
               (lam u app app add n app app f f app app add n -1) (lam u 0) 0) 300";
    let programs = [
        ("a.ski", "$fact 5 f x"),
        ("a.lam", sum),
        ("a.msk", "@@@#400@@CPaI @G@PI"),
        ("a.fun", "main input = show (sum (range 1 900)) ++ reverse input"),
    ];
    for (name, text) in programs {
        let hosts = [Settings::default()].into_iter();
        for settings in hosts.chain(["native16", "48k"].map(|name| on(name.parse().unwrap()))) {
            let source = || Source::new(name, text);
            let whole = eval(source(), &settings, b"zx");
            assert_eq!(whole.error, None, "{name} on {:?}", settings.on);
            for budget in [Budget::Steps(1), Budget::Steps(37), Budget::Frames(1)] {
                let (sliced, pauses) = in_slices(Run::new(source(), &settings), budget, b"zx");
                assert_eq!(sliced, whole, "{name} with {budget:?}");
                assert!(pauses > 1 || budget == Budget::Frames(1), "{name} with {budget:?}");
            }
        }
    }
}

#[test]
fn a_frame_is_a_fiftieth_of_a_z80s_second() {
    let mut run = Run::new(Source::new("loop.msk", "@YI"), &on("48k".parse().unwrap()));
    (0..100).for_each(|_| assert_eq!(run.advance(Budget::Frames(1)), Status::Running));
    let evaluation = run.finish();
    assert_eq!(evaluation.error.unwrap().kind, ErrorKind::Interrupted);
    let seconds = evaluation.stats.unwrap().seconds.unwrap();
    assert!((1.99..2.01).contains(&seconds), "{seconds}");
}

#[test]
fn a_result_that_takes_no_steps_still_pauses() {
    for machine in [On::Native, "48k".parse().unwrap()] {
        let mut run = Run::new(Source::new("long.msk", "a ".repeat(1000)), &on(machine));
        assert_eq!(run.advance(Budget::Steps(10)), Status::Running);
        assert_eq!(run.steps(), 0);
        let text = run.take_text();
        assert_eq!(text.iter().filter(|&piece| *piece == Piece::EndOfResult).count(), 3);
    }
}

#[test]
fn the_peak_is_true_with_no_collection() {
    let peak = |text: &str, machine| {
        let mut settings = on(machine);
        settings.backend = Some(zxski_driver::Backend::Combinators);
        let stats = eval(Source::new("a.fun", text), &settings, b"").stats.unwrap();
        assert_eq!(stats.collections, Some(0));
        stats.peak_cells.unwrap()
    };
    // The list is kept between its two uses, at a number and two applications for each item.
    let kept = |n| format!("main = let xs = range 1 {n} in show (length xs + length xs)");
    let dropped = |n| format!("main = show (length (range 1 {n}))");
    let growth =
        |program: &dyn Fn(u32) -> String, on| peak(&program(80), on) - peak(&program(40), on);
    for machine in [On::Native, On::Native16, "48k".parse().unwrap()] {
        assert!((3 * 40..=5 * 40).contains(&growth(&kept, machine)), "{machine}");
        assert!(growth(&dropped, machine) < 5, "{machine}");
        assert_eq!(peak(&kept(80), machine), peak(&kept(80), On::Native), "{machine}");
    }
}

#[test]
fn an_error_names_its_limit_and_no_option() {
    for (name, text) in [("a.ski", "Y = f->(x->f(x x))(x->f(x x)); Y f"), ("a.msk", "@YI")] {
        let limited = settings(json!({ "max_steps": 50 }));
        let error = eval(Source::new(name, text), &limited, b"").error.unwrap();
        assert_eq!((error.kind, error.limit), (ErrorKind::Limit, Some(Limit::Steps)));
        assert!(!json!(error).to_string().contains("--"), "{error:?}");
    }
}

#[test]
fn results_survive_json() {
    fn round_trip<T: Serialize + DeserializeOwned + PartialEq + std::fmt::Debug>(value: T) {
        assert_eq!(serde_json::from_value::<T>(json!(value)).unwrap(), value);
    }
    round_trip(eval(Source::new("a.ski", "S (K"), &Settings::default(), b""));
    round_trip(eval(Source::new("a.ski", "SKKx"), &settings(json!({ "trace": true })), b""));
    round_trip(eval(
        Source::new("a.msk", "a"),
        &settings(json!({ "on": "cpm", "profile": true })),
        b"",
    ));
    round_trip(diff(DiffRequest::random(3, 0), b""));
    round_trip(diff(DiffRequest::program(Source::new("a.msk", "@@@/I1 0")), b""));
    let request = json!({ "output": "a.tap", "target": "16K" });
    assert_eq!(build(serde_json::from_value(request).unwrap()).unwrap().target.to_string(), "16k");
    assert!(serde_json::from_value::<BuildRequest>(json!({ "target": "native" })).is_err());
}

#[test]
fn a_diff_pauses_for_input_and_may_be_left() {
    let request = || DiffRequest::program(Source::new("a.fun", "main input = reverse input"));
    let mut paused = Diff::new(request());
    assert_eq!(paused.advance(Budget::UNLIMITED), Status::NeedsInput);
    paused.give_input(b"abc");
    paused.end_input();
    while paused.advance(Budget::Steps(1)) == Status::Running {}
    assert_eq!(paused.finish(), diff(request(), b"abc"));

    let left = Diff::new(request()).finish();
    assert_eq!(
        (left.same, left.error.map(|error| error.kind)),
        (None, Some(ErrorKind::Interrupted))
    );
}

#[test]
fn an_edited_runtime_is_what_runs() {
    let mut edits = runtime_sources(&[]).unwrap();
    edits.retain(|file| file.text.contains("rule_Minus:"));
    let (before, after) = edits[0].text.split_once("rule_Minus:").unwrap();
    edits[0].text = format!("{before}rule_Minus:{}", after.replacen("sbc hl,de", "adc hl,de", 1));
    let source = Source::new("a.msk", "@@@-I9 4");

    let mut settings = on("48k".parse().unwrap());
    settings.runtime = edits.clone();
    assert_eq!(eval(source.clone(), &settings, b"").results, ["13"]);
    let mut request = DiffRequest::program(source);
    request.runtime = edits;
    assert_eq!(diff(request, b"").same, Some(false));
}

#[test]
fn progress_of_every_version_is_read_and_a_later_one_is_refused() {
    let read = |file: serde_json::Value| Progress::read(&Source::new("q.json", file.to_string()));
    let solutions = json!({ "version": ["K"], "solutions": ["S", "I"] });
    let first = read(solutions.clone()).unwrap();
    assert_eq!(json!(first.solutions), solutions);
    let written: serde_json::Value = serde_json::from_str(&first.to_json()).unwrap();
    assert_eq!(written, json!({ "version": 2, "solutions": solutions }));
    assert_eq!(read(written), Ok(first));
    assert_eq!(read(json!({ "version": 1, "a": ["I"] })), read(json!({ "a": ["I"] })));
    assert!(
        read(json!({ "version": 3, "solutions": {} })).unwrap_err().message.contains("version 3")
    );
    for damaged in [json!([]), json!({ "version": 2 }), json!({ "a": "I" })] {
        assert!(read(damaged).unwrap_err().message.contains("not a file of progress"));
    }
}

#[test]
fn the_manual_shows_the_example_as_it_is() {
    let example = include_str!("../examples/tape.rs");
    assert!(include_str!("../../docs/library.md").contains(example));
    assert!(example.lines().count() < 40);
}
