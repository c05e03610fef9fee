/* A bar on a terminal, which appears once a task has taken half a second. */
#ifndef CLI_PROGRESS_H
#define CLI_PROGRESS_H

double seconds_now(void);

void progress_begin(const char *task);
void progress_show(double fraction);
void progress_end(void);

#endif
