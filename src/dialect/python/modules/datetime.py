"""Dates and times without zones, on the program's own clock."""

from __future__ import annotations

import time as _time
import typing as _t

_Any = _t.Any
MINYEAR, MAXYEAR = 1, 9999

# In microseconds.
_SECOND = 1_000_000
_DAY = 86400 * _SECOND
# The ordinal of the first day of 1970.
_EPOCH = 719163


class _Measured:
    """What is compared by a number of microseconds."""

    _micro = 0

    def _order(self, other: _Any, holds: _t.Callable[[int], bool]) -> _Any:
        is_alike = isinstance(other, type(self)) and isinstance(self, datetime) == isinstance(other, datetime)
        return holds(self._micro - other._micro) if is_alike else NotImplemented

    def __eq__(self, other: object) -> _Any:
        return self._order(other, lambda lead: lead == 0)

    def __lt__(self, other: object) -> _Any:
        return self._order(other, lambda lead: lead < 0)

    def __le__(self, other: object) -> _Any:
        return self._order(other, lambda lead: lead <= 0)

    def __hash__(self) -> int:
        return hash(self._micro)


class timedelta(_Measured):
    def __init__(
        self,
        days: float = 0,
        seconds: float = 0,
        microseconds: float = 0,
        milliseconds: float = 0,
        minutes: float = 0,
        hours: float = 0,
        weeks: float = 0,
    ) -> None:
        seconds += 60 * (minutes + 60 * (hours + 24 * (days + 7 * weeks)))
        self._micro = round(seconds * _SECOND + milliseconds * 1000 + microseconds)
        self.days = self._micro // _DAY
        self.seconds, self.microseconds = divmod(self._micro % _DAY, _SECOND)

    def total_seconds(self) -> float:
        return self._micro / _SECOND

    def __add__(self, other: _Any) -> _Any:
        return timedelta(0, 0, self._micro + other._micro) if isinstance(other, timedelta) else NotImplemented

    def __sub__(self, other: timedelta) -> _Any:
        return self + -other

    def __neg__(self) -> timedelta:
        return self * -1

    def __abs__(self) -> timedelta:
        return timedelta(0, 0, abs(self._micro))

    def __mul__(self, factor: float) -> timedelta:
        return timedelta(0, 0, self._micro * factor)

    __rmul__ = __mul__

    def __truediv__(self, other: _Any) -> _Any:
        return self._micro / other._micro if isinstance(other, timedelta) else timedelta(0, 0, self._micro / other)

    def __floordiv__(self, other: _Any) -> _Any:
        return self._micro // other._micro if isinstance(other, timedelta) else timedelta(0, 0, self._micro // other)

    def __bool__(self) -> bool:
        return self._micro != 0

    def __str__(self) -> str:
        days = f"{self.days} day{'s' * (abs(self.days) != 1)}, " if self.days else ""
        return days + str(_time_of(self._micro)).removeprefix("0")

    def __repr__(self) -> str:
        parts = [f"{name}={getattr(self, name)}" for name in ("days", "seconds", "microseconds") if getattr(self, name)]
        return f"datetime.timedelta({', '.join(parts) or 0})"


