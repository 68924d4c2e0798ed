include(${CMAKE_CURRENT_LIST_DIR}/../octomap/peer.cmake)
add_dependencies(benchmarks octomap_peer)
