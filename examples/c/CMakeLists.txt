# The same program through CMake, against an installed wend.
cmake_minimum_required(VERSION 3.20)
project(route C)
find_package(wend REQUIRED)
add_executable(route route.c)
target_link_libraries(route PRIVATE wend::wend m)
