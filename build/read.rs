//! Reads the text format that `data/builtins/README.md` describes.

use crate::layout::{Effect, MemberKind, RHINO_SHELL, ShapeKind};
use crate::target::{Host, Hosts, Level, RhinoVersion};

pub struct Shape {
    pub name: String,
    pub kind: ShapeKind,
    pub parent: Option<String>,
    pub members: Vec<Member>,
}

pub struct Member {
    pub name: String,
    pub kind: MemberKind,
    pub type_name: String,
    pub effect: Effect,
    pub level: Level,
    pub hosts: Hosts,
    pub hosts_at_any_level: Hosts,
    pub rhino: u16,
    pub whole_arguments: u16,
}

pub fn shapes(text: &str) -> Result<Vec<Shape>, String> {
    let mut shapes: Vec<Shape> = Vec::new();
    for (index, line) in text.lines().enumerate().filter(|(_, line)| !line.starts_with('#')) {
        let fields: Vec<&str> = line.split_whitespace().collect();
        let understood = match shapes.last_mut() {
            Some(owner) if line.starts_with('\t') => {
                member(&fields).map(|member| owner.members.push(member))
            }
            _ => shape(&fields).map(|shape| shapes.push(shape)),
        };
        understood.ok_or_else(|| format!("cannot read line {}: {line}", index + 1))?;
    }
    Ok(shapes)
}

fn shape(fields: &[&str]) -> Option<Shape> {
    let [kind, name, parent @ ..] = fields else { return None };
    let kind = match *kind {
        "instance" => ShapeKind::Instance,
        "dom" => ShapeKind::Dom,
        "java-class" => ShapeKind::JavaClass,
        "java-interface" => ShapeKind::JavaInterface,
        "object" | "library" => ShapeKind::Single,
        _ => return None,
    };
    Some(Shape {
        name: name.to_string(),
        kind,
        parent: parent.first().map(|name| name.to_string()),
        members: Vec::new(),
    })
}

fn member(fields: &[&str]) -> Option<Member> {
    let [name, type_name, facts @ ..] = fields else { return None };
    let (name, kind) = match (name.strip_suffix("()"), name.strip_suffix('=')) {
        (Some(name), _) => (name, MemberKind::Function),
        (_, Some(name)) => (name, MemberKind::Writable),
        _ => (*name, MemberKind::Constant),
    };
    let mut member = Member {
        name: name.to_string(),
        kind,
        type_name: type_name.to_string(),
        effect: Effect::Other,
        level: Level::Es3,
        hosts: Hosts::ALL,
        hosts_at_any_level: Hosts::EMPTY,
        rhino: 0,
        whole_arguments: 0,
    };
    for fact in facts {
        match fact.split_once(':') {
            Some(("on", list)) => member.hosts = hosts(list)?,
            Some(("not", list)) => member.hosts = Hosts::ALL.without(hosts(list)?),
            Some(("always", list)) => member.hosts_at_any_level = hosts(list)?,
            Some(("rhino", release)) => member.rhino |= RhinoVersion::named(release)? as u16,
            None if *fact == "rhino-shell" => member.rhino |= RHINO_SHELL,
            Some(("whole", list)) => member.whole_arguments = positions(list)?,
            _ if fact.starts_with("es") => member.level = Level::named(fact)?,
            _ => member.effect = effect(fact)?,
        }
    }
    Some(member)
}

fn hosts(list: &str) -> Option<Hosts> {
    list.split(',').try_fold(Hosts::EMPTY, |hosts, name| match name {
        "modern" => Some(hosts | Hosts::MODERN),
        _ => Some(hosts | Host::named(name)?),
    })
}

fn positions(list: &str) -> Option<u16> {
    list.split(',').map(|position| 1_u16.checked_shl(position.parse().ok()?)).sum()
}

fn effect(name: &str) -> Option<Effect> {
    Some(match name {
        "computes" => Effect::None,
        "calls-back" => Effect::CallsBack,
        "validates" => Effect::Validates,
        "flushes" => Effect::FlushesLayout,
        "changes-this" => Effect::ChangesReceiver,
        "changes-first" => Effect::ChangesFirstArgument,
        _ => return None,
    })
}
