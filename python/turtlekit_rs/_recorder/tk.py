"""Stands in for `tkinter`, as far as the `turtle` module uses it. Its canvas keeps items and shows nothing."""

from __future__ import annotations

import dataclasses
import functools
import itertools
import os
import sys
import types
from collections.abc import Callable, Iterable
from typing import Any

from .clock import STEP, clock
from .measures import font_parts, hex_color, text_width


class TclError(Exception):
    pass


def checked_color(name: str) -> str:
    color = hex_color(name)
    if color is None:
        raise TclError(f'unknown color name "{name}"')
    return color


class Widget:
    def __init__(self, master: Widget | None = None, *_: object, **options: Any) -> None:
        self.master, self.tk = master, self
        self.options = {"bg": "white", "width": 378, "height": 265, **options}

    def config(self, **options: Any) -> None:
        self.options.update({key: value for key, value in options.items() if value is not None})

    def cget(self, key: str) -> Any:
        return self.options[key]

    def winfo_toplevel(self) -> Widget:
        return self.master.winfo_toplevel() if self.master else self

    def geometry(self, text: str) -> None:
        size = text.split("+")[0].split("-")[0]
        if size:
            self.options["width"], self.options["height"] = map(int, size.split("x"))

    def winfo_width(self) -> int:
        return int(self.winfo_toplevel().options["width"])

    def winfo_height(self) -> int:
        return int(self.winfo_toplevel().options["height"])

    def winfo_screenwidth(self) -> int:
        return 1280

    def winfo_screenheight(self) -> int:
        return 1024

    def winfo_rgb(self, name: str) -> tuple[int, ...]:
        return tuple(part * 257 for part in bytes.fromhex(checked_color(name)[1:7]))

    def after(self, milliseconds: float, handler: Callable[..., object] | None = None, *arguments: object) -> None:
        if handler is None:
            clock.advance(max(milliseconds / 1000, STEP))
        else:
            clock.set_timer(milliseconds / 1000, functools.partial(handler, *arguments))

    def after_idle(self, handler: Callable[[], object]) -> None:
        self.after(0, handler)

    def focus_force(self) -> None:
        clock.listens = True

    def mainloop(self) -> None:
        clock.wait()

    def _ignore(self, *_: object, **__: object) -> None:
        """There is no window to arrange, and no key or click ever comes."""

    configure = config
    attributes = bind = call = columnconfigure = destroy = grid = grid_forget = iconbitmap = pack = protocol = _ignore
    resizable = rowconfigure = set = tag_bind = tag_unbind = title = unbind = update = wm_protocol = _ignore
    xview = xview_moveto = yview = yview_moveto = _ignore


@dataclasses.dataclass
class Item:
    kind: str
    coordinates: list[float]
    options: dict[str, Any]


def flat(values: Iterable[Any]) -> list[float]:
    return [float(part) for value in values for part in (value if isinstance(value, (tuple, list)) else [value])]


