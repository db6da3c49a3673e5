cmake_minimum_required(VERSION 3.26)
project(mnds LANGUAGES C)

option(MNDS_SANITIZE "Build with AddressSanitizer, UBSan and Cython's bounds checks" OFF)
option(MNDS_WERROR "Treat compiler warnings as errors" OFF)
option(MNDS_SIMDE "Emulate AVX-512 with SIMDe, for .ci/avx512" OFF)
option(MNDS_RELEASE "Fail unless every kernel of the target's architecture is built" OFF)
set(MNDS_KERNELS "" CACHE STRING "The instruction sets to try; by default, all of the architecture's")

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_VISIBILITY_PRESET hidden)
include(CheckCSourceCompiles)
find_package(Threads REQUIRED)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module ${SKBUILD_SABI_COMPONENT})
if(SKBUILD_SABI_VERSION)
  set(stable_abi USE_SABI ${SKBUILD_SABI_VERSION})
endif()
include_directories(include/platform)

# No instruction set's flags suit both halves, so only the portable kernel would be built.
list(LENGTH CMAKE_OSX_ARCHITECTURES architectures)
if(architectures GREATER 1)
  message(FATAL_ERROR "mnds has no universal2 build: it would be slow on both architectures. "
                      "Build one at a time, with ARCHFLAGS=\"-arch arm64\" or \"-arch x86_64\".")
endif()

if(MSVC)
  set(avx2_flags /arch:AVX2)
  set(avx512_flags /arch:AVX512)
  add_compile_definitions(CYTHON_INLINE=__forceinline)
elseif(CMAKE_C_COMPILER_ID MATCHES "GNU|Clang")
  set(avx2_flags -mavx2 -mbmi -mbmi2 -mpopcnt)
  set(avx512_flags ${avx2_flags} -mavx512f -mavx512bw -mavx512dq -mavx512vl -mprefer-vector-width=512)
  # The kernel reuses the memory of keys for indices, and reads sets as words. Fused
  # multiply-adds would make crowding distances differ between instruction sets.
  add_compile_options(-funroll-loops -fno-strict-aliasing -ffp-contract=off -Wall -Wextra -Wno-unused-parameter)
  # Nothing reads errno or the exception flags. These change no value, and let loops vectorise.
  add_compile_options(-fno-math-errno -fno-trapping-math)
  add_compile_options($<$<BOOL:${MNDS_WERROR}>:-Werror>)
  # The sorting networks stay in registers only if every `cdef inline` is inlined.
  add_compile_options("-DCYTHON_INLINE=inline __attribute__((always_inline, unused))")
endif()

# GCC copies small arrays of vectors in 16-byte pieces, which stalls the wider loads that follow.
if(CMAKE_C_COMPILER_ID STREQUAL GNU)
  add_compile_options(-fno-tree-loop-distribute-patterns)
endif()

# For Windows, GCC spills vectors by aligned moves to a stack that it does not align.
if(MINGW AND CMAKE_C_COMPILER_ID STREQUAL GNU)
  add_compile_options(-Wa,-muse-unaligned-vector-move)
endif()

# Clang turns the selects of a binary search into branches, which makes it three times slower.
if(CMAKE_C_COMPILER_ID MATCHES "Clang" AND NOT MSVC)
  add_compile_options("SHELL:-mllvm -x86-cmov-converter=false")
endif()

if(MNDS_SIMDE)
  set(avx512_flags -I${CMAKE_CURRENT_SOURCE_DIR}/.ci/simde -Wno-psabi)
  add_compile_definitions(MNDS_SIMDE)
endif()

if(MNDS_SANITIZE)
  set(cython_flags -X boundscheck=True -X nonecheck=True)
  add_compile_definitions(MNDS_SANITIZE)
  add_compile_options(-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all)
  add_link_options(-fsanitize=address,undefined)
else()
  set(cython_flags -X boundscheck=False)
endif()