class _Moment(_Measured):
    """A date, a time of day, or both. Its `_micro` counts from the start of 1970."""

    _names: tuple[str, ...] = ()

    def replace(self, **changes: int) -> _Any:
        return type(self)(**({name: getattr(self, name) for name in self._names} | changes))

    def strftime(self, format: str) -> str:
        parts = [part.replace("%f", f"{self._micro % _SECOND:06}") for part in format.split("%%")]
        return _time.strftime("%%".join(parts), _time.gmtime(self._micro // _SECOND))

    def __format__(self, specification: str) -> str:
        return self.strftime(specification) if specification else str(self)

    def __repr__(self) -> str:
        parts = [getattr(self, name) for name in self._names]
        while self._names[len(parts) - 1].endswith("second") and parts[-1] == 0:
            parts.pop()
        return f"datetime.{type(self).__name__}({', '.join(map(str, parts))})"


class time(_Moment):
    _names = ("hour", "minute", "second", "microsecond")

    def __init__(self, hour: int = 0, minute: int = 0, second: int = 0, microsecond: int = 0) -> None:
        for name, part, end in zip(self._names, (hour, minute, second, microsecond), (24, 60, 60, _SECOND)):
            if not 0 <= part < end:
                raise ValueError(f"{name} must be in 0..{end - 1}")
        self.hour, self.minute, self.second, self.microsecond = hour, minute, second, microsecond
        self._micro = ((hour * 60 + minute) * 60 + second) * _SECOND + microsecond

    def isoformat(self) -> str:
        return self.strftime("%T.%f" if self.microsecond else "%T")

    __str__ = isoformat


_Time = time


def _time_of(micro: int) -> time:
    seconds = micro % _DAY // _SECOND
    return time(seconds // 3600, seconds // 60 % 60, seconds % 60, micro % _SECOND)


class date(_Moment):
    _names: tuple[str, ...] = ("year", "month", "day")

    def __init__(self, year: int, month: int, day: int) -> None:
        if not MINYEAR <= year <= MAXYEAR:
            raise ValueError(f"year {year} is out of range")
        if not 1 <= month <= 12:
            raise ValueError("month must be in 1..12")
        if not 1 <= day <= _time._days(year, month + 1, 1) - _time._days(year, month, 1):  # type: ignore[attr-defined]
            raise ValueError("day is out of range for month")
        self.year, self.month, self.day = year, month, day
        self._micro = _time._days(year, month, day) * _DAY  # type: ignore[attr-defined]

    @classmethod
    def _at(cls, micro: int) -> _Any:
        return cls(*[*_time.gmtime(micro // _SECOND)[:6], micro % _SECOND][: len(cls._names)])

    @classmethod
    def fromtimestamp(cls, timestamp: float) -> _Any:
        return cls._at(round(timestamp * _SECOND))

    @classmethod
    def today(cls) -> _Any:
        return cls.fromtimestamp(_time.time())

    @classmethod
    def fromordinal(cls, ordinal: int) -> _Any:
        return cls._at((ordinal - _EPOCH) * _DAY)

    @classmethod
    def fromisoformat(cls, text: str) -> _Any:
        whole, _, fraction = text.partition(".")
        parts = "".join(letter if letter.isdigit() else " " for letter in whole).split()
        if not 3 <= len(parts) <= len(cls._names):
            raise ValueError(f"Invalid isoformat string: {text!r}")
        return cls(*map(int, parts + [fraction.ljust(6, "0")[:6]] * bool(fraction)))

    def toordinal(self) -> int:
        return self._micro // _DAY + _EPOCH

    def timetuple(self) -> _Any:
        return _time.struct_time((*_time.gmtime(self._micro // _SECOND)[:8], -1))

    def weekday(self) -> int:
        return (self.toordinal() - 1) % 7

    def isoweekday(self) -> int:
        return self.weekday() + 1

    def ctime(self) -> str:
        return self.strftime("%c")

    def isoformat(self) -> str:
        return f"{self.year:04}-{self.month:02}-{self.day:02}"

    __str__ = isoformat

    def __add__(self, other: _Any) -> _Any:
        return self._at(self._micro + other._micro) if isinstance(other, timedelta) else NotImplemented

    __radd__ = __add__

    def __sub__(self, other: _Any) -> _Any:
        return self + -other if isinstance(other, timedelta) else timedelta(0, 0, self._micro - other._micro)


_Date = date


class datetime(date):
    _names = date._names + time._names

    def __init__(
        self, year: int, month: int, day: int, hour: int = 0, minute: int = 0, second: int = 0, microsecond: int = 0
    ) -> None:
        super().__init__(year, month, day)
        self.hour, self.minute, self.second, self.microsecond = hour, minute, second, microsecond
        self._micro += time(hour, minute, second, microsecond)._micro

    @classmethod
    def now(cls) -> _Any:
        return cls.today()

    utcnow = now

    @classmethod
    def combine(cls, day: _Date, of_day: _Time) -> _Any:
        return cls._at(day._micro // _DAY * _DAY + of_day._micro)

    @classmethod
    def strptime(cls, date_string: str, format: str) -> _Any:
        return cls(*_time.strptime(date_string, format)[:6])

    def date(self) -> _Date:
        return _Date(self.year, self.month, self.day)

    def time(self) -> _Time:
        return _time_of(self._micro)

    def timestamp(self) -> float:
        return self._micro / _SECOND

    def isoformat(self, sep: str = "T") -> str:
        return f"{self.date()}{sep}{self.time()}"

    def __str__(self) -> str:
        return self.isoformat(" ")
