//! Resolving a call to a compiled macro. The answer is kept at the call for the rest of the run.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use transom_frontend::builtins::Builtin;
use transom_frontend::ir::{Instruction, MacroCall, MacroForm};
use transom_frontend::{Input, Target, nearest};
use transom_part::{Parameter, Part, ScriptKind, Source, Storage, Value as Plain};

use super::plan::Plan;
use crate::fault::{Fault, Outcome, fail};
use crate::{Executable, Kind, Macro, Runtime, Script, Stop, Value};

/// What a run knows about a script that it has met.
#[derive(Default)]
pub(crate) struct Loaded {
    pub part: Arc<Part>,
    /// Counts the scripts of a run.
    pub number: u32,
    pub executable: Option<Arc<dyn Executable>>,
    pub script: Arc<Script>,
    /// It has no 2D script, so its stored symbol is drawn.
    pub shows_symbol: bool,
    /// It needs no transformations, attributes, cuts or groups of its own.
    pub only_computes: bool,
    pub literal_base: u64,
    /// For each input, its stored value. A loose script has none.
    pub defaults: Vec<Value>,
    /// For each CALL in it, the macros that it has led to. Cleared when the run ends, as recursion makes cycles.
    pub links: RefCell<Vec<Vec<Rc<Link>>>>,
}

pub(crate) struct Link {
    pub name: Box<str>,
    /// How later calls get their frame. `None` inside if they must go the long way too.
    pub plan: OnceCell<Option<Plan>>,
    pub callee: Rc<Loaded>,
    pub form: MacroForm,
    /// For each argument, the input that it goes to.
    pub targets: Vec<Option<u32>>,
    /// The inputs that get no argument.
    pub omitted: Vec<u32>,
    /// How many arguments at the start come from ALL.
    pub implied: usize,
    /// A loose script is compiled for the kinds of its arguments.
    shapes: Option<Vec<Shape>>,
}

type Shape = (Option<Storage>, u8);

/// A call that changes its macro or its arguments' kinds more often than this is resolved anew.
const MAX_LINKS: usize = 16;

/// The parameters that are variables, each with its input.
pub(crate) fn declared_inputs(parameters: &[Parameter]) -> impl Iterator<Item = (&Parameter, Input)> {
    parameters.iter().filter(|parameter| parameter.has_value()).map(|parameter| {
        let dimensions = match &parameter.value {
            Plain::Array(rows) => 1 + u8::from(matches!(rows.first(), Some(Plain::Array(_)))),
            _ => 0,
        };
        let storage = Some(parameter.kind.storage());
        (parameter, Input { name: parameter.name.clone(), storage, is_declared: true, dimensions })
    })
}

