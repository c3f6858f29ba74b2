class Box:
    def __init__(self, size=1):
        self.size = size
    def get(self, key):
        return key * self.size
    def lower(self):
        return 'own'
    def append(self, item):
        self.size += item
Box.area = property(lambda self: self.size ** 2, lambda self, area: setattr(self, 'size', area // 2))
box, word = Box(), 'abc'
box.append(2)
print(box.get(2), box.lower(), len(word))
box.area = 8
def len(thing):
    return 'mine'
print(box.size, len(word), hasattr({1}, 'get'))
