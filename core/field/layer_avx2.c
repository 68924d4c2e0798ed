/* Eight lines at once. An envelope's stack does not suit vectors, so this uses that the nearest site
 * never moves back as one goes along a line: halving finds it at every eighth voxel, and the voxels
 * between two of those try only the sites between their two answers. */
#include "field/layer.h"

#include "base/threads.h"

#if defined(__x86_64__)
#include <immintrin.h>

/* FAR stands for no site. Two squared gaps along a line, each under 2^28, can be added to it. */
enum { FAR_GAP = 1 << 15, FAR = FAR_GAP * FAR_GAP, MOST_GROUPS = WEND_WIDEST_LAYER / 8 };

typedef __m256i_u lanes;

typedef struct line {
    int low, groups; /* the voxels wanted, in groups of 8 */
    int count;
    int *places;
    lanes *values;
    const int32_t *gaps; /* squared, by steps of either sign */
    /* For the first voxel of each group, the sites that are nearest in some lane lie between these. */
    int first[MOST_GROUPS + 1], last[MOST_GROUPS + 1];
} line;

/* The lanes must fit 16 bits. */
WEND_AVX2 WEND_INLINE int least_lane(__m256i values) {
    __m128i packed = _mm_packus_epi32(_mm256_castsi256_si128(values), _mm256_extracti128_si256(values, 1));
    return _mm_cvtsi128_si32(_mm_minpos_epu16(packed)) & 0xFFFF;
}

WEND_AVX2 WEND_INLINE void find_nearest(line *line, int group, int first, int last) {
    const int32_t *gaps = line->gaps;
    const int voxel = line->low + 8 * group;
    __m256i far = _mm256_set1_epi32(FAR), best = far, nearest = _mm256_setzero_si256();
    __m256i site = _mm256_set1_epi32(first), top = _mm256_set1_epi32(0xFFFF);
    for (int i = first; i <= last; i++, site = _mm256_add_epi32(site, _mm256_set1_epi32(1))) {
        __m256i tried = _mm256_add_epi32(line->values[i], _mm256_set1_epi32(gaps[line->places[i] - voxel]));
        nearest = _mm256_max_epi32(nearest, _mm256_and_si256(site, _mm256_cmpgt_epi32(best, tried)));
        best = _mm256_min_epi32(best, tried);
    }
    __m256i without_site = _mm256_and_si256(top, _mm256_cmpeq_epi32(best, far));
    line->first[group] = least_lane(_mm256_or_si256(nearest, without_site));
    line->last[group] = 0xFFFF - least_lane(_mm256_xor_si256(nearest, top));
}

WEND_AVX2 static void narrow(line *line) {
    int groups = line->groups;
    if (line->count <= 8) { /* trying them all is quicker */
        for (int group = 0; group <= groups; group++)
            line->first[group] = 0, line->last[group] = line->count - 1;
        return;
    }
    find_nearest(line, 0, 0, line->count - 1);
    find_nearest(line, groups, line->first[0], line->count - 1);
    for (int step = MOST_GROUPS / 2; step; step /= 2)
        for (int group = step; group < groups; group += 2 * step)
            find_nearest(line, group, line->first[group - step],
                         line->last[wend_min_int(group + step, groups)]);
}

WEND_AVX2 WEND_INLINE void solve_group(const line *line, int group, __m256i best[8]) {
#pragma GCC unroll 8
    for (int k = 0; k < 8; k++) best[k] = _mm256_set1_epi32(FAR);
    for (int i = line->first[group], last = line->last[group + 1]; i <= last; i++) {
        const int32_t *gaps = line->gaps + (line->low + 8 * group - line->places[i]);
        __m256i value = line->values[i];
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++)
            best[k] = _mm256_min_epi32(best[k], _mm256_add_epi32(value, _mm256_set1_epi32(gaps[k])));
    }
}

WEND_AVX2 WEND_INLINE void store_transposed(const __m256i rows[8], lanes *columns) {
    __m256i pairs[8], fours[8];
#pragma GCC unroll 4
    for (int k = 0; k < 8; k += 2) {
        pairs[k] = _mm256_unpacklo_epi32(rows[k], rows[k + 1]);
        pairs[k + 1] = _mm256_unpackhi_epi32(rows[k], rows[k + 1]);
    }
#pragma GCC unroll 4
    for (int k = 0; k < 8; k += 2) {
        int from = (k & 4) + (k >> 1 & 1);
        fours[k] = _mm256_unpacklo_epi64(pairs[from], pairs[from + 2]);
        fours[k + 1] = _mm256_unpackhi_epi64(pairs[from], pairs[from + 2]);
    }
#pragma GCC unroll 4
    for (int k = 0; k < 4; k++) {
        columns[k] = _mm256_permute2x128_si256(fours[k], fours[k + 4], 0x20);
        columns[k + 4] = _mm256_permute2x128_si256(fours[k], fours[k + 4], 0x31);
    }
}

