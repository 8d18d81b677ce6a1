/* A stream of numbers, bytes and values, closed by its length and a checksum.
 *
 * Each function writes what it is given if the archive is being written, and otherwise fills it in.
 * So one routine describes a structure for both directions, and they cannot drift apart. After a
 * failure nothing more is written, and all that is read is zero. */
#ifndef COVERUP_CHECK_ARCHIVE_H
#define COVERUP_CHECK_ARCHIVE_H

#include "adversary/check/store/blocks.h"
#include "algorithms/value/heap.h"

#include <stdio.h>

typedef struct {
    FILE *stream;
    bool reading, failed;
    Error *error;
    uint64_t length; /* written so far, or left to read */
    void *checksum;  /* of what was written */

    /* A stored value goes out once, and by its number after that. */
    Heap *heap;
    uint64_t walk;
    Value *values; /* those that have been read */
    size_t value_count, value_capacity;
} Archive;

void archive_begin_writing(Archive *archive, FILE *stream, Error *error);

/* Reads from here to the end once, and fails if that is cut short or damaged. */
bool archive_begin_reading(Archive *archive, FILE *stream, Error *error);

/* Closes the archive but not the stream. A failed write shows in the stream, and not here. */
bool archive_end(Archive *archive);

/* Fails the archive as damaged unless the condition holds. Returns whether it is still good. */
bool archive_require(Archive *archive, bool condition);

void archive_bytes(Archive *archive, void *bytes, size_t count);

/* For a variable whose size is the same in every build. */
#define ARCHIVE(archive, variable) archive_bytes((archive), &(variable), sizeof(variable))

/* A count of things that follow, each of at least one byte. */
void archive_count(Archive *archive, size_t *count);

/* May be NULL. Reading releases the old string. */
void archive_string(Archive *archive, char **string);

/* For reading they are empty. */
void archive_blocks(Archive *archive, Blocks *blocks, const Budget *budget);

/* Between this and the last value, the heap must be neither walked while writing nor collected. */
void archive_begin_values(Archive *archive, Heap *heap);
void archive_value(Archive *archive, Value *value);

#endif
