add_executable(bench_field EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/field.c $<TARGET_OBJECTS:wend_objects>)
target_link_libraries(bench_field PRIVATE wend_objects)
set_target_properties(bench_field PROPERTIES OUTPUT_NAME field RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bench)
add_dependencies(benchmarks bench_field)
