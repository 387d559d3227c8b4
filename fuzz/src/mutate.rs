//! Mutations that swap whole words and bracketed groups. Most changes to single bytes end in the
//! reader; these keep code well-formed, and so give the library's functions odd arguments.

use std::ops::Range;

use fastrand::Rng;

use crate::seeds::WORDS;

libfuzzer_sys::fuzz_mutator!(|buffer: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    let word = rng.choice(&*WORDS).filter(|_| rng.u8(..3) > 0);
    match word.and_then(|word| graft(&buffer[..size], word.as_bytes(), &mut rng)) {
        Some(mutant) => fill(&mut buffer[..max_size], &mutant),
        None => libfuzzer_sys::fuzzer_mutate(buffer, size, max_size),
    }
});

libfuzzer_sys::fuzz_crossover!(|host: &[u8], donor: &[u8], buffer: &mut [u8], seed: u32| {
    let mut rng = Rng::with_seed(seed.into());
    let mutant = part(donor, &mut rng).and_then(|part| graft(host, &donor[part], &mut rng));
    fill(buffer, &mutant.unwrap_or_default())
});

/// `host` with `piece` in place of one of its parts, or after one.
fn graft(host: &[u8], piece: &[u8], rng: &mut Rng) -> Option<Vec<u8>> {
    let Range { start, end } = part(host, rng)?;
    Some(match rng.u8(..8) {
        0 => [&host[..end], b" ", piece, &host[end..]].concat(),
        _ => [&host[..start], piece, &host[end..]].concat(),
    })
}

/// Any word or bracketed group.
fn part(text: &[u8], rng: &mut Rng) -> Option<Range<usize>> {
    let (mut parts, mut open, mut word) = (Vec::new(), Vec::new(), 0);
    for (at, byte) in text.iter().chain(b" ").enumerate() {
        match byte {
            b'(' | b'[' | b'{' => open.push(at),
            b')' | b']' | b'}' => parts.extend(open.pop().map(|start| start..at + 1)),
            b' ' | b'\n' | b',' | b'.' => {}
            _ => continue,
        }
        parts.extend((word < at).then_some(word..at));
        word = at + 1;
    }
    rng.choice(parts)
}

fn fill(buffer: &mut [u8], bytes: &[u8]) -> usize {
    let size = bytes.len().min(buffer.len());
    buffer[..size].copy_from_slice(&bytes[..size]);
    size
}
