"""Runs a candidate under Python on the schedules that coverup gives it. compare.c is the other end.

Standard input holds one line of JSON with the candidate, and then the schedules, each between two
empty lines. A step is a line with its process, kind and operand, and a call's arguments in JSON.
The first line of output is the version. Each step then gets a JSON array: the source line that its
process has come to, what it does next, and what `allowed` or `Specification` says, or null.

Each process is a thread with a module of its own, and only one of them runs at a time.
"""
from __future__ import annotations

import __future__
import ast
import collections.abc
import dataclasses
import enum
import inspect
import json
import math
import os
import platform
import resource
import signal
import sys
import threading
import traceback
import types
from typing import Any, Callable, Iterator, NoReturn

CALL = 5  # STEP_CALL
MODULE = "candidate"
STACK_BYTES = 4 << 20
ID_PARAMETERS = ("me", "pid", "tid", "my_id", "myid", "process_id", "thread_id")
SHORT_ID_PARAMETERS = ("i", "p", "id", "process", "proc", "thread", "who")

Key = Any  # a rank, and then a number, a string or a tuple of keys


# ---- Values ----

@dataclasses.dataclass(frozen=True, order=True)
class Id:
    """An opaque id. `number` is what int() gives."""
    index: int
    number: int = dataclasses.field(compare=False)

    def __int__(self) -> int:
        return self.number


@dataclasses.dataclass(frozen=True, order=True)
class Stamp:
    """A Write value, or else a tag."""
    process: int
    written: bool
    number: int
    owner: Id | int = dataclasses.field(compare=False)


@dataclasses.dataclass(frozen=True, order=True)
class Register:
    index: int

    def read(self) -> Any:
        return running().read(self)

    def write(self, value: Any) -> None:
        running().update(self, value)


ATOMS = {type(None), bool, int, float, str, range, Id, Stamp, Register}

# The ranks, in coverup's sorted order.
(NONE, REGISTER, FUNCTION, LOWEST, INTEGER, STRING, ID, HIGHEST, STAMP, LIST, SET, DICT,
 OTHER) = range(13)


def key_of_atom(value: Any) -> Key:
    if value is None:
        return NONE, 0
    if isinstance(value, Stamp):
        return STAMP, (value.process, value.written, value.number)
    if isinstance(value, (Id, Register)):
        return ID if isinstance(value, Id) else REGISTER, value.index
    if isinstance(value, enum.Enum):
        return key_of_atom(value.value if isinstance(value, (int, str))
                           else f"{type(value).__name__}.{value.name}")
    if isinstance(value, str):
        return STRING, value
    if value in (math.inf, -math.inf):
        return HIGHEST if value > 0 else LOWEST, 0
    if isinstance(value, (int, float)) and value == int(value):
        return INTEGER, int(value)
    return (FUNCTION, 0) if callable(value) else (OTHER, repr(value))


def key_of(value: Any, known: dict[int, tuple[Any, Key]] | None = None) -> Key:
    """The value as coverup holds it. Keys sort as its values do."""
    known = {} if known is None else known
    fields = JOB.fields.get(type(value).__name__) if type(value).__module__ == MODULE else None
    if id(value) in known:
        return known[id(value)][1]
    if isinstance(value, enum.Enum):
        key = key_of_atom(value)
    elif isinstance(value, dict):
        entries = sorted((key_of(k, known), key_of(v, known)) for k, v in value.items())
        key = DICT, tuple(part for entry in entries for part in entry)
    elif isinstance(value, (set, frozenset, collections.abc.KeysView)):
        key = SET, tuple(sorted(key_of(item, known) for item in value))
    elif isinstance(value, collections.abc.Collection) and not isinstance(value, str):
        key = LIST, tuple(key_of(item, known) for item in value)
    elif fields is not None:
        key = LIST, tuple(key_of(getattr(value, field, None), known) for field in fields)
    else:
        key = key_of_atom(value)
    known[id(value)] = value, key
    return key


