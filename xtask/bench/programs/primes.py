def primes(limit: int) -> int:
    crossed = [False] * (limit + 1)
    found = 0
    for i in range(2, limit + 1):
        if not crossed[i]:
            found += 1
            multiple = i * i
            while multiple <= limit:
                crossed[multiple] = True
                multiple += i
    return found


print(primes(2000000))
