def same(items):
    return items
def sums(own):
    kept = [[1]]
    return own + [2], same(own) + [3], kept[0] + [4], [5] + own + own, own[:1] + own, own, kept
print(*sums([0]))