/* Keeps a site only if, in some lane, it is within what is left of the limit. */
WEND_AVX2 WEND_INLINE int offer(const line *line, int count, int place, __m256i value, int left) {
    line->places[count] = place, line->values[count] = value;
    return count + (_mm256_movemask_epi8(_mm256_cmpgt_epi32(value, _mm256_set1_epi32(left))) != -1);
}

/* The sites of a band are its places along x, with its eight rows as the lanes. */
WEND_AVX2 static void list_band(const wend_layer *layer, size_t first, size_t end, line *line) {
    const wend_columns *columns = &layer->columns;
    __m256i z = _mm256_set1_epi32(layer->box.low.z);
    int count = 0, limit = (int)layer->limit;
    for (size_t i = first; i < end; i++) {
        const wend_heights *heights = &columns->pool[columns->near[i]->heights];
        const lanes *below = (const lanes *)heights->below, *above = (const lanes *)heights->above;
        for (int x = 0, place = 8 * columns->near[i]->x; x < 8; x++) {
            __m256i steps = _mm256_min_epi32(_mm256_sub_epi32(z, below[x]), _mm256_sub_epi32(above[x], z));
            __m256i gap = _mm256_sub_epi32(_mm256_add_epi32(steps, steps), _mm256_set1_epi32(1));
            gap = _mm256_min_epi32(_mm256_max_epi32(gap, _mm256_setzero_si256()), _mm256_set1_epi32(FAR_GAP));
            count = offer(line, count, place + x, _mm256_mullo_epi32(gap, gap), limit);
        }
    }
    line->count = count;
}

/* Leaves strips that are 8 voxels wide and `rows` long, one after another. */
WEND_AVX2 static void along_x(const wend_layer *layer, line *line, lanes *strips, size_t rows, int *places) {
    for (size_t first = 0, end, row = 0; first < layer->columns.near_count; first = end, row += 8) {
        end = wend_band_end(&layer->columns, first);
        for (int y = 0; y < 8; y++) places[row + (size_t)y] = 8 * layer->columns.near[first]->y + y;
        list_band(layer, first, end, line);
        narrow(line);
        for (int group = 0; group < line->groups; group++) {
            __m256i best[8];
            solve_group(line, group, best);
            store_transposed(best, strips + (size_t)group * rows + row);
        }
    }
}

WEND_AVX2 static void along_y(const wend_layer *layer, line *line, const lanes *strip, size_t rows,
                              const int *places, float *plane) {
    int count = 0, limit = (int)layer->limit, low = layer->box.low.y, high = layer->box.high.y;
    for (size_t row = 0; row < rows; row++)
        count = offer(line, count, places[row], strip[row],
                      limit - (int)wend_gap_squared(wend_steps_outside(places[row], low, high)));
    line->count = count;
    narrow(line);
    size_t stride = layer->stride;
    for (int group = 0; group < line->groups; group++) {
        __m256i best[8];
        solve_group(line, group, best);
#pragma GCC unroll 8
        for (int k = 0; k < 8; k++, plane += stride)
            _mm256_storeu_ps(plane, _mm256_sqrt_ps(_mm256_cvtepi32_ps(best[k])));
    }
}

WEND_AVX2 bool wend_layer_avx2(wend_layer *layer) {
    wend_box box = layer->box;
    int across = (box.high.x - box.low.x + 7) / 8, down = (box.high.y - box.low.y + 7) / 8;
    int span = (int)sqrt((double)layer->limit) / 2 + 8 * wend_max_int(across, down) +
               16; /* the most steps to a site */
    size_t rows = 8 * wend_layer_bands(&layer->columns), longest = wend_layer_longest_line(layer);
    size_t vectors = longest + (size_t)across * rows, numbers = longest + rows + 2 * (size_t)span + 1;
    if (!wend_reserve(&layer->scratch, &layer->scratch_capacity,
                      (vectors + 1) * sizeof(lanes) + numbers * sizeof(int), 1))
        return false;
    line line = {.low = box.low.x, .groups = across};
    line.values = (lanes *)(layer->scratch + -(uintptr_t)layer->scratch % sizeof(lanes));
    lanes *strips = line.values + longest;
    line.places = (int *)(line.values + vectors);
    int *places = line.places + longest, *gaps = places + rows + span;
    for (int steps = -span; steps <= span; steps++)
        gaps[steps] = (int)wend_gap_squared(wend_max_int(steps, -steps));
    line.gaps = gaps;
    along_x(layer, &line, strips, rows, places);
    line.low = box.low.y, line.groups = down;
    for (size_t strip = 0; strip < (size_t)across; strip++)
        along_y(layer, &line, strips + strip * rows, rows, places, layer->plane + 8 * strip);
    return true;
}

#else

bool wend_layer_avx2(wend_layer *layer) { return wend_layer_portable(layer); }

#endif
