//! Meets wanted constraints: from signatures, from instances, and at last by defaulting.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{
    checker::{Checker, Reason, Wanted},
    store::{Fit, Level, Node, Predicate, Type},
    tree::{Evidence, EvidenceId},
};
use crate::{
    error::{Problem, Result, Span},
    names::tree::{InstanceId, TypeId},
};

/// The classes that allow a type to be defaulted, if one of them is numeric.
const NUMERIC: &[&str] = &["Num", "Real", "Integral", "Fractional", "RealFrac"];
const STANDARD: &[&str] =
    &["Eq", "Ord", "Enum", "Ix", "Bounded", "Show", "Read", "Semigroup", "Monoid"];

impl Checker<'_> {
    /// Takes `context` as given, and gives the parameters that hold its dictionaries.
    pub(super) fn assume(&mut self, context: &[Predicate]) -> Rc<[EvidenceId]> {
        let parameters: Rc<[_]> =
            context.iter().map(|_| self.new_evidence(Evidence::Parameter)).collect();
        let mut next = self.given.len();
        self.given.extend(context.iter().copied().zip(parameters.iter().copied()));
        while let Some(&(Predicate { class, ty }, evidence)) = self.given.get(next) {
            for (index, superclass) in self.entities.superclasses_of(class).iter().enumerate() {
                let predicate = Predicate { class: superclass.class, ty };
                if self.find_given(predicate).is_none() {
                    let evidence = self.new_evidence(Evidence::Superclass(evidence, class, index));
                    self.given.push((predicate, evidence));
                }
            }
            next += 1;
        }
        parameters
    }

    pub(super) fn find_given(&self, wanted: Predicate) -> Option<EvidenceId> {
        let is_it = |given: &Predicate| {
            given.class == wanted.class && self.store.are_equal(given.ty, wanted.ty)
        };
        self.given.iter().rfind(|(given, _)| is_it(given)).map(|&(_, evidence)| evidence)
    }

    /// Runs `check` one level deeper with `context` given, and then meets the constraints that it
    /// wanted. Those that are only about types from further out are left for later.
    pub(super) fn under<T>(
        &mut self,
        context: &[Predicate],
        check: impl FnOnce(&mut Self, &[EvidenceId]) -> Result<T>,
    ) -> Result<(Rc<[EvidenceId]>, T)> {
        let (outer, givens, first) = (self.level, self.given.len(), self.wanted.len());
        let parameters = self.assume(context);
        self.level += 1;
        let result = self.scoped(|checker| check(checker, &parameters))?;
        self.level = outer;
        let left = self.simplify(first)?;
        for wanted in self.apply_defaults(left, |_, level| level > outer)? {
            let is_outer = |(_, node)| matches!(node, Node::Unknown(_));
            let is_inner = |(_, node)| matches!(node, Node::Rigid { level, .. } if level > outer);
            let leaves = || self.store.leaves(wanted.predicate.ty);
            if leaves().any(is_inner) || !leaves().any(is_outer) {
                return Err(self.unmet(wanted));
            }
            self.wanted.push(wanted);
        }
        self.given.truncate(givens);
        Ok((parameters, result))
    }

    /// Meets every constraint that is still wanted, at the end of a module.
    pub(super) fn solve_all(&mut self) -> Result<()> {
        let left = self.simplify(0)?;
        self.apply_defaults(left, |_, _| true)?
            .first()
            .map_or(Ok(()), |&wanted| Err(self.unmet(wanted)))
    }

    /// Takes the wanted constraints from the index `first` on, and gives those that neither a
    /// signature nor an instance meets.
    pub(super) fn simplify(&mut self, first: usize) -> Result<Vec<Wanted>> {
        let (mut left, mut has_unified) = (Vec::new(), false);
        self.wanted[first..].reverse();
        while self.wanted.len() > first
            && let Some(wanted) = self.wanted.pop()
        {
            let Wanted { predicate, evidence, span } = wanted;
            self.within_limits(span)?;
            if let Some(given) = self.find_given(predicate) {
                self.evidence[evidence.0] = Evidence::Same(given);
            } else if self.entities.library_name(predicate.class) == Some("IsUnit") {
                let unit = self.store.construct(TypeId::tuple(0), &[]);
                self.expect(unit, Reason::Context.expects(predicate.ty), span)?;
                self.evidence[evidence.0] = Evidence::Empty;
                has_unified = true;
            } else if let Some((id, values)) = self.find_instance(wanted)? {
                let instance = self.instances[id.0].clone();
                let context = instance.context.iter().map(|each| {
                    let ty = self.store.substitute(each.ty, &instance.variables, &values);
                    self.want(each.class, ty, span)
                });
                self.evidence[evidence.0] = Evidence::Instance(id, context.collect());
                self.note_use_of_width(predicate, span);
            } else {
                left.push(wanted);
            }
        }
        if has_unified {
            self.wanted.extend(left);
            return self.simplify(first);
        }
        Ok(left)
    }

    fn note_use_of_width(&mut self, Predicate { class, ty }: Predicate, span: Span) {
        let name = |id| self.entities.library_name(id);
        if matches!(name(class), Some("Bounded" | "FiniteBits"))
            && self.store.head(ty).and_then(name) == Some("Int")
            && !self.entities.module(span).is_library
        {
            self.uses_of_width.push(span);
        }
    }

    /// The instance that is certain to be the one for `wanted`, and what its variables stand for.
    pub(super) fn find_instance(&self, wanted: Wanted) -> Result<Option<(InstanceId, Vec<Type>)>> {
        let Predicate { class, ty } = wanted.predicate;
        let with_head = |head| self.instances_by_head.get(&(class, head)).into_iter().flatten();
        let (head, mut found) = (self.store.head(ty), None);
        // An instance for a bare variable must wait until no other could be the one.
        if head.is_none()
            && with_head(None).next().is_some()
            && self.instances_by_head.keys().any(|key| key.0 == class && key.1.is_some())
        {
            return Ok(None);
        }
        for &id in head.into_iter().flat_map(|head| with_head(Some(head))).chain(with_head(None)) {
            let instance = &self.instances[id.0];
            let mut values = vec![None; instance.variables.len()];
            match self.store.fit(instance.ty, ty, &instance.variables, &mut values) {
                Fit::Never => {}
                Fit::Perhaps => return Ok(None),
                Fit::Yes if found.is_some() => return Err(self.overlapping(wanted)),
                Fit::Yes => found = Some((id, values.into_iter().flatten().collect())),
            }
        }
        Ok(found)
    }

    /// Chooses a type for each unknown in `wanted` that `is_ambiguous`, and gives the constraints
    /// that are then left.
    pub(super) fn apply_defaults(
        &mut self,
        wanted: Vec<Wanted>,
        is_ambiguous: impl Fn(Type, Level) -> bool,
    ) -> Result<Vec<Wanted>> {
        let (mut order, mut about) = (Vec::new(), FxHashMap::<Type, Vec<Wanted>>::default());
        for &each in &wanted {
            for (leaf, node) in self.store.leaves(each.predicate.ty) {
                if matches!(node, Node::Unknown(level) if is_ambiguous(leaf, level)) {
                    order.push(leaf);
                    about.entry(leaf).or_default().push(each);
                }
            }
        }
        if order.is_empty() {
            return Ok(wanted);
        }
        // A constraint that no type could meet is the likelier cause of an ambiguity.
        if let Some(&hopeless) = wanted.iter().find(|each| self.is_hopeless(each.predicate)) {
            return Err(self.unmet(hopeless));
        }
        for unknown in order {
            if let Some(constraints) = about.remove(&unknown) {
                let choice = self.default_for(unknown, &constraints)?;
                self.store.set(unknown, Node::Found(choice));
            }
        }
        let first = self.wanted.len();
        self.wanted.extend(wanted);
        self.simplify(first)
    }

    pub(super) fn is_hopeless(&self, Predicate { class, ty }: Predicate) -> bool {
        let head = self.store.head(ty);
        head.is_some()
            && [head, None].iter().all(|&head| !self.instances_by_head.contains_key(&(class, head)))
    }

    fn default_for(&mut self, unknown: Type, constraints: &[Wanted]) -> Result<Type> {
        let entities = self.entities;
        let is_among = |names: &[&str], each: &Wanted| {
            entities.library_name(each.predicate.class).is_some_and(|name| names.contains(&name))
        };
        let is_numeric = constraints.iter().any(|each| is_among(NUMERIC, each));
        let is_plain = constraints.iter().all(|each| {
            self.store.view(each.predicate.ty).0 == unknown
                && (is_among(NUMERIC, each) || is_among(STANDARD, each))
        });
        if !(self.is_interactive || (is_numeric && is_plain)) {
            return Err(self.ambiguous(unknown, constraints));
        }
        let declared = &entities.module(constraints[0].span).defaults;
        let mut candidates = match declared {
            Some(types) => types.iter().map(|ty| self.convert(ty, &[])).collect::<Result<_>>()?,
            None => vec![self.wired("Integer")?],
        };
        if !is_numeric {
            candidates =
                [TypeId::tuple(0), TypeId::LIST].map(|id| self.store.construct(id, &[])).into();
        }
        for ty in candidates {
            let at =
                |each: &Wanted| Wanted { predicate: Predicate { ty, ..each.predicate }, ..*each };
            if constraints.iter().all(|each| matches!(self.find_instance(at(each)), Ok(Some(_)))) {
                return Ok(ty);
            }
        }
        let fractional =
            constraints.iter().find(|each| is_among(&["Fractional", "RealFrac"], each));
        let is_integral =
            constraints.iter().any(|each| is_among(&["Integral", "Ix", "Bounded"], each));
        match fractional.filter(|_| declared.is_none() && !is_integral) {
            Some(wanted) => Err(Problem::unsupported("`Double`", wanted.span)
                .help("this number would default to `Double`; use `div`, or `Rational` for exact fractions")),
            None => Err(self.ambiguous(unknown, constraints)),
        }
    }
}
