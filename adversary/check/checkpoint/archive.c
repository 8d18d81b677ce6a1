#include "adversary/check/checkpoint/archive.h"

#include "support/allocate.h"

#include <assert.h>
#include <string.h>
#include <sys/types.h>
#include <xxhash.h>

enum { BLOCK_BYTES = 1 << 16 };

typedef struct {
    uint64_t length, checksum;
} Trailer;

/* In the payload of a stored value's word, in place of a number: its contents follow. */
#define NEW_OBJECT VALUE_PAYLOAD

static XXH3_state_t *checksum_new(void)
{
    XXH3_state_t *state = XXH3_createState();

    if (!state)
        memory_exhausted();
    XXH3_64bits_reset(state);
    return state;
}

void archive_begin_writing(Archive *archive, FILE *stream, Error *error)
{
    *archive = (Archive){.stream = stream, .error = error, .checksum = checksum_new()};
}

static uint64_t checksum_of(FILE *stream, uint64_t length)
{
    char *block = allocate_raw(BLOCK_BYTES);
    XXH3_state_t *state = checksum_new();

    for (size_t got;
         (got = fread(block, 1, length < BLOCK_BYTES ? (size_t)length : BLOCK_BYTES, stream)) > 0;
         length -= got)
        XXH3_64bits_update(state, block, got);
    uint64_t checksum = XXH3_64bits_digest(state);
    XXH3_freeState(state);
    release(block);
    return checksum;
}

bool archive_begin_reading(Archive *archive, FILE *stream, Error *error)
{
    off_t start = ftello(stream);
    Trailer trailer;

    *archive = (Archive){.stream = stream, .reading = true, .failed = true, .error = error};
    off_t end = fseeko(stream, -(off_t)sizeof trailer, SEEK_END) == 0 ? ftello(stream) : -1;
    if (end < start || fread(&trailer, sizeof trailer, 1, stream) != 1 ||
        trailer.length != (uint64_t)(end - start))
        return FAIL(error, ERROR_INPUT, "it is cut short, or its end is damaged");
    if (fseeko(stream, start, SEEK_SET) != 0 ||
        checksum_of(stream, trailer.length) != trailer.checksum ||
        fseeko(stream, start, SEEK_SET) != 0)
        return FAIL(error, ERROR_INPUT, "it is damaged: its checksum does not match");
    archive->length = trailer.length;
    archive->failed = false;
    return true;
}

bool archive_end(Archive *archive)
{
    if (archive->checksum) {
        Trailer trailer = {archive->length, XXH3_64bits_digest(archive->checksum)};

        fwrite(&trailer, sizeof trailer, 1, archive->stream);
        XXH3_freeState(archive->checksum);
    }
    release(archive->values);
    archive->checksum = archive->values = NULL;
    return !archive->failed;
}

bool archive_require(Archive *archive, bool condition)
{
    if (!condition && !archive->failed) {
        error_set(archive->error, ERROR_INPUT, "it is damaged: its contents do not fit together");
        archive->failed = true;
    }
    return !archive->failed;
}

void archive_bytes(Archive *archive, void *bytes, size_t count)
{
    if (count == 0)
        return;
    if (!archive->reading) {
        if (!ferror(archive->stream))
            fwrite(bytes, 1, count, archive->stream);
        XXH3_64bits_update(archive->checksum, bytes, count);
        archive->length += count;
    } else if (archive_require(archive, count <= archive->length) &&
               archive_require(archive, fread(bytes, 1, count, archive->stream) == count)) {
        archive->length -= count;
    } else {
        memset(bytes, 0, count);
    }
}

void archive_count(Archive *archive, size_t *count)
{
    uint64_t wide = *count;

    ARCHIVE(archive, wide);
    *count =
        !archive->reading || archive_require(archive, wide <= archive->length) ? (size_t)wide : 0;
}

void archive_string(Archive *archive, char **string)
{
    size_t size = *string ? strlen(*string) + 1 : 0;

    archive_count(archive, &size);
    if (archive->reading) {
        release(*string);
        *string = size ? NEW(char, size + 1) : NULL;
    }
    archive_bytes(archive, *string, size);
}

void archive_blocks(Archive *archive, Blocks *blocks, const Budget *budget)
{
    size_t count = blocks->count, per_block = (size_t)1 << blocks->shift;

    assert(!archive->reading || blocks->block_count == 0);
    archive_count(archive, &count);
    for (size_t first = 0; first < count && !archive->failed; first += per_block) {
        if (archive->reading && !blocks_grow(blocks, budget, archive->error))
            archive->failed = true;
        else
            archive_bytes(archive, blocks_at(blocks, first),
                          (count - first < per_block ? count - first : per_block) *
                              blocks->element_size);
    }
    blocks->count = archive->failed ? 0 : count;
}

void archive_begin_values(Archive *archive, Heap *heap)
{
    archive->heap = heap;
    archive->walk = heap_begin_walk(heap);
}

static bool holds_bytes(ValueType type)
{
    return type == TYPE_STRING || type == TYPE_INT;
}

static void write_value(Archive *archive, Value value)
{
    Object *object = value_is_stored(value) ? value_object(value) : NULL;
    bool is_new = object && object->visit != archive->walk;
    Value word = !object ? value : (value & ~VALUE_PAYLOAD) | (is_new ? NEW_OBJECT : object->image);

    ARCHIVE(archive, word);
    if (!is_new)
        return;
    size_t count = value_type(value) == TYPE_INT ? sizeof(int64_t) : object->count;
    Value label = value_label(value);
    archive_count(archive, &count);
    if (holds_bytes(value_type(value))) {
        archive_bytes(archive, object->items, count);
    } else {
        for (size_t i = 0; i < count; i++)
            write_value(archive, object->items[i]);
        write_value(archive, label);
    }
    object->visit = archive->walk;
    object->image = archive->value_count++;
}

static Value read_value(Archive *archive);

static Value read_object(Archive *archive, ValueType type)
{
    size_t count = 0;

    archive_count(archive, &count);
    Value *items = NEW(Value, count + 1), value;
    if (holds_bytes(type)) {
        archive_bytes(archive, items, count);
        value = type == TYPE_INT ? value_int(archive->heap, (int64_t)items[0])
                                 : value_string(archive->heap, (const char *)items, count);
    } else {
        for (size_t i = 0; i <= count; i++)
            items[i] = read_value(archive);
        value = value_labelled(archive->heap, type, items, count, items[count]);
    }
    release(items);
    RESERVE(archive->values, archive->value_capacity, archive->value_count + 1);
    return archive->values[archive->value_count++] = value;
}

static Value read_value(Archive *archive)
{
    Value word = VALUE_NONE;

    ARCHIVE(archive, word);
    if (!value_is_stored(word))
        return word;
    uint64_t number = word & VALUE_PAYLOAD;
    if (number == NEW_OBJECT)
        return read_object(archive, value_type(word));
    return archive_require(archive, number < archive->value_count) ? archive->values[number]
                                                                   : VALUE_NONE;
}

void archive_value(Archive *archive, Value *value)
{
    if (archive->reading)
        *value = read_value(archive);
    else
        write_value(archive, *value);
}
