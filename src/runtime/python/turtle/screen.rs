//! The window that the turtles share.

use std::collections::BTreeMap;

use super::paint::Paint;
use super::shapes::{self, Parts};
use super::sheet::{Books, Sheet};
use super::state::{Artist, Turtle};
use super::{finite, graphics_error};
use crate::drawing::{Point, Rect};
use crate::runtime::fault::Result;
use crate::runtime::journal::Quirk;
use crate::runtime::python::modules::system::read_line;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::native::{Native, count, done, native, nothing};
use crate::runtime::python::protocols::exceptions::{exception, unsupported};
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::real;
use crate::runtime::value::{Instance, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use crate::scene::Scene;
use crate::source::{Problem, Span};

/// The display of which a window may ask for a share, and the usual shares.
const DISPLAY: Point = Point::new(1280.0, 1024.0);
const SHARES: [f64; 2] = [0.5, 0.75];

/// How many pixels of the window's width and height lie outside world coordinates.
const BORDER: f64 = 20.0;

#[derive(Clone, Copy, PartialEq)]
pub enum Mode {
    Standard,
    Logo,
    World,
}

const MODES: [(&str, Mode); 3] = [("standard", Mode::Standard), ("logo", Mode::Logo), ("world", Mode::World)];

pub struct Screen {
    sheet: Sheet,
    turtles: Vec<Turtle>,
    /// The objects of those that have been made since the screen was cleared.
    listed: Vec<Value>,
    pub anonymous: Option<Value>,
    object: Option<Value>,
    pub mode: Mode,
    /// Whether a colour's parts go up to 255, and not to 1.
    pub has_bytes: bool,
    pub shapes: BTreeMap<String, Parts>,
    first_background: Paint,
    background: Paint,
    window: Point,
    /// Whether the program gave the window's size in pixels, so that the window is the picture.
    is_framed: bool,
    center: Point,
    /// What can be scrolled to, which does not change the picture.
    region: [Value; 2],
    first_handler: Option<Span>,
}

pub static SCREEN: &[Native] = &[
    native("bgcolor(self *)", background),
    native("bgpic(self picname?)", |_, a| {
        if a[1].given().is_none_or(|name| string(name).is_ok_and(|name| &**name == "nopic")) {
            Ok(Value::text("nopic"))
        } else {
            Err(unsupported("an image as the background"))
        }
    }),
    native("clear clearscreen(self)", clear),
    native("reset resetscreen(self)", |m, _| reset(m)),
    native("setup(self width? height? startx? starty?)", set_up),
    native("screensize(self canvwidth? canvheight? bg?)", region),
    native("setworldcoordinates(self llx lly urx ury)", world_coordinates),
    native("window_width(self)", |m, _| Ok(count(m.screen().window.x as usize))),
    native("window_height(self)", |m, _| Ok(count(m.screen().window.y as usize))),
    native("mode(self mode?)", mode),
    native("colormode(self cmode?)", color_mode),
    native("tracer(self n? delay?)", |m, a| {
        pace(&mut m.screen().sheet.delay, &a[2]);
        Ok(pace(&mut m.screen().sheet.tracer, &a[1]))
    }),
    native("delay(self delay?)", |m, a| Ok(pace(&mut m.screen().sheet.delay, &a[1]))),
    native("register_shape addshape(self name shape?)", shapes::register),
    native("getshapes(self)", |m, _| {
        let names: Vec<Value> = m.screen().shapes.keys().map(|name| Value::text(&**name)).collect();
        m.world.meter.afford_items(16 * names.len()).map(|()| Value::array(names))
    }),
    native("turtles(self)", |m, _| {
        let listed = m.screen().listed.clone();
        m.world.meter.afford_items(listed.len()).map(|()| Value::array(listed))
    }),
    native("textinput(self title prompt)", |m, _| Ok(read_line(m)?.map_or(Value::Null, Value::text)))
        .waiting(),
    native("numinput(self title prompt default? minval? maxval?)", read_number).waiting(),
    native("title(self titlestring)", |m, a| {
        m.world.scene.drawing.title = Some(m.str(&a[1])?.to_string());
        Ok(Value::Null)
    }),
    native("update(self)", |m, _| {
        m.world.show_frame();
        Ok(Value::Null)
    }),
    native("mainloop done exitonclick(self)", |m, _| {
        let has_handlers = m.screen().first_handler.is_some();
        m.world.notify(|due| (due.frame, due.idle) = (true, has_handlers));
        Ok(Value::Null)
    }),
    native("bye(self)", nothing),
    native("listen(self xdummy? ydummy?)", nothing),
    native("onclick onscreenclick(self fun btn? add?)", handler),
    native("onkey onkeyrelease(self fun key)", handler),
    native("onkeypress(self fun key?)", handler),
    native("ontimer(self fun t?)", handler),
];

impl Screen {
    #[cold]
    fn new(scene: &Scene) -> Box<Screen> {
        let (background, is_framed) = (Paint::new(scene.background()), scene.window.asked_size.is_some());
        let window = scene.window.asked_size.unwrap_or(DISPLAY.scaled(Point::new(SHARES[0], SHARES[1])));
        Box::new(Screen {
            sheet: Sheet::BLANK,
            turtles: Vec::new(),
            listed: Vec::new(),
            anonymous: None,
            object: None,
            mode: Mode::Standard,
            has_bytes: false,
            shapes: shapes::standard().into_iter().collect(),
            first_background: background.clone(),
            background,
            window,
            is_framed,
            center: Point::ORIGIN,
            region: [count(400), count(300)],

            first_handler: None,
        })
    }

    /// Whether it is shown after each move, as it is until `tracer(0)`.
    pub fn updates_itself(&self) -> bool {
        self.sheet.tracer != 0
    }
}

impl World {
    /// The screen, which is made when it is first needed.
    #[inline(always)]
    fn screen_and_books(&mut self) -> (&mut Screen, Books<'_>) {
        let World { python, scene, clock, journal, meter, span, .. } = self;
        (
            python.screen.get_or_insert_with(|| Screen::new(scene)),
            Books { scene, clock, journal, meter, span: *span },
        )
    }

    /// Puts a turtle on the screen, and gives its number.
    pub(super) fn add_turtle(&mut self, object: &Value, mut turtle: Turtle) -> usize {
        let (screen, books) = self.screen_and_books();
        // Tk also has an item for its shape, and one for a line in motion.
        turtle.line = ([(); 3].map(|()| books.scene.new_item())[2], 1);
        screen.turtles.push(turtle);
        screen.listed.push(object.clone());
        screen.turtles.len() - 1
    }

    /// Makes the picture the window, if a Python program gave that a size.
    pub fn frame_screen(&mut self) {
        if let Some(Screen { is_framed, center, window, .. }) = self.python.screen.as_deref() {
            self.scene.frame_with(
                is_framed.then(|| Rect::spanning(*center - *window * 0.5, *center + *window * 0.5)),
            );
        }
    }

    pub fn idle_handlers(&self) -> Option<Problem> {
        let span = self.python.screen.as_ref()?.first_handler?;
        Some(Problem::note(span, "there are no keys, clicks or timers here, so no handler was called"))
    }

    /// The turtle with this number.
    #[inline(always)]
    pub fn artist(&mut self, index: usize) -> Artist<'_> {
        let (screen, books) = self.screen_and_books();
        Artist { turtle: &mut screen.turtles[index], index, sheet: &mut screen.sheet, books }
    }
}

