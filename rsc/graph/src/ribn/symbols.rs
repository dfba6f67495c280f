//! The symbol table: numbers the symbols, and writes their names.

use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use super::alphabet::Alphabet;
use super::tokens::{Token, Tokens};
use super::write_integer;
use crate::{Graph, SymbolId};

/// So many symbols, the most used, may get a short code. The order of the others is free.
const FAVOURITES: usize = 64;
/// A nameless symbol among the named ones costs a separator, which fewer uses than this do not repay.
const USES_OF_A_FAVOURITE: usize = 4;

/// What the host asks of the numbers that follow 0 to 3.
#[derive(Default)]
pub struct Leading {
    /// These come first, in this order.
    pub in_order: Vec<SymbolId>,
    /// These come next, in any order.
    pub together: HashSet<SymbolId>,
    /// The RIBN will be context-mixed. Then it is not short codes that pay, but like numbers for neighbours.
    pub by_definition: bool,
}

pub struct Table {
    pub numbers: HashMap<SymbolId, usize>,
    /// By number.
    names: Vec<Option<Rc<str>>>,
}

impl Table {
    pub fn new(graph: &Graph, leading: &Leading, tokens: &Tokens) -> Self {
        let mut order = vec![SymbolId::RIB, SymbolId::FALSE, SymbolId::TRUE, SymbolId::NIL];
        order.extend(&leading.in_order);
        let fixed: HashSet<SymbolId> = order.iter().copied().collect();

        let mut uses: HashMap<SymbolId, usize> = HashMap::new();
        let mut free = Vec::new();
        let mut unordered: Vec<SymbolId> =
            leading.together.iter().chain(graph.hooks.values()).copied().collect();
        unordered.sort();
        let mut count_use = |symbol| {
            let count = uses.entry(symbol).or_default();
            *count += 1;
            if *count == 1 && !fixed.contains(&symbol) {
                free.push(symbol);
            }
        };
        tokens.for_each(|token| token.symbol().into_iter().for_each(&mut count_use));
        unordered.into_iter().for_each(count_use);

        let mut favourites = Vec::new();
        if leading.by_definition {
            let (mut places, mut place) = (HashMap::new(), 0);
            tokens.for_each(|token| {
                place += 1;
                if matches!(token, Token::Set(_) | Token::Const(_)) {
                    places.extend(token.symbol().map(|symbol| (symbol, place)));
                }
            });
            free.sort_by_key(|symbol| places.get(symbol));
        } else {
            favourites.extend(free.iter().filter(|symbol| uses[symbol] >= USES_OF_A_FAVOURITE));
            favourites.sort_by_key(|symbol: &SymbolId| Reverse(uses[symbol]));
            favourites.truncate(FAVOURITES);
        }
        free.sort_by_cached_key(|symbol| {
            let rank = favourites.iter().position(|favourite| favourite == symbol).unwrap_or(FAVOURITES);
            (!leading.together.contains(symbol), rank, graph[*symbol].name.is_none())
        });
        order.extend(free);

        Self {
            numbers: order.iter().enumerate().map(|(number, &symbol)| (symbol, number)).collect(),
            names: order.iter().map(|&symbol| graph[symbol].name.clone()).collect(),
        }
    }

    /// The count of the nameless symbols at the end, then the others' names, all of it backwards.
    pub fn encode(&self, alphabet: &Alphabet, base: usize) -> Vec<u8> {
        let listed = self.names.iter().rposition(Option::is_some).map_or(1, |last| last + 1);
        let names: Vec<&str> =
            self.names[..listed].iter().map(|name| name.as_deref().unwrap_or_default()).collect();
        let mut codes = Vec::new();
        write_integer(self.names.len() - listed, base / 2, &mut codes);
        codes.extend(
            names.join(",").bytes().rev().chain([b';']).filter_map(|character| alphabet.name_code(character)),
        );
        codes
    }
}
