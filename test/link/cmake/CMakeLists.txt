cmake_minimum_required(VERSION 3.13)
project(caller C CXX)
find_package(galbe 0.1 REQUIRED)

add_executable(shared_caller ../cxx98.cpp)
target_link_libraries(shared_caller galbe::galbe)
add_executable(static_caller ../c89.c)
target_link_libraries(static_caller galbe::static)
