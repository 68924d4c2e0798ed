#include <wend/base.h>

#include <stdatomic.h>
#include <time.h>

static atomic_bool stop_requested;
static _Thread_local wend_progress_listener *listening;
static _Thread_local void *listening_user;

void wend_set_progress_listener(wend_progress_listener *listener, void *user) {
    listening = listener;
    listening_user = user;
}

void wend_set_cancelled(bool cancelled) { stop_requested = cancelled; }

bool wend_progress(const char *stage, double done, double total) {
    if (listening) listening(listening_user, stage, done, total);
    return !stop_requested || wend_fail(WEND_CANCELLED, "interrupted");
}

double wend_seconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}
