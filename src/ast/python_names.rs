//! The names that Python's built-ins and standard modules have here. The parser checks a script against them, and the runtime
//! implements them: a test there holds the two together.

/// What a module or a class has, as words with spaces between them.
#[derive(Clone, Copy)]
pub(crate) struct Members {
    supported: &'static str,
    /// Those that it has in Python and not here.
    refused: &'static str,
}

impl Members {
    pub const fn refusing(refused: &'static str) -> Members {
        Members { supported: "", refused }
    }

    pub fn supported(self) -> impl Iterator<Item = &'static str> {
        self.supported.split_ascii_whitespace()
    }

    pub fn refused(self) -> impl Iterator<Item = &'static str> {
        self.refused.split_ascii_whitespace()
    }

    pub fn refuses(self, name: &str) -> bool {
        self.refused().any(|refused| refused == name)
    }
}

pub(crate) const BUILTINS: Members = Members {
    supported: "len enumerate zip next abs all any bin callable chr classmethod divmod exit quit filter format \
        getattr hasattr hash hex id eval input isinstance issubclass iter map max min oct ord pow print repr \
        reversed round setattr sorted staticmethod sum super object BaseException type int bool float \
        str list tuple dict set range slice property Exception SystemExit KeyboardInterrupt \
        GeneratorExit ArithmeticError AssertionError AttributeError EOFError ImportError LookupError \
        MemoryError NameError OSError IOError RuntimeError StopIteration SyntaxError TypeError \
        ValueError Warning OverflowError ZeroDivisionError FloatingPointError IndexError KeyError \
        FileNotFoundError FileExistsError PermissionError \
        UnboundLocalError NotImplementedError RecursionError ModuleNotFoundError __name__ __doc__ \
        NotImplemented",
    refused: "exec compile complex bytes bytearray memoryview globals locals vars dir help breakpoint ascii \
        delattr __import__",
};

pub(crate) const TURTLE: Members = Members {
    supported: "__init__ forward fd back backward bk left lt right rt goto setpos setposition setx sety \
        setheading seth home circle pos position xcor ycor heading towards distance degrees radians \
        penup pu up pendown pd down isdown pensize width speed resizemode showturtle st hideturtle ht \
        isvisible color pencolor fillcolor pen filling begin_fill end_fill dot write clear reset undo \
        undobufferentries setundobuffer shape shapesize turtlesize shearfactor tiltangle settiltangle \
        tilt shapetransform get_shapepoly stamp clearstamp clearstamps begin_poly end_poly get_poly \
        clone getturtle getpen getscreen onclick onrelease ondrag teleport fill poly _update _update_data",
    refused: "turtle undobuffer items currentLine stampItems",
};

pub(crate) const SCREEN: Members = Members {
    supported: "bgcolor bgpic clear clearscreen reset resetscreen setup screensize setworldcoordinates \
        window_width window_height mode colormode tracer delay register_shape addshape getshapes turtles \
        textinput numinput title update mainloop done exitonclick bye listen onclick onscreenclick onkey \
        onkeyrelease onkeypress ontimer no_animation save getcanvas",
    refused: "cv xscale yscale",
};

/// Beside these, it has each public method of a turtle and of the screen.
pub(crate) const TURTLE_MODULE: Members = Members {
    supported: "Screen Turtle Pen RawTurtle RawPen TurtleScreen _Screen Shape Vec2D Terminator \
        TurtleGraphicsError",
    refused: "Canvas ScrolledCanvas TK write_docstringdict",
};

pub(crate) const MATH: Members = Members {
    supported: "sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh sqrt cbrt exp exp2 expm1 log1p fabs \
        degrees radians log log2 log10 atan2 pow fmod remainder copysign ldexp floor ceil trunc modf \
        isfinite isinf isnan isclose hypot dist fsum prod gcd lcm isqrt factorial perm comb pi tau e inf \
        nan",
    refused: "erf erfc gamma lgamma frexp nextafter ulp",
};

/// The part of `random` that is not written in Python.
pub(crate) const RANDOM: Members = Members {
    supported: "random uniform randint randrange getrandbits choice shuffle seed _new_generator _select",
    refused: "",
};

