//! The list of engines, and what a run with an outside engine leaves behind.
#![cfg(target_os = "linux")]

use std::fs;
use std::os::unix::fs::PermissionsExt;
use std::os::unix::process::CommandExt;
use std::process::{Command, Stdio};
use std::time::Duration;

use tempfile::TempDir;

/// A folder that is the whole `PATH`. It holds a knowledge base, and a `FaCT++` that starts a process and hangs.
struct Machine(TempDir);

impl Machine {
    fn new(axioms: &str) -> Self {
        let folder = TempDir::new().unwrap();
        let path = |name| folder.path().join(name);
        fs::create_dir(path("tmp")).unwrap();
        fs::write(path("kb.ofn"), format!("Prefix(:=<http://x/>) Ontology({axioms})")).unwrap();
        let script = format!("#!/bin/sh\n/bin/sleep 1000 &\necho $$ $! >> '{}'\nwait\n", path("pids").display());
        fs::write(path("FaCT++"), script).unwrap();
        fs::set_permissions(path("FaCT++"), fs::Permissions::from_mode(0o755)).unwrap();
        Self(folder)
    }

    fn abox(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_abox"));
        command.args(line.split(' ')).current_dir(&self.0);
        command.env("PATH", self.0.path()).env("TMPDIR", self.0.path().join("tmp"));
        command
    }

    fn run(&self, line: &str) -> (Option<i32>, String) {
        let output = self.abox(line).output().unwrap();
        (output.status.code(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
    }

    fn pids(&self) -> String {
        fs::read_to_string(self.0.path().join("pids")).unwrap_or_default()
    }

    fn assert_clean(&self) {
        let ended = |pid| fs::read_to_string(format!("/proc/{pid}/stat")).map_or(true, |stat| stat.contains(") Z "));
        let pids = self.pids();
        assert!(eventually(|| pids.split_whitespace().all(ended)), "{pids}");
        assert_eq!(fs::read_dir(self.0.path().join("tmp")).unwrap().count(), 0);
    }
}

fn eventually(holds: impl Fn() -> bool) -> bool {
    (0..3000).inspect(|_| std::thread::sleep(Duration::from_millis(10))).any(|_| holds())
}

const NEEDS_THE_ENGINE: &str = "ClassAssertion(ObjectSomeValuesFrom(:r ObjectUnionOf(:A :B)) :a)
    SubClassOf(:A owl:Nothing) SubClassOf(:B owl:Nothing)";

#[test]
fn the_list_says_what_can_run() {
    let machine = Machine::new("");
    let (status, rows) = machine.run("engines");
    assert_eq!(status, Some(0));
    let state = |name| rows.lines().find_map(|row| row.strip_prefix(name)?.split('\t').nth(2));
    let states = ["tableau", "factpp", "konclude", "owllink=URL"].map(state);
    assert_eq!(states, ["ready", "ready", "unavailable", "needs-server"].map(Some));
    assert!(machine.run("engines --format text").1.contains("\ntableau      SROIQ(D)  ready"));
}

#[test]
fn an_engine_that_cannot_run_says_why() {
    let machine = Machine::new(NEEDS_THE_ENGINE);
    for (engine, cause) in [("konclude", "Konclude is not on the PATH"), ("owllink", "http://HOST:PORT")] {
        let (status, text) = machine.run(&format!("check kb.ofn --engine {engine}"));
        assert!(status == Some(2) && text.starts_with("error") && text.contains(cause), "{text}");
    }
}

#[test]
fn a_construct_beyond_the_engine_is_named() {
    let machine = Machine::new("SubClassOf(:A DataSomeValuesFrom(:p xsd:integer))");
    let (status, text) = machine.run("check kb.ofn --engine factpp");
    assert!(status == Some(3) && text.contains("factpp engine does not decide restrictions on data"), "{text}");
}

#[test]
fn the_time_limit_leaves_nothing_behind() {
    let machine = Machine::new(NEEDS_THE_ENGINE);
    assert_eq!(machine.run("check kb.ofn --engine factpp --timeout 1").0, Some(4));
    machine.assert_clean();
}

#[test]
fn a_signal_leaves_nothing_behind() {
    for signal in ["INT", "KILL"] {
        let machine = Machine::new(NEEDS_THE_ENGINE);
        let mut abox = machine.abox("check kb.ofn --engine factpp --timeout 40");
        let abox = abox.process_group(0).stderr(Stdio::piped()).spawn().unwrap();
        assert!(eventually(|| !machine.pids().is_empty()));
        let kill = format!("kill -s {signal} -- -{}", abox.id());
        assert!(Command::new("sh").args(["-c", &kill]).status().unwrap().success());
        assert!(!abox.wait_with_output().unwrap().status.success());
        machine.assert_clean();
    }
}
