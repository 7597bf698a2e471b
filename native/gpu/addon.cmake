# The GPU addon. `zcfd_build` runs this through cmake-js, with ZCFD_BACKEND, ZCFD_COMPILER and ZCFD_ARCH_FLAGS set.
# The compiler is called directly, because CMake's own CUDA and HIP languages refuse toolkits newer than itself.
set(gpu ${PROJECT_SOURCE_DIR}/native/gpu)
file(GLOB kernel_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/build/generated/*.cpp)
file(GLOB host_sources CONFIGURE_DEPENDS ${gpu}/*.cpp)
separate_arguments(architectures UNIX_COMMAND "${ZCFD_ARCH_FLAGS}")

set(compiler ${ZCFD_COMPILER})
set(flags -std=c++17 -I${gpu} -I${PROJECT_SOURCE_DIR}/native/core -I${PROJECT_SOURCE_DIR}/build/generated
          -DNAPI_VERSION=8 -DNODE_ADDON_API_CPP_EXCEPTIONS -DNODE_ADDON_API_CPP_EXCEPTIONS_ALL)
# A rank that is ended during a call must not take the process with it.
list(APPEND flags -DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS)
foreach(folder ${CMAKE_JS_INC})
  list(APPEND flags -isystem ${folder})
endforeach()
# No contraction into fused operations, here or on the device, so that every device rounds as the CPU does.
set(host_flags -fPIC -fvisibility=hidden -ffp-contract=off -fno-math-errno -fno-strict-aliasing -Wall -Wextra)
# A user's newer compiler must not fail on a new warning.
if(ZCFD_STRICT)
  list(APPEND host_flags -Werror)
endif()
# Node unloads an addon with the thread that loaded it, which no GPU runtime expects. A missing symbol should fail the
# loading, and not the run.
set(link_flags -Xlinker -z -Xlinker nodelete -Xlinker -z -Xlinker now)

if(ZCFD_BACKEND STREQUAL "cuda")
  list(JOIN host_flags "," passed_on)
  list(APPEND flags -O3 -Xcompiler ${passed_on} -Wno-deprecated-gpu-targets)
  set(kernel_flags -x cu ${architectures} --fmad=false --resource-usage)
  if(ZCFD_STRICT)
    list(APPEND kernel_flags -Werror all-warnings)
  endif()
  list(APPEND link_flags ${architectures} -Wno-deprecated-gpu-targets)
elseif(ZCFD_BACKEND STREQUAL "hip")
  set(compiler ${CMAKE_COMMAND} -E env HIP_PLATFORM=amd ${ZCFD_COMPILER})
  list(APPEND flags -O3 ${host_flags} ${architectures} -Wno-unused-command-line-argument)
  list(APPEND link_flags ${architectures})
else()
  file(GLOB stand_in CONFIGURE_DEPENDS ${gpu}/emulated/*.cpp)
  list(APPEND host_sources ${stand_in})
  list(APPEND flags ${host_flags} -DZCFD_EMULATED)
  if(ZCFD_BACKEND STREQUAL "sanitized")
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all)
    list(APPEND flags -O1 ${sanitizers})
    list(APPEND link_flags ${sanitizers})
  else()
    list(APPEND flags -O2)
    # Only for its calls at each load and store, which emulated/threads.cpp answers. Its library is not linked.
    set(kernel_flags -fsanitize=thread)
  endif()
endif()

foreach(source ${kernel_sources} ${host_sources})
  get_filename_component(name ${source} NAME_WE)
  set(object ${PROJECT_BINARY_DIR}/${name}.o)
  set(own_flags ${flags})
  if(source IN_LIST kernel_sources)
    list(APPEND own_flags ${kernel_flags})
  endif()
  # The log keeps what the compiler says of registers and spills, for the benchmark.
  add_custom_command(
    OUTPUT ${object}
    COMMAND sh ${gpu}/logged.sh ${name}.log
            ${compiler} ${own_flags} -MMD -MF ${object}.d -c ${source} -o ${object}
    DEPENDS ${source} ${CMAKE_CURRENT_LIST_FILE} ${PROJECT_BINARY_DIR}/settings.json
    DEPFILE ${object}.d
    COMMENT "Compiling ${name}"
    VERBATIM)
  list(APPEND objects ${object})
endforeach()

# Linked aside, so that a run which starts meanwhile finds a whole file.
set(addon ${PROJECT_BINARY_DIR}/zcfd_gpu.node)
add_custom_command(
  OUTPUT ${addon}
  COMMAND ${compiler} -shared ${link_flags} ${objects} -o linked.so
  COMMAND ${CMAKE_COMMAND} -E rename linked.so ${addon}
  DEPENDS ${objects}
  COMMENT "Linking the addon"
  VERBATIM)
add_custom_target(addon ALL DEPENDS ${addon})
