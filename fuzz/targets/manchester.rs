//! Documents in the Manchester syntax.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| abox_fuzz::read_and_write(
    Some(abox_syntax::DocumentSyntax::Manchester),
    bytes
));
