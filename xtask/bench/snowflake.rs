//! Computes the strokes of snowflake.logo, and writes where each ends.

use std::io::{BufWriter, Result, Write};

fn edge(size: f64, level: u32, heading: f64, at: &mut (f64, f64), out: &mut impl Write) -> Result<()> {
    if level == 0 {
        let (sin, cos) = heading.to_radians().sin_cos();
        *at = (at.0 + size * sin, at.1 + size * cos);
        return writeln!(out, "{:.2} {:.2}", at.0, at.1);
    }
    [0.0, -60.0, 60.0, 0.0].iter().try_for_each(|turn| edge(size / 3.0, level - 1, heading + turn, at, out))
}

fn main() -> Result<()> {
    let (mut at, mut out) = ((0.0, 0.0), BufWriter::new(std::fs::File::create("out")?));
    [0.0, 120.0, 240.0].iter().try_for_each(|&heading| edge(19683.0, 9, heading, &mut at, &mut out))?;
    out.flush()
}
