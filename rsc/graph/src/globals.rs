//! Gives each global and each quoted symbol its symbol, and decides which of those need a name at run time.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::model::{Graph, Role, SymbolId};
use rsc_front::ir::{Constant, Expr, ExprKind, GlobalId, Program};

/// Where a program's globals are.
#[derive(Default)]
pub struct Globals {
    pub symbols: HashMap<GlobalId, SymbolId>,
    /// The number of parameters of each global whose role is [`Role::Procedure`].
    pub arities: HashMap<GlobalId, usize>,
    /// The symbols, seen by `eval`, that get a copy of a global's value when it is defined.
    pub copies: HashMap<GlobalId, Vec<SymbolId>>,
}

/// What the program does with a global.
#[derive(Clone, Default)]
struct Usage {
    defined: bool,
    /// It is defined as a lambda with no rest parameter and this many others.
    arity: Option<usize>,
    is_lambda: bool,
    references: usize,
    /// The number of arguments of each call that names it as the operator.
    calls: Vec<usize>,
    /// It may be used before it has a value.
    used_early: bool,
}

/// Adds the program's symbols to the graph, with `quoted` and `hooks`.
pub fn assign_symbols(program: &Program, graph: &mut Graph) -> Globals {
    let is_on = |feature: &str| program.features.contains_key(feature);
    let mut names = Names { graph, program };
    let mut globals = Globals::default();
    for (name, global) in &program.environment {
        globals.copies.entry(*global).or_default().push(names.symbol(name, true));
    }

    // The program's globals come first, to have the first claim on a name.
    let mut usages: Vec<_> = survey(program).into_iter().enumerate().collect();
    usages.retain(|(_, usage)| usage.defined || usage.references > 0);
    usages.sort_by_key(|&(index, _)| program.globals[index].in_library);
    let mut claimed: HashSet<SymbolId> = globals.copies.values().flatten().copied().collect();
    for (index, usage) in usages {
        let (id, global) = (GlobalId(index), &program.globals[index]);
        let is_hook = global.in_library && is_on(&global.name);
        let copies = globals.copies.entry(id).or_default();
        let only_for_eval = usage.references == 0 && !is_hook;
        let symbol = if global.in_symbol {
            names.symbol(&global.name, is_on("eval") && program.exports.is_none())
        } else if !copies.is_empty() && (only_for_eval || is_on("shared-globals")) {
            copies[0]
        } else {
            // An error's message names an unbound variable, and a procedure that got the wrong number of arguments.
            let well_called = usage.calls.len() == usage.references
                && usage.calls.iter().all(|&count| usage.arity.is_none_or(|arity| count == arity));
            let in_message = (usage.used_early && is_on("%unbound-variable"))
                || (usage.is_lambda
                    && !well_called
                    && is_on("%wrong-argument-count")
                    && !global.name.starts_with('%'));
            let wants_name = is_on("debug")
                || program.exported_as(&global.name).is_some()
                || (in_message && program.exports.is_none());
            // With eval, a named symbol is a variable that anyone may set.
            let named = (wants_name && !is_on("eval")).then(|| names.symbol(&global.name, false));
            let symbol = named.filter(|&symbol| claimed.insert(symbol));
            let symbol = symbol.unwrap_or_else(|| names.graph.add_symbol(None, Role::Variable));
            if usage.defined && !global.assigned && !usage.used_early {
                globals.arities.extend(usage.arity.map(|arity| (id, arity)));
                names.graph.symbols[symbol.0].role = usage.arity.map_or(Role::Constant, |_| Role::Procedure);
            }
            symbol
        };
        claimed.insert(symbol);
        copies.retain(|&copy| copy != symbol);
        globals.symbols.insert(id, symbol);
        if is_hook {
            names.graph.hooks.insert(global.name.clone(), symbol);
        }
    }
    names.add_quoted_symbols();
    globals
}

/// Makes the symbols that have a name in the source, and applies `export` to them.
struct Names<'a> {
    graph: &'a mut Graph,
    program: &'a Program,
}

