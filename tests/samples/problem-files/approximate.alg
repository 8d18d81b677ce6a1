"""One round of approximate agreement halves the range."""
values = [0, 4]
R = [register(None) for _ in range(n)]
def allowed(inputs, outputs):
    lo, hi = min(inputs.values()), max(inputs.values())
    return all(lo <= v <= hi for v in outputs.values()) and max(outputs.values()) - min(outputs.values()) <= 2
def propose(v):
    R[me].write(v)
    seen = [x for x in snapshot(R) if x is not None]
    return (min(seen) + max(seen)) // 2
