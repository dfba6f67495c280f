//! What is decided before the program is analysed: the host file, the encoding, and the features that it honours.

use std::path::PathBuf;

use super::table::{HOSTS, Host};
use super::{Tools, foreign, x86};
use crate::packers::packed;
use rsc_front::annotation::{HostFile, Rendered};
use rsc_front::error::{Diagnostic, Result};
use rsc_front::files;
use rsc_front::options::Options;
use rsc_front::{Compilation, Platform};
use rsc_graph::ribn::Encoding;

/// Target `rvm` is no VM at all, only the RIBN. Whoever runs that is trusted to honour the user's features.
const BARE_RIBN: &str = "RIBN @@(replace RIBN (encode 92))@@";

/// Features that change the code, so that a VM which does not test them must not get them.
const CONVENTIONS: [&str; 6] =
    ["arity-check", "rest-param", "prim-no-arity", "flat-closure", "bound-primitives", "known-procedures"];

pub struct Plan {
    pub platform: Platform,
    pub(crate) encoding: Encoding,
    /// The built-in host with the target's name.
    host: Option<&'static Host>,
    /// The user's own host file.
    path: Option<PathBuf>,
}

impl Plan {
    /// Reads the host file, and pins in the options the features that follow from it.
    pub fn new(compilation: &mut Compilation) -> Result<Self> {
        let Compilation { options, sources, .. } = compilation;
        let host = HOSTS.iter().find(|host| host.name == options.target);
        let path = options.host_file.clone();
        let file = match (&path, host) {
            (Some(path), _) => files::read_file(sources, path, None)?,
            (None, Some(host)) => sources.add(host.path, host.source),
            (None, None) if options.target == "rvm" => sources.add("rvm", BARE_RIBN),
            (None, None) => {
                let names: Vec<&str> = HOSTS.iter().map(|host| host.name).collect();
                return Err(Diagnostic::new(format!("unknown target `{}`", options.target)).help(format!(
                    "choose from hack, {} and rvm, or give a host file with `-r`",
                    names.join(", ")
                )));
            }
        };
        let file =
            if options.target == "asm" { x86::join_chapters(sources, file, path.as_deref())? } else { file };
        let platform = Platform::ribbit(HostFile::parse(sources, file)?);
        let mut plan = Self { platform, encoding: Encoding::Original, host, path };
        plan.encoding = plan.choose_encoding(options)?;
        plan.pin_features(options)?;
        Ok(plan)
    }

    /// The output file's content.
    pub(crate) fn package(&self, source: &Rendered, options: &Options, tools: &dyn Tools) -> Result<Vec<u8>> {
        // No other file suits our minifiers.
        let is_ours = self.platform.host.began_as_ours();
        let arguments = &self.platform.host.compiler_arguments;
        match (&self.path, self.host) {
            (Some(path), host) if !(is_ours && host.is_some()) => {
                foreign::package(source.text(), path, host, options, tools)
            }
            (_, Some(host)) if !arguments.is_empty() => {
                crate::c::package_with(&source.clean_text(host.comment), arguments, options, tools)
            }
            (_, Some(host)) => (host.package)(&source.clean_text(host.comment), options, tools),
            (_, None) if options.executable => {
                Err(Diagnostic::new("target `rvm` is a bare RIBN, which cannot be made an executable"))
            }
            (_, None) => Ok(source.text().trim_end().into()),
        }
    }

    fn is_bare(&self) -> bool {
        self.host.is_none() && self.path.is_none()
    }

    fn honours(&self, feature: &str) -> bool {
        self.is_bare() || self.platform.host.knows(feature)
    }

    fn choose_encoding(&self, options: &Options) -> Result<Encoding> {
        if options.encoding == "auto" {
            let optimal = self.platform.host.knows("encoding/optimal");
            return Ok(if optimal { Encoding::Optimal } else { Encoding::Original });
        }
        let Some(encoding) = Encoding::ALL.into_iter().find(|encoding| encoding.name() == options.encoding)
        else {
            return Err(Diagnostic::new(format!("unknown encoding `{}`", options.encoding))
                .help("choose from original, skip, optimal and auto"));
        };
        if encoding != Encoding::Original && !self.honours(&format!("encoding/{}", encoding.name())) {
            return Err(Diagnostic::new(format!("this host cannot decode the {} encoding", encoding.name())));
        }
        Ok(encoding)
    }

    fn pin_features(&mut self, options: &mut Options) -> Result<()> {
        let users = options.features.clone();
        let user = |feature: &str| {
            users.iter().rfind(|(name, _)| name == feature).map(|(_, value)| !is_false(value))
        };
        let mut pins: Vec<(String, bool)> = Vec::new();
        for encoding in Encoding::ALL {
            pins.push((format!("encoding/{}", encoding.name()), encoding == self.encoding));
        }
        for compression in ["compression/lzss/2b", "compression/lzss/tag"] {
            if user(compression) == Some(true) && !self.honours(compression) {
                return Err(Diagnostic::new(format!("this host cannot expand `{compression}`")));
            }
        }
        pins.extend(
            CONVENTIONS.into_iter().filter(|name| !self.honours(name)).map(|name| (name.into(), false)),
        );

        // A host with no rest parameters has no need of counts, and Ribbit's kt host tests for them only to refuse.
        if !self.honours("rest-param") && !self.platform.host.began_as_ours() && user("arity-check").is_none()
        {
            pins.push(("arity-check".into(), false));
        }
        let available = |feature| self.honours(feature) && user(feature) != Some(false);
        if !(available("arity-check") && available("rest-param")) {
            pins.extend([("rest-param".into(), false), ("packed-rest".into(), true)]);
            self.platform.host.emulate_primitive("##apply", 2);
        }
        if let Some(web) = self.host.and_then(|host| host.web_feature) {
            if options.executable && user(web) == Some(true) && self.path.is_none() {
                options.format = Some("html".into());
            }
            pins.extend((options.format.as_deref() == Some("html")).then(|| (web.into(), true)));
        }
        // Whoever compiles the C by hand may not link it with the maths library.
        if !user(MATHS_LIBRARY).unwrap_or(options.executable) {
            self.platform.host.withhold_primitives(MATHS_LIBRARY);
        }
        // Any choice of the user's about the encoding is a choice of a RIBN.
        let wants_ribn = options.encoding != "auto" || user("compression/lzss/2b") == Some(true);
        let can_pack = options.minify && !wants_ribn && self.platform.host.knows(packed::FEATURE);
        pins.push((packed::FEATURE.into(), can_pack && user(packed::FEATURE) != Some(false)));
        pins.extend(options.minify.then(|| ("minify".into(), true)));
        pins.extend((!options.input.is_empty()).then(|| ("appended-input".into(), true)));
        options
            .features
            .extend(pins.into_iter().map(|(name, on)| (name, if on { "#t" } else { "#f" }.into())));
        Ok(())
    }
}

const MATHS_LIBRARY: &str = "libm";

fn is_false(datum: &str) -> bool {
    matches!(datum.trim(), "#f" | "#false")
}
