//! Plots and GIFs.

use turtlekit::{PlotOptions, RenderOptions};

use crate::support::*;

/// The length with the pen down in millimetres, and the number of trails.
fn measure(svg: &str) -> (f64, usize) {
    let trails: Vec<Vec<f64>> = svg
        .split("points=\"")
        .skip(1)
        .map(|rest| {
            rest.split('"').next().unwrap().split([' ', ',']).map(|number| number.parse().unwrap()).collect()
        })
        .collect();
    let steps = trails.iter().flat_map(|numbers| numbers.windows(4).step_by(2));
    (steps.map(|step| (step[2] - step[0]).hypot(step[3] - step[1])).sum::<f64>().round(), trails.len())
}

fn plot(from: &str, text: &str, hatch: Option<f64>) -> String {
    let mut options = PlotOptions::default();
    (options.paper, options.margin, options.hatch) = ((120.0, 120.0), 10.0, hatch);
    run(from, text).drawing.to_plot(&options).unwrap().svg
}

#[test]
fn retraced_and_erased_ink_is_left_out() {
    let svg = plot("ucblogo", "repeat 12 [fd 30 bk 10 fd 30 rt 90]", None);
    assert_eq!(measure(&svg), (400.0, 1));
    assert_has_all(&svg, &["width=\"120mm\"", "inkscape:label=\"1 #000000\""]);
    assert!(!svg.contains("<rect"));
    assert_eq!(measure(&plot("ucblogo", "repeat 4 [fd 50 rt 90] penerase fd 50", None)), (300.0, 1));
}

#[test]
fn each_colour_is_a_layer_and_a_fill_hides_what_is_under_it() {
    let text = "from turtle import *\npu(); goto(0, 50); pd(); goto(100, 50); pu(); goto(0, 0)\nfillcolor('red'); begin_fill(); goto(50, 0); goto(50, 100); goto(0, 100); end_fill()";
    let svg = plot("python", text, None);
    assert_eq!((measure(&svg), svg.matches("groupmode").count()), ((350.0, 2), 2));
    assert_eq!(measure(&plot("python", text, Some(15.0))).0, 350.0 + 6.0 * 50.0);
}

#[test]
fn a_wide_outline_hides_the_edge_of_its_fill() {
    let text = "from turtle import *\npu(); goto(0, 10); pd(); fd(5); pu(); home(); pd()\nwidth(4); begin_fill(); circle(10); end_fill()";
    let (length, trails) = measure(&plot("python", text, None));
    assert_eq!((length, trails), ((100.0 * std::f64::consts::PI).round(), 1));
}

#[test]
fn a_plot_tells_its_lengths() {
    let outcome = Desk::with(&[("a.lg", "fd 10")]).turtle("svg a.lg --plot --paper a5 --margin 5");
    assert_has(&outcome.stderr, "200 mm with the pen down, and 0 mm with it up");
}

#[test]
fn a_label_is_plotted_in_single_strokes() {
    assert_eq!(measure(&plot("ucblogo", "label \"LZ", None)).1, 2);
    assert_has(&Desk::with(&[("a.lg", "label \"aか")]).turtle("svg a.lg --plot").stderr, "such as `か`");
}

const RAINBOW: &str = "from turtle import *\nimport colorsys\nwidth(4)\nfor i in range(360):\n    color(colorsys.hsv_to_rgb(i / 360, 1, 1)); fd(3); lt(1)";

#[test]
fn colours_go_to_the_nearest_pen() {
    let desk = Desk::with(&[("a.py", RAINBOW)]);
    assert_has(&desk.turtle("svg a.py --plot").stderr, "`--pens");
    assert_eq!(desk.turtle("svg a.py --plot --pens 4").ok().matches("groupmode").count(), 4);
    let svg = desk.turtle("svg a.py --plot --pens red,lime,blue").ok();
    let layers: Vec<f64> = svg.split("groupmode").skip(1).map(|layer| measure(layer).0).collect();
    assert_has_all(&svg, &["#ff0000", "#00ff00", "#0000ff"]);
    assert!(layers.len() == 3 && layers.iter().all(|length| (120.0..260.0).contains(length)), "{layers:?}");
}

