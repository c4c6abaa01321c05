//! Quests: the format, the rules, the judge and the built-in course.

#[allow(dead_code, reason = "nothing here needs random terms")]
#[path = "support/terms.rs"]
mod terms;

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::{Value, json};
use terms::{mutate, rounds};
use zxski_core::quest::{Chapter, Course, Document, Inventory, Quest, Solutions, Text};

const SOLUTIONS: &str = include_str!("../src/quest/course/solutions.json");

fn chapter(json: &Value) -> Chapter {
    let Ok(Document::Chapter(chapter)) = json.to_string().parse() else { panic!("{json}") };
    chapter
}

fn quest(json: Value) -> Quest {
    chapter(&json).quests.remove(0)
}

/// `+` for a pass, `-` for a fail and `!` for an error, for each solution.
fn marks(quest: &Quest, inventory: &Inventory, solutions: &[&str]) -> String {
    let mark = |solution: &&str| match quest.check(&Vec::from_iter(solution.split('|')), inventory)
    {
        Ok(verdict) if verdict.passed() => '+',
        Ok(_) => '-',
        Err(_) => '!',
    };
    solutions.iter().map(mark).collect()
}

#[track_caller]
fn expect(json: Value, solutions: &[&str], expected: &str) {
    assert_eq!(marks(&quest(json), &Inventory::default(), solutions), expected);
}

#[test]
fn the_course_is_sound_and_each_quest_has_a_solution_that_needs_no_unlock() {
    let (course, solutions) = (Course::first(), SOLUTIONS.parse::<Solutions>().unwrap());
    let (mut ids, mut inventory) = (BTreeSet::new(), Inventory::default());
    for chapter in &course.chapters {
        assert_eq!(chapter.problems(&mut ids), [""; 0]);
    }
    for (place, quest) in course.quests() {
        let samples = solutions.of(quest);
        let passes = |terms: &Vec<String>| quest.check(terms, &inventory).is_ok_and(|v| v.passed());
        assert!(samples.accepted.iter().all(passes), "{place}");
        assert!(!samples.rejected.is_empty() && !samples.rejected.iter().any(passes), "{place}");
        let verdict = quest.check(&samples.accepted[0], &Inventory::default()).unwrap();
        assert!(verdict.passed() && !quest.hint.is_empty(), "{place}");
        inventory.unlock(quest, Some(&verdict));
    }
}

#[test]
fn a_solution_cannot_name_the_variables_of_a_case() {
    let json = json!({ "input": "p", "env": ["g"], "cases": [["p x", "g x"], ["p T", "g T"]] });
    expect(json, &["g", "K (g x)", "x=; K (g x)", "K g y", "g=; g"], "+--+-");
    expect(json!({ "input": "p", "cases": [["p", "p x"]] }), &["p", "x"], "--");
}

#[test]
fn what_is_allowed() {
    let with = |key: &str, value| json!({ "input": "p", "cases": [["p x", "x"]], key: value });
    let tries = ["SKK", "I", "WK", "x->x", "1", "K I +", "TII", "$not K I K", "I = SKK; I"];
    expect(with("comment", json!("")), &tries, "+++!!!!!+");
    expect(with("allow", json!("SK")), &tries, "+!!!!!!!+");
    expect(with("allow", json!("-I +T")), &tries, "+!+!!!!!+");
    expect(with("allow", json!("I T")), &tries, "!+!!!!+!!");
    expect(with("allow", json!("I-I")), &tries, "!!!!!!!!!");
    expect(with("lambdas", json!(true)), &tries, "++++!!!!+");
    expect(with("numbers", json!(true)), &tries, "+++!-+!!+");
}

#[test]
fn later_inputs_see_earlier_ones_and_have_their_own_rules() {
    let json = json!({
        "allow": "I-I",
        "env": ["swap = C", "flip = swap I"],
        "input": [{ "name": "one", "lambdas": true }, "two"],
        "cases": [["V = BC(CI); V a b two", "b a"]],
    });
    let tries =
        ["x->y->y x|one", "x->x|flip", "x->x|one", "x->x|x->y->y x", "flip", "flip|one|one"];
    expect(json, &tries, "++-!!!");
}

