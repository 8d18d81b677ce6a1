/* The limits of control groups, on mock trees of /proc and /sys, and the CPU affinity. */
#define _GNU_SOURCE /* NOLINT(bugprone-reserved-identifier): sched_setaffinity needs it. */

#include "support/allocate.h"
#include "support/budget.h"
#include "support/cgroup.h"
#include "support/file.h"
#include "support/machine.h"
#include "tests/harness/suite.h"

#include <ftw.h>
#include <sched.h>
#include <stdlib.h>

#define NONE CGROUP_NO_LIMIT
#define GROUPS "proc/self/cgroup"
#define MOUNTS "proc/self/mountinfo"
#define SYS "sys/fs/cgroup/"
#define VERSION_2 "30 22 0:26 / /sys/fs/cgroup rw shared:4 - cgroup2 cgroup2 rw,nsdelegate\n"
#define VERSION_1                                                                                  \
    "31 22 0:28 / /sys/fs/cgroup rw - tmpfs tmpfs rw\n"                                            \
    "32 31 0:29 / /sys/fs/cgroup/cpuset rw - cgroup cgroup rw,cpuset\n"                            \
    "33 31 0:30 / /sys/fs/cgroup/cpu,cpuacct rw - cgroup cgroup rw,cpu,cpuacct\n"                  \
    "34 31 0:31 / /sys/fs/cgroup/memory rw - cgroup cgroup rw,memory\n"                            \
    "35 31 0:32 / /sys/fs/cgroup/unified rw - cgroup2 cgroup2 rw\n"

static const struct {
    const char *name;
    uint64_t memory, cpus;
    const char *files[10][2];
} trees[] = {
    {"no cgroups", NONE, NONE, {{NULL}}},
    {"version 2, unlimited",
     NONE,
     NONE,
     {{GROUPS, "0::/a\n"},
      {MOUNTS, VERSION_2},
      {SYS "a/memory.max", "max\n"},
      {SYS "a/cpu.max", "max 100000\n"}}},
    {"version 2, with the lowest limits above the group and lower ones beside it",
     3000,
     3,
     {{GROUPS, "0::/slice/job:1/step\n"},
      {MOUNTS, VERSION_2},
      {SYS "slice/memory.max", "9000\n"},
      {SYS "slice/cpu.max", "250000 100000\n"},
      {SYS "slice/job:1/memory.max", "3000\n"},
      {SYS "slice/job:1/step/memory.max", "max\n"},
      {SYS "slice/job:1/step/cpu.max", "800000 100000\n"},
      {SYS "slice/other/memory.max", "10\n"},
      {SYS "slice/other/cpu.max", "1000 100000\n"}}},
    {"version 2, throttled before it is killed, with a tenth of a CPU",
     2000,
     1,
     {{GROUPS, "0::/a\n"},
      {MOUNTS, VERSION_2},
      {SYS "a/memory.max", "8589934592\n"},
      {SYS "a/memory.high", "2000\n"},
      {SYS "a/cpu.max", "10000 100000\n"}}},
    {"version 2, in a container's namespace",
     8589934592,
     2,
     {{GROUPS, "0::/\n"},
      {MOUNTS, VERSION_2},
      {SYS "memory.max", "8589934592\n"},
      {SYS "cpu.max", "200000 100000\n"}}},
    {"version 1, nested, in a different group for each controller",
     5000,
     4,
     {{GROUPS, "5:cpuset:/set\n4:memory:/slurm/job\n3:cpu,cpuacct:/batch/job\n0::/\n"},
      {MOUNTS, VERSION_1},
      {SYS "memory/slurm/memory.limit_in_bytes", "5000\n"},
      {SYS "memory/slurm/job/memory.limit_in_bytes", "9223372036854771712\n"},
      {SYS "cpu,cpuacct/batch/cpu.cfs_quota_us", "200000\n"},
      {SYS "cpu,cpuacct/batch/cpu.cfs_period_us", "50000\n"},
      {SYS "cpu,cpuacct/batch/job/cpu.cfs_quota_us", "-1\n"},
      {SYS "cpu,cpuacct/batch/job/cpu.cfs_period_us", "100000\n"},
      {SYS "cpu,cpuacct/set/cpu.cfs_quota_us", "1000\n"},
      {SYS "cpu,cpuacct/set/cpu.cfs_period_us", "100000\n"}}},
    {"version 1, with only a container's groups mounted, at an unusual place",
     700,
     NONE,
     {{GROUPS, "4:memory:/docker/abc/inner\n"},
      {MOUNTS, "8 1 0:31 /docker/ab /other rw - cgroup cgroup rw,memory\n"
               "9 1 0:31 /docker/abc /my\\040groups rw - cgroup cgroup rw,memory\n"},
      {"other/memory.limit_in_bytes", "10\n"},
      {"my groups/memory.limit_in_bytes", "900\n"},
      {"my groups/inner/memory.limit_in_bytes", "700\n"}}},
    {"version 1, limited by a group that is out of sight",
     600,
     NONE,
     {{GROUPS, "4:memory:/\n"},
      {MOUNTS, VERSION_1},
      {SYS "memory/memory.limit_in_bytes", "900\n"},
      {SYS "memory/memory.stat", "cache 1\nhierarchical_memory_limit 600\ntotal_cache 2\n"}}},
    {"no /proc", 800, NONE, {{SYS "memory/memory.limit_in_bytes", "800\n"}}},
    {"version 2, beside groups that are named like controllers",
     NONE,
     NONE,
     {{GROUPS, "0::/a\n"},
      {MOUNTS, VERSION_2},
      {SYS "memory/memory.max", "10\n"},
      {SYS "cpu/cpu.max", "1000 100000\n"}}},
    {"version 2 without /proc, above groups that are named like controllers",
     800,
     NONE,
     {{SYS "memory.max", "800\n"},
      {SYS "memory/memory.max", "10\n"},
      {SYS "cpu/cpu.max", "1000 100000\n"}}},
    {"malformed files",
     NONE,
     NONE,
     {{GROUPS, "\n:\nnonsense\n0::/a"},
      {MOUNTS, " - \n1 2 - cgroup2 x y\n1 2 3 / /x\\0 - cgroup2\n" VERSION_2},
      {SYS "a/memory.max", "12MB"},
      {SYS "a/memory.high", "99999999999999999999999\n"},
      {SYS "a/cpu.max", "100000 0\n"}}},
};

