#include "help.h"

#include "outputs.h"
#include "team/team.h"

#include <stdio.h>
#include <string.h>

static void print_wrapped(int indent, const char *text)
{
    enum { COLUMNS = 76 };
    while (*text) {
        int length = (int)strlen(text);
        if (length > COLUMNS - indent)
            for (length = COLUMNS - indent; length > 1 && text[length] != ' ';)
                length--;
        printf("%*s%.*s\n", indent, "", length, text);
        text += length + (text[length] == ' ');
    }
}

void show_command_help(const command *chosen)
{
    if (team_rank() == 0) {
        printf("Usage: polymap %s %s\n\n%s.\n", chosen->name, chosen->usage, chosen->summary);
        print_wrapped(0, chosen->details);
        printf("\nOptions:\n");
        for (const option *which = chosen->options; *which; which++) {
            const option_text *text = &option_texts[*which];
            printf("  %s--%s%s%s\n", *which == OUTPUT ? "-o, " : "", text->name,
                   text->value ? " " : "", text->value ? text->value : "");
            print_wrapped(6, text->help);
        }
        printf("\nExample:\n  polymap %s %s\n", chosen->name, chosen->example);
    }
    finish();
}

void show_overview(const command *const *commands, size_t count)
{
    if (team_rank() == 0) {
        printf("Usage: polymap COMMAND [ARGUMENTS]\n\nMake symplectic polynomial maps, and track "
               "particles with them.\n\nCommands:\n");
        for (size_t i = 0; i < count; i++)
            printf("  %-10s %s\n", commands[i]->name, commands[i]->summary);
        printf("\n'polymap COMMAND --help' tells more, and 'polymap --version' names the kernel.\n"
               "\nExample:\n  polymap build ring.map -o ring.pmap\n"
               "  polymap track ring.pmap particles.txt --turns 1e6\n");
    }
    finish();
}