#[test]
fn steps_canonical_forms_and_properties() {
    let case = |case: Value| json!({ "input": "p", "lambdas": true, "cases": [case] });
    expect(case(json!([{ "max": 4 }, "p x", "x"])), &["SKK", "I(SKK)", "WWW"], "+--");
    expect(case(json!(["p", "I"])), &["I", "SKK"], "+-");
    expect(case(json!([{ "canonize": {} }, "f p", "f I"])), &["SKK", "x->y->x y"], "+-");
    let tries = ["B", "K", "W", "CIK", "S(KS)K", "WWW", "b = S(KS)K; b"];
    let caps = |caps: Value| case(json!([{ "caps": caps }, "p"]));
    expect(caps(json!({ "linear": true })), &tries, "+---+-+");
    expect(caps(json!({ "affine": true })), &tries, "++-+--+");
    expect(caps(json!({ "normal": false })), &tries, "-----+-");
    expect(caps(json!({ "proper": true, "arity": 2 })), &tries, "-++----");
    expect(caps(json!({ "discard": true, "duplicate": false })), &tries, "-+-+---");
}

#[test]
fn an_inventory_grows_by_what_is_unlocked() {
    let mirror = quest(json!({ "input": "m", "unlock": "M", "cases": [["m x", "x x"]] }));
    let mut inventory = Inventory::new(&["S".into(), "I".into(), "id = SKK".into()]).unwrap();
    let tries = ["S id I", "WI", "M"];
    assert_eq!(marks(&mirror, &inventory, &tries), "+!-");
    inventory.unlock(&mirror, Some(&mirror.check(&["I"], &inventory).unwrap()));
    assert_eq!(marks(&mirror, &inventory, &tries), "+!-");
    inventory.unlock(&mirror, Some(&mirror.check(&["SII"], &inventory).unwrap()));
    assert_eq!(marks(&mirror, &inventory, &tries), "+!+");
    assert!(Inventory::new(&["x y".into()]).is_err());
}

#[test]
fn a_bad_shape_is_named() {
    let case = |case: Value| json!([{ "id": "q", "input": "p", "cases": [case] }]).to_string();
    for (text, words) in [
        (case(json!(["p"])), "quest 1 (`q`): case 1: a case has two terms"),
        (case(json!([{ "max": -1 }, "p", "p"])), "case 1: `max`: invalid value"),
        (case(json!([{ "caps": { "shiny": true } }, "p"])), "unknown field `shiny`"),
        (case(json!([{ "caps": {} }, "p"])), "`caps` asks for nothing"),
        (json!({ "cases": [["p", "p"]] }).to_string(), "`input` must name"),
        (json!({ "input": "p", "cases": [] }).to_string(), "`cases` must be"),
        (json!({ "title": 1 }).to_string(), "not a quest file"),
        ("[".repeat(1_000_000), "not JSON"),
    ] {
        let error = text.parse::<Document>().unwrap_err().to_string();
        assert!(error.contains(words), "{error}");
    }
    assert_eq!("{\n \"é\": ?}".parse::<Document>().unwrap_err().span(), Some(9..10));
}

#[test]
fn an_author_is_told_each_fault() {
    let quest = |key: &str, value| json!({ "id": key, "name": "n", "intro": "", "input": "p", "cases": [["p", "p"]], key: value });
    let chapter = chapter(&json!({ "id": 7, "intro": "<p>a<br>b", "content": [
        quest("id", json!("7")),
        quest("created_at", json!("2025-13-01")),
        quest("env", json!(["p"])),
        quest("allow", json!("S,K")),
        quest("cases", json!([["p (", "p"]])),
    ]}));
    let expected = [
        "the chapter: `name` is missing",
        "the chapter: `intro`: `<p>` is never closed",
        "quest 1 (`7`): the id `7` is a duplicate",
        "quest 2 (`created_at`): `created_at` is not a date such as 2025-01-31T12:00:00Z",
        "quest 3 (`env`): the input `p` has a name that is already taken",
        "quest 4 (`allow`): `allow` has a stray `,`",
        "quest 5 (`cases`): case 1: this `(` is never closed",
    ];
    assert_eq!(chapter.problems(&mut BTreeSet::new()), expected);
}

#[test]
fn html_becomes_plain_text_with_no_control_codes() {
    let plain = |html: Value| Text::try_from(html).unwrap().to_string();
    let html =
        json!(["<p>x&nbsp;&rarr;", "<b>y</b><sub>1</sub> < z</p><ul><li>a<li>&lt;b&gt;</ul>"]);
    assert_eq!(plain(html), "x → y_1 < z\n\n- a\n- <b>");
    assert!(!plain(json!("\u{1b}[2J&#27;[H\u{9b}1m&#x9b;\u{7}")).contains(char::is_control));
}

