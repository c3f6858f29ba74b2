long = 'a' * 16
print(sorted([long + 'b', long, long + 'a']) == [long, long + 'a', long + 'b'])
print(sorted([0.0, -1.5, -0.0, 2.5, -9.5]), sorted([1, 0.5, True, 1.0], reverse=True))
print(sorted([(1, 2, 'b'), (1, 2, 'a'), (-1, 9, 'c')]), sorted([('b', 1), ('a', 2), ('a', 1)]))
print(sorted([(1, 2), (1,), ()]), sorted(['bb', 'a', 'aa', 'b'], key=len, reverse=True))
