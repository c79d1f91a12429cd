cmake_minimum_required(VERSION 3.18...4.0)
project(planarcount LANGUAGES CXX)

option(PLANARCOUNT_WERROR "Treat warnings as errors" OFF)
option(PLANARCOUNT_SANITIZE "Build with the address and undefined-behaviour sanitizers" OFF)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)

find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(Threads REQUIRED)
find_package(nanobind CONFIG REQUIRED)

file(GLOB bindings CONFIGURE_DEPENDS native/bindings/*.cpp)
file(GLOB_RECURSE sources CONFIGURE_DEPENDS native/*.cpp)
list(REMOVE_ITEM sources ${bindings})

add_library(kernels OBJECT ${sources})
set_target_properties(kernels PROPERTIES POSITION_INDEPENDENT_CODE ON CXX_VISIBILITY_PRESET hidden)
target_include_directories(kernels PUBLIC native)
target_link_libraries(kernels PUBLIC Threads::Threads)
target_compile_options(kernels PUBLIC -Wall -Wextra -Wshadow PRIVATE -O2 -ftree-vectorize -fno-stack-protector)
target_precompile_headers(kernels PRIVATE <algorithm> <array> <bit> <cmath> <numeric> <span> native/control.hpp)
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU")
  # The compiler then seldom stops to collect its own garbage.
  target_compile_options(kernels PUBLIC --param=ggc-min-heapsize=600000)
  # These passes take a sixth of the build, and gain the kernels nothing that the benchmarks can measure.
  target_compile_options(kernels PRIVATE -fno-thread-jumps -fno-schedule-insns2 -fno-tree-vrp -fno-gcse
                         -fno-rerun-cse-after-loop -fno-cse-follow-jumps)
endif()

# The bindings hold no inner loop, and their templates are slow to optimise.
nanobind_add_module(_native NOMINSIZE NOSTRIP NB_SUPPRESS_WARNINGS ${bindings})
target_link_libraries(_native PRIVATE kernels)
target_compile_options(_native PRIVATE -Og)

# Each unit compiles the templates that it uses anew, so these groups of small files compile as one unit each.
# A file in no group compiles alone.
function(compile_together group)
  file(GLOB members CONFIGURE_DEPENDS ${ARGN})
  set_source_files_properties(${members} PROPERTIES UNITY_GROUP ${group})
endfunction()
set_target_properties(kernels _native PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
compile_together(graph_and_census native/graph/graph.cpp native/graph/embedding.cpp native/graph/structure.cpp
                 native/graph/unfolding.cpp native/census/*.cpp native/memory.cpp)
compile_together(clusters native/clusters/*.cpp native/finding/*.cpp)
compile_together(quick native/quick/*.cpp)
compile_together(search native/search/*.cpp native/growing/*.cpp)
compile_together(tables native/tables/*.cpp native/tables/*/*.cpp)
compile_together(orders_and_determinant native/orders/*.cpp native/determinant/*.cpp)
compile_together(ranks native/ranks/*.cpp)
compile_together(dense native/dense/*.cpp)
compile_together(bindings native/bindings/*.cpp)

# nanobind's own library runs once for each call into a kernel, so it is built for a quick build.
if(TARGET nanobind-static)
  set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  target_compile_options(nanobind-static PRIVATE -Og)
endif()

if(PLANARCOUNT_WERROR)
  target_compile_options(kernels PUBLIC -Werror)
endif()
if(PLANARCOUNT_SANITIZE)
  target_compile_options(kernels PUBLIC -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  target_compile_definitions(kernels PUBLIC _GLIBCXX_ASSERTIONS)
  target_link_options(_native PRIVATE -fsanitize=address,undefined)
endif()

install(TARGETS _native LIBRARY DESTINATION planarcount)
