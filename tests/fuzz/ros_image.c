/* The images of ROS maps: PGM, PPM and PNG. */
#include "support/voxel_file.h"

#include <stdio.h>

void fuzz(const uint8_t *bytes, size_t count) {
    char yaml[160];
    int length = snprintf(yaml, sizeof yaml,
                          "{image: image, resolution: 0.5, origin: [0, 0, %d], negate: 0, occupied_thresh: "
                          "0.65, free_thresh: 0.25}",
                          count % 4 == 0);
    fuzz_file("image", bytes, count);
    fuzz_voxel_file(fuzz_file("input.yaml", yaml, (size_t)length), count, 1 << 19);
}
