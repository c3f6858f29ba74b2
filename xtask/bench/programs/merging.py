def merge_sort(items: list[int]) -> list[int]:
    if len(items) < 2:
        return items
    a, b = merge_sort(items[::2]), merge_sort(items[1::2])
    result, i, j = [], 0, 0
    while i < len(a) and j < len(b):
        if a[i] < b[j]:
            result.append(a[i])
            i += 1
        else:
            result.append(b[j])
            j += 1
    return result + a[i:] + b[j:]


numbers = [i * 7919 % 10007 for i in range(2000, 0, -1)]
for _ in range(19):
    merge_sort(numbers)
print(merge_sort(numbers)[999])
