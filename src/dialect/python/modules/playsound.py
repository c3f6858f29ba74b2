"""Sounds, which are not played."""

from winsound import PlaySound as playsound  # type: ignore[attr-defined]  # noqa: F401
