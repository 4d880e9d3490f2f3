//! The server and its journal, with no client but a socket. tests/server has the real clients and the crashes.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Stdio};

use super::Folder;

/// It was written by version 1 of the format, and every later abox must read it. So it never changes.
const SAMPLE: &str = include_str!("journal-1/changes.rdfp");

/// The updates that made the sample.
const UPDATES: [&str; 6] = [
    "DELETE DATA { :tom a :Cat } ; INSERT DATA { :tom a :Dog ; :name \"T\\nöm\"@en }",
    "DELETE { ?pet a :Dog } INSERT { ?pet a :Cat } WHERE { VALUES ?who { :bob :dan } ?who :owns ?pet }",
    "INSERT DATA { :eve :owns [ a :Kitten ] . :fay :owns [] . :gus a :Cat }",
    "INSERT DATA { :Kitten <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Cat }",
    "INSERT { ?pet a :Kitten } WHERE { :fay :owns ?pet }",
    "DELETE WHERE { :gus ?property ?value }",
];

fn folder() -> Folder {
    let folder = Folder::new().file("schema.ofn", include_str!("journal-1/schema.ofn"));
    folder.file("data.ttl", include_str!("journal-1/data.ttl"))
}

struct Server(Child, String);

impl Server {
    fn start(folder: &Folder) -> Self {
        let mut command = folder.command("serve schema.ofn data.ttl --journal changes.rdfp --port 0");
        let mut server = Self(command.stdout(Stdio::piped()).spawn().unwrap(), String::new());
        BufReader::new(server.0.stdout.take().unwrap()).read_line(&mut server.1).unwrap();
        server
    }

    fn post(&self, kind: &str, text: &str) -> String {
        let (host, body) = (self.1.split('/').nth(2).unwrap(), format!("PREFIX : <http://x/> {text}"));
        let (mut stream, mut response) = (TcpStream::connect(host).unwrap(), String::new());
        let headers = format!("Host: {host}\r\nConnection: close\r\nContent-Type: application/sparql-{kind}");
        write!(stream, "POST /sparql HTTP/1.1\r\n{headers}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        stream.read_to_string(&mut response).unwrap();
        response
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        drop((self.0.kill(), self.0.wait()));
    }
}

fn assert_has_the_updates(folder: &Folder) {
    for files in ["schema.ofn data.ttl", "data.ttl schema.ofn"] {
        let run = folder.run(&format!("realize {files} --journal changes.rdfp --direct"));
        let mut rows = Vec::from_iter(run.out.replace("http://x/", "").lines().map(|row| row.replace('\t', " ")));
        rows.sort();
        assert_eq!(rows, ["bob CatOwner", "dan CatOwner", "eve CatOwner", "fay CatOwner", "tom Dog"], "{run:?}");
        assert_eq!(run.err, "");
    }
}

#[test]
fn a_journal_of_version_1_opens_whole() {
    let folder = folder().file("changes.rdfp", SAMPLE);
    assert_has_the_updates(&folder);
    assert!(Server::start(&folder).post("query", "ASK { :tom :name \"T\\nöm\"@en }").contains("\"boolean\":true"));
    assert_eq!(folder.read("changes.rdfp"), SAMPLE);
}

#[test]
fn updates_outlast_their_servers_and_refused_ones_leave_no_trace() {
    let folder = folder();
    for update in UPDATES {
        let server = Server::start(&folder);
        assert!(server.post("update", update).starts_with("HTTP/1.1 200"), "{update}");
        let refused = server.post("update", "INSERT DATA { :zoe a :Cat } ; INSERT DATA { :zoe a :Dog }");
        assert!(refused.starts_with("HTTP/1.1 409") && refused.contains("Cat DisjointWith Dog"), "{refused}");
    }
    assert_has_the_updates(&folder);
}

#[test]
fn a_torn_end_is_dropped_and_damage_is_refused() {
    let check = |journal: &str| folder().file("j", journal).run("check schema.ofn data.ttl --journal j");
    let torn = check(&SAMPLE[..SAMPLE.len() - 20]);
    assert!(torn.status == 0 && torn.err.contains("warning: j:"), "{torn:?}");
    let damaged = check(&SAMPLE.replacen("x/tom", "x/tim", 1));
    assert!(damaged.status == 2 && damaged.err.contains("checksum"), "{damaged:?}");
    let later = check(&SAMPLE.replace("journal 1", "journal 2"));
    assert!(later.status == 2 && later.err.contains("version"), "{later:?}");
}
