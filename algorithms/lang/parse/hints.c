/* The tables of advice. */
#include "algorithms/lang/parse/hints.h"

#include "support/allocate.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

typedef struct {
    const char *words; /* separated by spaces */
    const char *hint;
} Advice;

static const Advice token_advice[] = {
    {"try except finally", "there are no exceptions: test with `if` first"},
    {"with", "there are no locks or context managers: write the statements on their own"},
    {"yield", "build a list and return it"},
    {"async await", "remove it: a process already stops in front of each step"},
    {":=", "a statement assigns with `=`; inside an expression, write (x := value)"},
    {"lambda", "put it in brackets"},
    {"/=", "there are only integers: write `//=`"},
    {"@ @=", "there are no matrices: call a helper instead"},
    {"...", "write `pass`, or range(a, b)"},
    {"&&", "write `and`"},
    {"||", "write `or`"},
    {"!", "write `not`"},
    {"<> !==", "write `!=`"},
    {"===", "write `==`"},
};

static const Advice name_advice[] = {
    {"input open exec eval compile exit quit", "a candidate can only compute and take steps"},
    {"complex", "there are only integers"},
    {"str repr chr ord format bytes", "strings are labels: write them out, and compare them; an "
                                      "`assert`'s message may be an f-string"},
    {"object", "for a value unlike any other, write a string such as \"empty\""},
    {"Register AtomicRegister", "declare one at the top level: X = register(initial)"},
    {"getattr setattr hasattr", "use a dict, or a namedtuple's field"},
    {"sleep", "remove it: the adversary decides when a process runs"},
    {"N", "the number of processes is `n`"},
    {"isinstance type", "compare with None, or keep a label beside the value: (\"label\", x)"},
    {"id hash pid", "the process's own id is `me`, and the owner of a stamp is `s.owner`"},
    {"random randint choice", "write choose(xs): the adversary picks"},
    {"true", "write `True`"},
    {"false", "write `False`"},
    {"null nil none NULL", "write `None`"},
    {"self", "the variables of a process are the top-level ones, and its id is `me`"},
    {"m", "the number of registers is `registers`"},
};

static const Advice method_advice[] = {
    {"scan snapshot collect",
     "write snapshot(A) to read a list of registers at once, or [X.read() for X in A]"},
    {"set store put", "a register is changed with X.write(x)"},
    {"load", "a register is read with X.read()"},
    {"cas compare_and_swap compare_and_set compareAndSet test_and_set fetch_and_add swap acquire "
     "release",
     "registers have only read() and write(x)"},
    {"_asdict _fields", "write a dict with the fields that you need"},
    {"push", "write xs.append(x)"},
    {"contains has_key", "write x in xs"},
    {"size length", "write len(xs)"},
    {"extendleft", "call appendleft(x) in a loop"},
    {"format join split startswith endswith upper lower",
     "strings are labels: only compare them; an `assert`'s message may be an f-string"},
    {"value counter number seq", "a stamp is opaque: compare it, or take its `.owner`; for fields "
                                 "of your own, use a namedtuple"},
};

/* For modules, and for names in modules. */
static const Advice import_advice[] = {
    {"random secrets", "write choose(xs): the adversary picks"},
    {"threading multiprocessing asyncio concurrent",
     "write only what one process does: coverup runs n of them, and `me` tells them apart"},
    {"time", "remove it: the adversary decides when a process runs"},
    {"enum", "use strings: STOP, LEFT = \"stop\", \"left\""},
    {"numpy", "use lists and comprehensions"},
    {"heapq bisect", "use sorted() and min()"},
    {"nan pi e", "there are only integers, and math.inf"},
    {"OrderedDict", "a dict iterates in sorted order: keep a list of pairs instead"},
    {"groupby", "fill a defaultdict(list) in a loop"},
    {"partial", "write a lambda"},
    {"cache lru_cache", "remove it: it changes no result"},
    {"field", "give the default itself: values are never shared"},
};

static const char *find_advice(const Advice *table, size_t count, const char *word)
{
    size_t length = strlen(word);

    for (size_t i = 0; i < count; i++) {
        for (const char *at = table[i].words; *at; at += strspn(at, " ")) {
            size_t span = strcspn(at, " ");
            if (span == length && memcmp(at, word, length) == 0)
                return table[i].hint;
            at += span;
        }
    }
    return NULL;
}

const char *hint_for_token(const char *spelling)
{
    return find_advice(token_advice, COUNT_OF(token_advice), spelling);
}

bool hint_is_about_place(const char *spelling)
{
    return strcmp(spelling, ":=") == 0 || strcmp(spelling, "lambda") == 0;
}

const char *hint_for_import(const char *name)
{
    return find_advice(import_advice, COUNT_OF(import_advice), name);
}

const char *hint_for_name(const char *name)
{
    return find_advice(name_advice, COUNT_OF(name_advice), name);
}

const char *hint_for_method(const char *name)
{
    return find_advice(method_advice, COUNT_OF(method_advice), name);
}

