/* Turns the nodes and edges that Graphviz draws into registers and processes. */
#include "viz/figure/dot/read.h"

#include "support/allocate.h"
#include "support/limits.h"
#include "viz/graphviz/parse.h"

#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"

typedef struct {
    const char *name;
    uint32_t node;
} Register;

typedef struct {
    const char *label; /* "" if it has none */
    uint32_t ends[2], process;
} TypedEdge;

typedef struct {
    const ParsedGraph *parsed;
    Register *registers;
    uint32_t *register_of; /* by node */
    TypedEdge *edges;
    uint32_t register_count, edge_count;
    uint32_t first_number;            /* 0 if some edge is p0, else 1 */
    const char *taken[MAX_PROCESSES]; /* by process, its label */
    Error *error;
} Reader;

static bool check_length(const char *name, Error *error)
{
    size_t characters = 0;
    for (const char *at = name; *at; at++)
        characters += (*at & 0xc0) != 0x80;
    return characters <= FIGURE_LONGEST_NAME ||
           FAIL(error, ERROR_INPUT, "the name '%.30s...' is longer than the limit of %d characters",
                name, FIGURE_LONGEST_NAME);
}

/* Numbers are compared as such, so that r9 comes before r10. */
static int by_name(const void *one, const void *other)
{
    const char *a = ((const Register *)one)->name, *b = ((const Register *)other)->name;
    size_t stem = strcspn(a, DIGITS), other_stem = strcspn(b, DIGITS);
    int order = strncmp(a, b, stem < other_stem ? stem : other_stem);
    if (order == 0)
        order = (int)stem - (int)other_stem;
    if (order == 0)
        order = (int)strspn(a + stem, DIGITS) - (int)strspn(b + stem, DIGITS);
    return order ? order : strcmp(a, b);
}

static bool read_registers(Reader *reader)
{
    size_t count = reader->parsed->node_count;
    if (count < 1 || count > MAX_REGISTERS)
        return FAIL(reader->error, ERROR_INPUT, "it has %zu registers, and the limit is 1 to %d",
                    count, MAX_REGISTERS);
    reader->register_count = (uint32_t)count;
    reader->registers = NEW(Register, count);
    reader->register_of = NEW(uint32_t, count);
    for (uint32_t node = 0; node < count; node++) {
        const char *name = reader->parsed->nodes[node];
        reader->registers[node] = (Register){name, node};
        if (!*name)
            return FAIL(reader->error, ERROR_INPUT, "a register has an empty name");
        if (!check_length(name, reader->error))
            return false;
    }
    qsort(reader->registers, count, sizeof(Register), by_name);
    for (uint32_t r = 0; r < count; r++) {
        reader->register_of[reader->registers[r].node] = r;
        if (r > 0 && strcmp(reader->registers[r - 1].name, reader->registers[r].name) == 0)
            return FAIL(reader->error, ERROR_INPUT, "two registers are both labelled '%s'",
                        reader->registers[r].name);
    }
    return true;
}

static bool looks_numbered(const char *label)
{
    return label[0] == 'p' && label[1] && label[1 + strspn(label + 1, DIGITS)] == '\0';
}

/* Of several labels, one like p3 names the process. Failing that, `label` does. */
static bool choose_label(const Reader *reader, const ParsedEdge *edge, const char **chosen)
{
    bool numbered = false;
    for (size_t i = 0; i < EDGE_LABELS; i++)
        numbered |= looks_numbered(edge->labels[i]);
    *chosen = "";
    for (size_t i = 0; i < EDGE_LABELS; i++) {
        const char *label = edge->labels[i];
        if (numbered ? !looks_numbered(label) : !*label || (i > 0 && *edge->labels[0]))
            continue;
        if (**chosen && strcmp(*chosen, label) != 0)
            return FAIL(reader->error, ERROR_INPUT,
                        "the edge between '%s' and '%s' is labelled both '%.60s' and '%.60s'\n"
                        "hint: an edge is one process",
                        reader->parsed->nodes[edge->ends[0]], reader->parsed->nodes[edge->ends[1]],
                        *chosen, label);
        *chosen = label;
    }
    return check_length(*chosen, reader->error);
}

static bool read_edges(Reader *reader)
{
    reader->edge_count = (uint32_t)reader->parsed->edge_count;
    reader->edges = NEW(TypedEdge, reader->edge_count);
    reader->first_number = 1;
    for (uint32_t i = 0; i < reader->edge_count; i++) {
        const ParsedEdge *edge = &reader->parsed->edges[i];
        const char *label = NULL;
        if (!choose_label(reader, edge, &label))
            return false;
        reader->edges[i] =
            (TypedEdge){label,
                        {reader->register_of[edge->ends[0]], reader->register_of[edge->ends[1]]},
                        NOBODY};
        if (strcmp(label, "p0") == 0)
            reader->first_number = 0;
    }
    return true;
}

/* The process that a label like p3 names, or NOBODY. */
static uint32_t numbered_process(const Reader *reader, const char *label)
{
    int64_t number = 0, first = reader->first_number;
    bool numbered = looks_numbered(label) && (label[1] != '0' || !label[2]) &&
                    parse_integer(label + 1, first, first + MAX_PROCESSES - 1, &number);
    return numbered ? (uint32_t)(number - first) : NOBODY;
}

