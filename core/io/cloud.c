#include "io/cloud.h"

#include "io/las.h"
#include "io/laz/laz.h"
#include "io/missing_tile.h"
#include "io/sources.h"

void *wend_cloud_new(size_t size, wend_input *input) {
    wend_cloud *cloud = wend_allocate(1, size);
    if (!cloud) {
        wend_input_close(input);
        return NULL;
    }
    cloud->input = input;
    cloud->claimed_extent = wend_nowhere();
    return cloud;
}

void wend_cloud_close(wend_cloud *cloud) {
    if (!cloud) return;
    if (cloud->release) cloud->release(cloud);
    wend_input_close(cloud->input);
    wend_crs_record_release(&cloud->crs);
    wend_free(cloud->lost);
    wend_free(cloud->path);
    wend_free(cloud);
}

static wend_cloud *open_las(wend_input *input) {
    wend_las_header header;
    if (wend_las_read_header(input, &header))
        return header.compressed ? wend_laz_open(input, &header) : wend_las_open(input, &header);
    wend_las_release_header(&header);
    wend_input_close(input);
    return NULL;
}

bool wend_cloud_recognised(const char *path) {
    char start[4];
    wend_input *input = wend_input_open(path);
    bool recognised = input && wend_input_read(input, start, 4) && memcmp(start, "LASF", 4) == 0;
    wend_input_close(input);
    return recognised || strcmp(basename(path), "ept.json") == 0;
}

static wend_cloud *open_by_content(const char *path) {
    if (strcmp(basename(path), "ept.json") == 0) return wend_ept_open(path);
    wend_input *input = wend_input_open(path);
    if (input && wend_has_extension(path, "missing")) return wend_missing_tile_open(input);
    return input ? open_las(input) : NULL;
}

wend_cloud *wend_cloud_open(const char *path) {
    wend_cloud *cloud = open_by_content(path);
    if (cloud) cloud->path = wend_copy_text(path);
    if (cloud && cloud->path) return cloud;
    wend_cloud_close(cloud);
    wend_prefix_error("%s", path);
    return NULL;
}

bool wend_cloud_read(wend_cloud *cloud, const wend_point **points, size_t *count) {
    if (cloud->read(cloud, points, count)) return true;
    wend_prefix_error("%s", cloud->path);
    return false;
}

const wend_remarks *wend_cloud_remarks(const wend_cloud *cloud) { return &cloud->remarks; }
