#pragma once

#include <cmath>
#include <cstddef>

// How a driver moves one stream's samples. Sizes are in samples.
struct StreamRules
{
    // What becomes of samples that do not fill a packet: sent at once, or kept until the burst ends.
    enum class PartPacket
    {
        Sent,
        Kept,
        KeptAndPadded
    };

    // Events are queued one by one, burst acknowledgements too. Counters are all cleared by each reading.
    enum class Status
    {
        None,
        Events,
        Counters
    };

    size_t mtu = 0;
    size_t packet = 0;
    size_t queuedPackets = 0;
    PartPacket partPacket = PartPacket::Sent;
    Status status = Status::None;
    bool hasTime = false;

    // Whether floats beyond full scale change sign, where others are limited.
    bool wraps = false;

    // The samples a second that the link to the PC carries.
    double linkRate = INFINITY;

    // The full scale of CS16, or 0 for a stream of CF32.
    float integerScale = 0;
};
