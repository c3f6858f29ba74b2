for n in [2**63, -(10**19), 10**38 + 7, -(2**128), 10**57 - 1]:
    print(n, repr(n) == f'{n}')
print([len(str(10**power - 1)) for power in range(458, 468)], str(2**1535)[::50])

