//! A bare RIBN as a program for the Rust VM: what `-t rvm` writes, in this compiler or in Ribbit's.

use std::path::Path;

use crate::{Counts, Image, link_ribn};
use rsc_front::Compilation;
use rsc_front::error::{Diagnostic, Result};
use rsc_front::source::Span;
use rsc_graph::ribn;
use rsc_graph::{Graph, Instruction, Operand, SymbolId, Variable};

pub struct Program {
    pub image: Image,
    pub counts: Counts,
    /// What the program reads before its standard input.
    pub input: Vec<u8>,
}

/// `None` if the main file is Scheme. Where its ending does not say, it is a RIBN if it decodes as one.
pub fn load(compilation: &mut Compilation) -> Result<Option<Program>> {
    let file = compilation.main_file;
    let ending =
        Path::new(compilation.sources.name(file)).extension().unwrap_or_default().to_ascii_lowercase();
    if ending == "scm" {
        return Ok(None);
    }
    let text = compilation.sources.text(file);
    let is_named_so = ending == "rvm" || ending == "ribn";
    let (graph, input) = match ribn::read(text.trim()) {
        Ok((graph, input)) if is_named_so || input.is_empty() => (graph, input),
        Err(failure) if is_named_so => {
            let start = (text.len() - text.trim_start().len() + failure.offset) as u32;
            return Err(Diagnostic::at(
                Span { file, start, end: start },
                format!("this is no RIBN: {}", failure.reason),
            )
            .help("`rsc run` takes the original and the skip encoding, without compression"));
        }
        _ => return Ok(None),
    };
    let features = compilation.pinned_features()?;
    if features.is_on("flat-closure") {
        return Err(Diagnostic::new("`rsc run` cannot run a RIBN with flat closures"));
    }
    let counts = match features.is_on("prim-no-arity") {
        true if features.is_on("arity-check") || !features.is_pinned("arity-check") => {
            Counts::NotForPrimitives
        }
        _ if counts_arguments(&graph) => Counts::Always,
        _ => Counts::Never,
    };
    Ok(Some(Program { image: link_ribn(&graph)?, counts, input }))
}

/// A program starts by binding its primitives with `(##rib NUMBER 0 1)`, so its first call tells.
fn counts_arguments(graph: &Graph) -> bool {
    let chain = std::iter::successors(Some(&graph[graph.entry]), |before| Some(&graph[before.next()?]));
    let before_call =
        chain.take_while(|step| !matches!(step, Instruction::Call(Variable::Global(SymbolId::RIB), _)));
    matches!(before_call.last(), Some(Instruction::Const(Operand::Integer(3), _)))
}
