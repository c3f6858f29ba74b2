lines = []
for number in range(60000):
    name = f"item {number % 97:03d}"
    lines.append(f"{name},{number * 0.25:.2f},{'even' if number % 2 == 0 else 'odd'}")

totals: dict[str, float] = {}
for line in lines:
    name, price, kind = line.split(",")
    if kind.startswith("e"):
        totals[name.upper()] = totals.get(name.upper(), 0.0) + float(price)
print(max(sorted(totals.items(), key=lambda pair: pair[1])[:10]))
