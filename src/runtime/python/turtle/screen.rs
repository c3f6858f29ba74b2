//! The window that the turtles share.

use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::Arc;

use super::shapes::{self, Parts};
use super::sheet::{Books, Sheet};
use super::state::{Artist, DELETED, Turtle};
use super::{finite, graphics_error};
use crate::drawing::{Bitmap, Point, Rect, Sprite};
use crate::runtime::fault::Result;
use crate::runtime::host::Asking;
use crate::runtime::journal::Quirk;
use crate::runtime::python::modules::system::read_line;
use crate::runtime::python::native::kinds::Kind;
use crate::runtime::python::native::{Native, count, done, native};
use crate::runtime::python::protocols::exceptions::exception;
use crate::runtime::python::protocols::string;
use crate::runtime::python::types::number::real;
use crate::runtime::value::{Instance, Value};
use crate::runtime::vm::Machine;
use crate::runtime::world::World;
use crate::scene::Scene;

use super::additions;
use super::handlers::{self, Handlers, Trigger};
use super::paint::Paint;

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
    object: Option<Rc<Instance>>,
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
    pub(super) handlers: Handlers,
    wallpaper: Option<Arc<Bitmap>>,
}

pub static SCREEN: &[Native] = &[
    native("bgcolor(self *)", background),
    native("bgpic(self picname?)", |m, a| {
        match a[1].given().map(string).transpose()? {
            None => {
                return Ok(Value::text(m.screen().wallpaper.as_ref().map_or("nopic", |bitmap| &bitmap.name)));
            }
            Some(name) if &**name == "nopic" => m.screen().wallpaper = None,
            Some(name) if m.screen().wallpaper.as_ref().is_some_and(|bitmap| bitmap.name == **name) => {}
            Some(name) => m.screen().wallpaper = Some(shapes::read_image(m, name)?),
        }
        Ok(Value::Null)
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
    native(
        "textinput(self title prompt)",
        |m, a| Ok(read_answer(m, &a[2])?.map_or(Value::Null, Value::text)),
    )
    .waiting(),
    native("numinput(self title prompt default? minval? maxval?)", read_number).waiting(),
    native("title(self titlestring)", |m, a| {
        m.world.scene.drawing.title = Some(m.str(&a[1])?.to_string());
        Ok(Value::Null)
    }),
    native("update(self)", handlers::update),
    native("mainloop done(self)", |m, _| handlers::wait(m, false)),
    native("exitonclick(self)", |m, _| handlers::wait(m, true)),
    native("bye(self)", handlers::close),
    native("listen(self xdummy? ydummy?)", |m, _| {
        m.screen().handlers.has_focus = true;
        Ok(Value::Null)
    }),
    native("onclick onscreenclick(self fun btn? add?)", |m, a| {
        handlers::on_mouse(m, a, Trigger::Press(None))
    }),
    native("onkey onkeyrelease(self fun key)", |m, a| handlers::on_key(m, a, false)),
    native("onkeypress(self fun key?)", |m, a| handlers::on_key(m, a, true)),
    native("ontimer(self fun t?)", handlers::on_timer),
    native("no_animation(self)", |m, _| {
        let (screen, tracer) = (m.screen_object(), m.screen().sheet.tracer);
        additions::context(m, &screen, [("tracer", Some(0)), ("tracer", Some(tracer))])
    }),
    native("save(self filename * overwrite?)", |m, _| additions::save(m)),
    native("getcanvas(self)", |m, _| Ok(Value::Instance(Instance::new(m.class(Kind::Canvas))))),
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

            handlers: Handlers::default(),
            wallpaper: None,
        })
    }

    pub fn scale(&self) -> Point {
        self.sheet.scale
    }

    /// Where a turtle is and which way it faces, for a debugger.
    #[cfg(feature = "workbench")]
    pub fn pose_of(&self, number: usize) -> String {
        self.turtles[number].pose.position.with_heading(self.turtles[number].heading())
    }

    /// Each turtle that is on it, after its number.
    pub(super) fn sprites(&self) -> impl Iterator<Item = (usize, Sprite)> {
        let is_cast = |turtle: &Turtle| turtle.shaped.is_some() && turtle.pen.is_shown && !turtle.is_retired;
        let is_only = self.turtles.iter().filter(|turtle| is_cast(turtle)).count() == 1;
        self.turtles.iter().enumerate().filter(|(_, turtle)| !turtle.is_retired).map(
            move |(number, turtle)| {
                let (sheet, parts) =
                    (&self.sheet, self.shapes.get(&*turtle.shape).map_or(&[][..], |parts| parts));
                let mut marks =
                    if turtle.pen.is_shown { shapes::figure(turtle, parts, sheet.scale) } else { Vec::new() };
                marks.retain(shapes::is_finite);
                let level = match turtle.shaped {
                    // An image is never raised, and `update` raises all others in turn.
                    Some(item) if shapes::is_image(parts) => (item, 0),
                    _ if sheet.tracer == 0 => (u64::MAX, number as u64),
                    _ if number == sheet.actor.0 => (u64::MAX, 0),
                    _ => sheet.levels[number],
                };
                let sprite = Sprite {
                    at: turtle.pose.position.scaled(sheet.scale),
                    heading: turtle.heading(),
                    shape: turtle.shape.to_string(),
                    is_visible: turtle.pen.is_shown,
                    is_actor: is_cast(turtle) && !marks.is_empty() && !(is_only && turtle.has_drawn),
                    is_active: number == sheet.actor.0,
                    marks,
                    level,
                    above: 0,
                };
                (number, sprite)
            },
        )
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
        screen.sheet.levels.push((0, 0));
        screen.sheet.raise(screen.turtles.len() - 1, books.scene.top_item());
        screen.turtles.len() - 1
    }

    /// The picture is the window, if the program gave that a size.
    pub fn dress_tk_scene(&mut self) {
        let Some(screen) = self.python.screen.as_deref() else { return };
        let window = Rect::spanning(screen.center - screen.window * 0.5, screen.center + screen.window * 0.5);
        self.scene.frame_with(screen.is_framed.then_some(window));
        let stage = &mut self.scene.drawing.stage;
        (stage.window, stage.wallpaper) = (Some(window), screen.wallpaper.clone());
        stage.unit = Some(screen.sheet.scale);
        stage.sprites = screen.sprites().map(|(_, sprite)| sprite).collect();
        self.meter.spend(20 * stage.sprites.len());
    }

    /// Whether the screen is shown after each move, as it is until `tracer(0)`.
    pub fn is_screen_live(&self) -> bool {
        self.python.screen.as_ref().is_none_or(|screen| screen.sheet.tracer != 0)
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

    /// The turtles stay, at their start and with fresh pens, and so do the units and the shapes that the program chose.
    pub fn wipe_screen(&mut self) {
        // Only a limit can stop it, and that stops what follows too.
        reset(self).ok();
        let screen = self.screen();
        (screen.background, screen.wallpaper) = (screen.first_background.clone(), None);
        (screen.sheet.tracer, screen.sheet.delay) = (Sheet::BLANK.tracer, Sheet::BLANK.delay);
        screen.handlers = Handlers::default();
    }

    pub fn screen_object(&mut self) -> Value {
        let class = self.class(Kind::Screen);
        let names = ["canvwidth", "canvheight"].map(|name| self.world.symbols.intern_static(name));
        let Screen { object, region, .. } = self.screen();
        let object = object.get_or_insert_with(|| Instance::new(class));
        names.into_iter().zip(region.clone()).for_each(|(name, side)| object.set_field(name, side));
        Value::Instance(object.clone())
    }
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
    machine.world.before_clearing(0.0)?;
    let white = machine.screen().first_background.value(false);
    let (screen, mut books) = machine.world.screen_and_books();
    books.erase(0, |_| true)?;
    (screen.anonymous, screen.has_bytes, screen.listed) = (None, false, Vec::new());
    (screen.sheet.tracer, screen.sheet.delay, screen.wallpaper) =
        (Sheet::BLANK.tracer, Sheet::BLANK.delay, None);
    screen.handlers.clear();
    for turtle in screen.turtles.iter_mut().rev().take_while(|turtle| !turtle.is_retired) {
        (turtle.is_retired, turtle.line.0) = (true, DELETED);
    }
    background(machine, &[Value::Null, white])
}

