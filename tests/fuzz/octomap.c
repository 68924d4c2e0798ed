/* OctoMap .bt and .ot. */
#include "support/voxel_file.h"

void fuzz(const uint8_t *bytes, size_t count) {
    fuzz_voxel_file(fuzz_file("input.bt", bytes, count), count, 1 << 20);
}