#[test]
fn white_is_paper_but_for_lines_on_a_dark_screen() {
    let text = "from turtle import *\ndef box(y, top):\n    goto(0, y); begin_fill(); goto(100, y); goto(100, top); goto(0, top); end_fill()\npu(); fillcolor('red'); box(0, 100); fillcolor('white'); box(50, 100)";
    let svg = plot("python", text, Some(15.0));
    assert_eq!(svg.matches("groupmode").count(), 1);
    assert!(measure(&svg).0 <= 300.0 + 3.0 * 100.0);
    assert_has(&plot("ucblogo", "setbg 0 setpc 7 fd 10", None), "1 #000000");
}

#[test]
fn hatching_fills_a_dot_at_its_angle() {
    let desk = Desk::with(&[("a.py", "from turtle import *\ndot(100)")]);
    let svg = desk.turtle("svg a.py --plot --paper 120x120mm --margin 10 --hatch 2 --hatch-angle 90").ok();
    // The lines are as long as the dot's area over their distance, and its outline adds to that.
    assert!((3700.0..4400.0).contains(&measure(&svg).0), "{:?}", measure(&svg));
    assert_ne!(svg, desk.turtle("svg a.py --plot --paper 120x120mm --margin 10 --hatch 2").ok());
}

/// The pixels that a GIF's frames paint.
fn painted(from: &str, text: &str, options: &RenderOptions) -> Vec<[u8; 4]> {
    let mut reading = gif::DecodeOptions::new();
    reading.set_color_output(gif::ColorOutput::RGBA);
    let file = run(from, text).drawing.to_gif(options).unwrap();
    let frames = reading.read_info(&file[..]).unwrap().into_iter();
    frames.flat_map(|frame| frame.unwrap().buffer.as_chunks::<4>().0.to_vec()).collect()
}

#[test]
fn a_gif_has_the_colours_of_all_its_frames() {
    let mut options = RenderOptions::default();
    let hues: std::collections::HashSet<_> = painted("python", RAINBOW, &options).into_iter().collect();
    assert!(
        hues.len() > 200 && hues.iter().any(|&[red, green, blue, _]| red > 235 && green > 235 && blue < 20)
    );
    let covered = "setpensize 5 setpc 4 fd 100 setpensize 20 setpc 1 bk 100";
    assert!(painted("ucblogo", covered, &options).contains(&[255, 0, 0, 255]));
    options.transparent = true;
    assert_eq!(painted("ucblogo", covered, &options)[0][3], 0);
}

#[test]
fn a_gif_grows_to_the_finished_picture_in_the_time_asked() {
    let mut options = RenderOptions::default();
    options.duration = Some(1.5);
    let drawing = run("ucblogo", "setpensize 5 repeat 4 [setpc repcount fd 60 rt 90]").drawing;
    let (file, still) = (
        drawing.to_gif(&options).unwrap(),
        resvg::tiny_skia::Pixmap::decode_png(&drawing.to_png(&options).unwrap()).unwrap(),
    );
    let mut reading = gif::DecodeOptions::new();
    reading.set_color_output(gif::ColorOutput::RGBA);
    let (mut shown, mut delays) = (vec![0; still.data().len()], Vec::new());
    for frame in reading.read_info(&file[..]).unwrap().into_iter().map(Result::unwrap) {
        delays.push(frame.delay);
        for (index, pixel) in frame.buffer.chunks(4).enumerate().filter(|(_, pixel)| pixel[3] > 0) {
            let (x, y) = (
                frame.left as usize + index % frame.width as usize,
                frame.top as usize + index / frame.width as usize,
            );
            shown[4 * (y * still.width() as usize + x)..][..4].copy_from_slice(pixel);
        }
    }
    assert_eq!((delays.len(), delays[..29].iter().sum::<u16>()), (30, 150));
    assert!(shown.iter().zip(still.data()).all(|(a, b)| a.abs_diff(*b) < 24));
}
