/* Sentences for the user about what was assumed, or is a risk. One that is already there is not repeated. */
#ifndef WEND_BASE_REMARKS_H
#define WEND_BASE_REMARKS_H

#include <wend/reading.h>

void wend_assume(wend_remarks *remarks, const char *format, ...) WEND_PRINTF(2, 3);
void wend_warn(wend_remarks *remarks, const char *format, ...) WEND_PRINTF(2, 3);
void wend_add_remarks(wend_remarks *remarks, const wend_remarks *more);

#endif
