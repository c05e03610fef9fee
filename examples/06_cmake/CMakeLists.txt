cmake_minimum_required(VERSION 3.16)
project(track LANGUAGES CXX)

find_package(PkgConfig REQUIRED)
pkg_check_modules(POLYMAP REQUIRED IMPORTED_TARGET polymap>=1.0)

add_executable(track track.cpp)
target_compile_features(track PRIVATE cxx_std_17)
target_link_libraries(track PRIVATE PkgConfig::POLYMAP)