class Canvas(Widget):
    def __init__(self, master: Widget | None = None, **options: Any) -> None:
        super().__init__(master, **options)
        self.items: dict[int, Item] = {}
        """From the bottom to the top."""
        self.serials = itertools.count(1)

    def _create(self, kind: str, coordinates: Iterable[Any], options: dict[str, Any]) -> int:
        serial = next(self.serials)
        self.items[serial] = Item(kind, flat(coordinates), {})
        self.itemconfigure(serial, **options)
        return serial

    def create_line(self, *coordinates: Any, **options: Any) -> int:
        return self._create("line", coordinates, {"fill": "black", **options})

    def create_polygon(self, *coordinates: Any, **options: Any) -> int:
        return self._create("polygon", coordinates, {"fill": "black", **options})

    def create_text(self, *coordinates: Any, font: Any = (), **options: Any) -> int:
        return self._create("text", coordinates, {"fill": "black", "font": font_parts(font), **options})

    def create_image(self, *coordinates: Any, **options: Any) -> int:
        return self._create("image", coordinates, options)

    def coords(self, serial: int, *coordinates: Any) -> list[float]:
        item = self.items.get(serial)
        if item and coordinates:
            item.coordinates = flat(coordinates)
        return item.coordinates if item else []

    def itemconfigure(self, serial: int, **options: Any) -> None:
        for key in ("fill", "outline"):
            if options.get(key):
                options[key] = checked_color(options[key])
        if serial in self.items:
            self.items[serial].options.update(options)

    itemconfig = itemconfigure

    def tag_raise(self, serial: int) -> None:
        if serial in self.items:
            self.items[serial] = self.items.pop(serial)

    def tag_lower(self, serial: int) -> None:
        self.items = {serial: self.items[serial], **self.items}

    def delete(self, serial: int | str) -> None:
        if isinstance(serial, int):
            self.items.pop(serial, None)
        elif serial == "all":
            self.items.clear()

    def type(self, serial: int) -> str | None:
        return self.items[serial].kind if serial in self.items else None

    def find_all(self) -> tuple[int, ...]:
        return tuple(self.items)

    def bbox(self, serial: int) -> tuple[float, ...]:
        """Only the place of a text: `adapt` measures it for a turtle that moves past it."""
        x, y = self.items[serial].coordinates
        return x, y, x + 2, y


class PhotoImage:
    def __init__(self, file: str | None = None, **_: object) -> None:
        if file and not os.path.isfile(file):
            raise TclError(f'there is no image file "{file}"')
        self.file = file

    def blank(self) -> None:
        """It has no pixels to clear."""


def ask(convert: Callable[[str], object], _title: str, prompt: str, **_: object) -> object:
    """A dialog reads standard input, and is cancelled at its end."""
    try:
        return convert(input(f"{prompt} "))
    except EOFError:
        return None


def install() -> None:
    """Puts this in the place of `tkinter`, and imports the `turtle` module on it."""
    dialogs, tkinter = types.ModuleType("tkinter.simpledialog"), types.ModuleType("tkinter")
    vars(dialogs).update(askstring=functools.partial(ask, str), askfloat=functools.partial(ask, float))
    vars(tkinter).update(
        {name: type(name, (Widget,), {}) for name in ("Tk", "Frame", "Scrollbar")},
        **{name: name.lower() for name in ("HORIZONTAL", "ROUND", "SUNKEN")},
        Canvas=Canvas,
        PhotoImage=PhotoImage,
        TclError=TclError,
        mainloop=clock.wait,
        simpledialog=dialogs,
    )
    sys.modules.update({"tkinter": tkinter, "tkinter.simpledialog": dialogs})
    adapt(__import__("turtle"))


def adapt(turtle: Any) -> None:
    """Hooks into what the canvas cannot tell apart: frames, the window's closing, and text that moves the turtle."""
    update, setup, write = turtle.TurtleScreen.update, turtle._Screen.setup, turtle.RawTurtle.write

    @functools.wraps(update)
    def end_frame(screen: Any) -> None:
        update(screen)
        if sys._getframe(1).f_code.co_name not in ("setup", "tracer", "setworldcoordinates"):
            clock.end_frame()

    @functools.wraps(setup)
    def set_window(screen: Any, *arguments: Any, **named: Any) -> None:
        setup(screen, *arguments, **named)
        screen.has_chosen_size = sys._getframe(1).f_code.co_name != "__init__"

    @functools.wraps(write)
    def write_and_move(
        pen: Any, arg: object, move: bool = False, align: str = "left", font: Any = ("Arial", 8)
    ) -> None:
        write(pen, arg, False, align, font)
        if move:
            share = {"left": 1, "center": 0.5, "right": 0}[align.lower()]
            pen.setx(pen.xcor() + share * text_width(str(arg), font_parts(font)) / pen.screen.xscale)

    turtle.TurtleScreen.update, turtle._Screen.setup, turtle.RawTurtle.write = end_frame, set_window, write_and_move
    turtle._Screen.bye = lambda _: clock.timers.clear()
