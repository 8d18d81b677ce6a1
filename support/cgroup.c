/* /proc/self/cgroup names the process's group in each hierarchy, and /proc/self/mountinfo says
 * where that hierarchy's folders are. A file that is missing or malformed sets no limit. */
#include "support/cgroup.h"

#include "support/allocate.h"
#include "support/file.h"

#include <stdlib.h>
#include <string.h>

enum { LARGEST_FILE = 16 << 20 };

typedef uint64_t LimitReader(const char *folder);

typedef struct {
    const char *root;
    const char *controller; /* as version 1 calls it */
    LimitReader *version_1, *version_2;
} Resource;

static uint64_t lower(uint64_t one, uint64_t other)
{
    return one < other ? one : other;
}

/* The caller releases the content, which is empty if the file cannot be read. */
static char *content_of(const char *folder, const char *name)
{
    Text path = {0}, content = {0};
    Error ignored;

    text_printf(&path, "%s/%s", folder, name);
    if (!file_read(path.data, name, LARGEST_FILE, &content, &ignored))
        text_clear(&content);
    text_free(&path);
    return text_take(&content);
}

/* The positive number that follows the first `key` in the file. "max" and -1 mean no limit. */
static uint64_t number_after(const char *folder, const char *name, const char *key)
{
    char *content = content_of(folder, name), *word = strstr(content, key);
    int64_t number = 0;

    if (word) {
        word += strlen(key);
        word[strcspn(word, " \n")] = '\0';
        parse_integer(word, 1, INT64_MAX, &number);
    }
    release(content);
    return number ? (uint64_t)number : CGROUP_NO_LIMIT;
}

/* memory.stat also knows the groups above a container's, whose folders are out of sight. */
static uint64_t memory_in_version_1(const char *folder)
{
    return lower(number_after(folder, "memory.limit_in_bytes", ""),
                 number_after(folder, "memory.stat", "hierarchical_memory_limit "));
}

/* Above memory.high a process is not killed, but is slowed almost to a halt. */
static uint64_t memory_in_version_2(const char *folder)
{
    return lower(number_after(folder, "memory.max", ""), number_after(folder, "memory.high", ""));
}

static uint64_t whole_cpus(uint64_t quota, uint64_t period)
{
    if (quota == CGROUP_NO_LIMIT || period == CGROUP_NO_LIMIT)
        return CGROUP_NO_LIMIT;
    return (quota - 1) / period + 1;
}

static uint64_t cpus_in_version_1(const char *folder)
{
    return whole_cpus(number_after(folder, "cpu.cfs_quota_us", ""),
                      number_after(folder, "cpu.cfs_period_us", ""));
}

static uint64_t cpus_in_version_2(const char *folder)
{
    return whole_cpus(number_after(folder, "cpu.max", ""), number_after(folder, "cpu.max", " "));
}

static bool is_listed(const char *word, const char *comma_separated)
{
    for (const char *item = comma_separated;; item++) {
        size_t length = strcspn(item, ",");

        if (length == strlen(word) && strncmp(item, word, length) == 0)
            return true;
        item += length;
        if (!*item)
            return false;
    }
}

/* Returns the path, in which mountinfo wrote a space as \040. */
static char *unescaped(char *path)
{
    char *to = path;

    for (const char *from = path; *from; from++) {
        if (*from == '\\' && strspn(from + 1, "01234567") >= 3) {
            *to++ = (char)strtol((char[]){from[1], from[2], from[3], '\0'}, NULL, 8);
            from += 3;
        } else {
            *to++ = *from;
        }
    }
    *to = '\0';
    return path;
}

static uint64_t lowest_up_to_mount(LimitReader *limit_of, const char *root, const char *mount,
                                   const char *group)
{
    Text folder = {0};

    text_printf(&folder, "%s%s", root, mount);
    char *slash;
    size_t top = folder.length;
    uint64_t lowest = limit_of(folder.data);

    text_add(&folder, group);
    for (; (slash = strrchr(folder.data + top, '/')); *slash = '\0')
        lowest = lower(lowest, limit_of(folder.data));
    text_free(&folder);
    return lowest;
}

