class Base:
    def name(self): return 'base'
class Heir(Base):
    pass
def names(): return [each.name() for each in objects * 2]
objects = [Base(), Heir(), Heir()]
print(names())
Heir.name = lambda self: 'heir'
objects[2].name = lambda: 'own'
print(names())
del Heir.name, objects[2].name
Base.name = lambda self: 'new'
print(names())
def equalities(): return [a == b for a in objects[:2] for b in objects[:2]], objects.count(objects[0])
print(equalities())
Base.__eq__ = lambda self, other: True
print(equalities())
