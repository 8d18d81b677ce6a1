"""After Borowsky and Gafni."""
level = [register(n + 1) for _ in range(n)]
def allowed(inputs, outputs):
    for p, view in outputs.items():
        assert p in view and view <= inputs.keys()
        for q, other in outputs.items():
            assert view <= other or other <= view
            assert q not in view or other <= view
def decide():
    for r in range(n, 0, -1):
        level[me].write(r)
        seen = {j for j in range(n) if level[j].read() <= r}
        if len(seen) >= r:
            return seen
