def grown(text):
    text = text + 'a' + 'b'
    return text
def second(_, row):
    return row
start, row = 'x' * 2, [1]
for _ in range(3):
    first, kept = grown(start), second(None, row)
    print(start, first, grown(first) + 'c', first, kept is row, ''.join(['a', 'é']), ''.join(list('abc')))
print('%.2f %.0f %.1f|%s' % (-0.001, 2.5, 1e20, 3), '{} {:>4} {:.1f}'.format(1, 'a', 0.25), {('a', (1, 2)): 1}[('a', (1.0, 2))])
