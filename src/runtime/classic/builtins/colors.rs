//! The palette, and values taken as colours.

use rustc_hash::FxHashMap;

use crate::ast::{ColorScale, Colors, parse_number, unmasked};
use crate::drawing::Color;
use crate::runtime::fault::{Cause, ErrorCode, Fault, Result, bad_input};
use crate::runtime::journal::Quirk;
use crate::runtime::value::Value;
use crate::runtime::world::World;
use crate::source::Span;

#[derive(Default)]
pub struct NamedColors {
    /// The program's changes to the dialect's palette; `None` removes an entry.
    changes: FxHashMap<String, Option<Color>>,
    /// The values that last set these two, if any did.
    pub pen: Value,
    pub background: Value,
    /// The value that last set the flood colour, and that colour.
    pub flood: (Value, Option<Color>),
    pub font: Value,
}

impl NamedColors {
    pub fn flood_color(&self) -> Color {
        self.flood.1.unwrap_or(Color::BLACK)
    }
}

pub(super) fn apply(world: &mut World, operation: Colors, inputs: &[Value]) -> Result {
    match operation {
        Colors::Rgb => {
            let mut part = |index: usize| world.finite(&inputs[index]);
            let parts = [part(0)?, part(1)?, part(2)?];
            world.relies_on(Quirk::CLAMPED_COLOR, parts.iter().any(|part| !(-0.5..255.5).contains(part)));
            return Ok(Value::Color(Color::rounded(parts)));
        }
        Colors::Set => {
            let color =
                if world.is_javascript() { world.color(&inputs[1]) } else { world.mixed_color(&inputs[1]) }?;
            change(world, &inputs[0], Some(color))?;
        }
        Colors::Unset => change(world, &inputs[0], None)?,
        Colors::Reset => world.classic.colors.changes = FxHashMap::default(),
        Colors::Get if world.is_javascript() => {
            return Ok(world.named_color(&inputs[0])?.map_or(Value::EMPTY, |color| world.css_color(color)));
        }
        Colors::Get => {
            return Ok(world.named_color(&inputs[0])?.map_or(Value::EMPTY, |color| world.color_list(color)));
        }
        Colors::Has => return Ok(world.named_color(&inputs[0])?.is_some().into()),
    }
    Ok(Value::Nothing)
}

fn key(world: &mut World, name: &Value) -> Result<String> {
    world.meter.items(4)?;
    Ok(unmasked(&world.text(name)?).to_lowercase())
}

fn change(world: &mut World, name: &Value, color: Option<Color>) -> Result<()> {
    let key = key(world, name)?;
    let bytes = key.len() + 96;
    if world.classic.colors.changes.insert(key, color).is_none() { world.meter.keep(bytes) } else { Ok(()) }
}

impl World {
    pub fn color(&mut self, value: &Value) -> Result<Color> {
        match value {
            Value::Color(color) => Ok(*color),
            _ if !value.is_word() => self.mixed_color(value),
            _ => self.named_color(value)?.ok_or_else(|| self.not_a_color(value)),
        }
    }

    fn not_a_color(&self, value: &Value) -> Fault {
        if let Value::Text(name) = value
            && let problem = self.profile.palette.lacks(name, Span::NONE)
            && problem.help.is_some()
        {
            return Cause::Other(ErrorCode::BadInput, problem).into();
        }
        bad_input(self.profile.palette.wanted(), value)
    }

    fn mixed_color(&mut self, list: &Value) -> Result<Color> {
        let palette = &self.profile.palette;
        let parts = self.tuple(list, palette.wanted())?;
        if palette.scale == ColorScale::Percent && parts != [0.0; 3] {
            let is_wide = parts.iter().any(|&part| part > 100.0 + 1e-9);
            self.relies_on(if is_wide { Quirk::WideColorList } else { Quirk::PercentColorList }, true);
        }
        let most = 255.0 / palette.scale.factor();
        let is_clamped = parts.iter().any(|part| !(0.0..=most + 1e-9).contains(part));
        self.relies_on(Quirk::CLAMPED_COLOR, is_clamped && palette.scale != ColorScale::Percent);
        palette
            .mix(parts)
            .inspect(|&color| self.journal.mixed(color))
            .ok_or_else(|| bad_input(palette.wanted(), list))
    }

    fn named_color(&mut self, name: &Value) -> Result<Option<Color>> {
        let key = key(self, name)?;
        Ok(self
            .classic
            .colors
            .changes
            .get(&key)
            .copied()
            .unwrap_or_else(|| self.profile.palette.lookup(&key)))
    }

    pub fn color_list(&self, color: Color) -> Value {
        Value::numbers(self.profile.palette.parts(color))
    }

    /// Its name in the palette, or else its parts in hexadecimal.
    fn css_color(&self, color: Color) -> Value {
        Value::text(
            self.profile
                .palette
                .named
                .iter()
                .find(|row| row.1 == color)
                .map_or_else(|| color.to_string(), |row| row.0.into()),
        )
    }

    /// The name of a mode, in the dialect's letter case.
    pub fn setting_word(&self, name: &str) -> Value {
        Value::text(if self.is_javascript() { name.to_uppercase() } else { name.into() })
    }

    /// A colour's number if it was set by one, and else its list.
    pub fn color_as_set(&self, set_by: &Value, color: Color) -> Value {
        match (set_by, self.profile.palette.number_of(color)) {
            (Value::Text(name), _) if self.is_javascript() && parse_number(name).is_none() => set_by.clone(),
            _ if self.is_javascript() => self.css_color(color),
            (Value::Number(_), _) => set_by.clone(),
            (Value::Nothing, Some(number)) => number.into(),
            _ => self.color_list(color),
        }
    }
}
