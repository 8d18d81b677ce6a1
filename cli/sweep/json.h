/* Building JSON with jansson, so that a failed allocation goes to memory_exhausted. */
#ifndef COVERUP_SWEEP_JSON_H
#define COVERUP_SWEEP_JSON_H

#include "algorithms/automaton.h"

#include <jansson.h>

json_t *json_made(json_t *json);          /* checks what a constructor gave */
json_t *json_of_text(const char *string); /* printable; null for NULL */
json_t *json_of_params(const Param *params, size_t count);
void json_put(json_t *container, const char *key, json_t *value); /* NULL appends to an array */
void text_add_json(Text *text, const json_t *json, size_t flags);

#endif
