# The WASM module.
find_program(EMXX em++ REQUIRED)
find_program(EM_CONFIG em-config REQUIRED)
execute_process(COMMAND ${EM_CONFIG} LLVM_ROOT OUTPUT_VARIABLE llvm_root OUTPUT_STRIP_TRAILING_WHITESPACE)
file(GLOB versioned_linkers RELATIVE ${llvm_root} ${llvm_root}/wasm-ld-*)
find_program(WASM_LD NAMES wasm-ld ${versioned_linkers} NAMES_PER_DIR HINTS ${llvm_root} REQUIRED)

file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/build/generated/*.cpp)
list(APPEND sources ${PROJECT_SOURCE_DIR}/wasm/team.cpp)

foreach(source ${sources})
  get_filename_component(name ${source} NAME_WE)
  set(object ${PROJECT_BINARY_DIR}/${name}.o)
  # No contraction into fused operations: a row must give the same bits alone as in a pack. The threshold
  # inlines lambdas, which clang 14's `flatten` leaves as calls.
  add_custom_command(
    OUTPUT ${object}
    COMMAND ${EMXX} -std=c++17 -O3 -msimd128 -matomics -mbulk-memory -mmutable-globals -ffp-contract=off
            -fno-exceptions -fno-rtti -fno-math-errno -fno-vectorize -fno-slp-vectorize
            -mllvm -inline-threshold=100000 -Wall -Wextra -Werror
            -I${PROJECT_SOURCE_DIR}/wasm -I${PROJECT_SOURCE_DIR}/native/core -MMD -MF ${object}.d
            -c ${source} -o ${object}
    DEPENDS ${source} ${CMAKE_CURRENT_LIST_FILE}
    DEPFILE ${object}.d
    COMMENT "Compiling ${name}"
    VERBATIM)
  list(APPEND objects ${object})
endforeach()

# Emscripten cannot link a stand-alone module with shared memory, so its linker is called directly. The core uses
# nothing from the C library.
set(module ${PROJECT_SOURCE_DIR}/dist/kernels.wasm)
add_custom_command(
  OUTPUT ${module}
  COMMAND ${CMAKE_COMMAND} -E make_directory ${PROJECT_SOURCE_DIR}/dist
  COMMAND ${WASM_LD} --no-entry --import-memory --shared-memory --max-memory=4294967296 -z stack-size=1048576
          --export=__stack_pointer --export=__heap_base ${objects} -o ${module}
  DEPENDS ${objects}
  COMMENT "Linking kernels.wasm"
  VERBATIM)
add_custom_target(wasm ALL DEPENDS ${module})