def pieces_of(key: Key) -> Iterator[str]:
    rank, content = key
    if rank == SET and not content:
        yield "set()"
    elif rank in (LIST, SET, DICT):
        yield "[" if rank == LIST else "{"
        for position, item in enumerate(content):
            yield "" if position == 0 else ": " if rank == DICT and position % 2 else ", "
            yield from pieces_of(item)
        yield "]" if rank == LIST else "}"
    elif rank == STRING:
        yield "'%s'" % content.replace("\\", "\\\\").replace("'", "\\'").replace("\0", "\\x00")
    elif rank == STAMP:
        yield f"p{content[0] + 1}.{'v' if content[1] else 't'}{content[2]}"
    elif rank in (ID, REGISTER):
        yield f"p{content + 1}" if rank == ID else f"r{content}"
    else:
        yield {NONE: "None", FUNCTION: "<function>", LOWEST: "-inf",
               HIGHEST: "inf"}.get(rank, str(content))


def text_of(key: Key) -> str:
    """As value_print writes it. Of a long value only the start is compared."""
    pieces, length = [], 0
    for piece in pieces_of(key):
        pieces.append(piece)
        length += len(piece)
        if length > JOB.longest_value:
            break
    return "".join(pieces)


def union(sets: Any) -> set[Any]:
    return set().union(*sets)


def newest(stamps: Any) -> set[Stamp]:
    return set({(stamp.process, stamp.written): stamp for stamp in sorted(stamps)}.values())


# ---- The file ----

def field_names(definition: ast.ClassDef) -> list[str]:
    """Those that the class declares, and then those that its methods assign."""
    names: list[str] = []
    for member in definition.body:
        if isinstance(member, ast.AnnAssign) and (member.value or definition.decorator_list):
            names.append(ast.unparse(member.target))
        elif isinstance(member, ast.Assign) and ast.unparse(member.targets[0]) != "__slots__":
            names.append(ast.unparse(member.targets[0]))
    for method in definition.body:
        if isinstance(method, ast.FunctionDef) and method.args.args:
            assigned = [(node.lineno, node.col_offset, node.attr) for node in ast.walk(method)
                        if isinstance(node, ast.Attribute) and isinstance(node.ctx, ast.Store)
                        and ast.unparse(node.value) == method.args.args[0].arg]
            names += [name for _, _, name in sorted(assigned)]
    return [f"_{definition.name}{name}" if name.startswith("__") else name
            for name in dict.fromkeys(names)]


class Job:
    """The candidate, with what coverup's options and conventions add to Python."""

    def __init__(self, header: dict[str, Any]) -> None:
        self.ids: list[int] = header["ids"]
        self.numbered_ids: bool = header["numbered_ids"]
        self.registers: int | None = header["registers"]  # None if they are declared
        self.params: dict[str, int] = header["params"]
        self.operations: list[dict[str, Any]] = header["operations"]
        self.unordered_results: bool = header["unordered_results"]
        self.judge: str | None = header["judge"]
        self.longest_value: int = header["longest_value"]
        self.seconds: int = header["seconds"]
        self.source: str = header["source"]
        self.fields: dict[str, list[str]] = {}

    def compile(self) -> types.CodeType:
        tree = ast.parse(self.source, MODULE)
        for statement in tree.body:
            if isinstance(statement, ast.ClassDef):
                self.fields[statement.name] = field_names(statement)
            elif isinstance(statement, ast.FunctionDef):
                self.keep_step(tree, statement)
            elif isinstance(statement, (ast.Assign, ast.AnnAssign)) and statement.value:
                self.override(statement)
        code: types.CodeType = compile(ast.fix_missing_locations(tree), MODULE, "exec",
                                       __future__.annotations.compiler_flag)
        return code

    def override(self, statement: ast.Assign | ast.AnnAssign) -> None:
        """-D and -m replace the value in the file."""
        name = ast.unparse(statement.targets[0] if isinstance(statement, ast.Assign)
                           else statement.target)
        value = self.registers if name == "registers" else self.params.get(name)
        if value is not None:
            statement.value = ast.Constant(value)

    @staticmethod
    def keep_step(tree: ast.Module, definition: ast.FunctionDef) -> None:
        """Beside the file's own update(v), a call with one argument more is the step."""
        if definition.name not in ("read", "update", "snapshot", "choose"):
            return
        for call in ast.walk(tree):
            if (isinstance(call, ast.Call) and isinstance(call.func, ast.Name)
                    and call.func.id == definition.name and not definition.args.vararg
                    and len(call.args) == len(definition.args.args) + 1):
                call.func.id = "step " + definition.name

    def id_of(self, process: int) -> Id | int:
        return process if self.numbered_ids else Id(process, self.ids[process])


