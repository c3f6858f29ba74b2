SIDE = 200
distances = {(0, 0): 0}
waiting = {(0, 0): True}
while waiting:
    x, y = place = next(iter(waiting))
    del waiting[place]
    for step in (x + 1, y), (x, y + 1), (x - 1, y), (x, y - 1):
        if 0 <= step[0] < SIDE and 0 <= step[1] < SIDE and step not in distances:
            distances[step] = distances[place] + 1
            waiting[step] = True
print(max(distances.values()), sorted(distances, key=lambda place: (-distances[place], place[0]))[1])