impl Runtime<'_> {
    fn shape(&self, value: Value) -> Shape {
        match (value.kind(), self.heap.list(value)) {
            (_, Some(list)) => (None, 1 + u8::from(list.columns > 0)),
            (Kind::Number, _) => (Some(Storage::Real), 0),
            (Kind::String, _) => (Some(Storage::String), 0),
            (Kind::Dictionary, _) => (Some(Storage::Dictionary), 0),
            _ => (None, 0),
        }
    }

    /// The input of a loose script for a variable preset to `value`.
    fn preset_input(&self, name: &str, value: Value) -> Input {
        let (storage, dimensions) = self.shape(value);
        Input { name: name.to_owned(), storage, is_declared: false, dimensions }
    }

    /// Compiles a part if the host has not yet, and gives the script its place in this run.
    pub(crate) fn load(&mut self, part: &Arc<Part>, target: &Target) -> Outcome<Rc<Loaded>> {
        let linked = self.host.link(part, target, self.meter);
        let known = linked.executable.as_ref().map(|executable| Arc::as_ptr(executable).addr());
        if let Some(loaded) = known.and_then(|key| self.loaded.get(&key)) {
            return Ok(loaded.clone());
        }
        for diagnostic in linked.diagnostics.iter() {
            self.adopt(diagnostic.clone());
        }
        let (Some(executable), Some(key)) = (linked.executable, known) else { return Err(Stop.into()) };
        let script = executable.script().clone();
        // Each function of native code has a page of its own. Both engines pay, so that they meet the limit alike.
        let pages = script.program.flow.segments.iter().map(|segment| segment.entries.len() << 12).sum::<usize>();
        self.meter.reserve(script.program.instructions.len() * size_of::<Instruction>() + pages + part.heap_bytes())?;
        script.globals.iter().try_for_each(|global| self.prepare_global(*global))?;
        let defaults = declared_inputs(&part.parameters).filter(|_| target.is_macro);
        let is_blank = |source: &Arc<Source>| {
            source.text.lines().all(|line| matches!(line.trim_start().bytes().next(), None | Some(b'!')))
        };
        let shows_symbol = target.script == ScriptKind::TwoD
            && part.symbol.is_some()
            && part.script(target.script).is_none_or(is_blank);
        let loaded = Rc::new(Loaded {
            shows_symbol,
            only_computes: script.only_computes && !shows_symbol,
            part: part.clone(),
            number: self.loaded.len() as u32,
            defaults: defaults.map(|(parameter, _)| self.heap.import(&parameter.value)).collect::<Outcome<_>>()?,
            literal_base: self.heap.add_literals(&script)?,
            links: RefCell::new(vec![Vec::new(); script.program.macro_calls.len()]),
            executable: Some(executable),
            script,
        });
        self.loaded.insert(key, loaded.clone());
        Ok(loaded)
    }

    /// `None` for a macro that is missing where that is only a warning.
    pub(super) fn link(&mut self, site: u32, name: Value, values: &[Value]) -> Outcome<Option<Rc<Link>>> {
        let caller = self.frame.loaded.clone();
        let fits = |link: &&Rc<Link>| {
            let same_shapes = |shapes: &Vec<Shape>| shapes.iter().zip(values).all(|(a, b)| *a == self.shape(*b));
            *link.name == *self.heap.text(name)
                && link.targets.len() == values.len()
                && link.shapes.as_ref().is_none_or(same_shapes)
        };
        if let Some(link) = caller.links.borrow()[site as usize].iter().find(fits) {
            return Ok(Some(link.clone()));
        }
        let name = self.heap.text(name).to_owned();
        let Some(part) = self.find_macro(&name)? else { return Ok(None) };
        let link = Rc::new(self.resolve(name, &part, &caller.script.program.macro_calls[site as usize], values)?);
        let known = &mut caller.links.borrow_mut()[site as usize];
        known.truncate(MAX_LINKS - 1);
        known.push(link.clone());
        Ok(Some(link))
    }

    pub(crate) fn find_macro(&mut self, name: &str) -> Outcome<Option<Arc<Part>>> {
        let found = self.host.find_macro(name, &self.frame.loaded.part).map_err(|diagnostic| {
            self.adopt(diagnostic);
            Fault::new(format!("the macro {name:?} cannot be read"))
        })?;
        if found.is_none() {
            let host = self.host;
            let advice = match self.options.allows_missing_macros {
                true => "",
                false => " (-L adds a library, and --missing-macros warn goes on without it)",
            };
            let message = || {
                let commands =
                    Builtin::EVERY.iter().filter(|builtin| !builtin.is_function()).map(|builtin| builtin.name());
                let meant = host.nearest_macro(name).map(|name| format!("{name:?}"));
                let meant = meant.or_else(|| nearest(name, commands).map(|command| format!("the command {command}")));
                let hint = meant.map(|meant| format!("; did you mean {meant}?"));
                format!("there is no macro {name:?}{}", hint.as_deref().unwrap_or(advice))
            };
            if !self.options.allows_missing_macros {
                fail!("{}", message());
            }
            self.warn(message);
            self.outcomes.has_missed_macro = true;
        }
        Ok(found.map(|Macro { part, doubt }| {
            doubt.into_iter().for_each(|doubt| self.warn(|| doubt));
            part
        }))
    }

    fn resolve(&mut self, name: String, part: &Arc<Part>, call: &MacroCall, values: &[Value]) -> Outcome<Link> {
        let by_position = call.form == MacroForm::ByOrder && !part.is_loose;
        let letters: Vec<Box<str>> = ('A'..='Z').take(values.len()).map(|letter| letter.to_string().into()).collect();
        let names = if call.form == MacroForm::Named { &call.names } else { &letters };
        let mut inputs: Vec<_> = declared_inputs(&part.parameters).map(|(_, input)| input).collect();
        let mut by_name: FxHashMap<_, _> =
            inputs.iter().zip(0..).map(|(input, index)| (input.name.to_ascii_uppercase(), index)).collect();
        for (name, value) in
            names.iter().zip(values).filter(|(_, value)| part.is_loose && value.kind() != Kind::Keyword)
        {
            let index = *by_name.entry(name.to_ascii_uppercase()).or_insert(inputs.len() as u32) as usize;
            match inputs.get_mut(index) {
                Some(earlier) => *earlier = self.preset_input(name, *value),
                None => inputs.push(self.preset_input(name, *value)),
            }
        }
        let mut targets: Vec<Option<u32>> = (0..values.len())
            .map(|argument| match by_position {
                true => (argument < inputs.len()).then_some(argument as u32),
                false => names.get(argument).and_then(|name| by_name.get(&name.to_ascii_uppercase()).copied()),
            })
            .collect();
        let is_unknown = |argument: &usize| targets[*argument].is_none() && values[*argument].kind() != Kind::Keyword;
        let unknown: Vec<_> = (call.implied..values.len()).filter(is_unknown).collect();
        if let Some(first) = unknown.first() {
            let listed: Vec<_> =
                unknown.iter().filter_map(|argument| names.get(*argument).map(|name| &**name)).collect();
            self.warn(|| match by_position || listed.is_empty() {
                true => format!("the macro {name:?} takes {first} arguments, and the rest are skipped"),
                false => format!("the macro {name:?} has no parameter {}; it is skipped", listed.join(", ")),
            });
        }
        // Of several arguments for one parameter the last wins, so that explicit pairs override ALL.
        let mut is_given = vec![false; inputs.len()];
        for target in targets.iter_mut().rev() {
            *target = target.filter(|input| !std::mem::replace(&mut is_given[*input as usize], true));
        }
        Ok(Link {
            name: name.into(),
            plan: OnceCell::new(),
            form: call.form,
            omitted: (0..inputs.len() as u32).filter(|input| !is_given[*input as usize]).collect(),
            targets,
            implied: call.implied,
            shapes: part.is_loose.then(|| values.iter().map(|value| self.shape(*value)).collect()),
            callee: self.load(part, &Target { script: self.script, is_macro: true, inputs })?,
        })
    }
}
