registers = 2


def lock():
    while True:
        seen = snapshot()
        if seen == [me, me]:
            return
        if any(x != None and x < me
               for x in seen):
            withdraw()
        elif seen[me % 2] == None:
            update(me % 2, me)
        elif None in seen:
            update(seen.index(None), me)


def unlock():
    withdraw()


def withdraw():
    for i in range(2):
        if read(i) == me:
            update(i, None)
