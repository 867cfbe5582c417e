//! Rules about base64, and the decoding calls that they all look for.

pub mod base64_misuse;
mod conversion;
mod decoder;
pub mod encoded_code;
pub mod invalid_base64;
mod literal;
mod payload;

use decoder::{Alphabet, Decoder, LastChunk};

use super::rule::Context;
use crate::semantic::{Call, Expr, Model, NodeId, PropertyKind};

/// A call that decodes base64.
#[derive(Clone, Copy)]
struct Decoding {
    call: NodeId,
    decoder: Decoder,
    input: NodeId,
}

/// Every file that decodes base64 has one of these as a name or a string.
const DECODER_NAMES: [&str; 8] = [
    "atob",
    "base64",
    "base64url",
    "fromBase64",
    "setFromBase64",
    "getDecoder",
    "getUrlDecoder",
    "getMimeDecoder",
];

fn may_decode(context: &Context) -> bool {
    DECODER_NAMES.iter().any(|word| context.model.mentions(word))
}

/// Constants can be shared and joined, so the work is capped at this multiple of the file's size.
const DECODED_PER_SOURCE_BYTE: usize = 8;

/// What ends the head of a `data:` URI that holds base64.
const MARKER: &str = ";base64,";

fn has_data_uri(context: &Context) -> bool {
    context.model.mentions_part(MARKER)
}

fn decodings(model: &Model) -> impl Iterator<Item = Decoding> {
    model
        .calls_named(&["atob", "from", "Buffer", "fromBase64", "setFromBase64", "decode"])
        .filter_map(|(call, _)| Decoding::of(model, call))
}

impl Decoding {
    fn of(model: &Model, call: &Call) -> Option<Self> {
        let callee = model.origin(call.callee);
        let decoder = match model.member(callee) {
            Some((object, "from")) if is_buffer(model, object) => buffer_decoder(model, call)?,
            Some((object, "decode")) => java_decoder(model, object)?,
            Some((_, "setFromBase64")) => array_decoder(model, call)?,
            _ if is_buffer(model, call.callee) => buffer_decoder(model, call)?,
            _ => match model.native_path(call.callee)?.segments() {
                ["atob"] => Decoder::Atob,
                ["Uint8Array", "fromBase64"] => array_decoder(model, call)?,
                _ => return None,
            },
        };
        Some(Self { call: call.node, decoder, input: model.argument(call, 0)? })
    }
}

/// A probe in a `try`, or the function that a test expects to throw.
fn is_meant_to_throw(context: &Context, call: NodeId) -> bool {
    let model = context.model;
    let is_dropped = model.call_at(call).is_some_and(|call| call.usage.is_discarded());
    let outer_call = model.passed_to(model.function_around(call));
    let is_asserted = outer_call.is_some_and(|outer_call| context.is_assertion(outer_call));
    is_asserted || is_dropped && model.try_around(call).is_some()
}

/// The global, or the same class imported under its own name.
fn is_buffer(model: &Model, node: NodeId) -> bool {
    let is_own_class = model.function_at(node).is_some() || model.object_at(node).is_some();
    model.is_native(node, &["Buffer"]) || model.last_name(node) == Some("Buffer") && !is_own_class
}

fn buffer_decoder(model: &Model, call: &Call) -> Option<Decoder> {
    let encoding = model.string(model.argument(call, 1)?)?;
    matches!(encoding, "base64" | "base64url").then_some(Decoder::Buffer)
}

/// `None` for options that are not constant, or that make a partial last group acceptable.
fn array_decoder(model: &Model, call: &Call) -> Option<Decoder> {
    let (mut alphabet, mut last_chunk) = (Alphabet::Standard, LastChunk::Loose);
    if let Some(&options) = model[call.arguments].get(1) {
        for property in &model[model[model.object_at(options)?].properties] {
            let name = property.name.filter(|_| property.kind == PropertyKind::Value)?;
            match (&model[name], model.string(property.value)?) {
                ("alphabet", "base64") | ("lastChunkHandling", "loose") => {}
                ("alphabet", "base64url") => alphabet = Alphabet::Url,
                ("lastChunkHandling", "strict") => last_chunk = LastChunk::Strict,
                _ => return None,
            }
        }
    }
    Some(Decoder::FromBase64 { alphabet, last_chunk })
}

fn java_decoder(model: &Model, receiver: NodeId) -> Option<Decoder> {
    match java_base64_method(model, receiver)? {
        "getDecoder" => Some(Decoder::Java(Alphabet::Standard)),
        "getUrlDecoder" => Some(Decoder::Java(Alphabet::Url)),
        "getMimeDecoder" => Some(Decoder::JavaMime),
        _ => None,
    }
}

/// The static method of `java.util.Base64` whose result `node` is.
fn java_base64_method(model: &Model, node: NodeId) -> Option<&str> {
    let (class, method) = model.member(model.call_at(model.origin(node))?.callee)?;
    let class = model.origin(class);
    let is_jdk_class = match model[class].expr {
        Expr::Call(lookup) => {
            model.string(model.argument(&model[lookup], 0)?) == Some("java.util.Base64")
        }
        _ => model.last_name(class) == Some("Base64") && model.uses_java(),
    };
    is_jdk_class.then_some(method)
}
