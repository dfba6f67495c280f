//! Trials for libtest-mimic, some of which need a program or a file from outside the project.

use std::env;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use libtest_mimic::{Arguments, Trial};

/// Where a tool is: a bare name is looked up on `PATH`, and an absolute path must exist.
pub fn find(tool: &str) -> Option<PathBuf> {
    if Path::new(tool).is_absolute() {
        return Path::new(tool).exists().then(|| tool.into());
    }
    // What nasm makes here runs only on Linux for x86.
    if tool == "nasm" && !cfg!(all(target_os = "linux", any(target_arch = "x86", target_arch = "x86_64"))) {
        return None;
    }
    let file = format!("{tool}{}", env::consts::EXE_SUFFIX);
    env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(&file)).find(|path| path.is_file())
}

/// A trial that fails by panicking, as a `#[test]` does.
pub fn trial(name: impl Into<String>, test: impl FnOnce() + Send + 'static) -> Trial {
    Trial::test(name, || {
        test();
        Ok(())
    })
}

/// A trial that needs tools. Without them it is ignored, or fails if `HACK_REQUIRE_TOOLS` is 1.
pub fn trial_needing(tools: &[&str], name: impl Into<String>, test: impl FnOnce() + Send + 'static) -> Trial {
    let missing: Vec<&str> = tools.iter().copied().filter(|tool| find(tool).is_none()).collect();
    if missing.is_empty() {
        return trial(name, test);
    }
    let reason = format!("needs {}", missing.join(" and "));
    let required = env::var_os("HACK_REQUIRE_TOOLS").is_some_and(|value| value == "1");
    Trial::test(format!("{} ({reason})", name.into()), || Err(reason.into())).with_ignored_flag(!required)
}

/// Whether to try everything on every host, as CI does.
pub fn is_full_matrix() -> bool {
    env::var_os("HACK_FULL_MATRIX").is_some_and(|value| value == "1")
}

/// Of many like ways to try one host: all in the full matrix, and else the first and every twelfth after it.
pub fn share<T>(ways: impl IntoIterator<Item = T>) -> impl Iterator<Item = T> {
    ways.into_iter().step_by(if is_full_matrix() { 1 } else { 12 })
}

/// The `main` of a test binary that has `harness = false`.
pub fn run(trials: Vec<Trial>) -> ExitCode {
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}
