class Bag: pass
bags = [Bag() for _ in range(3)]
for bag, names in zip(bags, ['abc', 'cab', 'c']):
    for name in names:
        setattr(bag, name, name)
for round in range(2):
    for bag in bags:
        bag.c = [bag.c, None][round]
        bag.d = bag
        print(bag.c, bag.d is bag, getattr(bag, 'a', 0), hasattr(bag, 'b'), end='; ')
print()
