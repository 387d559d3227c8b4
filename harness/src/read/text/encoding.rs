//! Tells how a file is encoded, decodes it, and encodes new text in the same way.

use std::borrow::Cow;

use encoding_rs::{MACINTOSH, WINDOWS_1252};
use regex::bytes::regex;

use super::BYTE_ORDER_MARK;

type CodePage = &'static encoding_rs::Encoding;

/// How a file's bytes stand for its text.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Encoding {
    scheme: Scheme,
    has_byte_order_mark: bool,
    /// The code page of mojibake: UTF-8 was read as this, and then saved again.
    misread_as: Option<CodePage>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Scheme {
    Utf8,
    /// UTF-16 or UTF-32, by the bytes in a unit.
    Wide {
        width: usize,
        big_endian: bool,
    },
    Windows1252,
    /// What a comment such as `# coding: koi8-r` says.
    Declared(CodePage),
    /// UTF-8 into which some Windows-1252 has been pasted.
    Mixed,
}

/// The text of a file without its byte-order mark, or `None` if it is not text.
pub(crate) fn decode(bytes: Vec<u8>) -> Option<(String, Encoding)> {
    let (mut text, scheme) = match wide_scheme(&bytes) {
        Some((width, big_endian)) => {
            (decode_wide(&bytes, width, big_endian)?, Scheme::Wide { width, big_endian })
        }
        None => match String::from_utf8(bytes) {
            Ok(text) => (text, Scheme::Utf8),
            Err(error) => {
                decode_declared(error.as_bytes()).unwrap_or_else(|| decode_legacy(error.as_bytes()))
            }
        },
    };
    // Any other encoding is a guess, so an unusual control character marks the file as binary.
    let is_odd = |byte: u8| byte < b' ' && !b"\t\n\x0c\r\x1b".contains(&byte);
    if text.contains('\0')
        || scheme != Scheme::Utf8 && text.trim_end_matches('\x1a').bytes().any(is_odd)
    {
        return None;
    }
    let has_byte_order_mark = text.starts_with(BYTE_ORDER_MARK);
    if has_byte_order_mark {
        text.remove(0);
    }
    let restored = [WINDOWS_1252, MACINTOSH]
        .into_iter()
        .find_map(|code_page| Some((restore(&text, code_page)?, code_page)));
    let misread_as = restored.as_ref().map(|(_, code_page)| *code_page);
    let text = restored.map_or(text, |(restored, _)| restored);
    Some((text, Encoding { scheme, has_byte_order_mark, misread_as }))
}

impl Encoding {
    /// The bytes of a whole file with this text, or `None` if the encoding lacks a character of it.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mut text = match self.misread_as {
            Some(code_page) => code_page.decode_without_bom_handling(text.as_bytes()).0,
            None => Cow::Borrowed(text),
        };
        if self.has_byte_order_mark {
            text.to_mut().insert(0, BYTE_ORDER_MARK);
        }
        match self.scheme {
            Scheme::Utf8 | Scheme::Mixed => Some(text.into_owned().into_bytes()),
            Scheme::Windows1252 => encode_as(&text, WINDOWS_1252),
            Scheme::Declared(code_page) => encode_as(&text, code_page),
            Scheme::Wide { width: 2, big_endian } => {
                let bytes = if big_endian { u16::to_be_bytes } else { u16::to_le_bytes };
                Some(text.encode_utf16().flat_map(bytes).collect())
            }
            Scheme::Wide { big_endian, .. } => {
                let bytes = if big_endian { u32::to_be_bytes } else { u32::to_le_bytes };
                Some(text.chars().map(u32::from).flat_map(bytes).collect())
            }
        }
    }

    /// What had to be guessed in decoding, if anything.
    pub fn guess(self) -> Option<String> {
        Some(match (self.misread_as, self.scheme) {
            (Some(code_page), _) => {
                let name = if code_page == MACINTOSH { "Mac Roman" } else { "Windows-1252" };
                format!("restored the text, which is UTF-8 that was read as {name} and saved again")
            }
            (_, Scheme::Windows1252) => {
                "not UTF-8, so read as Windows-1252; if it has another encoding, save it as UTF-8"
                    .into()
            }
            (_, Scheme::Mixed) => "some bytes are not UTF-8, and were read as Windows-1252".into(),
            (_, Scheme::Utf8 | Scheme::Wide { .. } | Scheme::Declared(_)) => return None,
        })
    }
}

/// The unit width and byte order of UTF-16 or UTF-32, from a byte-order mark or zero bytes.
fn wide_scheme(bytes: &[u8]) -> Option<(usize, bool)> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] => Some((4, true)),
        [0xff, 0xfe, ..] => Some((2, false)),
        [0xfe, 0xff, ..] => Some((2, true)),
        _ => {
            [false, true].into_iter().map(|big_endian| (2, big_endian)).find(|&(_, big_endian)| {
                let sample = bytes.chunks_exact(2).take(128);
                let units = sample.len();
                2 * sample.filter(|unit| unit[usize::from(!big_endian)] == 0).count() > units
            })
        }
    }
}

fn decode_wide(bytes: &[u8], width: usize, big_endian: bool) -> Option<String> {
    if !bytes.len().is_multiple_of(width) {
        return None;
    }
    let push = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
    let units = bytes.chunks(width).map(|unit| {
        if big_endian { unit.iter().fold(0, push) } else { unit.iter().rfold(0, push) }
    });
    if width == 2 {
        char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).collect()
    } else {
        units.map(char::from_u32).collect()
    }
}

