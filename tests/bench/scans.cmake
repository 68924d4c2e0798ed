include(${CMAKE_CURRENT_LIST_DIR}/../scans/peer.cmake)
add_dependencies(benchmarks scans_peer)