/* The process that has this label already, or else the first that has none. */
static uint32_t named_process(const Reader *reader, const char *label)
{
    uint32_t vacant = NOBODY;
    for (uint32_t p = MAX_PROCESSES; p-- > 0;) {
        if (!reader->taken[p])
            vacant = p;
        else if (*label && strcmp(reader->taken[p], label) == 0)
            return p;
    }
    return vacant;
}

/* Returns how many processes the edges need, or NOBODY if that is too many. */
static uint32_t assign_processes(Reader *reader)
{
    uint32_t needed = 0;
    for (int pass = 0; pass < 2; pass++) {
        for (TypedEdge *edge = reader->edges; edge < reader->edges + reader->edge_count; edge++) {
            if (edge->process == NOBODY)
                edge->process = (pass ? named_process : numbered_process)(reader, edge->label);
            if (edge->process == NOBODY && pass)
                return NOBODY;
            if (edge->process == NOBODY)
                continue;
            reader->taken[edge->process] = edge->label;
            needed = edge->process < needed ? needed : edge->process + 1;
        }
    }
    return needed;
}

/* As many processes as registers, unless the edges need more or the graph says otherwise. */
static bool count_processes(Reader *reader, uint32_t *count)
{
    const char *given = reader->parsed->processes;
    uint32_t needed = assign_processes(reader);
    if (needed == NOBODY)
        return FAIL(reader->error, ERROR_INPUT, "its edges are more than the limit of %d processes",
                    MAX_PROCESSES);
    needed = needed < MIN_PROCESSES ? MIN_PROCESSES : needed;
    int64_t number =
        reader->register_count < MAX_PROCESSES ? reader->register_count : MAX_PROCESSES;
    if (*given && !parse_integer(given, needed, MAX_PROCESSES, &number))
        return FAIL(reader->error, ERROR_INPUT,
                    "processes=%.30s: with these edges it must be a number from %u to %d", given,
                    needed, MAX_PROCESSES);
    *count = number < needed ? needed : (uint32_t)number;
    return true;
}

static void build(const Reader *reader, uint32_t processes, TypedGraph *typed)
{
    const char *title = reader->parsed->title;
    *typed =
        (TypedGraph){graph_new(processes, reader->register_count),
                     *title ? duplicate_string(title) : NULL, NEW(char *, reader->register_count),
                     NEW(char *, processes), duplicate_string(reader->parsed->warnings)};
    for (uint32_t r = 0; r < reader->register_count; r++)
        typed->register_names[r] = duplicate_string(reader->registers[r].name);
    for (uint32_t p = 0; p < processes; p++) {
        Text name = {0};
        if (reader->taken[p] && *reader->taken[p])
            text_add(&name, reader->taken[p]);
        else
            text_printf(&name, "p%u", p + reader->first_number);
        typed->process_names[p] = text_take(&name);
    }
    for (const TypedEdge *edge = reader->edges; edge < reader->edges + reader->edge_count; edge++)
        graph_add_edge(&typed->graph, edge->process, edge->ends[0], edge->ends[1]);
}

static bool interpret(const ParsedGraph *parsed, TypedGraph *typed, Error *error)
{
    Reader reader = {.parsed = parsed, .error = error};
    uint32_t processes = 0;
    bool understood =
        read_registers(&reader) && read_edges(&reader) && count_processes(&reader, &processes);
    if (understood)
        build(&reader, processes, typed);
    release(reader.register_of);
    release(reader.registers);
    release(reader.edges);
    return understood;
}

/* Text that was copied from a web page may be indented with these, which are letters to Graphviz.
 */
static void replace_no_break_spaces(Text *text)
{
    size_t length = 0;
    for (size_t at = 0; at < text->length; at++) {
        bool found = text->data[at] == '\xc2' && text->data[at + 1] == '\xa0';
        at += found;
        text->data[length++] = (char)(found ? ' ' : text->data[at]);
    }
    text->data[text->length = length] = '\0';
}

bool dot_read(TypedGraph *typed, const char *path, Text *bytes, Error *error)
{
    *typed = (TypedGraph){0};
    if (bytes->length > MAX_DOT_BYTES)
        return FAIL(error, ERROR_INPUT, "%s is larger than the limit of %d MiB for a DOT file",
                    path, MAX_DOT_BYTES >> 20);
    text_normalize(bytes);
    replace_no_break_spaces(bytes);
    ParsedGraph parsed;
    bool understood = graphviz_parse(&parsed, path, bytes, error) &&
                      (interpret(&parsed, typed, error) ||
                       FAIL(error, ERROR_INPUT, "%s: %s", path, error->message));
    if (!understood && parsed.warnings && *parsed.warnings)
        error_append(error, "\n%.*s", (int)strlen(parsed.warnings) - 1, parsed.warnings);
    parsed_graph_free(&parsed);
    return understood;
}

void typed_graph_free(TypedGraph *typed)
{
    for (uint32_t r = 0; r < typed->graph.registers; r++)
        release(typed->register_names[r]);
    for (uint32_t p = 0; p < typed->graph.processes; p++)
        release(typed->process_names[p]);
    release(typed->register_names);
    release(typed->process_names);
    release(typed->title);
    release(typed->warnings);
    graph_free(&typed->graph);
    *typed = (TypedGraph){0};
}

Figure typed_graph_figure(const TypedGraph *typed)
{
    return (Figure){.graph = &typed->graph,
                    .title = typed->title,
                    .register_names = (const char *const *)typed->register_names,
                    .process_names = (const char *const *)typed->process_names};
}