# Translate a Cython source into `name`.c, once however many modules are compiled from it.
function(translate package name source)
  add_custom_command(
    OUTPUT ${name}.c
    COMMAND Python::Interpreter -m cython ${cython_flags} --depfile
            --module-name ${package}.${name} -o ${CMAKE_CURRENT_BINARY_DIR}/${name}.c
            ${CMAKE_CURRENT_SOURCE_DIR}/${source}
    DEPENDS ${source}
    DEPFILE ${name}.c.dep
    VERBATIM)
  add_custom_target(translate${name} DEPENDS ${name}.c)
endfunction()

# Compile `name`.c into `module`. Python finds a module by the name of its PyInit function.
function(add_module folder module name)
  python_add_library(${module} MODULE ${stable_abi} WITH_SOABI ${name}.c)
  add_dependencies(${module} translate${name})
  target_compile_definitions(${module} PRIVATE PyInit_${name}=PyInit_${module})
  install(TARGETS ${module} DESTINATION ${folder})
endfunction()

translate(mnds _cpu src/mnds/_cpu.pyx)
translate(mnds _core mnds_core.pyx)
translate(mnds.bench _contenders src/mnds/bench/_contenders/all.pyx)
translate(mnds.integrations.pymoo _copying src/mnds/integrations/pymoo/_copying.pyx)
add_module(mnds _cpu _cpu)
add_module(mnds/integrations/pymoo _copying _copying)

# Ask the compiler for the architecture: in a cross build, CMake may report the host's.
check_c_source_compiles("
  #if !defined(__x86_64__) && !defined(_M_X64)
  #error
  #endif
  int main(void) { return 0; }
" targets_x86_64)
check_c_source_compiles("
  #if !defined(__AARCH64EL__) && !defined(_M_ARM64)
  #error
  #endif
  int main(void) { return 0; }
" targets_aarch64)
set(all_kernels baseline)
if(targets_x86_64)
  list(APPEND all_kernels avx2 avx512)
elseif(targets_aarch64)
  list(APPEND all_kernels neon)
endif()
if(NOT MNDS_KERNELS)
  set(MNDS_KERNELS ${all_kernels})
endif()

# One kernel for each instruction set whose headers this compiler accepts for this target.
set(built_kernels "")
foreach(simd ${MNDS_KERNELS})
  list(JOIN ${simd}_flags " " CMAKE_REQUIRED_FLAGS)
  set(CMAKE_REQUIRED_INCLUDES ${CMAKE_CURRENT_SOURCE_DIR}/include/platform)
  set(CMAKE_REQUIRED_DEFINITIONS -DMNDS_SIMD_${simd})
  check_c_source_compiles("
    #include \"simd.h\"
    #include \"bytes.h\"
    #include \"shorts.h\"
    int main(int n, char **v) { (void)v; return set_any(set_with(set_empty(), n)); }
  " compiles_${simd})
  if(NOT simd IN_LIST all_kernels AND NOT MNDS_SIMDE)
    message(WARNING "mnds has no ${simd} kernel for this architecture, so it is left out.")
  elseif(NOT compiles_${simd} AND NOT simd STREQUAL baseline)
    message(WARNING "This compiler rejects the ${simd} kernel, so it is left out, and mnds will be "
                    "slower on CPUs that have ${simd}. A newer compiler may accept it.")
  else()
    list(APPEND built_kernels ${simd})
    add_module(mnds _core_${simd} _core)
    add_module(mnds/bench _contenders_${simd} _contenders)
    target_compile_definitions(_core_${simd} PRIVATE MNDS_SIMD_${simd})
    target_compile_options(_core_${simd} PRIVATE ${${simd}_flags})
    target_compile_options(_contenders_${simd} PRIVATE ${${simd}_flags})
    target_link_libraries(_core_${simd} PRIVATE Threads::Threads)
  endif()
endforeach()

if(NOT built_kernels)
  message(FATAL_ERROR "No kernel can be built of MNDS_KERNELS=${MNDS_KERNELS}. "
                      "Unset it, or choose from: ${all_kernels}.")
endif()
set(missing_kernels ${all_kernels})
list(REMOVE_ITEM missing_kernels ${built_kernels})
if(MNDS_RELEASE AND missing_kernels)
  message(FATAL_ERROR "A release needs every kernel, but this build lacks: ${missing_kernels}. "
                      "Unset MNDS_KERNELS, and see the configure log for what the compiler rejects.")
endif()
