//! Konclude, started for each batch on an OWLlink request in a file. In this mode it opens no port.

use std::time::Duration;

use abox_kb::{Cancel, Construct, EngineError, Logic};

use super::installed::Driver;
use super::program::{Output, Program};
use super::theory::Theory;
use super::{excerpt, message};

const SETTINGS: &str = "settings.xml";
const REQUEST: &str = "request.xml";
const RESPONSE: &str = "response.xml";
/// With one worker, Konclude hangs.
const ARGUMENTS: [&str; 9] = ["owllinkfile", "-c", SETTINGS, "-w", "2", "-i", REQUEST, "-o", RESPONSE];
/// Now and then Konclude spins on a request that another run answers at once. The first runs get this many seconds.
const RESTARTS: [u64; 3] = [3, 10, 40];

pub const KONCLUDE: Driver = Driver {
    name: "konclude",
    // Beyond SHIQ, Konclude 0.7 gives wrong answers or none.
    logic: Logic::of(&[Construct::Counting]),
    program: "Konclude",
    package: "konclude",
    ask,
};

fn ask(program: &Program, theory: &Theory, cancel: &Cancel) -> Result<Vec<bool>, EngineError> {
    let files = [(SETTINGS, include_str!("konclude.xml")), (REQUEST, &*message::request(theory))];
    let run = |patience| {
        let program = Program { patience, ..program.clone() };
        program.run(&ARGUMENTS, &files, cancel, |output| verdicts(output, theory.questions))
    };
    let mut early = RESTARTS.into_iter().map(Duration::from_secs).filter(|&limit| limit < program.patience);
    let ended = |limit| Some(run(limit)).filter(|outcome| !matches!(outcome, Err(EngineError::Limit(_))));
    early.find_map(ended).unwrap_or_else(|| run(program.patience))
}

fn verdicts(output: &Output, questions: usize) -> Result<Vec<bool>, String> {
    let verdicts = message::verdicts(&output.read(RESPONSE).ok_or("wrote no response")?, questions)?;
    // Konclude skips an axiom that it cannot read, and says so only in its log. That can only make a class satisfiable.
    match output.log.lines().find(|line| line.starts_with("{error}")) {
        Some(line) if verdicts.contains(&true) => Err(format!("reported `{}`", excerpt(line))),
        _ => Ok(verdicts),
    }
}