fn decode_declared(bytes: &[u8]) -> Option<(String, Scheme)> {
    // `coding` must be in lower case, so that the heading `# Encoding: …` is no declaration.
    let declaration = regex!(r"(?-u)\A(?:.*\n)?[ \t]*#.*?\b[a-z]*coding[:=][ \t]*([-\w.]+)");
    let label = declaration.captures(bytes)?.get(1)?.as_bytes();
    let code_page = encoding_rs::Encoding::for_label(label)?;
    let text = code_page.decode_without_bom_handling_and_without_replacement(bytes)?;
    let reads_back = encode_as(&text, code_page)? == bytes;
    reads_back.then(|| (text.into_owned(), Scheme::Declared(code_page)))
}

fn decode_legacy(bytes: &[u8]) -> (String, Scheme) {
    let legacy = |bytes| WINDOWS_1252.decode_without_bom_handling(bytes).0;
    let (mut text, mut valid, mut stray) = (String::new(), 0, 0);
    for chunk in bytes.utf8_chunks() {
        valid += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        stray += chunk.invalid().len();
        text.extend([chunk.valid(), &legacy(chunk.invalid())]);
    }
    // A code page makes a valid UTF-8 sequence only by a rare accident.
    if 4 * valid > stray {
        (text, Scheme::Mixed)
    } else {
        (legacy(bytes).into_owned(), Scheme::Windows1252)
    }
}

fn encode_as(text: &str, code_page: CodePage) -> Option<Vec<u8>> {
    let (bytes, _, lacks_a_character) = code_page.encode(text);
    (!lacks_a_character).then(|| bytes.into_owned())
}

/// Undoes the reading of UTF-8 as `code_page`, if all of the text converts back cleanly.
fn restore(text: &str, code_page: CodePage) -> Option<String> {
    let convert = |text| String::from_utf8(encode_as(text, code_page)?).ok();
    // Converting only the first non-ASCII run rules out nearly every intact file.
    let rest = &text[encoding_rs::Encoding::ascii_valid_up_to(text.as_bytes())..];
    convert(rest.split(|c: char| c.is_ascii()).next().filter(|run| !run.is_empty())?)?;
    // Intact text such as `√π` may convert to one two-byte character by accident.
    let is_convincing = |restored: &String| {
        let mut restored = restored.chars().filter(|c| !c.is_ascii());
        restored.next().is_some_and(|first| first.len_utf8() > 2 || restored.next().is_some())
    };
    convert(text).filter(|restored| is_convincing(restored) && !mixes_scripts(restored))
}

/// Intact text such as `l’école` also converts cleanly, but to a Cyrillic, Armenian, Hebrew or
/// Arabic letter inside a Latin word.
fn mixes_scripts(text: &str) -> bool {
    let characters = || text.chars();
    let triples = characters().zip(characters().skip(1)).zip(characters().skip(2));
    triples.into_iter().any(|((before, middle), after)| {
        ('\u{400}'..'\u{800}').contains(&middle)
            && (before.is_ascii_alphabetic() || after.is_ascii_alphabetic())
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    const TEXT: &str = "# Café “x” ∪ 🍎\n";

    fn assert_round_trip(bytes: Vec<u8>, expected: &str) {
        let (text, encoding) = decode(bytes.clone()).unwrap();
        assert_eq!(text, expected);
        assert_eq!(encoding.encode(&text), Some(bytes));
    }

    #[test]
    fn every_form_of_unicode_is_read_and_written_back() {
        let marked = format!("\u{feff}{TEXT}");
        for text in [TEXT, &marked] {
            assert_round_trip(text.into(), TEXT);
            assert_round_trip(text.encode_utf16().flat_map(u16::to_le_bytes).collect(), TEXT);
            assert_round_trip(text.encode_utf16().flat_map(u16::to_be_bytes).collect(), TEXT);
        }
        assert_round_trip(marked.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(), TEXT);
        assert_round_trip(marked.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(), TEXT);
    }

    #[test]
    fn text_that_was_encoded_twice_is_restored_and_written_back() {
        for code_page in [WINDOWS_1252, MACINTOSH] {
            let twice = code_page.decode_without_bom_handling(TEXT.as_bytes()).0;
            assert_round_trip(twice.as_bytes().to_vec(), TEXT);
        }
    }

    #[test]
    fn sound_text_is_not_restored() {
        for text in ["l’école", "len('√π')", "Ã© stands for é"] {
            assert_round_trip(text.into(), text);
        }
    }

    #[test]
    fn a_stray_byte_does_not_spoil_the_rest() {
        assert_round_trip(b"caf\xe9".to_vec(), "café");
        assert_eq!(decode(b"caf\xe9 na\xc3\xafve".to_vec()).unwrap().0, "café naïve");
    }

    #[test]
    fn a_declared_encoding_is_read_and_written_back() {
        let declaration = "#!/bin/python\n# -*- coding: cp1251 -*-\n";
        assert_round_trip([declaration.as_bytes(), b"\xe9"].concat(), &format!("{declaration}й"));
        assert_round_trip(b"# Encoding: KOI8-R\n\xe9".to_vec(), "# Encoding: KOI8-R\né");
    }

    #[test]
    fn binary_data_is_no_text() {
        for bytes in [&b"\x89PNG\r\n\x1a\n"[..], b"text and a \0", b"\xff\xfea", &[0; 64]] {
            assert!(decode(bytes.to_vec()).is_none(), "{bytes:?}");
        }
    }
}
