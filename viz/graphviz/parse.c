/* The child process parses, and replies with strings that each end in a zero byte: the title, the
 * number of processes, the number of nodes, each node's text, each edge's ends and labels, and last
 * the warnings. */
#include "viz/graphviz/parse.h"

#include "support/allocate.h"
#include "support/limits.h"
#include "viz/graphviz/child.h"
#include "viz/graphviz/context.h"
#include "viz/graphviz/label.h"
#include "viz/graphviz/mistake.h"
#include "viz/graphviz/visible.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

enum {
    MOST_NODES = 2 * MAX_REGISTERS, /* with the invisible ones */
    MOST_EDGES = 4 * MAX_PROCESSES,
    MOST_SUBGRAPHS = MAX_REGISTERS,
    DEEPEST_SUBGRAPH = 16,
    MOST_MILLISECONDS = 10000,
    MOST_MEBIBYTES = 256,
    MOST_WARNING_BYTES = 2000,
};

/* libcgraph's callbacks take no context, so this is global. Only the child changes it. */
static struct {
    DotSource source;
    const char *graph_end; /* set once the graph has been read */
    Agraph_t *graph;
    char **names; /* by a node's sequence number; libcgraph forgets those that begin with % */
    Agedge_t **edges;
    size_t nodes, edge_count, subgraphs;
    Visibility visibility;
    Text message; /* Graphviz hands one over in pieces */
} reader;

/* A chunk ends at each brace, so that `at` shows where the graph ends. */
static int feed(void *channel, char *buffer, int size)
{
    DotSource *source = channel;
    int most = source->at - source->line < LAST_EXACT_COLUMN && size > 0 ? 1 : size, count = 0;
    while (count < most && *source->at) {
        char byte = buffer[count++] = *source->at++;
        if (byte == '\n')
            source->line = source->at;
        if (byte == '\n' || byte == '}')
            break;
    }
    return count;
}

static void refuse_sequel(void)
{
    if (reader.graph_end)
        mistake_at(&reader.source, reader.graph_end, "expected nothing after the graph");
}

static void add_warning(const char *words)
{
    Text *warnings = &reader.source.warnings, line = {0};
    text_printf(&line, "%s: warning: %.300s\n", reader.source.path, words);
    if (warnings->length < MOST_WARNING_BYTES && !strstr(text_string(warnings), line.data))
        text_add(warnings, line.data);
    text_free(&line);
}

static int keep_warning(char *piece)
{
    static const char opening[] = "Warning: ";
    Text *message = &reader.message;
    text_add(message, piece);
    if (message->length == 0 || message->data[message->length - 1] != '\n')
        return 0;
    message->data[message->length - 1] = '\0';
    /* label.c turns each image into a line break, whose attributes are no fault of the file's. */
    if (strncmp(message->data, opening, strlen(opening)) == 0 && !strstr(message->data, "<BR>"))
        add_warning(message->data + strlen(opening));
    text_clear(message);
    return 0;
}

static int on_message(char *message)
{
    if (!strstr(message, "syntax error") && !strstr(message, "memory exhausted"))
        return keep_warning(message);
    refuse_sequel();
    mistake_in_syntax(&reader.source, message, reader.graph != NULL);
}

static void check_limit(size_t count, size_t most, const char *what)
{
    if (count > most)
        mistake_at(&reader.source, reader.source.at - 1, "the limit is %zu %s", most, what);
}

/* One statement can ask for millions of edges, so each object is counted as it is made. */
static void on_new_object(void *state, int kind, void *object)
{
    (void)state;
    refuse_sequel();
    if (kind == AGNODE) {
        check_limit(++reader.nodes, MOST_NODES, "nodes");
        assert(AGSEQ(object) <= MOST_NODES);
        reader.names[AGSEQ(object)] = duplicate_string(agnameof(object));
    } else if (kind != AGRAPH) {
        check_limit(reader.edge_count + 1, MOST_EDGES, "edges");
        reader.edges[reader.edge_count++] = object;
    } else if (!reader.graph) {
        reader.graph = object;
    } else {
        size_t depth = 0;
        for (Agraph_t *inner = object; inner != reader.graph; inner = agparent(inner))
            depth++;
        check_limit(++reader.subgraphs, MOST_SUBGRAPHS, "subgraphs");
        check_limit(depth, DEEPEST_SUBGRAPH, "levels of subgraphs");
    }
}