static void plant(const char *root, const char *name, const char *content)
{
    Text path = {0};
    Error error = {0};

    text_printf(&path, "%s/%s", root, name);
    char *slash = strrchr(path.data, '/');
    *slash = '\0';
    ck_assert_msg(folder_prepare(path.data, &error), "%s", error.message);
    *slash = '/';
    ck_assert_msg(file_write(path.data, content, strlen(content), &error), "%s", error.message);
    text_free(&path);
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    return remove(path);
}

START_TEST(the_lowest_limit_above_the_group_counts)
{
    char root[] = "/tmp/coverup-cgroup-XXXXXX";

    ck_assert_ptr_nonnull(mkdtemp(root));
    for (size_t i = 0; i < COUNT_OF(trees[_i].files) && trees[_i].files[i][0]; i++)
        plant(root, trees[_i].files[i][0], trees[_i].files[i][1]);
    uint64_t memory = cgroup_memory(root), cpus = cgroup_cpus(root);
    nftw(root, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    ck_assert_msg(memory == trees[_i].memory && cpus == trees[_i].cpus, "%s: %ju bytes, %ju CPUs",
                  trees[_i].name, (uintmax_t)memory, (uintmax_t)cpus);
}
END_TEST

START_TEST(the_default_budget_leaves_room_below_the_limit)
{
    ck_assert_uint_gt(budget_default_memory(), 0);
    ck_assert_uint_le(budget_default_memory(), cgroup_memory("") / 2);
}
END_TEST

#ifdef __linux__
START_TEST(a_process_pinned_to_one_cpu_counts_one)
{
    cpu_set_t one;

    CPU_ZERO(&one);
    CPU_SET((size_t)sched_getcpu(), &one);
    ck_assert_int_eq(sched_setaffinity(0, sizeof one, &one), 0);
    ck_assert_uint_eq(machine_cpus(), 1);
}
END_TEST
#endif

void add_tests(TCase *tests)
{
    tcase_add_loop_test(tests, the_lowest_limit_above_the_group_counts, 0, (int)COUNT_OF(trees));
    tcase_add_test(tests, the_default_budget_leaves_room_below_the_limit);
#ifdef __linux__
    tcase_add_test(tests, a_process_pinned_to_one_cpu_counts_one);
#endif
}
