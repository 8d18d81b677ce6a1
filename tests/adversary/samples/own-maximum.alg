"""A max register with a register for each process. With short = 2, some share one."""
short = param(0)

best = [register(0) for _ in range(n - short)]


def write_max(v):
    mine = best[me % len(best)]
    if mine.read() < v:
        mine.write(v)


def read_max():
    return max(snapshot(best))
