#include "algorithms/lang/parse/families.h"

/* Each is a file in the language. Its functions are there only to name the operations. */
static const char consensus[] =
    "def allowed(inputs, outputs):\n"
    "    decided = set(outputs.values())\n"
    "    assert decided <= set(inputs.values()), 'a process decides a value that nobody proposed'\n"
    "    assert len(decided) <= 1, 'two processes decide different values'\n"
    "def propose(v): pass\n";

static const char counter[] = "class Specification:\n"
                              "    count = 0\n"
                              "    def increment(self): self.count += 1\n"
                              "    def read(self): return self.count\n"
                              "def increment(): pass\n"
                              "def read(): pass\n";

static const char max_register[] = "class Specification:\n"
                                   "    greatest = 0\n"
                                   "    def write_max(self, v):\n"
                                   "        if v > self.greatest: self.greatest = v\n"
                                   "    def read_max(self): return self.greatest\n"
                                   "def write_max(v): pass\n"
                                   "def read_max(): pass\n";

const Family families[FAMILY_COUNT] = {
    [FAMILY_MEMORY] = {PROBLEM_MEMORY,
                       2,
                       "memory",
                       {{{"write", "update", "store"}, 1, false},
                        {{"collect", "scan", "snapshot"}, 0, true}},
                       "write(v) and collect()",
                       NULL},
    [FAMILY_STABLE_SET] = {PROBLEM_STABLE_SET,
                           2,
                           "stable set",
                           {{{"put"}, 1, false}, {{"get"}, 0, true}},
                           "put(v) and get()",
                           NULL},
    [FAMILY_LOCK] = {PROBLEM_LOCK,
                     2,
                     "lock",
                     {{{"lock", "acquire", "enter", "entry", "acquire_lock", "acquire_mutex",
                        "enter_cs", "request_cs", "enter_region", "enter_critical",
                        "enter_critical_section", "entry_section", "entry_protocol"},
                       0,
                       false},
                      {{"unlock", "release", "exit", "leave", "release_lock", "release_mutex",
                        "exit_cs", "release_cs", "leave_region", "exit_critical",
                        "exit_critical_section", "leave_critical_section", "exit_section",
                        "exit_protocol"},
                       0,
                       false}},
                     "lock() and unlock()",
                     NULL},
    [FAMILY_TASK] = {PROBLEM_TASK,
                     1,
                     "task",
                     {{{"propose", "decide", "rename"}, ANY_ARITY, true}},
                     "allowed(inputs, outputs), and one of propose(v), decide() and rename()",
                     NULL},
    [FAMILY_CONSENSUS] = {PROBLEM_TASK,
                          1,
                          "consensus",
                          {{{"propose", "decide", "consensus"}, 1, true}},
                          "propose(v)",
                          consensus},
    [FAMILY_COUNTER] = {PROBLEM_OBJECT,
                        2,
                        "counter",
                        {{{"increment", "inc", "incr"}, 0, false},
                         {{"read", "get", "value", "read_count", "read_counter", "get_count",
                           "get_value"},
                          0,
                          true}},
                        "increment() and read()",
                        counter},
    [FAMILY_MAX_REGISTER] =
        {PROBLEM_OBJECT,
         2,
         "max register",
         {{{"write_max", "max_write", "writemax", "writeMax", "WriteMax"}, 1, false},
          {{"read_max", "max_read", "readmax", "readMax", "ReadMax"}, 0, true}},
         "write_max(v) and read_max()",
         max_register},
};
