for n in [2**63 - 1, -2**64, 2**127 - 1]:
    print(n + 1, n * -3 // 7, n % 1000, (n << 1) >> 60, n ^ -1 == ~n, pow(n, 5, 2**61 - 1))
print(True & True, True ^ True, True | 2, pow(-2, 63, 1000), pow(5, 0, 1))