def call_with_id(function: Callable[..., Any], arguments: list[Any], me: Id | int) -> Any:
    """A function that has one parameter more gets its caller's id there."""
    names = list(inspect.signature(function).parameters)
    if len(names) == len(arguments) + 1:
        places = [place for wanted in (ID_PARAMETERS, SHORT_ID_PARAMETERS)
                  for place, name in enumerate(names) if name in wanted]
        if places:
            arguments = [*arguments[:places[0]], me, *arguments[places[0]:]]
    result = function(*arguments)
    return list(result) if isinstance(result, collections.abc.Iterator) else result


# ---- Processes ----

class ScheduleEnded(BaseException):
    pass


class Process:
    def __init__(self, run: Run, index: int) -> None:
        self.run, self.index, self.me = run, index, JOB.id_of(index)
        self.writes = self.tags = 0
        self.declared: list[Any] = []
        self.turn = threading.Semaphore(0)
        self.thread = threading.Thread(target=self.live, daemon=True)
        self.module = types.ModuleType(MODULE)
        self.names = vars(self.module)

    def run_top_level(self) -> None:
        steps = {"read": self.read, "update": self.update, "snapshot": self.snapshot,
                 "choose": self.choose}
        self.names.update({prefix + name: step for name, step in steps.items()
                           for prefix in ("", "step ")})
        self.names.update(n=len(JOB.ids), me=self.me, register=self.declare, fresh=self.fresh,
                          union=union, newest=newest, param=lambda default: default,
                          numbered_ids=lambda: None, callers=lambda function, ids: None)
        if JOB.registers is not None:
            self.names.update(registers=JOB.registers, initial=None)
        sys.modules[MODULE] = self.module  # where a dataclass looks for its module
        exec(self.run.code, self.names)
        if not self.run.memory:
            self.run.memory = [self.copy(first, {}) for first in self.declared
                               or [self.names["initial"]] * (JOB.registers or 0)]

    def declare(self, initial: Any = None) -> Register:
        self.declared.append(initial)
        return Register(len(self.declared) - 1)

    def fresh(self) -> Stamp:
        self.tags += 1
        return Stamp(self.index, False, self.tags, self.me)

    def own_class(self, kind: Any) -> Any:
        """This process's class, for that of another."""
        if kind.__module__ != MODULE:
            return kind
        return next((own for own in self.names.values()
                     if isinstance(own, type) and own.__qualname__ == kind.__qualname__), kind)

    def copy(self, value: Any, copies: dict[int, Any]) -> Any:
        """A register holds a copy, and gives one. What cannot change is not copied."""
        kind = type(value)
        if kind in ATOMS or id(value) in self.run.constants:
            return value
        if id(value) not in copies:
            copies[id(value)] = self.copy_parts(value, self.own_class(kind), copies)
        return copies[id(value)]

    def copy_parts(self, value: Any, kind: Any, copies: dict[int, Any]) -> Any:
        if isinstance(value, enum.Enum):
            return kind[value.name]
        if isinstance(value, dict):
            entries = {self.copy(k, copies): self.copy(v, copies) for k, v in value.items()}
            return (kind(value.default_factory, entries)
                    if isinstance(value, collections.defaultdict) else kind(entries))
        if not isinstance(value, collections.abc.Iterable):
            if kind.__module__ != MODULE:
                return value
            instance = object.__new__(kind)
            for field in JOB.fields.get(kind.__name__, []):
                if hasattr(value, field):
                    object.__setattr__(instance, field, self.copy(getattr(value, field), copies))
            return instance

        items = [self.copy(item, copies) for item in value]
        if kind in (tuple, frozenset) and all(
                type(item) in ATOMS or id(item) in self.run.constants for item in items):
            self.run.constants[id(value)] = value
            return value
        if isinstance(value, collections.deque):
            return collections.deque(items, value.maxlen)
        if isinstance(value, tuple):
            return tuple.__new__(kind, items)
        if kind in (set, frozenset):
            return kind(items)
        return set(items) if isinstance(value, collections.abc.KeysView) else items

    def wait_at(self, action: str, judgement: str | None = None, line: int | None = None) -> int:
        """Ends a step. Returns the operand of this process's next one, when that comes."""
        if line is None:
            line = next((at for frame, at in traceback.walk_stack(sys._getframe())
                         if frame.f_code.co_filename == MODULE), 0)
        reply([line, action, judgement])
        if self.run.pass_turn() is not self:
            self.turn.acquire()
        if self.run.process is not self:
            raise ScheduleEnded
        return self.run.operand

    def index_of(self, register: Register | int) -> int:
        index = register.index if isinstance(register, Register) else register
        if not 0 <= index < len(self.run.memory):
            raise IndexError(f"register {index} is out of range")
        return index

    def read(self, register: Register | int) -> Any:
        index = self.index_of(register)
        self.wait_at(f"read r{index:d}")
        return self.copy(self.run.memory[index], {})

    def update(self, register: Register | int, value: Any) -> None:
        index = self.index_of(register)
        content = self.copy(value, {})
        self.wait_at(f"update r{index:d} to {text_of(key_of(content))}")
        self.run.memory[index] = content

    def snapshot(self, registers: Any = None) -> Any:
        def contents(shape: Any) -> Any:
            if isinstance(shape, Register):
                return self.copy(self.run.memory[shape.index], {})
            if isinstance(shape, dict):
                return {key: contents(part) for key, part in shape.items()}
            return [contents(part) for part in shape]

        self.wait_at("snapshot")
        return contents(map(Register, range(len(self.run.memory))) if registers is None
                        else registers)

    def choose(self, options: Any) -> Any:
        """The operand counts in sorted order, since the order of the options means nothing."""
        ordered = sorted(options, key=key_of)
        if not ordered:
            raise IndexError("choose() has nothing to choose from")
        return ordered[self.wait_at(f"choose from {text_of(key_of(ordered))}")]

    def arguments(self) -> list[Any]:
        """Each is a number, or the text of one of the file's `values`."""
        listed = self.names["values"] if str in map(type, self.run.arguments) else []
        by_text = {text_of(key_of(value)): value for value in listed}
        return [self.copy(by_text[given], {}) if isinstance(given, str) else given
                for given in self.run.arguments]

    def operate(self) -> None:
        operation, arguments = JOB.operations[self.run.kind - CALL], self.arguments()
        if operation["new_argument"]:
            self.writes += 1
            arguments = [Stamp(self.index, True, self.writes, self.me)]
        self.run.inputs[self.index] = self.copy(arguments, {})
        result = call_with_id(self.names[operation["function"]], arguments, self.me)
        result = result if operation["has_result"] else None
        key = key_of(result)
        if JOB.unordered_results and key[0] in (LIST, SET):
            key = LIST, tuple(sorted(key[1]))
        self.wait_at(f"return {text_of(key)}" if operation["has_result"] else "return",
                     self.run.judge(self, operation, result), line=0)

    def live(self) -> None:
        try:
            try:
                self.run_top_level()
                while True:
                    self.operate()
            except Exception as error:
                lines = [at for frame, at in traceback.walk_tb(error.__traceback__)
                         if frame.f_code.co_filename == MODULE]
                while True:
                    self.wait_at(f"fail with {type(error).__name__}: {error}".rstrip(": "),
                                 line=[0, *lines][-1])
        except ScheduleEnded:
            pass