/* A line reads "ID PARENT DEVICE TOP MOUNT OPTIONS... - TYPE SOURCE CONTROLLERS". TOP is the group
 * that appears at MOUNT. Returns the rest of the group's path, or NULL if it is not under there. */
static const char *path_in_mount(char *line, const char *controller, const char *group,
                                 const char **mount)
{
    char *fields[5], *kind[3], *rest = strstr(line, " - ");

    if (!rest)
        return NULL;
    *rest = '\0';
    rest += strlen(" - ");
    for (size_t i = 0; i < COUNT_OF(fields); i++)
        fields[i] = strsep(&line, " ");
    for (size_t i = 0; i < COUNT_OF(kind); i++)
        kind[i] = strsep(&rest, " ");
    if (!fields[4] || !kind[2] || strcmp(kind[0], controller ? "cgroup" : "cgroup2") != 0 ||
        (controller && !is_listed(controller, kind[2])))
        return NULL;

    const char *top = strcmp(fields[3], "/") == 0 ? "" : unescaped(fields[3]);
    size_t length = strlen(top);

    *mount = unescaped(fields[4]);
    if (strncmp(group, top, length) != 0 || (group[length] && group[length] != '/'))
        return NULL;
    return group + length;
}

/* `controller` is NULL for the one hierarchy of version 2. */
static uint64_t lowest_in_hierarchy(const Resource *resource, const char *controller,
                                    const char *group)
{
    LimitReader *limit_of = controller ? resource->version_1 : resource->version_2;
    char *mounts = content_of(resource->root, "proc/self/mountinfo");
    uint64_t lowest = CGROUP_NO_LIMIT;

    for (char *rest = mounts, *line; (line = strsep(&rest, "\n"));) {
        const char *mount = NULL, *path = path_in_mount(line, controller, group, &mount);

        if (path)
            lowest = lower(lowest, lowest_up_to_mount(limit_of, resource->root, mount, path));
    }
    release(mounts);
    return lowest;
}

/* Some sandboxes hide /proc, and mount the container's own group at the usual place. Only version 1
 * has a folder there for each controller. In version 2, a folder of that name is some other group.
 */
static uint64_t limit_at_usual_place(const Resource *resource)
{
    Text folder = {0};

    text_printf(&folder, "%s/sys/fs/cgroup", resource->root);
    uint64_t lowest = lower(resource->version_2(folder.data), resource->version_1(folder.data));
    text_printf(&folder, "/%s", resource->controller);
    lowest = lower(lowest, resource->version_1(folder.data));
    text_free(&folder);
    return lowest;
}

/* A line of /proc/self/cgroup reads "ID:CONTROLLERS:GROUP". Version 2 lists no controller. */
static uint64_t lowest_limit(const Resource *resource)
{
    char *groups = content_of(resource->root, "proc/self/cgroup");
    uint64_t lowest = CGROUP_NO_LIMIT;

    for (char *rest = groups, *line; (line = strsep(&rest, "\n"));) {
        strsep(&line, ":");
        const char *controllers = strsep(&line, ":");

        if (line && !*controllers)
            lowest = lower(lowest, lowest_in_hierarchy(resource, NULL, line));
        else if (line && is_listed(resource->controller, controllers))
            lowest = lower(lowest, lowest_in_hierarchy(resource, resource->controller, line));
    }
    release(groups);
    return lowest != CGROUP_NO_LIMIT ? lowest : limit_at_usual_place(resource);
}

uint64_t cgroup_memory(const char *root)
{
    return lowest_limit(&(Resource){root, "memory", memory_in_version_1, memory_in_version_2});
}

uint64_t cgroup_cpus(const char *root)
{
    return lowest_limit(&(Resource){root, "cpu", cpus_in_version_1, cpus_in_version_2});
}
