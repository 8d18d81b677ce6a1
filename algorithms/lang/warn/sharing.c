#include "algorithms/lang/warn/sharing.h"

#include <string.h>

bool paths_equal(Path a, Path b)
{
    return a.length == b.length && memcmp(a.items, b.items, a.length) == 0;
}

static bool items_overlap(uint32_t a, uint32_t b)
{
    return a == b || a == ANY_ITEM || b == ANY_ITEM;
}

bool paths_overlap(Path a, Path b)
{
    for (size_t i = 0; i < a.length && i < b.length; i++)
        if (!items_overlap(a.items[i], b.items[i]))
            return false;
    return true;
}

static bool parts_equal(Part a, Part b)
{
    return a.variable == b.variable && paths_equal(a.path, b.path);
}

static bool has_share(Arena *arena, Shares shares, Share share)
{
    arena->work += shares.count / 8;
    for (uint32_t i = 0; i < shares.count; i++)
        if (shares.items[i].kind == share.kind && paths_equal(shares.items[i].path, share.path) &&
            parts_equal(shares.items[i].part, share.part))
            return true;
    return false;
}

Shares shares_join(Arena *arena, Shares a, Shares b)
{
    Share *items = NULL;
    uint32_t count = a.count;

    if (a.count == 0 || a.items == b.items || arena_is_spent(arena))
        return a.count ? a : b;
    for (uint32_t i = 0; i < b.count; i++) {
        if (has_share(arena, a, b.items[i]))
            continue;
        if (!items)
            items = memcpy(ARENA_NEW(arena, Share, a.count + b.count - i), a.items,
                           a.count * sizeof *items);
        items[count++] = b.items[i];
    }
    return items ? (Shares){items, count} : a;
}

Shares shares_add(Arena *arena, Shares shares, Share share)
{
    Share *item = ARENA_NEW(arena, Share, 1);

    *item = share;
    return shares_join(arena, shares, (Shares){item, 1});
}

/* Applies `change` to each share, and keeps those for which it is true. */
static Shares transform(Arena *arena, Shares shares, bool (*change)(Share *, uint32_t),
                        uint32_t argument)
{
    Share *items = ARENA_NEW(arena, Share, shares.count);
    Shares result = {items, 0};

    for (uint32_t i = 0; i < shares.count; i++) {
        Share share = shares.items[i];
        if (change(&share, argument) && !has_share(arena, result, share))
            items[result.count++] = share;
    }
    return result;
}

static bool to_item(Share *share, uint32_t item)
{
    Path *path = &share->path, *other = &share->part.path;

    if (path->length > 0) {
        bool overlap = items_overlap(path->items[0], item);
        memmove(path->items, path->items + 1, --path->length);
        return overlap;
    }
    if (share->kind == SHARE_REPEATED)
        return true;
    if (share->kind == SHARE_VIEW || other->length == LONGEST_PATH)
        return false;
    other->items[other->length++] = (uint8_t)item;
    return true;
}

static bool to_container(Share *share, uint32_t item)
{
    Path *path = &share->path;

    if (path->length == LONGEST_PATH || (share->kind == SHARE_REPEATED && path->length == 0))
        return false;
    memmove(path->items + 1, path->items, path->length++);
    path->items[0] = (uint8_t)item;
    if (share->kind == SHARE_OWN)
        share->kind = SHARE_SAME;
    return true;
}

static bool to_view(Share *share, uint32_t unused)
{
    (void)unused;
    if (share->kind == SHARE_OWN || share->kind == SHARE_SAME)
        share->kind = SHARE_VIEW;
    return share->path.length == 0 && share->kind != SHARE_REPEATED;
}

static bool is_not_of(Share *share, uint32_t variable)
{
    return share->kind == SHARE_REPEATED || share->part.variable != variable;
}

static bool to_copy(Share *share, uint32_t unused)
{
    (void)unused;
    if (share->path.length > 0) {
        share->path.items[0] = ANY_ITEM;
        return true;
    }
    return to_item(share, ANY_ITEM) && to_container(share, ANY_ITEM);
}

Shares shares_of_item(Arena *arena, Shares shares, uint32_t item)
{
    return transform(arena, shares, to_item, item);
}

Shares shares_as_item(Arena *arena, Shares shares, uint32_t item)
{
    return transform(arena, shares, to_container, item);
}

Shares shares_of_copy(Arena *arena, Shares shares)
{
    return transform(arena, shares, to_copy, 0);
}

Shares shares_of_view(Arena *arena, Shares shares)
{
    return transform(arena, shares, to_view, 0);
}

Shares shares_without(Arena *arena, Shares shares, uint32_t variable)
{
    return transform(arena, shares, is_not_of, variable);
}

/* Only a whole variable is surely the same object each time: xs[i] and xs[j] mostly differ. */
Shares shares_collect(Arena *arena, Shares container, Shares item)
{
    Shares all = shares_join(arena, container, item);

    for (uint32_t i = 0; i < item.count; i++) {
        Share share = item.items[i];
        if (share.kind == SHARE_SAME && share.part.path.length == 0 &&
            has_share(arena, container, share))
            all = shares_add(arena, all, (Share){.path = share.path, .kind = SHARE_REPEATED});
    }
    return all;
}
