//! Programs that misbehave.

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::path::Path;
use std::time::Duration;

use abox_kb::{Cancel, EngineError};

use super::super::program::Program;
use super::super::{Batched, FACTPP, Installed, KONCLUDE, PATIENCE};
use super::{ask, empty_tbox};

/// The errors of both engines when their program is this script, which has left no folder behind.
fn errors(script: &str, patience: Duration) -> [String; 2] {
    let folder = tempfile::tempdir().unwrap();
    let (path, trace) = (folder.path().join("fake"), folder.path().join("trace"));
    fs::write(&path, format!("#!/bin/sh\npwd >> '{}'\n{script}\n", trace.display())).unwrap();
    fs::set_permissions(&path, fs::Permissions::from_mode(0o755)).unwrap();
    // A process that another test is starting may still hold the script open for writing.
    let settled = |ask: &dyn Fn() -> EngineError| {
        std::iter::repeat_with(|| ask().to_string()).find(|error| !error.contains("busy")).unwrap()
    };
    let (program, cancel) = (Program { name: "fake", path, patience }, Cancel::default());
    let errors = [&KONCLUDE, &FACTPP].map(|driver| {
        let engine = Batched::new(Installed { driver, tbox: empty_tbox(), program: program.clone() });
        settled(&|| ask(&engine, &cancel).unwrap_err())
    });
    assert!(fs::read_to_string(trace).unwrap_or_default().lines().all(|folder| !Path::new(folder).exists()));
    errors
}

#[test]
fn a_crash_is_an_error() {
    for error in errors("echo out of memory; kill -s KILL $$", PATIENCE) {
        assert!(error.starts_with("fake broke down") && error.contains("out of memory"), "{error}");
    }
}

#[test]
fn silence_and_nonsense_are_errors() {
    assert_eq!(errors("", PATIENCE), ["fake wrote no response", "fake wrote no taxonomy"]);
    assert_eq!(
        errors("echo yes | tee response.xml > Taxonomy.log", PATIENCE),
        ["fake gave no OWLlink response: `yes`", "fake wrote an incomplete taxonomy"]
    );
}

#[test]
fn a_hang_is_an_error() {
    assert_eq!(errors("sleep 1000", Duration::from_millis(200)), ["fake gave no answer within 0.2 s"; 2]);
}
