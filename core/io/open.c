#include "base/extent.h"

wend_open_options wend_open_defaults(void) {
    return (wend_open_options){.bounds = wend_everywhere(), .hole = 5, .gap = 50, .gap_height = 30};
}
