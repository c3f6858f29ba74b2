for long in 3**90, -(3**90), 2**63, -(2**63) - 1:
    print(long > 0, 2**63 - 1 < long, -5 >= long, long == 0, 3 * long - long * 3, -7 + long - long, long**2 // long == long)
    print((long * 5 + 2) % long, (long * 5 + 2) % -long)
