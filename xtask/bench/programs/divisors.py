"""The loops of divisors.trl, step for step. They are in a function, where CPython is fastest."""


def main() -> None:
    total = number = 0
    while number < 3000:
        number += 1
        divisor = 0
        while divisor < number:
            divisor += 1
            left = number
            left %= divisor
            if left == 0:
                total += 1
    print(total)


main()
