#include "support/chunked.h"

void fuzz(const uint8_t *bytes, size_t count) {
    if (count < 4 || memcmp(bytes, "LASF", 4) != 0) return;
    read_and_close(narrowed(wend_cloud_open(fuzz_file("input.copc.laz", bytes, count))));
}
