"""Pieces of candidates, with the warnings that their runs should give.

They are written as in warning_cases.py.
"""

SETS = """
update(0, list({3, 1})[0])  #! order of a set

a, b = {1, 2}  #! order of a set
update(0, a - b)

update(0, list({1, 2, 3})[1])  #! order of a set

for i in set(range(n)):  #! order of a set
    update(i, v)

last = None
for x in {1, 2}:  #! order of a set
    last = x
update(0, last)

s = {1, 2}
update(0, s.pop())  #! order of a set

update(pick({0, 1}), v)
---
def pick(s):
    for x in s:  #! order of a set
        return x

update(0, {x: i for i, x in enumerate({4, 5})})  #! order of a set

view.add(v)
update(0, {w.owner: w for w in view})  #! order of a set
---
view = set()

a = next(iter({1, 2}))  #! order of a set
total = sum(x * x for x in {3, 4})
b = list({5, 6})[-1]  #! order of a set
update(0, (a, total, b))

first = list({3, 1})[0]
update(0, (next(iter({v})), sorted({3, 1})[0], list({1, 2}) == list({1, 2})))

view.add(v)
best, total, owners, top, found = {}, 0, set(), v, False
for w in view:
    if w.owner not in best or w > best[w.owner]:
        best[w.owner] = w
for w in view:
    total += 1
    owners.add(w.owner)
    top = max(top, w)
    if w == v:
        found = True
        break
latest = {w.owner: w for w in newest(view)}
mine = [w for w in newest(view) if w.owner == me][0]
update(0, (best, owners, top, found, latest, mine))
update(1, choose(list(view)))
---
view = set()

todo, total = {1, 2, 3}, 0
while todo:
    total += todo.pop()
update(0, total)
"""

DICTS = """
update(0, list({3: 0, 1: 0})[0])  #! order of a dict

update(0, list({1: 0, 3: 0})[0] + list({j: 0 for j in range(n)})[0])

update(0, next(iter({1: 0, 3: 0, 2: 0})))

d = {1: 0, 2: 0}
del d[1]
d[1] = 0
update(0, d.popitem())  #! order of a dict

d = {2: 5, 1: 6}
update(0, dict(zip(d.keys(), d.values())))

d = {2: 5} | {1: 6}
update(0, list(d.keys())[0])  #! order of a dict

d = defaultdict(list)
d[2].append(0)
d[1].append(0)
update(0, list(d.items())[0][0])  #! order of a dict

d = dict(b=1, a=2)
e = {**d}
update(0, list(e.values())[0])  #! order of a dict
"""

TIES = """
update(0, max({1, 2}, key=lambda x: 0))  #! keys tie

update(0, sorted({1, 2, 3}, key=lambda x: x % 2)[-1])  #! keys tie

update(0, Counter([2, 1]).most_common(1))  #! keys tie

update(0, (max({1, 2}, key=lambda x: -x), max([2, 1], key=lambda x: 0)))

update(0, (Counter([1, 2]).most_common(1), Counter([2, 1, 1]).most_common(1)))
"""

ACROSS_STEPS = """
xs = [x for x in {0, 1}]  #! order of a set
read(0)
update(xs[0], v)

xs = [x for x in {0, 1}]
read(0)
update(0, sum(xs))
update(1, list({1, 2}))

update(0, list({0, 1}))  #! order of a set
update(1, read(0)[0])

total = 0
for x in {1, 2}:
    read(0)
    total += x
update(0, total)

d = {j: read(j) for j in range(n)}
read(0)
update(0, max(d, key=lambda j: 0))

d = {j: read(j) for j in (1, 0)}
update(0, list(d)[0])  #! order of a dict

update(0, {"b": 1, "a": 2})
update(1, list(read(0).values())[0])  #! order of a dict

update(0, {"b": 1, "a": 2})
d = {1: 1, 2: 1}
cell = read(0)
update(1, (list(d)[0], sum(cell.values())))

update(1, list(read(0))[0])  #! order of a dict
---
initial = {"b": 1, "a": 2}

update(0, list(RANK)[0])  #! order of a dict
---
RANK = {"b": 1, "a": 2}

update(ORDER[0], v)
---
ORDER = list({0, 1})  #! order of a set

seen[me] = v
update(0, next(iter(seen)) == me)
---
seen = {}

known = {**(read(0) or {}), me: 1}
update(0, known)
update(1, next(iter(known)))  #! order of a dict
"""

IDENTITY = """
a, b = [read(0)], [read(0)]
update(1, a is b)  #! `is` meets two equal containers

update(0, ([1] is [2], read(0) is None, v is fresh(), "a" is not "b", [1] == [1]))

update(0, make(1) == make(1))  #! these functions are equal
---
def make(k):
    return lambda x: x + k
"""

TYPES = """
less = None < 0  #! None with an integer

update(0, 1)
best = max(snapshot())  #! None with

update(0, (1, v))
best = max(snapshot())
---
initial = (0, None)

update(0, (0, v))
best = sorted(snapshot())  #! None with a stamp
---
initial = (0, None)

update(0, 1)
best = max([x for x in snapshot() if x is not None], default=0)
less = (read(0) or 0) < 2 and (0, None) <= (0, None)

found = any(x < 2 for x in [1, None])

found = any(x < 2 for x in [3, None])  #! None with an integer

less = me < 2  #! every id is greater

update(0, me if choose([0, 1]) else 1)
mine = read(0) == me  #! an id never equals

update(0, me)
free = read(0) == -1 or read(1) < me or me < math.inf
---
initial = -1

less = "a" < 1  #! an integer with a string

best = max({2}, {1, 2})  #! compares sets

less = [{1}] < [{2}]  #! compares sets

best = max({1}, {1, 2}), {1} < {2}, sorted([{1, 2}, {1}])

less = {1: 2} < {1: 3}  #! on dicts
"""

GROUPS = {"sets": SETS, "dicts": DICTS, "ties": TIES, "across steps": ACROSS_STEPS,
          "identity": IDENTITY, "types": TYPES}
