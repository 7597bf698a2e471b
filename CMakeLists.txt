# Builds the translation units that `npm run build` generates: into the WASM module, or into a GPU addon.
cmake_minimum_required(VERSION 3.20)
project(zcfd NONE)

if(ZCFD_BACKEND)
  include(native/gpu/addon.cmake)
else()
  include(wasm/module.cmake)
endif()
