#include "viz/drawing/tex.h"

#include "support/allocate.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    uint32_t character;
    const char *tex;
} Symbol;

/* These are set as mathematics, whose fonts every installation has. */
static const Symbol math_symbols[] = {
    {0x00a3, "\\mathsterling"},
    {0x00a7, "\\mathsection"},
    {0x00aa, "{}^a"},
    {0x00ab, "\\ll"},
    {0x00ac, "\\neg"},
    {0x00b0, "{}^\\circ"},
    {0x00b1, "\\pm"},
    {0x00b2, "{}^2"},
    {0x00b3, "{}^3"},
    {0x00b5, "\\mu"},
    {0x00b6, "\\mathparagraph"},
    {0x00b7, "\\cdot"},
    {0x00b9, "{}^1"},
    {0x00ba, "{}^o"},
    {0x00bb, "\\gg"},
    {0x00bc, "\\frac14"},
    {0x00bd, "\\frac12"},
    {0x00be, "\\frac34"},
    {0x00d7, "\\times"},
    {0x00f7, "\\div"},
    {0x0393, "\\Gamma"},
    {0x0394, "\\Delta"},
    {0x0398, "\\Theta"},
    {0x039b, "\\Lambda"},
    {0x039e, "\\Xi"},
    {0x03a0, "\\Pi"},
    {0x03a3, "\\Sigma"},
    {0x03a5, "\\Upsilon"},
    {0x03a6, "\\Phi"},
    {0x03a8, "\\Psi"},
    {0x03a9, "\\Omega"},
    {0x03b1, "\\alpha"},
    {0x03b2, "\\beta"},
    {0x03b3, "\\gamma"},
    {0x03b4, "\\delta"},
    {0x03b5, "\\epsilon"},
    {0x03b6, "\\zeta"},
    {0x03b7, "\\eta"},
    {0x03b8, "\\theta"},
    {0x03b9, "\\iota"},
    {0x03ba, "\\kappa"},
    {0x03bb, "\\lambda"},
    {0x03bc, "\\mu"},
    {0x03bd, "\\nu"},
    {0x03be, "\\xi"},
    {0x03bf, "o"},
    {0x03c0, "\\pi"},
    {0x03c1, "\\rho"},
    {0x03c2, "\\varsigma"},
    {0x03c3, "\\sigma"},
    {0x03c4, "\\tau"},
    {0x03c5, "\\upsilon"},
    {0x03c6, "\\phi"},
    {0x03c7, "\\chi"},
    {0x03c8, "\\psi"},
    {0x03c9, "\\omega"},
    {0x03d1, "\\vartheta"},
    {0x03d5, "\\phi"},
    {0x03f5, "\\epsilon"},
    {0x1d62, "{}_i"},
    {0x2020, "\\dagger"},
    {0x2021, "\\ddagger"},
    {0x2022, "\\bullet"},
    {0x2032, "{}'"},
    {0x2033, "{}''"},
    {0x2070, "{}^0"},
    {0x2071, "{}^i"},
    {0x2074, "{}^4"},
    {0x2075, "{}^5"},
    {0x2076, "{}^6"},
    {0x2077, "{}^7"},
    {0x2078, "{}^8"},
    {0x2079, "{}^9"},
    {0x207a, "{}^+"},
    {0x207b, "{}^-"},
    {0x207f, "{}^n"},
    {0x2080, "{}_0"},
    {0x2081, "{}_1"},
    {0x2082, "{}_2"},
    {0x2083, "{}_3"},
    {0x2084, "{}_4"},
    {0x2085, "{}_5"},
    {0x2086, "{}_6"},
    {0x2087, "{}_7"},
    {0x2088, "{}_8"},
    {0x2089, "{}_9"},
    {0x208a, "{}_+"},
    {0x208b, "{}_-"},
    {0x2096, "{}_k"},
    {0x2098, "{}_m"},
    {0x2099, "{}_n"},
    {0x2113, "\\ell"},
    {0x2126, "\\Omega"},
    {0x2135, "\\aleph"},
    {0x2190, "\\leftarrow"},
    {0x2191, "\\uparrow"},
    {0x2192, "\\rightarrow"},
    {0x2193, "\\downarrow"},
    {0x2194, "\\leftrightarrow"},
    {0x21a6, "\\mapsto"},
    {0x21aa, "\\hookrightarrow"},
    {0x21ba, "\\ifdefined\\circlearrowleft\\circlearrowleft\\else\\hookleftarrow\\fi"},
    {0x21bb, "\\ifdefined\\circlearrowright\\circlearrowright\\else\\hookleftarrow\\fi"},
    {0x21d0, "\\Leftarrow"},
    {0x21d2, "\\Rightarrow"},
    {0x21d4, "\\Leftrightarrow"},
    {0x2200, "\\forall"},
    {0x2202, "\\partial"},
    {0x2203, "\\exists"},
    {0x2205, "\\emptyset"},
    {0x2206, "\\Delta"},
    {0x2207, "\\nabla"},
    {0x2208, "\\in"},
    {0x2209, "\\notin"},
    {0x220b, "\\ni"},
    {0x220f, "\\Pi"},
    {0x2211, "\\Sigma"},
    {0x2212, "-"},
    {0x2213, "\\mp"},
    {0x2216, "\\setminus"},
    {0x2217, "\\ast"},
    {0x2218, "\\circ"},
    {0x221a, "\\surd"},
    {0x221e, "\\infty"},
    {0x2223, "\\mid"},
    {0x2225, "\\parallel"},
    {0x2227, "\\wedge"},
    {0x2228, "\\vee"},
    {0x2229, "\\cap"},
    {0x222a, "\\cup"},
    {0x223c, "\\sim"},
    {0x2248, "\\approx"},
    {0x2260, "\\neq"},
    {0x2261, "\\equiv"},
    {0x2264, "\\leq"},
    {0x2265, "\\geq"},
    {0x226a, "\\ll"},
    {0x226b, "\\gg"},
    {0x227a, "\\prec"},
    {0x227b, "\\succ"},
    {0x2282, "\\subset"},
    {0x2283, "\\supset"},
    {0x2286, "\\subseteq"},
    {0x2287, "\\supseteq"},
    {0x2291, "\\sqsubseteq"},
    {0x2295, "\\oplus"},
    {0x2297, "\\otimes"},
    {0x22a2, "\\vdash"},
    {0x22a4, "\\top"},
    {0x22a5, "\\bot"},
    {0x22a8, "\\models"},
    {0x22c5, "\\cdot"},
    {0x22c6, "\\star"},
    {0x22ef, "\\cdots"},
    {0x2308, "\\lceil"},
    {0x2309, "\\rceil"},
    {0x230a, "\\lfloor"},
    {0x230b, "\\rfloor"},
    {0x25c7, "\\diamond"},
    {0x27e8, "\\langle"},
    {0x27e9, "\\rangle"},
    {0x2aaf, "\\preceq"},
    {0x2c7c, "{}_j"}};

