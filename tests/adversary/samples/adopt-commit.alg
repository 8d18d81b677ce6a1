"""Adopt-commit, after Gafni (1998)."""
A = [register(None) for _ in range(n)]
B = [register(None) for _ in range(n)]


def allowed(inputs, outputs):
    assert all(v in inputs.values() for commit, v in outputs.values()), "not an input"
    assert len(set(inputs.values())) > 1 or all(commit for commit, v in outputs.values())
    committed = {v for commit, v in outputs.values() if commit}
    assert not committed or len({v for commit, v in outputs.values()}) == 1, "they differ"


def propose(v):
    A[me].write(v)
    seen = {R.read() for R in A} - {None}
    B[me].write((len(seen) == 1, v))
    votes = [x for x in [R.read() for R in B] if x is not None]
    sure = [value for alone, value in votes if alone]
    if len(sure) == len(votes):
        return (True, v)
    return (False, sure[0] if sure else v)
