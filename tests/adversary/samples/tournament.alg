"""A tree of locks for two, after Peterson and Fischer (1977). The root is node 1."""
leaves = 1
while leaves < n:
    leaves *= 2
flag = [register(False) for _ in range(2 * leaves)]
victim = [register(0) for _ in range(leaves)]


def path():
    nodes = [leaves + me]
    while nodes[-1] > 3:
        nodes.append(nodes[-1] // 2)
    return nodes


def lock():
    for node in path():
        flag[node].write(True)
        victim[node // 2].write(node)
        while flag[node ^ 1].read() and victim[node // 2].read() == node:
            pass


def unlock():
    for node in reversed(path()):
        flag[node].write(False)