impl Names<'_> {
    /// The symbol that is written `name` in the source. `keep` keeps its name even if it is not exported.
    fn symbol(&mut self, name: &str, keep: bool) -> SymbolId {
        let public = self.program.exported_as(name).unwrap_or(name);
        let symbol = self.intern(public, keep || self.program.keeps_name(name));
        self.graph.quoted.insert(name.into(), symbol);
        symbol
    }

    fn intern(&mut self, name: &str, named: bool) -> SymbolId {
        let name: Rc<str> = name.into();
        let known = self.graph.quoted.get(&name).copied();
        let symbol = known.unwrap_or_else(|| self.graph.add_symbol(None, Role::Variable));
        if named {
            self.graph.symbols[symbol.0].name = Some(name.clone());
        }
        self.graph.quoted.insert(name, symbol);
        symbol
    }

    /// The library's own symbols keep their names whatever is exported: its messages and its `eval` need them.
    fn add_quoted_symbols(&mut self) {
        let program = self.program;
        for form in &program.body {
            let in_library =
                matches!(form.kind, ExprKind::Define(global, _) if program.globals[global.0].in_library);
            form.for_each_part(&mut |expr| {
                if let ExprKind::Constant(datum) = &expr.kind {
                    self.add_symbols_in(datum, in_library);
                }
            });
        }
    }

    fn add_symbols_in(&mut self, datum: &Constant, keep: bool) {
        match datum {
            Constant::Symbol(name) => drop(self.symbol(name, keep)),
            Constant::List(items, tail) => {
                items.iter().chain([&**tail]).for_each(|item| self.add_symbols_in(item, keep))
            }
            Constant::Vector(items) => items.iter().for_each(|item| self.add_symbols_in(item, keep)),
            _ => {}
        }
    }
}

/// Indexed by [`GlobalId`].
fn survey(program: &Program) -> Vec<Usage> {
    let mut usages = vec![Usage::default(); program.globals.len()];
    for form in &program.body {
        form.for_each_part(&mut |expr| match &expr.kind {
            ExprKind::Global(global) | ExprKind::SetGlobal(global, _) => usages[global.0].references += 1,
            ExprKind::Call(operator, arguments) => {
                if let ExprKind::Global(global) = operator.kind {
                    usages[global.0].calls.push(arguments.len());
                }
            }
            ExprKind::Define(global, value) => {
                let usage = &mut usages[global.0];
                usage.defined = true;
                // Analysis gives such a definition to a variable that it saw may be read before its own.
                usage.used_early |= matches!(&value.kind, ExprKind::HostConstant(Constant::Symbol(name)) if &**name == "unbound");
                if let ExprKind::Lambda(lambda) = &value.kind {
                    usage.is_lambda = true;
                    usage.arity = lambda.rest.is_none().then_some(lambda.parameters.len());
                }
            }
            _ => {}
        });
    }
    for global in used_early(program) {
        usages[global.0].used_early = true;
    }
    usages
}

/// The program's globals that a top-level form can reach, through any procedures, before they are defined.
fn used_early(program: &Program) -> HashSet<GlobalId> {
    let mut early = HashSet::new();
    let mut defined = HashSet::new();
    // The procedures that no form has reached yet, and the code that may be run by the next form that computes.
    let mut dormant: HashMap<GlobalId, Vec<&Expr>> = HashMap::new();
    let mut reached = HashSet::new();
    let mut pending: Vec<&Expr> = Vec::new();
    for form in &program.body {
        match &form.kind {
            ExprKind::Define(global, value) if matches!(value.kind, ExprKind::Lambda(_)) => {
                if reached.contains(global) {
                    pending.push(value)
                } else {
                    dormant.entry(*global).or_default().push(value)
                }
            }
            _ => {
                pending.push(form);
                while let Some(code) = pending.pop() {
                    code.for_each_part(&mut |expr| {
                        if let ExprKind::Global(global) = expr.kind
                            && reached.insert(global)
                        {
                            pending.extend(dormant.remove(&global).unwrap_or_default());
                            if !defined.contains(&global) && !program.globals[global.0].in_library {
                                early.insert(global);
                            }
                        }
                    });
                }
            }
        }
        if let ExprKind::Define(global, _) = form.kind {
            defined.insert(global);
        }
    }
    early
}
