"""Obstruction-free consensus by racing counters, after Chandra (1996)."""
R = [register((0, None)) for _ in range(n)]


def propose(v):
    r = 1
    while True:
        R[me].write((r, v))
        seen = snapshot(R)
        top = max(s for s, w in seen)
        if r == top and all(w == v or s <= r - 2 for s, w in seen if s > 0) and r > 2:
            return v
        leaders = {w for s, w in seen if s == top}
        v = min(leaders)
        r = top + 1 if len(leaders) == 1 and r == top else top
