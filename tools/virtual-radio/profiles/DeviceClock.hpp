#pragma once

#include "../Stream.hpp"

#include <mutex>

// A radio's own time, in nanoseconds. While it receives, that is the count of its samples. Otherwise it follows the
// wall clock, but stands still whenever the air does, so that a busy machine does not make timed bursts late.
class DeviceClock
{
public:
    explicit DeviceClock(double speed) : speed(speed) {}

    double now() const
    {
        const std::lock_guard<std::mutex> hold(lock);
        return reading();
    }

    void set(double timeNs)
    {
        const std::lock_guard<std::mutex> hold(lock);
        receivedNs = baseNs = timeNs;
        baseSeconds = secondsNow();
        limitNs = INFINITY;
    }

    // The transmitter has reached one time, and nothing later than the other is on the air yet.
    void keepBetween(double reachedNs, double mostNs)
    {
        const std::lock_guard<std::mutex> hold(lock);
        baseNs = std::max(reading(), reachedNs);
        baseSeconds = secondsNow();
        limitNs = mostNs;
    }

    void release() { keepBetween(-INFINITY, INFINITY); }

    void followReceiver(bool follow)
    {
        const std::lock_guard<std::mutex> hold(lock);
        receivedNs = baseNs = reading();
        baseSeconds = secondsNow();
        receiving = follow;
    }

    bool followsReceiver() const { return receiving; }

    // For the receive stream to advance.
    std::atomic<double> receivedNs{0};

private:
    double reading() const
    {
        const double running = baseNs + (secondsNow() - baseSeconds) * 1e9 * speed;
        return receiving ? receivedNs.load() : std::min(running, std::max(limitNs, baseNs));
    }

    const double speed;
    mutable std::mutex lock;
    std::atomic<bool> receiving{false};
    double baseNs = 0;
    double baseSeconds = secondsNow();
    double limitNs = INFINITY;
};
