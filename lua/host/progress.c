#include "host.h"

#include <wend/base.h>

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Seconds: of work before the line shows, between redraws, and of silence that ends a piece of work. */
static const double PATIENCE = 1, REDRAW = 0.1, SILENCE = 0.5;
/* Seconds for which a loop that is not heard from still hides the stages within it. */
static const double LOOP_LASTS = 3;

typedef struct stage {
    char name[64];
    double done, total, started, heard;
    bool is_loop; /* it came back further on after other stages, which are thus its parts */
} stage;

static stage stages[16], *latest;
static double begun, drawn;
static bool showing;

/* A new name takes the place of the stage that has been silent longest. */
static stage *find_stage(const char *name) {
    stage *oldest = stages;
    for (stage *each = stages; each < stages + sizeof stages / sizeof *stages; each++) {
        if (strncmp(each->name, name, sizeof each->name - 1) == 0) return each;
        if (each->heard < oldest->heard) oldest = each;
    }
    *oldest = (stage){.done = INFINITY};
    snprintf(oldest->name, sizeof oldest->name, "%s", name);
    return oldest;
}

/* Of loops within loops, the outermost is the one that started first. */
static const stage *stage_to_show(double now) {
    const stage *outermost = NULL;
    for (const stage *each = stages; each < stages + sizeof stages / sizeof *stages; each++)
        if (each->is_loop && now - each->heard < LOOP_LASTS && each->done != each->total &&
            (!outermost || each->started < outermost->started))
            outermost = each;
    return outermost ? outermost : latest;
}

/* The cursor goes back to the start of the line, so whatever is printed next covers it. */
static void draw(const stage *shown, double now) {
    drawn = now, showing = true;
    if (shown->total > 0)
        fprintf(stderr, "\r%s: %.0f%%\033[K\r", shown->name, 100 * shown->done / shown->total);
    else
        fprintf(stderr, "\r%s: %.0f s\033[K\r", shown->name, now - begun);
}

static void end_loops_within(const stage *outer) {
    for (stage *each = stages; each < stages + sizeof stages / sizeof *stages; each++)
        if (each->started > outer->started) each->is_loop = false;
}

static void record(const char *name, double done, double total, double now) {
    stage *heard = find_stage(name);
    if (done < heard->done || total != heard->total)
        heard->is_loop = false, heard->started = now;
    else if (heard != latest && done > heard->done)
        heard->is_loop = true;
    if (heard->is_loop && done == total) end_loops_within(heard);
    heard->done = done, heard->total = total, heard->heard = now, latest = heard;
}

/* Work without a name is a part of the stage before it, if there was one. */
static void hear(void *user, const char *name, double done, double total) {
    (void)user;
    double now = wend_seconds();
    if (!latest || now - latest->heard > SILENCE) begun = now, record("working", 0, 0, now);
    if (name) record(name, done, total, now);
    latest->heard = now;
    if (now - begun >= PATIENCE && now - drawn >= REDRAW) draw(stage_to_show(now), now);
}

void host_show_progress(void) {
    const char *kind = getenv("TERM");
    if (isatty(STDERR_FILENO) && !(kind && strcmp(kind, "dumb") == 0)) wend_set_progress_listener(hear, NULL);
}

void host_clear_progress(void) {
    if (showing) fputs("\033[K", stderr);
    showing = false;
}
