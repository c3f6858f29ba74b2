class Base:
    made = 0
    def name(self): return 'first'
class Heir(Base):
    def __init__(self): Base.made += 1
seen = []
for step in range(6):
    heir = Heir()
    seen.append((heir.made, Heir.made, heir.name(), bool(heir)))
    if step == 1: Base.name = lambda self: 'second'
    if step == 2: Heir.name, Heir.made = staticmethod(lambda: 'third'), 'own'
    if step == 3: Base.__bool__ = lambda self: False
    if step == 4: del Heir.name, Heir.made
print(seen)
