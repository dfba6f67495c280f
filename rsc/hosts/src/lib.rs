//! The back end for hosts that decode a RIBN: from the program, through the rib graph, to the finished file.

#![allow(missing_docs, reason = "a part of rsc, whose own interface is the documented one")]

mod c;
mod embedding;
mod foreign;
mod hooks;
mod js;
mod packers;
mod page;
mod plan;
mod py;
mod table;
mod tools;
mod wasm;
mod x86;

pub use plan::Plan;
pub use tools::Tools;

use packers::packed;
use rsc_front::annotation::{Features, HostFile};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::ir::{Constant, Program};
use rsc_front::{Compilation, Emitted};
use rsc_graph::ribn::{self, Encoding, Format, Leading, Ribn};
use rsc_graph::{self as graph, Convention, Graph, Role};

/// A host that tests this feature gets the appended input as its value, and not at the end of the RIBN.
const INPUT_BYTES: &str = "appended-input/bytes";

/// Encodes an analysed program, puts it into the host's source, and carries out `-m` and `-x`.
pub fn emit(
    mut program: Program,
    plan: &Plan,
    compilation: &mut Compilation,
    tools: &dyn Tools,
) -> Result<Emitted> {
    let host_file = &plan.platform.host;
    if program.features.contains_key("packed-rest") {
        graph::pack_rest_arguments(&mut program)?;
        program.features.remove("##apply");
    }
    let mut features = compilation.pinned_features()?;
    for (name, value) in &program.features {
        features.set(name, value.clone());
    }
    let mut graph = graph::generate(&program, convention(&features, plan.encoding), &|name| {
        host_file.primitive_arity(name)
    })?;

    let mut input = &compilation.options.input[..];
    if host_file.knows(INPUT_BYTES) && !input.is_empty() {
        let bytes = std::mem::take(&mut input).iter().map(|&byte| Constant::Fixnum(byte.into()));
        features.set(INPUT_BYTES, Constant::list(bytes.collect(), Constant::Nil));
    }
    let format = embedding::format(host_file, &features, plan.encoding, input)?;
    let (codes, primitives, report) = if features.is_on(packed::FEATURE) {
        let primitives = number_primitives(&graph, host_file, &mut features)?;
        let codes = packed::encode(&mut graph, &program, &primitives, &mut features);
        let report = format!("encoding: packed\nprogram: {} bytes\n", codes.len());
        (codes, primitives, report)
    } else {
        let (ribn, primitives) = encode(&mut graph, host_file, &mut features, &format, input)?;
        let report = report(&ribn, &format);
        (ribn.codes, primitives, report)
    };
    let source =
        host_file.render(&features, &primitives, &mut |call| embedding::answer(call, &codes, &format))?;
    drop((graph, program, codes));
    let bytes = plan.package(&source, &compilation.options, tools)?;
    let report = format!("{report}primitives: {}\noutput: {} bytes\n", primitives.len(), bytes.len());
    Ok(Emitted { bytes, report })
}

fn convention(features: &Features, encoding: Encoding) -> Convention {
    Convention {
        count_arguments: features.is_on("arity-check"),
        uncounted_primitives: features.is_on("prim-no-arity"),
        uncounted_procedures: features.is_on("known-procedures"),
        flat_closures: features.is_on("flat-closure"),
        tree_shaped: encoding == Encoding::Original,
    }
}

/// Makes the RIBN, and sets the features that describe it. Also gives the live primitives, in number order.
fn encode(
    graph: &mut Graph,
    host_file: &HostFile,
    features: &mut Features,
    format: &Format,
    input: &[u8],
) -> Result<(Ribn, Vec<String>)> {
    graph::build_constants(graph, features, &|name| format.alphabet.can_spell(name));
    let primitives = number_primitives(graph, host_file, features)?;
    let number = |value: usize| Constant::Fixnum(value as i32);

    let mut leading =
        Leading { by_definition: features.is_on("symbols-by-definition"), ..Leading::default() };
    if features.is_on("bound-primitives") {
        leading.in_order = primitives[1..].iter().map(|name| graph.primitive(name)).collect();
    } else {
        graph::bind_primitives(graph, &primitives);
    }
    if features.is_on("known-procedures") {
        let used = graph.used_symbols().into_iter();
        leading.together = used.filter(|&symbol| graph[symbol].role == Role::Procedure).collect();
    }
    let ribn = ribn::encode(graph, &leading, format, input);

    hooks::announce(graph, &ribn.numbers, &primitives, features);
    hooks::announce_built_ins(host_file, &primitives, features);
    let text_bytes = ribn.codes.iter().map(|&code| format.alphabet.character(code).len_utf8());
    features.set("ribn-text-bytes", number(text_bytes.sum()));
    features.set("primitive-count", number(primitives.len()));
    features.set("known-procedures-end", number(4 + leading.in_order.len() + leading.together.len()));
    for (name, value) in &ribn.features {
        features.set(name, value.clone());
    }
    Ok((ribn, primitives))
}

/// Makes live the primitives that generated code calls, settles the features, and lists the live primitives.
fn number_primitives(graph: &Graph, host_file: &HostFile, features: &mut Features) -> Result<Vec<String>> {
    let used = graph.used_symbols();
    for (name, _) in graph.primitives.iter().filter(|(_, symbol)| used.contains(symbol)) {
        features.enable(name);
        if !host_file.has_primitive(name) || !features.is_on(name) {
            return Err(Diagnostic::new(format!(
                "the program needs the primitive `{name}`, which this host lacks"
            )));
        }
    }
    let mut names = host_file.primitive_names();
    if !host_file.has_primitive_table() {
        // Their numbers are fixed, so none may go.
        for name in &names {
            features.enable(name);
        }
    }

    // A host asks for library procedures that a small library does not have.
    let is_missing_hook = |name: &str| {
        name.starts_with('%')
            && name != "%unspecified"
            && !host_file.has_primitive(name)
            && !graph.hooks.contains_key(name)
    };
    host_file.settle(features);
    let missing: Vec<String> =
        features.values().keys().filter(|name| is_missing_hook(name)).cloned().collect();
    for name in missing {
        features.pin(&name, Constant::Boolean(false));
    }
    host_file.settle(features);

    names.retain(|name| features.is_on(name) || !host_file.has_primitive_table());
    names.sort_by_key(|&name| name != "##rib");
    Ok(names.into_iter().map(str::to_owned).collect())
}

fn report(ribn: &Ribn, format: &Format) -> String {
    let lines = [
        format!("encoding: {}, base {}", format.encoding.name(), format.base()),
        format!("symbols: {}, in {} codes", ribn.numbers.len(), ribn.table_length),
        format!("instructions: {}, in {} codes", ribn.instructions, ribn.plain_length - ribn.table_length),
        format!("RIBN: {} codes", ribn.codes.len()),
    ];
    lines.map(|line| line + "\n").concat()
}
