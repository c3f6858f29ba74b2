from typing import Any

from show import show, spaced


def as_number(thing: Any) -> Any:
    """Gives the number that a text spells, if it spells one."""
    if isinstance(thing, list):
        return [as_number(item) for item in thing]
    if not isinstance(thing, str) or not thing.lstrip("+-.")[:1].isdigit():
        return thing
    try:
        return int(thing) if thing.isdigit() else float(thing)
    except ValueError:
        return thing


def is_numeric(thing: Any) -> bool:
    """Says whether it is a number, or a text that spells one."""
    return isinstance(as_number(thing), (int, float)) and not isinstance(thing, bool)


def as_word(thing: Any) -> Any:
    """Gives a number as text, and anything else as it is."""
    return str(show(thing)) if isinstance(thing, (int, float)) else thing


def caseless(thing: Any) -> Any:
    """Gives a text, or the texts in a list, in lower case."""
    if isinstance(thing, list):
        return [caseless(item) for item in thing]
    return thing.lower() if isinstance(thing, str) else thing


def joined(items: Any) -> str:
    """Gives one text of them all."""
    return "".join(spaced(item) for item in items)


def assembled(items: Any, like: Any) -> Any:
    """Gives the items as a list if `like` is one, and else as one text."""
    return items if isinstance(like, list) else joined(items)


def combined(first: Any, rest: Any) -> Any:
    """Puts a thing before a list or a text."""
    return [first, *rest] if isinstance(rest, list) else joined([first, rest])


def spliced(*things: Any) -> Any:
    """Gives one list of the lists' items and the other things."""
    return [item for thing in things for item in (thing if isinstance(thing, list) else [thing])]


def without(unwanted: Any, whole: Any) -> Any:
    """Gives a list or a text without a thing."""
    kept = [item for item in whole if item != unwanted]
    return "".join(kept) if isinstance(whole, str) else kept


def without_repeats(whole: Any) -> Any:
    """Keeps only the last of equal items."""
    kept = [item for after, item in enumerate(whole, 1) if item not in whole[after:]]
    return "".join(kept) if isinstance(whole, str) else kept


def starting_at(wanted: Any, whole: Any) -> Any:
    """Gives a list or a text from where a thing is first in it."""
    return whole[whole.index(wanted) :] if wanted in whole else whole[:0]


def tails(whole: Any) -> Any:
    """Gives what comes after each item."""
    return [whole[after:] for after in range(1, len(whole) + 1)]


def parsed(text: str) -> Any:
    """Gives the words of a text, with a list for what is in brackets."""
    unfinished: list[Any] = [[]]
    for word in text.replace("[", " [ ").replace("]", " ] ").split():
        if word == "[":
            unfinished.append([])
        else:
            item = unfinished.pop() if word == "]" else as_number(word)
            unfinished[-1].append(item)
    return unfinished[0]
