//! Rest parameters and `##apply`, for a host that has neither.
//!
//! A procedure with a rest parameter becomes one that takes all its arguments as a single list, and is marked by
//! a 1 in the spare field of its code rib. A call of a procedure that is not known goes through a helper, one for
//! each number of arguments, which looks for the mark.

use std::collections::{BTreeMap, HashMap};

use super::tree::{self, bind, call, fixnum, local, make, primitive};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Constant, Expr, ExprKind, Global, GlobalId, Lambda, LocalId, Program};

/// Rewrites the program so that it has no rest parameter and no use of `##apply`.
pub fn pack_rest_arguments(program: &mut Program) -> Result<()> {
    let survey = Survey::of(program);
    if survey.makes_code && survey.has_rest {
        return Err(Diagnostic::new("this library's `eval` needs a host with the feature `rest-param`")
            .help("the `eval` of `-l r4rs/tiny` and of `-l max` runs on any host"));
    }
    let mut body = std::mem::take(&mut program.body);
    let mut packer = Packer { survey, program, helpers: BTreeMap::new() };
    for form in &mut body {
        form.rewrite(&mut |expr| packer.pack(expr));
    }
    let definitions: Vec<Expr> = std::mem::take(&mut packer.helpers)
        .into_iter()
        .map(|(helper, global)| make(ExprKind::Define(global, Box::new(packer.define(helper)))))
        .collect();
    program.body = definitions.into_iter().chain(body).collect();
    Ok(())
}

#[derive(Default)]
struct Survey {
    has_rest: bool,
    /// The program builds instruction ribs, which would know nothing of the mark.
    makes_code: bool,
    most_parameters: usize,
    /// For each variable that always holds the same lambda, whether that has a rest parameter.
    known_globals: HashMap<GlobalId, bool>,
    known_locals: HashMap<LocalId, bool>,
}

impl Survey {
    fn of(program: &Program) -> Self {
        // `##rib` takes three, and no standard primitive takes more.
        let mut survey = Self { most_parameters: 3, ..Self::default() };
        for form in &program.body {
            form.for_each_part(&mut |expr| survey.note(expr, program));
        }
        survey
    }

