#include "confusion/referee/lap/fold.h"

#include "confusion/referee/lap/family.h"
#include "confusion/referee/lap/induction.h"
#include "support/random.h"

enum { READER_FIELDS = 3, STATE_TOTAL = 2 * READER_FIELDS, STATE_SETTLED, STATE_ITEMS };

static bool take_turn(void *loop)
{
    Fold *fold = loop;

    return fold->turn(fold->prover, fold);
}

static void push_reader(Prover *prover, const Reader *reader)
{
    push(prover, value_small(reader->segment));
    push(prover, value_small(reader->place));
    push(prover, term_integer(prover, reader->block));
}

static Value save_fold(void *loop)
{
    Fold *fold = loop;
    Prover *prover = fold->prover;
    size_t base = prover->height, count = base - fold->settled;

    push_reader(prover, &fold->left);
    push_reader(prover, &fold->right);
    push(prover, fold->total);
    push(prover, value_small((int64_t)fold->settled));
    prover_charge(prover, count);
    push(prover, value_list(prover->heap, prover->stack + fold->settled, count));
    return pop_object(prover, TYPE_LIST, base);
}

static void load_reader(Prover *prover, Reader *reader, const Value *fields)
{
    reader->segment = (uint32_t)constant_of(prover, fields[0]);
    reader->place = (uint32_t)constant_of(prover, fields[1]);
    reader->block = linear_of(fields[2]);
}

static void load_fold(void *loop, Value state)
{
    Fold *fold = loop;
    Prover *prover = fold->prover;
    const Value *fields = value_items(state);

    load_reader(prover, &fold->left, fields);
    load_reader(prover, &fold->right, fields + READER_FIELDS);
    fold->total = fields[STATE_TOTAL];
    prover->height = fold->settled = (size_t)constant_of(prover, fields[STATE_SETTLED]);
    push_all(prover, value_items(fields[STATE_ITEMS]), value_count(fields[STATE_ITEMS]));
}

/* Blocks of a dict may begin with a value, which is why a place of 1 counts too. */
static bool starts_block(Prover *prover, const Reader *reader)
{
    return reader->container != VALUE_NONE && reader->place <= 1 &&
           reader->segment < value_count(reader->container) &&
           is_long_family(prover, value_items(reader->container)[reader->segment]);
}

static uint64_t phase_of_fold(void *loop)
{
    Fold *fold = loop;
    uint64_t segments = (uint64_t)fold->left.segment << 32 | fold->right.segment;

    if (segments != fold->segments) {
        fold->segments = segments;
        fold->settled = fold->prover->height;
    }
    if (!starts_block(fold->prover, &fold->left) && !starts_block(fold->prover, &fold->right))
        return 0;
    return scramble(scramble(segments) + ((uint64_t)fold->left.place << 32 | fold->right.place)) |
           1;
}

Value fold_total(Prover *prover, Fold fold)
{
    static const LoopOps ops = {take_turn, save_fold, load_fold, term_equal, phase_of_fold};

    fold.prover = prover;
    fold.settled = prover->height;
    run_loop(prover, &ops, &fold);
    return fold.total;
}

Value fold_items(Prover *prover, Fold fold, ValueType type)
{
    size_t base = prover->height;

    fold_total(prover, fold);
    return pop_sequence(prover, type, base);
}

static bool at_segment_start(const Reader *reader)
{
    return reader->segment < value_count(reader->container) && reader->place == 0 &&
           linear_is_constant(reader->block) && reader->block.constant == 0;
}

Value skip_common_segment(Fold *fold)
{
    if (!at_segment_start(&fold->left) || !at_segment_start(&fold->right))
        return VALUE_MISFIT;

    Value segment = value_items(fold->left.container)[fold->left.segment];
    if (segment != value_items(fold->right.container)[fold->right.segment])
        return VALUE_MISFIT;
    fold->left.segment++;
    fold->right.segment++;
    return segment;
}

static bool compare_next(Prover *prover, Fold *fold)
{
    if (skip_common_segment(fold) != VALUE_MISFIT)
        return true;

    bool more_left = reader_has_item(prover, &fold->left);
    bool more_right = reader_has_item(prover, &fold->right);
    if (!more_left || !more_right) {
        fold->total = value_small(more_left - more_right);
        return false;
    }

    Value left = reader_take(prover, &fold->left);
    fold->total = value_small(term_order(prover, left, reader_take(prover, &fold->right)));
    return fold->total == value_small(0);
}

static int order_of_containers(Prover *prover, Value a, Value b)
{
    CacheEntry question = {CACHED_ORDER, .operands = {a, b}};
    Value order = cache_find(prover, question);

    if (order == VALUE_UNSET) {
        Fold fold = {compare_next, {.container = a}, {.container = b}, .total = value_small(0)};

        order = cache_add(prover, question, fold_total(prover, fold));
    }
    return (int)value_number(order);
}

/* The language calls two containers equal if only their labels differ, but the induction must not.
 */
static int order_with_labels(Prover *prover, Value a, Value b)
{
    int order = order_of_containers(prover, a, b);

    if (order == 0 && value_label(a) != value_label(b))
        give_up(prover, "compares equal values of different types");
    return order;
}

int term_order(Prover *prover, Value a, Value b)
{
    if (a == b)
        return 0;
    prover_charge(prover, 1);
    if (!is_symbolic(a) && !is_symbolic(b) && !value_holds_label(a) && !value_holds_label(b))
        return value_compare(a, b) < 0 ? -1 : 1;

    int ranks = value_rank(a, term_type(a)) - value_rank(b, term_type(b));
    if (ranks != 0)
        return ranks < 0 ? -1 : 1;
    if (term_is_container(a))
        return order_with_labels(prover, a, b);
    if (series_of(a) != series_of(b))
        return series_of(a) < series_of(b) ? -1 : 1;
    return linear_order(prover, linear_of(a), linear_of(b));
}

bool term_equal(Prover *prover, Value a, Value b)
{
    return term_order(prover, a, b) == 0;
}
