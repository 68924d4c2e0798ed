#include "support/chunked.h"

void fuzz(const uint8_t *bytes, size_t count) {
    read_and_close(wend_cloud_open(fuzz_file("tile.missing", bytes, count)));
}
