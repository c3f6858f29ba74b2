"""The program's own clock. Its zone is UTC."""

from __future__ import annotations

import typing as _t

from _time import (  # type: ignore[import-not-found]  # noqa: F401
    monotonic,
    monotonic_ns,
    perf_counter,
    perf_counter_ns,
    process_time,
    sleep,
    time,
    time_ns,
)

timezone = altzone = daylight = 0
tzname = ("UTC", "UTC")

_MONTHS = "January February March April May June July August September October November December"
_WEEKDAYS = "Monday Tuesday Wednesday Thursday Friday Saturday Sunday"


class struct_time:
    def __init__(self, parts: _t.Any) -> None:
        self._parts = tuple(parts)
        self.tm_year, self.tm_mon, self.tm_mday, self.tm_hour, self.tm_min, self.tm_sec = parts[:6]
        self.tm_wday, self.tm_yday, self.tm_isdst = parts[6:]

    def __getitem__(self, index: _t.Any) -> _t.Any:
        return self._parts[index]

    def __len__(self) -> int:
        return 9

    def __repr__(self) -> str:
        names = ["year", "mon", "mday", "hour", "min", "sec", "wday", "yday", "isdst"]
        return f"time.struct_time({', '.join(f'tm_{name}={part}' for name, part in zip(names, self._parts))})"


def _days(year: int, month: int, day: int) -> int:
    """Since the start of 1970. A year is taken to start in March, so that its leap day is its last."""
    year, month = divmod(12 * year + month - 3, 12)
    return 365 * year + year // 4 - year // 100 + year // 400 + (153 * month + 2) // 5 + day - 719469


def gmtime(seconds: float | None = None) -> struct_time:
    days, rest = divmod(int((time() if seconds is None else seconds) // 1), 86400)
    year = 1971 + int(days // 365.2425)
    while _days(year, 1, 1) > days:
        year -= 1
    month = max(month for month in range(1, 13) if _days(year, month, 1) <= days)
    date = (year, month, days - _days(year, month, 0))
    return struct_time((*date, rest // 3600, rest // 60 % 60, rest % 60, (days + 3) % 7, days - _days(year, 1, 0), 0))


localtime = gmtime


def mktime(t: _t.Any) -> float:
    return float(_days(t[0], t[1], t[2]) * 86400 + t[3] * 3600 + t[4] * 60 + t[5])


_SHORTHANDS = {"c": "%a %b %e %T %Y", "D": "%m/%d/%y", "x": "%m/%d/%y", "F": "%Y-%m-%d", "R": "%H:%M"}
_SHORTHANDS |= {"T": "%H:%M:%S", "X": "%H:%M:%S", "r": "%I:%M:%S %p"}


def strftime(format: str, t: _t.Any = None) -> str:
    year, month, day, hour, minute, second, weekday, yearday, _ = gmtime() if t is None else t  # type: ignore[misc]
    numbers = {"y": year % 100, "m": month, "d": day, "H": hour, "I": (hour - 1) % 12 + 1, "M": minute, "S": second}
    numbers |= {"U": (yearday + 6 - (weekday + 1) % 7) // 7, "W": (yearday + 6 - weekday) // 7}
    fields = {code: f"{number:02}" for code, number in numbers.items()}
    fields |= {"A": _WEEKDAYS.split()[weekday], "B": _MONTHS.split()[month - 1], "p": "AM" if hour < 12 else "PM"}
    fields |= {"a": fields["A"][:3], "b": fields["B"][:3], "Y": str(year), "e": f"{day:2}", "j": f"{yearday:03}"}
    fields |= {"w": str((weekday + 1) % 7), "u": str(weekday + 1), "Z": "UTC", "z": "+0000", "%": "%"}
    letters, text = iter(format), ""
    for letter in letters:
        code = next(letters, "") if letter == "%" else None
        if code is None:
            text += letter
        elif code == "-":
            text += fields.get(next(letters, ""), "").lstrip("0 ") or "0"
        else:
            text += strftime(_SHORTHANDS[code], t) if code in _SHORTHANDS else fields.get(code, "%" + code)
    return text


def strptime(string: str, format: str = "%a %b %d %H:%M:%S %Y") -> struct_time:
    found, rest, letters = {"Y": 1900, "m": 1, "d": 1, "H": 0, "M": 0, "S": 0}, string, iter(format)
    mismatch = ValueError(f"time data {string!r} does not match format {format!r}")
    for letter in letters:
        code = next(letters, "") if letter == "%" else "%"
        if code in "aAbBp":
            names = (_WEEKDAYS if code in "aA" else _MONTHS if code in "bB" else "AM PM").split()
            choices = [(name[: 3 if code.islower() else None], number) for number, name in enumerate(names, 1)]
        elif code == "%":
            choices = [(letter, 0)]
        else:
            digits = [rest[:length] for length in range(4 if code == "Y" else 2, 0, -1) if rest[:length].isdigit()]
            choices = [(text, int(text)) for text in digits]
        choices = [choice for choice in choices if rest.lower().startswith(choice[0].lower())]
        if not choices:
            raise mismatch
        rest, found["m" if code in "bB" else code] = rest[len(choices[0][0]) :], choices[0][1]
    year = 1969 + (found["y"] - 69) % 100 if "y" in found else found["Y"]
    hour = found["I"] % 12 + 12 * (found.get("p") == 2) if "I" in found else found["H"]
    parts = (year, found["m"], found["d"], hour, found["M"], found["S"])
    parsed = gmtime(mktime(parts))
    if rest or parsed[:6] != parts:
        raise mismatch
    return struct_time((*parsed[:8], -1))


def asctime(t: _t.Any = None) -> str:
    return strftime("%c", t)


def ctime(seconds: float | None = None) -> str:
    return asctime(gmtime(seconds))
