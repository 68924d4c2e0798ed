# Built here too, so that the compiler's warnings and clang-tidy see it.
add_executable(example_route EXCLUDE_FROM_ALL ${PROJECT_SOURCE_DIR}/examples/c/route.c)
target_compile_options(example_route PRIVATE ${wend_warnings})
target_link_libraries(example_route PRIVATE wend m)
add_dependencies(tests example_route)
