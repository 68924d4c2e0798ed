// liboctomap, as the independent reader and writer of the tests and as the yardstick of a benchmark.
//
//   octomap_peer leaves FILE       prints the centre, the edge and the log-odds of each leaf
//   octomap_peer make SEED FILE    writes a random tree; an odd seed makes an .ot a ColorOcTree
//   octomap_peer time FILE         prints the CPU seconds that loading takes
#include <octomap/ColorOcTree.h>
#include <octomap/octomap.h>

#include <cstdio>
#include <ctime>
#include <random>
#include <string>

static bool is_binary(const std::string &file) { return file.substr(file.size() - 3) == ".bt"; }

static octomap::AbstractOcTree *load(const std::string &file) {
    if (!is_binary(file)) return octomap::AbstractOcTree::read(file);
    auto *tree = new octomap::OcTree(1);
    return tree->readBinary(file) ? tree : nullptr;
}

template <class Tree> static bool print_leaves(const Tree *tree) {
    if (!tree) return false;
    for (auto leaf = tree->begin_leafs(); leaf != tree->end_leafs(); ++leaf)
        printf("%.12g %.12g %.12g %.12g %.9g\n", leaf.getX(), leaf.getY(), leaf.getZ(), leaf.getSize(),
               leaf->getLogOdds());
    return true;
}

template <class Tree> static bool make(unsigned seed, const std::string &file) {
    std::mt19937 random(seed);
    Tree tree(0.25);
    for (int box = 0; box < 12; box++) {
        unsigned low[3], size[3];
        for (int axis = 0; axis < 3; axis++)
            low[axis] = 32750 + random() % 20, size[axis] = 1 + random() % (box ? 14 : 24);
        float log_odds = random() % 2 ? -1.5f : box % 2 ? 0 : 2;
        for (unsigned i = 0; i < size[0] * size[1] * size[2]; i++)
            tree.setNodeValue(octomap::OcTreeKey(low[0] + i % size[0], low[1] + i / size[0] % size[1],
                                                 low[2] + i / size[0] / size[1]),
                              log_odds);
    }
    return is_binary(file) ? tree.writeBinary(file) : tree.write(file);
}

int main(int count, char **words) {
    std::string command = count > 2 ? words[1] : "", file = words[count - 1];
    if (command == "make") {
        unsigned seed = std::stoul(words[2]);
        return !(seed % 2 ? make<octomap::ColorOcTree> : make<octomap::OcTree>)(seed, file);
    }
    if (command != "leaves" && command != "time") return 2;
    clock_t start = clock();
    octomap::AbstractOcTree *tree = load(file);
    if (command == "time") return !tree || printf("%.6f\n", double(clock() - start) / CLOCKS_PER_SEC) < 0;
    return !print_leaves(dynamic_cast<octomap::OcTree *>(tree)) &&
           !print_leaves(dynamic_cast<octomap::ColorOcTree *>(tree));
}