impl Machine {
    #[inline]
    pub fn screen(&mut self) -> &mut Screen {
        self.world.screen_and_books().0
    }

    pub fn screen_object(&mut self) -> Value {
        let class = self.class(Kind::Screen);
        self.screen().object.get_or_insert_with(|| Value::Instance(Instance::new(class))).clone()
    }
}

pub fn handler(machine: &mut Machine, inputs: &[Value]) -> Result {
    let span = inputs[1].given().map(|_| machine.world.span);
    machine.screen().first_handler = machine.screen().first_handler.or(span);
    Ok(Value::Null)
}

fn background(machine: &mut Machine, inputs: &[Value]) -> Result {
    if inputs.len() == 1 {
        let screen = machine.screen();
        return Ok(screen.background.value(screen.has_bytes));
    }
    let paint = machine.paint(&inputs[1..])?;
    let has_marks = machine.world.scene.next_serial() > 0;
    machine.world.relies_on(Quirk::LateBackground, has_marks);
    machine
        .world
        .scene
        .set_background(paint.color.ok_or_else(|| graphics_error("the background needs a colour"))?);
    machine.screen().background = paint;
    Ok(Value::Null)
}

fn clear(machine: &mut Machine, _: &[Value]) -> Result {
    let white = machine.screen().first_background.value(false);
    let (screen, mut books) = machine.world.screen_and_books();
    books.erase(0, |_| true)?;
    (screen.anonymous, screen.has_bytes, screen.listed) = (None, false, Vec::new());
    (screen.sheet.tracer, screen.sheet.delay) = (Sheet::BLANK.tracer, Sheet::BLANK.delay);
    background(machine, &[Value::Null, white])
}

