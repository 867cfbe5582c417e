//! A small LSP client.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdin, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::Duration;

use serde_json::{Value, json};

use crate::support::Sandbox;

/// Only a hung server takes this long.
const PATIENCE: Duration = Duration::from_secs(120);

pub struct Editor {
    pub sandbox: Sandbox,
    /// Every notification and request from the server so far.
    pub received: Vec<Value>,
    pub capabilities: Value,
    server: Child,
    input: ChildStdin,
    output: Receiver<Value>,
    versions: BTreeMap<String, u32>,
    last_id: u32,
}

impl Editor {
    pub fn new(files: &[(&str, &str)]) -> Self {
        Self::with_capabilities(files, usual_capabilities())
    }

    pub fn with_capabilities(files: &[(&str, &str)], capabilities: Value) -> Self {
        let mut editor = Self::uninitialized(files);
        editor.initialize("", capabilities);
        editor
    }

    pub fn initialize(&mut self, folder: &str, capabilities: Value) {
        let params = json!({ "capabilities": capabilities, "rootUri": self.uri(folder) });
        self.capabilities = self.request("initialize", params)["result"]["capabilities"].take();
        self.notify("initialized", json!({}));
    }

    pub fn uninitialized(files: &[(&str, &str)]) -> Self {
        let sandbox = Sandbox::new(files);
        let mut command = sandbox.jsvet_command(&["lsp", "--stdio"]);
        let mut server = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
        let mut stdout = BufReader::new(server.stdout.take().unwrap());
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut header = String::new();
            while stdout.read_line(&mut header).unwrap() > 0 {
                let length = header.strip_prefix("Content-Length: ").unwrap().trim();
                let mut body = vec![0; "\r\n".len() + length.parse::<usize>().unwrap()];
                stdout.read_exact(&mut body).unwrap();
                sender.send(serde_json::from_slice(&body).unwrap()).ok();
                header.clear();
            }
        });
        let input = server.stdin.take().unwrap();
        let (received, capabilities, versions) = Default::default();
        Self { sandbox, received, capabilities, server, input, output, versions, last_id: 0 }
    }

    /// A name with a colon is a URI already.
    pub fn uri(&self, name: &str) -> String {
        if name.contains(':') {
            return name.to_owned();
        }
        let path = self.sandbox.path(name).to_str().unwrap().replace('\\', "/");
        format!(
            "file:///{}",
            path.trim_start_matches('/').replace(' ', "%20").replace('é', "%C3%A9")
        )
    }

    pub fn document(&self, name: &str) -> Value {
        json!({ "uri": self.uri(name) })
    }

    pub fn send_bytes(&mut self, bytes: impl AsRef<[u8]>) {
        self.input.write_all(bytes.as_ref()).unwrap();
    }

    pub fn notify(&mut self, method: &str, params: Value) {
        self.send_bytes(frame(json!({ "jsonrpc": "2.0", "method": method, "params": params })));
    }

    pub fn request(&mut self, method: &str, params: Value) -> Value {
        self.last_id += 1;
        let id = json!(self.last_id);
        self.send_bytes(frame(
            json!({ "jsonrpc": "2.0", "id": id, "method": method, "params": params }),
        ));
        self.response_to(&id)
    }

    pub fn response_to(&mut self, id: &Value) -> Value {
        self.wait_for(|message| message.get("id") == Some(id) && message.get("method").is_none())
    }

    pub fn wait_for(&mut self, is_wanted: impl Fn(&Value) -> bool) -> Value {
        loop {
            let message = self.output.recv_timeout(PATIENCE).expect("the server ended or hangs");
            if is_wanted(&message) {
                return message;
            }
            self.received.push(message);
        }
    }

    pub fn open(&mut self, name: &str, text: &str) {
        self.open_as(name, "javascript", text);
    }

    pub fn open_as(&mut self, name: &str, language: &str, text: &str) {
        let document =
            json!({ "uri": self.uri(name), "languageId": language, "version": 0, "text": text });
        self.versions.insert(name.to_owned(), 0);
        self.notify("textDocument/didOpen", json!({ "textDocument": document }));
    }

    pub fn change(&mut self, name: &str, changes: Value) {
        let version = *self.versions.entry(name.to_owned()).and_modify(|it| *it += 1).or_default();
        let document = json!({ "uri": self.uri(name), "version": version });
        self.notify(
            "textDocument/didChange",
            json!({ "textDocument": document, "contentChanges": changes }),
        );
    }

    pub fn replace(&mut self, name: &str, text: &str) {
        self.change(name, json!([{ "text": text }]));
    }

    pub fn close(&mut self, name: &str) {
        self.notify("textDocument/didClose", json!({ "textDocument": self.document(name) }));
    }

    /// The parameters of each message with this method, once the server has caught up.
    pub fn all(&mut self, method: &str) -> Vec<Value> {
        self.request("$/noSuchMethod", Value::Null);
        let matching = self.received.iter().filter(|message| message["method"] == method);
        matching.map(|message| message["params"].clone()).collect()
    }

    pub fn diagnostics(&mut self, name: &str) -> Vec<Value> {
        let uri = self.uri(name);
        let published = self.all("textDocument/publishDiagnostics");
        let last =
            published.iter().rfind(|params| params["uri"] == uri).expect("none were published");
        last["diagnostics"].as_array().unwrap().clone()
    }

    pub fn rules(&mut self, name: &str) -> Vec<String> {
        self.diagnostics(name).iter().map(|found| found["code"].as_str().unwrap().into()).collect()
    }

    /// The code actions for the first finding.
    pub fn actions(&mut self, name: &str) -> Vec<Value> {
        let place = self.diagnostics(name).first().expect("no finding")["range"].clone();
        let params = json!({ "textDocument": self.document(name), "range": place, "context": {} });
        self.request("textDocument/codeAction", params)["result"].as_array().unwrap().clone()
    }

    /// Makes a workspace edit in a document that holds `text`, and gives the new text.
    pub fn apply(&mut self, name: &str, text: &str, edit: &Value) -> String {
        let mut edited = text.to_owned();
        for edit in edit["changes"][self.uri(name)].as_array().unwrap().iter().rev() {
            edited.replace_range(bytes_of(text, &edit["range"]), edit["newText"].as_str().unwrap());
        }
        self.replace(name, &edited);
        edited
    }

    pub fn exit(&mut self) -> i32 {
        self.notify("exit", Value::Null);
        self.server.wait().unwrap().code().unwrap()
    }
}

