#include "export/text.h"

#include "export/instructions.h"

#include <string.h>

enum { LONGEST_PIECE = 512 };

void pm_put(pm_code_writer *writer, const char *text)
{
    while (*text) {
        const size_t plain = strcspn(text, "@");
        const int length = plain < LONGEST_PIECE ? (int)plain : LONGEST_PIECE;
        if (length == 0)
            pm_print(&writer->printer, "%s", writer->name);
        else
            pm_print(&writer->printer, "%.*s", length, text);
        text += length == 0 ? 1 : length;
    }
}

void pm_putf(pm_code_writer *writer, const char *format, ...)
{
    char text[LONGEST_PIECE + 1];
    va_list arguments;
    va_start(arguments, format);
    pm_vformat(text, sizeof text, format, arguments);
    va_end(arguments);
    pm_put(writer, text);
}

void pm_put_formula(pm_code_writer *writer, int code, const char *const operands[4])
{
    for (const char *text = pm_formula_of(code); *text;) {
        const int word = (int)strcspn(text, "(), ");
        const int marks = (int)strspn(text + word, "(), ");
        if (word == 1)
            pm_putf(writer, "%s%.*s", operands[*text - 'A'], marks, text + word);
        else
            pm_putf(writer, "@_%.*s", word + marks, text);
        text += word + marks;
    }
}
