"""Sounds, which are not played."""

import _runtime  # type: ignore[import-not-found]

SND_SYNC, SND_ASYNC, SND_NODEFAULT, SND_MEMORY, SND_LOOP, SND_NOSTOP, SND_PURGE = 0, 1, 2, 4, 8, 16, 64
SND_NOWAIT, SND_ALIAS, SND_FILENAME = 0x2000, 0x10000, 0x20000
MB_OK, MB_ICONHAND, MB_ICONQUESTION, MB_ICONEXCLAMATION, MB_ICONASTERISK = 0, 16, 32, 48, 64


def PlaySound(*_: object, **_named: object) -> None:
    _runtime.note("sounds are not played here")


Beep = MessageBeep = PlaySound
