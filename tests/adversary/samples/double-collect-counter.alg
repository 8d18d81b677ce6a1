"""A lock-free counter that can also count down: a read waits for two equal collects."""
part = [register((0, 0)) for _ in range(n)]      # operations, sum


class Specification:
    total = 0

    def up(self):
        self.total += 1

    def down(self):
        self.total -= 1

    def value(self):
        return self.total


def change(amount):
    count, total = part[me].read()
    part[me].write((count + 1, total + amount))


def up():
    change(1)


def down():
    change(-1)


def value():
    while True:
        first = [R.read() for R in part]
        second = [R.read() for R in part]
        if first == second:
            return sum(total for count, total in first)
