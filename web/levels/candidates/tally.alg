registers = 2
initial = set()


def increment():
    mark = fresh()
    while True:
        seen = snapshot()
        todo = [i for i in range(2)
                if mark not in seen[i]]
        if not todo:
            return
        update(todo[0], union(seen) | {mark})


def read():
    return len(union(snapshot()))
