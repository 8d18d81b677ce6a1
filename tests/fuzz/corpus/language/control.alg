k = param(0x2)
registers = abs(~k) ** 2 % 5 + (1 << 2 >> 1) // 1
def f(a, b: int = n) -> int:
    global g
    g = a
    for i in range(a, b, 1):
        if 0 <= i < 2 != b and not read(i):
            continue
        elif i is None or i in [2]:
            break
    else:
        return choose({a, b})
def write(v):
    (a, b), c = x = [f(0), f(b=1, a=0)], r'\n' "\x41"
    while any(read(j) for j in range(2)):
        assert g, x
        break
    for w in {v, fresh()}:
        if w.owner != me:
            return
    update(int(me), max(1, 2))
def collect(): return [y for x in snapshot() if x for y in range(x)]
