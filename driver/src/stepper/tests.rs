use super::*;
use crate::{
    draft::DraftKind,
    quest::{Game, Progress},
    source::Source,
};

fn draft(name: &str, text: &str) -> Draft {
    Draft { source: Source::new(name, text), ..Draft::default() }
}

fn open(text: &str, strategy: Option<Strategy>) -> Stepper {
    Stepper::new(&draft("term.ski", text), strategy).unwrap()
}

/// The frame at `step`, which is reached in small slices.
fn at(stepper: &mut Stepper, step: u64) -> Frame {
    while stepper.seek(step, 7).is_ok_and(|now| now.step < step && !now.has_ended) {}
    stepper.frame(None)
}

fn cells(graph: &Graph) -> String {
    serde_json::to_string(&graph.cells).unwrap().replace('"', "")
}

#[test]
fn going_back_finds_each_step_again() {
    for strategy in [None, Some(Strategy::Order(Order::Value)), Some(Strategy::Machine)] {
        let mut stepper = open("2 3 (S K K) (W f (I a))", strategy);
        let forwards: Vec<Frame> = (0..20).map(|step| at(&mut stepper, step)).collect();
        assert!(at(&mut stepper, u64::MAX).step > 20);
        assert_eq!(stepper.frame(None).outline.text, "f a a");
        for frame in forwards.iter().rev() {
            assert_eq!(&at(&mut stepper, frame.step), frame);
        }
    }
}

#[test]
fn a_choice_holds_until_the_stepper_goes_back_past_it() {
    let mut stepper = open("K (I a) (I b)", None);
    assert!(stepper.choose(1).is_err());
    stepper.choose(6).unwrap();
    assert_eq!(at(&mut stepper, 3).outline.text, "a");
    assert_eq!(at(&mut stepper, 1).outline.text, "K(Ia)b");
    at(&mut stepper, 0);
    assert_eq!(at(&mut stepper, 1).outline.text, "Ia");
}

#[test]
fn an_outline_places_each_redex_in_utf_16() {
    let frame = open("S f g ((x->x) a) b", None).frame(Some(Format::Lambda));
    let units: Vec<u16> = frame.outline.text.encode_utf16().collect();
    let redexes = frame.outline.parts.iter().filter(|part| part.redex);
    let redexes: Vec<_> =
        redexes.map(|part| String::from_utf16_lossy(&units[part.from..part.to])).collect();
    assert_eq!(redexes, ["S f g ((λx.x) a)", "(λx.x) a"]);
    assert_eq!(frame.outline.next, Some(1));
    assert_eq!(frame.rule.as_deref(), Some("`S x y z → x z (y z)`"));
}

#[test]
fn a_graph_has_one_cell_for_what_is_shared() {
    let rewritten = at(&mut open("S f g (h x)", None), 1).graph;
    assert_eq!(cells(&rewritten), "[[1,2],[f,3],[g,3],[h,x]]");
    assert_eq!(at(&mut open("S f g (h x)", Some(Strategy::Machine)), 1).graph, rewritten);
    // Only the machine tells a shared cell from two equal ones.
    assert_eq!(open("K (h x) (h x)", Some(Strategy::Machine)).frame(None).graph.cells.len(), 4);
    assert_eq!(cells(&open("x->y->x", None).frame(None).graph), "[[λx,1],[λy,x]]");
}

#[test]
fn an_ending_says_what_kind_it_is() {
    let ending = |text, strategy| at(&mut open(text, strategy), u64::MAX).ending.unwrap();
    assert_eq!(ending("(x->x x) (x->x x)", None), Ending::Loop { period: 1 });
    assert!(matches!(ending("x->I x", None), Ending::Done { is_normal: false, .. }));
    let notes = vec!["the result is the numeral 2".into()];
    let normal = Some(Strategy::Order(Order::Normal));
    assert_eq!(ending("f->x->I f (f x)", normal), Ending::Done { is_normal: true, notes });
    let mut failing = Stepper::new(&draft("sum.msk", "@@@/I1 0"), None).unwrap();
    assert!(matches!(at(&mut failing, u64::MAX).ending, Some(Ending::Failed { .. })));
}

#[test]
fn a_saved_definition_needs_no_other() {
    let checked = draft("saved.ski", "M = x->x x; L = B M").check().unwrap();
    assert_eq!(checked.kind, DraftKind::Definitions);
    let later = Draft { definitions: checked.definitions[1..].into(), ..draft("a.ski", "L f a") };
    for strategy in [None, Some(Strategy::Machine)] {
        let mut stepper = Stepper::new(&later, strategy).unwrap();
        assert_eq!(at(&mut stepper, u64::MAX).outline.text, "f a(f a)");
    }
}

#[test]
fn a_quest_is_scored_and_its_case_replayed() {
    let (mut game, terms) = (Game::new(None, Progress::default()), [Source::new("", "S K K")]);
    assert!(game.faults("echo", &[Source::new("", "I")]).unwrap()[0].is_some());
    assert_eq!(game.faults("echo", &terms).unwrap(), [None]);
    let score = game.attempt("echo", terms.to_vec()).unwrap().score.unwrap();
    assert_eq!((score.size, game.pages()[0].quests[0].score), (3, Some(score)));
    let last = at(&mut game.stepper("echo", &terms, 0).unwrap(), u64::MAX);
    assert_eq!((last.step, &*last.outline.text), (score.steps, "x"));
}