fn reset(machine: &mut Machine) -> Result {
    machine.world.before_clearing(0.0)?;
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
    machine.screen_object();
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

/// At the input's end a dialog is cancelled.
fn read_answer(machine: &mut Machine, prompt: &Value) -> Result<Option<String>> {
    let question = string(prompt).map_or(String::new(), |text| text.to_string());
    let answer = read_line(machine).inspect_err(|_| machine.world.host.asking = Asking::Dialog(question))?;
    if answer.is_none() && !machine.world.host.wants.events {
        machine.world.cancel_dialog("`None` as if it was cancelled")?;
    }
    Ok(answer)
}

/// Reads until a line is a number within the bounds. An empty line takes the default, and the input's end
/// cancels.
fn read_number(machine: &mut Machine, inputs: &[Value]) -> Result {
    let bounds =
        inputs[4].given().map_or(Ok(f64::MIN), real)?..=inputs[5].given().map_or(Ok(f64::MAX), real)?;
    while let Some(line) = read_answer(machine, &inputs[2])? {
        let number = if line.trim().is_empty() { real(&inputs[3]).ok() } else { line.trim().parse().ok() };
        if let Some(number) = number.filter(|number| bounds.contains(number)) {
            return Ok(number.into());
        }
    }
    Ok(Value::Null)
}
