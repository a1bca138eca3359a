# cmake -S bindings/c/examples -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.16)
project(wgccd_examples C CXX)

find_package(wgccd 0.1 REQUIRED)
add_executable(contacts contacts.c)
target_link_libraries(contacts PRIVATE wgccd::wgccd)
target_compile_features(contacts PRIVATE c_std_11)

find_package(Eigen3 REQUIRED NO_MODULE)
add_executable(line_search line_search.cpp)
target_link_libraries(line_search PRIVATE wgccd::wgccd Eigen3::Eigen)
target_compile_features(line_search PRIVATE cxx_std_17)
