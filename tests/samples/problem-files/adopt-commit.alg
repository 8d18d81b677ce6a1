"""Adopt-commit for two values, after Aspnes and Ellen."""
values = [0, 1]
A = {v: register(False) for v in values}
proposal = register(None)
def allowed(inputs, outputs):
    for p, (kind, v) in outputs.items():
        assert v in inputs.values(), f"{p} returns {v}, which nobody proposed"
    committed = {v for kind, v in outputs.values() if kind == "commit"}
    if committed:
        assert {v for _, v in outputs.values()} == committed and len(committed) == 1, "coherence"
    if len(set(inputs.values())) == 1:
        assert all(kind == "commit" for kind, _ in outputs.values()), "convergence"
def propose(v):
    A[v].write(True)
    if proposal.read() is None:
        proposal.write(v)
    else:
        v = proposal.read()
    return ("adopt" if A[1 - v].read() else "commit"), v
