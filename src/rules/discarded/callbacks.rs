//! The callbacks whose result is needed by the function that they are given to.

use crate::builtins::Shape;
use crate::rules::rule::{LinkedCall, LinkedFile};
use crate::semantic::infer::{At, Inference, Target};
use crate::semantic::{BindingId, Expr, FunctionId, NodeId, guesses};

/// What a callback's result is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    Predicate,
    Comparator,
    Key,
    Accumulator,
    Element,
}

pub struct Callback<'a, 'm> {
    pub site: LinkedCall<'a, 'm>,
    pub argument: NodeId,
    pub function: FunctionId,
}

/// Each function of the file that `is_suspect` picks and that is passed to a call, by name or on the spot.
pub fn callbacks<'a, 'm>(
    file: &LinkedFile<'a, 'm>,
    inference: &mut Inference<'m>,
    is_suspect: impl Fn(FunctionId) -> bool,
) -> Vec<Callback<'a, 'm>> {
    let model = file.model;
    let mut found = Vec::new();
    for (id, call) in model.calls_by_id() {
        for &argument in &model[call.arguments] {
            let value = model
                .binding_at(argument)
                .filter(|&it| !model[it].is_reassigned)
                .and_then(|it| model[it].init);
            if let Expr::Function(function) = model[value.unwrap_or(argument)].expr
                && is_suspect(function)
            {
                found.push(Callback { site: file.trace(id, inference), argument, function });
            }
        }
    }
    found
}

impl<'m> Callback<'_, 'm> {
    /// For a callback of a built-in, or of a library's function with the same name and form.
    pub fn purpose(&self) -> Option<Purpose> {
        let (model, call) = (self.site.model, self.site.call);
        let position = position_of(&self.site, self.argument)?;
        let name = match self.site.callee.target {
            Target::Builtin { member: Some(member), .. } => {
                let is_static = matches!(member.name(), "from" | "groupBy");
                let is_list = member.owner() == Shape::ARRAY || member.owner().name() == "Iterator";
                let takes_callback = is_list || is_static && !member.owner().is_instance();
                (takes_callback && position == usize::from(is_static)).then(|| member.name())?
            }
            Target::Library(export, _) if export.calls() == Some(position) => {
                model.last_name(call.callee)?
            }
            // Only a comparator has this form.
            Target::Other
                if self.site.callee.is_unknown()
                    && model[model[self.function].parameters].len() == 2 =>
            {
                model.member(call.callee).map(|it| it.1).filter(|&it| it == "sort")?
            }
            _ => return None,
        };
        // `Model.find((error, rows) => …)` is no array's.
        let first = model[model[self.function].parameters].first().and_then(|it| it.binding);
        if model[model[self.function].parameters].len() == 2
            && first.is_some_and(|it| guesses::is_error_name(&model[model[it].name]))
            && name == "find"
        {
            return None;
        }
        Some(match name {
            "filter" | "reject" | "find" | "findIndex" | "findLast" | "findLastIndex" | "some"
            | "every" => Purpose::Predicate,
            "sort" | "toSorted" => Purpose::Comparator,
            "groupBy" | "keyBy" | "sortBy" | "uniqBy" | "countBy" => Purpose::Key,
            "reduce" | "reduceRight" => Purpose::Accumulator,
            "map" | "flatMap" | "from" | "mapValues" => Purpose::Element,
            _ => return None,
        })
    }

    /// The parameter that receives it, where a function of the project is called.
    pub fn parameter(&self) -> Option<At<'m, BindingId>> {
        parameter_for(&self.site, self.argument).filter(|it| !it.get().is_reassigned)
    }
}

/// The callee's own variable for an argument.
pub fn parameter_for<'m>(site: &LinkedCall<'_, 'm>, argument: NodeId) -> Option<At<'m, BindingId>> {
    let (function, position) = (site.function()?, position_of(site, argument)?);
    let is_spread = |&it: &NodeId| matches!(site.model[it].expr, Expr::Spread(_));
    let parameter =
        function.model()[function.get().parameters].get(position).filter(|it| !it.is_rest)?;
    let is_in_place = !site.callee.arguments?.iter().take(position).any(is_spread);
    parameter.binding.filter(|_| is_in_place).map(|it| function.with(it))
}

fn position_of(site: &LinkedCall, argument: NodeId) -> Option<usize> {
    site.callee.arguments?.iter().position(|&it| it == argument)
}