/// The part of `time` that is not written in Python.
pub(crate) const TIME: Members = Members {
    supported: "sleep time monotonic perf_counter process_time time_ns monotonic_ns perf_counter_ns",
    refused: "",
};

pub(crate) const SYS: Members = Members {
    supported: "exit getrecursionlimit setrecursionlimit stdin stdout stderr maxsize argv path",
    refused: "executable float_info modules platform version version_info",
};

/// What the modules that are written in Python need of the machine.
pub(crate) const RUNTIME: Members = Members {
    supported: "fields lookup instance blank subclass address exists read note refuse",
    refused: "",
};

/// The modules that a script may import.
pub(crate) const PROVIDED: [&str; 18] = [
    "turtle",
    "math",
    "random",
    "colorsys",
    "time",
    "datetime",
    "itertools",
    "functools",
    "collections",
    "dataclasses",
    "enum",
    "copy",
    "string",
    "sys",
    "os",
    "typing",
    "winsound",
    "playsound",
];

/// Whether it is one of those, or one that they are made from.
pub(crate) fn is_provided(module: &str) -> bool {
    PROVIDED.contains(&module) || ["_builtins", "_patterns", "os.path", "posixpath"].contains(&module)
}

/// Python's other standard modules.
const STANDARD: &str = "abc argparse array ast asyncio atexit base64 bisect builtins calendar cmath cmd codecs \
    concurrent configparser contextlib csv ctypes curses decimal difflib doctest fileinput fnmatch fractions gc \
    getopt getpass glob gzip hashlib heapq html http idlelib imp importlib inspect io json keyword locale \
    logging msvcrt multiprocessing numbers operator pathlib pdb pickle platform pprint queue re sched secrets \
    select shelve shutil signal smtplib socket sqlite3 statistics struct subprocess tempfile textwrap \
    threading timeit traceback turtledemo types unicodedata unittest urllib uuid warnings \
    wave weakref webbrowser xml zipfile zlib";

/// Packages that turtle programs often use.
const PACKAGES: &str = "canvasvg colorama colorgram cv2 freegames keyboard matplotlib numpy pandas PIL \
    prettytable pygame pynput pytest requests scipy sketchpy svgpathtools sympy tkinter Tkinter tqdm";

fn package_of(module: &str) -> &str {
    module.split('.').next().unwrap_or(module)
}

pub(crate) fn is_standard(module: &str) -> bool {
    STANDARD.split_ascii_whitespace().chain(PROVIDED).any(|known| known == package_of(module))
}

/// Whether a module that is not here exists elsewhere, so that it is no file of the script's own that is missing.
pub(crate) fn exists_elsewhere(module: &str) -> bool {
    is_standard(module) || PACKAGES.split_ascii_whitespace().any(|known| known == package_of(module))
}

/// The names that a built-in module has, and those that it has only in Python.
pub(crate) fn members_of(module: &str) -> Option<(Vec<&'static str>, Vec<&'static str>)> {
    let members = match module {
        "math" => MATH,
        "_random" => RANDOM,
        "_time" => TIME,
        "_runtime" => RUNTIME,
        "sys" => SYS,
        "turtle" => TURTLE_MODULE,
        _ => return None,
    };
    let mut supported: Vec<_> = members.supported().collect();
    if module == "turtle" {
        supported.extend(SCREEN.supported().chain(TURTLE.supported()).filter(|name| !name.starts_with('_')));
    }
    Some((supported, members.refused().collect()))
}

/// The names that `Turtle` or `Screen` has, and those that it has only in Python.
pub(crate) fn members_of_class(class: &str) -> Option<(Vec<&'static str>, Vec<&'static str>)> {
    let members = match class {
        "Turtle" => TURTLE,
        "Screen" => SCREEN,
        _ => return None,
    };
    let fields = if class == "Screen" { &["canvwidth", "canvheight"][..] } else { &[] };
    Some((members.supported().chain(fields.iter().copied()).collect(), members.refused().collect()))
}
