from __future__ import annotations

# Importing `typing` for its own flag would add to CPython's time.
TYPE_CHECKING = False
if TYPE_CHECKING:
    import typing

GOODS = ["pen", "ink", "paper", "ruler", "compass"]
totals: dict[str, dict[str, typing.Any]] = {}
for number in range(40000):
    line = "%d; %s ;%d" % (number, GOODS[number * 7 % 5].upper(), number % 13)  # noqa: UP031
    order = dict(zip(("number", "good", "count"), [part.strip() for part in line.split(";")]))
    order.update(good=order["good"].lower(), code=order["number"].zfill(6))
    total = totals.setdefault(order["good"], {"count": 0, "last": ""})
    total["count"] += int(order["count"])
    total["last"] = order["code"]
for good, total in sorted(totals.items()):
    print(good.ljust(8), total["count"], total["last"])
