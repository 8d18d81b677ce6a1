d = {me: [0, 'a'], 2: {None}}
def write(v):
    d[me][0] += 1 if v else -1
    d[me].append(fresh())
    d[me].remove(d[me][-1])
    s = set(d.keys()) ^ {v} & {v, 1} - {2}
    s.add((1,)); s.discard(2); s.remove(me)
    update(0, {k: x for k, x in d.items() if k not in s} | dict(zip(s, d.values())))
def collect():
    xs = sorted(list(enumerate(reversed(snapshot()), 1)), reverse=True)[::-2] * 2
    return [xs.index(xs[0]), xs.count(0), d.get(1, 2), min(xs, default=0), sum([xs], []), tuple()]