fn reset(machine: &mut Machine) -> Result {
    let mode = machine.screen().mode;
    for object in machine.screen().listed.clone() {
        let mut artist = machine.turtle(&object)?;
        (artist.turtle.mode, artist.turtle.east) =
            (mode, if mode == Mode::Logo { artist.turtle.full_circle / 4.0 } else { 0.0 });
        artist.reset().and(artist.books.meter.steps(100))?;
    }
    Ok(Value::Null)
}

fn mode(machine: &mut Machine, inputs: &[Value]) -> Result {
    let screen = machine.screen();
    let Some(name) = inputs[1].given() else { return Ok(Value::text(MODES[screen.mode as usize].0)) };
    let name = string(name)?.to_lowercase();
    screen.mode = MODES
        .into_iter()
        .find(|mode| mode.0 == name)
        .ok_or_else(|| graphics_error(format!("No turtle-graphics-mode {name}")))?
        .1;
    if screen.mode != Mode::World {
        (screen.sheet.scale, screen.center) = (Sheet::BLANK.scale, Point::ORIGIN);
    }
    reset(machine)
}

fn color_mode(machine: &mut Machine, inputs: &[Value]) -> Result {
    let screen = machine.screen();
    match inputs[1].given().map(real) {
        None => return Ok(if screen.has_bytes { count(255) } else { Value::Number(1.0) }),
        Some(Ok(most @ (1.0 | 255.0))) => screen.has_bytes = most == 255.0,
        _ => {}
    }
    Ok(Value::Null)
}

/// Sets the tracer or the delay, or else tells it.
fn pace(setting: &mut i64, value: &Value) -> Value {
    let Some(value) = value.given() else { return Value::Integer(*setting) };
    *setting = real(value).unwrap_or(0.0) as i64;
    Value::Null
}

/// A float from 0 to 1 is a share of the display.
fn set_up(machine: &mut Machine, inputs: &[Value]) -> Result {
    let side = |input: &Value, usual: f64, display: f64| match input.given() {
        None => Ok((usual * display, false)),
        Some(Value::Number(share @ 0.0..=1.0)) => Ok((share * display, false)),
        Some(pixels) => finite(pixels).map(|pixels| (pixels, true)),
    };
    let (width, height, asked) = (
        side(&inputs[1], SHARES[0], DISPLAY.x)?,
        side(&inputs[2], SHARES[1], DISPLAY.y)?,
        machine.world.scene.window.asked_size,
    );
    let screen = machine.screen();
    screen.window =
        asked.unwrap_or(Point::new(width.0.trunc().clamp(1.0, 1e6), height.0.trunc().clamp(1.0, 1e6)));
    screen.is_framed = asked.is_some() || width.1 || height.1;
    Ok(Value::Null)
}

fn region(machine: &mut Machine, inputs: &[Value]) -> Result {
    let region = &mut machine.screen().region;
    if inputs[1..].iter().all(|input| input.given().is_none()) {
        return Ok(Value::tuple(region.clone()));
    }
    for (side, input) in region.iter_mut().zip(&inputs[1..]) {
        *side = input.given().unwrap_or(side).clone();
    }
    done(inputs[3].given().map(|color| background(machine, &[Value::Null, color.clone()])).transpose())
}

fn world_coordinates(machine: &mut Machine, inputs: &[Value]) -> Result {
    if machine.screen().mode != Mode::World {
        mode(machine, &[Value::Null, Value::text("world")])?;
    }
    let (low, high) = (machine.point(&inputs[1], &inputs[2])?, machine.point(&inputs[3], &inputs[4])?);
    let (screen, books) = machine.world.screen_and_books();
    let size = screen.window - Point::new(BORDER, BORDER);
    let scale = Some(size.unscaled(high - low))
        .filter(|scale| scale.x.is_normal() && scale.y.is_normal())
        .ok_or_else(|| exception("ZeroDivisionError", "float division by zero"))?;
    (screen.region, screen.center) =
        ([size.x, size.y].map(|side| Value::Integer(side as i64)), low.towards(high, 0.5).scaled(scale));
    books.scene.rescale(scale.unscaled(std::mem::replace(&mut screen.sheet.scale, scale)));
    done(books.meter.items(books.scene.drawing.marks.len()))
}

/// Reads until a line is a number within the bounds. An empty line takes the default, and the input's end
/// cancels.
fn read_number(machine: &mut Machine, inputs: &[Value]) -> Result {
    let bounds =
        inputs[4].given().map_or(Ok(f64::MIN), real)?..=inputs[5].given().map_or(Ok(f64::MAX), real)?;
    while let Some(line) = read_line(machine)? {
        let number = if line.trim().is_empty() { real(&inputs[3]).ok() } else { line.trim().parse().ok() };
        if let Some(number) = number.filter(|number| bounds.contains(number)) {
            return Ok(number.into());
        }
    }
    Ok(Value::Null)
}