class Run:
    """One schedule."""
    current: Run

    def __init__(self, code: types.CodeType) -> None:
        self.code = code
        self.memory: list[Any] = []
        self.constants: dict[int, Any] = {}
        self.processes: dict[int, Process] = {}
        self.inputs: dict[int, list[Any]] = {}
        self.outputs: dict[int, Any] = {}
        self.referee: Process | None = None
        self.specification: Any = None
        self.ended = threading.Event()
        self.process: Process | None = None  # whose step it is
        self.kind = self.operand = 0
        self.arguments: list[Any] = []

    def pass_turn(self) -> Process | None:
        """Reads the next step, and lets its process run."""
        signal.setitimer(signal.ITIMER_PROF, JOB.seconds)  # which ends the program
        before, words = self.process, sys.stdin.readline().split(maxsplit=3)
        if not words:
            self.process = None
            self.ended.set()
            return None

        index, self.kind, self.operand = map(int, words[:3])
        self.arguments = json.loads(words[3]) if self.kind >= CALL else []
        process = self.process = self.processes.get(index) or Process(self, index)
        if index not in self.processes:
            self.processes[index] = process
            process.thread.start()
        elif process is not before:
            process.turn.release()
        return process

    def judge(self, process: Process, operation: dict[str, Any], result: Any) -> str | None:
        """The Specification takes the operations in the order in which they end."""
        if JOB.judge not in process.names:
            return None
        if not self.referee:
            self.referee = Process(self, 0)
            self.referee.run_top_level()
        referee = self.referee
        if JOB.judge == "Specification":
            self.specification = self.specification or referee.names["Specification"]()
            referee.names["me"] = process.me
            wanted = call_with_id(getattr(self.specification, operation["function"]),
                                  referee.copy(self.inputs[process.index], {}), process.me)
            return f"gives {text_of(key_of(wanted if operation['has_result'] else None))}"

        self.outputs[process.index] = referee.copy(result, {})
        inputs = {JOB.id_of(index): tuple(given) if len(given) > 1 else [*given, None][0]
                  for index, given in sorted(self.inputs.items())}
        outputs = {JOB.id_of(index): output for index, output in sorted(self.outputs.items())}
        try:
            answer = referee.names["allowed"](referee.copy(inputs, {}), referee.copy(outputs, {}))
        except AssertionError:
            answer = False
        return "accepts it" if answer is None or answer else "rejects it"

    def play(self) -> None:
        Run.current = self
        self.pass_turn()
        self.ended.wait()
        for process in self.processes.values():
            process.turn.release()
            process.thread.join()


