/* Help, made from the commands' own descriptions. */
#ifndef HARNESS_CLI_HELP_H
#define HARNESS_CLI_HELP_H

#include "cli/command.h"

#include <stdio.h>

/* Whether the command's name is `group`, a space and a second word. */
bool command_in_group(const command *candidate, const char *group);

void print_overview(FILE *stream);
void print_group_help(FILE *stream, const char *group);
void print_command_help(FILE *stream, const command *chosen);

#endif
