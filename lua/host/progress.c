#include "host.h"

#include <wend/base.h>

#include <stdio.h>
#include <unistd.h>

/* Seconds: of work before the line shows, between redraws, and of silence that ends a piece of work. */
static const double PATIENCE = 1, REDRAW = 0.1, SILENCE = 0.5;

static double begun, heard, drawn;
static bool showing;

/* The cursor goes back to the start of the line, so whatever is printed next covers it. */
static void draw(void *user, const char *stage, double done, double total) {
    (void)user;
    double now = wend_seconds();
    if (now - heard > SILENCE) begun = now;
    heard = now;
    if (now - begun < PATIENCE || now - drawn < REDRAW) return;
    drawn = now, showing = true;
    if (total > 0)
        fprintf(stderr, "\r%s: %.0f%%\033[K\r", stage, 100 * done / total);
    else
        fprintf(stderr, "\r%s: %.0f s\033[K\r", stage, now - begun);
}

void host_show_progress(void) {
    if (isatty(STDERR_FILENO)) wend_set_progress_listener(draw, NULL);
}

void host_clear_progress(void) {
    if (showing) fputs("\033[K", stderr);
    showing = false;
}
