class Plain:
    def pop(self): return 'plain'
class Static:
    @staticmethod
    def pop(): return 'static'
class Shared:
    @classmethod
    def pop(cls): return cls.__name__
class Heir(Plain):
    def pop(self, then='!'): return super().pop() + then
class Stack(list): pass
own = Plain()
own.pop = lambda: 'own'
for _ in range(2):
    print([it.pop() for it in [Plain(), own, [1], Static(), {2}, Static, Shared, Shared(), Heir(), Stack([3]), Plain()]])
