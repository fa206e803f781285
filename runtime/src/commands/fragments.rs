//! The hand-drawn symbol that a part stores.

use std::sync::Arc;

use transom_frontend::builtins::{Builtin, Keyword};
use transom_part::{Fragment, Symbol};

use super::{Arguments, FUNCTIONS};
use crate::Runtime;
use crate::fault::{Outcome, fail};
use crate::scene::Level;

pub fn fragment(runtime: &mut Runtime, arguments: &Arguments) -> Outcome {
    let is_all = arguments.keyword(0) == Some(Keyword::All);
    let layer = if is_all { None } else { Some(arguments.integer(runtime, 0)?) };
    let uses_current = arguments.integer_or(runtime, 1, 0)? != 0;
    runtime.draw_symbol(layer, uses_current)
}

impl Runtime<'_> {
    fn fragments(&mut self) -> Outcome<Arc<[Fragment]>> {
        let part = self.frame.loaded.part.clone();
        let key = Arc::as_ptr(&part).addr();
        match &part.symbol {
            Some(Symbol::Xml(_)) if let Some(known) = self.scene.plan.fragments.get(&key) => return Ok(known.clone()),
            Some(Symbol::Xml(xml)) => {
                self.meter.reserve(16 * xml.len())?;
                match self.host.fragments(&part.name, xml) {
                    Ok(read) => return Ok(self.scene.plan.fragments.entry(key).or_insert(read.into()).clone()),
                    Err(cause) => fail!("{cause}"),
                }
            }
            Some(Symbol::Binary) => self.warn(|| {
                format!(
                    "{:?} stores its symbol as binary data that Transom cannot decode, and it is left out",
                    part.name
                )
            }),
            None => {}
        }
        Ok(Arc::default())
    }

    /// That of the running part: one layer of it, or all.
    pub(crate) fn draw_symbol(&mut self, layer: Option<i64>, uses_current: bool) -> Outcome {
        for fragment in self.fragments()?.iter().filter(|own| layer.is_none_or(|layer| layer == own.layer)) {
            self.meter.check()?;
            let (attributes, height) = (self.scene.attributes, self.scene.stack.len());
            // Its elements are in their own order.
            self.scene.attributes.level.get_or_insert(Level::Lines as u8);
            self.scene.plan.fragment_picture = fragment.picture.clone();
            let drawn = fragment.commands.iter().try_for_each(|(name, given)| {
                let builtin = Builtin::named(name).expect("the reader names only commands that exist");
                let mut values = given.iter().map(|value| self.heap.import(value)).collect::<Outcome<Vec<_>>>()?;
                match builtin {
                    Builtin::Pen | Builtin::LineType | Builtin::Fill if uses_current => return Ok(()),
                    Builtin::Poly2DB5 if uses_current => values[4] = f64::from(attributes.pen).into(),
                    _ => {}
                }
                FUNCTIONS[builtin as usize](self, &Arguments::made(builtin, &values)).map(drop)
            });
            (self.scene.attributes, self.scene.plan.fragment_picture) = (attributes, None);
            self.scene.stack.remove(height..self.scene.stack.len());
            drawn?;
        }
        Ok(())
    }
}
