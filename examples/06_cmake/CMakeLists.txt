cmake_minimum_required(VERSION 3.16)
project(track LANGUAGES CXX)

find_package(polymap 1.0 REQUIRED)

add_executable(track track.cpp)
target_compile_features(track PRIVATE cxx_std_17)
target_link_libraries(track PRIVATE polymap::polymap)
