#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| polya::__fuzz::statements(bytes));
