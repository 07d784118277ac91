#pragma once

#include "Fading.hpp"
#include "Listener.hpp"
#include "Stream.hpp"

#include <memory>

// The sum of every lane in tune, faded, plus noise and DC, through a converter of limited resolution.
class ReceiveStream : public Stream
{
public:
    // The clock is the device's, in nanoseconds. It advances with the samples received or lost.
    ReceiveStream(const Options &options, const Tuning &tuning, Format format, uint64_t device, std::atomic<double> &clockNs);
    ~ReceiveStream() override;

    void activate() override;
    void deactivate() override;
    bool isActive() const override { return active; }
    int read(void *output, size_t asked, int &flags, long long &timeNs, double deadline);

private:
    struct Ear
    {
        Listener listener;
        size_t available = 0;
        double starvedSince = 0;
    };

    bool hears(const Medium::Lane &lane) const;
    Band band() const;
    size_t plan(size_t most, bool &idle);
    bool listen(size_t most, double deadline);
    void addNoise();
    void convert(void *output);

    std::atomic<double> &clockNs;
    std::atomic<bool> active{false};
    std::unique_ptr<Medium> medium;
    std::vector<Ear> ears;
    std::vector<Sample> block;
    Fading fading{options};
    uint64_t random;
    size_t sinceActivation = 0;
    size_t sinceOverflow = 0;
    double dropOwed = 0;
    bool stalled = false;
};
