/* Plans one route from C:  route MAP  X Y Z  X Y Z  CLEARANCE
 *
 *     cc route.c $(pkg-config --cflags --libs wend) -o route */
#include <wend/open.h>
#include <wend/plan.h>

#include <stdio.h>
#include <stdlib.h>

static wend_vector point_in(char **words) {
    return wend_vector_of(strtod(words[0], NULL), strtod(words[1], NULL), strtod(words[2], NULL));
}

int main(int count, char **words) {
    if (count != 9) return fputs("usage: route MAP X Y Z X Y Z CLEARANCE\n", stderr), 2;
    wend_query query = wend_default_query();
    query.from = point_in(words + 2);
    query.to = point_in(words + 5);
    query.clearance = strtod(words[8], NULL);

    const char *file = words[1];
    wend_open_options options = wend_open_defaults();
    wend_map *map = wend_open(&file, 1, &options, NULL);
    wend_planner *planner = map ? wend_planner_new(map) : NULL;
    wend_search *search = planner ? wend_search_begin(planner, &query) : NULL;

    int status = 2;
    if (search && wend_search_advance(search, SIZE_MAX)) {
        const wend_result *result = wend_search_result(search);
        for (size_t i = 0; i < result->count; i++)
            printf("%.3f %.3f %.3f\n", result->points[i].x, result->points[i].y, result->points[i].z);
        status = result->outcome != WEND_FOUND;
    }
    if (status) fprintf(stderr, "%s\n", status == 1 ? "no route" : wend_last_error()->message);
    wend_search_free(search);
    wend_planner_free(planner);
    wend_map_free(map);
    return status;
}
