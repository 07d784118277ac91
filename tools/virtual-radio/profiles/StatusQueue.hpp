#pragma once

#include "StreamRules.hpp"

#include <SoapySDR/Constants.h>
#include <SoapySDR/Errors.h>
#include <chrono>
#include <condition_variable>
#include <deque>
#include <mutex>

// What readStreamStatus has to tell. Code 0 acknowledges a burst.
class StatusQueue
{
public:
    explicit StatusQueue(StreamRules::Status style) : style(style) {}

    void report(int code, double timeNs)
    {
        constexpr size_t mostKept = 1000;
        const std::lock_guard<std::mutex> hold(lock);
        if (style == StreamRules::Status::Counters)
        {
            // Of all that was counted since the last reading, a time error is what the reader sees.
            if (code == 0 || (!events.empty() && events.front().code == SOAPY_SDR_TIME_ERROR))
                return;
            events.clear();
        }
        if (events.size() == mostKept)
            events.pop_front();
        events.push_back({code, timeNs});
        arrived.notify_all();
    }

    void clear()
    {
        const std::lock_guard<std::mutex> hold(lock);
        events.clear();
    }

    int read(int &flags, long long &timeNs, long timeoutUs)
    {
        if (style == StreamRules::Status::None)
            return SOAPY_SDR_NOT_SUPPORTED;

        std::unique_lock<std::mutex> hold(lock);
        if (timeoutUs > 0)
            arrived.wait_for(hold, std::chrono::microseconds(timeoutUs), [&] { return !events.empty(); });
        if (events.empty())
            return SOAPY_SDR_TIMEOUT;

        const Event event = events.front();
        events.pop_front();
        flags = SOAPY_SDR_HAS_TIME | (event.code == 0 ? SOAPY_SDR_END_BURST : 0);
        timeNs = std::llround(event.timeNs);
        return event.code;
    }

private:
    struct Event
    {
        int code;
        double timeNs;
    };

    const StreamRules::Status style;
    std::mutex lock;
    std::condition_variable arrived;
    std::deque<Event> events;
};
