numbers = set()
for n in [40, 3, 99, 8, 17, 64, 5]:
    numbers.add(n)
    print([each for each in numbers])
numbers.discard(3)
numbers.add(35)
print(numbers, numbers.pop(), numbers.pop())
numbers.add(0)
print(numbers.pop(), numbers)
numbers -= {5, 35, 99}
numbers |= {(1, 2)}
print(len(numbers), {3, 1, 2} & {2, 3, 4, 5}, {1} < {1, 2}, {1, 3} <= {1, 2})
try:
    for each in numbers:
        numbers.add(each == 0)
except RuntimeError as error:
    print(error)
