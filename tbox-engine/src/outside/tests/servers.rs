//! OWLlink servers that say what the test wants.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::thread;
use std::time::Duration;

use abox_kb::{Answer, Cancel, EngineError};

use super::super::{Batched, OwlLink};
use super::{ask, empty_tbox};

fn listen() -> (TcpListener, OwlLink) {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("http://{}", listener.local_addr().unwrap());
    (listener, OwlLink::new(empty_tbox(), &url).unwrap())
}

/// What the engine makes of this reply. Its request must release the knowledge base that it creates.
fn reply(status: &str, body: &str) -> Result<Answer, EngineError> {
    let (listener, engine) = listen();
    thread::scope(|scope| {
        scope.spawn(|| {
            let (mut stream, _) = listener.accept().unwrap();
            let lines = BufReader::new(&stream).lines().map(Result::unwrap);
            let request: Vec<String> = lines.take_while(|line| line != "</RequestMessage>").collect();
            write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
            let created = request.iter().find(|line| line.starts_with("<CreateKB")).unwrap();
            assert_eq!(request.last(), Some(&created.replace("Create", "Release")));
        });
        ask(&Batched::new(engine), &Cancel::default())
    })
}

fn message(told: &str, answers: &str) -> String {
    format!(r#"<ResponseMessage><KB kb="k"/>{told}{answers}<OK/></ResponseMessage>"#)
}

const YES: &str = r#"<BooleanResponse result="true"/>"#;

#[test]
fn responses_become_answers() {
    assert_eq!(reply("200 OK", &message("<OK/>", &YES.repeat(2))), Ok(Answer::Satisfiable));
    let no_model = r#"<BooleanResponse result="false"/><UnsatisfiableKBError error="no model"/>"#;
    assert_eq!(reply("200 OK", &message("<OK/>", no_model)), Ok(Answer::Unsatisfiable(Vec::new())));
}

#[test]
fn anything_else_is_an_error() {
    let whole = message("<OK/>", &YES.repeat(2));
    for (status, body, cause) in [
        ("500 Oops", whole.as_str(), "HTTP status 500 Oops"),
        ("200 OK", "<html>hello</html>", "no OWLlink response"),
        ("200 OK", whole.trim_end_matches("</ResponseMessage>"), "breaks off"),
        ("200 OK", &message("<OK/>", YES), "do not match"),
        ("200 OK", &whole.replace("true", "perhaps"), "perhaps"),
        ("200 OK", &message(r#"<Error error="too hard"/>"#, &YES.repeat(2)), "Error: too hard"),
        ("200 OK", &message(r#"<OK warning="axiom ignored"/>"#, &YES.repeat(2)), "axiom ignored"),
    ] {
        let error = reply(status, body).unwrap_err().to_string();
        assert!(error.starts_with("the OWLlink server at http://127.0.0.1") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_silent_server_is_given_up() {
    let (_listener, mut engine) = listen();
    engine.patience = Duration::from_millis(100);
    assert!(matches!(ask(&Batched::new(engine), &Cancel::default()), Err(EngineError::Limit(_))));

    let ((listener, engine), cancel) = (listen(), Cancel::default());
    thread::scope(|scope| {
        let _connection = scope.spawn(|| listener.accept().inspect(|_| cancel.cancel()));
        assert!(matches!(ask(&Batched::new(engine), &cancel), Err(EngineError::Cancelled(_))));
    });
}
