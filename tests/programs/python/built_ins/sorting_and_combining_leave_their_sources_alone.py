from itertools import repeat
letters, odd, few = list('bZa0a'), {1, 3, 5, 7}, repeat('x', 3)
print(sorted(letters), letters, sorted('é b'), sorted(['b', 'ab']), next(few), list(few), list(few))
print(odd.intersection({3, 5, 7}, {1, 5, 7}), odd.difference({1}, [3]), odd.difference(odd), odd)
print(bin(0), bin(2**40 + 5), oct(64), hex(2**63 - 1), hex(-255), f'{5:b} {255:#x}')
