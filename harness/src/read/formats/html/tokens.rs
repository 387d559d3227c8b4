//! Cuts HTML into tags, comments and text, each with its place, and decodes the text.

use html5gum::Tokenizer;
use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};

use crate::model::{Listing, Span};

/// The length of the longest character reference, apart from those padded with zeros.
const LONGEST_REFERENCE: usize = 40;

pub(super) enum Token {
    Start(Element),
    End(String),
    Comment(String),
    Text,
}

/// What a start tag says.
#[derive(Default)]
pub(super) struct Element {
    /// In lower case.
    pub name: String,
    /// Where the values of `class` are.
    pub class: Option<Span>,
    /// Where the value of an attribute such as `data-lang` is.
    pub lang: Option<Span>,
    pub style: Option<Span>,
}

/// The tokens of a text, in order. All the text between two tags or comments is one token.
pub(super) fn read(text: &str) -> impl Iterator<Item = (Token, Span)> {
    let string = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
    let (mut element, mut start, mut attribute) = (Element::default(), 0, Vec::new());
    let mut emitter =
        CallbackEmitter::new(move |event: CallbackEvent<'_>, span: html5gum::Span<usize>| {
            let span = text.floor_char_boundary(span.start)
                ..text.ceil_char_boundary(span.end.max(span.start));
            match event {
                CallbackEvent::OpenStartTag { name } => {
                    (element, start) =
                        (Element { name: string(name), ..Element::default() }, span.start);
                }
                CallbackEvent::AttributeName { name } => name.clone_into(&mut attribute),
                CallbackEvent::AttributeValue { .. } => match &attribute[..] {
                    b"class" => element.class = Some(span),
                    b"style" => element.style = Some(span),
                    b"lang" | b"data-lang" | b"data-language" => element.lang = Some(span),
                    _ => {}
                },
                CallbackEvent::CloseStartTag { .. } => {
                    return Some((Token::Start(std::mem::take(&mut element)), start..span.end));
                }
                CallbackEvent::EndTag { name } => return Some((Token::End(string(name)), span)),
                CallbackEvent::Comment { value } => {
                    return Some((Token::Comment(string(value)), span));
                }
                _ => {}
            }
            None
        });
    emitter.naively_switch_states(true);
    let markup = Tokenizer::new_with_emitter(text, emitter).flatten().map(Some);
    let mut at = 0;
    markup.chain([None]).flat_map(move |markup| {
        let span = markup.as_ref().map_or(text.len()..text.len(), |(_, span)| span.clone());
        let between = at..span.start.max(at);
        at = span.end.max(at);
        let markup = markup.map(|(token, _)| (token, between.end..at));
        (!between.is_empty()).then_some((Token::Text, between)).into_iter().chain(markup)
    })
}

/// Adds a text token of a source to a listing, with its character references decoded.
pub(super) fn append_text<'a>(listing: &mut Listing<'a>, source: &Listing<'a>, part: Span) {
    let text = &source.text()[..part.end];
    let mut copied = part.start;
    for (offset, _) in text[part.clone()].match_indices('&') {
        let start = part.start + offset;
        let is_name = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'#';
        let name = text[start + 1..].bytes().take(LONGEST_REFERENCE).take_while(is_name).count();
        let end = start + 1 + name + usize::from(text[start + 1 + name..].starts_with(';'));
        let meaning = decode(&text[start..end]);
        if meaning != text[start..end] {
            listing.append(source, copied..start);
            listing.replace(source.locate(start..end), &meaning);
            copied = end;
        }
    }
    listing.append(source, copied..part.end);
}

/// What a reader sees of some HTML.
pub(super) fn decode(html: &str) -> String {
    let mut text = String::new();
    let emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, _: html5gum::Span<()>| {
        if let CallbackEvent::String { value } = event {
            text += &String::from_utf8_lossy(value);
        }
        None::<()>
    });
    Tokenizer::new_with_emitter(html, emitter).for_each(drop);
    text
}
