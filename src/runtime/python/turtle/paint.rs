//! Colours, in each way that Tk takes them.

use super::graphics_error;
use crate::drawing::{Color, misspelt_color};
use crate::runtime::fault::Result;
use crate::runtime::python::types::number::{integer, real};
use crate::runtime::value::{Real, Text, Value};
use crate::runtime::vm::Machine;

#[derive(Clone)]
pub struct Paint {
    /// The empty name has none.
    pub color: Option<Color>,
    name: Option<Text>,
}

impl Paint {
    pub fn new(color: Color) -> Paint {
        let name =
            [(Color::BLACK, "black"), (Color::WHITE, "white")].into_iter().find(|named| named.0 == color);
        Paint { color: Some(color), name: name.map(|named| Text::new(named.1)) }
    }

    pub fn is(&self, other: &Paint) -> bool {
        self.color == other.color && self.name.as_deref() == other.name.as_deref()
    }

    /// Its name if it was given by one, and otherwise its parts.
    pub fn value(&self, has_bytes: bool) -> Value {
        let part = |part: u8| Value::Number(f64::from(part) / if has_bytes { 1.0 } else { 255.0 });
        self.name
            .clone()
            .map_or_else(|| Value::tuple(self.color.unwrap_or(Color::BLACK).rgb.map(part)), Value::Text)
    }
}

impl Machine {
    /// A name, three numbers, or a sequence of three numbers.
    pub fn paint(&mut self, inputs: &[Value]) -> Result<Paint> {
        self.world.meter.steps(20)?;
        let parts = match inputs {
            [Value::Text(text)] => {
                self.world.meter.steps(40 + text.len())?;
                let color = Color::from_tk(text);
                if color.is_none() && !text.is_empty() {
                    self.world.meter.steps(50_000)?;
                    return Err(
                        graphics_error(format!("bad color string: {}", &**text)).help(misspelt_color(text))
                    );
                }
                return Ok(Paint { color, name: Some(text.clone()).filter(|text| !text.starts_with('#')) });
            }
            [one] if Real::of(one).is_none() && one.given().is_some() => &self.members(one)?[..],
            _ => inputs,
        };
        let (has_bytes, shown) =
            (self.screen().has_bytes, |machine: &mut Self| machine.repr(&Value::tuple(parts)));
        let [red, green, blue] = parts else {
            return Err(graphics_error(format!("bad color arguments: {}", shown(self)?)));
        };
        let level = |part| {
            if has_bytes {
                integer(part).map(|level| level as f64)
            } else {
                real(part).map(|share| (255.0 * share).round_ties_even())
            }
        };
        let levels = [level(red)?, level(green)?, level(blue)?];
        if levels.iter().all(|level| (0.0..=255.0).contains(level)) {
            self.world.journal.mixed(Color::rounded(levels));
            return Ok(Paint { color: Some(Color::rounded(levels)), name: None });
        }
        let help = if has_bytes {
            "each part goes from 0 to 255"
        } else {
            "each part goes from 0 to 1, or to 255 after `colormode(255)`"
        };
        Err(graphics_error(format!("bad color sequence: {}", shown(self)?)).help(Some(help.into())))
    }
}