#[test]
fn mutated_files_are_judged_or_refused() {
    let seed = json!({ "id": "c", "name": "<b>n</b>", "content": [{
        "id": 1, "intro": ["<p>é", "&amp;</p>"], "allow": "SK+I-W", "unlock": "id", "env": ["f", "V=BC"],
        "input": [{ "name": "p", "lambdas": true }], "created_at": "2025-01-01",
        "cases": [[{ "max": 20, "canonize": { "max": 9 } }, "p f", "f"], [{ "caps": { "affine": true } }, "p"]],
    }]});
    let words =
        ["\"", "[", "]", "{", "}", ",", "<", ">", "&#", "0", "null", "(", "=", ";", "\\u001b"];
    let (seed, mut rng, mut judged) = (seed.to_string(), Rng::with_seed(6), 0);
    for _ in 0..rounds(20_000) {
        _ = mutate(&mut rng, &SOLUTIONS[..60], &words).parse::<Solutions>();
        let text = mutate(&mut rng, &seed, &words);
        match text.parse() {
            Ok(Document::Chapter(chapter)) => {
                chapter.problems(&mut BTreeSet::new());
                for quest in &chapter.quests {
                    assert!(!quest.intro.to_string().contains('\u{1b}'), "{text}");
                    judged += usize::from(quest.check(&["x->x"], &Inventory::default()).is_ok());
                }
            }
            Ok(Document::Index(_)) => panic!("{text}"),
            Err(error) => assert!(text.get(error.span().unwrap_or_default()).is_some(), "{text}"),
        }
    }
    assert!(judged > 500, "{judged}");
}

#[test]
fn sanitised_html_can_do_nothing() {
    for (html, safe) in [
        ("<img src=x onerror=go()>a<style>b{}</style>", "a"),
        ("<a href='javascript:go()'>a</a></div>", "<a>a</a>"),
        ("<i>a<!-- b --> &amp; <svg><script>c</script>", "<i>a &amp; </i>"),
        (
            "<A HREF='https://example.org/\"x'>a</A>",
            r#"<a href="https://example.org/&quot;x" target="_blank" rel="noopener noreferrer">a</a>"#,
        ),
    ] {
        assert_eq!(Text::try_from(json!(html)).unwrap().sanitised(), safe);
    }
}

#[test]
fn a_title_in_a_legacy_code_page_is_read_right() {
    use encoding_rs::{EUC_KR, GBK, WINDOWS_1251, WINDOWS_1252};

    for (encoding, title) in [
        (WINDOWS_1251, "Первые шаги"),
        (GBK, "组合子入门"),
        (EUC_KR, "첫 번째 문제"),
        (WINDOWS_1252, "Café déjà vu"),
    ] {
        let text = json!({ "name": title, "input": "p", "cases": [["p", "p"]] }).to_string();
        let decoded = zxski_core::source::decode_prose(&encoding.encode(&text).0).unwrap();
        assert_eq!(decoded, (text, Some(encoding.name())));
    }
}

/// ski-interpreter takes 977 steps with the first J, and stops at 1,000 with the second.
#[test]
fn w_from_j_passes_only_with_a_short_j() {
    let jay =
        quest(json!({ "input": "J", "unlock": "J", "cases": [["J a b c d", "a b (a d c)"]] }));
    let warbler = quest(json!({ "input": "w", "allow": "JI", "cases": [["w x y", "x y y"]] }));
    let solution = "t = JII; r = J t; c = r r r; b = c(JI c)(JI); c(c(b c(c(b J t)t))t)";
    let spelled: zxski_core::term::Term = solution.parse().unwrap();
    let outcome = |j: &str| {
        let mut inventory = Inventory::default();
        inventory.unlock(&jay, Some(&jay.check(&[j], &inventory).unwrap()));
        warbler.check(&[spelled.unfold().to_string()], &inventory).unwrap().outcomes.remove(0)
    };
    let short = outcome("S(BC(B(BB)(BB)))C");
    assert_eq!((short.failure, short.steps), (None, 977));
    assert!(outcome("B(BC)(W(BC(B(BBB))))").failure.unwrap().contains("it is right after"));
}
