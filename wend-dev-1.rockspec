-- In a checkout: luarocks --lua-version 5.4 make
rockspec_format = "3.0"
package = "wend"
version = "dev-1"
source = { url = "git+file://." }
description = { summary = "Safe 3D routes for drones", license = "MIT" }
supported_platforms = { "linux" }
dependencies = { "lua >= 5.4, < 5.5" }
deploy = { wrap_bin_scripts = false } -- bin/wend is a shell script that happens to parse as Lua
build = {
  type = "command",
  build_command = "cmake -S . -B build-rock -DCMAKE_INSTALL_PREFIX='$(PREFIX)/tree' -DWEND_ROCK='$(PREFIX)'"
    .. " && cmake --build build-rock --parallel 4",
  install_command = "cmake --install build-rock",
  copy_directories = {},
}
