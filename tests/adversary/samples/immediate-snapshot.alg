"""The participating set, after Borowsky and Gafni (1993)."""
level = [register(n + 1) for _ in range(n)]


def allowed(inputs, outputs):
    for p, mine in outputs.items():
        assert p in mine, "a process misses itself"
        for q, theirs in outputs.items():
            assert mine <= theirs or theirs <= mine, "two sets are not ordered"
            assert q not in mine or theirs <= mine, "not immediate"


def decide():
    mine = n + 1
    while True:
        mine -= 1
        level[me].write(mine)
        levels = [R.read() for R in level]
        below = frozenset(j for j in range(n) if levels[j] <= mine)
        if len(below) >= mine:
            return below
