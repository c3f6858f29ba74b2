class Slotted:
    __slots__ = ('x',)
class Giving:
    def __init__(self): return self
def after_except():
    try: int('x')
    except ValueError as error: pass
    return error
def slice_as_key(): {}[1:2] = 3
def beyond_slots(): Slotted().y = 2
for attempt in Giving, slice_as_key, beyond_slots, lambda: f"{'1234':,}", lambda: 'a' + 1:
    try: attempt()
    except Exception as error: print(type(error).__name__, error)
try: after_except()
except NameError as error: print(type(error).__name__)
