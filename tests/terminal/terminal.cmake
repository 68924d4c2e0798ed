# The pseudo-terminal that tests/lua/support/session.lua loads.
add_library(test_terminal MODULE EXCLUDE_FROM_ALL ${CMAKE_CURRENT_LIST_DIR}/terminal.c)
target_compile_options(test_terminal PRIVATE ${wend_warnings})
target_include_directories(test_terminal SYSTEM PRIVATE ${LUA_INCLUDE_DIRS})
target_link_libraries(test_terminal PRIVATE util)
set_target_properties(test_terminal PROPERTIES PREFIX "" OUTPUT_NAME terminal)
add_dependencies(tests test_terminal)
