//! Files of any kind, seeded with RDF: compression, encodings, sniffing, the RDF readers and the mapping to OWL.

#![no_main]

use abox_syntax::DocumentSyntax::Turtle;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    abox_fuzz::read_and_write(None, bytes);
    // After a directive the fast path for N-Triples is left, which must change nothing.
    if bytes.starts_with(b"<http") {
        let axioms = |bytes: &[u8]| abox_fuzz::read(Some(Turtle), bytes).as_ref().map(abox_fuzz::axioms);
        assert_eq!(axioms(bytes), axioms(&[b"@prefix unused-prefix: <e:> . ", bytes].concat()));
    }
});
