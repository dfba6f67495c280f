//! Replaces named numbers by their values, and gives the host's other names the shortest there are.

use std::cmp::Reverse;
use std::collections::{BTreeMap, HashMap, HashSet};

use super::Language;
use super::tokens::{Kind, Token, is_in_word};

/// The words in lower case that the hosts use and do not define. Those that the language spells `Like` this are kept too.
const JAVASCRIPT_WORDS: &str = "__filename break case catch const continue default do else eval false finally for \
    globalThis if in let new null of performance process queueMicrotask require return setImmediate setTimeout switch \
    terminal throw true try typeof undefined while";
const PYTHON_WORDS: &str = "__future__ abs and annotations as bool bytearray bytes collections continue def del dict \
    divmod elif else enumerate except exec finally float for from gc getattr global hasattr hash id if import in int is \
    iter lambda len list max min next not object or ord os pass raise range return reversed set signal str sum sys time \
    try tuple type typing while";

pub fn shorten(tokens: &mut Vec<Token>, host: &[Token], language: Language) {
    let reserved: HashSet<&str> = match language {
        Language::JavaScript => JAVASCRIPT_WORDS.split(' ').collect(),
        Language::Python => PYTHON_WORDS.split(' ').collect(),
    };
    let is_foreign = |name: &str| {
        reserved.contains(name) || (name.starts_with(char::is_uppercase) && name.contains(char::is_lowercase))
    };
    let mut free: HashSet<String> = variables(host).map(|index| host[index].text.clone()).collect();
    free.retain(|name| !is_foreign(name));
    for name in names_with_meaning(tokens, language) {
        free.remove(name);
    }

    substitute_numbers(tokens, &free, language);
    let mut uses: BTreeMap<String, Vec<usize>> = BTreeMap::new();
    for index in variables(tokens) {
        uses.entry(tokens[index].text.clone()).or_default().push(index);
    }
    let (mut renamed, kept): (Vec<_>, Vec<_>) = uses.into_iter().partition(|(name, _)| free.contains(name));
    let mut taken: HashSet<&str> = kept.iter().map(|(name, _)| name.as_str()).chain(reserved).collect();
    let fixed: Vec<String> = names_with_meaning(tokens, language).into_iter().map(str::to_owned).collect();
    taken.extend(fixed.iter().map(String::as_str));

    renamed.sort_by_key(|(_, places)| Reverse(places.len()));
    let letters = || ('a'..='z').chain('A'..='Z');
    let pairs = letters().flat_map(|first| letters().map(move |second| format!("{first}{second}")));
    let short_names = letters().map(String::from).chain(pairs).filter(|name| !taken.contains(name.as_str()));
    for ((_, places), name) in renamed.into_iter().zip(short_names) {
        places.into_iter().for_each(|index| tokens[index].text.clone_from(&name));
    }
    if language == Language::JavaScript {
        tokens.iter_mut().filter(|token| token.is("const")).for_each(|token| token.text = "let".into());
    }
}

/// The places of the words that are not an object's members.
fn variables(tokens: &[Token]) -> impl Iterator<Item = usize> {
    (0..tokens.len())
        .filter(|&index| tokens[index].kind == Kind::Word && (index == 0 || !tokens[index - 1].is(".")))
}

/// Words whose spelling may matter: keys, keyword arguments, imports, members of a class, and what a template mentions.
fn names_with_meaning(tokens: &[Token], language: Language) -> Vec<&str> {
    let mut names = Vec::new();
    let mut statement = "";
    let has_class = tokens.iter().any(|token| token.is("class"));
    for (index, token) in tokens.iter().enumerate() {
        if token.indentation.is_some() {
            statement = &token.text;
        }
        let before = tokens.get(index.wrapping_sub(1)).map_or("", |token| token.text.as_str());
        let after = tokens.get(index + 1).map_or("", |token| token.text.as_str());
        let is_key = token.inside == Some('{')
            && matches!(before, "{" | ",")
            && (matches!(after, ":" | "," | "}")
                || (after == "(" && index > 1 && opens_object(&tokens[index - 2], before)));
        let is_keyword_argument = token.inside == Some('(') && after == "=";
        match (token.kind, language) {
            (Kind::Word, _) if has_class && before == "." => names.push(token.text.as_str()),
            (Kind::Word, Language::JavaScript) if is_key => names.push(token.text.as_str()),
            (Kind::Word, Language::Python)
                if is_keyword_argument || matches!(statement, "import" | "from") =>
            {
                names.push(token.text.as_str());
            }
            (Kind::Text, _) if ["`", "f", "F", "rf"].iter().any(|start| token.text.starts_with(start)) => {
                names.extend(token.text.split(|character| !is_in_word(character)));
            }
            _ => {}
        }
    }
    names
}

/// Whether a word after `token` and `separator` is a member of an object, and not the start of a block.
fn opens_object(token: &Token, separator: &str) -> bool {
    separator == "," || matches!(token.text.as_str(), "=" | "(" | "," | ":" | "[" | "return")
}

/// Removes each `const NAME = 5;`, or `NAME = 5` in Python, and writes the number wherever the name was.
fn substitute_numbers(tokens: &mut Vec<Token>, free: &HashSet<String>, language: Language) {
    let mut numbers: HashMap<String, String> = HashMap::new();
    let mut kept = Vec::new();
    let mut rest = tokens.as_slice();
    while let [first, others @ ..] = rest {
        let definition = match (language, rest) {
            (Language::JavaScript, [keyword, name, equals, value, end, after @ ..])
                if keyword.is("const") && end.is(";") =>
            {
                Some((name, equals, value, after))
            }
            (Language::Python, [name, equals, value, end, ..])
                if name.indentation == Some(0) && end.indentation.is_some() =>
            {
                Some((name, equals, value, &rest[3..]))
            }
            _ => None,
        };
        match definition {
            Some((name, equals, value, after))
                if equals.is("=")
                    && value.kind == Kind::Number
                    && free.contains(&name.text)
                    && !name.text.contains(char::is_lowercase) =>
            {
                numbers.insert(name.text.clone(), value.text.clone());
                rest = after;
            }
            _ => {
                kept.push(first.clone());
                rest = others;
            }
        }
    }
    for index in variables(&kept).collect::<Vec<_>>() {
        if let Some(number) = numbers.get(&kept[index].text) {
            (kept[index].kind, kept[index].text) = (Kind::Number, number.clone());
        }
    }
    *tokens = kept;
}
