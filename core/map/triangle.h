/* The columns of a grid that a triangle cuts, found exactly. */
#ifndef WEND_MAP_TRIANGLE_H
#define WEND_MAP_TRIANGLE_H

#include <wend/map.h>

/* Within this column the triangle spans the heights from `low` to `high`. */
typedef bool wend_column_visitor(void *context, int column, int row, double low, double high);

/* x and y of the corners count cells; z is passed through. Stops, and fails, when the visitor does. */
bool wend_cut_triangle(const wend_vector corners[3], int columns, int rows, wend_column_visitor *visit,
                       void *context);

#endif
