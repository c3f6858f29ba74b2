def f(a, b=2, *, c=3, d):
    return a, b, c, d
print(f(1, d=4), f(d=1, c=2, b=3, a=4), f(1, 5, d=0))
for call in (lambda: f(1), lambda: f(1, a=2, d=3), lambda: f(1, d=2, e=3)):
    try:
        call()
    except TypeError:
        print('refused')
