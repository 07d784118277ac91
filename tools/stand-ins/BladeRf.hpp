#pragma once

// Stands in for libbladeRF 2.4.1 (release 2022.11) and a bladeRF 2.0 micro.

#include "Attached.hpp"
#include "profiles/BufferedReceiver.hpp"
#include "profiles/QueuedTransmitter.hpp"

#include <libbladeRF.h>

struct bladerf
{
    // The AD9361's attenuator, in thousandths of a decibel. It refuses more than this.
    static constexpr uint32_t mostAttenuation = 89750;

    struct Channel
    {
        bool enabled = false;

        int receiveGainDb = 71;
        bladerf_gain_mode gainMode = BLADERF_GAIN_SLOWATTACK_AGC;

        // A transmitter is muted until it is enabled, and keeps the attenuation for then.
        bool muted = true;
        uint32_t attenuation = mostAttenuation;
        uint32_t attenuationWhenUnmuted = 10000;
    };

    struct Reception
    {
        std::unique_ptr<BufferedReceiver> stream;
        std::vector<int16_t> block;
        size_t used = 0;
        uint64_t blockStart = 0;
    };

    struct Transmission
    {
        std::unique_ptr<QueuedTransmitter> stream;
        bool inBurst = false;
        bool awaitsItsTime = false;
        uint64_t nextTimestamp = 0;
    };

    explicit bladerf(const Attached &radio);

    // Both channels of a direction share an oscillator and a filter. Only the first has a stream.
    Tuning &side(bladerf_channel channel) { return tunings[channel & 1]; }
    int answer() const { return radio.options.isUnplugged() ? BLADERF_ERR_IO : 0; }
    void mute(bladerf_channel channel, bool on);
    void updateLevels();

    uint64_t ticks(double timeNs) const { return std::llround(timeNs * 1e-9 * tunings[0].sampleRate); }
    double nanoseconds(uint64_t ticks) const { return ticks * 1e9 / tunings[0].sampleRate; }

    const Attached radio;
    const uint64_t identity = newIdentity();
    std::mutex lock;
    Tuning tunings[2];
    Channel channels[4];
    uint32_t gpio = 0;
    DeviceClock clock;
    uint64_t lastTimestamp = 0;
    Reception reception;
    Transmission transmission;
};
