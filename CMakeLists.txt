# The C library alone: docs/embedding.md. Python turns fluids/ into C here, and is not needed later.
cmake_minimum_required(VERSION 3.21)
file(STRINGS python/frostprop/__init__.py version REGEX "^__version__")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" version "${version}")
project(frostprop VERSION ${version} LANGUAGES C)

option(FROSTPROP_TESTS "Build the C tests, for ctest" OFF)
option(FROSTPROP_FUZZ "Build the fuzzer of names too; needs clang" OFF)

if(MSVC OR NOT CMAKE_C_COMPILER_ID MATCHES "GNU|Clang|IntelLLVM")
  message(FATAL_ERROR "frostprop needs the vector extensions and the options of gcc or clang. "
                      "Programs from any compiler can link to the shared library.")
endif()
find_package(Python3 3.11 REQUIRED COMPONENTS Interpreter)
execute_process(COMMAND ${Python3_EXECUTABLE} -c "import numpy" RESULT_VARIABLE no_numpy ERROR_QUIET)
if(no_numpy)
  message(FATAL_ERROR "${Python3_EXECUTABLE} lacks numpy, which turns fluids/ into C. "
                      "Install it, or name another Python with -DPython3_EXECUTABLE=.")
endif()
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

file(GLOB_RECURSE table_inputs CONFIGURE_DEPENDS fluids/* tools/build/*.py)
set(tables ${PROJECT_BINARY_DIR}/fluids.c)
add_custom_command(
  OUTPUT ${tables}
  COMMAND ${Python3_EXECUTABLE} -B -m tools.build.generate ${tables}
  COMMAND ${CMAKE_COMMAND} -E touch ${tables}
  DEPENDS ${table_inputs}
  WORKING_DIRECTORY ${PROJECT_SOURCE_DIR}
  VERBATIM)

include(cmake/drop_unsafe_flags.cmake)
file(STRINGS csrc/flags.txt flags REGEX "^-")
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS csrc/flags.txt)
add_compile_options(${flags})
if(NOT CMAKE_C_FLAGS MATCHES "(^| )-O")
  add_compile_options($<$<NOT:$<CONFIG:Debug>>:-O2>) # the level that the kernel is tuned at
endif()
include_directories(csrc csrc/include)

# frostprop::<part> and frostprop::<part>_static, from one set of objects. The file is lib<name>.
function(add_both_kinds name part description requires)
  add_library(${name}_objects OBJECT ${ARGN})
  set_target_properties(${name}_objects PROPERTIES POSITION_INDEPENDENT_CODE ON)
  add_library(${name} SHARED $<TARGET_OBJECTS:${name}_objects>)
  add_library(${name}_static STATIC $<TARGET_OBJECTS:${name}_objects>)
  foreach(kind "" _static)
    add_library(frostprop::${part}${kind} ALIAS ${name}${kind})
    set_target_properties(${name}${kind} PROPERTIES OUTPUT_NAME ${name} EXPORT_NAME ${part}${kind})
    target_include_directories(${name}${kind} INTERFACE
      $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/csrc/include>
      $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
    target_link_libraries(${name}${kind} PRIVATE $<$<BOOL:${UNIX}>:m>)
    if(requires)
      target_link_libraries(${name}${kind} PUBLIC ${requires}${kind})
    endif()
  endforeach()
  set_target_properties(${name} PROPERTIES
    VERSION ${PROJECT_VERSION}
    SOVERSION 0
    INSTALL_RPATH $<IF:$<PLATFORM_ID:Darwin>,@loader_path,$ORIGIN>)
  target_link_options(${name} PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:-Bsymbolic>)
  install(TARGETS ${name} ${name}_static EXPORT frostprop)

  file(RELATIVE_PATH up ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
  configure_file(cmake/library.pc.in ${name}.pc @ONLY)
  install(FILES ${PROJECT_BINARY_DIR}/${name}.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
endfunction()

file(GLOB kernel_sources CONFIGURE_DEPENDS csrc/*/*.c)
file(GLOB coolprop_sources CONFIGURE_DEPENDS csrc/coolprop/*.c)
file(GLOB units RELATIVE ${PROJECT_SOURCE_DIR}/csrc CONFIGURE_DEPENDS csrc/*/*.simd.c)
list(REMOVE_ITEM kernel_sources ${coolprop_sources})
list(FILTER kernel_sources EXCLUDE REGEX "\\.simd\\.c$")
# Each of these files is compiled for several targets, through the stub that csrc/simd/unit.h describes.
foreach(unit ${units})
  set(targets SCALAR 128 AVX2 AVX512)
  if(NOT unit MATCHES "^mixture/|/mixture\\.simd\\.c$") # these fill the lanes even for one state
    list(APPEND targets FUSED)
  endif()
  foreach(target ${targets})
    set(stub ${PROJECT_BINARY_DIR}/units/${unit}.${target}.c)
    file(CONFIGURE OUTPUT ${stub} CONTENT
         "#define FP_TARGET_${target}\n#define FP_UNIT \"${unit}\"\n#include \"simd/unit.h\"\n")
    list(APPEND kernel_sources ${stub})
  endforeach()
endforeach()
add_both_kinds(frostprop frostprop "Thermophysical properties of fluids" ""
               ${kernel_sources} ${tables})
add_both_kinds(frostprop_coolprop coolprop "CoolProp's C interface to frostprop" frostprop
               ${coolprop_sources})

set(package ${CMAKE_INSTALL_LIBDIR}/cmake/frostprop)
write_basic_package_version_file(frostpropConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(DIRECTORY csrc/include/ TYPE INCLUDE)
install(FILES LICENSE NOTICES.md DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/doc/frostprop
        COMPONENT licence)
install(EXPORT frostprop NAMESPACE frostprop:: FILE frostpropTargets.cmake DESTINATION ${package})
configure_package_config_file(cmake/frostpropConfig.cmake.in frostpropConfig.cmake
                              INSTALL_DESTINATION ${package} PATH_VARS CMAKE_INSTALL_INCLUDEDIR)
install(FILES ${PROJECT_BINARY_DIR}/frostpropConfig.cmake
              ${PROJECT_BINARY_DIR}/frostpropConfigVersion.cmake DESTINATION ${package})

if(FROSTPROP_TESTS)
  enable_testing()
  add_subdirectory(tests/c)
endif()
