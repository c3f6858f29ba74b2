SIDE = 220
land = {(x, y) for x in range(SIDE) for y in range(SIDE) if (x * x + y * y * 3 + x * y) % 7 < 4}
sizes = []
while land:
    shore, size = {land.pop()}, 0
    while shore:
        x, y = shore.pop()
        size += 1
        near = {(x + 1, y), (x - 1, y), (x, y + 1), (x, y - 1)} & land
        land -= near
        shore |= near
    sizes.append(size)
print(len(sizes), sorted(sizes, reverse=True)[:3])
