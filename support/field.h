/* A value in a JSON file that knows its place, so that an error can name it. Each field_ check
 * fails with an ERROR_INPUT if the value is missing or is not as described. */
#ifndef COVERUP_FIELD_H
#define COVERUP_FIELD_H

#include "support/error.h"

#include <jansson.h>

/* Stands in for a value that jansson would refuse, so that only a key that is read is at fault. */
#define FIELD_UNREADABLE 1e308
#define FIELD_UNREADABLE_TEXT "1e308"

typedef struct Field {
    json_t *json;               /* NULL if it is missing */
    const struct Field *parent; /* NULL for the whole file */
    const char *key;            /* NULL in an array; the file's path for the whole file */
    size_t index;
    Error *error;
} Field;

/* The parent must outlive these. A member that is null counts as missing. */
Field field_member(const Field *object, const char *key);
Field field_element(const Field *array, size_t index);

/* A field that lives until the end of the enclosing block. */
#define MEMBER(object, key) ((const Field[]){field_member((object), (key))})
#define ELEMENT(array, index) ((const Field[]){field_element((array), (index))})

/* "PATH: witness.prefix[3] " and then the rest of the sentence. Evaluates to false. */
#define FIELD_FAIL(field, ...) (field_complain((field), __VA_ARGS__), false)
void field_complain(const Field *field, const char *format, ...) PRINTF_FORMAT(2, 3);

/* Complains that the value "should be `expected`", and says what it is. */
void field_expected(const Field *field, const char *expected);

bool field_object(const Field *field);
bool field_array(const Field *field, size_t least, size_t most);
bool field_integer(const Field *field, int64_t least, int64_t most, int64_t *number);
bool field_count(const Field *field, uint32_t least, uint32_t most, uint32_t *count);
bool field_flag(const Field *field, bool *flag); /* false if it is missing */
bool field_string(const Field *field, size_t most_bytes, char **copy);
bool field_choice(const Field *field, const char *const *names, size_t count, size_t *choice);

/* A string that is shown within a line, and so is made printable. The caller releases it, even on
 * failure. */
bool field_name(const Field *field, char **name);

/* "p1" gives 0, and so does "r0". */
bool field_process(const Field *field, uint32_t processes, uint32_t *process);
bool field_register(const Field *field, uint32_t registers, uint32_t *index);

/* A list of different processes or registers, each read by one of the two above. */
bool field_members(const Field *list, bool (*read)(const Field *, uint32_t, uint32_t *), bool *set,
                   uint32_t size);

/* A register that is the member's key, not its value. */
bool field_register_key(const Field *field, uint32_t registers, uint32_t *index);

#endif
