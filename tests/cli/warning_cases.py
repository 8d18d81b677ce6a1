"""Pieces of candidates, with the warnings that their text should get.

A line that ends in `#! words` gets a warning with those words, and no other line gets any. A blank
line separates two cases. Each is the body of write(v); a line `---` starts its top level.
"""

SCOPE = """
count += 1  #! without `global`
---
count = 0

for i in range(n):  #! top-level `i`
    update(i, {v})
---
i = 0

global count
count += 1
seen.add(v)
table[me] = v
xs = [count for count in range(3)]
---
count, seen, table = 0, set(), {}

k = 1
update(k, {v})
---
k = param(2)

x = [1]
ys = [x for a in [1] for x in x]  #! before this `for` sets it

x = [[1]]
ys = [x for x in x for x in x]
"""

SHARING = """
a = b = []
a.append(1)  #! `a` and `b` share
update(0, b)

before = view
view.add(v)  #! `view` and `before` share
assert before != view
---
view = set()

global view
before = view
view |= {v}  #! `view` and `before` share
assert before != view
---
view = set()

global view
before = view
view = view | {v}
assert before != view
---
view = set()

xs = [0] * n
ys = xs
ys[0] = 1  #! `ys` and `xs` share
update(0, xs)

m = [[0] * n] * n
m[0][1] = 1  #! several items of `m`
update(0, m)

m = [set()] * n
m[0] |= {v}  #! several items of `m`
update(0, m)

views = [set() for _ in range(n)]
views[0] = views[1]
views[0].add(v)  #! several items of `views`
update(0, views)

history = [[0]]
history.append(history[-1])
history[-1][0] = 1  #! several items of `history`
update(0, history)

m = [[0], [1]]
m[0], m[1] = m[1], m[0]
m.append(m[0][:])
m[0].append(2)
update(0, m)

row = [0]
m = [row for _ in range(n)]
m[0].append(1)  #! in Python
update(0, m)

m = [[0] * n for _ in range(n)]
m[0][1] = 1
s = [set()] * n
s[0] = s[0] | {v}
update(0, (m, s))

m = [[0], [1]]
for row in m:
    row.append(2)  #! `row` and `m` share
update(0, m)

m = [[0], [1]]
copy = m[:]
copy[0].append(2)  #! `copy` and `m` share
update(0, m)

m = [[0], [1]]
copy = list(m)
copy[0] = [2]
copy.append([3])
update(0, m)

s = {v}
pair = (1, s)
s.add(fresh())  #! `s` and `pair` share
update(0, pair)

d = {0: set()}
s = d.get(0, set())
s.add(v)
d[0] = s
update(0, d)

last = None
while True:
    now = []
    for i in range(n):
        now.append(read(i))
    if now == last:
        break
    last = now

last, now = None, [None] * n
while True:
    for i in range(n):
        now[i] = read(i)  #! `now` and `last` share
    if now == last:
        break
    last = now

mine = current()
mine.add(v)  #! `mine` and `view` share
update(0, view)
---
view = set()
def current():
    return view

xs = [0]
mark(xs, 0)
update(0, xs)
---
def mark(flags, i):
    flags[i] = 1  #! the caller's `xs`

global view
view = grown(view, v)
update(0, view)
---
view = set()
def grown(s, x):
    s.add(x)
    return s

a, b = two()
a.add(v)
update(0, (a, b, kept))
---
kept = set()
def two():
    return set(), kept

update(0, note(v))
---
def note(x, seen=[]):
    seen.append(x)  #! default value of `seen`
    return len(seen)

global view
view |= learn(v)  #! the right side changes `view`
---
view = set()
def learn(w):
    view.add(w)
    return set()

update(0, view | learn(v))  #! before this expression is finished
---
view = set()
def learn(w):
    view.add(w)
    return set()

global kept
kept = view
---
view, kept = set(), set()
def collect():
    view.add(fresh())  #! `view` and `kept` share
    return [w for w in kept if False]

a = Cell(0, [])
b = replace(a, seq=1)
b.log.append(v)  #! `b` and `a` share
update(0, a)
---
from dataclasses import dataclass, replace
@dataclass
class Cell:
    seq: int
    log: list

a = Cell(0, [])
b = replace(a, log=[])
b.log.append(v)
update(0, (a, a == (0, []), deque([1]) == (1,)))
---
from collections import deque
from dataclasses import dataclass, replace
@dataclass
class Cell:
    seq: int
    log: list

empty = set()
d = defaultdict(lambda: empty)
d[0].add(v)  #! in Python
update(0, d[1])
---
from collections import defaultdict

d = defaultdict(lambda: [set()])
d[0].append(v)
update(0, d[1])
---
from collections import defaultdict

rows = list(repeat([], 2))
rows[0].append(v)  #! several items of `rows`
update(0, rows)
---
from itertools import repeat

sets = [{v}]
total = reduce(lambda a, b: a | b, sets)
total.add(fresh())  #! `total` and `sets` share
update(0, sets)
---
from functools import reduce

view.add(v)
update(0, view)
view.add(fresh())
got = read(0)
got.add(v)
update(1, (got, view))
---
view = set()
"""