static void read_graph(void)
{
    static Agiddisc_t ids;
    static Agiodisc_t input;
    static Agdisc_t discipline;
    DotSource *source = &reader.source;
    ids = AgIdDisc;
    ids.idregister = on_new_object;
    input = AgIoDisc;
    input.afread = feed;
    discipline = AgDefaultDisc;
    discipline.id = &ids;
    discipline.io = &input;
    reader.names = NEW(char *, MOST_NODES + 1);
    reader.edges = NEW(Agedge_t *, MOST_EDGES);

    agseterrf(on_message);
    agseterr(AGWARN);
    if (!agread(source, &discipline))
        mistake_in_syntax(source, "", reader.graph != NULL);
    source->at += strspn(source->at, " \t\n;");
    reader.graph_end = source->at;
    agread(source, &discipline); /* only comments may follow */
    agseterrf(keep_warning);
    agreseterrors();
}

static const char *name_of(Agnode_t *node)
{
    return reader.names[AGSEQ(node)];
}

static LabelNames names_in_graph(void)
{
    const char *name = agnameof(reader.graph);
    return (LabelNames){.graph = name && name[0] != '%' ? name : ""};
}

/* Returns whether there is any text. */
static bool add_label(Text *reply, void *object, const char *attribute, LabelKind kind,
                      const LabelNames *names)
{
    const char *label = graphviz_get(object, attribute);
    size_t length = reply->length;
    if (*label && aghtmlstr((char *)label))
        kind = LABEL_HTML;
    else
        mistake_check_typography(&reader.source, label);
    if (*label && !label_text(label, kind, names, reply))
        child_fail("%s: Graphviz cannot draw the label '%.60s'%s", reader.source.path, label,
                   kind == LABEL_HTML
                       ? "\nhint: between < and >, close each tag, and write & as &amp;"
                       : "");
    return reply->length > length;
}

static void end_string(Text *reply)
{
    text_append(reply, "", 1);
}

/* A node shows its label. Where that is empty or not drawn, the label beside it takes its place. */
static void add_node(Text *reply, Agnode_t *node)
{
    const char *shape = graphviz_get(node, "shape");
    bool record = strcmp(shape, "record") == 0 || strcmp(shape, "Mrecord") == 0;
    LabelNames names = names_in_graph();
    names.node = name_of(node);
    names.label = graphviz_get(node, "label");
    mistake_check_typography(&reader.source, names.node);
    bool labelled =
        (strcmp(shape, "point") == 0 && add_label(reply, node, "xlabel", LABEL_PLAIN, &names)) ||
        add_label(reply, node, "label", record ? LABEL_RECORD : LABEL_PLAIN, &names) ||
        add_label(reply, node, "xlabel", LABEL_PLAIN, &names);
    if (!labelled)
        label_text("\\N", LABEL_PLAIN, &names, reply);
    end_string(reply);
}

static const char *const edge_labels[EDGE_LABELS] = {"label", "xlabel", "headlabel", "taillabel"};

static void add_edge(Text *reply, Agedge_t *edge, const uint32_t *numbers)
{
    LabelNames names = names_in_graph();
    Text whole = {0};
    names.tail = name_of(agtail(edge));
    names.head = name_of(aghead(edge));
    names.label = graphviz_get(edge, "label");
    text_printf(&whole, "%s%s%s", names.tail, agisdirected(reader.graph) ? "->" : "--", names.head);
    names.edge = whole.data;
    text_printf(reply, "%u%c%u%c", numbers[AGSEQ(agtail(edge))], 0, numbers[AGSEQ(aghead(edge))],
                0);
    for (size_t i = 0; i < EDGE_LABELS; i++) {
        if (label_shows(&reader.visibility, edge, edge_labels[i]))
            add_label(reply, edge, edge_labels[i], LABEL_PLAIN, &names);
        end_string(reply);
    }
    text_free(&whole);
}

static bool shows_text(void *object, const char *attribute)
{
    return *graphviz_get(object, attribute) && label_shows(&reader.visibility, object, attribute);
}

static bool is_visible_node(Agnode_t *node)
{
    return is_drawn(&reader.visibility, node) &&
           (shape_shows(&reader.visibility, node) || shows_text(node, "label") ||
            shows_text(node, "xlabel"));
}

