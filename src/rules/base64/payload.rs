//! Follows a value back to the base64 decoder that it comes out of, and decodes it if it can.

use percent_encoding::percent_decode;

use super::decoder::Decoder;
use super::{Decoding, MARKER};
use crate::semantic::{BinaryOp, Call, Expr, Model, NodeId};

/// A value that comes out of a base64 decoder, with its bytes if they are constant.
pub struct Decoded(pub Option<Vec<u8>>);

pub struct Tracer<'m> {
    model: &'m Model,
    steps_left: u32,
    /// For the whole file, because one large constant may be used any number of times.
    bytes_left: usize,
}

/// How many expressions are looked at for one value.
const STEPS: u32 = 64;

impl<'m> Tracer<'m> {
    pub fn new(model: &'m Model, bytes: usize) -> Self {
        Self { model, steps_left: 0, bytes_left: bytes }
    }

    pub fn trace(&mut self, node: NodeId) -> Option<Decoded> {
        self.steps_left = STEPS;
        self.value(node)
    }

    fn value(&mut self, node: NodeId) -> Option<Decoded> {
        let model = self.model;
        self.steps_left = self.steps_left.checked_sub(1)?;
        match model[model.origin(node)].expr {
            Expr::String(text) => self.data_uri(&model[text]),
            Expr::Call(call) => self.call(&model[call]),
            Expr::Binary { op: BinaryOp::Add, left, right } => self.joined(&[left, right]),
            Expr::Template(parts) => self.joined(&model[parts]),
            _ => None,
        }
    }

    /// A script's address, as given to `import()` or a worker.
    fn data_uri(&mut self, uri: &str) -> Option<Decoded> {
        let (media_type, payload) = uri.strip_prefix("data:")?.split_once(MARKER)?;
        if !media_type.contains("script") {
            return None;
        }
        let bytes = self.spend(payload.len()).and_then(|()| Decoder::DataUri.decode(payload).ok());
        Some(Decoded(bytes.filter(|bytes| !bytes.is_empty())))
    }

    fn call(&mut self, call: &Call) -> Option<Decoded> {
        let model = self.model;
        if let Some(Decoding { decoder, input, .. }) = Decoding::of(model, call) {
            let text = self.constant(input).or_else(|| self.value(input)?.0).map(as_text);
            return Some(Decoded(text.and_then(|text| decoder.decode(&text).ok())));
        }
        let argument = model.argument(call, 0);
        match (model.member(call.callee), model.last_name(call.callee)?) {
            (Some((receiver, "toString" | "trim")), _) => {
                let is_text =
                    |name| matches!(name, "utf8" | "utf-8" | "ascii" | "latin1" | "binary");
                let is_plain = argument.is_none_or(|it| model.string(it).is_some_and(is_text));
                Some(Decoded(self.value(receiver)?.0.filter(|_| is_plain)))
            }
            (_, "String" | "decode") => self.value(argument?),
            (_, "decodeURIComponent" | "unescape") => {
                // `decodeURIComponent(escape(bytes))` is the old way to read UTF-8.
                let inner = model.call_at(model.origin(argument?));
                match inner.filter(|inner| model.last_name(inner.callee) == Some("escape")) {
                    Some(escape) => self.value(model.argument(escape, 0)?),
                    None => Some(Decoded(
                        self.value(argument?)?.0.map(|it| percent_decode(&it).collect()),
                    )),
                }
            }
            _ => None,
        }
    }

    fn joined(&mut self, parts: &[NodeId]) -> Option<Decoded> {
        let (mut is_decoded, mut joined) = (false, Some(Vec::new()));
        for &part in parts {
            let decoded = self.value(part);
            is_decoded |= decoded.is_some();
            let bytes = decoded.map_or_else(|| self.constant(part), |Decoded(bytes)| bytes);
            joined = joined.zip(bytes).map(|(mut before, bytes)| {
                before.extend(bytes);
                before
            });
        }
        is_decoded.then_some(Decoded(joined))
    }

    fn constant(&mut self, node: NodeId) -> Option<Vec<u8>> {
        self.spend(1)?;
        let text = self.model.constant_string(node)?;
        self.spend(text.len())?;
        Some(text.into_owned().into_bytes())
    }

    fn spend(&mut self, bytes: usize) -> Option<()> {
        let left = self.bytes_left.checked_sub(bytes);
        self.bytes_left = left.unwrap_or(0);
        left.map(drop)
    }
}

/// UTF-8 if it is that, and otherwise one character for each byte, as `atob` gives.
pub fn as_text(bytes: Vec<u8>) -> String {
    String::from_utf8(bytes)
        .unwrap_or_else(|error| error.as_bytes().iter().copied().map(char::from).collect())
}
