//! Computes the strokes of snowflake.logo, and writes where each ends, in hundredths, as fast as plain code
//! can.

fn write(number: f64, out: &mut Vec<u8>) {
    let (mut rest, mut digits, mut start) = ((number.abs() * 100.0 + 0.5) as u64, [b' '; 24], 23);
    while rest > 0 || start > 20 {
        start -= 1;
        digits[start] = b'0' + (rest % 10) as u8;
        rest /= 10;
    }
    digits[start - 1] = b'-';
    out.extend_from_slice(&digits[start - usize::from(number < 0.0)..]);
}

fn edge(size: f64, level: u32, heading: f64, at: &mut (f64, f64), out: &mut Vec<u8>) {
    if level == 0 {
        let (sin, cos) = heading.to_radians().sin_cos();
        *at = (at.0 + size * sin, at.1 + size * cos);
        write(at.0, out);
        return write(at.1, out);
    }
    for turn in [0.0, -60.0, 60.0, 0.0] {
        edge(size / 3.0, level - 1, heading + turn, at, out);
    }
}

fn main() -> std::io::Result<()> {
    let (mut at, mut out) = ((0.0, 0.0), Vec::new());
    for heading in [0.0, 120.0, 240.0] {
        edge(19683.0, 9, heading, &mut at, &mut out);
    }
    std::fs::write("out", out)
}
