// Inserts scans with liboctomap, and prints the CPU seconds that took. Then, for each further file, reads it
// with liboctomap and prints the voxels known to either tree, and how many have the same state in both.
//
//     scans_peer RESOLUTION SCANS [FILE.bt | FILE.ot]...
//
// A scan is five floats (the sensor's x, y and z, its range and the number of points) and then the points.
#include <octomap/octomap.h>

#include <cstdio>
#include <ctime>
#include <fstream>
#include <memory>
#include <string>

using octomap::OcTree;

static double insert_scans(OcTree &tree, std::ifstream scans) {
    std::clock_t ticks = 0;
    float head[5], point[3];
    while (scans.read(reinterpret_cast<char *>(head), sizeof head)) {
        octomap::Pointcloud cloud;
        while (cloud.size() < head[4] && scans.read(reinterpret_cast<char *>(point), sizeof point))
            cloud.push_back(point[0], point[1], point[2]);
        ticks -= std::clock();
        tree.insertPointCloud(cloud, octomap::point3d(head[0], head[1], head[2]), head[3]);
        ticks += std::clock();
    }
    return static_cast<double>(ticks) / CLOCKS_PER_SEC;
}

static void compare(OcTree &tree, const std::string &file) {
    std::unique_ptr<OcTree> other(file.substr(file.size() - 3) == ".bt"
                                      ? new OcTree(file)
                                      : dynamic_cast<OcTree *>(octomap::AbstractOcTree::read(file)));
    long either = 0, same = 0;
    tree.expand();
    other->expand();
    for (auto leaf = tree.begin_leafs(); leaf != tree.end_leafs(); ++leaf, either++) {
        const octomap::OcTreeNode *twin = other->search(leaf.getKey());
        same += twin && other->isNodeOccupied(twin) == tree.isNodeOccupied(*leaf);
    }
    for (auto leaf = other->begin_leafs(); leaf != other->end_leafs(); ++leaf)
        either += !tree.search(leaf.getKey());
    std::printf("%ld %ld\n", either, same);
}

int main(int count, char **words) {
    if (count < 3) return 2;
    OcTree tree(std::stod(words[1]));
    std::printf("%f\n", insert_scans(tree, std::ifstream(words[2], std::ios::binary)));
    for (int i = 3; i < count; i++) compare(tree, words[i]);
}