def running() -> Process:
    assert Run.current.process
    return Run.current.process


def reply(message: Any) -> None:
    REPLIES.write(json.dumps(message) + "\n")
    REPLIES.flush()


def limit_memory(most: int) -> None:
    for limit in resource.RLIMIT_DATA, resource.RLIMIT_CORE:
        _, hard = resource.getrlimit(limit)
        wanted = most if limit == resource.RLIMIT_DATA else 0
        if hard == resource.RLIM_INFINITY or wanted < hard:
            resource.setrlimit(limit, (wanted, hard))


def main() -> NoReturn:
    reply(platform.python_version())
    limit_memory((2 << 30) + STACK_BYTES * len(JOB.ids))
    threading.stack_size(STACK_BYTES)
    sys.setrecursionlimit(1200)  # the language's limit, and room for this file's own calls
    try:
        code = JOB.compile()
    except SyntaxError as error:
        reply([error.lineno or 0, f"fail with SyntaxError: {error.msg}", None])
        sys.exit()
    while sys.stdin.readline():  # which starts a schedule
        Run(code).play()
    sys.exit()


if __name__ == "__main__":
    REPLIES = os.fdopen(os.dup(1), "w")
    sys.stdout = open(os.devnull, "w")  # for print()
    JOB = Job(json.loads(sys.stdin.readline()))
    main()
