//! What the picture files hold.

use resvg::tiny_skia::Pixmap;
use turtlekit::RenderOptions;

use crate::support::*;

fn svg(from: &str, text: &str) -> String {
    run(from, text).drawing.to_svg(&RenderOptions::default())
}

fn pixels(from: &str, text: &str) -> Pixmap {
    Pixmap::decode_png(&run(from, text).drawing.to_png(&RenderOptions::default()).unwrap()).unwrap()
}

#[test]
fn consecutive_strokes_are_one_path_with_exact_corners() {
    let svg = svg("indent", "repeat 4\n\tforward 50\n\tright 90");
    assert_has(&svg, "d=\"M0 0L50 0L50 50L0 50L0 0\"");
    assert_eq!(svg.matches("<path").count(), 1);
}

#[test]
fn an_arc_stays_an_arc() {
    assert_has(&svg("indent", "arc 90 40"), "M0 0A40 40 0 0 1 40 40");
}

#[test]
fn thick_strokes_and_labels_lie_inside_the_margin() {
    for text in ["setpensize 60 fd 10", "setlabelheight 40 label [a long label, wide and high]"] {
        let picture = pixels("ucblogo", text);
        let is_ink = |x, y| picture.pixel(x, y).unwrap().red() > 0;
        let (width, height) = (picture.width(), picture.height());
        let ink: Vec<_> = (0..width)
            .flat_map(|x| (0..height).map(move |y| (x, y)))
            .filter(|&(x, y)| is_ink(x, y))
            .collect();
        assert!(ink.len() > 500);
        assert!(ink.iter().all(|&(x, y)| x > 4 && y > 4 && x < width - 4 && y < height - 4), "{text}");
    }
}

#[test]
fn an_empty_drawing_is_a_valid_picture() {
    let tree =
        resvg::usvg::Tree::from_str(&svg("indent", "right 90"), &Default::default(), &Default::default())
            .unwrap();
    assert!(tree.size().width() >= 1.0);
}

#[test]
fn a_programs_text_stays_text() {
    let svg = svg("ucblogo", "label \"|</text><script>&|");
    assert_has(&svg, "&lt;/text&gt;&lt;script&gt;&amp;");
}

#[test]
fn no_path_is_too_long_for_an_xml_parser() {
    let svg = svg("ucblogo", "repeat 100000 [fd 3.21 rt repcount]");
    assert!(svg.lines().all(|line| line.len() < 100_000) && svg.len() < 100_000 * 15);
}

#[test]
fn flags_set_size_and_colours() {
    let desk = Desk::with(&[("a.tg", "F 0.25")]);
    let svg = desk.turtle("svg a.tg --size 200x100 --background 255 --foreground 128").ok();
    assert_has_all(&svg, &["width=\"200\"", "height=\"100\"", "fill=\"#ffffff\"", "stroke=\"#808080\""]);
    assert!(!desk.turtle("svg a.tg --background none").ok().contains("<rect"));
    desk.turtle("render a.tg --size 200x100 --scale 2 -o a.png").ok();
    let picture = Pixmap::load_png(desk.path("a.png")).unwrap();
    assert_eq!((picture.width(), picture.height()), (400, 200));
}

#[test]
fn a_pgm_has_the_first_comment_and_the_pens_level() {
    let pgm = run("tg", "#A line\nC 200\nF 0.25").drawing.to_pgm(&RenderOptions::default()).unwrap();
    let (header, levels) = pgm.split_at(pgm.len() - 500 * 500);
    assert_eq!(String::from_utf8_lossy(header).replace("# ", "#"), "P5\n#A line\n500 500\n255\n");
    let row = |y: usize| levels[y * 500..][..500].iter().map(|&level| u32::from(level)).sum::<u32>();
    assert!(row(200).abs_diff(200) <= 2, "{}", row(200));
    assert_eq!(row(300), 0);
}

#[test]
fn an_animation_has_no_script_and_ends_as_the_still_picture() {
    let drawing = run("ucblogo", "setpensize 4 fd 40 pu rt 90 fd 10 pd setpc 4 arc 200 20").drawing;
    let mut options = RenderOptions::default();
    let still = drawing.to_svg(&options);
    options.animate = true;
    let animated = drawing.to_svg(&options);
    assert!(animated.contains("@keyframes") && !animated.contains("<script"));
    let [still, animated] = [still, animated].map(|svg| {
        let mut picture = Pixmap::new(100, 100).unwrap();
        let tree = resvg::usvg::Tree::from_str(&svg, &Default::default(), &Default::default()).unwrap();
        resvg::render(&tree, Default::default(), &mut picture.as_mut());
        picture
    });
    assert!(still == animated);
}
