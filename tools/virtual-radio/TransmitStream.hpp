#pragma once

#include "Medium.hpp"
#include "Stream.hpp"

#include <deque>
#include <memory>
#include <mutex>
#include <vector>

// Converts samples to the device's resolution and puts them in a lane of the medium.
class TransmitStream : public Stream
{
public:
    TransmitStream(const Options &options, const Tuning &tuning, Format format, uint64_t device, const std::atomic<double> &clockNs);
    ~TransmitStream() override;

    void activate() override;
    void deactivate() override;
    bool isActive() const override { return active; }
    int write(const void *input, size_t offered, int flags, long long timeNs, double deadline);
    int readStatus(int &flags, double deadline);

private:
    Medium::Lane &lane() const { return medium->lane(medium->claimed()); }
    bool hasRoom(size_t count);
    void convert(const void *input, size_t count);
    void radiate();
    void endBurst();
    void report(int code);

    const std::atomic<double> &clockNs;
    std::atomic<bool> active{false};
    std::unique_ptr<Medium> medium;
    std::vector<Sample> pending;
    Sample last;
    double lastWrite = 0;
    bool audienceArrived = false;
    std::mutex statusLock;
    std::deque<int> statuses;
};