static const struct {
    uint32_t first, last;
    const char *name, *replacement;
} typography[] = {
    {0x00a0, 0x00a0, "no-break space", "an ordinary space"},
    {0x00ac, 0x00ac, "not sign", "`not`"},
    {0x00ad, 0x00ad, "soft hyphen", "nothing: delete it"},
    {0x00ab, 0x00ab, "angle quote", "`\"`"},
    {0x00bb, 0x00bb, "angle quote", "`\"`"},
    {0x00b2, 0x00b2, "superscript two", "`** 2`"},
    {0x00b7, 0x00b7, "middle dot", "`*`"},
    {0x00d7, 0x00d7, "multiplication sign", "`*`"},
    {0x00f7, 0x00f7, "division sign", "`//`"},
    {0x2000, 0x200a, "typographic space", "an ordinary space"},
    {0x200b, 0x200f, "invisible character", "nothing: delete it"},
    {0x2010, 0x2015, "dash", "`-`"},
    {0x2018, 0x201b, "curly quote", "`'`"},
    {0x201c, 0x201f, "curly quote", "`\"`"},
    {0x2026, 0x2026, "ellipsis", "range(a, b), or `pass`"},
    {0x2028, 0x2029, "line separator", "an ordinary line break"},
    {0x202f, 0x202f, "narrow no-break space", "an ordinary space"},
    {0x2032, 0x2032, "prime", "another name, such as x2"},
    {0x2060, 0x2060, "invisible character", "nothing: delete it"},
    {0x2190, 0x2190, "left arrow", "`=`"},
    {0x2192, 0x2192, "right arrow", "`->`"},
    {0x2200, 0x2200, "for-all sign", "all(... for x in xs)"},
    {0x2203, 0x2203, "there-exists sign", "any(... for x in xs)"},
    {0x2205, 0x2205, "empty set", "`set()`"},
    {0x2208, 0x2208, "element-of sign", "`in`"},
    {0x2209, 0x2209, "not-an-element sign", "`not in`"},
    {0x2211, 0x2211, "summation sign", "sum(...)"},
    {0x2212, 0x2212, "minus sign", "`-`"},
    {0x2216, 0x2216, "set minus", "`-`"},
    {0x2217, 0x2217, "asterisk operator", "`*`"},
    {0x2227, 0x2227, "logical and", "`and`"},
    {0x2228, 0x2228, "logical or", "`or`"},
    {0x2229, 0x2229, "intersection sign", "`&`"},
    {0x222a, 0x222a, "union sign", "`|`"},
    {0x2254, 0x2254, "colon-equals sign", "`=`"},
    {0x2260, 0x2260, "not-equal sign", "`!=`"},
    {0x2261, 0x2261, "identity sign", "`==`"},
    {0x2264, 0x2264, "less-or-equal sign", "`<=`"},
    {0x2265, 0x2265, "greater-or-equal sign", "`>=`"},
    {0x2282, 0x2282, "subset sign", "`<`"},
    {0x2283, 0x2283, "superset sign", "`>`"},
    {0x2286, 0x2286, "subset-or-equal sign", "`<=`"},
    {0x2287, 0x2287, "superset-or-equal sign", "`>=`"},
    {0x22a5, 0x22a5, "bottom sign", "`None`"},
    {0x22c3, 0x22c3, "big union sign", "union(...)"},
    {0x22c5, 0x22c5, "dot operator", "`*`"},
    {0x27e8, 0x27e8, "angle bracket", "`(`"},
    {0x27e9, 0x27e9, "angle bracket", "`)`"},
    {0x27f5, 0x27f5, "left arrow", "`=`"},
    {0x3000, 0x3000, "wide space", "an ordinary space"},
    {0xfb00, 0xfb04, "ligature", "its separate letters"},
    {0xfeff, 0xfeff, "byte-order mark", "nothing: delete it"},
    {0xff01, 0xff5e, "full-width character", "its ASCII form"},
};

void refuse_character(Source *source, uint32_t at)
{
    uint32_t code = (unsigned char)source->text[at];
    size_t length = utf8_decode(source->text + at, source->length - at, &code);
    const char *name = "character";
    const char *hint = "remove it, or move it into a comment, which starts with #";
    Text raw = {0}, shown = {0};

    for (size_t i = 0; i < COUNT_OF(typography); i++) {
        if (code >= typography[i].first && code <= typography[i].last) {
            name = typography[i].name;
            hint = source_hint(source, "replace it with %s", typography[i].replacement);
        }
    }
    char spelling[32] = "";
    text_append(&raw, source->text + at, length);
    text_add_printable(&shown, text_string(&raw), false);
    (void)snprintf(spelling, sizeof spelling, "%s", text_string(&shown));
    text_free(&raw);
    text_free(&shown);
    source_fail(source, at, hint, "the %s `%s` (U+%04X) is not part of the language", name,
                spelling, code);
}

enum { LONGEST_SUGGESTION = 40 };

/* Insertions, deletions, replacements and swaps of neighbours; letter case is free. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    size_t cost[LONGEST_SUGGESTION + 1][LONGEST_SUGGESTION + 1];

    for (size_t i = 0; i <= a_length; i++) {
        for (size_t j = 0; j <= b_length; j++) {
            size_t best = i + j;
            if (i > 0 && j > 0) {
                bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
                size_t gap =
                    1 + (cost[i - 1][j] < cost[i][j - 1] ? cost[i - 1][j] : cost[i][j - 1]);
                best = cost[i - 1][j - 1] + !same;
                best = gap < best ? gap : best;
            }
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1] &&
                cost[i - 2][j - 2] + 1 < best)
                best = cost[i - 2][j - 2] + 1;
            cost[i][j] = best;
        }
    }
    return cost[a_length][b_length];
}

void suggestion_consider(Suggestion *suggestion, const char *known)
{
    size_t wanted_length = strlen(suggestion->wanted), known_length = strlen(known);

    if (wanted_length > LONGEST_SUGGESTION || known_length > LONGEST_SUGGESTION)
        return;
    size_t distance = edit_distance(suggestion->wanted, wanted_length, known, known_length);
    if (distance <= wanted_length / 3 && (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = known;
        suggestion->distance = distance;
    }
}