/* A label without its line may have been meant as a process, so it gets a warning. */
static bool is_visible_edge(Agedge_t *edge)
{
    if (!is_drawn(&reader.visibility, edge))
        return false;
    if (shape_shows(&reader.visibility, edge))
        return true;
    for (size_t i = 0; i < EDGE_LABELS; i++) {
        if (!shows_text(edge, edge_labels[i]))
            continue;
        Text words = {0};
        text_printf(&words,
                    "the edge between '%.60s' and '%.60s' has a label but no visible line, so it "
                    "is no process",
                    name_of(agtail(edge)), name_of(aghead(edge)));
        add_warning(words.data);
        text_free(&words);
    }
    return false;
}

/* An invisible node stays if a visible edge ends there. Returns how many nodes stay. */
static uint32_t number_nodes(bool *stays, uint32_t *numbers)
{
    uint32_t count = 0;
    for (size_t i = 0; i < reader.edge_count; i++) {
        Agedge_t *edge = reader.edges[i];
        if (is_visible_edge(edge))
            stays[AGSEQ(agtail(edge))] = stays[AGSEQ(aghead(edge))] = true;
    }
    for (Agnode_t *node = agfstnode(reader.graph); node; node = agnxtnode(reader.graph, node)) {
        stays[AGSEQ(node)] |= is_visible_node(node);
        numbers[AGSEQ(node)] = count;
        count += stays[AGSEQ(node)];
    }
    return count;
}

static void read_and_describe(void *context)
{
    Text *reply = context;
    bool *stays = NEW(bool, MOST_NODES + 1);
    uint32_t *numbers = NEW(uint32_t, MOST_NODES + 1);
    read_graph();
    reader.visibility = visibility_new(reader.graph);
    LabelNames names = names_in_graph();
    add_label(reply, reader.graph, "title", LABEL_PLAIN, &names);
    end_string(reply);
    add_label(reply, reader.graph, "processes", LABEL_PLAIN, &names);
    text_printf(reply, "%c%u%c", 0, number_nodes(stays, numbers), 0);
    for (Agnode_t *node = agfstnode(reader.graph); node; node = agnxtnode(reader.graph, node)) {
        if (stays[AGSEQ(node)])
            add_node(reply, node);
    }
    for (size_t i = 0; i < reader.edge_count; i++) {
        if (is_visible_edge(reader.edges[i]))
            add_edge(reply, reader.edges[i], numbers);
    }
    text_add(reply, text_string(&reader.source.warnings));
    end_string(reply);
    visibility_free(&reader.visibility);
    release(stays);
    release(numbers);
}

typedef struct {
    const char *path;
    const Text *source;
} Request;

static void work(void *context, Text *reply)
{
    const Request *request = context;
    const char *text = text_string(request->source);
    reader.source = (DotSource){.path = request->path, .text = text, .at = text, .line = text};
    if (strlen(text) < request->source->length)
        mistake_at(&reader.source, text + strlen(text), "a zero byte: this is not a text file");
    graphviz_run(read_and_describe, reply);
}

static const char *next_string(const char **at)
{
    const char *string = *at;
    *at += strlen(string) + 1;
    return string;
}

static uint32_t next_number(const char **at)
{
    return (uint32_t)strtoul(next_string(at), NULL, 10);
}

static void unpack(ParsedGraph *parsed)
{
    const char *at = parsed->strings.data, *end = at + parsed->strings.length - 1;
    while (end[-1])
        end--;
    parsed->warnings = end;
    parsed->title = next_string(&at);
    parsed->processes = next_string(&at);
    for (uint32_t left = next_number(&at); left > 0; left--) {
        RESERVE(parsed->nodes, parsed->node_capacity, parsed->node_count + 1);
        parsed->nodes[parsed->node_count++] = next_string(&at);
    }
    while (at < end) {
        RESERVE(parsed->edges, parsed->edge_capacity, parsed->edge_count + 1);
        ParsedEdge *edge = &parsed->edges[parsed->edge_count++];
        for (size_t i = 0; i < 2; i++)
            edge->ends[i] = next_number(&at);
        for (size_t i = 0; i < EDGE_LABELS; i++)
            edge->labels[i] = next_string(&at);
    }
    assert(at == end);
}

bool graphviz_parse(ParsedGraph *parsed, const char *path, const Text *source, Error *error)
{
    ChildJob job = {path, MOST_MILLISECONDS, MOST_MEBIBYTES, work, &(Request){path, source}};
    *parsed = (ParsedGraph){0};
    if (!child_run(&job, &parsed->strings, error))
        return false;
    unpack(parsed);
    return true;
}

void parsed_graph_free(ParsedGraph *parsed)
{
    release(parsed->nodes);
    release(parsed->edges);
    text_free(&parsed->strings);
    *parsed = (ParsedGraph){0};
}
