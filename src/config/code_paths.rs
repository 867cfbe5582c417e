//! Works out the paths that a configuration builds, as in `path.resolve(__dirname, 'src')`.

use std::path::{Path, PathBuf};

use super::code::ConfigCode;
use crate::semantic::{BinaryOp, BindingId, Call, Expr, NodeId};
use crate::source::normalize;

/// Bounds the work on one path, whose parts may be shared or refer to each other.
const STEPS: u32 = 128;
const MAX_BYTES: usize = 4096;

/// The text of an expression. A `file:` URL is given as its path.
pub(super) fn evaluate(code: &ConfigCode, node: NodeId) -> Option<String> {
    Evaluator { code, steps: STEPS, arguments: Vec::new() }.text(node)
}

struct Evaluator<'a> {
    code: &'a ConfigCode<'a>,
    steps: u32,
    /// What the parameters hold while the file's own functions are followed.
    arguments: Vec<(BindingId, String)>,
}

impl<'a> Evaluator<'a> {
    fn text(&mut self, node: NodeId) -> Option<String> {
        self.steps = self.steps.checked_sub(1)?;
        let model = &self.code.model;
        let node = model.origin(node);
        let text = match model[node].expr {
            Expr::String(text) => model[text].to_owned(),
            Expr::Template(parts) => self.texts(&model[parts])?.concat(),
            Expr::Binary { op: BinaryOp::Add, left, right } => self.texts(&[left, right])?.concat(),
            Expr::Name { binding: Some(binding), .. } => {
                self.arguments.iter().rfind(|(parameter, _)| *parameter == binding)?.1.clone()
            }
            Expr::Name { .. } => self.own_place(model.global_name(node)?.strip_prefix("__")?)?,
            Expr::Member { .. } => match model.member(node)? {
                (object, key) if self.code.spelling(object) == "import.meta" => {
                    self.own_place(key)?
                }
                (url, "pathname" | "href") => self.text(url)?,
                _ => return None,
            },
            Expr::Call(call) => self.result(&model[call])?,
            _ => return None,
        };
        (text.len() <= MAX_BYTES).then_some(text)
    }

    fn texts(&mut self, nodes: &[NodeId]) -> Option<Vec<String>> {
        nodes.iter().map(|&node| self.text(node)).collect()
    }

    fn own_place(&self, name: &str) -> Option<String> {
        match name {
            "dirname" => spelt(self.code.path.parent()?, false),
            "filename" | "url" => spelt(self.code.path, false),
            _ => None,
        }
    }

    fn result(&mut self, call: &Call) -> Option<String> {
        let model = &self.code.model;
        let arguments = self.texts(&model[call.arguments])?;
        if let Some(function) = model.function_at(call.callee) {
            let &[returned] = &model[model[function].returns] else { return None };
            let outer = self.arguments.len();
            let given = model[model[function].parameters].iter().zip(arguments);
            self.arguments.extend(given.filter_map(|(it, text)| Some((it.binding?, text))));
            let text = self.text(returned);
            self.arguments.truncate(outer);
            return text;
        }
        // A tool is taken to run in the directory of its configuration.
        let directory = self.code.path.parent()?;
        let ends_in_slash = |text: &String| text.ends_with('/');
        match (self.callee(call.callee)?, &arguments[..]) {
            (("path", "resolve"), parts) => {
                spelt(&parts.iter().fold(PathBuf::from(directory), |all, it| all.join(it)), false)
            }
            (("path", "join" | "normalize"), parts @ [.., last]) => {
                let joined = parts.join("/");
                let is_absolute = Path::new(&joined).is_absolute();
                if is_absolute {
                    spelt(Path::new(&joined), ends_in_slash(last))
                } else {
                    Some(joined)
                }
            }
            (("path", "dirname"), [path]) => spelt(Path::new(path).parent()?, false),
            (("url", "fileURLToPath"), [url]) => Some(url.clone()),
            (("url" | "", "URL"), [relative, base]) => {
                let base =
                    if ends_in_slash(base) { Path::new(base) } else { Path::new(base).parent()? };
                let is_directory = matches!(relative.rsplit('/').next(), Some("" | "." | ".."));
                spelt(&base.join(relative), is_directory)
            }
            (("process", "cwd"), []) => spelt(directory, false),
            (("require", "resolve"), [relative]) if relative.starts_with('.') => {
                spelt(&directory.join(relative), false)
            }
            (("require", "resolve"), [package]) => Some(package.clone()),
            _ => None,
        }
    }

    /// The module or global that a function belongs to, and its name there.
    fn callee(&self, callee: NodeId) -> Option<(&'a str, &'a str)> {
        let model = &self.code.model;
        let import = |node: NodeId| match model[node].expr {
            Expr::Name { binding, .. } => model.imported_from(binding?),
            _ => None,
        };
        let (owner, name) = if let Some(import) = import(callee) {
            (import.specifier, import.export?)
        } else if let Some((object, name)) = model.member(model.origin(callee)) {
            let required = || model.required_specifier(model.call_at(model.origin(object))?);
            let imported = import(object).map(|import| import.specifier);
            (imported.or_else(required).or_else(|| model.global_name(object))?, name)
        } else {
            ("", model.global_name(callee)?)
        };
        Some((owner.trim_start_matches("node:").trim_end_matches("/posix"), name))
    }
}

fn spelt(path: &Path, ends_in_slash: bool) -> Option<String> {
    Some(format!("{}{}", normalize(path).to_str()?, if ends_in_slash { "/" } else { "" }))
}
