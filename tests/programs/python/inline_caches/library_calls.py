import math

kept = []
for pair in enumerate("abcd"):
    if pair[0] % 2:
        kept.append(pair)
print(kept, pair)
for source in ([7, 8, 9], (n for n in [7, 8]), {"k": 1, "l": 2}, enumerate("xy"), []):
    for pair in enumerate(source, 5):
        print(pair, end=" ")
print()

for function in (math.sqrt, abs, str, int, len, math.exp, float):
    for value in (4.0, -4.0, 9, "12", " 1_0", 1000.0, True):
        try:
            print(repr(function(value)), end=" ")
        except (TypeError, ValueError, OverflowError) as error:
            print(type(error).__name__, end=" ")
    print()


class Other:
    sqrt = staticmethod(lambda x: "own")


for owner in (math, Other, math):
    print(owner.sqrt(2.25), end=" ")
for value in (5, -2.5, "é", True, None, 2**70):
    print(f"{value}|{value!r}|{value!s:>6}", "%s" % value, end=" ")
for value in (5, -2.5, True):
    print(f"{value:06.1f}", "%d" % value, end=" ")
print()

for a, b in ((True, 2), (2, False), (True, 2**63 - 1), (True, True), (0.5, True)):
    print(a + b, end=" ")
print(sum([2**53, 1, 2**62, 2**62]), sum([0.5, 0.25, 1, True]), "a,b,,é,".split(","), "aaa".split("aa"))


def box(left, top=1, *, width, height=4):
    return left, top, width, height


for _ in range(2):
    print(box(height=9, width=8, left=7), box(0, width=2), end=" ")
    try:
        box(top=2, width=3)
    except TypeError:
        print("left is missing")
