divisor = 3**200 + 1
print([(divisor * 12345 + rest) // divisor for rest in [-1, 0, 1, divisor - 1, divisor]], -divisor * 7 // (divisor + 1))
print(divisor % 1000003, -divisor % 1000003, divisor % -7, divisor // 10**18 % 1000, -divisor >> 310, 2**64, (-2)**63)
