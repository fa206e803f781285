//! What each global holds when a run first needs it.

use transom_frontend::builtins::{Global, Preset};
use transom_part::{PartKind, ScriptKind, Value as Plain};

use crate::fault::Outcome;
use crate::scene::{EMPTY_FILL, SOLID_FILL};
use crate::{Runtime, Value};

fn preset(preset: Preset) -> Plain {
    let grid = |numbers: &[f64], columns| Plain::grid(numbers.iter().copied().map(Plain::Number).collect(), columns);
    match preset {
        Preset::Number(number) => number.into(),
        Preset::Text => "".into(),
        Preset::Numbers(numbers, columns) => grid(numbers, columns),
        Preset::Zeros(rows, columns) => grid(&vec![0.0; rows * columns.max(1)], columns),
        Preset::Point => Plain::dictionary(["x", "y", "z"].map(|key| (key, 0.0.into()))),
        Preset::Dictionary => Plain::Dictionary(Vec::new()),
    }
}

impl Runtime<'_> {
    pub(crate) fn prepare_global(&mut self, global: Global) -> Outcome {
        if !self.known_globals.put(global.index()) {
            let value = self.initial(global);
            self.globals[global.index()] = self.heap.import(&value)?;
        }
        Ok(())
    }

    /// As the run was given it, whatever scripts have assigned since.
    pub(crate) fn given(&mut self, name: &str) -> Plain {
        let global = Global::named(name).expect("the runtime names only globals that exist");
        self.read_global(global);
        self.initial(global)
    }

    pub(crate) fn read_global(&mut self, global: Global) -> Value {
        if !self.outcomes.consulted.contains(&global) {
            self.outcomes.consulted.push(global);
        }
        self.globals[global.index()]
    }

    pub(crate) fn given_number(&mut self, name: &str) -> f64 {
        self.given(name).as_number().unwrap_or(0.0)
    }

    pub(crate) fn is_in_wall(&mut self) -> bool {
        let kind = self.given_number("GLOB_ELEM_TYPE");
        [PartKind::Window, PartKind::Door].iter().any(|in_wall| f64::from(*in_wall as u8) == kind)
    }

    /// Of the part that the run is for, or 0.
    pub(crate) fn size(&self, name: &str) -> f64 {
        let found = self.parameters.iter().find(|parameter| parameter.name.eq_ignore_ascii_case(name));
        found.and_then(|found| found.value.as_number()).unwrap_or(0.0)
    }

    fn initial(&mut self, global: Global) -> Plain {
        if let Some((_, value)) = self.options.globals.iter().rfind(|(given, _)| *given == global) {
            return value.clone();
        }
        let answer = self.host.global(global).and_then(|answer| answer.map_err(|misfit| self.warn(|| misfit)).ok());
        answer.unwrap_or_else(|| self.derived(global.name()).map_or_else(|| preset(global.preset()), Plain::Number))
    }

    /// For the globals that follow from the script, the part or other globals.
    fn derived(&mut self, name: &str) -> Option<f64> {
        let by_script = |in_model, in_list| match self.options.script {
            ScriptKind::ThreeD => in_model,
            ScriptKind::Properties => in_list,
            _ => 2.0,
        };
        Some(match name {
            "GLOB_SCRIPT_TYPE" => f64::from(self.options.script as u8),
            "GLOB_VIEW_TYPE" => by_script(3.0, 9.0),
            "GLOB_CONTEXT" => by_script(3.0, 6.0),
            "GLOB_ELEM_TYPE" => f64::from(PartKind::of(&self.part.ancestry) as u8),
            "GLOB_FILL_INDEX_SOLID" if self.options.script == ScriptKind::TwoD => SOLID_FILL.into(),
            "GLOB_FILL_INDEX_BACKGROUND" if self.options.script == ScriptKind::TwoD => EMPTY_FILL.into(),
            "SYMB_A_SIZE" => self.size("A"),
            "SYMB_B_SIZE" => self.size("B"),
            "SYMB_Z_SIZE" => self.size("ZZYZX"),
            "WALL_START_THICKNESS" | "WALL_END_THICKNESS" => self.given_number("WALL_THICKNESS"),
            "WALL_MIN_HEIGHT" | "WALL_MAX_HEIGHT" => self.given_number("WALL_HEIGHT"),
            _ => return self.of_opening(name.strip_prefix("WIDO_")?),
        })
    }

    /// The opening has no reveal, so it is the same on both sides of the wall.
    fn of_opening(&mut self, name: &str) -> Option<f64> {
        let (width, height) = (self.size("A"), self.size("B"));
        let measure =
            ["N_", "OPRSIDE_", "RSIDE_", "GROSS_"].iter().fold(name, |name, start| name.trim_start_matches(start));
        let value = match measure {
            "WIDTH" => width,
            "HEIGHT" => height,
            "SURF" | "SURFACE" => width * height,
            "VOLUME" => width * height * self.given_number("WALL_THICKNESS"),
            "SILL_HEIGHT" if measure != name => self.given_number("WIDO_SILL_HEIGHT"),
            "HEAD_HEIGHT" => self.given_number("WIDO_SILL_HEIGHT") + height,
            _ => return None,
        };
        self.is_in_wall().then_some(value)
    }
}
