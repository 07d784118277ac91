cmake_minimum_required(VERSION 3.16)
project(StandIns CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(VENDOR_HEADERS "" CACHE PATH "The folder that holds libbladeRF.h and libhackrf/hackrf.h")

find_package(SoapySDR 0.8 CONFIG REQUIRED)
find_package(Threads REQUIRED)
add_compile_options(-Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
include_directories(SYSTEM ${VENDOR_HEADERS})

set(VIRTUAL ${CMAKE_CURRENT_SOURCE_DIR}/../virtual-radio)
add_library(air STATIC Attached.cpp
    ${VIRTUAL}/Options.cpp ${VIRTUAL}/Medium.cpp ${VIRTUAL}/Listener.cpp
    ${VIRTUAL}/ReceiveStream.cpp ${VIRTUAL}/TransmitStream.cpp
    ${VIRTUAL}/profiles/QueuedTransmitter.cpp ${VIRTUAL}/profiles/BufferedReceiver.cpp)
target_include_directories(air PUBLIC ${VIRTUAL})
target_link_libraries(air PUBLIC SoapySDR Threads::Threads)

# The virtual radio may be loaded in the same process, so its classes stay private to each library.
target_link_options(air INTERFACE -Wl,--exclude-libs,ALL -Wl,--no-undefined)

add_library(hackrf SHARED HackRf.cpp HackRfTransfers.cpp)
add_library(bladeRF SHARED BladeRfDevice.cpp BladeRfSettings.cpp BladeRfSync.cpp BladeRfUnsupported.cpp)
set_source_files_properties(BladeRfUnsupported.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
set_target_properties(hackrf PROPERTIES SUFFIX .so.0)
set_target_properties(bladeRF PROPERTIES SUFFIX .so.2)
target_link_libraries(hackrf PRIVATE air)
target_link_libraries(bladeRF PRIVATE air)
