cmake_minimum_required(VERSION 3.13)
project(fill CXX)

find_package(nsps 0.1 REQUIRED)

add_executable(fill fill.cpp)
target_compile_features(fill PRIVATE cxx_std_17)
target_link_libraries(fill PRIVATE nsps::nsps)

add_executable(fill-static fill.cpp)
target_compile_features(fill-static PRIVATE cxx_std_17)
target_link_libraries(fill-static PRIVATE nsps::static)
