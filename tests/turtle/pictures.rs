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
fn a_viewer_that_cannot_animate_shows_the_still_picture() {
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

#[test]
fn each_translucent_stroke_adds_its_ink() {
    let picture = pixels(
        "clike",
        "t = Turtle(); t.pen.color = Color(30, 0, 0, 0);\nfor (i = 0; i < 3; i++) { t.forward(50); t.rotate(180); }",
    );
    let darkest = picture.pixels().chunks(picture.width() as usize).map(|row| row[35].red()).min().unwrap();
    assert!((f64::from(darkest) - 255.0 * 0.7_f64.powi(3)).abs() < 3.0, "{darkest}");
}

#[test]
fn extreme_geometry_gives_a_picture_or_an_error() {
    let sizes = ["0", "1e-9", "1", "-7", "360", "3e4", "1e7", "1e9", "-1e15", "1e30"];
    let commands = [
        "arc # #",
        "fd #",
        "rt #",
        "setpensize abs #",
        "setxy # #",
        "setlabelheight 1 + abs # label \"a",
        "filled 4 [fd # rt 9 fd #]",
    ];
    let mut random = fastrand::Rng::with_seed(1);
    let mut command =
        || {
            commands[random.usize(..commands.len())]
                .split(' ')
                .map(|word| {
                    if word == "#" {
                        format!("({})", sizes[random.usize(..sizes.len())])
                    } else {
                        word.into()
                    }
                })
                .collect::<Vec<_>>()
                .join(" ")
        };
    let mut options = RenderOptions::default();
    options.width = Some(200);
    for text in std::iter::once("setpensize 2 arc 1 1e9 arc 1 1".into())
        .chain((0..120).map(|_| [(); 5].map(|()| command()).join(" ")))
    {
        for edge in ["", "wrap"] {
            let png = run("ucblogo", &format!("window {text} {edge}")).drawing.to_png(&options);
            assert!(
                png.map_or_else(
                    |error| error.message().contains("limit"),
                    |file| file.starts_with(b"\x89PNG")
                ),
                "{text}"
            );
        }
    }
}

#[test]
fn painting_is_bounded() {
    Desk::with(&[("a.lg", "setpensize 300 repeat 20000 [fd 3000 rt 179.3]")])
        .turtle("render a.lg -o a.png")
        .fails(1, "--max-paint");
}

#[test]
fn a_letter_that_no_font_has_is_a_warning() {
    Desk::with(&[("a.lg", "label \"a\u{10fff0}")]).turtle("render a.lg -o a.png").fails(0, "no font");
}

#[cfg(unix)]
#[test]
fn an_output_keeps_its_links_and_a_stream_is_added_to() {
    let desk = Desk::with(&[("a.lg", "fd 9"), ("old.svg", ""), ("log", "before\n")]);
    std::fs::hard_link(desk.path("old.svg"), desk.path("twin.svg")).unwrap();
    std::os::unix::fs::symlink("new.svg", desk.path("dangling.svg")).unwrap();
    for (written, seen) in [("old.svg", "twin.svg"), ("dangling.svg", "new.svg")] {
        desk.turtle(&format!("svg a.lg -o {written}")).ok();
        assert_has(&desk.read(seen), "<svg");
    }
    let log = std::fs::OpenOptions::new().append(true).open(desk.path("log")).unwrap();
    std::process::Command::new(TURTLE)
        .args(["svg", "-o", "/dev/stdout"])
        .arg(desk.path("a.lg"))
        .stdout(log)
        .status()
        .unwrap();
    assert!(desk.read("log").starts_with("before\n<svg"));
}

/// Tk moves 275 and 269 pixels.
#[test]
fn a_label_is_as_wide_as_in_its_font() {
    for (font, wanted) in [("Arial", 275.0), ("Times", 269.0)] {
        let text = format!(
            "from turtle import *\nwrite('Illicit Window 2024', True, font=('{font}', 24))\nprint(xcor())"
        );
        let moved: f64 = trace(&run("python", &text))["output"].as_str().unwrap().trim().parse().unwrap();
        assert!((moved - wanted).abs() < 5.0, "{font}: {moved}");
    }
}

#[test]
fn a_file_gets_the_format_that_its_name_says() {
    let desk =
        Desk::with(&[("class/a.lg", "repeat 4 [fd 120 rt 90] label \"hi"), ("class/b.draw", "arc 90 40")]);
    let start = |name: &str| std::fs::read(desk.path(name)).unwrap()[..4].to_vec();
    desk.turtle("svg class/a.lg -o a.png").ok();
    desk.turtle("render class -o pngs").ok();
    desk.turtle("render class --format pdf -o pdfs").ok();
    assert_eq!([start("a.png"), start("pngs/b.png"), start("pdfs/a.pdf")], [b"\x89PNG", b"\x89PNG", b"%PDF"]);
    assert!(!String::from_utf8_lossy(&std::fs::read(desk.path("pdfs/a.pdf")).unwrap()).contains("/Image"));
    assert_has(&desk.turtle("svg class/a.lg --grid").ok(), ">100</text>");
}

#[test]
fn a_vast_label_ends_soon() {
    let desk = Desk::with(&[
        ("long.py", "from turtle import *\nwrite('x' * 1000000)"),
        ("high.py", "from turtle import *\nwrite('xy', font=('Arial', 10 ** 9))"),
    ]);
    desk.turtle("render long.py -o a.png").fails(1, "painting limit");
    assert_has(&desk.turtle("render high.py --max-pixels 100000 -o a.png").stderr, "scaled down");
}