impl Drop for Editor {
    fn drop(&mut self) {
        self.server.kill().ok();
        self.server.wait().ok();
    }
}

/// What most editors can do.
pub fn usual_capabilities() -> Value {
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({ "textDocument": {
        "codeAction": { "codeActionLiteralSupport": literals },
        "publishDiagnostics": { "relatedInformation": true },
    } })
}

pub fn frame(body: impl ToString) -> String {
    let body = body.to_string();
    format!("Content-Length: {}\r\n\r\n{body}", body.len())
}

pub fn range(start: (usize, usize), end: (usize, usize)) -> Value {
    let position = |(line, character)| json!({ "line": line, "character": character });
    json!({ "start": position(start), "end": position(end) })
}

/// The line and UTF-16 column of each byte offset at which an editor can put its cursor.
pub fn cursor_places(text: &str) -> Vec<(usize, (usize, usize))> {
    let (mut places, mut place) = (vec![(0, (0, 0))], (0, 0));
    for (offset, character) in text.char_indices() {
        place = match character {
            '\r' if text[offset..].starts_with("\r\n") => continue,
            '\r' | '\n' => (place.0 + 1, 0),
            _ => (place.0, place.1 + character.len_utf16()),
        };
        places.push((offset + character.len_utf8(), place));
    }
    places
}

/// The bytes of `text` that an LSP range covers.
pub fn bytes_of(text: &str, covered: &Value) -> std::ops::Range<usize> {
    let places = cursor_places(text);
    let offset = |end| places.iter().find(|it| range(it.1, it.1)[end] == covered[end]).unwrap().0;
    offset("start")..offset("end")
}
