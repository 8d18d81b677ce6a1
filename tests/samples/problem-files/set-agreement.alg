"""A wait-free attempt at 2-set agreement, which three processes cannot have."""
k = param(2)
values = range(n)
R = [register(None) for _ in range(n)]
def allowed(inputs, outputs):
    return set(outputs.values()) <= set(inputs.values()) and len(set(outputs.values())) <= k
def propose(i, v):
    R[i].write(v)
    return min(x for x in snapshot(R) if x is not None)
