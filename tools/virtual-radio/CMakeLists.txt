cmake_minimum_required(VERSION 3.16)
project(VirtualRadio CXX)

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release)
endif()
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_UNITY_BUILD ON)

find_package(SoapySDR 0.8 CONFIG REQUIRED)
find_package(Threads REQUIRED)
SOAPY_SDR_MODULE_UTIL(
    TARGET virtualSupport
    SOURCES Options.cpp Medium.cpp Listener.cpp ReceiveStream.cpp TransmitStream.cpp VirtualDevice.cpp
        profiles/QueuedTransmitter.cpp profiles/BufferedReceiver.cpp profiles/ProfileDevice.cpp profiles/UhdDevice.cpp
        profiles/B210.cpp profiles/N210.cpp profiles/Lime.cpp profiles/Pluto.cpp)
target_link_libraries(virtualSupport PRIVATE Threads::Threads)
target_compile_options(virtualSupport PRIVATE -Wall -Wextra $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range>)