    fn note(&mut self, expr: &Expr, program: &Program) {
        for lambda in tree::lambdas(expr) {
            self.has_rest |= lambda.rest.is_some();
            self.most_parameters = self.most_parameters.max(lambda.parameters.len());
        }
        match &expr.kind {
            ExprKind::HostConstant(Constant::List(..)) => self.makes_code = true,
            ExprKind::Define(global, value) if !program.globals[global.0].assigned => {
                if let ExprKind::Lambda(lambda) = &value.kind {
                    self.known_globals.insert(*global, lambda.rest.is_some());
                }
            }
            ExprKind::Letrec(bindings, _) => {
                self.known_locals
                    .extend(bindings.iter().map(|(name, lambda)| (*name, lambda.rest.is_some())));
            }
            _ => {}
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Helper {
    Mark,
    Apply,
    Call(usize),
}

struct Packer<'a> {
    survey: Survey,
    program: &'a mut Program,
    helpers: BTreeMap<Helper, GlobalId>,
}

impl Packer<'_> {
    fn pack(&mut self, expr: &mut Expr) {
        match &mut expr.kind {
            ExprKind::Primitive(name) if &**name == "##apply" => *expr = self.helper(Helper::Apply),
            ExprKind::Lambda(lambda) if lambda.rest.is_some() => {
                self.unpack_parameters(lambda);
                *expr = call(self.helper(Helper::Mark), vec![expr.take()]);
            }
            ExprKind::Letrec(bindings, body) => {
                let mut steps = Vec::new();
                for (variable, lambda) in bindings.iter_mut().filter(|(_, lambda)| lambda.rest.is_some()) {
                    self.unpack_parameters(lambda);
                    steps.push(call(self.helper(Helper::Mark), vec![local(*variable)]));
                }
                steps.push(body.take());
                body.kind = ExprKind::Sequence(steps);
            }
            ExprKind::Call(operator, arguments) if self.survey.has_rest => {
                let takes_list = match &operator.kind {
                    ExprKind::Primitive(_) => Some(false),
                    ExprKind::Global(global) => self.survey.known_globals.get(global).copied(),
                    ExprKind::Local(variable) => self.survey.known_locals.get(variable).copied(),
                    _ => None,
                };
                match takes_list {
                    Some(false) => {}
                    Some(true) => *arguments = vec![list(std::mem::take(arguments))],
                    None => {
                        let helper = self.helper(Helper::Call(arguments.len()));
                        arguments.insert(0, std::mem::replace(operator, helper));
                    }
                }
            }
            _ => {}
        }
    }

    /// `(lambda (a . rest) body)` becomes `(lambda (all) (let ((a (car all)) (rest (cdr all))) body))`.
    fn unpack_parameters(&mut self, lambda: &mut Lambda) {
        let Some(rest) = lambda.rest.take() else { return };
        if lambda.parameters.is_empty() {
            return lambda.parameters.push(rest);
        }
        let all = self.program.add_local("argument");
        let required = std::mem::replace(&mut lambda.parameters, vec![all]);
        let mut bindings: Vec<_> =
            required.iter().enumerate().map(|(index, &variable)| (variable, element(all, index))).collect();
        bindings.push((rest, tail(all, required.len())));
        lambda.body = bind(bindings, lambda.body.take());
    }

    fn helper(&mut self, helper: Helper) -> Expr {
        let global = *self.helpers.entry(helper).or_insert_with(|| {
            let name = "%packed-rest-helper".into();
            self.program.globals.push(Global { name, in_library: true, assigned: false, in_symbol: false });
            GlobalId(self.program.globals.len() - 1)
        });
        self.survey.known_globals.insert(global, false);
        make(ExprKind::Global(global))
    }

    fn define(&mut self, helper: Helper) -> Expr {
        let count = match helper {
            Helper::Mark => 0,
            Helper::Apply => 1,
            Helper::Call(count) => count,
        };
        let parameters: Vec<LocalId> = (0..=count).map(|_| self.program.add_local("argument")).collect();
        let procedure = || local(parameters[0]);
        let arguments = || parameters[1..].iter().copied().map(local).collect::<Vec<_>>();
        let code = || primitive("##field0", [procedure()]);
        // A primitive has a number in place of a code rib.
        let marked = choose(
            primitive("##rib?", [code()]),
            primitive("##eqv?", [primitive("##field1", [code()]), fixnum(1)]),
            make(ExprKind::Constant(Constant::Boolean(false))),
        );
        let body = match helper {
            Helper::Mark => {
                make(ExprKind::Sequence(vec![primitive("##field1-set!", [code(), fixnum(1)]), procedure()]))
            }
            Helper::Call(_) => {
                choose(marked, call(procedure(), vec![list(arguments())]), call(procedure(), arguments()))
            }
            Helper::Apply => {
                choose(marked, call(procedure(), arguments()), self.spread(parameters[0], parameters[1]))
            }
        };
        make(ExprKind::Lambda(Box::new(Lambda::new(None, parameters, None, body))))
    }

    /// Calls a procedure with the elements of a list: one case for each length that any procedure takes.
    fn spread(&mut self, procedure: LocalId, items: LocalId) -> Expr {
        let most = self.survey.most_parameters;
        let cells: Vec<LocalId> =
            [items].into_iter().chain((0..most).map(|_| self.program.add_local("argument"))).collect();
        let call_with = |count: usize| {
            call(local(procedure), cells[..count].iter().map(|&cell| element(cell, 0)).collect())
        };
        (0..most).rev().fold(call_with(most), |longer, count| {
            let longer = bind(vec![(cells[count + 1], tail(cells[count], 1))], longer);
            choose(primitive("##eqv?", [local(cells[count]), list(Vec::new())]), call_with(count), longer)
        })
    }
}

fn choose(test: Expr, yes: Expr, no: Expr) -> Expr {
    make(ExprKind::If(Box::new(test), Box::new(yes), Box::new(no)))
}

fn list(items: Vec<Expr>) -> Expr {
    let nil = make(ExprKind::Constant(Constant::Nil));
    items.into_iter().rfold(nil, |rest, item| primitive("##rib", [item, rest, fixnum(0)]))
}

fn tail(list: LocalId, skipped: usize) -> Expr {
    (0..skipped).fold(local(list), |rest, _| primitive("##field1", [rest]))
}

fn element(list: LocalId, index: usize) -> Expr {
    primitive("##field0", [tail(list, index)])
}
