# The table of commands, from the names of the cmd_*.c files.
file(GLOB command_files CONFIGURE_DEPENDS ${CMAKE_CURRENT_LIST_DIR}/commands/cmd_*.c)
set(command_declarations "")
set(command_entries "")
foreach(file IN LISTS command_files)
  cmake_path(GET file STEM name)
  string(APPEND command_declarations "extern const command ${name};\n")
  string(APPEND command_entries "&${name}, ")
endforeach()
file(CONFIGURE OUTPUT all_commands.c CONTENT [[
#include "cli/command.h"

@command_declarations@
const command *const all_commands[] = {@command_entries@NULL};
]] @ONLY)
target_sources(harness PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/all_commands.c)

# The library has the target name "frusta".
add_executable(program ${CMAKE_CURRENT_LIST_DIR}/main.c)
target_link_libraries(program PRIVATE harness)
set_target_properties(program PROPERTIES OUTPUT_NAME frusta
                                         RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
