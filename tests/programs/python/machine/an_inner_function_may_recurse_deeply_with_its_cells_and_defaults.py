def total(top):
    seen = []
    def down(n, step=1, *further):
        seen.append(n)
        return 0 if n >= top else n + len(further) + down(n + step, step, n)
    def up(n, step=2):
        return len(seen) if n >= top else up(n + step)
    return down(0), up(0)
print(total(300))