LOOPS = """
xs = [1, 2, 3]
for x in xs:
    xs.remove(x)  #! while the loop on line

s = {1, 2}
for x in s:
    s.discard(x)  #! while the loop on line

xs = [1, 2, 3]
for i, x in enumerate(xs):
    xs[(i + 1) % 3] = x  #! while the loop on line

d = {1: 2}
for k in d:
    del d[k]  #! while the loop on line

xs = [[1], [2]]
for i, x in enumerate(xs):
    xs[-1].append(x[0])  #! in Python

xs, d = [[1], [2]], {1: [], 2: []}
for k in d:
    d[k].append(1)
    d[1].append(k)
for k in d.keys():
    d[k] += [2]
for i, _ in enumerate(xs):
    xs[i].append(i)

xs, d = [1, 2, 3], {1: 2}
for i, x in enumerate(xs):
    xs[i] = x + 1
for k in d:
    d[k] += 1
for k, x in d.items():
    d[k] = x + 1
for x in xs:
    if x == 2:
        xs.remove(x)
        break
for x in list(xs):
    xs.append(x)
for x in xs:
    xs = xs + [x]
"""

VIEWS = """
d = {1: 2}
keys = d.keys()
d[3] = 4  #! computed only when
update(0, len(keys))

same = map(abs, [1]) == [1]

size = len(x for x in [1])  #! len() of an iterator

first = {1: 2}.values()[0]  #! an index into
"""

TYPES = """
same = (1, 2) == [1, 2]  #! a tuple never equals a list

update(0, (1, v))
same = read(0) == [1, v]  #! a tuple never equals a list

same = [1, 2] in {1: (1, 2)}.values()  #! a list never equals a tuple

same = sorted({0, 1}) == range(n)  #! never equals a range

xs = (1,) + [2]  #! TypeError

xs = (1, 2)
xs[0] = 3  #! a tuple is an error

pair = (1, [2])
pair[1] += [3]  #! a tuple is an error

s = {{1}}  #! TypeError

s = set()
s.add((1, [2]))  #! TypeError

d = {}
d[[1]] = 2  #! TypeError

update(0, {"seq": 1, "value": v})
less = read(0)["seq"] < read(1)["seq"]
---
initial = {"seq": 0, "value": None}

mine = v.owner == 0  #! an id never equals

first = me in (0, 1)  #! an id never equals

mine = [j for j in range(n) if j != me]  #! an id never equals

x = {0: 1}.get(me)  #! an id never equals

moved = {j: False for j in range(n)}
moved[me] = True  #! an id among numbers

everyone = set(range(n)) | {me}  #! an id among numbers

if not me:  #! 0 is false
    pass

same = (1, me) == (1, 0)  #! an id never equals

update(0, me)
free = read(0) == -1
mine = read(0) == me
first = int(me) == 1
---
initial = -1

less = {1} <= {1, 2} and {1: 2}.keys() <= {1}
"""

SLIPS = """
assert (n > 1, "two")  #! checks nothing

assert "n > 1"  #! checks nothing

assert (n > 1), "two"
assert (n, 1) != (0, 0)

done = n == 1 or 2  #! always true

view = set()
view | {v}  #! no effect

assert [v in cell for cell in snapshot()]  #! whether there are any elements
assert [cell for cell in snapshot() if v in cell]

newest(union(snapshot()))  #! drops it

a, b = snapshot(), snapshot()
same = a[0] == a[0]  #! with itself
same = a[0] == b[0] and read(0) == read(0)

return
update(0, {v})  #! never runs

pos = 0
pos == 1  #! no effect

view = set()
veiw = view | {v}  #! new variable `veiw`

update(0, {v})
done = v in snapshot()  #! a stamp with a set

update(0, {v})
empty = read(0) == {}  #! a set with a dict

mine = me in {v}  #! an id with a stamp

pass
---
inital = set()  #! not the setting `initial`

pass
---
Registers = n + 1  #! not the setting `registers`

pass
---
num_registers = n + 1  #! not the setting `registers`

pass
---
m = n + 1  #! not the setting `registers`

pass
---
init = set()  #! not the setting `initial`

pass
---
N = 3  #! number of processes

update(m - 1, initials)
---
m = n + 1
registers = m
initial = None
initials = 0
"""

GROUPS = {"scope": SCOPE, "sharing": SHARING, "loops": LOOPS, "views": VIEWS, "types": TYPES,
          "slips": SLIPS}
