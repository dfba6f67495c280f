//! The web page, in headless Chromium. The tests themselves are in `web/tests`, and use the page as it was last built.

use std::process::Command;

use libtest_mimic::Trial;

use crate::support::commands::{HACK, project_path, run};
use crate::support::tools::{find, trial_needing};

pub fn all() -> Vec<Trial> {
    let page = project_path("target/web/hack-scheme.html");
    let trial = |name: &'static str| {
        let tools = ["node", "chromium", page.to_str().unwrap()];
        trial_needing(&tools, format!("page::{name}"), move || {
            let mut node = Command::new("node");
            node.arg(project_path(format!("web/tests/{name}.test.mjs")));
            run(node.env("HACK", HACK).env("CHROMIUM", find("chromium").unwrap()), "").success();
        })
    };
    ["prompt", "files", "debugger", "agreement"].map(trial).into()
}
