# Each NAME.c here is a libFuzzer target. The script `run` builds them with clang in build-fuzz, where
# WEND_FUZZ is set; the sanitized configuration calls that script, and the plain one only lists them for lint.
set(fuzz_folder ${CMAKE_CURRENT_LIST_DIR})
file(GLOB fuzz_targets CONFIGURE_DEPENDS ${fuzz_folder}/*.c)
add_library(fuzz_frame OBJECT EXCLUDE_FROM_ALL ${fuzz_folder}/support/fuzz.c)
target_link_libraries(fuzz_frame PUBLIC wend_objects)
if(WEND_FUZZ)
    target_compile_options(wend_objects PRIVATE -fsanitize=fuzzer-no-link)
endif()

foreach(source ${fuzz_targets})
    cmake_path(GET source STEM name)
    add_executable(fuzz_${name} EXCLUDE_FROM_ALL ${source})
    target_link_libraries(fuzz_${name} PRIVATE fuzz_frame wend_objects)
    target_link_options(fuzz_${name} PRIVATE -fsanitize=fuzzer)
    if(WEND_SANITIZE AND NOT WEND_FUZZ)
        add_wend_test(fuzz/${name} ${fuzz_folder}/run ${name} --short)
    endif()
endforeach()
