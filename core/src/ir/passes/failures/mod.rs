//! Gives each failure its place, and the code that writes its message.
//!
//! A failure in the user's source has a place of its own. One in a library has none, and reports
//! that of the mention through which it was reached. Inlining has seen to most of those. For a
//! global that is left:
//!
//! - If only one place reaches it, that place is written into it.
//! - If it is a small loop, it is copied for each place, which costs no time.
//! - Otherwise it takes the place as one more parameter.
//!
//! A place is the text `line:column: `, which the machine writes before the message.

mod runtime;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::{
    place::Place,
    primitive::Primitive,
    survey::Survey,
    tree::{Core, Expr, Id, Var, deep},
};
pub(crate) use runtime::Division;
use runtime::Runtime;

/// The most nodes in a loop that is copied for each place.
const SMALL: u32 = 60;
/// How many nodes are copied in all.
const FUEL: u32 = 600;

/// Rewrites the program so that it has no `fail`, `limit` or `exit`, and no `quot` or `rem` that
/// could lose a place. It says what those now fall back on, if there are any.
pub(crate) fn failures(core: &mut Core, root: Var) -> Option<Division> {
    let survey = core.survey(root);
    let reach = reach(core, &survey);
    let (runtime, versions, pending, labels) = Default::default();
    let mut pass = Failures { core, survey, reach, runtime, versions, pending, labels, fuel: FUEL };
    let originals: FxHashMap<Var, Id> =
        pass.survey.order.iter().map(|&var| (var, pass.core.globals[&var])).collect();
    let plain = pass.survey.order.iter().filter(|var| !pass.reach.contains_key(var));
    pass.pending = plain.map(|&var| (var, var, Site::Nowhere)).collect();
    if pass.reach.remove(&root).is_some() {
        pass.pending.push((root, root, Site::Nowhere));
    }
    while let Some((original, version, site)) = pass.pending.pop() {
        let value = originals[&original];
        let value = if version == original { value } else { pass.core.copy(value) };
        let mut value = pass.rewrite(value, site);
        if let Site::Parameter(parameter) = site {
            value = pass.core.lambda(&[parameter], value);
        }
        pass.core.define(version, value);
    }
    let places = &pass.core.places;
    let mut labels: Vec<_> =
        pass.labels.keys().map(|&place| (places.label(place), places.span(place))).collect();
    labels.sort_by_key(|(_, span)| (span.start, span.end));
    pass.core.origin.places = labels;
    pass.runtime.division(pass.core)
}

/// Where a failure that has no place of its own is said to be.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Site {
    Nowhere,
    At(Place),
    Parameter(Var),
}

/// The places from which a global is reached.
#[derive(Clone, Copy, PartialEq)]
enum Reach {
    None,
    One(Place),
    Many,
}

impl Reach {
    fn and(self, other: Reach) -> Reach {
        match (self, other) {
            (Reach::None, one) | (one, Reach::None) => one,
            _ if self == other => self,
            _ => Reach::Many,
        }
    }
}

/// Whether `id` is a division with a divisor that is written out, and is not zero.
fn is_safe_division(core: &Core, id: Id) -> bool {
    matches!(core.head(id), (Expr::Primitive(Primitive::Quot | Primitive::Rem), 2))
        && matches!(core.expr(core.spine(id).1[1]), Expr::Number(divisor) if *divisor != 0)
}

/// Whether `value` holds a primitive that can fail and has no place.
fn lacks_place(core: &Core, value: Id) -> bool {
    use Primitive::*;
    let (mut failing, mut safe) = (0, 0);
    for id in core.walk(value) {
        match *core.expr(id) {
            Expr::Primitive(Fail | Limit | Quot | Rem) if core.place(id).is_none() => failing += 1,
            Expr::Apply(function, _) => {
                if let Expr::Apply(head, _) = *core.expr(function)
                    && core.expr(head).is_atom()
                    && core.place(head).is_none()
                {
                    safe += usize::from(is_safe_division(core, id));
                }
            }
            _ => {}
        }
    }
    failing > safe
}

