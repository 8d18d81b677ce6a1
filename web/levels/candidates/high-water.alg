values = [1, 2, 3]
registers = 1
initial = 0


def write_max(v):
    while read(0) < v:
        update(0, v)


def read_max():
    return read(0)