static const Symbol text_symbols[] = {
    {0x00a0, "~"},      {0x00a1, "!`"},      {0x00a2, "\\rlap/c"}, {0x00a5, "\\rlap=Y"},
    {0x00a8, "\\\"{}"}, {0x00a9, "(c)"},     {0x00ae, "(R)"},      {0x00af, "\\={}"},
    {0x00b4, "\\'{}"},  {0x00b8, "\\c{}"},   {0x00bf, "?`"},       {0x0391, "A"},
    {0x0392, "B"},      {0x0395, "E"},       {0x0396, "Z"},        {0x0397, "H"},
    {0x0399, "I"},      {0x039a, "K"},       {0x039c, "M"},        {0x039d, "N"},
    {0x039f, "O"},      {0x03a1, "P"},       {0x03a4, "T"},        {0x03a7, "X"},
    {0x2010, "-"},      {0x2013, "--"},      {0x2014, "---"},      {0x2018, "`"},
    {0x2019, "'"},      {0x201c, "``"},      {0x201d, "''"},       {0x201e, ",,"},
    {0x2026, "\\dots"}, {0x2030, "\\%$_0$"}, {0x20ac, "\\rlap=C"}, {0x2122, "$^{\\mathrm{TM}}$"},
    {0x212b, "\\AA"}};

static const char *find(const Symbol *symbols, size_t count, uint32_t character)
{
    for (size_t i = 0; i < count; i++) {
        if (symbols[i].character == character)
            return symbols[i].tex;
    }
    return NULL;
}

/* The accented letters that LaTeX can build in its default font encoding. */
static bool is_latin_letter(uint32_t character)
{
    Text letter = {0};
    if (character < 0xc0 || character > 0x17e)
        return false;
    text_add_character(&letter, character);
    bool known = !strstr("ÐðÞþĄąĐđĘęĦħĮįĲĳĸĿŀŉŊŋŦŧŲų", letter.data);
    text_free(&letter);
    return known;
}

static void add_ascii(Text *tex, char character)
{
    if (strchr("#%&", character))
        text_printf(tex, "\\%c", character);
    else if (strchr("\\{}$_^~<>|\"`", character))
        text_printf(tex, "\\texttt{\\symbol{%d}}", character);
    else if (strchr("-'", character) && tex->length > 0 && tex->data[tex->length - 1] == character)
        text_printf(tex, "{}%c", character); /* two would make a dash or a quotation mark */
    else
        text_append(tex, &character, 1);
}

static void add_other(Text *tex, uint32_t character)
{
    const char *math = find(math_symbols, COUNT_OF(math_symbols), character);
    const char *text = find(text_symbols, COUNT_OF(text_symbols), character);
    if (math)
        text_printf(tex, "$%s$", math);
    else if (text)
        text_printf(tex, "{%s}", text);
    else if (is_latin_letter(character))
        text_add_character(tex, character);
    else
        text_printf(tex, "{[U+%04X]}", character); /* pdflatex would stop at it */
}

void tex_add_words(Text *tex, const char *words)
{
    for (size_t left = strlen(words); left > 0;) {
        uint32_t character = 0;
        size_t length = utf8_decode(words, left, &character);
        if (character < 0x80)
            add_ascii(tex, *words);
        else
            add_other(tex, character);
        length += length == 0;
        words += length;
        left -= length;
    }
}

void tex_add_number(Text *tex, const char *before, double number, const char *after)
{
    long hundredths = lround(number * 100);
    text_printf(tex, "%s%s%ld.%02ld%s", before, hundredths < 0 ? "-" : "", labs(hundredths) / 100,
                labs(hundredths) % 100, after);
}