/// The globals that need a place from whatever mentions them, and from where each is reached.
fn reach(core: &Core, survey: &Survey) -> FxHashMap<Var, Reach> {
    let mut mentions = FxHashMap::<Var, Vec<(Var, Option<Place>)>>::default();
    let mut users = FxHashMap::<Var, Vec<Var>>::default();
    for &user in &survey.order {
        for id in core.walk(core.globals[&user]) {
            if let Expr::Var(used) = *core.expr(id)
                && core.globals.contains_key(&used)
            {
                mentions.entry(user).or_default().push((used, core.place(id)));
                if core.place(id).is_none() {
                    users.entry(used).or_default().push(user);
                }
            }
        }
    }
    let mut pending: Vec<Var> = survey.order.clone();
    pending.retain(|var| lacks_place(core, core.globals[var]));
    let mut needy = FxHashSet::default();
    while let Some(var) = pending.pop() {
        if needy.insert(var) {
            pending.extend(users.get(&var).into_iter().flatten());
        }
    }
    let mut reach: FxHashMap<Var, Reach> = needy.iter().map(|&var| (var, Reach::None)).collect();
    let placed = mentions.values().flatten();
    let mut news: Vec<_> = placed.filter_map(|&(var, at)| Some((var, Reach::One(at?)))).collect();
    while let Some((var, new)) = news.pop() {
        if let Some(old) = reach.get_mut(&var).filter(|old| old.and(new) != **old) {
            *old = old.and(new);
            let unplaced = mentions.get(&var).into_iter().flatten().filter(|used| used.1.is_none());
            news.extend(unplaced.map(|&(used, _)| (used, *old)));
        }
    }
    reach
}

struct Failures<'a> {
    core: &'a mut Core,
    survey: Survey,
    reach: FxHashMap<Var, Reach>,
    runtime: Runtime,
    /// The version of each global for a fixed site, or with `None`, the one that takes a parameter.
    versions: FxHashMap<(Var, Option<Site>), Var>,
    /// The originals that are still to be rewritten, each with its version and that one's site.
    pending: Vec<(Var, Var, Site)>,
    labels: FxHashMap<Place, Id>,
    fuel: u32,
}

impl Failures<'_> {
    fn rewrite(&mut self, id: Id, around: Site) -> Id {
        let site = self.core.place(id).map_or(around, Site::At);
        let expr = self.core.expr(id).clone();
        match expr {
            Expr::Var(var) if self.reach.contains_key(&var) => return self.mention(var, site),
            Expr::Primitive(Primitive::Exit) => return self.runtime.exit(self.core),
            Expr::Primitive(Primitive::Quot | Primitive::Rem) if site == Site::Nowhere => {}
            Expr::Primitive(primitive @ (Primitive::Quot | Primitive::Rem)) => {
                let label = self.label(site);
                return self.runtime.divide(self.core, primitive, label);
            }
            Expr::Primitive(primitive @ (Primitive::Fail | Primitive::Limit)) => {
                let label = self.label(site);
                return self.runtime.stop(self.core, primitive, label);
            }
            Expr::Apply(function, argument) => match *self.core.expr(function) {
                Expr::Primitive(Primitive::Exit)
                    if *self.core.expr(argument) == Expr::Number(0) =>
                {
                    return runtime::halt(self.core);
                }
                Expr::Apply(head, dividend)
                    if self.core.expr(head).is_atom() && is_safe_division(self.core, id) =>
                {
                    let dividend = deep(|| self.rewrite(dividend, around));
                    return self.core.apply(head, &[dividend, argument]);
                }
                _ => {}
            },
            _ => {}
        }
        let expr = expr.map(|child| deep(|| self.rewrite(child, around)));
        self.core.rebuild(id, expr)
    }

    /// The text of `site`.
    fn label(&mut self, site: Site) -> Id {
        match site {
            Site::Nowhere => self.core.bytes(""),
            Site::Parameter(parameter) => self.core.mention(parameter),
            Site::At(place) => *(self.labels.entry(place))
                .or_insert_with(|| self.core.bytes(&self.core.places.label(place))),
        }
    }

    /// The global `var`, which needs a place, as it is used from `site`.
    fn mention(&mut self, var: Var, site: Site) -> Id {
        let value = self.core.globals[&var];
        let size = self.core.size(value);
        // The work in any other value has to be shared, so there can be only one of it.
        let may_repeat = matches!(self.core.expr(value), Expr::Lambda(..))
            || self.core.is_trivial(value)
            || self.core.fails(value);
        let fixed = match (self.reach[&var], site) {
            (Reach::One(place), Site::At(_) | Site::Parameter(_)) => Some(Site::At(place)),
            (Reach::One(place), _) if !may_repeat => Some(Site::At(place)),
            (Reach::None | Reach::One(_), _) => Some(Site::Nowhere),
            _ if !may_repeat => Some(Site::Nowhere),
            (_, Site::Parameter(_)) => None,
            _ if self.versions.contains_key(&(var, Some(site))) => Some(site),
            _ if self.survey.recursive.contains(&var) && size <= SMALL.min(self.fuel) => {
                self.fuel -= size;
                Some(site)
            }
            _ => None,
        };
        let version = *self.versions.entry((var, fixed)).or_insert_with(|| {
            let version = self.core.namesake(var);
            let site = fixed.unwrap_or_else(|| Site::Parameter(self.core.variable("place")));
            self.pending.push((var, version, site));
            version
        });
        let label = fixed.is_none().then(|| self.label(site));
        self.core.call(version, label.as_slice())
    }
}
