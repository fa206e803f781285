//! CALL: finding the macro, giving it its arguments, and running it in a frame of its own.

mod binding;
mod link;
mod plan;

use std::rc::Rc;

use transom_frontend::ir::Operand;

use link::Link;
pub(crate) use link::{Loaded, declared_inputs};
use plan::Plan;

use crate::fault::{Fault, Outcome, fail};
use crate::{Kind, Runtime, Value};

/// The stack that one script may use between two checks, and the size of a new one.
const STACK_MARGIN: usize = 256 << 10;
const STACK_SEGMENT: usize = 2 << 20;

impl Runtime<'_> {
    #[inline(never)]
    pub(crate) fn call_macro(&mut self, site: u32, operands: &[Operand]) -> Outcome {
        // A recursion of macros may have no loop to poll in. The operands are all in the frame.
        self.poll(self.frame.site)?;
        if self.depth >= self.options.limits.macro_depth as usize {
            return Err(Fault::limit(format!(
                "the macro depth passes its limit of {} (--max-macro-depth raises it)",
                self.depth
            )));
        }
        let (name, arguments) = (self.operand(operands[0]), &operands[1..]);
        let is_it = |link: &&Rc<Link>| match link.plan.get() {
            Some(Some(plan)) => {
                plan.name == Some(name) || name.kind() == Kind::String && *link.name == *self.heap.text(name)
            }
            _ => false,
        };
        let known = self.frame.loaded.links.borrow()[site as usize].iter().find(is_it).cloned();
        if let Some(link) = known.filter(|_| self.depth < self.frames.len())
            && let Some(Some(plan)) = link.plan.get()
            && self.follow(&link, plan, arguments)?
        {
            return self.run_spare_frame(&link.callee);
        }
        self.call_the_long_way(site, name, arguments)
    }

    #[inline(never)]
    fn call_the_long_way(&mut self, site: u32, name: Value, arguments: &[Operand]) -> Outcome {
        if name.kind() != Kind::String {
            fail!("a macro's name is a string, not {}", name.kind().described());
        }
        // An array is one argument here, and only the buffer spreads.
        let mut values = std::mem::take(&mut self.arguments);
        values.clear();
        for operand in arguments {
            match operand {
                Operand::Buffer { .. } => self.spread(*operand, &mut values)?,
                _ => values.push(self.operand(*operand)),
            }
        }
        let Some(link) = self.link(site, name, &values)? else {
            self.results.clear();
            return Ok(());
        };
        let mut frame = self.new_frame(link.callee.clone())?;
        self.bind(&mut frame, &link, &values)?;
        let projects = link.callee.script.projects;
        if projects {
            let parameters = self.called_with(&link, &values)?;
            self.scene.plan.macro_parameters.push(parameters);
        }
        self.arguments = values;
        link.plan.get_or_init(|| Plan::new(&link, name, arguments, self.frame.program(), &frame).filter(|_| !projects));
        match self.frames.get_mut(self.depth) {
            Some(spare) => *spare = frame,
            None => self.frames.push(frame),
        }
        let outcome = self.run_spare_frame(&link.callee);
        self.scene.plan.macro_parameters.pop_if(|_| projects);
        outcome
    }

    #[inline(always)]
    fn run_spare_frame(&mut self, callee: &Loaded) -> Outcome {
        std::mem::swap(&mut self.frame, &mut self.frames[self.depth]);
        self.depth += 1;
        let outcome = self.run_frame(callee);
        self.depth -= 1;
        self.meter.release(self.frame.bytes());
        self.frame.arrays.clear();
        if !std::mem::take(&mut self.frame.has_returned) {
            self.results.clear();
        }
        std::mem::swap(&mut self.frame, &mut self.frames[self.depth]);
        outcome
    }

    /// Runs the current frame's script, with transformations, attributes, cuts and groups of its own.
    #[inline(always)]
    pub(crate) fn run_frame(&mut self, loaded: &Loaded) -> Outcome {
        let Some(executable) = &loaded.executable else { return Ok(()) };
        let run = |runtime: &mut Self| match stacker::remaining_stack() {
            Some(left) if left >= STACK_MARGIN => executable.run(runtime, left),
            _ => stacker::grow(STACK_SEGMENT, || executable.run(runtime, stacker::remaining_stack().unwrap_or(0))),
        };
        if loaded.only_computes {
            return Ok(run(self)?);
        }
        let outer = self.scene.enter_script();
        run(self)?;
        if loaded.shows_symbol {
            self.draw_symbol(None, false).map_err(|fault| self.stop(fault))?;
        }
        self.leave_script(outer).map_err(|fault| self.stop(fault).into())
    }
}
