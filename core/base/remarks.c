#include "base/remarks.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void add(wend_remarks *remarks, const wend_remark *remark) {
    static const wend_remark overflow = {true, "There are more remarks; wend info on each file shows them."};
    for (int i = 0; i < remarks->count; i++)
        if (strcmp(remarks->items[i].text, remark->text) == 0) return;
    if (remarks->count < WEND_MOST_REMARKS)
        remarks->items[remarks->count++] = *remark;
    else
        remarks->items[WEND_MOST_REMARKS - 1] = overflow;
}

static void add_formatted(wend_remarks *remarks, bool warns, const char *format, va_list arguments) {
    wend_remark remark = {.warns = warns};
    vsnprintf(remark.text, sizeof remark.text, format, arguments);
    add(remarks, &remark);
}

void wend_assume(wend_remarks *remarks, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_formatted(remarks, false, format, arguments);
    va_end(arguments);
}

void wend_warn(wend_remarks *remarks, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    add_formatted(remarks, true, format, arguments);
    va_end(arguments);
}

void wend_add_remarks(wend_remarks *remarks, const wend_remarks *more) {
    for (int i = 0; i < more->count; i++) add(remarks, &more->items[i]);
}
