//! `jsvet rules` and `jsvet explain`.

use std::ffi::OsStr;
use std::io::{self, Write};

use clap::builder::{PossibleValue, TypedValueParser};
use clap::error::ErrorKind;
use clap::{Arg, Command};
use serde_json::{Value, json};

use super::{Console, Failure};
use crate::config::rules_named;
use crate::diagnostic::{RuleInfo, Safety};
use crate::report::write_json;
use crate::rules::catalog;

#[derive(clap::Args)]
pub struct Rules {
    /// How to print the list
    #[arg(long, default_value = "text")]
    format: ListFormat,
}

#[derive(Clone, Copy, clap::ValueEnum)]
pub enum ListFormat {
    Text,
    Json,
}

impl Rules {
    pub fn run(self, console: Console) -> Result<(), Failure> {
        console.print(|out| match self.format {
            ListFormat::Text => write_table(out),
            ListFormat::Json => {
                let rules: Value = catalog().iter().map(|rule| describe(rule)).collect();
                write_json(out, &json!({ "version": 1, "rules": rules }))
            }
        })
    }
}

fn write_table(out: &mut dyn Write) -> io::Result<()> {
    let width = catalog().iter().map(|rule| rule.name.len()).max().unwrap_or_default();
    let mut write_row = |[name, family, level, fix, summary]: [&str; 5]| {
        writeln!(out, "{name:width$}  {family:9}  {level:7}  {fix:6}  {summary}")
    };
    write_row(["RULE", "FAMILY", "LEVEL", "FIX", "FINDS"])?;
    for rule in catalog() {
        let fix = fix_name(rule).unwrap_or("-");
        write_row([rule.name, rule.family.name(), rule.severity.name(), fix, rule.summary])?;
    }
    Ok(())
}

fn describe(rule: &RuleInfo) -> Value {
    json!({
        "name": rule.name,
        "family": rule.family.name(),
        "severity": rule.severity.name(),
        "fix": fix_name(rule),
        "summary": rule.summary,
    })
}

fn fix_name(rule: &RuleInfo) -> Option<&'static str> {
    rule.fix.map(|safety| match safety {
        Safety::Safe => "safe",
        Safety::Unsafe => "unsafe",
    })
}

#[derive(clap::Args)]
pub struct Explain {
    /// A name from `jsvet rules`
    #[arg(value_parser = RuleParser, hide_possible_values = true)]
    rule: &'static RuleInfo,
}

impl Explain {
    pub fn run(self, console: Console) -> Result<(), Failure> {
        console.print(|out| out.write_all(self.rule.page.as_bytes()))
    }
}

/// Lists the rules for completion, and says which one a wrong name may stand for.
#[derive(Clone)]
struct RuleParser;

impl TypedValueParser for RuleParser {
    type Value = &'static RuleInfo;

    fn parse_ref(
        &self,
        _: &Command,
        _: Option<&Arg>,
        value: &OsStr,
    ) -> Result<Self::Value, clap::Error> {
        let name = value.to_string_lossy();
        let reason = match rules_named(catalog(), &name) {
            Ok(rules) if rules[0].name == name => return Ok(rules[0]),
            Ok(rules) => {
                let names = Vec::from_iter(rules.iter().map(|rule| format!("`{}`", rule.name)));
                format!("`{name}` is a family, which has {}", names.join(", "))
            }
            Err(reason) => reason,
        };
        Err(clap::Error::raw(ErrorKind::InvalidValue, reason))
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        Some(Box::new(catalog().iter().map(|rule| PossibleValue::new(rule.name))))
    }
}
