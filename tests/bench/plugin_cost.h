#ifndef WEND_BENCH_PLUGIN_COST_H
#define WEND_BENCH_PLUGIN_COST_H

static inline double low_flying(double length, double from_z, double to_z) {
    return length * (1 + 0.1 * (from_z + to_z));
}

#endif
